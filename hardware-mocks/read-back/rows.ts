import { GRAPHICS_CELL, type Row, sameStyle, type Span } from "../../src/model/page.js";
import type { DotsMark } from "../../src/model/paper.js";
import type { CellSize } from "../machine/paper-path.js";
import { composeOverstrike } from "./overstrike.js";
import { type PlacedText, styleOf } from "./placed-text.js";

/** The share of a cell that print must reach into to count, as dots do not fall on cell edges. */
const GRAZE = 0.15;

/** What is printed on one sheet. */
export interface SheetInk {
  /** In the order of printing. */
  texts: PlacedText[];
  pictures: DotsMark[];
  grid: CellSize;
  /** Where its first row lies, in inches. */
  top: number;
}

/** The texts that stand side by side between `y` and `bottom`, and the row of the grid that they count as. */
interface InkedRow {
  y: number;
  bottom: number;
  row: number;
  texts: PlacedText[];
}

/**
 * Puts a sheet's print on its grid. Rows and columns are counted on from the print before them, so that print in
 * another size or spacing keeps its order and never covers its neighbours.
 */
export function sheetRows(sheetInk: SheetInk, settle: (row: PlacedText[]) => void): Row[] {
  const inked = inkedRows(sheetInk);
  const byRow = new Map(inked.map(({ row, texts }) => [row, composeOverstrike(texts)]));
  for (const texts of byRow.values()) settle(texts);
  for (const [row, columns] of pictureCells(sheetInk, inked))
    byRow.set(row, withPicture(byRow.get(row) ?? [], columns, sheetInk.grid));

  const rows: Row[] = [];
  for (const row of [...byRow.keys()].sort((a, b) => a - b)) {
    const spans = toSpans(byRow.get(row)!, sheetInk.grid.width);
    if (spans.length === 0) continue;
    while (rows.length < row) rows.push({ spans: [] });
    rows.push({ spans });
  }
  return rows;
}

function inkedRows({ texts: all, grid, top }: SheetInk): InkedRow[] {
  // Spaces alone make no row, as they may only be the margin of a picture.
  const heights = new Set(
    all.filter((placed) => placed.underline || /[^ ]/.test(placed.text)).map((placed) => placed.y),
  );
  const texts = all.filter((placed) => heights.has(placed.y));
  const inked: InkedRow[] = [];
  const rowOf = new Map<PlacedText, InkedRow>();
  for (const placed of texts.toSorted((a, b) => a.y - b.y)) {
    let current = inked.at(-1);
    if (!current || placed.y + Math.min(placed.height, current.bottom - current.y) / 2 >= current.bottom) {
      // A row of tall characters is one row, however far it feeds.
      const from = current ? Math.max(current.y, current.bottom - grid.height) : top;
      const row =
        (current?.row ?? 0) + Math.max(current ? 1 : 0, Math.round((placed.y - from) / grid.height));
      inked.push((current = { y: placed.y, bottom: placed.y + placed.height, row, texts: [] }));
    }
    rowOf.set(placed, current);
  }
  for (const placed of texts) rowOf.get(placed)!.texts.push(placed);
  return inked;
}

/** The cells, by row, that the ink of pictures reaches. */
function pictureCells({ pictures, grid, top }: SheetInk, inked: InkedRow[]): Map<number, Set<number>> {
  const cells = new Map<number, Set<number>>();
  let passed = 0;
  for (const mark of pictures.toSorted((a, b) => a.y - b.y)) {
    const ink = inkBox(mark);
    if (!ink) continue;
    while (passed < inked.length && inked[passed]!.y <= mark.y) passed++;
    const { y, row } = inked[passed - 1] ?? { y: top, row: 0 };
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
    const dotRow = dots.subarray(row * columns, (row + 1) * columns);
    const first = dotRow.indexOf(1);
    if (first < 0) continue;
    left = Math.min(left, first);
    right = Math.max(right, dotRow.lastIndexOf(1) + 1);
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
function withPicture(texts: PlacedText[], columns: Set<number>, { width, height }: CellSize): PlacedText[] {
  const cell = { text: GRAPHICS_CELL, y: 0, width, height };
  const cells = [...columns].map((column) => ({ ...cell, x: column * width }));
  return composeOverstrike([...cells, ...texts]);
}

function toSpans(texts: PlacedText[], cellWidth: number): Span[] {
  const spans: Span[] = [];
  const append = (span: Span) => {
    const last = spans.at(-1);
    if (last && sameStyle(last, span)) last.text += span.text;
    else if (span.text) spans.push({ text: span.text, ...styleOf(span) });
  };
  let x = 0;
  for (const placed of texts) {
    // A roll's width is seldom whole cells, and a row set flush right must not gain a column by that.
    const gap = Math.floor((placed.x - x) / cellWidth + (placed === texts[0] ? GRAZE : 0.5));
    append({ text: " ".repeat(Math.max(0, gap)) });
    append(placed);
    x = placed.x + placed.width;
  }
  for (let last = spans.at(-1); last; last = spans.at(-1)) {
    last.text = last.text.replace(/(?<! ) +$/, "");
    if (last.text) break;
    spans.pop();
  }
  return spans;
}
