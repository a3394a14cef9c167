import { isLetterOrDigit, withoutHints } from "../lines/characters.js";
import { fitting, tooNarrowForWideCharacters } from "../lines/spans.js";
import { fixedUnit, type Unit } from "./unit.js";

/** Opens each row that continues the one above it. On narrow rows it is shorter, to leave room for text. */
function continuationMark(width: number): string {
  return width >= 12 ? ">> " : width >= 3 ? ">" : "";
}

/** One unit for each line with ink. Empty lines become gaps, so that none of them opens a page. */
export function* codeUnits(lines: readonly string[], width: number): Generator<Unit> {
  let gap: number | undefined;
  for (const line of lines) {
    const text = withoutHints(line).trimEnd();
    if (text === "") {
      if (gap !== undefined) gap++;
      continue;
    }
    const unit = fixedUnit(wrap(text, width).map((row) => [{ text: row }]));
    unit.gap = gap ?? 0;
    gap = 0;
    yield unit;
  }
}

function wrap(text: string, width: number): string[] {
  const rows: string[] = [];
  let mark = "";
  for (let from = 0; from < text.length; mark = continuationMark(width)) {
    let to = fitting(text, from, width - mark.length);
    if (to === from) throw tooNarrowForWideCharacters();
    if (to < text.length) to = afterPunctuation(text, from, to);
    const row = text.slice(from, to).trimEnd();
    if (row !== "") rows.push(mark + row);
    from = to;
  }
  return rows;
}

/** Backs up to the start of a word or to a space, if there is one in the second half of the row. */
function afterPunctuation(text: string, from: number, to: number): number {
  for (let at = to; at > (from + to) / 2; at--) {
    const before = text.charCodeAt(at - 1);
    const after = text.charCodeAt(at);
    if (after === 0x20 || (before < 0x80 && !isLetterOrDigit(before) && isLetterOrDigit(after))) return at;
  }
  return to;
}
