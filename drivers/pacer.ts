/** Time that was lost to late timers is made up, but no more than this. */
const CATCH_UP_MS = 50;

/** Holds a sender to a speed, for a printer that cannot say stop. */
export class Pacer {
  #nextAt = 0;

  /** How long the next bytes must wait. */
  get earlyMs(): number {
    return Math.max(0, this.#nextAt - performance.now());
  }

  sent(bytes: number, bytesPerSecond = Infinity): void {
    this.#nextAt = Math.max(this.#nextAt, performance.now() - CATCH_UP_MS) + (bytes * 1000) / bytesPerSecond;
  }
}
