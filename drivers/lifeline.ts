import { PlatenError, printerError } from "../src/model/errors.js";
import { Alarm, sleep } from "../src/model/sleep.js";

/** The longest gap between two looks at a port that has no event to wait for. */
const LONGEST_POLL_MS = 50;
/** A port that never blocks must still let timers and Ctrl-C through. */
const BYTES_BETWEEN_YIELDS = 65_536;

/** Knows whether a connection is still alive, and does its waiting: each wait ends on an abort, a loss or closing. */
export class Lifeline {
  /** For `Connection.lost`. */
  readonly lost: Promise<never>;
  readonly #ending = new AbortController();
  readonly #alarm = new Alarm();
  #reject!: (error: PlatenError) => void;
  #wakes = 0;
  #bytesSinceYield = 0;

  constructor(private readonly name: string) {
    this.lost = new Promise((_, reject) => (this.#reject = reject));
    this.lost.catch(() => {});
  }

  /** Aborts once the line is lost or closed. */
  get ended(): AbortSignal {
    return this.#ending.signal;
  }

  /** Marks the line as lost. Returns the first failure, which is the one that explains the rest. */
  lose(error: PlatenError): PlatenError {
    if (!this.ended.aborted) this.#reject(error);
    this.#ending.abort(error);
    return this.ended.reason as PlatenError;
  }

  close(): void {
    this.#ending.abort(printerError(`the connection to ${this.name} has been closed. Open it again.`));
  }

  /** Throws if the line is lost or closed. */
  check(): void {
    this.ended.throwIfAborted();
  }

  /** Cuts every nap short, because what it waits for may have happened. */
  readonly wake = (): void => {
    this.#wakes++;
    this.#alarm.ring();
  };

  /** Sleeps until `wake`, an abort or the end of the line, and for `ms` at most. */
  nap(ms: number, signal?: AbortSignal): Promise<void> {
    return this.#alarm.sleep(ms, this.ended, signal);
  }

  /** Asks `ready`, less and less often, until it holds. Resolves with false if `signal` aborted first. */
  async until(ready: () => boolean | Promise<boolean>, signal?: AbortSignal): Promise<boolean> {
    for (let ms = 1; ; ms = Math.min(ms * 2, LONGEST_POLL_MS)) {
      this.check();
      if (signal?.aborted) return false;
      const wakes = this.#wakes;
      if (await ready()) return true;
      if (wakes === this.#wakes) await this.nap(ms, signal);
    }
  }

  /** `Connection.write`, for a port whose `take` says how many bytes it took, which may be none. */
  async write(
    bytes: Uint8Array,
    signal: AbortSignal,
    take: (rest: Uint8Array) => number | Promise<number>,
  ): Promise<number> {
    this.check();
    let taken = 0;
    const takeSome = async () => {
      const count = await take(bytes.subarray(taken));
      taken += count;
      return count > 0;
    };
    while (taken < bytes.length && (await this.until(takeSome, signal)));
    this.#bytesSinceYield += taken;
    if (this.#bytesSinceYield >= BYTES_BETWEEN_YIELDS) {
      this.#bytesSinceYield = 0;
      await new Promise(setImmediate);
    }
    return taken;
  }
}

/** Gives a step of closing `ms` to end, and goes on whether it did, failed or hangs. */
export async function attempt(step: () => unknown, ms = 1000): Promise<void> {
  await within([], ms, (limit) =>
    Promise.race([(async () => step())().catch(() => {}), sleep(Infinity, limit)]),
  );
}

/** Runs a step under a signal that aborts when any of `signals` does, or after `ms`. */
export function within<T>(
  signals: AbortSignal[],
  ms: number,
  step: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const control = new AbortController();
  void sleep(ms, control.signal, ...signals).then(() => control.abort());
  if (signals.some((signal) => signal.aborted)) control.abort();
  return step(control.signal).finally(() => control.abort());
}

export function interrupted(name: string): PlatenError {
  return new PlatenError("interrupted", `interrupted while waiting for ${name}.`);
}
