// What may be written over. A slip in a command must not cost anyone a document.
import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { basename } from "node:path";
import { PlatenError } from "../../src/model/errors.js";
import { orNothing, realTarget } from "./replace.js";

/** A reading: a file, a web page, or contents that may have come from one. */
type Reading = { path: string } | { url: string } | { content: string | Uint8Array; name?: string };

/** Names that people give to printer bytes and to nothing else. */
const JOB_NAME = /\.(prn|bin|raw|job|out|escp2?|escpos|spl)$|^(out|output|job)[-_\d]*(\.txt)?$/i;
/** How jobs open: with a command of ESC/P, ESC/POS or their kin, or with the packet mark of a raster printer. */
const JOB_START = /^(\x1b[^[\]]|[\x10\x11\x18\x1c\x1d]|\x1f\x11|\x51\x78[\xa0-\xbf]|\x22\x21[\xa0-\xbf])/;
/** How a job in plain ASCII ends: with a form feed, or with the line ends that stand in for one. */
const JOB_END = /(\f|\r{4}|(\r?\n){6})$/;
/** The header of an 8-bit grey PNG, which is the one kind that platen draws. */
const OUR_PNG = /^\x89PNG.{20}\x08\x00/s;
/** Enough of each end of a file for these patterns. */
const END_BYTES = 32;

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
  throw new PlatenError(
    "input",
    `${output} is one of the readings, and would be overwritten. Choose another name.`,
  );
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
const isOurPdf = (path: string) => orNothing(() => readFileSync(path).includes("\n(platen)\nendobj"));

function notOurs(path: string, what: string): PlatenError {
  const message = `${path} holds ${what}, and would be overwritten. Choose another name, or remove that file first.`;
  return new PlatenError("input", message);
}

/** Refuses to put a job over a file, unless that is empty or is an earlier job by its name or its bytes. */
export function checkHoldsNoDocument(path: string): void {
  const ends = endsOf(path);
  if (!ends) return;
  const name = basename(realTarget(path));
  if (JOB_NAME.test(name) || JOB_START.test(ends.start)) return;
  if (ends.start.startsWith("%PDF") && isOurPdf(path)) return;
  // Markdown or source code may well end in blank lines.
  if (JOB_END.exec(ends.end)?.[0] === "\f" || (JOB_END.test(ends.end) && /^[^.]*(\.txt)?$/i.test(name)))
    return;
  throw notOurs(path, "a document, not an earlier job");
}

/** Refuses to put a preview over a PDF or a picture that came from somewhere else. */
export function checkHoldsNoOriginal(path: string): void {
  const start = endsOf(path)?.start ?? "";
  if (start.startsWith("%PDF") && !isOurPdf(path)) throw notOurs(path, "a PDF that platen did not make");
  if (start.startsWith("\x89PNG") && !OUR_PNG.test(start))
    throw notOurs(path, "a picture that platen did not make");
}
