import { inputError } from "../model/errors.js";
import type { Geometry } from "../model/geometry.js";
import { type Printer, reachableRows } from "../model/printer.js";
import type { TypesetOptions } from "./options/types.js";

// On 80 by 66 these give margins of 8 columns and 3 rows, and so a measure of 64.
const COLUMNS_A_MARGIN_COLUMN = 10;
const ROWS_A_MARGIN_ROW = 22;

/** One geometry for each width that is to be tried, widest first. */
export function geometries(printer: Printer, options: TypesetOptions): Geometry[] {
  const width = options.width ?? printer.columns;
  const { min, max } = typeof width === "number" ? { min: width, max: width } : width;
  const { formRows, lostRows, cellInches } = printer;
  const pageLength = options.pageLength ?? reachableRows(printer);
  // A roll has its own unprintable edges, and paper to save.
  const onSheet = formRows > 0;
  const side = options.margin ?? (onSheet ? Math.floor(max / COLUMNS_A_MARGIN_COLUMN) : 0);
  const usualEnd = onSheet ? Math.floor((options.pageLength ?? formRows) / ROWS_A_MARGIN_ROW) : 0;
  // The rows that a printer cannot reach on a single sheet already make part of a margin.
  const end = (lost: number) => options.margin ?? Math.max(0, usualEnd - lost);
  const margins = {
    left: options.marginLeft ?? side,
    right: options.marginRight ?? side,
    top: options.marginTop ?? end(lostRows.top),
    bottom: options.marginBottom ?? end(lostRows.bottom),
  };
  // Default margins give way to typed lines. Those that the user gave stand.
  const spare = (given: number | undefined) => ((given ?? options.margin) === undefined ? side : 0);
  const spareMargins = { left: spare(options.marginLeft), right: spare(options.marginRight) };
  return Array.from({ length: max - min + 1 }, (_, i) => ({
    width: max - i,
    pageLength,
    margins,
    spareMargins,
    isRoll: !onSheet,
    cellInches,
  }));
}

export function checkFit({ width, pageLength }: Geometry, { columns, formRows, profile }: Printer): void {
  if (width > columns) {
    const smaller = profile.feed === "roll" ? "a smaller `font`" : "a closer `pitch`";
    throw inputError(
      `a width of ${width} exceeds the ${columns} columns of ${profile.id}. ` +
        `Give \`width: ${columns}\` or less, ${smaller} if it has one, or a wider printer's \`profile\`.`,
    );
  }
  if (profile.feed === "roll" && profile.singleSheets && (pageLength === 0 || pageLength > formRows)) {
    throw inputError(
      `${profile.id} drops whatever follows the end of a sheet. Give a \`pageLength\` from 1 to ${formRows}, ` +
        'or `profile: "phomemo-m08f-roll"` for continuous paper.',
    );
  }
  if (formRows > 0 && pageLength > formRows) {
    throw inputError(
      `a page length of ${pageLength} exceeds the ${formRows} rows of a form on ${profile.id}. ` +
        `Give \`pageLength: ${formRows}\` or less, a longer \`paper\`, or \`linesPerInch: 8\`.`,
    );
  }
}
