// Shares the footnotes of a reading, as one long list of lines, out among the feet of its pages.
import type { Row } from "../../model/page.js";
import { CARRIED_ROW, FAULT_COST, type Rule } from "../weights.js";

export interface NoteLine {
  row: Row;
  /** No page may end just before it. */
  isGlued: boolean;
  /** Where its note starts and ends in the list. */
  start: number;
  end: number;
}

/** An empty line and a rule stand between text and notes. */
export const FOOT_LINES = 2;
/** A shorter page has no room for text, a rule and a note together. */
export const FEWEST_LINES_WITH_FOOT = 6;

/** Where the notes from `placed` up to `due` must stop in order to take no more than `room` lines. */
export function footEnd(notes: readonly NoteLine[], placed: number, due: number, room: number): number {
  let end = Math.min(due, placed + Math.max(0, room));
  while (end > placed && end < due && notes[end]!.isGlued) end--;
  return end;
}

/**
 * Where each page of notes alone ends. Notes get pages to themselves while they would leave no room for text,
 * and where no text follows.
 */
export function spillEnds(
  notes: readonly NoteLine[],
  placed: number,
  due: number,
  lines: number,
  isLast: boolean,
) {
  const ends: number[] = [];
  while (due - placed >= (isLast ? 1 : Math.max(1, lines - FOOT_LINES)))
    ends.push((placed = footEnd(notes, placed, due, lines - 1)));
  return ends;
}

/** The rule that is broken when a page's notes stop at `end`. */
export function footFault(notes: readonly NoteLine[], end: number, due: number): Rule | undefined {
  if (end >= due) return undefined;
  return notes[due - 1]!.start >= end ? "late-note" : "split-note";
}

export function footCost(notes: readonly NoteLine[], end: number, due: number): number {
  const fault = footFault(notes, end, due);
  if (!fault) return 0;
  const note = notes[end]!;
  const leavesOneLine = end - note.start === 1 || note.end - end === 1;
  return FAULT_COST[fault] + (leavesOneLine ? FAULT_COST["split-row"] : 0) + CARRIED_ROW * (due - end);
}
