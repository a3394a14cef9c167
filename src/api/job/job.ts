import type { Encoder } from "../../../profiles/contract.js";
import { createEncoder } from "../../../profiles/encode/encoder.js";
import type { Printer } from "../../model/printer.js";
import { nextTurn } from "../../deliver/alarm.js";
import type { Resume } from "../../deliver/events.js";
import { formatRanges, rangesFrom } from "../../typeset/page-ranges.js";
import { type Place, type CopyOptions, startRow, type Step, steps } from "./steps.js";
import type { TypesetPages } from "../../typeset/typeset.js";

/** Over all copies. */
export interface JobSize {
  pages: number;
  rows: number;
}

/** All that is to be sent. Nothing in it can fail because of the input any more. */
export interface Job {
  printer: Printer;
  title: string;
  /** Absent where the bytes are not in a printer language. */
  encoder?: Encoder;
  isEmpty: boolean;
  steps: Iterable<Step>;
  /** Sets the rest of the pages a few at a time, so that printing goes on meanwhile. */
  measure(signal?: AbortSignal): Promise<JobSize>;
  resume(place: Place): Resume[];
}

export async function pagesJob(setting: TypesetPages, run: CopyOptions): Promise<Job> {
  const { printer, title, pages } = setting;
  const { copies = 1, fromRow = 1 } = run;
  const encoder = await createEncoder(printer, setting.beyondAscii);
  const first = pages.at(0);
  return {
    printer,
    title,
    encoder,
    isEmpty: !first,
    steps: first ? steps(setting, encoder, copies, startRow(first, fromRow)) : [],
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
