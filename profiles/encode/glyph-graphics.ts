/*
 * How a character is drawn as a bit image, where the printer has no type for it and it is not downloaded.
 * The virtual printers read these back.
 *
 * Style, applied to the 8 or 16 by 16 Glyph in this order:
 * - italic (ESC/P only; elsewhere italic is underline): rows 0 to 7 move one dot right, and a dot in the last
 *   column stays where it is;
 * - bold: a dot also inks its right neighbour, unless the dot after that is ink, so that gaps stay open;
 * - underline: row 15 is all ink.
 *
 * Size: target dot i of n samples source dot floor((i + 0.5) * size / n), across and down. The image fills its
 * cells, at the lowest density that does so in whole dots and with no fewer than the Glyph has:
 *
 *   dots an inch at pitch   10   12   15   17   20
 *   ESC/P, 9 pins           80  120  120  240  240
 *   Proprinter, 9 pins     120  120  120  240  240
 *   ESC/P, 24 pins          90  120  120  360  180
 *   Proprinter, 24 pins    120  120  120  360  180
 *
 * A shaped word is not sampled but drawn from outlines at that height, and at the highest density that has adjacent dots.
 *
 * Each character is a bit image of its own, sent where it stands in the row's text.
 * - On a roll it is 24 dots high. The glyph has the font's height and stands at the foot, as type does. A byte
 *   that would begin a real-time command gains one dot (see `defuse`).
 * - On 24 pins the glyph is 24 dots high.
 * - On 9 pins the even rows print with the text, and the odd rows in a second pass 2/216 inch lower.
 * - At 240 and 360 dots an inch a pin cannot fire twice running, so each of those passes is made twice, with
 *   images of the same size and place: one with the even columns and one with the odd.
 */
import type { Glyph } from "../../src/font/glyphs.js";
import { restyle, sampled } from "../../src/font/restyle.js";
import type { Style } from "../../src/model/page.js";
import type { Printer } from "../../src/model/printer.js";
import { type Bitmap, drawBitmap } from "./bitmap.js";
import type { Graphics } from "../languages/command-set.js";

/** Half of a 9-pin dot is 1.5/216 inch. Mechanisms that step by 1/144 may round 1/216 down to nothing. */
export const SECOND_PASS_INCHES = 2 / 216;
const GLYPH_DOTS_PER_CELL = 8;
const BIT_IMAGE_DOTS = 24;
const DENSEST_WITH_ADJACENT_DOTS = 180;

/** The bit images of one character. Each belongs to a pass of its own. */
export interface GlyphImages {
  level: string[];
  /** For SECOND_PASS_INCHES further down. */
  lower: string[];
}

type Draw = (width: number, height: number) => Bitmap;

export function canDrawGlyphs({ profile, settings }: Printer): boolean {
  if (settings.drawn) return true;
  if (!profile.graphics || profile.language === "ascii" || profile.lacks?.includes("ESC *")) return false;
  if (profile.feed === "sheet") return true;
  const font = profile.fonts[settings.font]!;
  return font.widthDots >= GLYPH_DOTS_PER_CELL && font.heightDots >= 16 && profile.rowDots >= BIT_IMAGE_DOTS;
}

/** The densities at which a cell has a whole number of dots, and no fewer than a Glyph has. The lowest is first. */
function usableDensities({ cellInches }: Printer, graphics: Graphics): number[] {
  return graphics.densities.filter((dotsPerInch) => {
    const dots = dotsPerInch * cellInches.width;
    return Math.abs(dots - Math.round(dots)) < 1e-6 && Math.round(dots) >= GLYPH_DOTS_PER_CELL;
  });
}

export function glyphImages(glyph: Glyph, style: Style, printer: Printer, graphics: Graphics): GlyphImages {
  const { dots } = restyle(glyph, style);
  const draw = (width: number, height: number) =>
    drawBitmap(
      width,
      height,
      (x, y) => dots[sampled(y, glyph.height, height) * glyph.width + sampled(x, glyph.width, width)] === 1,
    );
  return cellImages(
    draw,
    glyph.width / GLYPH_DOTS_PER_CELL,
    usableDensities(printer, graphics)[0]!,
    printer,
    graphics,
  );
}

export function wordImages(draw: Draw, cells: number, printer: Printer, graphics: Graphics): GlyphImages {
  const densities = usableDensities(printer, graphics);
  const density = densities.findLast((each) => each <= DENSEST_WITH_ADJACENT_DOTS) ?? densities[0]!;
  return cellImages(draw, cells, density, printer, graphics);
}

function cellImages(
  draw: Draw,
  cells: number,
  density: number,
  printer: Printer,
  graphics: Graphics,
): GlyphImages {
  const { profile, settings, cellInches } = printer;
  const width = Math.round(density * cellInches.width) * cells;
  const hasTwoPasses = graphics.bitImageDots < BIT_IMAGE_DOTS;
  const fontDots = profile.feed === "roll" ? profile.fonts[settings.font]!.heightDots : BIT_IMAGE_DOTS;
  const rows = hasTwoPasses ? 2 * graphics.bitImageDots : Math.min(fontDots, BIT_IMAGE_DOTS);
  const { dots } = draw(width, rows);
  const ink = (x: number, y: number) => dots[y * width + x] === 1;

  const strides = profile.feed === "sheet" && density > DENSEST_WITH_ADJACENT_DOTS ? [0, 1] : [0];
  const images = (height: number, inked: (x: number, y: number) => boolean) =>
    strides.map((first) =>
      graphics.bitImage(
        drawBitmap(width, height, (x, y) => x % strides.length === first && inked(x, y)),
        density,
      ),
    );

  if (hasTwoPasses) {
    return {
      level: images(graphics.bitImageDots, (x, y) => ink(x, 2 * y)),
      lower: images(graphics.bitImageDots, (x, y) => ink(x, 2 * y + 1)),
    };
  }
  const top = BIT_IMAGE_DOTS - rows;
  return { level: images(BIT_IMAGE_DOTS, (x, y) => y >= top && ink(x, y - top)), lower: [] };
}
