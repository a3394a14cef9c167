import { checkNotAnInput } from "../../drivers/file/guard.js";
import type { Encoder } from "../../profiles/contract.js";
import { createEncoder } from "../../profiles/encode/encoder.js";
import type { PrintResult } from "../deliver/deliver.js";
import type { Step } from "../deliver/job.js";
import type { Row } from "../model/page.js";
import { type Printer, reachableRows } from "../model/printer.js";
import { type LiveRows, liveRows } from "../typeset/live-lines.js";
import { checkOptions, refuseWith } from "../typeset/options/check.js";
import { setUp } from "../typeset/setup.js";
import { findDestination, MOCK, printJob } from "./job/delivery.js";
import { liveJob } from "./job/job.js";
import type { PrintOptions } from "./print.js";

const NEED_THE_WHOLE_TEXT = [
  "pages",
  "chapters",
  "sourcePages",
  "toc",
  "columns",
  "strict",
  "onReport",
] as const;
const NEED_A_WHOLE_JOB = ["copies", "fromRow", "digest", "beforePage", "pdf", "booklet"] as const;

async function* liveSteps(
  arriving: AsyncIterable<LiveRows>,
  encoder: Encoder,
  printer: Printer,
  eject: boolean,
): AsyncGenerator<Step> {
  let [pagesDone, rowsDone, rowsOfPage, isFull] = [0, 0, 0, false];
  const step = (...pieces: Uint8Array[]): Step => ({
    bytes: Buffer.concat(pieces),
    pagesDone,
    rowsDone,
    rowsOfPage: rowsOfPage || undefined,
  });
  function endPage(endsJob: boolean): Step {
    const rows = Array<Row>(rowsOfPage).fill({ spans: [] });
    [pagesDone, rowsOfPage] = [pagesDone + 1, 0];
    return endsJob && !eject
      ? step()
      : step(encoder.pageEnd({ number: pagesDone, rows, endsReading: endsJob }, endsJob));
  }

  let isBegun = false;
  for await (const { rows, endsPage } of arriving) {
    // An empty input sends nothing, and so leaves an earlier file as it was.
    if (!isBegun) yield step(encoder.opening);
    isBegun = true;
    // A page is ended only when the next one starts, since the last is ended in another way.
    if (isFull) yield endPage(false);
    isFull = endsPage;
    if (rows.length === 0) continue;
    [rowsOfPage, rowsDone] = [rowsOfPage + rows.length, rowsDone + rows.length];
    const page = { number: pagesDone + 1, rows };
    const pieces = Array.from(encoder.rows(page), ({ bytes }) => bytes);
    // A printer may hold a row back until the paper moves, but a move past a form's last row would waste the next.
    const isLastRow = rowsOfPage === reachableRows(printer);
    yield step(...pieces, isLastRow && endsPage ? new Uint8Array() : encoder.stay(page));
  }
  if (rowsOfPage > 0) yield endPage(true);
  if (isBegun) yield step(encoder.closing);
}

/** Prints each line as it arrives, until the input ends or the signal stops it. */
export async function follow(input: AsyncIterable<Uint8Array>, options: PrintOptions): Promise<PrintResult> {
  options = checkOptions(options);
  const { eject = true, title = "standard input", from } = options;
  refuseWith(
    "following prints each line as it comes",
    { ...options, from: from === "lines" ? undefined : from },
    ["from", ...NEED_THE_WHOLE_TEXT, ...NEED_A_WHOLE_JOB],
  );
  const destination = await findDestination(options);
  if (destination !== MOCK && destination.kind === "line" && destination.path)
    checkNotAnInput(destination.path, []);
  const setup = await setUp(options, "printer");
  const rows = await liveRows(input, setup, title);
  const encoder = await createEncoder(setup.printer);
  const stopping = eject ? encoder : { ...encoder, abandon: () => encoder.closing };
  const job = liveJob(setup.printer, title, liveSteps(rows, encoder, setup.printer, eject), stopping);
  return printJob(job, destination, options);
}
