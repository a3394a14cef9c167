import type { Lettering } from "../../font/faces.js";
import type { Letter } from "../../font/letter.js";
import { letterMask, type Mask } from "../../font/outline.js";
import { cellWidth } from "../../text/cells.js";
import { inkUnits } from "../../text/shaping.js";
import { oneLine } from "../../text/controls.js";
import type { Picture } from "../../model/page.js";
import type { TextMark } from "../../model/paper.js";
import { type Canvas, SHADE, stamp } from "./canvas.js";
import { markSize, type PlacedPaper, type Stock } from "./arrange.js";
import { boxMask, dotsMask } from "./masks.js";

// As shares of a mark's cellHeight. The baseline lies between those of glyphs that are drawn as graphics: 7/9 on a
// 9-pin printer and 7/8 elsewhere.
const EM = 1.04;
const BASELINE = 0.83;
const UNDERLINE = { top: 0.97, thickness: 0.06 };
/** The places within a pixel at which a letter can start. */
const PHASES = 4;
const INK = SHADE.ink - SHADE.paper;

/** Keeps each letter's mask for every size and place within a pixel at which it is drawn. */
const masks = new WeakMap<Letter, Map<string, Mask>>();

function maskOf(letter: Letter, phase: number, width: number, height: number): Mask {
  if (!masks.has(letter)) masks.set(letter, new Map());
  const [sizes, key] = [masks.get(letter)!, `${phase} ${width} ${height}`];
  if (!sizes.has(key))
    sizes.set(key, letterMask(letter, phase / PHASES, { width: width / letter.width, height }));
  return sizes.get(key)!;
}

/** The rows of the canvas that a piece may ink. Ink may cross a sheet's ends, but not where a strip is parted. */
function rowsFor(canvas: Canvas, { sheet, from, to, y }: PlacedPaper): Picture & { top: number } {
  const top = from > 0 ? Math.floor(y * canvas.pixelsPerInch) : 0;
  const bottom = to < sheet.height ? Math.ceil((y + to - from) * canvas.pixelsPerInch) : canvas.height;
  const { width, grey } = canvas;
  return { top, width, height: bottom - top, grey: grey.subarray(top * width, bottom * width) };
}

/** Draws all that was printed on the pieces. */
export function drawInk(canvas: Canvas, stock: Stock, pieces: PlacedPaper[], lettering: Lettering): void {
  const { pixelsPerInch } = canvas;

  function drawText(target: Picture, mark: TextMark, left: number, top: number, struck: Set<string>): void {
    const text = oneLine(mark.text);
    const [cell, height] = [mark.cellWidth * pixelsPerInch, mark.cellHeight * pixelsPerInch];
    const baseline = Math.round(top + BASELINE * height);
    const change = mark.reverse ? -INK : INK;
    const rule = (y: number, thickness: number) =>
      boxMask(left, Math.round(y), cellWidth(text) * cell, Math.max(1, Math.round(thickness)));
    if (mark.reverse) stamp(target, rule(top, height), INK);
    let column = 0;
    for (const cluster of inkUnits(text)) {
      const cells = cellWidth(cluster);
      // An accent that is struck alone belongs over the cell before it.
      const x = Math.round((left + (cells === 0 ? column - 1 : column) * cell) * PHASES);
      column += cells;
      if (cluster === " ") continue;
      // A second strike in one place spreads the ink: that is how a plain printer makes bold.
      const place = `${x} ${baseline} ${cluster}`;
      const letter = lettering(cluster, struck.has(place) ? { ...mark, bold: true } : mark);
      struck.add(place);
      const pixel = Math.floor(x / PHASES);
      stamp(
        target,
        maskOf(letter, x - pixel * PHASES, (cells || 1) * cell, EM * height),
        change,
        pixel,
        baseline,
      );
    }
    if (mark.underline)
      stamp(target, rule(top + UNDERLINE.top * height, UNDERLINE.thickness * height), change);
  }

  for (const piece of pieces) {
    const { sheet, from, to } = piece;
    const target = rowsFor(canvas, piece);
    // Whole pixels, so that a printer's dots fall on the picture's where the resolutions agree.
    const originX = Math.round((piece.x + stock.inset) * pixelsPerInch);
    const originY = Math.round((piece.y - from) * pixelsPerInch) - target.top;
    const struck = new Set<string>();
    for (const mark of sheet.marks) {
      if ((to < sheet.height && mark.y >= to) || (from > 0 && mark.y + markSize(mark).height <= from))
        continue;
      const [left, top] = [originX + mark.x * pixelsPerInch, originY + mark.y * pixelsPerInch];
      if (mark.kind === "text") drawText(target, mark, left, top, struck);
      else stamp(target, dotsMask(mark, left, top, pixelsPerInch), INK);
    }
  }
}
