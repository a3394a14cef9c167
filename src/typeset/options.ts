import type { Replacement } from "../../profiles/contract.js";
import type { LayoutOptions } from "../layout/pages/frame.js";
import type { Justify } from "../layout/lines/justify.js";
import { PlatenError } from "../model/errors.js";
import type { PrinterSettings } from "../model/printer.js";
import type { FORMATS } from "../read/index.js";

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
  from?: (typeof FORMATS)[number];
  encoding?: string;
  /** Refuses a reading in which a character would be transliterated. */
  strict?: boolean;
  /** Page numbers as printed, such as `3-7,12-`. */
  pages?: string;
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
}

export const LINK_STYLES = ["notes", "inline", "qr", "none"] as const;

const WHOLE_NUMBERS: Record<string, [least: number, most: number]> = {
  width: [1, 1000],
  margin: [0, 1000],
  copies: [1, 999],
  fromRow: [1, 1_000_000_000],
};

function refuse(name: string, value: unknown, wanted: string): never {
  const flag = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  throw new PlatenError("input", `--${flag} cannot be ${String(value)}. Give ${wanted}.`);
}

/** Checks each option by itself. Layout checks its own, and the geometry what depends on the printer. */
export function checkOptions(options: TypesetOptions): void {
  for (const [name, value] of Object.entries(options) as [string, unknown][]) {
    if (value === undefined) continue;
    const bounds = WHOLE_NUMBERS[name];
    if (name === "links" && !LINK_STYLES.some((style) => style === value))
      refuse(name, value, `one of ${LINK_STYLES.join(", ")}`);
    if (name === "timeout" && !(typeof value === "number" && value >= 0))
      refuse(name, value, "a number of seconds");
    if (!bounds) continue;
    const range = name === "width" && typeof options.width === "object" ? options.width : undefined;
    for (const number of range ? [range.min, range.max] : [value as number]) {
      if (Number.isInteger(number) && number >= bounds[0] && number <= bounds[1]) continue;
      refuse(name, number, `a whole number from ${bounds[0]} to ${bounds[1]}`);
    }
    if (range && range.min > range.max) refuse(name, `${range.min}-${range.max}`, "the narrower width first");
  }
}
