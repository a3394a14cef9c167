import { inputError } from "../model/errors.js";
import type { Geometry } from "../model/geometry.js";
import type { Printer } from "../model/printer.js";
import type { TypesetOptions } from "./options.js";

// On 80 by 66 these give margins of 8 columns and 3 rows, and so a measure of 64.
const COLUMNS_A_MARGIN_COLUMN = 10;
const ROWS_A_MARGIN_ROW = 22;

/** One geometry for each width that is to be tried, widest first. */
export function geometries(printer: Printer, options: TypesetOptions): Geometry[] {
  const width = options.width ?? printer.columns;
  const { min, max } = typeof width === "number" ? { min: width, max: width } : width;
  const pageLength = options.pageLength ?? printer.formRows;
  // A roll has its own unprintable edges, and paper to save.
  const onSheet = printer.formRows > 0;
  const side = options.margin ?? (onSheet ? Math.floor(max / COLUMNS_A_MARGIN_COLUMN) : 0);
  const end = options.margin ?? (onSheet ? Math.floor(pageLength / ROWS_A_MARGIN_ROW) : 0);
  const margins = {
    left: options.marginLeft ?? side,
    right: options.marginRight ?? side,
    top: options.marginTop ?? end,
    bottom: options.marginBottom ?? end,
  };
  const { cellInches } = printer;
  return Array.from({ length: max - min + 1 }, (_, i) => ({
    width: max - i,
    pageLength,
    margins,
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
  if (formRows > 0 && pageLength > formRows) {
    throw inputError(
      `a page length of ${pageLength} exceeds the ${formRows} rows of a form on ${profile.id}. ` +
        `Give \`pageLength: ${formRows}\` or less, a longer \`paper\`, or \`linesPerInch: 8\`.`,
    );
  }
}
