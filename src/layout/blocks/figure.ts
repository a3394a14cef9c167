import type { Picture } from "../../model/page.js";
import type { Frame } from "../pages/frame.js";
import { createUnit, type Unit } from "./unit.js";

/** A picture grows to the measure, but not so far that its pixels become blocks. */
const FEWEST_PIXELS_AN_INCH = 32;
/** A phone can read a QR code at arm's length if it is an inch wide and has at most 32 squares an inch. */
const CODE_INCHES = 1;
const MOST_MODULES_AN_INCH = 32;
/** Keeps a tall, thin picture from using up a roll. */
const TALLEST_INCHES = 24;

/** Boxes a picture in at most `width` cells and `mostLines` lines. A bar code stands at the left, others centred. */
export function figureUnit(
  picture: Picture,
  indent: number,
  width: number,
  mostLines: number,
  frame: Frame,
): Unit {
  const { cellInches, spacing } = frame;
  const wanted = picture.crisp
    ? Math.max(CODE_INCHES, picture.width / MOST_MODULES_AN_INCH)
    : picture.width / FEWEST_PIXELS_AN_INCH;
  const tallest = Math.min(TALLEST_INCHES, ((mostLines - 1) * spacing + 1) * cellInches.height);
  const aspect = picture.height / picture.width;
  const inches = Math.min(wanted, width * cellInches.width, tallest / aspect);

  const columns = Math.min(width, cellsFor(inches, cellInches.width));
  const count = Math.min(
    mostLines,
    Math.ceil((cellsFor(inches * aspect, cellInches.height) - 1) / spacing) + 1,
  );
  const column = indent + (picture.crisp ? 0 : (width - columns) >> 1);
  const figure = { picture, column, columns, rows: (count - 1) * spacing + 1 };
  return { ...createUnit([{ cost: 0, count, paint() {} }]), figure };
}

function cellsFor(inches: number, cellInches: number): number {
  // The allowance keeps a rounding error from adding a cell.
  return Math.max(1, Math.ceil(inches / cellInches - 1e-6));
}
