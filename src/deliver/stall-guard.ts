import type { Connection } from "../../drivers/contract.js";
import { printerError } from "../model/errors.js";
import type { Trouble } from "../model/printer.js";
import { interrupted, type JobControl, TROUBLE_WORDS, type Wait } from "./events.js";

const DEFAULT_TIMEOUT_S = 600;
const TICK_MS = 250;
// A slow printer with a full buffer takes nothing for some seconds in the ordinary course of a job.
const BUSY_AFTER_MS = 8000;

/** Watches a connection for whatever holds a job up or ends it: trouble, silence, a lost line or a cancel. */
export class StallGuard {
  readonly timeoutMs: number;
  readonly #stop = new AbortController();
  readonly #connection: Connection;
  readonly #name: string;
  readonly #control: JobControl;
  readonly #timer: NodeJS.Timeout;
  readonly #cancel = () => this.#stop.abort(interrupted());
  readonly #troubles: { reply?: Trouble; port?: Trouble } = {};
  #portQuery: Promise<void> | undefined;
  #progressAt = Date.now();
  /** At the last progress. Status queries come and go in the backlog, so only a new low is progress. */
  #backlog = 0;
  #resting = false;
  #told: Wait["reason"] | undefined;

  constructor(connection: Connection, name: string, control: JobControl) {
    this.#connection = connection;
    this.#name = name;
    this.#control = control;
    this.timeoutMs = (control.timeout ?? DEFAULT_TIMEOUT_S) * 1000 || Infinity;
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
    connection.lost.catch((error: unknown) => this.#stop.abort(error));
    control.signal?.addEventListener("abort", this.#cancel);
    if (control.signal?.aborted) this.#cancel();
  }

  /** Aborts, with the error as its reason, when the job must stop. */
  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  get trouble(): Trouble | undefined {
    return this.#troubles.reply ?? this.#troubles.port;
  }

  get stalledMs(): number {
    return Date.now() - this.#progressAt;
  }

  progress(): void {
    this.#progressAt = Date.now();
    this.#backlog = this.#unsent();
    this.#tell();
  }

  report(source: "reply" | "port", trouble: Trouble | undefined): void {
    const before = this.trouble;
    this.#troubles[source] = trouble;
    if (before && !this.trouble) this.progress();
    else this.#tell();
  }

  /** Reads the port's status lines. A port that fails to tell is as one that has none. */
  checkPort(): Promise<void> {
    if (this.#control.status === false || !this.#connection.portStatus) return Promise.resolve();
    return (this.#portQuery ??= this.#connection
      .portStatus()
      .catch(() => undefined)
      .then((status) => {
        this.#portQuery = undefined;
        if (!this.signal.aborted) this.report("port", status?.trouble);
      }));
  }

  /** Waits for the user, whose time is not the printer's. */
  async rest(until: Promise<void>): Promise<void> {
    this.#resting = true;
    await new Promise<void>((resolve, reject) => {
      const wake = () => resolve();
      if (this.signal.aborted) wake();
      this.signal.addEventListener("abort", wake);
      void until.then(resolve, reject).finally(() => this.signal.removeEventListener("abort", wake));
    });
    this.#resting = false;
    this.signal.throwIfAborted();
    this.progress();
  }

  /** Stops the job of a printer that is ready but no longer has what it was sent. */
  jobLost(): void {
    const message =
      `${this.#name} is ready but has stopped confirming the job, as if it had been switched off and on. ` +
      "If it was not, and this happens again, add `status: false`.";
    this.#stop.abort(printerError(message));
  }

  close(): void {
    clearInterval(this.#timer);
    this.#control.signal?.removeEventListener("abort", this.#cancel);
    this.#stop.abort(interrupted());
  }

  #unsent(): number {
    return this.#connection.unsentBytes?.() ?? this.#connection.backlogBytes();
  }

  #describe(): { state: string; mend: string } {
    if (this.trouble) return TROUBLE_WORDS[this.trouble];
    return { state: "is holding the job up", mend: "Check that it is online and has paper" };
  }

  #tell(): void {
    const reason = this.trouble ?? (this.stalledMs > BUSY_AFTER_MS ? "busy" : undefined);
    if (reason === this.#told || this.#resting || this.signal.aborted) return;
    this.#told = reason;
    const { state, mend } = this.#describe();
    this.#control.onWait?.(
      reason && { reason, message: `${this.#name} ${state}. ${mend}, and the job will go on.` },
    );
  }

  #tick(): void {
    if (this.#resting || this.signal.aborted || this.stalledMs < TICK_MS) return;
    if (this.#unsent() < this.#backlog) this.progress();
    void this.checkPort();
    this.#tell();
    if (this.stalledMs < this.timeoutMs) return;
    const { state, mend } = this.#describe();
    const hint = this.trouble ? " If the report is wrong, add `status: false`." : "";
    const message = `${this.#name} ${state}, and nothing changed in ${this.timeoutMs / 1000} s (\`timeout\`). ${mend}.`;
    this.#stop.abort(printerError(message + hint));
  }
}
