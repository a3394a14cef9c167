import { inputError } from "../../src/model/errors.js";
import type { FigureSlice } from "../../src/model/page.js";
import type { Printer } from "../../src/model/printer.js";
import { drawBitmap } from "./bitmap.js";
import type { Graphics } from "../languages/command-set.js";
import { checkWidth, type Printable } from "./paper-feed.js";
import { pictureDots } from "./picture-dots.js";

/** Every pitch is a whole number of these dots, and a pin can fire at each of them. */
const IMPACT_DENSITY = 120;

/** Prints `rows` rows of a figure from the given slice on, and feeds the paper by exactly that many. */
export function* figureBands(
  { figure, index }: FigureSlice,
  rows: number,
  printer: Printer,
  graphics: Graphics | undefined,
): Generator<Printable> {
  const { profile, cellInches } = printer;
  if (!graphics || !profile.graphics)
    throw inputError(`${profile.id} cannot print pictures. Lay the reading out without them.`);
  checkWidth("a picture", figure.column + figure.columns, printer);

  const { raster, feed, dotsPerInchDown, bandDots } = graphics;
  const density = raster ? dotsPerInchDown : IMPACT_DENSITY;
  const cellDots = Math.round(cellInches.width * density);
  // 24 pins at 8 lines an inch make 22.5 dots.
  const rowDots = Math.round(2 * cellInches.height * dotsPerInchDown) / 2;
  const rowTop = (row: number) => Math.ceil(row * rowDots);
  const box = { width: figure.columns * cellDots, height: Math.floor(figure.rows * rowDots) };
  const { dots } = pictureDots(figure.picture, box, density / dotsPerInchDown);

  function ink(top: number, height: number): string {
    const inked = (x: number, y: number) => x >= 0 && y < height && dots[(top + y) * box.width + x] === 1;
    // White dots make the margin, because clones differ on whether a raster heeds the print position.
    const margin = figure.column * cellDots;
    if (raster) return raster(drawBitmap(margin + box.width, height, (x, y) => inked(x - margin, y)));
    const bitmap = drawBitmap(box.width, graphics!.bitImageDots, inked);
    return " ".repeat(figure.column) + graphics!.bitImage(bitmap, density);
  }

  // The paper cannot be fed by half a dot. Where a row is 22.5 dots high, each is one band of 23, fed by the
  // line ending. The bands overlap by half a dot, as a gap would show as a white line.
  if (!Number.isInteger(rowDots)) {
    for (let row = index; row < index + rows; row++) yield { ink: ink(rowTop(row), Math.ceil(rowDots)) };
    return;
  }
  for (let top = rowTop(index), end = rowTop(index + rows); top < end; top += bandDots) {
    const height = Math.min(bandDots, end - top);
    yield {
      ink: ink(top, height),
      feed: feed?.(height / dotsPerInchDown) ?? "",
      rows: Math.floor((top + height) / rowDots) - Math.floor(top / rowDots),
    };
  }
}
