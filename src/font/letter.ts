import type { Font } from "fontkit";

/** How to draw one cluster or shaped word from outlines. Lengths are ems, from the left of its cells and up from the baseline. */
export interface Letter {
  font: Font;
  /** Glyphs by their ids: a base and then its marks, or those of a word, which have no code points. */
  parts: { id: number; codePoint?: number; x: number; y: number }[];
  /** The width to scale to its cells. */
  width: number;
  /** The size of its em, as a share of the type's. */
  height: number;
  cells: number;
  /** The font's own glyph for the cluster, whose advance is `width`, so it can be set in a run of text. */
  plain: boolean;
  /** The font is not bold and should be made so. */
  embolden: boolean;
  /** The font is upright and should be slanted. */
  slant: boolean;
  /** No font has the cluster, so this is the replacement character. */
  missing: boolean;
}
