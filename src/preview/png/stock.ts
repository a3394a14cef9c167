import { type Canvas, fillBox, SHADE, stamp } from "./canvas.js";
import { type PlacedPaper, type Stock, TRACTOR_STRIP } from "./arrange.js";
import { discMask } from "./masks.js";

// Inches. Tractor holes are 5/32 across and half an inch apart, in the middle of their strip.
const HOLE = { radius: 5 / 64, pitch: 0.5 };
const PERFORATION = { along: { cut: 0.035, tie: 0.03 }, across: { cut: 0.12, tie: 0.045 }, width: 0.008 };
const TOOTH = { width: 0.08, height: 0.035 };
const SHADOW = 0.025;

/** A piece's box in whole pixels. */
function boxOf({ pixelsPerInch }: Canvas, stock: Stock, { x, y, from, to }: PlacedPaper) {
  const [left, top] = [Math.round(x * pixelsPerInch), Math.round(y * pixelsPerInch)];
  const height = Math.round((y + to - from) * pixelsPerInch) - top;
  return { left, top, width: Math.round(stock.width * pixelsPerInch), height };
}

type Box = ReturnType<typeof boxOf>;

function drawFanfold(canvas: Canvas, { left, top, width, height }: Box, piece: PlacedPaper): void {
  const pixels = (inches: number) => Math.max(1, Math.round(inches * canvas.pixelsPerInch));
  const line = pixels(PERFORATION.width);
  const dashes = (
    length: number,
    { cut, tie }: typeof PERFORATION.along,
    draw: (at: number, size: number) => void,
  ) => {
    for (let at = 0; at < length; at += pixels(cut + tie)) draw(at, Math.min(pixels(cut), length - at));
  };
  for (const x of [left + pixels(TRACTOR_STRIP), left + width - pixels(TRACTOR_STRIP)])
    dashes(height, PERFORATION.along, (y, size) =>
      fillBox(canvas, SHADE.perforation, x, top + y, line, size),
    );
  if (piece.sheet.end === "form")
    dashes(width, PERFORATION.across, (x, size) =>
      fillBox(canvas, SHADE.perforation, left + x, top + height - 2 * line, size, 2 * line),
    );

  const radius = HOLE.radius * canvas.pixelsPerInch;
  const hole = discMask(0, 0, radius);
  for (let y = pixels(HOLE.pitch / 2); y + radius < height; y += pixels(HOLE.pitch))
    for (const x of [left + pixels(TRACTOR_STRIP / 2), left + width - pixels(TRACTOR_STRIP / 2)])
      stamp(canvas, hole, SHADE.desk - SHADE.paper, x, top + y);
}

/** Gives the ends of a strip teeth where it was cut, outside its box so that they take none of its length. */
function drawCuts(canvas: Canvas, box: Box, { sheet, from, to }: PlacedPaper, shade: number): void {
  const teeth = Math.round(box.width / canvas.pixelsPerInch / TOOTH.width);
  for (let x = 0; x < box.width; x++) {
    const rise = 1 - Math.abs(2 * ((((x + 0.5) * teeth) / box.width) % 1) - 1);
    const height = Math.round(rise * TOOTH.height * canvas.pixelsPerInch);
    if (from === 0) fillBox(canvas, shade, box.left + x, box.top - height, 1, height);
    if (to === sheet.height && sheet.end === "cut")
      fillBox(canvas, shade, box.left + x, box.top + box.height, 1, height);
  }
}

/** Draws the blank paper on its desk. */
export function drawStock(canvas: Canvas, stock: Stock, pieces: PlacedPaper[]): void {
  canvas.grey.fill(SHADE.desk);
  const layers = [
    { shade: SHADE.shadow, offset: Math.round(SHADOW * canvas.pixelsPerInch) },
    { shade: SHADE.paper, offset: 0 },
  ];
  for (const { shade, offset } of layers)
    for (const piece of pieces) {
      const box = boxOf(canvas, stock, piece);
      box.left += offset;
      box.top += offset;
      fillBox(canvas, shade, box.left, box.top, box.width, box.height);
      if (stock.kind === "roll") drawCuts(canvas, box, piece, shade);
    }
  if (stock.kind === "fanfold")
    for (const piece of pieces) drawFanfold(canvas, boxOf(canvas, stock, piece), piece);
}
