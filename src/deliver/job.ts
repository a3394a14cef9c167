import type { Encoder } from "../../profiles/contract.js";
import type { Printer } from "../model/printer.js";
import type { Resume } from "./events.js";

/** A place in a job from which it can be printed again. */
export interface Place {
  /** From 1. */
  copy: number;
  /** The number on the page. */
  page: number;
  /** From 1. Only an endless page is resumed past its first row. */
  row: number;
}

/** Whole commands, and how far the job has come once they have printed. */
export interface Step {
  bytes: Uint8Array;
  /** Absent when every page has printed. */
  resumeAt?: Place;
  /** The rows of an unfinished page; absent between pages. */
  rowsOfPage?: number;
  pagesDone: number;
  rowsDone: number;
  /** The number of the next page, on the step that ends a page before another. */
  nextPage?: number;
}

/** Over all copies. */
export interface JobSize {
  pages: number;
  rows: number;
}

/** All that is to be sent. Nothing in it can fail because of the input any more. */
export interface Job {
  printer: Printer;
  title: string;
  /** Absent where the bytes are not in a printer language. */
  encoder?: Encoder;
  isEmpty: boolean;
  steps: Iterable<Step>;
  /** Sets the rest of the pages a few at a time, so that printing goes on meanwhile. */
  measure(signal?: AbortSignal): Promise<JobSize>;
  resume(place: Place): Resume[];
}

export function joinSteps(all: Iterable<{ bytes: Uint8Array }>): Uint8Array {
  return Buffer.concat(Array.from(all, (step) => step.bytes));
}
