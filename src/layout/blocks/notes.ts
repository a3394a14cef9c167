import type { Document } from "../../model/document.js";
import { eachBlock } from "../../model/walk.js";
import type { Row } from "../../model/page.js";
import { composeNote } from "./compose.js";
import type { FlowContext } from "./flow.js";
import { FEWEST_LINES_WITH_FOOT, FOOT_LINES, type NoteLine } from "../pages/foot.js";
import { columnFrame, type Frame } from "../pages/frame.js";
import type { Hyphenator } from "../lines/hyphenate.js";
import type { Cite } from "../lines/styled-text.js";
import { spaces } from "../lines/spans.js";
import { drawLine, fixedUnit, type Unit } from "./unit.js";

/** Numbers and sets the notes of one reading as its text cites them. */
export interface Notes {
  cite: Cite;
  /** The lines of all the footnotes so far, in order. */
  footLines: NoteLine[];
  /** Sets the notes that nothing cites, and gives those that stand at the reading's end. */
  finish(): Unit[];
}

const RULE_CELLS = 12;

export function noteRule({ margins, measure, direction }: Frame): Row {
  const cells = Math.min(RULE_CELLS, measure);
  return {
    spans: [{ text: spaces(margins.left + (direction === "rtl" ? measure - cells : 0)) + "-".repeat(cells) }],
  };
}

export function createNotes(
  { notes }: Document,
  pageFrame: Frame,
  hyphenator: Hyphenator | undefined,
): Notes {
  // No text can stand beside a picture, so notes that have one go to the end, across the columns.
  let isAcross = false;
  if (pageFrame.columns > 1)
    eachBlock(
      [...notes.values()].flat(),
      (block) => (isAcross ||= block.kind === "image" && !!block.picture),
    );
  const frame = isAcross ? pageFrame : columnFrame(pageFrame);
  const isAtFoot = !isAcross && frame.lines >= FEWEST_LINES_WITH_FOOT && frame.lines < Infinity;
  const marks = new Map<string, string>();
  const dues = new Map<string, number>();
  const waiting: string[] = [];
  const footLines: NoteLine[] = [];
  const endUnits: Unit[] = [];

  const markOf = (id: string) => {
    if (!marks.has(id)) {
      marks.set(id, `[${marks.size + 1}]`);
      waiting.push(id);
    }
    return marks.get(id)!;
  };
  // A note that another cites only joins the queue, so chains and cycles need no recursion.
  const context: FlowContext = {
    frame,
    hyphenator,
    cite: (id) => (notes.has(id) ? { mark: markOf(id), due: 0 } : undefined),
    lines: isAtFoot ? frame.lines - FOOT_LINES - 2 : frame.lines,
  };
  const cite: Cite = (id) => {
    if (!notes.has(id)) return undefined;
    const mark = markOf(id);
    for (const next of waiting) {
      const units = [...composeNote(marks.get(next)!, notes.get(next)!, context)];
      if (isAtFoot) addFootLines(footLines, units, frame.spacing);
      else for (const unit of units) endUnits.push({ ...unit, heading: undefined, isAcross });
    }
    for (const next of waiting.splice(0)) dues.set(next, footLines.length);
    return { mark, due: dues.get(id)! };
  };

  const finish = () => {
    for (const id of notes.keys()) cite(id);
    if (endUnits.length === 0) return [];
    endUnits[0]!.held = 1;
    return [{ ...fixedUnit([noteRule(frame).spans]), gap: 1, isAcross }, ...endUnits];
  };
  return { cite, footLines, finish };
}

function addFootLines(footLines: NoteLine[], units: Unit[], spacing: number): void {
  const start = footLines.length;
  const add = (row: Row, isGlued: boolean) => footLines.push({ row, isGlued, start, end: 0 });
  for (const unit of units) {
    const best = unit.variants[0]!;
    // A break before a gap would open the rest of the note with an empty line.
    if (unit.gap > 0) add({ spans: [] }, true);
    for (let line = 0; line < best.count; line++)
      add(drawLine(unit, best, line, spacing), line > 0 && unit.figure !== undefined);
  }
  for (let index = start; index < footLines.length; index++) footLines[index]!.end = footLines.length;
}
