// What the page and its server say to each other.
import type { Omission } from "../model/document.js";
import type { OptionName, OptionSpec } from "../typeset/options/table.js";

/** Each value is as it would be typed after its flag. */
export type Settings = Partial<Record<OptionName, string | boolean>>;

/** All that the user has chosen. */
export interface Order {
  readings: { id: string; chapters?: string }[];
  /** A saved printer's name, or a printer's address. */
  to: string;
  settings: Settings;
}

export interface Field extends OptionSpec {
  name: OptionName;
}

export interface ListedPrinter {
  to: string;
  description: string;
  profile?: string;
}

export interface Model {
  id: string;
  name: string;
  /** Its paper and its width, in words. */
  about: string;
}

export interface Upload {
  id: string;
  name: string;
}

export interface Opening {
  fields: Field[];
  saved: ListedPrinter[];
  defaultPrinter?: string;
  /** Why the saved printers cannot be listed. */
  trouble?: string;
  sample: Upload;
  discovery: boolean;
}

export interface PrinterFacts {
  /** Absent where none has been chosen. */
  model?: Model;
  /** The settings that this model has, with the values that it offers. */
  choices: Partial<Record<OptionName, readonly (string | number | boolean)[]>>;
  /** What holds where the user has chosen nothing. */
  usual: Partial<Record<OptionName, string | number | boolean>>;
}

export interface Outline {
  title?: string;
  parts: { number: string; title: string }[];
}

export interface Summary {
  /** Each sheet, or length of a strip: its page, unless it is a side of a booklet, and about how long it is. */
  sheets: { page?: number; inches: number }[];
  /** The pages and the paper, in words. */
  size: string;
  warnings: string[];
  omissions: Omission[];
  command: string;
}

/** A sheet, or a length of a strip. It is sent as a line of JSON, and then its picture. */
export interface Drawing {
  page: number;
  stock: "fanfold" | "cut" | "roll";
  inches: { width: number; height: number };
  /** The CSS pixels that an inch is to take. */
  scale: number;
  /** The blank paper, in inches, with which a strip begins. */
  lead: number;
  /** A roll is cut here. */
  isCut: boolean;
  text: string;
  png: Uint8Array;
}

/** The room that the page has for a sheet. */
export interface View {
  /** In CSS pixels. */
  width: number;
  /** The picture's pixels to each of those. */
  density: number;
}

export interface JobState {
  /** Grows with each change. */
  version: number;
  phase: "none" | "running" | "cancelling" | "done" | "stopped";
  headline: string;
  /** Sentences that say more. */
  details: string[];
  fraction?: number;
  /** The printer needs attention. */
  isWaiting?: boolean;
  /** The job waits for a sheet to be fed by hand. */
  isPaused?: boolean;
  canResume?: boolean;
  /** What came out of the virtual printer, as text pages. */
  paper?: string;
}

export type DownloadKind = "pdf" | "booklet" | "bytes";

/** Each call is a POST of its argument, as JSON, to /api/NAME. */
export interface Calls {
  open(given: object): Opening;
  find(given: { bluetooth: boolean }): { printers: ListedPrinter[]; notes: string[] };
  models(given: { search: string }): Model[];
  printer(given: Order): PrinterFacts;
  save(given: Order & { name: string; isDefault: boolean }): Opening;
  /** Of the order's first reading. */
  outline(given: Order): Outline;
  remove(given: { id: string }): null;
  summary(given: Order): Summary;
  /** Null past the last sheet. */
  sheet(given: Order & View & { index: number }): Drawing | null;
  download(given: Order & { kind: DownloadKind }): Uint8Array;
  print(given: Order & { isTestPage: boolean }): JobState;
  /** Answers once the job's version differs from `after`. */
  job(given: { after: number }): JobState;
  steer(given: { action: "cancel" | "resume" | "continue" | "dismiss" }): JobState;
}
