/** All that delivery knows of time, so that tests can run it in simulated time. */
export interface Clock {
  /** In milliseconds, from any start. */
  now(): number;
  /** Returns the function that calls it off. */
  after(ms: number, run: () => void): () => void;
  /** Lets signals and input be handled. */
  nextTurn(): Promise<void>;
}

export const systemClock: Clock = {
  now: () => performance.now(),
  after(ms, run) {
    const timer = setTimeout(run, ms);
    return () => clearTimeout(timer);
  },
  nextTurn: () => new Promise((resolve) => setImmediate(resolve)),
};
