import { GRAPHICS_CELL, type Row, sameStyle, type Span } from "../../src/model/page.js";
import type { DotsMark } from "../../src/model/paper.js";
import type { Grid } from "../machine/paper-path.js";
import { composeOverstrike } from "./overstrike.js";
import { type ReadText, styleOf } from "./read-text.js";

/** The share of a cell that print must reach into to count, as dots do not fall on cell edges. */
const GRAZE = 0.15;

/** What is printed on one sheet. */
export interface Print {
  /** In the order of printing. */
  runs: ReadText[];
  pictures: DotsMark[];
  grid: Grid;
  /** Where its first row lies, in inches. */
  top: number;
}

interface InkedRow {
  y: number;
  bottom: number;
  row: number;
  runs: ReadText[];
}

/**
 * Puts a sheet's print on its grid. Rows and columns are counted on from the print before them, so that print in
 * another size or spacing keeps its order and never covers its neighbours.
 */
export function sheetRows(print: Print, settle: (row: ReadText[]) => void): Row[] {
  const lines = findLines(print);
  const byRow = new Map(lines.map((line) => [line.row, composeOverstrike(line.runs)]));
  for (const runs of byRow.values()) settle(runs);
  for (const [row, columns] of pictureCells(print, lines))
    byRow.set(row, withPicture(byRow.get(row) ?? [], columns, print.grid));

  const rows: Row[] = [];
  for (const row of [...byRow.keys()].sort((a, b) => a - b)) {
    const spans = toSpans(byRow.get(row)!, print.grid.width);
    if (spans.length === 0) continue;
    while (rows.length < row) rows.push({ spans: [] });
    rows.push({ spans });
  }
  return rows;
}

function findLines({ runs: all, grid, top }: Print): InkedRow[] {
  // Spaces alone make no line: they may only lead to a band of a picture.
  const inked = new Set(all.filter((run) => run.underline || /[^ ]/.test(run.text)).map((run) => run.y));
  const runs = all.filter((run) => inked.has(run.y));
  const lines: InkedRow[] = [];
  const lineOf = new Map<ReadText, InkedRow>();
  for (const run of runs.toSorted((a, b) => a.y - b.y)) {
    let line = lines.at(-1);
    if (!line || run.y + Math.min(run.height, line.bottom - line.y) / 2 >= line.bottom) {
      // A line of tall characters is one row, however far it feeds.
      const from = line ? Math.max(line.y, line.bottom - grid.height) : top;
      const row = (line?.row ?? 0) + Math.max(line ? 1 : 0, Math.round((run.y - from) / grid.height));
      lines.push((line = { y: run.y, bottom: run.y + run.height, row, runs: [] }));
    }
    lineOf.set(run, line);
  }
  for (const run of runs) lineOf.get(run)!.runs.push(run);
  return lines;
}

/** The cells, by row, that the ink of pictures reaches. */
function pictureCells({ pictures, grid, top }: Print, lines: InkedRow[]): Map<number, Set<number>> {
  const cells = new Map<number, Set<number>>();
  let passed = 0;
  for (const mark of pictures.toSorted((a, b) => a.y - b.y)) {
    const ink = inkBox(mark);
    if (!ink) continue;
    while (passed < lines.length && lines[passed]!.y <= mark.y) passed++;
    const { y, row } = lines[passed - 1] ?? { y: top, row: 0 };
    const columns = touched(ink.left / grid.width, ink.right / grid.width);
    for (const at of touched(row + (ink.top - y) / grid.height, row + (ink.bottom - y) / grid.height)) {
      if (!cells.has(at)) cells.set(at, new Set());
      for (const column of columns) cells.get(at)!.add(column);
    }
  }
  return cells;
}

function touched(from: number, to: number): number[] {
  const first = Math.max(0, Math.floor(Math.min(from + GRAZE, (from + to) / 2)));
  return Array.from({ length: Math.max(1, Math.ceil(to - GRAZE) - first) }, (_, index) => first + index);
}

function inkBox({ x, y, columns, rows, dotWidth, dotHeight, dots }: DotsMark) {
  let [left, right, top, bottom] = [columns, 0, rows, 0];
  for (let row = 0; row < rows; row++) {
    const line = dots.subarray(row * columns, (row + 1) * columns);
    const first = line.indexOf(1);
    if (first < 0) continue;
    left = Math.min(left, first);
    right = Math.max(right, line.lastIndexOf(1) + 1);
    top = Math.min(top, row);
    bottom = row + 1;
  }
  if (bottom === 0) return undefined;
  return {
    left: x + left * dotWidth,
    right: x + right * dotWidth,
    top: y + top * dotHeight,
    bottom: y + bottom * dotHeight,
  };
}

/** Text shows in front of a picture. */
function withPicture(runs: ReadText[], columns: Set<number>, { width, height }: Grid): ReadText[] {
  const cells = [...columns].map((column) => ({
    text: GRAPHICS_CELL,
    x: column * width,
    y: 0,
    width,
    height,
  }));
  return composeOverstrike([...cells, ...runs]);
}

function toSpans(runs: ReadText[], cellWidth: number): Span[] {
  const spans: Span[] = [];
  const append = (span: Span) => {
    const last = spans.at(-1);
    if (last && sameStyle(last, span)) last.text += span.text;
    else if (span.text) spans.push({ text: span.text, ...styleOf(span) });
  };
  let x = 0;
  for (const run of runs) {
    // A roll's width is seldom whole cells, and a row set flush right must not gain a column by that.
    const gap = Math.floor((run.x - x) / cellWidth + (run === runs[0] ? GRAZE : 0.5));
    append({ text: " ".repeat(Math.max(0, gap)) });
    append(run);
    x = run.x + run.width;
  }
  for (let last = spans.at(-1); last; last = spans.at(-1)) {
    let end = last.text.length;
    while (last.text[end - 1] === " ") end--;
    last.text = last.text.slice(0, end);
    if (end > 0) break;
    spans.pop();
  }
  return spans;
}
