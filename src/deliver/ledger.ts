import type { Step } from "./job.js";

/** The steps that have been handed to a connection, and where each ends in the stream. */
export class Ledger {
  readonly #entries: (Omit<Step, "bytes"> & { end: number })[] = [];

  add({ bytes, ...step }: Step): void {
    this.#entries.push({ ...step, end: (this.#entries.at(-1)?.end ?? 0) + bytes.length });
  }

  /** How far the job has come after a number of steps. The first step only sets modes, so 0 steps give the same as 1. */
  after(steps: number): Omit<Step, "bytes"> {
    return this.#entries[Math.max(0, steps - 1)]!;
  }

  /** How many of the first `steps` lie wholly before their last `bytes`. */
  stepsBefore(steps: number, bytes: number): number {
    const limit = (this.#entries[steps - 1]?.end ?? 0) - bytes;
    let [low, high] = [0, steps];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#entries[middle]!.end <= limit) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
