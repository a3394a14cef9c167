import { interpret } from "../../hardware-mocks/virtual-printer.js";
import { cellWidth } from "../text/cells.js";
import { visualSpans } from "../text/visual.js";
import type { Page } from "../model/page.js";
import type { Sheet, TextMark } from "../model/paper.js";
import type { Printer } from "../model/printer.js";
import { pagesJob } from "./job/job.js";
import { joinSteps } from "../deliver/job.js";
import type { Input } from "../typeset/inputs.js";
import type { TypesetOptions } from "../typeset/options/types.js";
import { typeset } from "../typeset/typeset.js";

// Of the distance between rows.
const LETTER_HEIGHT = 0.8;

/** The sheet that a printer with every character and style would make of a page. */
export function idealSheet(page: Page, { cellInches, paperInches }: Printer): Sheet {
  const marks = page.rows.flatMap((row, index) => {
    let column = 0;
    return visualSpans(row.spans).map((span): TextMark => {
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

/** A picture of the paper. With a profile, it is what the virtual printer makes of the job's bytes. */
export async function previewPng(inputs: Input[], options: TypesetOptions = {}): Promise<Uint8Array> {
  const { renderPng } = await import("../preview/png/index.js");
  const typesetPages = await typeset(inputs, options, "text");
  const { printer, pages, geometry, warn } = typesetPages;
  const paper = options.profile
    ? interpret(joinSteps((await pagesJob(typesetPages, {})).steps), printer).paper
    : { sheets: Array.from(pages, (page) => idealSheet(page, printer)) };
  // Without a profile, the pages may be wider than the paper.
  const columns = Math.max(geometry.width, printer.columns);
  const width = printer.paperInches.width + (columns - printer.columns) * printer.cellInches.width;
  const png = await renderPng(
    paper,
    { ...printer, columns, paperInches: { ...printer.paperInches, width } },
    warn,
  );
  typesetPages.report();
  return png;
}
