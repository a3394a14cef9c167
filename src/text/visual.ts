// A row's spans are in logical order, the order of reading. Ink goes on from left to right.
import { sameStyle, type Span } from "../model/page.js";
import { joinedForms } from "./arabic.js";
import { clusters } from "./cells.js";
import { isRightToLeft } from "./characters.js";
import { type Direction, directionOf, levelsOf, mirrored, reordered } from "./direction.js";
import { isShapedWord } from "./shaping.js";

interface Cell extends Span {
  level: number;
}

/** The levels below this are left for the frame of a row: its indent, bullets and gutters. */
export const TEXT_LEVEL = 2;
const JOINERS_AND_MARKS = /[\u061c\u200c-\u200f]/g;
/** What stands between wide gaps, such as a part of a header or a typed column, less any sign that opens a comment. */
const FIELD = /[^ /#*;>-].*?(?= {2}|$)/g;
const CLOSING_QUOTE = /["'](?=[,:;)\]}]| [+%])/g;

/** Parts spans where the level changes. `levelAt` takes an offset in their whole text. Spans that have a level keep it. */
function leveled(spans: readonly Span[], levelAt: (offset: number) => number): Cell[] {
  const result: Cell[] = [];
  let offset = 0;
  for (const span of spans) {
    const at = (index: number) => span.level ?? levelAt(offset + index);
    for (let from = 0, to = 0; from < span.text.length; from = to) {
      while (to < span.text.length && at(to) === at(from)) to++;
      result.push({ ...span, text: span.text.slice(from, to), level: at(from) });
    }
    offset += span.text.length;
  }
  return result;
}

/** In a program, the quote that closes a string ends its turning, so that arguments keep their order. */
function fieldLevels(field: string): Uint8Array {
  const direction = directionOf(field) ?? "ltr";
  return levelsOf(direction === "ltr" ? field.replace(CLOSING_QUOTE, "a") : field, direction);
}

/**
 * Gives a level to the spans that layout gave none. They run in `direction`, or without one from left to right, with
 * each field that holds right-to-left text turned in its own place.
 */
export function withLevels(spans: readonly Span[], direction?: Direction): Cell[] {
  const text = spans
    .map(({ text, level }) => (level === undefined ? text : " ".repeat(text.length)))
    .join("");
  const levels = direction ? levelsOf(text, direction) : new Uint8Array(text.length);
  if (!direction)
    for (const { 0: field, index } of text.matchAll(FIELD))
      if (isRightToLeft(field)) levels.set(fieldLevels(field), index);
  return leveled(spans, (offset) => levels[offset]!);
}

/** A mark goes with its letter, even from another span. */
function cellsOf(spans: Cell[]): Cell[] {
  const owners = spans.flatMap((span) => Array<Cell>(span.text.length).fill(span));
  let offset = 0;
  return clusters(spans.map(({ text }) => text).join("")).map((text) => {
    offset += text.length;
    return { ...owners[offset - text.length]!, text };
  });
}

/**
 * Lam-alef is measured as two cells and prints in one. The other becomes a space where it moves no edge or column:
 * in a gap of a justified row, in the next wide gap, or else at the end of the right-to-left text.
 */
function placeSpareCell(cells: Cell[], at: number): void {
  const [spare] = cells.splice(at, 1) as [Cell];
  const isSpace = (index: number) => cells[index]?.text === " ";
  let to = at;
  while (
    cells[to] &&
    cells[to]!.level >= spare.level &&
    !(isSpace(to) && (spare.justified || isSpace(to + 1)))
  )
    to++;
  if (spare.justified && !isSpace(to)) {
    let gap = at - 1;
    while (cells[gap]?.justified && !isSpace(gap)) gap--;
    if (cells[gap]?.justified) to = gap;
  }
  cells.splice(to, 0, { ...(isSpace(to) && cells[to]), text: " ", level: spare.level });
}

/** A row as it prints: from left to right, with brackets mirrored and Arabic letters joined. */
export function visualSpans(spans: Span[]): Span[] {
  const isPlain = ({ text, level }: Span) =>
    level === undefined && !isRightToLeft(text) && text.search(JOINERS_AND_MARKS) < 0;
  if (spans.every(isPlain)) return spans;

  const cells = cellsOf(withLevels(spans));
  const forms = joinedForms(cells.map(({ text }) => text));
  cells.forEach((cell, at) => (cell.text = forms[at]!));
  for (let at; (at = cells.findIndex(({ text }) => text === "")) >= 0;) placeSpareCell(cells, at);

  const result: Span[] = [];
  for (const { level, ...cell } of reordered(cells)) {
    const inked = isShapedWord(cell.text) ? cell.text : cell.text.replace(JOINERS_AND_MARKS, "");
    const text = level % 2 === 1 && inked ? mirrored(inked) : inked;
    const last = result.at(-1);
    if (last && sameStyle(last, cell)) last.text += text;
    else if (text) result.push({ text, bold: cell.bold, italic: cell.italic, underline: cell.underline });
  }
  return result;
}
