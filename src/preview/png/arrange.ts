import { cellWidth } from "../../text/cells.js";
import type { Mark, Paper, Sheet } from "../../model/paper.js";
import type { Printer } from "../../model/printer.js";

/** The kind of paper and its widths, in inches. */
export interface Stock {
  kind: "fanfold" | "cut" | "roll";
  /** Tractor strips included. */
  width: number;
  /** From the left edge to the first printable column. */
  inset: number;
}

/** A sheet, or a length of a long strip, and its place in the picture. Lengths are inches. */
export interface PlacedPaper {
  sheet: Sheet;
  /** The part of the sheet that it shows. */
  from: number;
  to: number;
  x: number;
  y: number;
}

export const TRACTOR_STRIP = 0.5;
/** Around the paper, and between columns of it. */
const BORDER = 0.3;
const CUT_GAP = 0.15;
/** A roll is shown in one column up to this length. */
const ROLL_COLUMN = 18;
/** Cut sheets that go side by side before a second row is begun. */
const SHEETS_ACROSS = 3;
/** Lengths that differ by less than this differ only by rounding. */
const TOUCHING = 1e-6;

export function markSize(mark: Mark): { width: number; height: number } {
  return mark.kind === "text"
    ? { width: cellWidth(mark.text) * mark.cellWidth, height: mark.cellHeight }
    : { width: mark.columns * mark.dotWidth, height: mark.rows * mark.dotHeight };
}

function stockOf({ profile, settings, paperInches, columns, cellInches }: Printer): Stock {
  const roll = profile.feed === "roll";
  const isCut = roll ? profile.singleSheets : ["letter", "a4", "legal"].includes(settings.paper);
  const kind = isCut ? "cut" : roll ? "roll" : "fanfold";
  // Wide fanfold is measured with its tractor strips, and narrow fanfold without them.
  const strips = kind === "fanfold" && settings.paper !== "fanfold-wide" ? 2 * TRACTOR_STRIP : 0;
  const width = paperInches.width + strips;
  const printable = roll ? profile.widthDots / profile.dotsPerInch : columns * cellInches.width;
  return { kind, width, inset: Math.max(0, (width - printable) / 2) };
}

/** Where to part a strip, at or before `limit`: midway between two rows, if there is a gap after `earliest`. */
function partingBefore(sheet: Sheet, limit: number, earliest: number): number {
  let [parting, inkEnds] = [limit, earliest];
  for (const mark of sheet.marks.toSorted((a, b) => a.y - b.y)) {
    if (mark.y > inkEnds + TOUCHING) parting = Math.min(limit, (inkEnds + mark.y) / 2);
    inkEnds = Math.max(inkEnds, mark.y + markSize(mark).height);
    if (inkEnds > limit) return parting;
  }
  return limit;
}

/** Continuous paper runs down one column and on at the top of the next. */
function inColumns(sheets: Sheet[], stock: Stock, pitch: number): PlacedPaper[] {
  const gap = stock.kind === "roll" ? CUT_GAP : 0;
  const length = sheets.reduce((sum, sheet) => sum + sheet.height + gap, 0);
  const tallest = sheets.reduce((most, sheet) => Math.max(most, sheet.height), 0);
  const square = Math.sqrt(length * pitch);
  const limit = stock.kind === "roll" ? Math.max(ROLL_COLUMN, square) : Math.max(2 * tallest, square);
  const pieces: PlacedPaper[] = [];
  let [x, y] = [0, 0];
  for (const sheet of sheets)
    for (let from = 0, to; from < sheet.height; from = to) {
      to = sheet.height - from > limit ? partingBefore(sheet, from + limit, from + limit / 2) : sheet.height;
      if (y > 0 && (from > 0 || y + to - from > limit + TOUCHING)) [x, y] = [x + pitch, 0];
      pieces.push({ sheet, from, to, x: BORDER + x, y: BORDER + y });
      y += to - from + gap;
    }
  return pieces;
}

function inRows(sheets: Sheet[], pitch: number): PlacedPaper[] {
  const across = Math.max(SHEETS_ACROSS, Math.ceil(Math.sqrt(sheets.length)));
  const tallest = sheets.reduce((most, sheet) => Math.max(most, sheet.height), 0);
  return sheets.map((sheet, index) => ({
    sheet,
    from: 0,
    to: sheet.height,
    x: BORDER + (index % across) * pitch,
    y: BORDER + Math.floor(index / across) * (tallest + BORDER),
  }));
}

/** Lays all the sheets out in one picture that is roughly square. */
export function arrange(paper: Paper, printer: Printer) {
  // Blank paper that is still in the printer is not part of the job.
  const sheets = paper.sheets.filter((sheet) => sheet.end !== "open" || sheet.marks.length > 0);
  const stock = stockOf(printer);
  // A wide carriage can print beyond narrow paper, and the picture should show that.
  let reach = stock.width;
  for (const sheet of sheets)
    for (const mark of sheet.marks) reach = Math.max(reach, stock.inset + mark.x + markSize(mark).width);
  const pitch = reach + BORDER;
  const pieces = stock.kind === "cut" ? inRows(sheets, pitch) : inColumns(sheets, stock, pitch);
  return {
    stock,
    pieces,
    width: pieces.reduce((most, { x }) => Math.max(most, x + pitch), 0),
    height: pieces.reduce((most, { y, from, to }) => Math.max(most, y + to - from + BORDER), 0),
  };
}
