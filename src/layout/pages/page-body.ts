// Draws the pages that the page breaker planned, as yet without margins above, header, footer or number.
import type { Metadata } from "../../model/document.js";
import type { Page, Row, Span } from "../../model/page.js";
import { FOOT_LINES, footEnd, footFault, spillEnds, type NoteLine } from "./foot.js";
import type { Frame } from "./frame.js";
import { noteRule } from "../blocks/notes.js";
import { breakPages, type PagePlan } from "./break-pages.js";
import { mirrorRow } from "../lines/mirror.js";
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
  isContents?: boolean;
  /** The frame of its reading, which may have taken room from the margins. The header and footer follow it. */
  frame?: Frame;
}

export function emptyBody(metadata: Metadata): PageBody {
  return { rows: [], headings: [], faults: [], cost: 0, metadata, endsReading: false, isReadyMade: false };
}

/** A body before it is put on a page, with what is needed to set its text again at another height. */
export interface Column {
  body: PageBody;
  parts: PagePlan["parts"];
  /** The lines from its top to its last ink, and the same without the empty ones that push its notes down. */
  lines: number;
  filledLines: number;
  /** Counts of the lines of notes: those cited before it, cited by its end, and placed by its end. */
  dueBefore: number;
  due: number;
  notesEnd: number;
}

/** Sets units on pages. `notes` grows as the units cite them, and those that none cites go after the last unit. */
export function* setBodies(
  units: Iterable<Unit>,
  notes: readonly NoteLine[],
  frame: Frame,
  metadata: Metadata,
): Generator<PageBody> {
  for (const { body } of setColumns(units, notes, frame, notes.length, () => notes.length))
    if (body.rows.length > 0) yield { ...body, metadata };
}

/** `placed` lines of notes are on earlier pages. All up to `lastDue` are placed by the end, cited or not. */
export function* setColumns(
  units: Iterable<Unit>,
  notes: readonly NoteLine[],
  frame: Frame,
  placed: number,
  lastDue: () => number,
): Generator<Column> {
  const { lines, spacing } = frame;
  let hasEnded = false;
  let spent = 0;
  let due = placed;
  function* untilEnd() {
    yield* units;
    hasEnded = true;
  }
  const drawNotes = (body: PageBody, line: number, end: number) => {
    put(body, line, noteRule(frame), spacing);
    for (; placed < end; placed++) {
      const { row } = notes[placed]!;
      // Notes that were set for a column have no margin, and need one under a block that stands across the columns.
      put(body, ++line, frame.columns > 1 ? indented(row.spans, frame.margins.left) : row, spacing);
    }
  };
  function* spill(isLast: boolean): Generator<Column> {
    for (const end of spillEnds(notes, placed, due, lines, isLast)) {
      const body = emptyBody({});
      const filledLines = 1 + end - placed;
      drawNotes(body, 0, end);
      yield { body, parts: [], lines: filledLines, filledLines, dueBefore: due, due, notesEnd: end };
    }
  }

  for (const plan of breakPages(untilEnd(), { lines, spacing, notes, placed })) {
    const body = drawText(plan, frame);
    const last = plan.parts.at(-1)!;
    const dueBefore = due;
    due = hasEnded && !plan.next ? Math.max(last.due, lastDue()) : last.due;
    const end = footEnd(notes, placed, due, lines - last.used - FOOT_LINES);
    const footLines = end > placed ? FOOT_LINES + end - placed : 0;
    const filledLines = last.used + footLines;
    const row = body.rows.length - 1;
    const faults = [
      plan.next && breakFault(plan.next.unit, plan.next.variant, plan.next.from),
      plan.next && lines - filledLines >= 2 ? ("short-page" as const) : undefined,
      footFault(notes, end, last.due),
    ];
    for (const kind of faults) if (kind) body.faults.push({ kind, row });
    if (footLines > 0) drawNotes(body, lines - footLines + 1, end);
    body.cost = last.cost - spent;
    spent = plan.next ? last.cost : 0;
    const { parts } = plan;
    yield {
      body,
      parts,
      lines: footLines > 0 ? lines : last.used,
      filledLines,
      dueBefore,
      due,
      notesEnd: end,
    };
    yield* spill(!plan.next);
  }
  due = Math.max(due, lastDue());
  yield* spill(true);
}

function drawText({ parts }: PagePlan, { spacing }: Frame): PageBody {
  const body = emptyBody({});
  const { head, indent, mirror } = parts[0]!.unit;
  head?.forEach((row, line) => {
    const { spans } = indented(row, indent);
    put(body, line, { spans: mirror ? mirrorRow(spans, mirror) : spans }, spacing);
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

function indented(row: Span[], cells: number): Row {
  const spans: Span[] = [];
  if (row.length > 0) append(spans, spaces(cells));
  appendAll(spans, row);
  return { spans };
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
