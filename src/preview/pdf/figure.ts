import type { FigureSlice, Picture } from "../../model/page.js";
import { greyPng } from "../grey-png.js";
import type { Grid } from "./sheets.js";

/** Draws a bar code as one filled path, because viewers and printers smooth an image of so few pixels. */
function drawSquares(document: PDFKit.PDFDocument, { width, height, grey }: Picture): void {
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) {
      const from = x;
      while (x < width && grey[y * width + x]! < 128) x++;
      if (x > from) document.rect(from, y, x - from, 1);
    }
  document.fill();
}

/** Draws the part of a figure that lies on `rows` rows of the current page, from `row` on, where `slice` is. */
export async function drawFigure(
  document: PDFKit.PDFDocument,
  grid: Grid,
  { figure, index }: FigureSlice,
  { row, rows }: { row: number; rows: number },
): Promise<void> {
  const { picture } = figure;
  const [width, height] = [figure.columns * grid.cellWidth, figure.rows * grid.cellHeight];
  const [left, top] = [grid.left + figure.column * grid.cellWidth, grid.top + row * grid.cellHeight];
  const scale = Math.min(width / picture.width, height / picture.height);
  document
    .save()
    .rect(left, top, width, rows * grid.cellHeight)
    .clip()
    .translate(
      left + (width - picture.width * scale) / 2,
      top - index * grid.cellHeight + (height - picture.height * scale) / 2,
    )
    .scale(scale);
  if (picture.crisp) drawSquares(document, picture);
  else document.image(await greyPng(picture, "photograph"), 0, 0);
  document.restore();
}
