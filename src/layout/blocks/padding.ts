// Narrows typed lines that are too wide by taking out their padding, so that a price stays beside its name.
import { cellWidth } from "../../text/cells.js";

/** Spaces between two things on a line. An indent is not padding, as in code it has a meaning, even after + or #. */
const INNER_SPACES = /(?<=\S) {2,}/g;
const wordOrEnd = () => /[\p{L}\p{N}]|$/u;
/** On a slip an indent is padding too. */
const SLIP_SPACES = / {2,}/g;
/** So are leaders and rules, where spaces are not enough. Signs within a word, or stars that mask a number, are text. */
const SLIP_FILLERS =
  / {2,}|\.{4,}|(?<!\S)([-_=~])\1{3,}(?!\S)|(?<=^ *)\*{4,}(?!\S)(?!.*[^*]$)|(?<=^ *\*.* )\*{4,}$/g;
const RULE = /^\s*([-._=*~])\1+$/;
/** A line of a slip ends in padding and a price, which may have a currency or a tax code beside it. */
const PRICED = /(?: {2}|\.{3} ?)\S{0,4} ?(?:\d[\d ,.']{0,15}[.,]\d\d|[£¥€] ?\d[\d ,.]{0,15})(?: ?\S{1,3})?$/;
/** Padding shrinks to this many cells, which still read as a gap between columns, and to one only if it must. */
const GAP = 2;
/** Fewer dots could be taken for a decimal point. */
const LEADER = 3;
/** A longer line is data and not a row of a report, and searching it for padding would be slow. */
const LONGEST_LINE = 1000;

/** Gives the lines, with each that is too wide narrowed to the width if its padding allows. */
export function shrinkPadding(lines: string[], width: number): string[] {
  const excess = lines.map((line) => cellWidth(line) - width);
  const tooWide = lines.filter((line, index) => excess[index]! > 0 && !RULE.test(line));
  const isSlip =
    tooWide.length > 0 && tooWide.filter((line) => PRICED.test(line)).length >= tooWide.length / 2;
  return lines.map((line, index) => {
    const cells = excess[index]!;
    if (cells <= 0 || line.length > LONGEST_LINE) return line;
    for (const pattern of isSlip ? [SLIP_SPACES, SLIP_FILLERS] : [INNER_SPACES]) {
      const padding = [...line.matchAll(pattern)].filter(
        (match) => isSlip || (match.index > line.search(wordOrEnd()) && !isQuoted(line, match.index)),
      );
      // An indent goes last, so that the names stay under one another.
      if (padding[0]?.index === 0) padding.push(padding.shift()!);
      const narrow = narrowed(line, padding, cells, GAP) ?? narrowed(line, padding, cells, 1);
      if (narrow !== undefined) return narrow;
    }
    return line;
  });
}

/** Takes the cells from the first padding that has them, which keeps the columns to its right in line. */
function narrowed(line: string, padding: RegExpExecArray[], cells: number, kept: number): string | undefined {
  const cuts = padding.map(({ index, 0: text }) => {
    const length = Math.min(cells, text.length - (text[0] !== " " ? LEADER : index === 0 ? 0 : kept));
    cells -= length;
    return { index, length };
  });
  if (cells > 0) return undefined;
  for (const { index, length } of cuts.sort((a, b) => b.index - a.index))
    if (length > 0) line = line.slice(0, index) + line.slice(index + length);
  return line;
}

/** Spaces between quotation marks may be a program's data. */
function isQuoted(line: string, offset: number): boolean {
  return [..."\"'`"].some((mark) => line.lastIndexOf(mark, offset) >= 0 && line.includes(mark, offset));
}
