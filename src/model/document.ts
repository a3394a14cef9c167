import type { Picture, Style } from "./page.js";

/**
 * One reading. All of its text is in NFC and free of control characters, tabs and line ends. It may hold
 * soft hyphens, no-break spaces, zero-width spaces and word joiners, which layout honours and removes.
 */
export interface Document {
  metadata: Metadata;
  blocks: Block[];
  /** Footnotes by id. Layout numbers them in the order of their first references. */
  notes: Map<string, Block[]>;
  /** Every line is a row, as it was typed. The blocks are then `code` and `pageBreak`, and are set with no indent. */
  asTyped?: boolean;
  omissions?: Omission[];
}

/** All that a reader left out for one reason. */
export interface Omission {
  /** What it is, such as "running heads". */
  reason: string;
  /** In how many places. */
  count: number;
  words: number;
  firstWords: string;
}

export interface Metadata {
  title?: string;
  subtitle?: string;
  /** Several authors are joined into one text. */
  author?: string;
  /** As it was typed. */
  date?: string;
  /** A BCP 47 tag, stated or detected with confidence. */
  language?: string;
}

export type Inline =
  | Text
  /** A hard line break. */
  | { kind: "break" }
  | { kind: "note"; id: string }
  /** Follows the text of a link. The job turns it into a note, text or a QR code; layout ignores it. */
  | { kind: "link"; url: string; sameSite?: boolean };

export interface Text extends Style {
  kind: "text";
  text: string;
  /** Code or a URL: never hyphenated. */
  verbatim?: boolean;
}

export type Block =
  | { kind: "paragraph"; content: Inline[] }
  | { kind: "heading"; level: number; content: Inline[] }
  /** One stanza. Its lines and their leading spaces are kept; a long line turns over with a hanging indent. */
  | { kind: "verse"; lines: Inline[][] }
  /** Code, or anything else that is aligned with spaces. With `firstNumber`, its lines are numbered. */
  | { kind: "code"; lines: string[]; firstNumber?: number }
  | { kind: "quote"; blocks: Block[] }
  | List
  | Table
  | Image
  | { kind: "rule" }
  | { kind: "pageBreak" }
  /** Text that is already paginated: pages of rows, printed as they stand, with no margins or header. */
  | { kind: "pages"; pages: Text[][][] };

export interface List {
  kind: "list";
  /** The first item's number; absent for bullets. */
  start?: number;
  /** Each item's own mark, such as "a.", "iv)" or "[x]", in place of its number or bullet. */
  marks?: string[];
  /** No empty row between items. */
  tight: boolean;
  items: Block[][];
}

export interface Table {
  kind: "table";
  /** One entry a column. */
  align: ("left" | "center" | "right")[];
  head?: Inline[][];
  rows: Inline[][][];
  /** A play: each row is a speaker and a speech, whose breaks are those of its verse. */
  dialogue?: boolean;
}

export interface Image {
  kind: "image";
  /** Printed where there is no picture. */
  alt: string;
  /** A path or address as the reading gives it, or the file's bytes where the reading embeds it. */
  source: string | Uint8Array;
  /** As the reading states it: a length, or a share of the measure. */
  width?: { inches: number } | { share: number };
  /** Filled in only for a printer or preview that can show it. */
  picture?: Picture;
}
