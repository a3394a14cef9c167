import type { Span } from "../../model/page.js";
import type { Hyphenator } from "../lines/hyphenate.js";
import { linePainter, type Justify } from "../lines/justify.js";
import { breakLines } from "../lines/break-lines.js";
import { dueAt, hasInk, leadingCells, type StyledText } from "../lines/styled-text.js";
import { append, spaces } from "../lines/spans.js";
import { createUnit, type Variant, type Unit } from "./unit.js";

export interface ProseStyle {
  width: number;
  justify: Justify;
  hyphenator?: Hyphenator;
  /** How much further in than its first row a run turns over. Without it, the other rows are not indented. */
  hang?: number;
}

/** The most that an indent may take: half the width, and never the two cells that a wide character needs. */
export function deepestIndent(width: number): number {
  return Math.max(0, Math.min(width >> 1, width - 2));
}

/** Sets runs one under another. A run with no ink becomes an empty line. */
export function* proseUnits(runs: Iterable<StyledText>, style: ProseStyle): Generator<Unit> {
  let gap: number | undefined;
  for (const run of runs) {
    if (!hasInk(run)) {
      if (gap !== undefined) gap++;
      continue;
    }
    const deepest = deepestIndent(style.width);
    const first = Math.min(deepest, leadingCells(run));
    const rest = style.hang === undefined ? 0 : Math.min(deepest, first + style.hang);
    for (const settings of setRun(run, style, first, rest)) {
      const unit = createUnit(settings);
      unit.gap = gap ?? 0;
      gap = 0;
      yield unit;
    }
  }
}

/** The settings of each piece of a run, whose first and other rows are indented by so many cells. */
export function* setRun(
  run: StyledText,
  style: ProseStyle,
  first: number,
  rest: number,
): Generator<Variant[]> {
  const { width, justify, hyphenator } = style;
  const paintLine = linePainter(run, justify);
  for (const choices of breakLines(run, { first: width - first, rest: width - rest, hyphenator })) {
    yield choices.map(({ cost, lines, runt }) => ({
      cost,
      count: lines.length,
      paint(spans, index) {
        const line = lines[index]!;
        const indent = line.from === run.from ? first : rest;
        append(spans, spaces(indent));
        paintLine(spans, line, width - indent);
      },
      lines,
      runt,
      due: run.marks.length > 0 ? lines.map((line) => dueAt(run, line.to)) : undefined,
    }));
  }
}

/** The rows of the best setting, for text that the page breaker has no say in. */
export function proseRows(runs: Iterable<StyledText>, style: ProseStyle): Span[][] {
  const rows: Span[][] = [];
  for (const { settings } of proseUnits(runs, style)) {
    const best = settings[0]!;
    for (let line = 0; line < best.count; line++) {
      const spans: Span[] = [];
      best.paint(spans, line);
      rows.push(spans);
    }
  }
  return rows;
}

/** The footnote rows that are due once all of these runs have printed. */
export function dueAfter(runs: readonly StyledText[]): number {
  return runs.reduce((due, run) => Math.max(due, dueAt(run, run.to)), 0);
}
