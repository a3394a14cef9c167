/**
 * - `input`: bad usage or input. Nothing was sent.
 * - `printer`: the printer or the way to it failed.
 * - `interrupted`: the job was cancelled.
 */
export type ErrorKind = "input" | "printer" | "interrupted";

/** A failure that the user can mend. The message names the cause and the mend. */
export class PlatenError extends Error {
  override readonly name: string = "PlatenError";
  readonly kind: ErrorKind;

  constructor(kind: ErrorKind, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.kind = kind;
  }
}

export const inputError = (message: string, options?: { cause?: unknown }) =>
  new PlatenError("input", message, options);
export const printerError = (message: string, options?: { cause?: unknown }) =>
  new PlatenError("printer", message, options);

/** Takes one sentence about something that did not stop the work. */
export type Warn = (message: string) => void;

/** The `code` of a system error, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
