import { cellWidth } from "../../text/cells.js";
import type { Geometry } from "../../model/geometry.js";
import { type Page, type Row, rowText } from "../../model/page.js";
import { POINTS_PER_INCH } from "../../model/units.js";

/** The rows on one page of the PDF, with its size and the grid's place on it, in points. */
export interface PdfSheet {
  rows: Row[];
  headings: NonNullable<Page["headings"]>;
  width: number;
  height: number;
  grid: Grid;
}

export interface Grid {
  left: number;
  top: number;
  cellWidth: number;
  cellHeight: number;
}

/** What an office printer cannot reach at each edge of a sheet. */
const UNPRINTABLE = 18;
/** Above and below the rows of a page that has no length of its own. */
const END_MARGIN = { sheet: 36, roll: 12 };
/** The longest page that viewers must accept: ISO 32000-1, annex C. */
const LONGEST_PAGE = 14_400;

/** From the first column or row that can hold ink to the end of the last. */
interface Extent {
  from: number;
  to: number;
}

/** The area inside the margins, and any ink outside them, as text that was already paginated may have. */
function inkedArea(
  pages: Page[],
  { width, pageLength, margins }: Geometry,
): { across: Extent; down: Extent } {
  const across = { from: margins.left, to: width - margins.right };
  const down = { from: margins.top, to: pageLength - margins.bottom };
  for (const page of pages)
    page.rows.forEach((row, index) => {
      const text = rowText(row);
      const indent = text.search(/[^ ]/);
      if (indent < 0) return;
      across.from = Math.min(across.from, indent);
      across.to = Math.max(across.to, cellWidth(text));
      down.from = Math.min(down.from, index);
      down.to = Math.max(down.to, Math.min(index + 1, pageLength));
    });
  return { across, down };
}

/** Parts a page that is longer than a sheet. A figure moves whole to the next sheet if that can hold it. */
function split(page: Page, capacity: number): Pick<PdfSheet, "rows" | "headings">[] {
  const parts = [];
  let from = 0;
  do {
    let to = from + capacity;
    const slice = page.rows[to]?.slice;
    if (slice && slice.figure.rows <= capacity && to - slice.index > from) to -= slice.index;
    const headings = (page.headings ?? [])
      .filter(({ row }) => row >= from && row < to)
      .map((heading) => ({ ...heading, row: heading.row - from }));
    parts.push({ rows: page.rows.slice(from, to), headings });
    from = to;
  } while (from < page.rows.length);
  return parts;
}

/**
 * Places the grid on the paper, the same for every page: centred across it and from its top, as a printer sets
 * it. The grid is moved, and scaled down, only as far as it must be to keep all ink within reach.
 */
export function pdfSheets(
  pages: Page[],
  geometry: Geometry,
  paperInches: { width: number; height: number },
  rowsAbove = 0,
): PdfSheet[] {
  const width = paperInches.width * POINTS_PER_INCH;
  const height = paperInches.height * POINTS_PER_INCH;
  const roll = height === 0;
  const fixedLength = !roll && geometry.pageLength > 0;
  const edge = roll ? 0 : UNPRINTABLE;
  const { across, down } = inkedArea(pages, geometry);

  const fitting = (paper: number, cells: number, ink: Extent, cellInches: number) =>
    Math.min(paper / cells, (paper - 2 * edge) / Math.max(1, ink.to - ink.from)) / cellInches;
  const pointsPerInch = Math.min(
    POINTS_PER_INCH,
    fitting(width, geometry.width, across, geometry.cellInches.width),
    fixedLength ? fitting(height, geometry.pageLength, down, geometry.cellInches.height) : Infinity,
  );
  const cellWidth = geometry.cellInches.width * pointsPerInch;
  const cellHeight = geometry.cellInches.height * pointsPerInch;

  const withinReach = (wanted: number, paper: number, ink: Extent, cell: number) =>
    Math.max(edge - ink.from * cell, Math.min(wanted, paper - edge - ink.to * cell));
  const left = withinReach((width - geometry.width * cellWidth) / 2, width, across, cellWidth);
  const top = fixedLength
    ? withinReach(rowsAbove * cellHeight, height, down, cellHeight)
    : END_MARGIN[roll ? "roll" : "sheet"];
  const capacity = fixedLength
    ? geometry.pageLength
    : Math.max(1, Math.floor(((height || LONGEST_PAGE) - 2 * top) / cellHeight));

  return pages
    .flatMap((page) => split(page, capacity))
    .map((part) => ({
      ...part,
      width,
      height: height || 2 * top + part.rows.length * cellHeight,
      grid: { left, top, cellWidth, cellHeight },
    }));
}
