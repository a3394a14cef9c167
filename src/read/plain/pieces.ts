import { cellWidth } from "../../text/cells.js";
import { share } from "../share.js";
import { divisionOf, HEADING_LINES, type TypedPiece } from "./headings.js";
import { CARRIAGE_COLUMNS, COLUMN_GAP, isCode, isDrawing } from "./signs.js";
import {
  endsSentence,
  indentOf,
  LIST_MARK,
  startsCapital,
  unwrap,
  wrappedEnds,
  type Habits,
} from "./wrap.js";

/** A line that is longer than this is a paragraph. */
const VERSE_COLUMNS = 90;
/** The shares of a run's lines that decide what it is. */
const SHARE = {
  /** With gaps between columns: a table. */
  gaps: 0.6,
  /** Fewer gaps will do, or so many lines of code, where no line reads as a sentence. */
  someGaps: 0.33,
  code: 0.5,
  /** Short lines that end a sentence are paragraphs, */
  sentences: 0.7,
  /** and half will do where half of them open as speeches. */
  speeches: 0.5,
  /** At most every fifth verse has a number. */
  numbered: 0.2,
  /** Indented lines that open with a capital this often are verses of their own. */
  capitalTurnovers: 0.5,
};
/** With fewer lines, a number at the right is likelier to be an amount. */
const STANZA_LINES = 4;
/** A shorter line had no need to turn over. */
const TURNOVER_COLUMNS = 50;
/** A justified line of prose has more words than a table has columns. */
const JUSTIFIED_WORDS = 7;
/** Whole sentences that are on average longer than this are not verse. */
const SENTENCE_COLUMNS = 50;
const SENTENCE = /(?: \p{L}{2,20},?){7} /u;
/** A call or an assignment anywhere in a line. */
const EXPRESSION = /\w\([^ )]|\w\(\)|[\w\])] [-+:=!<>]?= \S|^ *return\b[^.,]*$|[{}]$/;
/** Editions number every fifth line of a poem in the right margin. */
const VERSE_NUMBER = /^(\D* \S*\p{Ll}\S*) {3,}(\d{0,3}[05])$/u;

function isSetOff(lines: string[], margin: number): boolean {
  return lines.every((line) => line.search(/[^ ]/) > margin);
}

function dedent(lines: string[]): string[] {
  const indent = lines.reduce((least, line) => Math.min(least, line.search(/[^ ]/)), Infinity);
  return lines.map((line) => line.slice(indent));
}

const code = (lines: string[]): TypedPiece => ({
  kind: "block",
  block: { kind: "code", lines: dedent(lines) },
});

/** Whether most lines have a word that starts after two spaces in one and the same column. */
function sharesColumn(lines: string[]): boolean {
  const starts = new Map<number, number>();
  for (const line of lines) {
    for (const { index } of line.matchAll(/(?<=[^ .!?] {2})\S/g))
      starts.set(index, (starts.get(index) ?? 0) + 1);
  }
  return [...starts.values()].some((count) => count >= Math.max(2, lines.length * SHARE.gaps));
}

/** Whether the lines are a table, a drawing or a program. */
function isAligned(lines: string[]): boolean {
  if (lines.some((line) => line.length > CARRIAGE_COLUMNS)) return false;
  // Prose that is padded to a straight right edge has gaps as well.
  const justified =
    lines.length > 1 &&
    lines
      .slice(0, -1)
      .every(
        (line) =>
          line.length === lines[0]!.length &&
          line.split(/ +/).length > JUSTIFIED_WORDS &&
          !/ {5}/.test(line.trim()),
      );
  if (justified && /^ *\p{Ll}/u.test(lines[1]!)) return false;
  const marked = lines.map((line) => line.replace(/^ *(?:[-*+•]|\d{1,3}[.)]) +/, ""));
  const gaps = share(marked, (line) => COLUMN_GAP.test(line));
  if (gaps >= SHARE.gaps || (lines.length > 1 && share(lines, isDrawing) >= SHARE.gaps)) return true;
  const isProgram = share(marked, (line) => isCode(line) || EXPRESSION.test(line)) >= SHARE.code;
  if ((gaps >= SHARE.someGaps || isProgram) && !lines.some((line) => SENTENCE.test(line))) return true;
  return lines.length > 1 && sharesColumn(marked);
}

/** Joins the wrapped lines. One that is `long` is a paragraph, whatever stands around it. */
function logicalLines(lines: string[], habits: Habits) {
  const wrapped = wrappedEnds(lines, habits);
  const result = [];
  for (let from = 0, to = 0; from < lines.length; from = ++to) {
    while (wrapped[to]) to++;
    const first = lines[from]!;
    const text = first.slice(0, indentOf(first)) + unwrap(lines.slice(from, to + 1), habits);
    result.push({ text, long: to > from || cellWidth(text) > VERSE_COLUMNS });
  }
  return result;
}

/** Short lines between paragraphs are paragraphs too, such as speeches, unless they run on as verse does. */
function shortLines(texts: string[], amongProse: boolean, margin: number): TypedPiece[] {
  const isBrokenOff = (text: string) => amongProse && /(?:--|—)["'’”»]{0,2}$/.test(text.slice(-4));
  const sentences = share(texts, (text) => endsSentence(text) || isBrokenOff(text));
  const average = texts.reduce((sum, text) => sum + text.length, 0) / texts.length;
  const spoken = share(texts, (text) => /^\s*(?:[—–―"“„«「]|--)/.test(text)) >= SHARE.speeches;
  const isProse = amongProse
    ? sentences > SHARE.sentences || (spoken && sentences >= SHARE.speeches)
    : sentences === 1 && !isSetOff(texts, margin) && (average > SENTENCE_COLUMNS || spoken);
  if (texts.length > 1 && !isProse) return [verse(texts, margin)];
  return texts.map((text) => ({ kind: "prose", lines: [text] }));
}

/** A stanza keeps its shape. It is set in by at most a few columns, as the paper may be narrow. */
function verse(lines: string[], margin: number): TypedPiece {
  const inset = isSetOff(lines, margin) ? "  " : "";
  return { kind: "verse", lines: dedent(lines).map((line) => inset + line) };
}

/** A verse's number follows it closely, since the paper's margin is not the edition's. */
function withNumbersInBrackets(lines: string[]): string[] {
  const isNumbered = (line: string) => line.length <= CARRIAGE_COLUMNS && VERSE_NUMBER.test(line);
  const withDigits = lines.filter((line) => /\d/.test(line));
  const isStanza =
    lines.length >= STANZA_LINES && withDigits.length <= Math.ceil(lines.length * SHARE.numbered);
  if (!isStanza || !withDigits.every(isNumbered)) return lines;
  return lines.map((line) => (isNumbered(line) ? line.replace(VERSE_NUMBER, "$1\xa0[$2]") : line));
}

/** Verses that each open with a capital, and whose long ones turn over with a deeper indent: the lines of each. */
export function hangingVerses(lines: string[]): string[][] | undefined {
  const margin = indentOf(lines[0]!);
  const verses: string[][] = [];
  for (const line of lines) {
    const above = verses.at(-1)?.at(-1);
    if (indentOf(line) === margin && startsCapital(line)) verses.push([line]);
    else if (indentOf(line) > margin + 1 && above && above.length >= TURNOVER_COLUMNS)
      verses.at(-1)!.push(line);
    else return undefined;
  }
  const turnovers = verses.flatMap((each) => each.slice(1));
  if (
    verses.length < 2 ||
    turnovers.length === 0 ||
    share(turnovers, startsCapital) >= SHARE.capitalTurnovers
  )
    return undefined;
  return verses;
}

/** The paragraphs, stanzas, lists and tables in a run of lines that has no empty line. */
export function piecesOf(typed: string[], habits: Habits): TypedPiece[] {
  const lines = withNumbersInBrackets(typed);
  if (isAligned(lines)) return [code(typed)];
  const hanging = hangingVerses(lines)?.map((each) => " ".repeat(indentOf(each[0]!)) + unwrap(each, habits));
  if (hanging) return [verse(hanging, habits.margin)];
  const logical = logicalLines(lines, habits);
  const amongProse = logical.some((line) => line.long);
  const isItem = (i: number) => LIST_MARK.test(logical[i]?.text ?? "");
  const opensDivision = (i: number) => divisionOf(logical[i]?.text.trim() ?? "");
  const classes = logical.map((line, i) => {
    // In a text of a paragraph a line, a dash before a long line opens a speech.
    if (isItem(i) && (isItem(i - 1) || isItem(i + 1)) && (habits.wrapWidth !== undefined || !amongProse))
      return "item";
    if (line.long) return "prose";
    const division = logical.length > HEADING_LINES || amongProse ? opensDivision(i) : undefined;
    return division && division !== opensDivision(i - 1) && division !== opensDivision(i + 1)
      ? "prose"
      : "short";
  });

  const setOff = lines.length > 1 && isSetOff(lines, habits.margin + 1) && logical.length < lines.length;
  const pieces: TypedPiece[][] = [];
  for (let from = 0, to = 1; from < logical.length; from = to++) {
    while (classes[from] !== "prose" && classes[to] === classes[from]) to++;
    const texts = logical.slice(from, to).map((line) => line.text);
    if (classes[from] === "item") pieces.push([verse(texts, habits.margin)]);
    else if (classes[from] === "prose")
      pieces.push([{ kind: setOff && /\p{Ll}/u.test(texts[0]!) ? "quoted" : "prose", lines: texts }]);
    else if (texts.length > 1 && isAligned(texts)) pieces.push([code(texts)]);
    else pieces.push(shortLines(texts, amongProse, habits.margin));
  }
  return pieces.flat();
}
