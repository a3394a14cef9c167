// Sets typed lines: code, and anything else that is aligned with spaces.
import type { Block, Document } from "../../model/document.js";
import { eachBlock } from "../../model/walk.js";
import { cellWidth } from "../../text/cells.js";
import { wordBreaks } from "../../text/word-breaks.js";
import { glueAmounts } from "../lines/amounts.js";
import { isLetterOrDigit, withoutHints } from "../lines/characters.js";
import { fitting, spaces, tooNarrowForWideCharacters } from "../lines/spans.js";
import { shrinkPadding } from "./padding.js";
import { fixedUnit, type Unit } from "./unit.js";

export type Code = Extract<Block, { kind: "code" }>;

/** Between a line's number and its text. */
const NUMBER_GAP = 2;

/** The three characters that end at a digit after a decimal point, a separator of thousands or a sign. */
const WITHIN_NUMBER = /^(?:\d[.,]|.[$-])\d/;

const printed = (line: string) => withoutHints(line).trimEnd();

/** The cells that the line numbers of these blocks take, with the gap after them. 0 if they have none. */
export function numberCells(blocks: readonly Block[]): number {
  let cells = 0;
  for (const block of blocks) {
    if (block.kind !== "code" || block.firstNumber === undefined) continue;
    cells = Math.max(cells, String(block.firstNumber + block.lines.length - 1).length + NUMBER_GAP);
  }
  return cells;
}

/** The cells of the widest typed line in these blocks, with its number. Lines over `most` cells do not count. */
export function widestLine(blocks: Block[], most = Infinity): number {
  const numbers = numberCells(blocks);
  let widest = 0;
  eachBlock(blocks, (block) => {
    if (block.kind !== "code") return;
    for (const line of block.lines) {
      const cells = numbers + cellWidth(printed(line));
      if (cells <= most) widest = Math.max(widest, cells);
    }
  });
  return widest;
}

/** The columns that a reading needs if none of its typed lines is to be folded. 0 if it has none. */
export function typedWidth({ blocks }: Document): number {
  return widestLine(blocks);
}

/**
 * One unit for each line. Unless `keepsEmpty` is set, empty lines become gaps, so that none of them opens a page.
 * Line numbers take `numbers` cells.
 */
export function* codeUnits(code: Code, width: number, numbers: number, keepsEmpty: boolean): Generator<Unit> {
  // Where numbers would take most of the row, folded lines run on under them.
  const hang = numbers <= width / 2 && width - numbers >= 2 ? numbers : 0;
  let gap = keepsEmpty ? 0 : undefined;
  for (const [index, text] of shrinkPadding(code.lines.map(printed), width - numbers).entries()) {
    const number = code.firstNumber === undefined ? "" : code.firstNumber + index + spaces(NUMBER_GAP);
    const line = number.padStart(numbers) + text;
    if (text === "" && number === "" && !keepsEmpty) {
      if (gap !== undefined) gap++;
      continue;
    }
    const rows = foldLine(line.slice(hang), width - hang).map((row, at) => {
      const whole = at === 0 ? (line.slice(0, hang) + row).trimEnd() : spaces(hang) + row;
      return whole === "" ? [] : [{ text: whole }];
    });
    const unit = fixedUnit(rows);
    unit.gap = gap ?? 0;
    gap = 0;
    yield unit;
  }
}

/** Opens each row that continues the one above it. On narrow rows it is shorter, to leave room for text. */
function continuationMark(width: number): string {
  return width >= 12 ? ">> " : width >= 3 ? ">" : "";
}

/** The rows that one typed line takes: at least one, which is empty if the line is. */
export function foldLine(line: string, width: number): string[] {
  const text = printed(line);
  if (cellWidth(text) <= width) return [text];
  const glued = glueAmounts(text);
  const unspacedWords = wordBreaks(text);
  const rows: string[] = [];
  let mark = "";
  for (let from = 0; from < text.length; mark = continuationMark(width)) {
    let to = fitting(text, from, width - mark.length);
    if (to === from) throw tooNarrowForWideCharacters();
    if (to < text.length) to = afterPunctuation(glued, from, to, unspacedWords);
    const row = text.slice(from, to).trimEnd();
    if (row !== "") rows.push(mark + row);
    from = to;
  }
  return rows;
}

/** Backs up to the start of a word or to a space, if there is one in the second half of the row. */
function afterPunctuation(text: string, from: number, to: number, unspacedWords?: Set<number>): number {
  for (let at = to; at > (from + to) / 2; at--) {
    const before = text.charCodeAt(at - 1);
    const after = text.charCodeAt(at);
    if (after === 0x20 || unspacedWords?.has(at)) return at;
    const startsWord = before < 0x80 && !isLetterOrDigit(before) && isLetterOrDigit(after);
    if (startsWord && !WITHIN_NUMBER.test(text.slice(Math.max(0, at - 2), at + 1))) return at;
  }
  // To keep an amount whole, even a space in the first half will do.
  const row = text.slice(from, to + 1);
  const space = row.lastIndexOf(" ");
  return space > 0 && row.includes("\xa0", space) ? from + space : to;
}
