import type { Warn } from "../model/errors.js";
import type { LeaveOut } from "./omissions.js";

/** What a reader is given beside a file's bytes. */
export interface ReadOptions {
  /** The file's name, a hint at its format. */
  name?: string;
  /** A name in the table of formats. */
  from?: string;
  encoding?: string;
  warn: Warn;
  leaveOut: LeaveOut;
  /** Nothing is left out on a guess. */
  keepAll?: boolean;
  /** Numbers the lines of a text that is printed as typed. */
  numberLines?: boolean;
  /** The pages of a PDF to read, by their place in the file, from 1. */
  sourcePages?: { from: number; to: number }[];
  /** The language that the user stated, in which a scan is read. */
  language?: string;
  /** The address of a fetched page. */
  url?: string;
  /** Whether pandoc and Tesseract may be run. The CUPS filter never allows it. */
  programs?: boolean;
  /** Told how far a slow reading, such as a scan, has come. */
  onProgress?: (progress: { page: number; pages: number }) => void;
  signal?: AbortSignal;
}
