import type { Style } from "./page.js";

/** What has come out of a virtual printer. Lengths are inches, from a sheet's top and its first printable column. */
export interface Paper {
  sheets: Sheet[];
}

/** One form, or a strip of a roll from cut to cut. */
export interface Sheet {
  height: number;
  /** How it ends: at the next form, at a cut, or still in the printer. */
  end: "form" | "cut" | "open";
  /** In the order of printing. Marks may overlap. */
  marks: Mark[];
}

export type Mark = TextMark | DotsMark;

/** A run of characters from the printer's own font. */
export interface TextMark extends Style {
  kind: "text";
  text: string;
  x: number;
  y: number;
  /** The advance of a narrow character; a wide one takes two. */
  cellWidth: number;
  /** The height of the characters, without the gap between rows. */
  cellHeight: number;
  /** White on black. */
  reverse?: boolean;
}

export interface DotsMark {
  kind: "dots";
  x: number;
  y: number;
  /** From one dot to the next. */
  dotWidth: number;
  dotHeight: number;
  columns: number;
  rows: number;
  /** One byte a dot, row by row: 1 is ink. */
  dots: Uint8Array;
  /** For a downloaded character: the dots that it was defined with, and the styles that the printer added. */
  character?: Style & { pattern: Pick<DotsMark, "columns" | "rows" | "dots"> };
}
