import { inputError } from "../model/errors.js";

const MEGABYTE = 1024 * 1024;

/** What one reading may hold. War and Peace is 3.2 MB of text. */
export const LIMITS = {
  /** Any file, pictures included. */
  fileBytes: 256 * MEGABYTE,
  /** A file of Markdown, plain text or HTML, all of which becomes objects in memory. */
  textBytes: 32 * MEGABYTE,
  /** Of Markdown or plain text. */
  lines: 1_000_000,
  /** Their emphasis marks, tags, tabs, addresses, cells and the like. A Markdown paragraph takes three. */
  marks: 2_000_000,
  /** What is read out of an EPUB or DOCX archive. */
  unpackedBytes: 512 * MEGABYTE,
  imagePixels: 50_000_000,
  /** Quotes and lists within one another. */
  nesting: 100,
} as const;

function refuse(message: string): never {
  throw inputError(message);
}

export function checkSize(bytes: number, limit: number, what: string): void {
  if (bytes > limit)
    refuse(`the ${what} is larger than the limit of ${limit / MEGABYTE} MB. Split it into parts.`);
}

/** The most that each was measured to take of the heap, from reading to layout, with some to spare. */
const HEAP_BYTES = { characters: 16, lines: 1500, marks: 1000, elements: 1400 };
/** Any heap has room for this much, so a book need not load node:v8. */
const SMALL_HEAP = 32 * MEGABYTE;
let heapLimit: number | undefined;

/** Node cannot recover from a full heap, so on a small machine a reading is refused before it reaches the limits. */
export function checkMemory(count: number, what: keyof typeof HEAP_BYTES): void {
  const needed = count * HEAP_BYTES[what];
  if (needed <= SMALL_HEAP) return;
  heapLimit ??= process.getBuiltinModule("node:v8").getHeapStatistics().heap_size_limit;
  if (needed <= heapLimit) return;
  refuse(
    `the reading is too large for the ${Math.round(heapLimit / MEGABYTE)} MB of memory that Node allows. ` +
      "Split it into parts, or allow more with NODE_OPTIONS=--max-old-space-size=4096.",
  );
}

/** Gives a text back if it has few enough of the things that each take memory. */
export function checkText(text: string): string {
  if (text.length <= LIMITS.lines) return text;
  checkMemory(text.length, "characters");
  const kinds = { lines: /\r\n|[\n\r\f]/g, marks: /[_*`[<|&\t\b\x1b《＃]|:\/\/|www\./g };
  for (const what of ["lines", "marks"] as const) {
    for (let count = 1; kinds[what].test(text); count++) checkCount(count, what);
  }
  return text;
}

export function checkCount(count: number, what: "lines" | "marks"): void {
  if (count <= LIMITS[what]) return checkMemory(count, what);
  const limit = `${LIMITS[what] / 1_000_000} million ${what === "marks" ? "marks of formatting" : what}`;
  refuse(`the text has more than the limit of ${limit}. Split it into parts.`);
}

export function checkNesting(depth: number): void {
  if (depth > LIMITS.nesting)
    refuse(`quotes or lists are nested more than ${LIMITS.nesting} deep, which is the limit. Flatten them.`);
}
