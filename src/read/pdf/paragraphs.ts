/** Divides a column's lines into passages, by their gaps, their indents and where they stop short. */
import { firstWord } from "../../text/scripts.js";
import { most, share } from "../share.js";
import {
  type PdfColumn,
  commonest,
  endsSentence,
  extent,
  isAll,
  type PdfLine,
  runsOn,
  sameSize,
  type Extent,
} from "./lines.js";
import { findTables, type PdfTable } from "./tables.js";
import { ACROSS, DOWN, HEADING, SIZE, WIDTH } from "./thresholds.js";

/** What is usual in the document. */
export interface Norms {
  size: number;
  bold: boolean;
  mono: boolean;
  /** From one baseline to the next within a paragraph, for a size of type. */
  leading(size: number): number;
}

export interface Passage {
  /** A byline stands under the title, and is no heading however large it is. */
  kind: "prose" | "verse" | "code" | "table" | "byline";
  lines: PdfLine[];
  rows?: PdfTable["rows"];
  /** Where it begins. */
  column: PdfColumn;
  /** The right margin of its last lines. */
  right: number;
  /** How far its lines after the first stand in from the margin. */
  inset: number;
}

type Measure = Extent & { justified: boolean };

export const BULLET = /^(?:[•◦▪▫■□●○‣⁃∙·] ?|[*∗] )/;
export const CAPTION =
  /^(fig(ure|\.)|table|plate|listing|algorithm|abb(ildung|\.)|tabelle|tableau|рис\.) ?[\dIVX][\d.IVX]*[.:]/i;
export const ITEM_NUMBER = /^(\d{1,3})[.)] /;
/** A word's width is estimated, so it must fit this many times over, with ems to spare: more in mid-sentence. */
const WORD_FIT = { times: 1.15, afterSentence: 0.5, inSentence: 3 };
/** Shares of its lines. Verse stops short or opens with capitals; it is not flush right, nor a sentence a line. */
const VERSE = { short: 0.8, capitals: 0.9, flush: 0.7, sentences: 0.6 };
/** Fewer lines than this may all open with capitals by chance. */
const CAPITAL_VERSE_LINES = 4;
/** Lines whose words run on are one paragraph if their sizes differ by less than this share, as OCR's do. */
const SIZE_DRIFT = 0.15;

export function findLeading(columns: PdfLine[][]): Norms["leading"] {
  const steps = new Map<number, [number, number][]>();
  for (const lines of columns) {
    lines.forEach((line, index) => {
      const next = lines[index + 1];
      if (!next || !sameSize(line.size, next.size) || endsSentence(line)) return;
      const [size, step] = [Math.round(line.size), Math.round((next.y - line.y) * 2) / 2];
      const isLeading = step >= DOWN.leastLeading * size && step <= DOWN.mostLeading * size;
      if (!isLeading || !(runsOn(line, next) || line.right - line.left > ACROSS.proseLine * size)) return;
      if (!steps.has(size)) steps.set(size, []);
      steps.get(size)!.push([step, 1]);
    });
  }
  const bySize = new Map([...steps].map(([size, seen]) => [size, commonest(seen)!]));
  return (size) => bySize.get(Math.round(size)) ?? DOWN.usualLeading * size;
}

/** Whether a line stops although the next one's first word would have fitted on it. */
export function stopsShort(line: PdfLine, next: PdfLine, right: number): boolean {
  const wordWidth = ((next.right - next.left) * (firstWord(next.text).length + 1)) / next.text.length;
  const spare = endsSentence(line) ? WORD_FIT.afterSentence : WORD_FIT.inSentence;
  return right - line.right > wordWidth * WORD_FIT.times + spare * line.size;
}

/** Long enough to be taken for a full line where its words run on. */
export function isLong(line: PdfLine, right: number): boolean {
  return line.right - line.left > WIDTH.longLine * (right - line.left);
}

function isFlush(line: PdfLine, right: number): boolean {
  return Math.abs(right - line.right) < ACROSS.flush * line.size;
}

/** A quotation or an abstract has a narrower measure than its column. */
function rightMargin(lines: PdfLine[], column: PdfColumn): number {
  const { left, right } = extent(lines);
  if (right > column.right || lines.length < 2) return column.right;
  const isWide = right - left > WIDTH.ownMargin * (column.right - column.left);
  if (isWide && lines.length > 2 && most(lines, (line) => isFlush(line, right))) return right;
  return Math.max(right, column.right - Math.max(left - column.left, 0));
}

/** Whether monospaced lines are typewritten prose rather than code. */
function isTypescript(lines: PdfLine[], right: number): boolean {
  const isProse = (line: PdfLine, index: number) =>
    runsOn(line, lines[index + 1]!) && isLong(line, right) && !/[{}=<>_/]|^[([]|\)\)/.test(line.text);
  return lines.length > 2 && most(lines.slice(0, -1), isProse);
}

function isVerse(lines: PdfLine[], right: number): boolean {
  if (lines.length < 2 || lines.some(({ text }) => BULLET.test(text) || ITEM_NUMBER.test(text))) return false;
  const inner = lines.slice(0, -1);
  if (inner.some(({ text }) => /\p{L}[-\xad]$/u.test(text.slice(-2)))) return false;
  const short = share(inner, (line, index) => {
    const next = lines[index + 1]!;
    return (
      stopsShort(line, next, right) && !(lines.length === 2 && runsOn(line, next) && isLong(line, right))
    );
  });
  const capitals = share(lines, ({ text }) => /^["“‘'(]?\p{Lu}/u.test(text));
  const edge = extent(lines).right;
  if (inner.length > 2 && share(inner, (line) => isFlush(line, edge)) > VERSE.flush) return false;
  return (
    share(inner, endsSentence) < VERSE.sentences &&
    (short > VERSE.short || (lines.length >= CAPITAL_VERSE_LINES && capitals > VERSE.capitals))
  );
}

function startsParagraph(
  lines: PdfLine[],
  index: number,
  first: number,
  { left, right, justified }: Measure,
): boolean {
  const [above, line, below] = [lines[index - 1]!, lines[index]!, lines[index + 1]];
  const em = line.size;
  const inItem = ITEM_NUMBER.test(lines[first]!.text);
  if (BULLET.test(line.text)) return true;
  if (ITEM_NUMBER.test(line.text) && (inItem || above.text.endsWith(":"))) return true;
  if (runsOn(above, line) && (isLong(above, right) || /[-\xad]$/.test(above.text))) return false;
  if (stopsShort(above, line, right)) return true;
  if (justified && endsSentence(above) && right - above.right > em) return true;
  const step = (line.left - above.left) / em;
  const returns = below !== undefined && (line.left - below.left) / em > ACROSS.indent;
  if (index - first > 1)
    return Math.abs(step) > ACROSS.indent && (step < 0 || endsSentence(above) || returns);
  // This is a paragraph's second line. An indent here may be a hanging one, and two indented lines are two speeches.
  if (inItem || !(endsSentence(above) || /—\W?$/.test(above.text.slice(-2)))) return false;
  if (Math.abs(step) < ACROSS.indent) return line.left - left > ACROSS.indent * em;
  return step > 0 && returns && !stopsShort(line, below, right);
}

/** Lines that stand together with no gap and in one type. */
function runs(lines: PdfLine[], column: PdfColumn, norms: Norms): PdfLine[][] {
  const result: PdfLine[][] = [];
  lines.forEach((line, index) => {
    const above = lines[index - 1];
    // A change of face divides two lines, except after a run-in heading: one that fills its line and ends with a stop.
    const changes = (face: "bold" | "mono") =>
      isAll([above!], face) !== isAll([line], face) &&
      !runsOn(above!, line) &&
      (isAll([line], face) ||
        stopsShort(above!, line, column.right) ||
        (above!.fragments.at(-1)![face] && !endsSentence(above!)));
    const slack = above && runsOn(above, line) ? DOWN.gapInSentence : DOWN.paragraphGap;
    const isApart =
      !above ||
      line.y - above.y > norms.leading(line.size) + slack * line.size ||
      (!sameSize(line.size, above.size) &&
        !(runsOn(above, line) && Math.abs(line.size / above.size - 1) < SIZE_DRIFT)) ||
      changes("bold") ||
      changes("mono");
    if (isApart) result.push([]);
    result.at(-1)!.push(line);
  });
  return result;
}

function runPassages(lines: PdfLine[], column: PdfColumn, norms: Norms): Passage[] {
  const right = rightMargin(lines, column);
  const passage = (kind: Passage["kind"], own: PdfLine[]): Passage => {
    const inset = extent(own.slice(own.length > 1 ? 1 : 0)).left - column.left;
    return { kind, lines: own, column, right, inset };
  };
  if (!norms.mono && isAll(lines, "mono") && !isTypescript(lines, right)) return [passage("code", lines)];
  const isDisplay = lines[0]!.size > SIZE.display * norms.size || (!norms.bold && isAll(lines, "bold"));
  if (isDisplay && lines.length <= HEADING.lines && !lines.slice(1).some(({ text }) => /^\d+\.\d/.test(text)))
    return [passage("prose", lines)];
  if (isVerse(lines, right)) return [passage("verse", lines)];

  const justified = lines.length > 2 && most(lines, (line) => isFlush(line, right));
  const measure = { left: extent(lines).left, right, justified };
  const passages: Passage[] = [];
  let first = 0;
  for (let index = 1; index <= lines.length; index++) {
    if (index < lines.length && !startsParagraph(lines, index, first, measure)) continue;
    passages.push(passage("prose", lines.slice(first, index)));
    first = index;
  }
  return passages;
}

export function columnPassages(column: PdfColumn, norms: Norms): Passage[] {
  const { lines, right } = column;
  const between = (from: number, to?: number) =>
    runs(lines.slice(from, to), column, norms).flatMap((run) => runPassages(run, column, norms));
  // Aligned spaces in code make no table.
  const tables = findTables(lines).filter(
    ({ from, to }) => norms.mono || !isAll(lines.slice(from, to), "mono"),
  );
  return [
    ...tables.flatMap(({ from, to, rows }, index): Passage[] => [
      ...between(tables[index - 1]?.to ?? 0, from),
      { kind: "table", lines: lines.slice(from, to), rows, column, right, inset: 0 },
    ]),
    ...between(tables.at(-1)?.to ?? 0),
  ];
}
