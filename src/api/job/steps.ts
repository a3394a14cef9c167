import type { Encoder } from "../../../profiles/contract.js";
import type { Step } from "../../deliver/job.js";
import { inputError } from "../../model/errors.js";
import type { Page } from "../../model/page.js";
import type { TypesetPages } from "../../typeset/typeset.js";

export interface CopyOptions {
  copies?: number;
  /** The row of the first page with which the first copy starts, from 1. */
  fromRow?: number;
}

/** The index of the row to start with: a figure is printed whole. */
export function startRow(page: Page, fromRow: number): number {
  const row = page.rows[fromRow - 1];
  if (fromRow === 1 || row) return fromRow - 1 - (row?.slice?.index ?? 0);
  throw inputError(
    `\`fromRow: ${fromRow}\` is past the ${page.rows.length} rows of page ${page.number}. ` +
      "Give the files and options of the job that stopped.",
  );
}

/** The bytes of a job that has pages, in order, without the first `skipped` rows. */
export function* steps(
  { pages, geometry }: TypesetPages,
  encoder: Encoder,
  copies: number,
  skipped: number,
): Generator<Step> {
  const first = pages.at(0)!;
  let [pagesDone, rowsDone] = [0, 0];
  yield {
    bytes: encoder.opening,
    resumeAt: { copy: 1, page: first.number, row: skipped + 1 },
    pagesDone,
    rowsDone,
  };

  for (let copy = 1; copy <= copies; copy++) {
    for (let index = 0, whole; (whole = pages.at(index)); index++) {
      const page = skipped > 0 ? { ...whole, rows: whole.rows.slice(skipped) } : whole;
      for (const piece of encoder.rows(page)) {
        // The last row is printed again, rather than nothing, when only the cut is missing.
        const row =
          1 + skipped + (geometry.pageLength === 0 ? Math.min(piece.rowsDone, page.rows.length - 1) : 0);
        yield {
          bytes: piece.bytes,
          resumeAt: { copy, page: page.number, row },
          rowsOfPage: piece.rowsDone,
          pagesDone,
          rowsDone: rowsDone + piece.rowsDone,
        };
      }
      const following = pages.at(index + 1);
      const next = following ?? (copy < copies ? first : undefined);
      [pagesDone, rowsDone, skipped] = [pagesDone + 1, rowsDone + page.rows.length, 0];
      yield {
        bytes: encoder.pageEnd(following ? page : { ...page, endsReading: true }, !next),
        resumeAt: next && { copy: following ? copy : copy + 1, page: next.number, row: 1 },
        nextPage: next?.number,
        pagesDone,
        rowsDone,
      };
    }
  }
  yield { bytes: encoder.closing, pagesDone, rowsDone };
}
