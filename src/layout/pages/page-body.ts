// Draws the pages that the page breaker planned, as yet without margins above, header, footer or number.
import type { Metadata } from "../../model/document.js";
import type { Page, Row, Span } from "../../model/page.js";
import { FOOT_LINES, footEnd, footFault, spillEnds, type NoteLine } from "./foot.js";
import type { Frame } from "./frame.js";
import { noteRule } from "../blocks/notes.js";
import { breakPages, type PagePlan } from "./break-pages.js";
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
  /** It was read as a finished page, so it takes no margins, header or footer. */
  isReadyMade: boolean;
}

export function emptyBody(metadata: Metadata): PageBody {
  return { rows: [], headings: [], faults: [], cost: 0, metadata, endsReading: false, isReadyMade: false };
}

/** Sets units on pages. `notes` grows as the units cite them, and those that none cites go after the last unit. */
export function* setBodies(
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
  const drawNotes = (body: PageBody, line: number, end: number) => {
    put(body, line, noteRule(frame), spacing);
    for (; placed < end; placed++) put(body, ++line, notes[placed]!.row, spacing);
  };
  function* spill(due: number, isLast: boolean) {
    for (const end of spillEnds(notes, placed, due, lines, isLast)) {
      const body = emptyBody(metadata);
      drawNotes(body, 0, end);
      yield body;
    }
  }

  for (const plan of breakPages(untilEnd(), { lines, spacing, notes })) {
    const body = drawText(plan, frame, metadata);
    const last = plan.parts.at(-1)!;
    const due = hasEnded && !plan.next ? notes.length : last.due;
    const end = footEnd(notes, placed, due, lines - last.used - FOOT_LINES);
    const footLines = end > placed ? FOOT_LINES + end - placed : 0;
    const row = body.rows.length - 1;
    const faults = [
      plan.next && breakFault(plan.next.unit, plan.next.variant, plan.next.from),
      plan.next && lines - last.used - footLines >= 2 ? ("short-page" as const) : undefined,
      footFault(notes, end, last.due),
    ];
    for (const kind of faults) if (kind) body.faults.push({ kind, row });
    if (end > placed) drawNotes(body, lines - footLines + 1, end);
    body.cost = last.cost - spent;
    spent = plan.next ? last.cost : 0;
    yield body;
    yield* spill(due, !plan.next);
  }
  yield* spill(notes.length, true);
}

function drawText({ parts }: PagePlan, { spacing }: Frame, metadata: Metadata): PageBody {
  const body = emptyBody(metadata);
  const { head, indent } = parts[0]!.unit;
  head?.forEach((row, line) => {
    const spans: Span[] = [];
    append(spans, spaces(indent));
    appendAll(spans, row);
    put(body, line, { spans }, spacing);
  });
  for (const { unit, variant, from, to, used } of parts) {
    const top = used - to;
    if (from === 0 && unit.heading?.title) body.headings.push({ ...unit.heading, row: top * spacing });
    for (let line = from; line < to; line++) {
      put(body, top + line, drawLine(unit, variant, line, spacing), spacing);
      const kind = lineFault(variant, line);
      if (kind) body.faults.push({ kind, row: (top + line) * spacing });
    }
  }
  return body;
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
