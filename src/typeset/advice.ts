// Warnings that name a setting which would serve better.
import { setUpPrinter } from "../../profiles/catalogue/settings.js";
import { typedWidth } from "../layout/index.js";
import type { Document } from "../model/document.js";
import type { Warn } from "../model/errors.js";
import type { Geometry } from "../model/geometry.js";
import { type Printer, type PrinterSettings, reachableRows } from "../model/printer.js";
import { cellWidth } from "../text/cells.js";
import type { TypesetOptions } from "./options/types.js";

/** A page length is not a form's length: the printer still feeds a whole form after each page. */
export function adviseOnForm(printer: Printer, { pageLength }: TypesetOptions, warn: Warn): void {
  const { formRows, paperInches, cellInches } = printer;
  if (!pageLength || formRows === 0) return;
  const inches = (length: number) => Number(length.toFixed(3));
  const form = (height: number) => `\`paper: "${inches(paperInches.width)}x${inches(height)}"\``;
  const usable = reachableRows(printer);
  if (pageLength > usable) {
    warn(
      `a single sheet takes only ${usable} rows, so pages of ${pageLength} will spill onto a second. ` +
        `Leave out \`pageLength\`, or give ${form(formRows * cellInches.height)} if the paper is continuous.`,
    );
  } else if (pageLength <= formRows / 2) {
    warn(
      `each page of ${pageLength} rows still takes a form of ${formRows}. ` +
        `If your forms are shorter, give their size in inches, such as ${form(pageLength * cellInches.height)}.`,
    );
  }
}

function widestReadyMadeRow({ blocks }: Document): number {
  const rows = blocks.flatMap((block) => (block.kind === "pages" ? block.pages.flat() : []));
  return rows.reduce(
    (widest, row) =>
      Math.max(
        widest,
        cellWidth(
          row
            .map(({ text }) => text)
            .join("")
            .trimEnd(),
        ),
      ),
    0,
  );
}

/** Where typed lines are too long for the row, names the largest type in which they would fit. */
export function adviseOnWidth(documents: Document[], geometry: Geometry, printer: Printer, warn: Warn): void {
  const { margins, spareMargins = { left: 0, right: 0 } } = geometry;
  const standing = margins.left + margins.right - spareMargins.left - spareMargins.right;
  const needed = Math.max(
    ...documents.flatMap((document) => [typedWidth(document) + standing, widestReadyMadeRow(document)]),
  );
  if (needed <= printer.columns) return;

  const { profile, settings } = printer;
  const smaller: PrinterSettings[] =
    profile.feed === "roll"
      ? profile.fonts.b
        ? [{ font: "b" }]
        : []
      : profile.pitches.toSorted((a, b) => a - b).map((pitch) => ({ pitch }));
  const paper = profile.feed === "roll" ? undefined : settings.paper;
  const fit = smaller.find((type) => setUpPrinter(profile, { paper, ...type }).columns >= needed);
  if (!fit) return;
  const setting = fit.font ? '`font: "b"`' : `\`pitch: ${fit.pitch}\``;
  warn(
    `the longest line needs ${needed} columns, and ${profile.id} has ${printer.columns}. It would fit with ${setting}.`,
  );
}
