import type { Destination } from "../../drivers/contract.js";
import { PlatenError } from "../model/errors.js";
import { sleep } from "../model/sleep.js";
import { nextTurn } from "./clock.js";
import { interrupted, type JobControl, PrintError, type Progress } from "./events.js";
import type { Job, JobSize, Step } from "./job.js";
import { Ledger } from "./ledger.js";
import { Conversation } from "./conversation.js";
import { StallGuard } from "./stall-guard.js";

// Small enough that two batches fit a receipt printer's 4 kB buffer with room to spare.
const PRINTER_BATCH_BYTES = 1024;
const FILE_BATCH_BYTES = 65_536;
const SIGNAL_MS = 50;

function* batches(steps: Iterable<Step>, bytes: number): Generator<Step[]> {
  let [batch, size]: [Step[], number] = [[], 0];
  for (const step of steps) {
    batch.push(step);
    size += step.bytes.length;
    if (size < bytes && step.nextPage === undefined) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/** Sends a job down a line, and says truthfully how far it came. */
export async function send(
  job: Job,
  destination: Extract<Destination, { kind: "line" }>,
  control: JobControl,
): Promise<"sent" | "printed"> {
  const { printer, steps, encoder } = job;
  const connection = await destination.open(control.signal ?? new AbortController().signal);
  const guard = new StallGuard(
    connection,
    destination.name,
    destination.isFile ? { ...control, timeout: control.timeout ?? 0 } : control,
  );
  const conversation = new Conversation(
    connection,
    guard,
    control.status === false ? undefined : encoder?.status,
  );
  const ledger = new Ledger();
  /** Steps that have printed because the printer's buffer cannot hold all that came after them. */
  let stepsPushedOut = 0;
  let ended = false;

  let size: JobSize | undefined;
  if (control.onProgress) void job.measure(guard.signal).then((measured) => (size = measured));
  const progress = (steps: number): Progress => {
    const { pagesDone, rowsDone } = ledger.after(steps);
    if (!size) return { pagesDone };
    return { pagesDone, pages: size.pages, fraction: Math.min(1, rowsDone / (size.rows || 1)) };
  };

  try {
    for (const batch of batches(steps, destination.isFile ? FILE_BATCH_BYTES : PRINTER_BATCH_BYTES)) {
      for (const step of batch) ledger.add(step);
      if (conversation.stepsBegun === 0) await conversation.start();
      await conversation.send(batch);
      const backlog = connection.backlogBytes();
      stepsPushedOut = Math.max(
        stepsPushedOut,
        ledger.stepsBefore(conversation.stepsBegun, backlog + printer.profile.bufferBytes),
      );
      const arrived = ledger.stepsBefore(conversation.stepsBegun, Number.isFinite(backlog) ? backlog : 0);
      control.onProgress?.(progress(conversation.confirms ? conversation.stepsConfirmed : arrived));
      const { nextPage } = batch.at(-1)!;
      if (nextPage !== undefined && control.beforePage) {
        await conversation.catchUp();
        await guard.rest(control.beforePage(nextPage));
      }
      // Writes that are taken at once would otherwise keep Ctrl-C and the printer's replies waiting.
      await nextTurn();
    }
    ended = true;
    const outcome = await conversation.finish();
    if (conversation.stepsBegun > 0) control.onProgress?.(progress(conversation.stepsBegun));
    return outcome;
  } catch (error) {
    if (destination.isFile) {
      // Ctrl-C ends the reader of a pipe too, and the broken pipe may be noticed first.
      await sleep(SIGNAL_MS, control.signal);
      throw control.signal?.aborted ? interrupted() : error;
    }
    if (conversation.stepsBegun > 0) {
      const rows = ledger.after(conversation.stepsBegun).rowsOfPage ?? 0;
      await conversation.abandon(encoder && !ended ? encoder.abandon(rows) : new Uint8Array());
    }
    if (!(error instanceof PlatenError)) throw error;
    const known = ledger.after(conversation.confirms ? conversation.stepsConfirmed : stepsPushedOut);
    if (!known.resumeAt) return conversation.confirms ? "printed" : "sent";
    throw new PrintError(
      error,
      job.resume(known.resumeAt),
      ledger.after(conversation.stepsBegun).pagesDone - known.pagesDone,
    );
  } finally {
    guard.close();
    await connection.close();
  }
}
