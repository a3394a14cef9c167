// What ESC/P and the Proprinter have in common, as both descend from the Epson MX-80.
import type { Printer } from "../../src/model/printer.js";
import { type Bitmap, packColumns } from "../encode/bitmap.js";
import { byte, ESC, type Graphics, word } from "./command-set.js";

export const EMPHASIZED = { on: ESC + "E", off: ESC + "F" };
export const DOUBLE_STRIKE = { on: ESC + "G", off: ESC + "H" };
/** Without this, 80 to 9F may be taken as controls. IBM calls it character set 2. */
export const PRINT_UPPER_CONTROL_CODES = ESC + "6";
const CANCEL_SKIP_PERFORATION = ESC + "O";

export const ONE_WAY = { on: ESC + "U\x01", off: ESC + "U\x00" };
export const lineSpacingInUnits = (units: number) => ESC + "3" + byte(units);
/** Counts in the spacing then in force, and makes the present place the top of the form. */
const formLengthInLines = (lines: number) => ESC + "C" + byte(lines);
const MOST_LINES = 127;
const MOST_UNITS = 255;

/**
 * Sets the form's length and then the line spacing. A form that is not a whole number of rows would creep, so its
 * length is counted in another spacing: the one, in `unitsPerInch`, of which some number of lines comes nearest.
 */
export function form(
  { formInches, settings }: Printer,
  spacings: Record<6 | 8, string>,
  unitsPerInch: number,
): string {
  const spacing = spacings[settings.linesPerInch];
  const counted = (trialSpacing: string, lines: number) =>
    trialSpacing +
    formLengthInLines(lines) +
    (trialSpacing === spacing ? "" : spacing) +
    CANCEL_SKIP_PERFORATION;
  for (const linesPerInch of [settings.linesPerInch, 6] as const) {
    const lines = Math.round(formInches * linesPerInch);
    if (Math.abs(lines / linesPerInch - formInches) < 1e-6 && lines <= MOST_LINES)
      return counted(spacings[linesPerInch], lines);
  }
  const length = formInches * unitsPerInch;
  const trials = Array.from({ length: MOST_LINES }, (_, i) => {
    const units = Math.min(MOST_UNITS, Math.round(length / (i + 1)));
    return { lines: i + 1, units, error: Math.abs((i + 1) * units - length) };
  });
  const { lines, units } = trials.reduce((best, trial) => (trial.error <= best.error ? trial : best));
  return counted(lineSpacingInUnits(units), lines);
}

/** Early models hold code page 437 alone, and would print the command that selects a page. */
export function selectsCodePages({ profile }: Printer): boolean {
  return Object.keys(profile.codePages).some((name) => name !== "cp437");
}

/** `bitImages` has the command for each number of dots an inch across. ESC J feeds in `feedUnits` of an inch. */
export function head(pins: 9 | 24, feedUnits: number, bitImages: Record<number, string>): Graphics {
  const dots = pins === 9 ? 8 : 24;
  return {
    densities: Object.keys(bitImages).map(Number),
    pictureDensity: 120,
    dotsPerInchDown: pins === 9 ? 72 : 180,
    bitImageDots: dots,
    bitImage: (bitmap, density) => bitImages[density] + word(bitmap.width) + packColumns(bitmap),
    bandDots: dots,
    feed: (inches) => ESC + "J" + byte(Math.round(inches * feedUnits)),
  };
}

export const NINE_PIN_IMAGES = { 120: ESC + "L", 240: ESC + "Z" };

/** A downloaded letter on 9 pins is struck by the upper eight or the lower eight, and has a byte a column. */
export function eightPins({ width, dots }: Bitmap): { lower: boolean; data: string } {
  const lower = dots.includes(1, 8 * width);
  return { lower, data: packColumns({ width, height: 8, dots: dots.subarray(lower ? width : 0) }) };
}
