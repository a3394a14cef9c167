import type { Ticket } from "../../drivers/contract.js";
import type { Encoder } from "../../profiles/contract.js";
import type { Printer } from "../model/printer.js";
import type { Progress, Resume } from "./events.js";

/** A place in a job from which it can be printed again. */
export interface Place {
  /** From 1. */
  copy: number;
  /** The number on the page. */
  page: number;
  /** From 1. Only an endless page is resumed past its first row. */
  row: number;
}

/** Whole commands, and how far the job has come once they have printed. */
export interface Step {
  bytes: Uint8Array;
  /** Absent when every page has printed. */
  resumeAt?: Place;
  /** The rows of an unfinished page; absent between pages. */
  rowsOfPage?: number;
  pagesDone: number;
  rowsDone: number;
  /** The number of the next page, on the step that ends a page before another. */
  nextPage?: number;
  /** The next step goes on with the same picture. */
  midPicture?: boolean;
}

/** Over all copies. */
export interface JobSize {
  pages: number;
  rows: number;
  paper?: Progress["paper"];
}

/** All that is to be sent. Nothing in it can fail because of the input any more. */
export interface Job {
  printer: Printer;
  title: string;
  format: Ticket["format"];
  /** Absent where platen did not make the bytes, and so must add no commands to them. */
  encoder?: Pick<Encoder, "abandon" | "status">;
  isEmpty: boolean;
  /** Steps that are async are live: each is sent as it arrives, and they may never end. */
  steps: Iterable<Step> | AsyncIterable<Step>;
  /** Sets the rest of the pages, a few at a time so that `signal` is heeded. */
  measure(signal?: AbortSignal): Promise<JobSize>;
  /** The jobs that print it from a place on, or else from its start. */
  resume(place?: Place): Promise<Resume[]>;
}

export const isLive = (steps: Job["steps"]): steps is AsyncIterable<Step> => Symbol.asyncIterator in steps;

/** Ends when `signal` aborts, even while the next step is being waited for. */
export async function* untilAborted(
  steps: AsyncIterable<Step>,
  signal?: AbortSignal,
): AsyncGenerator<Step, void> {
  const source = steps[Symbol.asyncIterator]();
  let stop = () => {};
  const onAbort = () => stop();
  signal?.addEventListener("abort", onAbort);
  try {
    while (!signal?.aborted) {
      const next = await new Promise<IteratorResult<Step> | undefined>((resolve, reject) => {
        stop = () => resolve(undefined);
        source.next().then(resolve, reject);
      });
      if (!next || next.done) return;
      yield next.value;
    }
  } finally {
    signal?.removeEventListener("abort", onAbort);
    source.return?.().catch(() => undefined);
  }
}

export function progressOf(
  { pages, rows, paper }: JobSize,
  { pagesDone, rowsDone }: Pick<Step, "pagesDone" | "rowsDone">,
): Progress {
  return { pagesDone, pages, fraction: Math.min(1, rowsDone / (rows || 1)), ...(paper && { paper }) };
}

export function joinSteps(all: Iterable<{ bytes: Uint8Array }>): Uint8Array {
  return Buffer.concat(Array.from(all, (step) => step.bytes));
}
