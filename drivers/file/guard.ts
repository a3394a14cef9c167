// What may be written over. A slip in a command must not cost anyone a document.
import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { basename } from "node:path";
import { inputError } from "../../src/model/errors.js";
import { isMarked, orNothing, realTarget } from "./replace.js";

/** A reading: a file, a web page, or contents that may have come from one. */
type Reading = { path: string } | { url: string } | { content: string | Uint8Array; name?: string };

/** Names that people give to a program's output and to nothing else. Firmware is .bin too, and photographs .raw. */
const OUTPUT_NAME = /\.(prn|job|escp2?|escpos|spl)$|^(out|output|job|preview)[-_\d]*(\.(txt|bin|raw|out))?$/i;
/** Names that say nothing against a job in plain ASCII. */
const NEUTRAL_NAME = /^[^.]*$|\.(txt|asc|bin|raw|out|lp|lpt|dat)$/i;
/** How jobs open: with a command of ESC/P, ESC/POS or their kin, or with the packet mark of a raster printer. */
const JOB_START = /^(\0*[\x11\x18]?\x1b[^[\](L]|\x10[\x04\xff]|\x1f\x11|(\x12?\x51\x78|\x22\x21)[\xa0-\xbf])/;
/** How a job in plain ASCII ends: with a form feed on its last row, or with the line ends that stand in for one. */
const JOB_END = /([^\n]\f|\r{4}|(\r\n){6})$/;
/** How a sheet of text opens: with a top margin, and then a header that ends in the page's number. */
const PAGE_START = /^[\r\n]{2,}[^\r\n]* {2}\[\d+\][\r\n]{2}/;
/** The header of an 8-bit grey PNG whose pixels follow at once, which is the one kind that platen draws. */
const GREY_PNG = /^\x89PNG.{20}\x08\x00.{11}IDAT/s;
/** The first row of such a PNG of platen's: no filter, and then the grey of the desk that the paper lies on. */
const DESK_ROW = /^\0\x84{64}/;
/** Enough of each end of a file for these patterns. */
const END_BYTES = 512;

/** Refuses to write over one of the readings, by whatever name, or over the file that is standard input. */
export function checkNotAnInput(output: string, inputs: Reading[]): void {
  const target = orNothing(() => statSync(output, { bigint: true }));
  if (!target?.isFile()) return;
  const isTarget = (file: string | number) => {
    const stats = orNothing(() =>
      typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true }),
    );
    return stats?.dev === target.dev && stats.ino === target.ino;
  };
  const isRead = (input: Reading) => {
    if ("url" in input) return false;
    if ("path" in input) return isTarget(input.path);
    if (input.name !== undefined && isTarget(input.name)) return true;
    // As in `cat essay.txt | platen preview -o essay.txt`.
    const size = Buffer.byteLength(input.content);
    if (size === 0 || BigInt(size) !== target.size) return false;
    return orNothing(() => readFileSync(output).equals(Buffer.from(input.content)));
  };
  if (!isTarget(0) && !inputs.some(isRead)) return;
  throw inputError(`${output} is one of the readings, and would be overwritten. Choose another name.`);
}

/** The two ends of an ordinary file that holds something. Both are empty if it cannot be read. */
function endsOf(path: string): { start: string; end: string } | undefined {
  const stats = orNothing(() => statSync(path));
  if (!stats?.isFile() || stats.size === 0) return undefined;
  const fd = orNothing(() => openSync(path, "r"));
  if (fd === undefined) return { start: "", end: "" };
  const read = (at: number) => {
    const buffer = Buffer.alloc(END_BYTES);
    return buffer.toString("latin1", 0, orNothing(() => readSync(fd, buffer, 0, END_BYTES, at)) ?? 0);
  };
  const ends = { start: read(0), end: read(Math.max(0, stats.size - END_BYTES)) };
  closeSync(fd);
  return ends;
}

/** A PDF of platen's gives that name, and no more, as its creator. */
const isOurPdf = (path: string, start: string) =>
  start.startsWith("%PDF") && orNothing(() => readFileSync(path).includes("\n(platen)\nendobj"));

function isOurPng(start: string): boolean {
  const header = GREY_PNG.exec(start)?.[0];
  if (!header) return false;
  // Imported at the top, zlib would slow the start of every command.
  const { inflateSync, constants } = process.getBuiltinModule("node:zlib");
  const packed = Buffer.from(start.slice(header.length), "latin1");
  const rows = orNothing(() => inflateSync(packed, { finishFlush: constants.Z_SYNC_FLUSH }));
  return DESK_ROW.test(rows?.toString("latin1") ?? "");
}

/**
 * Refuses to write over a file unless it is empty, or is earlier output by its mark, its name or its content.
 * `isEarlier` knows the content, which is all that a copy or the output of another program has to show.
 */
function checkReplaceable(
  path: string,
  what: string,
  isEarlier: (file: { name: string; start: string; end: string }) => boolean | undefined,
): void {
  const ends = endsOf(path);
  if (!ends || isMarked(path)) return;
  const name = basename(realTarget(path));
  // A file with several names may be a document under another.
  if (OUTPUT_NAME.test(name) && statSync(path).nlink === 1) return;
  if (isOurPdf(path, ends.start) || isEarlier({ name, ...ends })) return;
  const message = `${path} holds ${what}, and would be overwritten. Choose another name, or remove that file first.`;
  throw inputError(message);
}

export function checkHoldsNoDocument(path: string): void {
  checkReplaceable(
    path,
    "a document, not an earlier job",
    ({ name, start, end }) =>
      JOB_START.test(start) || (NEUTRAL_NAME.test(name) && (JOB_END.test(end) || PAGE_START.test(start))),
  );
}

/** As `checkHoldsNoDocument`, for a preview. */
export function checkHoldsNoOriginal(path: string): void {
  checkReplaceable(
    path,
    "something that platen did not make, or that was edited since",
    ({ start }) => isOurPng(start) || PAGE_START.test(start),
  );
}
