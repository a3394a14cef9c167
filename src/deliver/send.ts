import type { Connection, Destination } from "../../drivers/contract.js";
import { PlatenError, printerError } from "../model/errors.js";
import type { PrinterStatus } from "../model/printer.js";
import { batches, FILE_BATCH_BYTES, largestBatch, liveBatches, pacedBatch } from "./batches.js";
import { type Clock, systemClock } from "./clock.js";
import { Conversation } from "./conversation.js";
import { interrupted, type JobControl, PrintError, turnWaiter } from "./events.js";
import { isLive, type Job, type JobSize, type Place, progressOf, type Step } from "./job.js";
import { Ledger } from "./ledger.js";
import { StallGuard } from "./stall-guard.js";
import { TIMES } from "./times.js";

type LineDestination = Extract<Destination, { kind: "line" }>;

// How much later than the broken pipe a Ctrl-C that broke it may be noticed.
const SIGNAL_MS = 50;

/** Lets a print server close first. If it replied after we had closed, the reset would discard what it has not yet read. */
async function awaitClose(connection: Connection, guard: StallGuard, name: string, control: JobControl) {
  const closed = (ms: number) =>
    guard.rest(guard.atMost(ms, async (signal) => connection.closedByPeer?.(signal) ?? true));
  if (await closed(TIMES.promptCloseMs)) return;
  const limitMs = Math.max(TIMES.peerCloseMs, (control.timeout ?? 0) * 1000);
  const message = `${name} has not closed the connection, so it may be busy with another job. Waiting up to ${limitMs / 1000} s.`;
  control.onWait?.({ reason: "busy", message });
  if (await closed(limitMs - TIMES.promptCloseMs)) return control.onWait?.(undefined);
  control.onWarning?.(
    `${name} never closed the connection. If it was still busy with another job, it may drop the end of this one. ` +
      "A longer `timeout` waits longer. If it never closes one, end its address with ?waiteof=false to skip the wait.",
  );
}

/** Nothing shows a power cut on a line that stays up, unless the printer confirms. */
function guessedResume(name: string, { page, row }: Place): string {
  return (
    `${name} does not confirm what it prints, so the resume goes by the size of its buffer. If it was switched ` +
    `off during the job, check the paper before page ${page}${row > 1 ? `, row ${row}` : ""} too.`
  );
}

async function open(job: Job, line: LineDestination, control: JobControl): Promise<Connection> {
  const { onBusy, end } = turnWaiter(control);
  const waitMs = control.timeout ? control.timeout * 1000 : undefined;
  const signal = control.signal ?? new AbortController().signal;
  const connection = await line.open(signal, { onBusy, waitMs, live: isLive(job.steps) });
  end();
  return connection;
}

/** Sends a job down a line, and says truthfully how far it came. Progress is told if its `size` is given. */
export async function send(
  job: Job,
  line: LineDestination,
  control: JobControl,
  size?: JobSize,
  clock: Clock = systemClock,
): Promise<"sent" | "printed"> {
  const { steps, encoder } = job;
  const connection = await open(job, line, control);
  const timeout = control.timeout ?? (line.isFile ? 0 : undefined);
  const guard = new StallGuard(connection, line.name, { ...control, timeout }, clock);
  const ledger = new Ledger();
  const dialect = control.status === false ? undefined : encoder?.status;
  const conversation = new Conversation(connection, dialect, guard, clock, onSilence, onStatus);
  const { profile } = job.printer;
  let takesSheets = profile.feed === "roll" && !!profile.singleSheets && !line.isFile;
  const warned = new Set<string>();
  const { bufferBytes } = profile;
  const batchBytes = line.isFile ? FILE_BATCH_BYTES : largestBatch(bufferBytes, connection.bytesPerSecond);
  let pacedBytes = pacedBatch();
  const nextBatchBytes = () => (conversation.confirms ? Math.min(batchBytes, pacedBytes) : batchBytes);
  const tellProgress = (done: number) => size && control.onProgress?.(progressOf(size, ledger.after(done)));
  let allWritten = false;

  function warnOnce(message: string): void {
    if (!warned.has(message)) control.onWarning?.(message);
    warned.add(message);
  }

  /** Notes that rows may have been lost. `message` is given the place, to follow a verb. */
  function doubt(message: (where: string) => string): void {
    if (ledger.inDoubt) return;
    ledger.printed(conversation.stepsConfirmed);
    ledger.inDoubt = true;
    const place = ledger.after(conversation.stepsConfirmed || conversation.stepsBegun).resumeAt;
    const where = place ? ` in page ${place.page}${place.row > 1 ? `, after row ${place.row - 1}` : ""}` : "";
    control.onWarning?.(`${line.name} ${message(where)}`);
  }

  function onSilence(silentMs: number): void {
    const seconds = Math.round(silentMs / 1000);
    doubt(
      (where) =>
        `did not answer for ${seconds} s${where}. If it was switched off meanwhile, rows are missing there.`,
    );
  }

  function onStatus({ trouble, batteryLow }: PrinterStatus, holdsRows: boolean): void {
    if (batteryLow) warnOnce(`${line.name} is low on battery, and may print faintly or stop. Charge it.`);
    if (!holdsRows || !dialect?.mayDropRows || (trouble !== "paper-out" && trouble !== "cover-open")) return;
    const what = trouble === "paper-out" ? "ran out of paper" : "was opened";
    doubt((where) => `${what}${where}. It may have dropped the rows just before that, so check them.`);
  }

  /** A printer of single sheets drops whatever follows the end of one. */
  async function awaitSheet(): Promise<void> {
    if (conversation.answers) takesSheets = await conversation.nextSheet();
    else if (!control.beforePage)
      warnOnce(
        `${line.name} does not tell when a sheet is in, and loses what it is sent without one. Give \`beforePage\`.`,
      );
  }

  async function sendBatch(batch: Step[]): Promise<void> {
    if (isLive(steps)) ledger.forget();
    ledger.add(batch);
    const last = batch.at(-1)!;
    const sentAt = guard.now;
    await conversation.send(batch, takesSheets && last.pagesDone > 0 && last.rowsOfPage === undefined);
    if (!last.midPicture) pacedBytes = pacedBatch({ batch, ms: guard.now - sentAt });
    const { stepsBegun, stepsConfirmed, confirms } = conversation;
    const backlog = connection.backlogBytes();
    // Whatever was sent more than a bufferful ago has printed. The newest batch does not count: the printer may have been off.
    const unprinted = backlog + bufferBytes + batchBytes;
    if (!confirms) ledger.printed(ledger.stepsBefore(stepsBegun, unprinted));
    const arrived = ledger.stepsBefore(stepsBegun, Number.isFinite(backlog) ? backlog : 0);
    tellProgress(confirms ? stepsConfirmed : arrived);
    const { nextPage } = last;
    if (nextPage !== undefined && takesSheets) await awaitSheet();
    if (nextPage !== undefined && control.beforePage) await guard.rest(control.beforePage(nextPage));
    // Writes that are taken at once would otherwise keep Ctrl-C and the printer's replies waiting.
    await clock.nextTurn();
  }

  async function finish(): Promise<"sent" | "printed"> {
    if (conversation.stepsConfirmed === conversation.stepsBegun && conversation.stepsBegun > 0) {
      await guard.atMost(TIMES.graceMs, (signal) => connection.drain(signal));
      return ledger.inDoubt ? "sent" : "printed";
    }
    await conversation.untilReady();
    // A printer that has answered a query has read all that came before it.
    const hasReadAll = conversation.answers;
    if (!(await connection.drain(guard.signal))) guard.signal.throwIfAborted();
    if (!hasReadAll) await awaitClose(connection, guard, line.name, control);
    // A short job fits the buffer of a printer that has just run out of paper.
    await guard.untilPortIsReady();
    return "sent";
  }

  try {
    await conversation.open();
    for await (const batch of isLive(steps) ? liveBatches(steps, guard) : batches(steps, nextBatchBytes))
      await sendBatch(batch);
    allWritten = true;
    const outcome = await finish();
    tellProgress(conversation.stepsBegun);
    return outcome;
  } catch (error) {
    const { stepsBegun } = conversation;
    if (stepsBegun > 0 && (!line.isFile || isLive(steps))) {
      const reset = allWritten ? undefined : encoder?.abandon(ledger.after(stepsBegun).rowsOfPage ?? 0);
      await conversation.abandon(reset ?? new Uint8Array());
    }
    if (!(error instanceof PlatenError)) throw error;
    // The kind `input` promises that nothing was sent.
    const cause =
      error.kind === "input" && stepsBegun > 0
        ? printerError(`the job stopped partway: ${error.message}`, { cause: error })
        : error;
    if (line.isFile) await new Promise<void>((resolve) => clock.after(SIGNAL_MS, resolve));
    if (line.isFile || isLive(steps) || cause.kind === "input")
      throw control.signal?.aborted ? interrupted() : cause;
    ledger.printed(conversation.stepsConfirmed);
    const { known } = ledger;
    if (known && !known.resumeAt) return conversation.confirms ? "printed" : "sent";
    if (known?.resumeAt && known.rowsDone > 0 && !conversation.confirms)
      control.onWarning?.(guessedResume(line.name, known.resumeAt));
    const pagesInDoubt = ledger.after(stepsBegun).pagesDone - (known?.pagesDone ?? 0);
    throw new PrintError(cause, await job.resume(known?.resumeAt), pagesInDoubt);
  } finally {
    guard.close();
    await connection.close();
  }
}
