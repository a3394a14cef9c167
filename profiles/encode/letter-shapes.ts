/*
 * The dots of a downloaded letter. The virtual printers read these back. Bold and underline are left to the printer,
 * but italics are drawn, as some 9-pin printers keep their own italics where they would look for downloaded ones.
 *
 * - nine-pin: platen's own designs, in src/font/nine-pin.ts.
 * - draft, on 24 pins: the glyph on 9 half dots across, sampled to 24 dots down.
 * - letter-quality: the glyph sampled to 24 dots down, and to every second of 27 columns, or of 23 at 12 pitch.
 * - thermal: the glyph sampled to the font's size, as glyph-graphics.ts does. A wide one is two letters.
 */
import type { Glyph } from "../../src/font/glyphs.js";
import { NINE_PIN_COLUMNS, ninePinLetter } from "../../src/font/nine-pin.js";
import { restyle, sampled } from "../../src/font/restyle.js";
import { HALF_DOT_COLUMNS, onHalfDots, shapeOf } from "../../src/font/shape.js";
import type { Printer } from "../../src/model/printer.js";
import { type Bitmap, drawBitmap } from "./bitmap.js";
import type { LetterStore } from "./letter-store.js";

const PINS = 24;
/** Box drawing, blocks and joined Arabic must reach the edges of the cell, which an impact printer keeps clear in a letter. */
const FILLS_CELL = /[\u2500-\u259f\u0640\ufb50-\ufbff\ufe80-\ufefc]/;

/** One bitmap for each cell of a letter. Undefined for a letter that cannot be downloaded. */
export function letterCells(
  { profile, settings }: Printer,
  { matrix }: LetterStore,
  cluster: string,
  glyph: Glyph | undefined,
  italic = false,
): Bitmap[] | undefined {
  const font = profile.feed === "roll" ? profile.fonts[settings.font]! : undefined;
  if (matrix === "nine-pin") {
    // An impact receipt printer may have to print the same dots as a bit image, which has only eight pins.
    const shape = ninePinLetter(cluster, { italic, upperPins: !!font });
    const width = font ? font.widthDots : NINE_PIN_COLUMNS;
    return shape && [drawBitmap(width, font ? 8 : 9, (x, y) => (((shape[x] ?? 0) >> y) & 1) === 1)];
  }
  if (!glyph || (!font && (glyph.width > 8 || FILLS_CELL.test(cluster)))) return undefined;
  const whole = shapeOf(restyle(glyph, { italic }));
  const shape = matrix === "draft" ? onHalfDots(whole) : whole;
  const height = font?.heightDots ?? PINS;
  const ink = (x: number, width: number, y: number) =>
    ((shape[sampled(x, shape.length, width)]! >> sampled(y, glyph.height, height)) & 1) === 1;

  if (font) {
    const [width, cells] = [font.widthDots, glyph.width / 8];
    return Array.from({ length: cells }, (_, cell) =>
      drawBitmap(width, height, (x, y) => ink(cell * width + x, cells * width, y)),
    );
  }
  if (matrix === "draft")
    return [drawBitmap(HALF_DOT_COLUMNS, height, (x, y) => ink(x, HALF_DOT_COLUMNS, y))];
  const dots = settings.pitch === 10 ? 14 : 12;
  return [drawBitmap(2 * dots - 1, height, (x, y) => x % 2 === 0 && ink(x / 2, dots, y))];
}
