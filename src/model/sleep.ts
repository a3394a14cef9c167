/** Resolves after `ms`, or as soon as any of `signals` aborts. It never rejects. `ms` may be Infinity. */
export function sleep(ms: number, ...signals: (AbortSignal | undefined)[]): Promise<void> {
  return new Promise((resolve) => {
    if (signals.some((signal) => signal?.aborted)) return resolve();
    const wake = () => {
      clearTimeout(timer);
      for (const signal of signals) signal?.removeEventListener("abort", wake);
      resolve();
    };
    const timer = ms === Infinity ? undefined : setTimeout(wake, ms);
    for (const signal of signals) signal?.addEventListener("abort", wake);
  });
}

/** A sleep that other code can cut short, because what the sleeper waits for may have happened. */
export class Alarm {
  #ringing: AbortController | undefined;

  sleep(ms: number, ...signals: (AbortSignal | undefined)[]): Promise<void> {
    return sleep(ms, (this.#ringing ??= new AbortController()).signal, ...signals);
  }

  /** Wakes all who are asleep now. */
  ring(): void {
    // Giving a reason spares the making of an error and its stack.
    this.#ringing?.abort("rung");
    this.#ringing = undefined;
  }
}
