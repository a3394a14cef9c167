/** Lets one waiter sleep until something happens or its time is up. */
export class Alarm {
  #wake: (() => void) | undefined;

  sleep(ms: number, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      if (signal?.aborted) return resolve();
      const wake = () => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", wake);
        resolve();
      };
      const timer = setTimeout(wake, ms);
      signal?.addEventListener("abort", wake);
      this.#wake = wake;
    });
  }

  ring(): void {
    this.#wake?.();
  }
}

/** Lets signals and input be handled. */
export const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));
