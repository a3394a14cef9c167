// Draws one sheet: its bytes go to the virtual printer, and what that prints is inked as in a PNG preview.
import { PNG } from "pngjs";
import { headStart } from "../../hardware-mocks/machine/paper-path.js";
import { interpret } from "../../hardware-mocks/virtual-printer.js";
import type { Encoder } from "../../profiles/contract.js";
import { createEncoder } from "../../profiles/encode/encoder.js";
import { pictureDots } from "../../profiles/encode/picture-dots.js";
import { idealSheet } from "../api/preview-png.js";
import { joinSteps } from "../deliver/job.js";
import { type Lettering, loadLettering } from "../font/faces.js";
import type { Sheet } from "../model/paper.js";
import type { Printer } from "../model/printer.js";
import type { Side } from "../preview/pdf/booklet.js";
import type { PdfSheet } from "../preview/pdf/sheets.js";
import { arrange, type Stock } from "../preview/png/arrange.js";
import { SHADE } from "../preview/png/canvas.js";
import { drawInk } from "../preview/png/ink.js";
import { pagesText } from "../preview/text.js";
import { type Leaf, leafAt, type Proof } from "./proof.js";
import type { Drawing, View } from "./protocol.js";
import { POINTS_PER_INCH } from "../model/units.js";

/** A form can be of any length, and a browser's canvas cannot. */
const MOST_PIXELS = 12_000_000;

/** CSS pixels an inch, where there is room. A sheet is life-size, and a roll's small type is enlarged. */
const SCALE = { fanfold: 96, cut: 96, roll: 132 };

/** Even packed in haste, a sheet takes a tenth of the bytes, and the browser unpacks it off its main thread. */
const QUICK_GREY_PNG = {
  colorType: 0,
  inputColorType: 0,
  inputHasAlpha: false,
  filterType: 0,
  deflateLevel: 1,
} as const;

/** Inches. Fine enough for a picture's dots to pass for greys. */
const PICTURE_DOT = 1 / 240;

const encoders = new WeakMap<Proof, Promise<Encoder>>();
let lettering: Promise<Lettering> | undefined;

async function printedPaper(proof: Proof, leaf: Leaf): Promise<{ sheet: Sheet; stock: Stock }> {
  const { printer, beyondAscii, pages } = proof;
  if (!encoders.has(proof)) encoders.set(proof, createEncoder(printer, beyondAscii));
  const encoder = await encoders.get(proof)!;
  const rows = joinSteps(encoder.rows(leaf));
  const goesOn = printer.formRows === 0 && !leaf.endsPage;
  const end = goesOn ? encoder.stay(leaf) : encoder.pageEnd(leaf, !pages.at(leaf.pageIndex + 1));
  const { paper } = interpret(Buffer.concat([encoder.opening, rows, end, encoder.closing]), printer);
  return { sheet: paper.sheets[0]!, stock: arrange(paper, printer).stock };
}

const inches = (points: number) => points / POINTS_PER_INCH;

function pdfMarks({ rows, grid }: PdfSheet, printer: Printer): Sheet["marks"] {
  const cell = { width: inches(grid.cellWidth), height: inches(grid.cellHeight) };
  const { marks } = idealSheet({ number: 0, rows }, { ...printer, cellInches: cell });
  rows.forEach(({ slice }, row) => {
    if (!slice || (slice.index > 0 && row > 0)) return;
    const { figure, index } = slice;
    const dotsIn = (length: number) => Math.ceil(length / PICTURE_DOT);
    const box = { width: dotsIn(figure.columns * cell.width), height: dotsIn(figure.rows * cell.height) };
    const { dots } = pictureDots(figure.picture, box, 1);
    const place = { x: figure.column * cell.width, y: (row - index) * cell.height };
    const size = { dotWidth: PICTURE_DOT, dotHeight: PICTURE_DOT, columns: box.width, rows: box.height };
    marks.push({ kind: "dots", ...place, ...size, dots });
  });
  return marks.map((mark) => ({ ...mark, x: mark.x + inches(grid.left), y: mark.y + inches(grid.top) }));
}

/** A page of a PDF, which no virtual printer reads. */
function pdfPaper({ size: [width, height], sheets }: Side, printer: Printer): { sheet: Sheet; stock: Stock } {
  return {
    sheet: {
      marks: sheets.flatMap((sheet) => pdfMarks(sheet, printer)),
      end: "form",
      height: inches(height),
    },
    stock: { kind: "cut", width: inches(width), inset: 0 },
  };
}

export async function drawSheet(
  proof: Proof,
  index: number,
  view: View,
  signal: AbortSignal,
): Promise<Drawing | null> {
  const leaf = await leafAt(proof, index, signal);
  if (!leaf) return null;
  const { printer } = proof;
  const { sheet, stock } = leaf.pdf ? pdfPaper(leaf.pdf, printer) : await printedPaper(proof, leaf);
  const lead = stock.kind === "roll" ? headStart(printer) : 0;
  const height = leaf.pdf ? sheet.height : printer.paperInches.height || sheet.height - lead;
  const size = { width: stock.width, height };

  const scale = Math.min(view.width / size.width, SCALE[stock.kind]);
  const pixelsPerInch = Math.min(scale * view.density, Math.sqrt(MOST_PIXELS / size.width / size.height));
  const toPixels = (length: number) => Math.max(1, Math.round(length * pixelsPerInch));
  const pixels = { width: toPixels(size.width), height: toPixels(size.height) };
  const grey = new Uint8Array(pixels.width * pixels.height).fill(SHADE.paper);
  const piece = { sheet, from: lead, to: sheet.height, x: 0, y: 0 };
  drawInk({ ...pixels, grey, pixelsPerInch }, stock, [piece], await (lettering ??= loadLettering()));
  const isCut = sheet.end === "cut";
  return {
    page: leaf.number,
    stock: stock.kind,
    inches: size,
    scale,
    lead,
    isCut,
    text: pagesText([leaf]),
    png: PNG.sync.write({ ...pixels, data: Buffer.from(grey.buffer) } as PNG, QUICK_GREY_PNG),
  };
}
