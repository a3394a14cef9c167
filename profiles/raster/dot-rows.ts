import { loadDotType } from "../../src/font/dot-type.js";
import { inputError } from "../../src/model/errors.js";
import type { FigureSlice, Row, Span } from "../../src/model/page.js";
import { drawnCell, type Printer, type RollProfile } from "../../src/model/printer.js";
import { cellWidth } from "../../src/text/cells.js";
import { codePointName } from "../../src/text/characters.js";
import { hasControl } from "../../src/text/controls.js";
import { inkUnits } from "../../src/text/shaping.js";
import { visualSpans } from "../../src/text/visual.js";
import { type Bitmap, packRows } from "../encode/bitmap.js";
import { checkWidth } from "../encode/paper-feed.js";
import { pictureDots } from "../encode/picture-dots.js";

/** Draws a row of a page as dot rows that are as wide as the head, packed as a RasterSet takes them. */
export async function rowDrawer(printer: Printer): Promise<(row: Row) => string[]> {
  const profile = printer.profile as RollProfile;
  const cell = drawnCell(profile, printer.settings.font);
  const type = await loadDotType(cell);
  const rowBytes = Math.ceil(profile.widthDots / 8);
  const canvas: Bitmap = {
    width: 8 * rowBytes,
    height: cell.height,
    dots: new Uint8Array(8 * rowBytes * cell.height),
  };
  let drawn: { figure: FigureSlice["figure"]; bitmap: Bitmap } | undefined;

  function paste({ width, dots }: Bitmap, column: number, top = 0): void {
    for (let y = 0; y < cell.height; y++)
      canvas.dots.set(
        dots.subarray((top + y) * width, (top + y + 1) * width),
        y * canvas.width + column * cell.width,
      );
  }

  function drawSlice({ figure, index }: FigureSlice): void {
    checkWidth("a picture", figure.column + figure.columns, printer);
    const box = { width: figure.columns * cell.width, height: figure.rows * cell.height };
    if (drawn?.figure !== figure) drawn = { figure, bitmap: pictureDots(figure.picture, box, 1) };
    paste(drawn.bitmap, figure.column, index * cell.height);
  }

  function drawText(spans: Span[]): void {
    const cells = spans.reduce((sum, { text }) => sum + cellWidth(text), 0);
    checkWidth(`a row of ${cells} columns`, cells, printer);
    let column = 0;
    for (const span of spans)
      for (const unit of inkUnits(span.text)) {
        if (hasControl(unit))
          throw inputError(`${profile.id} cannot print ${codePointName(unit)}. Remove control characters.`);
        paste(type.draw(unit, span), column);
        column += cellWidth(unit);
      }
  }

  return ({ spans, slice }) => {
    canvas.dots.fill(0);
    if (slice) drawSlice(slice);
    else drawText(visualSpans(spans));
    const packed = packRows(canvas);
    return Array.from({ length: cell.height }, (_, y) => packed.slice(y * rowBytes, (y + 1) * rowBytes));
  };
}
