import type { Connection } from "../../drivers/contract.js";
import { printerError } from "../model/errors.js";
import type { Trouble } from "../model/printer.js";
import type { Clock } from "./clock.js";
import { interrupted, type JobControl, TROUBLE_WORDS, type Wait } from "./events.js";
import { TIMES } from "./times.js";

const DEFAULT_TIMEOUT_S = 600;

/** Watches a connection for whatever holds a job up or ends it: trouble, silence, a lost line or a cancel. */
export class StallGuard {
  readonly timeoutMs: number;
  readonly #stop = new AbortController();
  readonly #connection: Connection;
  readonly #name: string;
  readonly #control: JobControl;
  readonly #clock: Clock;
  readonly #cancel = () => this.#stop.abort(interrupted());
  readonly #troubles: { reply?: Trouble; port?: Trouble } = {};
  #portQuery: Promise<void> | undefined;
  #stopTicking: () => void;
  /** The last tick, by the clock and by `now`. */
  #lastTick: { clock: number; now: number };
  #progressAt = 0;
  /** The backlog at the last progress. Status queries come and go in the backlog, so only a new low is progress. */
  #backlog = 0;
  #resting = false;
  #told: Wait["reason"] | undefined;

  constructor(connection: Connection, name: string, control: JobControl, clock: Clock) {
    this.#connection = connection;
    this.#name = name;
    this.#control = control;
    this.timeoutMs = (control.timeout ?? DEFAULT_TIMEOUT_S) * 1000 || Infinity;
    this.#clock = clock;
    this.#lastTick = { clock: clock.now(), now: 0 };
    this.#stopTicking = clock.after(TIMES.tickMs, this.#tick);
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

  /** Milliseconds since the job began, less any in which this process was held up, for they are not the printer's. */
  get now(): number {
    return this.#lastTick.now + Math.min(TIMES.tickMs, this.#clock.now() - this.#lastTick.clock);
  }

  get #stalledMs(): number {
    return this.now - this.#progressAt;
  }

  progress(): void {
    this.#progressAt = this.now;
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

  /** For the end of a job, when the printer can no longer be asked. */
  async untilPortIsReady(): Promise<void> {
    await this.checkPort();
    while (this.#troubles.port) {
      await new Promise<void>((resolve) => this.#clock.after(TIMES.tickMs, resolve));
      this.signal.throwIfAborted();
    }
  }

  /** Waits for something that is no stall, such as the user. */
  async rest<Result>(until: Promise<Result>): Promise<Result> {
    this.#resting = true;
    const result = await new Promise<Result | undefined>((resolve, reject) => {
      const wake = () => resolve(undefined);
      if (this.signal.aborted) wake();
      this.signal.addEventListener("abort", wake);
      void until.then(resolve, reject).finally(() => this.signal.removeEventListener("abort", wake));
    });
    this.#resting = false;
    this.signal.throwIfAborted();
    this.progress();
    return result as Result;
  }

  /** Tries something for a time, even after the job was stopped. Resolves with undefined if it fails. */
  async atMost<Result>(
    ms: number,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result | undefined> {
    const limit = new AbortController();
    const end = () => limit.abort("over");
    const cancel = this.#clock.after(ms, end);
    this.#connection.lost.catch(end);
    const result = await work(limit.signal).catch(() => undefined);
    cancel();
    return result;
  }

  /** Stops the job. `what` follows the printer's name. */
  fail(what: string): void {
    this.#stop.abort(printerError(`${this.#name} ${what}`));
  }

  close(): void {
    this.#stopTicking();
    this.#control.signal?.removeEventListener("abort", this.#cancel);
    this.#stop.abort("closed");
  }

  #unsent(): number {
    return this.#connection.unsentBytes?.() ?? this.#connection.backlogBytes();
  }

  #describe(): { state: string; mend: string } {
    if (this.trouble) return TROUBLE_WORDS[this.trouble];
    return { state: "is holding the job up", mend: "Check that it is online and has paper" };
  }

  #tell(): void {
    const reason = this.trouble ?? (this.#stalledMs > TIMES.busyMs ? "busy" : undefined);
    if (reason === this.#told || this.#resting || this.signal.aborted) return;
    this.#told = reason;
    const { state, mend } = this.#describe();
    this.#control.onWait?.(
      reason && { reason, message: `${this.#name} ${state}. ${mend}, and the job will go on.` },
    );
  }

  readonly #tick = (): void => {
    this.#lastTick = { now: this.now, clock: this.#clock.now() };
    this.#stopTicking = this.#clock.after(TIMES.tickMs, this.#tick);
    if (this.#resting || this.signal.aborted || this.#stalledMs < TIMES.tickMs) return;
    if (this.#unsent() < this.#backlog) this.progress();
    void this.checkPort();
    this.#tell();
    if (this.#stalledMs < this.timeoutMs) return;
    const { state, mend } = this.#describe();
    const hint = this.trouble ? " If the report is wrong, add `status: false`." : "";
    this.fail(`${state}, and nothing changed in ${this.timeoutMs / 1000} s (\`timeout\`). ${mend}.${hint}`);
  };
}
