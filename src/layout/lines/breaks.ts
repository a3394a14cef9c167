import { codePointWidth } from "../../text/cells.js";
import { wordBreaks } from "../../text/word-breaks.js";
import {
  isBlank,
  isLetterOrDigit,
  isSpace,
  isVowelSignOn,
  mayBreakUnspaced,
  SOFT_HYPHEN,
  ZERO_WIDTH_SPACE,
} from "./characters.js";
import { SHORTEST_WORD, type Hyphenator } from "./hyphenate.js";
import { LONGEST_WORD } from "./patterns.js";
import { touchesVerbatim, type StyledText } from "./styled-text.js";
import { tooNarrowForWideCharacters } from "./spans.js";

// The ways in which a row can end. Those up to DASH leave words whole, and those from TYPED_HYPHEN end in a hyphen.
export const END = 0;
const SPACE = 1;
export const DASH = 2;
const RELUCTANT = 3;
export const CUT = 4;
export const TYPED_HYPHEN = 5;
export const HYPHEN = 6;

export interface Measure {
  /** The cells of the first row, and of the others. */
  first: number;
  rest: number;
  hyphenator?: Hyphenator;
}

/** The places where a row may end, in order. The first is the start of the text and the last its end. */
export interface Breaks {
  count: number;
  kind: Uint8Array;
  /** The offsets at which the row ends and the next starts; blanks between them are dropped. */
  end: Int32Array;
  next: Int32Array;
  /** The same places in cells. An added hyphen counts in `endCell`. */
  endCell: Int32Array;
  nextCell: Int32Array;
}

const HYPHEN_MINUS = 0x2d;
const LEFT_GUILLEMET = 0xab;
/** The most cells that a letter and its vowel sign can take. */
const WIDEST_SYLLABLE = 4;
const ADDRESS = /:\/\/|www\.|\w@\w/;
const ADDRESS_PUNCTUATION = "/.?&=_#,;:\\|+~";

// One set of arrays serves every call, as each result is used up before the next is asked for.
let breaks = allocate(0);

function allocate(size: number): Breaks {
  const array = () => new Int32Array(size);
  return {
    count: 0,
    kind: new Uint8Array(size),
    end: array(),
    next: array(),
    endCell: array(),
    nextCell: array(),
  };
}

function add(kind: number, end: number, next: number, endCell: number, nextCell: number): void {
  const index = breaks.count++;
  breaks.kind[index] = kind;
  breaks.end[index] = end;
  breaks.next[index] = next;
  breaks.endCell[index] = endCell;
  breaks.nextCell[index] = nextCell;
}

/** Finds the breaks in part of a text that starts with ink. The result is good until the next call. */
export function findBreaks(styled: StyledText, from: number, to: number, measure: Measure): Breaks {
  const size = 2 * (to - from) + 2;
  if (breaks.kind.length < size) breaks = allocate(2 * size);
  breaks.count = 0;
  const { text } = styled;
  const { first, rest, hyphenator } = measure;
  const narrowest = Math.min(first, rest);
  add(SPACE, from, from, 0, first - rest);

  let cell = 0;
  for (let at = from; at < to;) {
    const start = at;
    let code = 0;
    while (at < to && isOrdinary((code = text.charCodeAt(at)))) at++;
    const length = at - start;
    if ((at === to || code === 0x20) && length <= narrowest) {
      // No break can fall in a word that fits the first row, and one in the last word would leave a runt.
      if (hyphenator && length >= SHORTEST_WORD && cell + length > first && at < to)
        addHyphens(styled, start, at, cell, hyphenator);
      cell += length;
    } else {
      while (at < to && !isSpace(text.charCodeAt(at))) at++;
      while (isBlank(text.charCodeAt(at - 1))) at--;
      cell = addInnerBreaks(styled, start, at, cell, measure);
    }

    const end = at;
    const endCell = cell;
    for (; at < to && isBlank((code = text.charCodeAt(at))); at++)
      cell += code === 0x20 ? 1 : codePointWidth(code);
    const isPlain = code >= 0x41 && code <= 0x7a && text.charCodeAt(end - 1) !== LEFT_GUILLEMET;
    add(at === to ? END : isPlain ? SPACE : spaceKind(text, end, at), end, at, endCell, cell);
  }
  return breaks;
}

/** One cell wide, and no cause for a break: ASCII but for the hyphen, and Latin, Greek and Cyrillic letters. */
function isOrdinary(code: number): boolean {
  if (code < 0x7f) return code > 0x20 && code !== HYPHEN_MINUS;
  return (code >= 0xc0 && code < 0x300) || (code >= 0x370 && code < 0x483);
}

/** Spaced punctuation, as in French, and a spaced dash stay on the row of their word. */
function spaceKind(text: string, end: number, next: number): number {
  // In German the same mark closes a quotation, and then it follows its word with no space.
  if (text.charCodeAt(end - 1) === LEFT_GUILLEMET && /^[\s(['’]?$/.test(text.charAt(end - 2)))
    return RELUCTANT;
  if (!";:!?»-–—".includes(text[next]!)) return SPACE;
  const after = text.charCodeAt(text[next + 1] === "-" ? next + 2 : next + 1);
  return isLetterOrDigit(after) ? SPACE : RELUCTANT;
}

/** Adds the hyphens of a word in which every character is one cell wide. */
function addHyphens(
  styled: StyledText,
  from: number,
  to: number,
  cell: number,
  hyphenator: Hyphenator,
): void {
  // Without its comma or stop a word is far more often in the hyphenator's cache.
  const last = styled.text.charCodeAt(to - 1);
  if (last === 0x2c || last === 0x2e || last === 0x3b) to--;
  if (to - from < SHORTEST_WORD || touchesVerbatim(styled, from, to)) return;
  const points = hyphenator(styled.text.slice(from, to));
  for (let index = 0; index < points.length; index++) {
    const point = points[index]!;
    add(HYPHEN, from + point, from + point, cell + point + 1, cell + point);
  }
}

/** A place between two characters of a word, with any blanks that stand there. */
interface Joint {
  end: number;
  next: number;
  endCell: number;
  nextCell: number;
  before: number;
  after: number;
  /** The strongest hint among the blanks. */
  hint: "glue" | "break" | "hyphen" | undefined;
}

/** Visits each joint of a word, and gives the cell after the word. */
function eachJoint(
  text: string,
  from: number,
  to: number,
  cell: number,
  visit: (joint: Joint) => void,
): number {
  let before = -1;
  for (let at = from; at < to;) {
    const end = at;
    const endCell = cell;
    let hint: Joint["hint"];
    for (let code = text.charCodeAt(at); isBlank(code); code = text.charCodeAt(++at)) {
      cell += codePointWidth(code);
      if (code === SOFT_HYPHEN) hint ??= "hyphen";
      else hint = code === ZERO_WIDTH_SPACE && hint !== "glue" ? "break" : "glue";
    }
    const after = text.codePointAt(at)!;
    const cells = codePointWidth(after);
    // A combining mark stays on its letter, but no-break spaces before one must still be able to give way.
    if (end > from && (cells > 0 || cell > endCell))
      visit({ end, next: at, endCell, nextCell: cell, before, after, hint });
    if (cells > 0 || before < 0) before = after;
    cell += cells;
    at += after > 0xffff ? 2 : 1;
  }
  return cell;
}

/** Parts a word at its dashes, and where a script that has no spaces allows. Gives the cell after it. */
function addInnerBreaks(
  styled: StyledText,
  from: number,
  to: number,
  cell: number,
  measure: Measure,
): number {
  const { text } = styled;
  const word = text.slice(from, to);
  const isAddress = ADDRESS.test(word);
  const unspacedWords = wordBreaks(word);
  let part = from;
  let partCell = cell;
  let letters = 0;
  const endCell = eachJoint(text, from, to, cell, (joint) => {
    const { end, next, before, after, hint } = joint;
    if (isLetterOrDigit(before)) letters++;
    if (hint === "glue" || hint === "hyphen") return;
    let kind: number | undefined;
    if (hint === "break") kind = SPACE;
    else if (touchesVerbatim(styled, end - 1, end) && touchesVerbatim(styled, next, next + 1)) return;
    else if (mayBreakUnspaced(before, after) || unspacedWords?.has(next - from)) kind = SPACE;
    else if (!isAddress && letters > 0) kind = dashKind(text, joint, letters, to);
    if (kind === undefined) return;
    addPartBreaks(styled, part, end, partCell, joint.endCell, measure, isAddress);
    add(kind, end, next, joint.endCell, joint.nextCell);
    part = next;
    partCell = joint.nextCell;
    letters = 0;
  });
  addPartBreaks(styled, part, to, partCell, endCell, measure, isAddress);
  return endCell;
}

function dashKind(
  text: string,
  { end, next, before, after }: Joint,
  letters: number,
  to: number,
): number | undefined {
  const isHyphen = before === HYPHEN_MINUS || before === 0x2010;
  const isDash = (before >= 0x2013 && before <= 0x2015) || (isHyphen && text[end - 2] === "-");
  if (!isDash && !isHyphen) return undefined;
  const wordFollows = next + 1 < to && isLetterOrDigit(text.codePointAt(next + 1)!);
  if (isDash)
    return isLetterOrDigit(after) || (wordFollows && "\"'(‘“«„".includes(text[next]!)) ? DASH : undefined;
  // Not in "e-mail" or "1-2", where one character would stand alone.
  return letters > 1 && isLetterOrDigit(after) && wordFollows ? TYPED_HYPHEN : undefined;
}

/** Adds the hyphens of one part of a word and, where it is wider than a row, every other way to break it. */
function addPartBreaks(
  styled: StyledText,
  from: number,
  to: number,
  cell: number,
  endCell: number,
  { first, rest, hyphenator }: Measure,
  isAddress: boolean,
): void {
  const narrowest = Math.min(first, rest);
  const isTooLong = endCell - cell > narrowest;
  if (to - from < 3 && !isTooLong) return;
  const part = styled.text.slice(from, to);
  if (narrowest < 2 && [...part].some((character) => codePointWidth(character.codePointAt(0)!) === 2))
    throw tooNarrowForWideCharacters();
  const takesHyphens = !isAddress && !touchesVerbatim(styled, from, to);
  const hasSoftHyphens = takesHyphens && part.includes("\xad");
  const usesPatterns =
    takesHyphens && !hasSoftHyphens && part.length >= SHORTEST_WORD && part.length <= LONGEST_WORD;
  const points = (usesPatterns && hyphenator?.(part)) || [];
  if (!isTooLong && !hasSoftHyphens && points.length === 0) return;

  eachJoint(styled.text, from, to, cell, (joint) => {
    const { end, next, nextCell } = joint;
    if (isTooLong && (narrowest < WIDEST_SYLLABLE || !isVowelSignOn(joint.before, joint.after)))
      add(forcedKind(joint), end, next, joint.endCell, nextCell);
    if (hasSoftHyphens ? joint.hint === "hyphen" : points.includes(end - from))
      add(HYPHEN, end, next, joint.endCell + 1, nextCell);
  });
}

function forcedKind({ endCell, nextCell, before, after }: Joint): number {
  if (nextCell > endCell) return RELUCTANT;
  if (isLetterOrDigit(before) || !isLetterOrDigit(after)) return CUT;
  if (before === HYPHEN_MINUS) return TYPED_HYPHEN;
  return ADDRESS_PUNCTUATION.includes(String.fromCodePoint(before)) ? DASH : CUT;
}
