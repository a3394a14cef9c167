import { createEncoder } from "../../../profiles/encode/encoder.js";
import { systemClock } from "../../deliver/clock.js";
import type { Job, Step } from "../../deliver/job.js";
import { inputError } from "../../model/errors.js";
import type { Printer } from "../../model/printer.js";
import { OPTIONS, optionsOf } from "../../typeset/options/table.js";
import { formatRanges, rangesFrom } from "../../typeset/page-ranges.js";
import type { TypesetPages } from "../../typeset/typeset.js";
import { type CopyOptions, startRow, steps, withoutEject } from "./steps.js";
import { METRES_PER_INCH } from "../../model/units.js";

/** A job whose steps are all there to be had. */
type WholeJob = Job & { steps: Iterable<Step> };

/** In hex digits: enough to notice an edit, and short enough to type. */
const DIGEST_LENGTH = 10;

/** Stands for all that decides which text falls on which page. */
async function digestOf({ documents, geometry }: TypesetPages, options: object): Promise<string> {
  const given: Record<string, unknown> = { ...options };
  const layout = optionsOf("Pages").map((name) => given[name] ?? OPTIONS[name].default);
  const hash = (await import("node:crypto")).createHash("sha256");
  const hashPixels = (_: string, value: unknown) =>
    value instanceof Uint8Array ? void hash.update(value) : value;
  const text = JSON.stringify([documents, geometry, layout], hashPixels);
  return hash.update(text).digest("hex").slice(0, DIGEST_LENGTH);
}

export async function pagesJob(typeset: TypesetPages, options: CopyOptions): Promise<WholeJob> {
  const { printer, title, pages, geometry } = typeset;
  const { copies = 1, fromRow = 1, eject = true } = options;
  if (options.digest !== undefined && options.digest !== (await digestOf(typeset, options))) {
    throw inputError(
      "the reading, its options or the printer's settings have changed since the job stopped, so resuming could skip text. " +
        "Undo the change, or leave out `digest` and choose `pages` by a preview.",
    );
  }
  const ejecting = await createEncoder(printer, typeset.beyondAscii);
  const encoder = eject ? ejecting : withoutEject(ejecting);
  const first = pages.at(0);
  const skipped = first ? startRow(first, fromRow) : 0;
  return {
    printer,
    title,
    format: "raw",
    encoder,
    isEmpty: !first,
    steps: first ? steps(typeset, encoder, copies, skipped) : [],
    async measure(signal) {
      while (!pages.complete && !signal?.aborted) {
        await systemClock.nextTurn();
        pages.at(pages.ready.length);
      }
      const rows = pages.ready.reduce((sum, page) => sum + page.rows.length, 0) * copies - skipped;
      const sheets = pages.ready.length * copies;
      const metres = rows * geometry.cellInches.height * METRES_PER_INCH;
      return { pages: sheets, rows, paper: printer.formRows > 0 ? { sheets } : { metres } };
    },
    async resume({ copy, page, row } = { copy: 1, page: first!.number, row: skipped + 1 }) {
      const later = copies - copy;
      const onFirstPage = page === first!.number;
      // A job that starts again from the top can skip nothing, whatever has changed.
      const digest = onFirstPage && row === 1 ? {} : { digest: await digestOf(typeset, options) };
      if (onFirstPage) return [{ copies: later + 1, fromRow: row, ...digest }];
      const rest = {
        pages: formatRanges(rangesFrom(pages.ranges, page)),
        copies: 1,
        fromRow: row,
        ...digest,
      };
      return later > 0 ? [rest, { copies: later, fromRow: 1 }] : [rest];
    },
  };
}

/** A job of ready-made pieces, which can only be printed again as a whole. */
export function piecesJob(
  printer: Printer,
  title: string,
  pieces: Uint8Array[],
  pages: number,
  format: Job["format"] = "pdf",
): WholeJob {
  const paper = format === "pdf" ? { sheets: pages } : undefined;
  return {
    printer,
    title,
    format,
    isEmpty: pages === 0,
    steps: pieces.map((bytes, i) => {
      const place = { resumeAt: { copy: 1, page: 1, row: 1 }, rowsOfPage: i, pagesDone: 0 };
      return { bytes, rowsDone: i + 1, ...(i + 1 < pieces.length ? place : { pagesDone: pages }) };
    }),
    measure: async () => ({ pages, rows: pieces.length, paper }),
    resume: async () => [{}],
  };
}

/** A job whose steps are sent as they arrive. It may have no end, and cannot be resumed. */
export function liveJob(
  printer: Printer,
  title: string,
  arriving: AsyncIterable<Step>,
  encoder?: Job["encoder"],
): Job {
  const size = { pages: 0, rows: 0 };
  async function* counted() {
    for await (const step of arriving) {
      Object.assign(size, { pages: step.pagesDone + (step.rowsOfPage ? 1 : 0), rows: step.rowsDone });
      yield step;
    }
  }
  return {
    printer,
    title,
    format: "raw",
    encoder,
    isEmpty: false,
    steps: counted(),
    measure: async () => size,
    resume: async () => [],
  };
}
