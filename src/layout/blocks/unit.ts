import type { Figure, Row, Span } from "../../model/page.js";
import { CUT, TYPED_HYPHEN } from "../lines/breaks.js";
import type { BrokenLine } from "../lines/break-lines.js";
import { mirrorRow } from "../lines/mirror.js";
import type { Frame } from "../pages/frame.js";
import { append, appendAll, spaces } from "../lines/spans.js";
import type { GapChange, Rule } from "../weights.js";

// Here and in the page breaker a "line" is a place for text: one row, with the empty rows of its spacing.

/** One way to set a unit. */
export interface Variant {
  cost: number;
  count: number;
  /** Adds a line to a row that already holds the indent. */
  paint(spans: Span[], line: number): void;
  /** For wrapped prose. */
  lines?: BrokenLine[];
  runt?: boolean;
  /** For each line, the count of the reading's footnote rows that are due once it has printed. */
  due?: number[];
}

/** What the page breaker places: a paragraph, a line of verse or code, a table row, a heading or a figure. */
export interface Unit {
  /** The cheapest first. */
  variants: Variant[];
  /** Cells from the paper's first column. */
  indent: number;
  /** What the first line has in place of the indent: spaces, and the bullets or numbers of its list items. */
  markers: string | undefined;
  /** The markers move in with a first line that is centred or flush right. */
  markersFloat: boolean;
  /** Empty lines before it, dropped at the top of a page. */
  gap: number;
  /** Another gap that it may have, at a price, where that fills the page. */
  otherGap: GapChange | undefined;
  /** The lines of the same paragraph, stanza or table in the units before and after it, counted up to two. */
  above: number;
  below: number;
  /** How many of its first lines must stay on the page of the heading above it. */
  held: number;
  /** Set if it should stay on one page: the fault that splitting it would be. */
  whole: Rule | undefined;
  opensPage: boolean;
  /** On a page of several columns, it stands across all of them. */
  isAcross: boolean;
  heading: { level: number; title: string } | undefined;
  /** The head of its table, repeated when it opens a page. */
  head: Span[][] | undefined;
  figure: Figure | undefined;
  /** For right-to-left text: the frame between whose margins its rows are mirrored. */
  mirror: Frame | undefined;
}

/** Change a unit in place where that is common: copies have another shape to V8, which slows the page breaker. */
export function createUnit(variants: Variant[]): Unit {
  return {
    variants,
    indent: 0,
    markers: undefined,
    markersFloat: false,
    gap: 0,
    otherGap: undefined,
    above: 0,
    below: 0,
    held: 0,
    whole: undefined,
    opensPage: false,
    isAcross: false,
    heading: undefined,
    head: undefined,
    figure: undefined,
    mirror: undefined,
  };
}

/** A unit with only one variant. Its footnotes are due with its first line. */
export function fixedUnit(rows: readonly Span[][], due = 0): Unit {
  const paint = (spans: Span[], line: number) => appendAll(spans, rows[line]!);
  const dues = due > 0 ? rows.map(() => due) : undefined;
  // It has all the fields of a variant of prose, in the same order, for the same reason of speed.
  return createUnit([{ cost: 0, count: rows.length, paint, lines: undefined, runt: false, due: dues }]);
}

/** What is left of a unit from one line of a variant on. */
export function sliceUnit(unit: Unit, variant: Variant, from: number): Unit {
  const rest: Variant = {
    ...variant,
    cost: 0,
    count: variant.count - from,
    paint: (spans, line) => variant.paint(spans, from + line),
    lines: variant.lines?.slice(from),
    due: variant.due?.slice(from),
  };
  const above = Math.min(2, unit.above + from);
  return { ...unit, variants: [rest], above, held: 0, markers: undefined, heading: undefined };
}

/** The same unit, with at least so many footnote rows due from its first line on. */
export function withNotesDue(unit: Unit, due: number): Unit {
  const variants = unit.variants.map((variant) => ({
    ...variant,
    due: Array.from({ length: variant.count }, (_, line) => Math.max(due, variant.due?.[line] ?? 0)),
  }));
  return { ...unit, variants };
}

/** Makes units count as one paragraph for widows and orphans. */
export function* asOneParagraph(units: Iterable<Unit>): Generator<Unit> {
  const waiting: Unit[] = [];
  let above = 0;
  for (const unit of units) {
    const { count } = unit.variants[0]!;
    unit.above = above;
    above = Math.min(2, above + count);
    for (const earlier of waiting) earlier.below += count;
    while (waiting.length > 0 && waiting[0]!.below >= 2) yield waiting.shift()!;
    waiting.push(unit);
  }
  yield* waiting;
}

/** The gravest rule that a page break before a line would break. */
export function breakFault(unit: Unit, variant: Variant, line: number): Rule | undefined {
  if (line < unit.held || (line > 0 && unit.heading)) return "stranded-heading";
  if (unit.above + line === 0) return undefined;
  if (unit.above + line === 1) return "orphan";
  if (variant.count - line + unit.below === 1) return "widow";
  if (line === 0) return undefined;
  return unit.whole ?? (endsInHyphen(variant, line - 1) ? "hyphen-across-page" : undefined);
}

/** The rule that a line breaks wherever it stands. */
export function lineFault(variant: Variant, line: number): Rule | undefined {
  if (variant.runt && line === variant.count - 1) return "runt";
  if (variant.lines?.[line]!.kind === CUT) return "cut-word";
  const isLadder =
    line >= 2 &&
    endsInHyphen(variant, line) &&
    endsInHyphen(variant, line - 1) &&
    endsInHyphen(variant, line - 2);
  return isLadder ? "hyphen-ladder" : undefined;
}

function endsInHyphen({ lines }: Variant, line: number): boolean {
  return lines !== undefined && lines[line]!.kind >= TYPED_HYPHEN;
}

export function drawLine(unit: Unit, variant: Variant, line: number, spacing: number): Row {
  if (unit.figure) return { spans: [], slice: { figure: unit.figure, index: line * spacing } };
  const spans: Span[] = [];
  const markers = line === 0 ? unit.markers : undefined;
  append(spans, markers ?? spaces(unit.indent));
  variant.paint(spans, line);
  if (markers && unit.markersFloat) {
    const text = spans[0]!.text.slice(markers.length);
    const ink = text.replace(/^ +/, "");
    spans[0]!.text = spaces(text.length - ink.length) + markers + ink;
  }
  return { spans: unit.mirror ? mirrorRow(spans, unit.mirror) : spans };
}
