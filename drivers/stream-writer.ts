import type { Writable } from "node:stream";
import type { Lifeline } from "./lifeline.js";

/** Node cannot take back what a stream was given, so a stream is given no more than this at a time. */
const HELD_BYTES = 8192;

/** Gathers the small writes of one turn of the event loop into one system call and one packet. */
export function streamWriter(stream: Writable, lifeline: Lifeline, fail: (error: Error) => void) {
  let gathered: Uint8Array[] = [];
  let held = 0;
  const flush = () => {
    if (gathered.length === 0) return;
    const batch = Buffer.concat(gathered);
    gathered = [];
    stream.write(batch, (error) => {
      if (error) fail(error);
      else held -= batch.length;
      lifeline.wake();
    });
  };
  return {
    /** Takes as many of the bytes as there is room for, and says how many. */
    take(bytes: Uint8Array) {
      // A copy, because the caller may use its array again.
      const piece = new Uint8Array(bytes.subarray(0, HELD_BYTES - held));
      if (piece.length > 0 && gathered.push(piece) === 1) setImmediate(flush);
      held += piece.length;
      return piece.length;
    },
    /** Bytes taken that the system has not accepted yet. */
    held: () => held,
    flush,
  };
}
