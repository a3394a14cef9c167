// Breaks a text into rows by dynamic programming over its break points, after Knuth and Plass.
//
// For every break it keeps the cheapest way to get there in 3n, 3n + 1 and 3n + 2 rows. That gives the best
// variant and its two nearest rivals of other lengths, from which the page breaker chooses, without counting rows.
import { cellWidth } from "../../text/cells.js";
import { isUnspaced } from "../../text/scripts.js";
import { CUT, DASH, END, findBreaks, TYPED_HYPHEN, type Breaks, type Measure } from "./breaks.js";
import { isBlank, isLetterOrDigit } from "./characters.js";
import type { StyledText } from "./styled-text.js";
import { FAULT_COST, LINE_COST } from "../weights.js";

export interface BrokenLine {
  from: number;
  to: number;
  /** An added hyphen included. */
  cells: number;
  /** How it ends: one of the kinds in breaks.ts. */
  kind: number;
}

export interface BrokenLines {
  cost: number;
  lines: BrokenLine[];
  runt: boolean;
}

/** A last row that starts at or after `from` is a runt. */
interface Runt {
  from: number;
  cost: number;
}

const KIND_COST = [
  0,
  0,
  LINE_COST.dash,
  LINE_COST.reluctant,
  FAULT_COST["cut-word"],
  LINE_COST.typedHyphen,
  LINE_COST.hyphen,
];
/** A row is tried only if the next word would leave it with less slack than this. Looser ones never win. */
const SPARE_CELLS = 8;
/** A longer text is set a piece at a time, which bounds memory and lets its pages stream. */
const PIECE_CHARACTERS = 16_000;
/** The last rows of a piece are set again with the next, so that the rows where two pieces meet are as good as any. */
const OVERLAP_ROWS = 12;
/** A text that fills one row to within this many cells may also be set in two. */
const NEARLY_FULL = 20;
const WORD_GAPS = " \xa0\u3000\u202f";
const NO_RUNT: Runt = { from: 2 ** 30, cost: 0 };

// Each break has six slots in `costs` and `cameFrom`. The first three hold the cheapest ways to reach it, by their
// count of rows modulo three. The other three serve a break at a hyphen: they hold the cheapest ways in which the
// row above has none, so that the next row may end in a second hyphen without making three.
const SLOTS = 6;
const FIRST_HYPHEN = 3;
let costs = new Float64Array(0);
let cameFrom = new Int32Array(0);

/** Gives the variants of each piece of a text with ink, the cheapest first. Only a huge text has several pieces. */
export function* breakLines(styled: StyledText, measure: Measure): Generator<BrokenLines[]> {
  let from = styled.from;
  if (styled.to - from <= 4 * measure.first) {
    const cells = cellWidth(styled.text.slice(from, styled.to));
    if (cells <= measure.first - NEARLY_FULL) {
      yield [{ cost: 0, lines: [{ from, to: styled.to, cells, kind: END }], runt: false }];
      return;
    }
  }

  for (let size = PIECE_CHARACTERS; styled.to - from > size;) {
    const breaks = findBreaks(styled, from, from + size, measure);
    solve(breaks, measure.rest, NO_RUNT);
    const joint = findJoint(breaks);
    if (joint === undefined) {
      size *= 2;
      continue;
    }
    from = breaks.next[joint]!;
    measure = { ...measure, first: measure.rest };
    yield variantsAt(breaks, joint, NO_RUNT);
  }

  const breaks = findBreaks(styled, from, styled.to, measure);
  const runt = findRunt(styled, measure.rest);
  solve(breaks, measure.rest, runt);
  yield variantsAt(breaks, breaks.count - 1, runt);
}

function findRunt({ text, from, to }: StyledText, width: number): Runt {
  const wordStart = (at: number) => {
    while (at > from && !WORD_GAPS.includes(text[at - 1]!)) at--;
    return at;
  };
  // Punctuation that stands apart does not count as a word.
  let letter = to - 1;
  while (letter > from && !isLetterOrDigit(text.charCodeAt(letter))) letter--;
  if (letter === from) letter = to - 1;
  if (isUnspaced(text.charCodeAt(letter))) return { from: letter, cost: LINE_COST.reluctant };

  const last = wordStart(letter);
  let before = last;
  while (before > from && isBlank(text.charCodeAt(before - 1))) before--;
  const isAvoidable = last > from && cellWidth(text.slice(wordStart(before), to)) <= width;
  return { from: last, cost: isAvoidable ? FAULT_COST.runt : LINE_COST.loneLastWord };
}

function solve({ count, kind, end, next, endCell, nextCell }: Breaks, width: number, runt: Runt): void {
  if (costs.length < count * SLOTS) {
    costs = new Float64Array(2 * count * SLOTS);
    cameFrom = new Int32Array(costs.length);
  }
  costs.fill(Infinity, 0, count * SLOTS);
  costs[0] = 0;
  const total = endCell[count - 1]!;

  let earliest = 0;
  let wordEnd = 0;
  for (let to = 1; to < count; to++) {
    const toKind = kind[to]!;
    const toCell = endCell[to]!;
    const slot = to * SLOTS;
    while (toCell - nextCell[earliest]! > width + 1) earliest++;
    while (wordEnd < count - 1 && (wordEnd <= to || kind[wordEnd]! > DASH)) wordEnd++;

    let loosest = SPARE_CELLS + endCell[wordEnd]! - toCell;
    if (toKind === END) loosest = width + Math.max(0, nextCell[0]!);
    else if (toKind === CUT) loosest = endCell[to + 1]! - toCell + 1;
    // Near the end a row may have to give up two words, to keep the last one company.
    else if (total - nextCell[to]! <= width) loosest = SPARE_CELLS + total - toCell;

    for (let from = earliest; from < to; from++) {
      const slack = width - toCell + nextCell[from]!;
      if (slack < 0 || next[from]! >= end[to]!) continue;
      if (slack > loosest) {
        // Later starts are looser still. The first row is the exception, as it has a width of its own.
        if (from === 0) continue;
        break;
      }
      const source = from * SLOTS;
      const cost = slack * slack + KIND_COST[toKind]!;
      if (toKind === END) relax(source, slot, from > 0 && next[from]! >= runt.from ? runt.cost : 0);
      else if (toKind < TYPED_HYPHEN) relax(source, slot, cost);
      else if (kind[from]! < TYPED_HYPHEN) {
        relax(source, slot, cost);
        relax(source, slot + FIRST_HYPHEN, cost);
      } else {
        relax(source + FIRST_HYPHEN, slot, cost + LINE_COST.secondHyphen);
        relax(source, slot, cost + FAULT_COST["hyphen-ladder"]);
      }
    }
  }
}

/** Adds a row to each of the three ways in `source`, and keeps those that beat the ways in `target`. */
function relax(source: number, target: number, cost: number): void {
  // Written out, as this is the innermost loop and runs for much of a book before it is optimised.
  const sums = costs;
  let sum = sums[source]! + cost;
  if (sum < sums[target + 1]!) {
    sums[target + 1] = sum;
    cameFrom[target + 1] = source;
  }
  sum = sums[source + 1]! + cost;
  if (sum < sums[target + 2]!) {
    sums[target + 2] = sum;
    cameFrom[target + 2] = source + 1;
  }
  sum = sums[source + 2]! + cost;
  if (sum < sums[target]!) {
    sums[target] = sum;
    cameFrom[target] = source + 2;
  }
}

function slotsByCost(index: number): number[] {
  const slot = index * SLOTS;
  return [slot, slot + 1, slot + 2]
    .filter((at) => costs[at]! < Infinity)
    .sort((a, b) => costs[a]! - costs[b]!);
}

/** The break on the best path at which the next piece starts. Nothing if the piece has too few rows to tell. */
function findJoint(breaks: Breaks): number | undefined {
  const path: number[] = [];
  for (let slot = slotsByCost(breaks.count - 1)[0]!; slot > 0; slot = cameFrom[slot]!)
    path.push(Math.floor(slot / SLOTS));
  if (path.length < 4 * OVERLAP_ROWS) return undefined;
  const candidates = path.slice(OVERLAP_ROWS, 2 * OVERLAP_ROWS);
  return candidates.find((index) => breaks.kind[index]! <= DASH) ?? candidates[0];
}

function variantsAt({ kind, end, next, endCell, nextCell }: Breaks, last: number, runt: Runt): BrokenLines[] {
  const variants: BrokenLines[] = [];
  for (const slot of slotsByCost(last)) {
    // Rounding changes no value, but lets the engine hold it as a small integer from here on.
    const cost = Math.round(costs[slot]!) + (variants[0]?.lines.length === 1 ? LINE_COST.needlessWrap : 0);
    // A rival this much dearer has a fault of its own, and ending a page early would always cost less.
    if (variants.length > 0 && cost - variants[0]!.cost >= FAULT_COST["hyphen-ladder"]) break;
    const lines: BrokenLine[] = [];
    for (let at = slot; at > 0; at = cameFrom[at]!) {
      const to = Math.floor(at / SLOTS);
      const from = Math.floor(cameFrom[at]! / SLOTS);
      const cells = endCell[to]! - (from === 0 ? 0 : nextCell[from]!);
      lines.push({ from: next[from]!, to: end[to]!, cells, kind: kind[to]! });
    }
    const isRunt = runt.cost === FAULT_COST.runt && lines.length > 1 && lines[0]!.from >= runt.from;
    variants.push({ cost, lines: lines.reverse(), runt: isRunt });
  }
  return variants;
}
