import { userInfo } from "node:os";
import { oneLine } from "../../src/text/controls.js";
import { PlatenError, printerError } from "../../src/model/errors.js";
import { type Address, timeOption } from "../address.js";
import type { SpooledJob } from "../contract.js";
import { CONNECT_MS } from "../network/tcp.js";
import { attempt } from "../lifeline.js";

/** How long a server gets to answer a request. */
const ANSWER_MS = 30_000;
/** How long it may take no data: a print server stops reading while paper is out. CUPS allows the same. */
const TRANSFER_MS = 300_000;
/** After Ctrl-C, how long to wait for the id of a job that has already gone, so as to cancel it. */
const WITHDRAW_MS = 3000;
/** Node runs a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export type TimeLimits = Record<"connectMs" | "answerMs" | "transferMs", number>;

/** The defaults, or what an address's `contimeout` and `timeout` say. */
export function timeLimits(address?: Address): TimeLimits {
  const timeout = address && timeOption(address, "timeout");
  return {
    connectMs: (address && timeOption(address, "contimeout")) ?? CONNECT_MS,
    answerMs: timeout ?? ANSWER_MS,
    transferMs: timeout ?? TRANSFER_MS,
  };
}

/** A server's limits under the `stallMs` of one job. */
export function withStallLimit<Server extends TimeLimits>(server: Server, stallMs?: number): Server {
  if (stallMs === undefined) return server;
  return {
    ...server,
    answerMs: Math.min(server.answerMs, stallMs),
    transferMs: Math.min(stallMs, LONGEST_TIMER_MS),
  };
}

/** Text for one field of a protocol: one line, and at most `bytes` of UTF-8 in whole characters. */
export function field(text: string, bytes: number): string {
  const buffer = Buffer.alloc(bytes);
  return buffer.toString("utf8", 0, buffer.write(oneLine(text).trim())).trimEnd();
}

export function jobTitle(title: string, bytes: number): string {
  return field(title, bytes) || "Untitled";
}

export function userName(): string {
  try {
    return process.env.CUPS_USER || userInfo().username;
  } catch {
    // A container's user may have no name.
    return "unknown";
  }
}

export function silent(name: string, ms: number): PlatenError {
  const message = `${name} did not answer for ${ms / 1000} s. Check that the address is a print server's and that it is running.`;
  return printerError(message);
}

/**
 * Keeps `Spooler.submit`'s promise of all or nothing. `send` calls `commit` just before the step that hands the
 * job over. An abort before that stops it at once; an abort after it lets it finish, then cancels the job.
 */
export async function submitOnce(
  name: string,
  signal: AbortSignal,
  send: (signal: AbortSignal, commit: () => void) => Promise<SpooledJob>,
): Promise<SpooledJob> {
  const control = new AbortController();
  let committed = false;
  let timer: NodeJS.Timeout | undefined;
  const stop = () => {
    if (committed) timer = setTimeout(() => control.abort(), WITHDRAW_MS);
    else control.abort();
  };
  const commit = () => {
    control.signal.throwIfAborted();
    committed = true;
  };
  const doubt = "The job may be in the queue: look there before you print it again.";
  signal.addEventListener("abort", stop);
  try {
    signal.throwIfAborted();
    const job = await send(control.signal, commit);
    if (!signal.aborted) return job;
    await attempt(async () => {
      await job.cancel?.();
      committed = !job.cancel;
    }, WITHDRAW_MS);
    throw signal.reason;
  } catch (cause) {
    if (signal.aborted) {
      const message = committed
        ? `interrupted as ${name} took the job. ${doubt}`
        : `interrupted; ${name} has no job.`;
      throw new PlatenError("interrupted", message);
    }
    if (!committed || !(cause instanceof PlatenError) || cause instanceof Refusal) throw cause;
    throw printerError(`${cause.message} ${doubt}`, { cause });
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", stop);
  }
}

/** The server said no, which leaves no doubt that nothing was queued. */
export class Refusal extends PlatenError {
  constructor(message: string, options?: { cause?: unknown }) {
    super("printer", message, options);
  }
}
