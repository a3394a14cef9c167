import { interpret } from "../../../hardware-mocks/virtual-printer.js";
import { cellWidth } from "../../text/cells.js";
import type { Page } from "../../model/page.js";
import type { Sheet, TextMark } from "../../model/paper.js";
import type { Printer } from "../../model/printer.js";
import { renderPng } from "../../preview/png/index.js";
import { pagesJob } from "./job.js";
import { joinSteps } from "../../deliver/job.js";
import type { TypesetPages } from "../../typeset/typeset.js";

// Of the distance between rows.
const LETTER_HEIGHT = 0.8;

/** The sheet that a printer with every character and style would make of a page. */
function idealSheet(page: Page, { cellInches, paperInches }: Printer): Sheet {
  const marks = page.rows.flatMap((row, index) => {
    let column = 0;
    return row.spans.map((span): TextMark => {
      const [x, y] = [column * cellInches.width, index * cellInches.height];
      column += cellWidth(span.text);
      return {
        ...span,
        kind: "text",
        x,
        y,
        cellWidth: cellInches.width,
        cellHeight: cellInches.height * LETTER_HEIGHT,
      };
    });
  });
  return { marks, end: "form", height: Math.max(paperInches.height, page.rows.length * cellInches.height) };
}

/** With `throughPrinter`, what is drawn is what the virtual printer makes of the job's bytes. */
export async function drawPages(typesetPages: TypesetPages, throughPrinter: boolean): Promise<Uint8Array> {
  const { printer, pages, geometry, warn } = typesetPages;
  if (throughPrinter)
    return renderPng(
      interpret(joinSteps((await pagesJob(typesetPages, {})).steps), printer).paper,
      printer,
      warn,
    );
  const extraInches = Math.max(0, geometry.width - printer.columns) * printer.cellInches.width;
  const paperInches = { ...printer.paperInches, width: printer.paperInches.width + extraInches };
  const wideEnough = { ...printer, columns: Math.max(geometry.width, printer.columns), paperInches };
  return renderPng({ sheets: Array.from(pages, (page) => idealSheet(page, printer)) }, wideEnough, warn);
}
