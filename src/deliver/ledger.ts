import type { Step } from "./job.js";

type Entry = Omit<Step, "bytes">;

/** The steps that have been handed to a connection, where each ends in the stream, and how many have printed. */
export class Ledger {
  /** Set once rows may have been lost. Nothing after them counts as printed, so that a resume skips none. */
  inDoubt = false;
  #entries: (Entry & { end: number })[] = [];
  #forgotten = 0;
  #printed = 0;

  add(batch: Step[]): void {
    for (const { bytes, ...step } of batch)
      this.#entries.push({ ...step, end: (this.#entries.at(-1)?.end ?? 0) + bytes.length });
  }

  /** Keeps only the last step, for a job that may have no end and so has no resume. */
  forget(): void {
    this.#forgotten += Math.max(0, this.#entries.length - 1);
    this.#entries = this.#entries.slice(-1);
  }

  /** Notes that at least this many steps have printed. */
  printed(steps: number): void {
    if (!this.inDoubt) this.#printed = Math.max(this.#printed, steps);
  }

  /** How far the job is known to have printed; undefined while nothing is. */
  get known(): Entry | undefined {
    return this.#printed > 0 ? this.after(this.#printed) : undefined;
  }

  /** How far the job has come after a number of steps. */
  after(steps: number): Entry {
    return this.#entries[steps - 1 - this.#forgotten] ?? { pagesDone: 0, rowsDone: 0 };
  }

  /** How many of the first `steps` lie wholly before their last `bytes`. */
  stepsBefore(steps: number, bytes: number): number {
    let [low, high] = [0, steps - this.#forgotten];
    const limit = (this.#entries[high - 1]?.end ?? 0) - bytes;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#entries[middle]!.end <= limit) low = middle + 1;
      else high = middle;
    }
    return low + this.#forgotten;
  }
}
