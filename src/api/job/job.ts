import { createEncoder } from "../../../profiles/encode/encoder.js";
import type { Printer } from "../../model/printer.js";
import { nextTurn } from "../../deliver/clock.js";
import type { Job } from "../../deliver/job.js";
import { formatRanges, rangesFrom } from "../../typeset/page-ranges.js";
import { type CopyOptions, startRow, steps } from "./steps.js";
import type { TypesetPages } from "../../typeset/typeset.js";

export async function pagesJob(typeset: TypesetPages, options: CopyOptions): Promise<Job> {
  const { printer, title, pages } = typeset;
  const { copies = 1, fromRow = 1 } = options;
  const encoder = await createEncoder(printer, typeset.beyondAscii);
  const first = pages.at(0);
  return {
    printer,
    title,
    encoder,
    isEmpty: !first,
    steps: first ? steps(typeset, encoder, copies, startRow(first, fromRow)) : [],
    async measure(signal) {
      while (!pages.complete && !signal?.aborted) {
        await nextTurn();
        pages.at(pages.ready.length);
      }
      const rows = pages.ready.reduce((sum, page) => sum + page.rows.length, 0);
      return { pages: pages.ready.length * copies, rows: rows * copies - (fromRow - 1) };
    },
    resume({ copy, page, row }) {
      const later = copies - copy;
      if (page === first?.number) return [{ copies: later + 1, fromRow: row }];
      const rest = { pages: formatRanges(rangesFrom(pages.ranges, page)), copies: 1, fromRow: row };
      return later > 0 ? [rest, { copies: later, fromRow: 1 }] : [rest];
    },
  };
}

/** A job of ready-made pieces, which can only be printed again as a whole. */
export function piecesJob(printer: Printer, title: string, pieces: Uint8Array[], pages: number): Job {
  return {
    printer,
    title,
    isEmpty: pages === 0,
    steps: pieces.map((bytes, i) => {
      const place = { resumeAt: { copy: 1, page: 1, row: 1 }, rowsOfPage: i, pagesDone: 0 };
      return { bytes, rowsDone: i + 1, ...(i + 1 < pieces.length ? place : { pagesDone: pages }) };
    }),
    measure: () => Promise.resolve({ pages, rows: pieces.length }),
    resume: () => [{}],
  };
}
