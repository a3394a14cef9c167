import { buffer } from "node:stream/consumers";
import { type Lettering, loadLettering } from "../../font/faces.js";
import { oneLine } from "../../text/controls.js";
import type { Warn } from "../../model/errors.js";
import type { Geometry } from "../../model/geometry.js";
import type { Page } from "../../model/page.js";
import { reportingMissing } from "../missing.js";
import { bookletSides, type Side } from "./booklet.js";
import { drawFigure } from "./figure.js";
import { type PdfSheet, pdfSheets } from "./sheets.js";
import { rowSetter } from "./text.js";

export interface PdfOptions {
  geometry: Geometry;
  /** A height of 0 is a roll: each page is as long as its rows. */
  paperInches: { width: number; height: number };
  copies?: number;
  title?: string;
  author?: string;
  /** Rows at the top of the paper that the printer cannot reach, and that are not among the pages' own. */
  rowsAbove?: number;
  /** Two pages a side, in the order for folding. */
  booklet?: boolean;
  warn?: Warn;
}

async function drawRows(document: PDFKit.PDFDocument, lettering: Lettering, { rows, grid }: PdfSheet) {
  const setRow = rowSetter(document, lettering, grid);
  for (let row = 0, count; row < rows.length; row += count) {
    const { spans, slice } = rows[row]!;
    count = 1;
    if (slice) {
      while (rows[row + count]?.slice?.index === slice.index + count) count++;
      await drawFigure(document, grid, slice, { row, rows: count });
    } else setRow(spans, row);
  }
}

/** Makes a function that adds the current page's headings, each under the last one of a lower level. */
function bookmarker(document: PDFKit.PDFDocument): (sheet: PdfSheet) => void {
  const open = [{ level: -Infinity, item: document.outline }];
  return ({ headings, grid, width }) => {
    for (const { level, title, row } of headings) {
      while (open.at(-1)!.level >= level) open.pop();
      // pdfkit measures `left` from the right edge.
      const place = { expanded: level === 0, top: grid.top + row * grid.cellHeight, left: width };
      open.push({ level, item: open.at(-1)!.item.addItem(oneLine(title), place) });
    }
  };
}

/** The pages, row for row, as a PDF with embedded fonts, text that can be selected, and bookmarks. */
export async function renderPdf(pages: Page[], options: PdfOptions): Promise<Uint8Array> {
  const [{ default: PDFDocument }, lettering] = await Promise.all([import("pdfkit"), loadLettering()]);
  const { title, author, geometry, paperInches, rowsAbove, booklet } = options;
  const alone = (sheet: PdfSheet): Side => ({ size: [sheet.width, sheet.height], sheets: [sheet] });
  const oneCopy = booklet
    ? bookletSides(pages, geometry, paperInches)
    : pdfSheets(pages, geometry, paperInches, rowsAbove).map(alone);
  const sides = Array.from({ length: options.copies ?? 1 }, () => oneCopy).flat();
  const document = new PDFDocument({
    // ActualText came with 1.5.
    pdfVersion: "1.5",
    autoFirstPage: false,
    // Otherwise pdfkit loads Helvetica's metrics.
    font: "",
    displayTitle: !!title,
    info: {
      Creator: "platen",
      ...(title && { Title: oneLine(title) }),
      ...(author && { Author: oneLine(author) }),
    },
  });
  const addBookmarks = bookmarker(document);
  await reportingMissing(lettering, options.warn, async (letters) => {
    for (const { size, sheets } of sides) {
      document.addPage({ size, margin: 0 });
      // A booklet's pages are out of order, and so would its bookmarks be.
      if (!booklet) addBookmarks(sheets[0]!);
      for (const sheet of sheets) await drawRows(document, letters, sheet);
    }
  });
  document.end();
  return buffer(document);
}
