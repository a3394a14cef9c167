// Chooses a variant of each unit and the page breaks together, by dynamic programming over the line reached on the
// page. A path is one way to set the text so far, as a chain of parts. Pages far enough behind are settled and
// given out as the work goes on.
import { FOOT_LINES, footCost, footEnd, spillEnds, type NoteLine } from "./foot.js";
import { breakFault, type Variant, type Unit } from "../blocks/unit.js";
import { EMPTY_ROW, FAULT_COST, ONE_ROW_SHORT, ONE_SPACED_ROW_SHORT, NEW_PAGE } from "../weights.js";

/** Some lines of a unit on one page, and the state of the path that ends with them. */
interface PagePart {
  unit: Unit;
  variant: Variant;
  from: number;
  to: number;
  previous: PagePart | undefined;
  cost: number;
  page: number;
  /** The lines of text on its page so far. */
  used: number;
  /** The footnote lines that stand on earlier pages, and those that are due by now. */
  placed: number;
  due: number;
}

/** The text of one page. */
export interface PagePlan {
  parts: PagePart[];
  /** The first part of the next page, unless the text ends or a page is forced here. */
  next: PagePart | undefined;
}

interface PageRoom {
  /** The lines of one page. */
  lines: number;
  spacing: number;
  notes: readonly NoteLine[];
  /** The lines of notes that stand on pages before the first. */
  placed: number;
}

/** A path that has just turned the page. */
interface Turn {
  last: PagePart | undefined;
  cost: number;
  placed: number;
}

/** The work of adding one variant of a unit. */
interface Step {
  unit: Unit;
  variant: Variant;
  /** Two for each line: the best turn before it that carries no notes over, and the best that does. */
  turns: (Turn | undefined)[];
  /** The best path to each state after the unit. */
  ends: Map<number, PagePart>;
  room: PageRoom;
}

/**
 * A page is settled once the best path is between one and two times this many pages past it. Paths that parted
 * before then are lost, and in long paragraphs they can run side by side for ten pages.
 */
const LOOKAHEAD_PAGES = 16;
/** A page that ends inside a unit is tried at most this many lines short: enough to avoid a widow and two hyphens. */
const MOST_LINES_SHORT = 4;
/** A path that costs this much more than the best is dropped. It could only win if the best had three short pages. */
const BEAM = 3 * FAULT_COST["short-page"];
const MOST_PATHS = 200;

export function* breakPages(units: Iterable<Unit>, room: PageRoom): Generator<PagePlan> {
  let paths: PagePart[] = [];
  let start: Turn = { last: undefined, cost: 0, placed: room.placed };
  let settled = 0;
  for (const unit of units) {
    if (paths.length > 0) {
      const best = cheapest(paths, room);
      if (unit.opensPage) {
        yield* plans(best, undefined);
        start = { last: undefined, cost: 0, placed: best.due };
        paths = [];
        settled = 0;
      } else {
        // Where no page may end, a costly path may be the only one with room for this unit, so more are kept.
        const mayBreak = breakFault(unit, unit.variants[0]!, 0) === undefined;
        paths = prune(paths, best, mayBreak, room);
        if (best.page - settled >= (mayBreak ? 2 : 4) * LOOKAHEAD_PAGES) {
          settled = best.page - LOOKAHEAD_PAGES;
          const first = firstPart(best, settled);
          const last = first.previous!;
          paths = paths.filter((path) => path.page >= settled && firstPart(path, settled).previous === last);
          yield* plans(last, first);
          for (const path of paths) firstPart(path, settled).previous = undefined;
        }
      }
    }
    paths = extend(paths, start, unit, room);
  }
  if (paths.length > 0) yield* plans(cheapest(paths, room), undefined);
}

/** The cost of a path with what its notes will cost if they overflow. */
function outlook({ cost, used, placed, due }: PagePart, { lines, notes }: PageRoom): number {
  return due === placed
    ? cost
    : cost + footCost(notes, footEnd(notes, placed, due, lines - used - FOOT_LINES), due);
}

function cheapest(paths: PagePart[], room: PageRoom): PagePart {
  return paths.reduce((best, path) => (outlook(path, room) < outlook(best, room) ? path : best));
}

function prune(paths: PagePart[], best: PagePart, mayBreak: boolean, room: PageRoom): PagePart[] {
  if (room.lines === Infinity) return [best];
  const limit = outlook(best, room) + BEAM;
  const kept = mayBreak ? paths.filter((path) => outlook(path, room) <= limit) : paths;
  const most = mayBreak ? MOST_PATHS : 4 * MOST_PATHS;
  return kept.length <= most ? kept : kept.sort((a, b) => outlook(a, room) - outlook(b, room)).slice(0, most);
}

/** The first part of one of the pages on a path. */
function firstPart(part: PagePart, page: number): PagePart {
  while (part.previous && part.previous.page >= page) part = part.previous;
  return part;
}

function* plans(last: PagePart, next: PagePart | undefined): Generator<PagePlan> {
  const pages: PagePart[][] = [];
  for (let part: PagePart | undefined = last; part; part = part.previous)
    (pages[last.page - part.page] ??= []).push(part);
  for (const parts of pages) parts.reverse();
  for (let index = pages.length - 1; index >= 0; index--)
    yield { parts: pages[index]!, next: pages[index - 1]?.[0] ?? next };
}

function shortCost(emptyLines: number, spacing: number): number {
  if (emptyLines < 2) return emptyLines * (spacing > 1 ? ONE_SPACED_ROW_SHORT : ONE_ROW_SHORT);
  return FAULT_COST["short-page"] + EMPTY_ROW * (emptyLines - 2);
}

/** Ends a page after a part, and offers that as the turn before a line. */
function turn(
  turns: (Turn | undefined)[],
  line: number,
  last: PagePart,
  breakCost: number,
  room: PageRoom,
): void {
  const { lines, notes } = room;
  const { used, due } = last;
  let { placed } = last;
  let cost = last.cost + breakCost + NEW_PAGE;
  let empty = lines - used;
  let hasFoot = false;
  if (due > placed) {
    const end = footEnd(notes, placed, due, empty - FOOT_LINES);
    hasFoot = end > placed;
    if (hasFoot) empty -= FOOT_LINES + end - placed;
    cost += footCost(notes, end, due);
    placed = spillEnds(notes, end, due, lines, false).at(-1) ?? end;
  }
  // Notes stand at the very foot, so one more empty line above them does not show, even in double spacing.
  cost += shortCost(empty, hasFoot ? 1 : room.spacing);
  const index = 2 * line + (due > placed ? 1 : 0);
  const rival = turns[index];
  if (!rival || cost < rival.cost) turns[index] = { last, cost, placed };
}

/** Adds a unit to every path in every way, and keeps the cheapest path to each state. */
function extend(paths: PagePart[], start: Turn, unit: Unit, room: PageRoom): PagePart[] {
  const ends = new Map<number, PagePart>();
  const before: (Turn | undefined)[] = paths.length === 0 ? [start] : [];
  if (room.lines < Infinity) {
    const cost = faultCost(unit, unit.variants[0]!, 0);
    for (const path of paths) turn(before, 0, path, cost, room);
  }

  for (const variant of unit.variants) {
    const turns = new Array<Turn | undefined>(2 * variant.count).fill(undefined);
    turns[0] = before[0];
    turns[1] = before[1];
    const step: Step = { unit, variant, turns, ends, room };
    continuePaths(step, paths, unit.gap, 0);
    if (unit.otherGap) continuePaths(step, paths, unit.gap + unit.otherGap.lines, unit.otherGap.cost);
    for (let index = 0; index < turns.length; index++) {
      const turned = turns[index];
      if (!turned) continue;
      const { last, cost, placed } = turned;
      fillPage(step, last, last ? last.page + 1 : 0, unit.head?.length ?? 0, index >> 1, cost, placed);
    }
  }
  return [...ends.values()];
}

/** Sets a unit on the same page as each path ends on, after a gap that has this cost. */
function continuePaths(step: Step, paths: PagePart[], gap: number, cost: number): void {
  for (const path of paths)
    fillPage(step, path, path.page, path.used + gap, 0, path.cost + cost, path.placed);
}

/** Sets a unit from one of its lines on, `top` lines down a page, until the unit or the page ends. */
function fillPage(
  { unit, variant, turns, ends, room }: Step,
  previous: PagePart | undefined,
  page: number,
  top: number,
  from: number,
  cost: number,
  placed: number,
): void {
  const { count } = variant;
  if (from === 0) cost += variant.cost;
  const dueBefore = previous ? previous.due : placed;
  const limit = Math.min(count + MOST_LINES_SHORT, from + room.lines - top);
  // Notes can fill a page long before its text does.
  const hasNotes = room.lines < Infinity && (dueBefore > placed || variant.due !== undefined);
  const first = unit.figure ? count : Math.max(from + 1, hasNotes ? 0 : limit - MOST_LINES_SHORT);
  for (let to = first; to <= count && to <= limit; to++) {
    const used = top + to - from;
    const due = variant.due ? Math.max(dueBefore, variant.due[to - 1]!) : dueBefore;
    const state = due === placed ? used : used + (due - placed) * (room.lines + 1);
    const breakCost = to === count ? 0 : faultCost(unit, variant, to);
    // Most parts cost more than one already found for the same state, so that is checked before making one.
    const rival = to === count ? ends.get(state) : due === placed ? turns[2 * to] : undefined;
    const turning = to === count ? 0 : breakCost + NEW_PAGE + shortCost(room.lines - used, room.spacing);
    if (rival && rival.cost <= cost + turning) continue;
    const part = { unit, variant, from, to, previous, cost, page, used, placed, due };
    if (to === count) ends.set(state, part);
    else turn(turns, to, part, breakCost, room);
  }
}

function faultCost(unit: Unit, variant: Variant, line: number): number {
  const fault = breakFault(unit, variant, line);
  return fault ? FAULT_COST[fault] : 0;
}
