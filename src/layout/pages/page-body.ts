// Draws the pages that the page breaker planned, as yet without margins above, header, footer or number.
import type { Metadata } from "../../model/document.js";
import type { Page, Row, Span } from "../../model/page.js";
import { FOOT_LINES, footEnd, footFault, spillEnds, type NoteLine } from "./foot.js";
import type { Frame } from "./frame.js";
import { noteRule } from "../blocks/notes.js";
import { paginate, type PagePlan } from "./break-pages.js";
import { append, appendAll, spaces } from "../lines/spans.js";
import { breakFault, drawLine, lineFault, type Unit } from "../blocks/unit.js";
import type { FaultKind } from "../weights.js";

/** The body of a page. Its headings and faults count rows from its own first, which is 0. */
export interface PageBody {
  rows: Row[];
  headings: NonNullable<Page["headings"]>;
  faults: { kind: FaultKind; row: number }[];
  cost: number;
  metadata: Metadata;
  endsReading: boolean;
  /** Already paginated: it takes no margins, header or footer. */
  isFinished: boolean;
}

export function createSheet(metadata: Metadata): PageBody {
  return { rows: [], headings: [], faults: [], cost: 0, metadata, endsReading: false, isFinished: false };
}

/** `notes` grows as the units are made. New lines that no unit makes due are printed after the last. */
export function* setSheets(
  units: Iterable<Unit>,
  notes: readonly NoteLine[],
  frame: Frame,
  metadata: Metadata,
): Generator<PageBody> {
  const { lines, spacing } = frame;
  let hasEnded = false;
  let placed = notes.length;
  let spent = 0;
  function* untilEnd() {
    yield* units;
    hasEnded = true;
  }
  const drawNotes = (sheet: PageBody, line: number, end: number) => {
    put(sheet, line, noteRule(frame), spacing);
    for (; placed < end; placed++) put(sheet, ++line, notes[placed]!.row, spacing);
  };
  function* spill(due: number, isLast: boolean) {
    for (const end of spillEnds(notes, placed, due, lines, isLast)) {
      const sheet = createSheet(metadata);
      drawNotes(sheet, 0, end);
      yield sheet;
    }
  }

  for (const plan of paginate(untilEnd(), { lines, spacing, notes })) {
    const sheet = drawText(plan, frame, metadata);
    const last = plan.parts.at(-1)!;
    const due = hasEnded && !plan.next ? notes.length : last.due;
    const end = footEnd(notes, placed, due, lines - last.used - FOOT_LINES);
    const footLines = end > placed ? FOOT_LINES + end - placed : 0;
    const row = sheet.rows.length - 1;
    const faults = [
      plan.next && breakFault(plan.next.unit, plan.next.setting, plan.next.from),
      plan.next && lines - last.used - footLines >= 2 ? ("short-page" as const) : undefined,
      footFault(notes, end, last.due),
    ];
    for (const kind of faults) if (kind) sheet.faults.push({ kind, row });
    if (end > placed) drawNotes(sheet, lines - footLines + 1, end);
    sheet.cost = last.cost - spent;
    spent = plan.next ? last.cost : 0;
    yield sheet;
    yield* spill(due, !plan.next);
  }
  yield* spill(notes.length, true);
}

function drawText({ parts }: PagePlan, { spacing }: Frame, metadata: Metadata): PageBody {
  const sheet = createSheet(metadata);
  const { head, indent } = parts[0]!.unit;
  head?.forEach((row, line) => {
    const spans: Span[] = [];
    append(spans, spaces(indent));
    appendAll(spans, row);
    put(sheet, line, { spans }, spacing);
  });
  for (const { unit, setting, from, to, used } of parts) {
    const top = used - to;
    if (from === 0 && unit.heading?.title) sheet.headings.push({ ...unit.heading, row: top * spacing });
    for (let line = from; line < to; line++) {
      put(sheet, top + line, drawLine(unit, setting, line, spacing), spacing);
      const kind = lineFault(setting, line);
      if (kind) sheet.faults.push({ kind, row: (top + line) * spacing });
    }
  }
  return sheet;
}

/** Puts a row on a line below all others. A figure also fills the rows that the spacing leaves empty. */
function put({ rows }: PageBody, line: number, row: Row, spacing: number): void {
  if (row.spans.length === 0 && !row.slice) return;
  for (let missing = line * spacing - rows.length; missing > 0; missing--) {
    const { slice } = row;
    rows.push(
      slice?.index ? { spans: [], slice: { ...slice, index: slice.index - missing } } : { spans: [] },
    );
  }
  rows.push(row);
}
