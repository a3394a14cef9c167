// Text that another program made up into pages: how to tell it, and how to undo it for refilling.
import { stripCommands } from "../../text/controls.js";
import type { LeaveOut } from "../omissions.js";
import { CARRIAGE_COLUMNS, MAN_HEAD, SAMPLE_CHARACTERS } from "./signs.js";
import { runsOn } from "./wrap.js";

/** Eleven inches at six lines an inch. */
const FORM_ROWS = 66;
/** A running head stands on this many of the pages. A title page or a chapter's first may lack it. */
const RUNNING_SHARE = 0.6;
/** A bold word or two is not yet a printer's page. */
const OVERSTRUCK_LETTERS = 12;
/** After a form feed, "Chapter 2" opens a chapter and not a numbered page. */
const DIVISION = /^(?!page)\p{L}+ \d+\.?$/iu;

/** The lines of each page. `pr` and nroff send no form feed, and pad every page to a full form with empty lines. */
export function splitPages(text: string): string[][] {
  if (text.includes("\f")) return text.split("\f").map((page) => page.split("\n"));
  const lines = text.split("\n");
  if (lines.length % FORM_ROWS !== 1) return [lines];
  const forms = Array.from({ length: (lines.length - 1) / FORM_ROWS }, (_, i) =>
    lines.slice(i * FORM_ROWS, (i + 1) * FORM_ROWS),
  );
  return lines.at(-1) === "" && forms.every((form) => form.at(-1)!.trim() === "") ? forms : [lines];
}

const hasInk = (line: string) => line.trim() !== "";

/** For each page, whether its first line (edge 0) or its last (-1) is that of its neighbours, but for the number. */
function runningLines(pages: string[][], edge: 0 | -1): boolean[] {
  const patterns = pages.map((lines) => {
    const text = lines.length > 1 ? lines.at(edge)!.trim().replace(/\s+/g, " ") : "";
    return /\d/.test(text) && !(edge === 0 && DIVISION.test(text)) ? text.replace(/\d+/g, "0") : undefined;
  });
  // Left and right pages may differ.
  const repeats = patterns.map(
    (pattern, i) => !!pattern && [-2, -1, 1, 2].some((step) => patterns[i + step] === pattern),
  );
  return repeats.filter(Boolean).length >= pages.length * RUNNING_SHARE ? repeats : [];
}

/** It takes a number that changes to show that a line is a running head. The line at the other edge may then be the same throughout. */
function hasPageNumbers(pages: string[][]): boolean {
  return ([0, -1] as const).some((edge) => {
    const running = runningLines(pages, edge);
    return new Set(pages.filter((_, i) => running[i]).map((lines) => lines.at(edge)!.trim())).size > 1;
  });
}

/** Each page from its first line with ink to its last. */
function inkedPages(text: string): string[][] {
  return splitPages(text)
    .map((lines) => lines.slice(lines.findIndex(hasInk), lines.findLastIndex(hasInk) + 1))
    .filter((lines) => lines.length > 0);
}

/** Whether a text was made up for a printer: by overstrike, or with running heads. */
export function isPaginated(text: string): boolean {
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const rows = stripCommands(sample.replace(/.\x08/g, "")).split(/[\n\r\f]/);
  if (rows.some((row) => row.length > CARRIAGE_COLUMNS)) return false;
  if ((sample.match(/_\x08\S|(\S)\x08\1/g)?.length ?? 0) >= OVERSTRUCK_LETTERS) return true;
  if (sample.includes("\x1b[") && MAN_HEAD.test(rows.join("\n"))) return true;
  return hasPageNumbers(inkedPages(text));
}

/** Takes out the running heads and feet, and joins the pages. A text that has none keeps its form feeds. */
export function withoutRunningHeads(text: string, leaveOut: LeaveOut): string {
  const pages = text.includes("\f") || text.includes("\n\n\n\n") ? inkedPages(text) : [];
  if (!hasPageNumbers(pages)) return text;
  const [heads, feet] = [runningLines(pages, 0), runningLines(pages, -1)];
  const drops = (line: string) => leaveOut("running heads and page numbers", line);
  const bodies = pages.map((lines, i) =>
    lines
      .slice(heads[i] && drops(lines[0]!) ? 1 : 0, feet[i] && drops(lines.at(-1)!) ? -1 : undefined)
      .join("\n")
      .replace(/^\s*\n/, "")
      .trimEnd(),
  );
  return bodies.map((body, i) => body + (runsOn(body, bodies[i + 1] ?? "") ? "\n" : "\n\n")).join("");
}
