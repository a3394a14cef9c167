import { bookletSides } from "../../preview/pdf/booklet.js";
import { renderPdf } from "../../preview/pdf/index.js";
import { pdfSheets } from "../../preview/pdf/sheets.js";
import type { Input } from "../../typeset/inputs.js";
import type { TypesetOptions } from "../../typeset/options/types.js";
import { choosePrinter } from "../../typeset/printer.js";
import { type TypesetPages, typeset } from "../../typeset/typeset.js";

/** The PDF has no bytes where there are no pages. A booklet's `sheets` are printed on both sides. */
export async function typesetPdf(
  inputs: Input[],
  options: TypesetOptions,
  copies = 1,
): Promise<{ typesetPages: TypesetPages; pdf: Uint8Array; pages: number; sheets: number }> {
  // A roll has no paper setting, but its pages can be shown on a sheet.
  const { booklet, paper = booklet ? "letter" : undefined } = options;
  const onRoll = (await choosePrinter({ profile: options.profile })).formRows === 0;
  const typesetPages = await typeset(inputs, onRoll ? { ...options, paper: undefined } : options, "picture");
  const { printer, geometry, title, author, warn } = typesetPages;
  const { paperInches } = onRoll && paper ? await choosePrinter({ paper }) : printer;

  const pages = [...typesetPages.pages];
  if (pages.length === 0) return { typesetPages, pdf: new Uint8Array(), pages: 0, sheets: 0 };
  const placing = { geometry, paperInches, rowsAbove: printer.lostRows.top, booklet, copies };
  const pdf = await renderPdf(pages, { ...placing, title, author, warn });
  const sheets = booklet
    ? bookletSides(pages, geometry, paperInches).length / 2
    : pdfSheets(pages, geometry, paperInches, placing.rowsAbove).length;
  return { typesetPages, pdf, pages: pages.length * copies, sheets: sheets * copies };
}
