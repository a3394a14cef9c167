import type { Replacement } from "../../../profiles/contract.js";
import type { LayoutOptions } from "../../layout/pages/frame.js";
import type { Justify } from "../../layout/lines/justify.js";
import type { Omission } from "../../model/document.js";
import type { PrinterSettings } from "../../model/printer.js";
import type { Format } from "../../read/index.js";
import type { LINK_STYLES } from "./table.js";

export interface PrinterOptions extends PrinterSettings {
  /** A built-in profile's id, or the path of a profile. The default is `ascii`. */
  profile?: string;
}

export interface LineOptions {
  /** Sets every margin that is not given by itself. */
  margin?: number;
  marginLeft?: number;
  marginRight?: number;
  justify?: Justify;
  /** On by default where the language is known. */
  hyphenate?: boolean;
  /** A BCP 47 tag, in place of the reading's own. */
  lang?: string;
  /** Takes each warning. They are dropped without it. */
  onWarning?: (message: string) => void;
}

export interface TypesetOptions extends PrinterOptions, LineOptions, LayoutOptions {
  /** Columns, margins included. With a range, the width that sets best is kept. */
  width?: number | { min: number; max: number };
  /** Single-spaced rows of a page, header and margins included. 0 is one endless page. */
  pageLength?: number;
  marginTop?: number;
  marginBottom?: number;
  links?: (typeof LINK_STYLES)[number];
  from?: Format;
  encoding?: string;
  /** Refuses a reading in which a character would be transliterated. */
  strict?: boolean;
  /** Page numbers as printed, such as `3-7,12-`. */
  pages?: string;
  /** Parts of one reading, as `platen contents` numbers them, such as `3,5-7`. */
  chapters?: string;
  /** A PDF's own pages, counted from 1, such as `3-7,12-`. */
  sourcePages?: string;
  /** Leaves nothing out on a guess. */
  keepAll?: boolean;
  /** Prints a text line for line, with numbers. */
  numberLines?: boolean;
  /** False forbids running pandoc and Tesseract. */
  programs?: boolean;
  /** Makes a PDF with two pages on each side, for folding. */
  booklet?: boolean;
  /** Cancels a download, the reading of a scan, or a job. */
  signal?: AbortSignal;
  /** Takes the progress of a scan that is being read. */
  onReading?: (progress: { page: number; pages: number }) => void;
  /** Takes the report, once all pages are set. */
  onReport?: (report: Report) => void;
}

export interface Report {
  /** Of the whole reading, whichever pages were chosen. */
  pages: number;
  width: number;
  paperInches: number;
  /** Where a rule of layout had to give way. */
  faults: { kind: string; page: number; row: number }[];
  replacements: Replacement[];
  /** What the readers left out, for each reason. */
  omissions: Omission[];
}
