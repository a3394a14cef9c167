import type { Geometry } from "../../model/geometry.js";
import type { Page } from "../../model/page.js";
import { type PdfSheet, pdfSheets } from "./sheets.js";

const PAGES_A_SHEET = 4;

/**
 * The pages on each side of each sheet, left then right, counted from 0. Stacked and folded, the sheets read in
 * order. Numbers past the last page are the blank ones at the end.
 */
function bookletOrder(pages: number): [left: number, right: number][] {
  const padded = Math.ceil(pages / PAGES_A_SHEET) * PAGES_A_SHEET;
  return Array.from({ length: padded / 2 }, (_, side) =>
    side % 2 === 0 ? [padded - 1 - side, side] : [side, padded - 1 - side],
  );
}

/** One side of a sheet: its size in points, and the pages on it. */
export interface Side {
  size: [width: number, height: number];
  sheets: PdfSheet[];
}

/** Turns the paper on its side, and makes each page as large as fits one half of it. */
export function bookletSides(
  pages: Page[],
  geometry: Geometry,
  paper: { width: number; height: number },
): Side[] {
  const [short, long] = [Math.min(paper.width, paper.height), Math.max(paper.width, paper.height)];
  const halves = pdfSheets(pages, geometry, { width: long / 2, height: short });
  const { width, height, grid } = halves[0]!;
  // A page that was scaled to the width of a half may leave some of its height over.
  const centred = geometry.pageLength > 0 ? (height - geometry.pageLength * grid.cellHeight) / 2 : 0;
  const top = Math.max(grid.top, centred);
  return bookletOrder(halves.length).map((pair) => ({
    size: [2 * width, height],
    sheets: pair.flatMap((index, half) => {
      const sheet = halves[index];
      return sheet ? [{ ...sheet, grid: { ...grid, top, left: grid.left + half * width } }] : [];
    }),
  }));
}
