import { type Step, untilAborted } from "./job.js";
import type { StallGuard } from "./stall-guard.js";

/** A batch fills at most this share of the printer's buffer, which leaves room for status queries. */
const BUFFER_SHARE = 1 / 2;
const PRINTER_BYTES = 1024;
export const FILE_BATCH_BYTES = 65_536;
/** A power cut could begin and end unnoticed while a batch is on the wire, so on a slow line batches are short. */
const WIRE_SECONDS = 0.25;
/**
 * A printer whose buffer is full answers nothing, and a long silence passes for a power cut. So one that confirms is
 * given about this much work at a time, starting with a few rows.
 */
const PACE = { printingMs: 1500, firstBytes: 256, leastBytes: 64 };

export const largestBatch = (bufferBytes: number, bytesPerSecond = Infinity): number =>
  Math.min(PRINTER_BYTES, bufferBytes * BUFFER_SHARE, bytesPerSecond * WIRE_SECONDS);

/** The bytes that suit a printer which took `ms` to confirm its last batch. */
export function pacedBatch(last?: { batch: Step[]; ms: number }): number {
  if (!last) return PACE.firstBytes;
  const bytes = last.batch.reduce((sum, step) => sum + step.bytes.length, 0);
  return Math.max(PACE.leastBytes, (bytes * PACE.printingMs) / Math.max(1, last.ms));
}

/** Whole steps, up to the first that reaches `bytes()` or ends a page. */
export function* batches(steps: Iterable<Step>, bytes: () => number): Generator<Step[]> {
  let [batch, size]: [Step[], number] = [[], 0];
  for (const step of steps) {
    batch.push(step);
    size += step.bytes.length;
    if (size < bytes() && step.nextPage === undefined) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/** Each step is a batch, and the time that it takes to arrive is not the printer's. */
export async function* liveBatches(steps: AsyncIterable<Step>, guard: StallGuard): AsyncGenerator<Step[]> {
  const arriving = untilAborted(steps, guard.signal);
  try {
    for (let next; !(next = await guard.rest(arriving.next())).done;) yield [next.value];
  } finally {
    void arriving.return();
  }
}
