import type { Connection } from "../../drivers/contract.js";
import { joinSteps } from "./job.js";

/** Writes whole commands. A printer that is left within one would take what follows as its data. */
export class Outbox {
  /** The rest of a command whose write was cut short. It leads the next write. */
  #unfinished: Uint8Array = new Uint8Array();

  constructor(private readonly connection: Connection) {}

  /** Resolves with how many of the commands were begun, which is all of them unless `signal` aborted. */
  async write(commands: { bytes: Uint8Array }[], signal: AbortSignal): Promise<number> {
    const owed = this.#unfinished;
    let taken = await this.connection.write(joinSteps([{ bytes: owed }, ...commands]), signal);
    this.#unfinished = owed.subarray(taken);
    taken -= owed.length;
    let begun = 0;
    for (const { bytes } of commands) {
      if (taken <= 0 && signal.aborted) break;
      begun++;
      this.#unfinished = bytes.subarray(taken);
      taken -= bytes.length;
    }
    return begun;
  }
}
