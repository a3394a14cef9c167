// What ESC/P and the Proprinter have in common, as both descend from the Epson MX-80.
import type { Printer } from "../../src/model/printer.js";
import { packColumns } from "../encode/bitmap.js";
import { byte, ESC, type Graphics, word } from "./command-set.js";

export const EMPHASIZED = { on: ESC + "E", off: ESC + "F" };
export const DOUBLE_STRIKE = { on: ESC + "G", off: ESC + "H" };
/** Without this, 80 to 9F may be taken as controls. IBM calls it character set 2. */
export const PRINT_UPPER_CONTROL_CODES = ESC + "6";
const CANCEL_SKIP_PERFORATION = ESC + "O";

/** Counts in the spacing then in force, and makes the present place the top of the form. */
export const formLength = ({ formRows }: Printer) => ESC + "C" + byte(formRows) + CANCEL_SKIP_PERFORATION;

/** Early models hold code page 437 alone, and would print the command that selects a page. */
export function selectsCodePages({ profile }: Printer): boolean {
  return Object.keys(profile.codePages).some((name) => name !== "cp437");
}

/** `bitImages` has the command for each number of dots an inch across. ESC J feeds in `feedUnits` of an inch. */
export function head(pins: 9 | 24, feedUnits: number, bitImages: Record<number, string>): Graphics {
  const dots = pins === 9 ? 8 : 24;
  return {
    densities: Object.keys(bitImages).map(Number),
    dotsPerInchDown: pins === 9 ? 72 : 180,
    bitImageDots: dots,
    bitImage: (bitmap, density) => bitImages[density] + word(bitmap.width) + packColumns(bitmap),
    bandDots: dots,
    feed: (inches) => ESC + "J" + byte(Math.round(inches * feedUnits)),
  };
}

export const NINE_PIN_IMAGES = { 120: ESC + "L", 240: ESC + "Z" };
