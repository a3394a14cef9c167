import type { Page } from "../src/model/page.js";
import type { StatusDialect } from "./status-contract.js";

export type * from "./status-contract.js";

/** Whole commands for one row or a few. A job may stop, or put a status command, between any two pieces. */
export interface Piece {
  bytes: Uint8Array;
  /** How many of the page's rows are on paper once this piece has printed. On a sheet it is at least 1. */
  rowsDone: number;
}

/** Turns pages into one printer's bytes. A job is `opening`, then `rows` and `pageEnd` for each page, then `closing`. */
export interface Encoder {
  opening: Uint8Array;
  /** Assumes only the state that `opening` leaves, so that any page prints as it would in the whole job. */
  rows(page: Page): Iterable<Piece>;
  /** Ejects the form, or makes the cut or tear rule. After the job's last page a roll is cut or fed clear. */
  pageEnd(page: Page, endsJob: boolean): Uint8Array;
  /** In place of `pageEnd`: ends the last of the rows, so that what is printed next starts on the row below. */
  stay(page: Page): Uint8Array;
  closing: Uint8Array;
  /** In place of `pageEnd` and `closing`, for a job that stops after `rowsDone` rows of a page, which may be 0. */
  abandon(rowsDone: number): Uint8Array;
  /** Absent where the language has no way to answer. */
  status?: StatusDialect;
}

export interface Replacement {
  from: string;
  to: string;
  count: number;
  /** True for a transliteration, false for a plain equivalent such as a straight quote for a curly one. */
  lossy: boolean;
}

/** Rewrites text, before layout, so that the printer can print all of it. */
export interface Speller {
  /** Leaves soft hyphens, no-break spaces, zero-width spaces and word joiners for layout. */
  spell(text: string): string;
  /** All that `spell` has replaced so far. */
  replacements(): Replacement[];
}
