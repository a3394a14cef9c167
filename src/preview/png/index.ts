import { loadLettering } from "../../font/faces.js";
import { inputError, type Warn } from "../../model/errors.js";
import type { Paper } from "../../model/paper.js";
import type { Printer } from "../../model/printer.js";
import type { Canvas } from "./canvas.js";
import { greyPng } from "../grey-png.js";
import { reportingMissing } from "../missing.js";
import { drawInk } from "./ink.js";
import { arrange } from "./arrange.js";
import { drawStock } from "./stock.js";

/** A 24-pin printer's resolution. A roll is drawn at its own, a pixel for each dot. */
const SHEET_PIXELS_PER_INCH = 180;
/** Tried in turn. Below the last, condensed type cannot be read. */
const REDUCTIONS = [1, 5 / 6, 2 / 3];
/** About thirty sheets at the lowest resolution, and 200 MB in a viewer. */
const MOST_PIXELS = 50_000_000;

/** One picture of the paper as it came out of the printer, in its true proportions. */
export async function renderPng(paper: Paper, printer: Printer, warn?: Warn): Promise<Uint8Array> {
  const { stock, pieces, width, height } = arrange(paper, printer);
  if (pieces.length === 0)
    throw inputError("no paper came out, so there is nothing to draw. Give input that prints something.");
  const full = printer.profile.feed === "roll" ? printer.profile.dotsPerInch : SHEET_PIXELS_PER_INCH;
  const size = REDUCTIONS.map((reduction) => Math.round(full * reduction))
    .map((pixelsPerInch) => ({
      pixelsPerInch,
      width: Math.round(width * pixelsPerInch),
      height: Math.round(height * pixelsPerInch),
    }))
    .find(({ width, height }) => width * height <= MOST_PIXELS);
  if (!size)
    throw inputError(
      "this is too much paper for one picture. Choose fewer pages with `pages`, or write a PDF instead.",
    );
  const canvas: Canvas = { ...size, grey: new Uint8Array(size.width * size.height) };
  drawStock(canvas, stock, pieces);
  await reportingMissing(await loadLettering(), warn, (letters) => drawInk(canvas, stock, pieces, letters));
  return greyPng(canvas, "type");
}
