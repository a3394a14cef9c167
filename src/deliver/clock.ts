/** Lets signals and input be handled. */
export const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));
