import type { Style } from "../../src/model/page.js";

/** A character that a drawn glyph may be. */
export interface Candidate extends Style {
  text: string;
}

/** Characters in one place on a sheet, from the printer's font or drawn. Lengths are inches. */
export interface PlacedText extends Style {
  text: string;
  x: number;
  y: number;
  width: number;
  height: number;
  /** Where a drawn glyph is the shape of several characters, all of them. */
  lookAlikes?: Candidate[];
}

/** The styles that are on, with no key for those that are off. */
export function styleOf({ bold, italic, underline }: Style): Style {
  return { ...(bold && { bold }), ...(italic && { italic }), ...(underline && { underline }) };
}
