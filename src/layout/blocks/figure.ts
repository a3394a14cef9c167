import type { Image } from "../../model/document.js";
import type { Picture } from "../../model/page.js";
import type { Frame } from "../pages/frame.js";
import { createUnit, type Unit } from "./unit.js";

/** A picture with no stated width is as large as a web page would show it, so a small logo stays small. */
const PIXELS_AN_INCH = 96;
/** A phone can read a QR code at arm's length if it is an inch wide and has at most 32 squares an inch. */
const CODE_INCHES = 1;
const MOST_MODULES_AN_INCH = 32;
/** Keeps a tall, thin picture from using up a roll. */
const TALLEST_INCHES = 24;

/** Boxes a picture in at most `mostLines` lines, at its stated width if that fits. Only a QR code is not centred. */
export function figureUnit(
  picture: Picture,
  stated: Image["width"],
  indent: number,
  mostLines: number,
  frame: Frame,
): Unit {
  const { cellInches, spacing } = frame;
  const width = frame.measure - indent;
  const wanted = wantedInches(picture, stated, width * cellInches.width);
  const tallest = Math.min(TALLEST_INCHES, ((mostLines - 1) * spacing + 1) * cellInches.height);
  const aspect = picture.height / picture.width;
  const inches = Math.min(wanted, width * cellInches.width, tallest / aspect);

  const columns = Math.min(width, cellsFor(inches, cellInches.width));
  const count = Math.min(
    mostLines,
    Math.ceil((cellsFor(inches * aspect, cellInches.height) - 1) / spacing) + 1,
  );
  const column = frame.margins.left + indent + (picture.crisp ? 0 : (width - columns) >> 1);
  const figure = { picture, column, columns, rows: (count - 1) * spacing + 1 };
  return { ...createUnit([{ cost: 0, count, paint() {} }]), figure };
}

function wantedInches(picture: Picture, stated: Image["width"], textInches: number): number {
  if (picture.crisp) return Math.max(CODE_INCHES, picture.width / MOST_MODULES_AN_INCH);
  if (!stated) return picture.width / PIXELS_AN_INCH;
  return "inches" in stated ? stated.inches : stated.share * textInches;
}

function cellsFor(inches: number, cellInches: number): number {
  // The allowance keeps a rounding error from adding a cell.
  return Math.max(1, Math.ceil(inches / cellInches - 1e-6));
}
