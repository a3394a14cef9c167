import { cellWidth } from "../../text/cells.js";
import { countSpellings, hyphenJoint, type Spellings } from "../../text/hyphens.js";
import { wrapJoint } from "../../text/joining.js";
import { firstWord } from "../../text/scripts.js";
import { share } from "../share.js";

/** How a plain text was typed. */
export interface Habits {
  /** The column at which its prose was wrapped, if it was. */
  wrapWidth?: number;
  /** The indent of its ordinary lines. */
  margin: number;
  /** Its paragraphs open with an indent and no empty line. */
  indentsParagraphs: boolean;
  /** Counted on first use, since many texts break no word. */
  spellings: () => Spellings;
}

export const LIST_MARK = /^ *(?:[-*+•·◦▪‣]|\(?(?:\d{1,3}|[a-z]|[ivx]{1,5})[.)]|\[\d{1,3}\]) +\S/;
const SENTENCE_END = /[.!?:…。！？」』][)\]"'’”»«“_*]{0,4}(?:\[\d{1,3}\])?$/;
const CAPITAL_START = /^[^\p{L}\p{N}]{0,6}\p{Lu}/u;
const SMALL_START = /^[(_"'‘“«]{0,2}[\p{Ll}\p{Lo}]/u;

/** Shares of the wrap width. Lines wrapped by hand, or by a program that evens them out, stop short of it. */
const FILLS = { tight: 0.95, full: 0.85, inProse: 0.7 };
/** A line this far past a width was not wrapped at it, even if it ends in a long address. */
const OVERLONG = { times: 1.5, columns: 10 };
const COLUMNS = {
  /** Few verses are longer than this, and little prose is wrapped narrower. */
  verse: 52,
  /** Nobody breaks prose by hand sooner than this. */
  byHand: 30,
  /** Nor does a program, sooner than this. Below `narrow` it takes more lines to be sure. */
  byProgram: 24,
  narrow: 36,
};
/** The shares of a text's line ends that prove something about it. */
const SHARE = {
  /** The wrap width is that of the longest lines, leaving aside a few with an address in them. */
  withinWidth: 0.9,
  /** Where a paragraph is a line, some lines run on by accident, but fewer than this. */
  accidents: 1 / 6,
  /** More lines than this far beyond a width, and the text was not wrapped at it. */
  overlong: 0.34,
  /** In wrapped prose at least this many lines run on, */
  runOn: 0.4,
  /** or this many in a paragraph that was wrapped by hand. */
  runOnByHand: 0.3,
  /** Verse rests at a comma more often than this. */
  commas: 0.4,
  /** Of lines at several indents, fewer than this are full in verse. */
  fullInVerse: 0.6,
  /** The margin is the indent of most lines, though this many, such as headings, may stand left of it. */
  outdented: 0.2,
  half: 0.5,
  most: 0.7,
  nearlyAll: 0.9,
};
/** It takes this many lines to show a habit, such as double spacing. */
const HABIT_LINES = 4;

export const indentOf = (line: string) => line.search(/[^ \u3000]|$/);
export const endsSentence = (line: string) => SENTENCE_END.test(line.slice(-12));
const opening = (line: string) => line.slice(indentOf(line), indentOf(line) + 60);
const markKind = (line: string) => line[indentOf(line)]!.replace(/\d/, "1").replace(/[a-z]/, "a");
const isOverlong = (line: string, width: number) => line.length > width * OVERLONG.times + OVERLONG.columns;
export const startsCapital = (line: string) => CAPITAL_START.test(opening(line));

/** The sentence plainly goes on in the next line. */
export function runsOn(line: string, next: string): boolean {
  return SMALL_START.test(opening(next)) && !endsSentence(line) && !LIST_MARK.test(next);
}

/** The columns that a line would take with the next line's first word. */
function reach(line: string, next: string): number {
  return cellWidth(line) + 1 + cellWidth(firstWord(opening(next)));
}

function pairs(lines: string[]): [string, string][] {
  return lines.slice(1).map((next, i) => [lines[i]!, next]);
}

/** The width at which these pairs of lines were wrapped; undefined where they are too ragged, as verse is. */
function wrapWidthOf(all: [string, string][]): number | undefined {
  const wraps = all.filter(([line, next]) => runsOn(line, next));
  if (wraps.length === 0) return undefined;
  const width = wraps.map(([line]) => cellWidth(line)).sort((a, b) => a - b)[
    Math.floor(wraps.length * SHARE.withinWidth)
  ]!;
  const isFull = ([line, next]: [string, string]) => reach(line, next) > width * FILLS.full;
  if (
    wraps.length < all.filter(isFull).length * SHARE.accidents ||
    share(all, ([line]) => isOverlong(line, width)) > SHARE.overlong
  )
    return undefined;
  if (width >= COLUMNS.verse) return share(wraps, isFull) >= SHARE.half ? width : undefined;
  // At a narrow width only a program's exact wrapping, with few breaks at a comma, tells prose from verse.
  const exact =
    share(wraps, ([line, next]) => reach(line, next) > width) >= SHARE.nearlyAll &&
    share(wraps, ([line]) => /[,;，、]$/.test(line)) < SHARE.commas;
  const enough = Math.max(width >= COLUMNS.narrow ? 2 : HABIT_LINES, all.length * SHARE.runOn);
  return exact && width >= COLUMNS.byProgram && wraps.length >= enough ? width : undefined;
}

/** Takes out the empty line that a typescript, or a bad conversion, has after every line. */
export function singleSpaced(lines: string[]): string[] {
  if (lines.some((line, i) => line && lines[i + 1])) return lines;
  const all = pairs(lines.filter(Boolean));
  if (
    all.length < HABIT_LINES ||
    share(all, ([line, next]) => runsOn(line, next)) < SHARE.runOn ||
    !wrapWidthOf(all)
  )
    return lines;
  return lines.filter((line, i) => line || !lines[i - 1]);
}

export function habitsOf(lines: string[]): Habits {
  const all = pairs(lines).filter(([line, next]) => line && next);
  const indents = lines
    .filter(Boolean)
    .map(indentOf)
    .sort((a, b) => a - b);
  const margin = indents[Math.floor(indents.length * SHARE.outdented)] ?? 0;
  const stepsIn = all.filter(([line, next]) => indentOf(line) <= margin && indentOf(next) > margin);
  let spellings: Spellings | undefined;
  return {
    wrapWidth: wrapWidthOf(all),
    margin,
    indentsParagraphs:
      stepsIn.length >= HABIT_LINES - 1 && share(stepsIn, ([line]) => endsSentence(line)) >= SHARE.most,
    spellings: () => (spellings ??= countSpellings(lines.map((line) => line.trimStart()))),
  };
}

/** For each line but the last of a run with no empty line: whether its end is only where the prose was wrapped. */
export function wrappedEnds(lines: string[], habits: Habits): boolean[] {
  const all = pairs(lines);
  const indented = lines.every((line) => indentOf(line) > habits.margin);
  // A quotation or an epigraph has a width of its own, if it has a straight left edge.
  const straight = lines.slice(1).every((line) => indentOf(line) === indentOf(lines[1]!));
  const own = straight ? wrapWidthOf(all) : undefined;
  const width = Math.min(own ?? Infinity, habits.wrapWidth ?? Infinity);
  const isFull = ([line, next]: [string, string]) => reach(line, next) > width * FILLS.full;
  const runOnShare = share(all, ([line, next]) => runsOn(line, next));
  // Verse starts each line with a capital, or is set off and ragged.
  const capitals =
    1 - runOnShare >= SHARE.nearlyAll &&
    share(lines, (line) => startsCapital(line) && /\p{Ll}/u.test(line)) >= SHARE.nearlyAll;
  const tight = ([line, next]: [string, string]) => reach(line, next) > width * FILLS.tight;
  if (capitals && (indented || share(all, tight) < SHARE.half)) return all.map(() => false);
  if (indented && !straight && share(all, isFull) < SHARE.fullInVerse) return all.map(() => false);

  // A few sentences typed by hand break in the middle of a phrase, where verse rests at a comma.
  const typed =
    lines.length <= HABIT_LINES &&
    endsSentence(lines.at(-1)!) &&
    all.every(([line]) => line.length >= COLUMNS.byHand && !/[,;]$/.test(line));
  const ragged =
    runOnShare >= SHARE.runOnByHand &&
    !indented &&
    (typed || share(all, ([line]) => line.length >= COLUMNS.verse) >= SHARE.half);
  const prose = ragged || share(all, (pair) => isFull(pair) || endsSentence(pair[0])) >= SHARE.most;
  return all.map(([line, next], i) => {
    if (runsOn(line, next))
      return isFull([line, next]) || (prose && line.length >= Math.min(COLUMNS.byHand, width / 2));
    if (habits.indentsParagraphs && !indented && indentOf(next) > habits.margin && !LIST_MARK.test(line))
      return false;
    // Elsewhere an indent opens a paragraph only after a sentence, and not under the mark of a list's item.
    const hangs = LIST_MARK.test(line) || (i > 0 && indentOf(next) === indentOf(line) && !endsSentence(line));
    if (
      indentOf(next) > Math.min(indentOf(line), indented ? Infinity : habits.margin) &&
      !hangs &&
      endsSentence(line)
    )
      return false;
    // A wrapped line may begin with a number or a dash by chance, as after "section".
    const listed =
      LIST_MARK.test(lines[0]!) &&
      (markKind(next) === markKind(lines[0]!) || indentOf(next) !== indentOf(line) || !tight([line, next]));
    if (LIST_MARK.test(next) && (endsSentence(line) || listed)) return false;
    if (isOverlong(line, width)) return false;
    return (
      isFull([line, next]) ||
      (prose && !endsSentence(line) && line.length >= Math.min(COLUMNS.verse, width * FILLS.inProse))
    );
  });
}

/** Joins wrapped lines. A hyphen at a line's end stays, unless the text spells the word without it. */
export function unwrap(lines: string[], habits: Habits): string {
  const texts = lines.map((line) => line.slice(indentOf(line)));
  const joined = texts.map((text, i) => {
    const next = texts[i + 1];
    if (next === undefined) return text;
    const hyphen = hyphenJoint(text, next, habits.spellings);
    return hyphen === undefined ? text + wrapJoint(text, next) : text.slice(0, -1) + hyphen;
  });
  return joined.join("");
}
