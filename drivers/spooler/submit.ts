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

/** What is in doubt after a failure, by how much of the job has gone. */
const DOUBTS = {
  part: "Part of the job has left, and some servers print that: look at the printer before you print it again.",
  all: "The job may be in the queue: look there before you print it again.",
  cancelled: "The job is cancelled, but its start may have printed.",
};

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

/** How a driver tells `submitOnce` how far a job has gone. */
export interface Handover {
  /** The job's bytes are about to leave. A server may keep or print a part of a job, whatever its protocol says. */
  begin(): void;
  /** The step that makes the job whole comes next. */
  commit(): void;
  /** The server has turned the job away, and has none of it. */
  refused(): void;
}

/**
 * Keeps `Spooler.submit`'s promise of all or nothing, as far as a sender can. An abort before the commit stops
 * `send` at once; an abort after it lets it finish, then cancels the job.
 */
export async function submitOnce(
  name: string,
  signal: AbortSignal,
  send: (signal: AbortSignal, handover: Handover) => Promise<SpooledJob>,
): Promise<SpooledJob> {
  const control = new AbortController();
  let gone = "none" as keyof typeof DOUBTS | "none";
  let timer: NodeJS.Timeout | undefined;
  const stop = () => {
    if (gone === "all") timer = setTimeout(() => control.abort(), WITHDRAW_MS);
    else control.abort();
  };
  const reach = (stage: typeof gone) => () => {
    control.signal.throwIfAborted();
    gone = stage;
  };
  const refused = () => {
    gone = "none";
    if (signal.aborted) control.abort();
  };
  signal.addEventListener("abort", stop);
  try {
    signal.throwIfAborted();
    const job = await send(control.signal, { begin: reach("part"), commit: reach("all"), refused });
    if (!signal.aborted) return job;
    await attempt(async () => {
      await job.cancel?.();
      if (job.cancel) gone = "cancelled";
    }, WITHDRAW_MS);
    throw signal.reason;
  } catch (cause) {
    if (signal.aborted) {
      const message =
        gone === "none"
          ? `interrupted; ${name} has no job.`
          : `interrupted as ${name} took the job. ${DOUBTS[gone]}`;
      throw new PlatenError("interrupted", message);
    }
    if (gone === "none" || !(cause instanceof PlatenError) || cause instanceof Refusal) throw cause;
    throw printerError(`${cause.message} ${DOUBTS[gone]}`, { cause });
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
