export interface Style {
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
}

/** Text in one style. It holds no control, soft hyphen or no-break space. */
export interface Span extends Style {
  text: string;
  /** Its level in Unicode's bidirectional algorithm. Rows that have no right-to-left text near them have none. */
  level?: number;
  /** Given with a level: its row is stretched to both margins. */
  justified?: boolean;
}

/** One single-spaced row, from the paper's first column: the left margin is spaces. No trailing spaces. */
export interface Row {
  /** In the order of reading. `visualSpans` gives them as they print. */
  spans: Span[];
  /** The part of a figure that lies on this row. Such a row has no spans. */
  slice?: FigureSlice;
}

export interface Page {
  number: number;
  /** From the top of the form, top margin included. No trailing empty rows. */
  rows: Row[];
  /** The last page of a reading. */
  endsReading?: boolean;
  /** The titles and headings that begin on this page. A reading's title has level 0. */
  headings?: { level: number; title: string; row: number }[];
}

export interface Picture {
  width: number;
  height: number;
  /** One byte a pixel, row by row: 0 is black and 255 white. */
  grey: Uint8Array;
  /** Each pixel is a square of a bar code: scale it by a whole number of dots, and never dither it. */
  crisp?: boolean;
}

/** A picture and its box on the grid. The picture is drawn as large as fits, centred, in its true proportions. */
export interface Figure {
  picture: Picture;
  column: number;
  columns: number;
  rows: number;
}

export interface FigureSlice {
  figure: Figure;
  /** Which of the figure's rows this is, from 0. */
  index: number;
}

/** Stands for a cell of graphics where only text can be shown. */
export const GRAPHICS_CELL = "▒";

export function rowText(row: Row): string {
  if (row.slice) return " ".repeat(row.slice.figure.column) + GRAPHICS_CELL.repeat(row.slice.figure.columns);
  let text = "";
  for (const span of row.spans) text += span.text;
  return text;
}

export function sameStyle(a: Style, b: Style): boolean {
  return !a.bold === !b.bold && !a.italic === !b.italic && !a.underline === !b.underline;
}
