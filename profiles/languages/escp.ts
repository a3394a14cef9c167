// Epson ESC/P on 9 and 24 pins, and ESC/P 2, of which only the part that ESC/P shares is needed.
import type { Pitch, Printer } from "../../src/model/printer.js";
import { packColumns } from "../encode/bitmap.js";
import {
  byte,
  type CommandSet,
  CR,
  DC2,
  ESC,
  firstCodePage,
  type Graphics,
  selectsCodePages,
  SI,
  word,
} from "./command-set.js";

const INITIALIZE = ESC + "@";
const QUALITY = { draft: ESC + "x\x00", letter: ESC + "x\x01" };
const PROPORTIONAL_OFF = ESC + "p\x00";
/** SI condenses 10 to 17 and 12 to 20. DC2 cancels that, which the panel may have chosen. */
const PITCH: Record<Pitch, string> = {
  10: ESC + "P" + DC2,
  12: ESC + "M" + DC2,
  15: DC2 + ESC + "g",
  17: ESC + "P" + SI,
  20: ESC + "M" + SI,
};
const LINE_SPACING = { 6: ESC + "2", 8: ESC + "0" };
/** Counts in the spacing then in force, and makes the present place the top of the form. */
const pageLengthInLines = (lines: number) => ESC + "C" + byte(lines);
const CANCEL_BOTTOM_MARGIN = ESC + "O";
const SELECT_TABLE_1 = ESC + "t\x01";
const assignTable1 = (d2d3: number) => ESC + "(t" + word(3) + byte(1) + word(d2d3);
/** Without this, 9-pin printers take 80 to 9F as controls. */
const PRINT_UPPER_CONTROL_CODES = ESC + "6";
const INTERNATIONAL_SET_USA = ESC + "R\x00";
const BOLD = { on: ESC + "E", off: ESC + "F" };
const DOUBLE_STRIKE = { on: ESC + "G", off: ESC + "H" };
const ITALIC = { on: ESC + "4", off: ESC + "5" };
const UNDERLINE = { on: ESC + "-\x01", off: ESC + "-\x00" };
const ABSOLUTE_POSITION_0 = ESC + "$" + word(0);
const advanceVertically = (units: number) => ESC + "J" + byte(units);
const selectBitImage = (mode: number) => ESC + "*" + byte(mode);
const GRAPHICS_120_DPI = ESC + "L";
const GRAPHICS_240_DPI = ESC + "Z";

/** `bitImages` gives the command for each number of dots an inch across. */
const HEADS = {
  9: {
    bitImages: { 80: selectBitImage(4), 120: GRAPHICS_120_DPI, 240: GRAPHICS_240_DPI },
    dots: 8,
    dotsPerInchDown: 72,
    feedUnitsPerInch: 216,
  },
  24: {
    bitImages: {
      90: selectBitImage(38),
      120: selectBitImage(33),
      180: selectBitImage(39),
      360: selectBitImage(40),
    },
    dots: 24,
    dotsPerInchDown: 180,
    feedUnitsPerInch: 180,
  },
} as const;

function graphics(pins: 9 | 24): Graphics {
  const head = HEADS[pins];
  const bitImages: Record<number, string> = head.bitImages;
  return {
    densities: Object.keys(bitImages).map(Number),
    dotsPerInchDown: head.dotsPerInchDown,
    bitImageDots: head.dots,
    bitImage: (bitmap, density) =>
      bitImages[density] + word(bitmap.width) + packColumns(bitmap).toString("latin1"),
    bandDots: head.dots,
    feed: (inches) => advanceVertically(Math.round(inches * head.feedUnitsPerInch)),
  };
}

export function commandSet(printer: Printer): CommandSet {
  const { profile, settings } = printer;
  const sheet = profile.feed === "sheet" ? profile : undefined;
  const pins = sheet?.pins ?? (profile.language === "escp2" ? 24 : 9);
  // A table that is in use takes on its new page only when it is selected again.
  const selectCodePage = selectsCodePages(printer)
    ? (number: number) => assignTable1(number) + SELECT_TABLE_1
    : undefined;
  // On early 9-pin printers bold cancels condensed, which would break the grid, so double strike stands in.
  // Letter quality ignores double strike, but a model that can condense it can also embolden it.
  const boldBreaksGrid = pins === 9 && settings.pitch >= 17 && settings.quality === "draft";
  return {
    opening:
      INITIALIZE +
      (sheet?.letterQuality ? QUALITY[settings.quality] : "") +
      PROPORTIONAL_OFF +
      PITCH[settings.pitch] +
      LINE_SPACING[settings.linesPerInch] +
      pageLengthInLines(printer.formRows) +
      CANCEL_BOTTOM_MARGIN +
      (firstCodePage(printer, selectCodePage) || SELECT_TABLE_1) +
      PRINT_UPPER_CONTROL_CODES +
      INTERNATIONAL_SET_USA,
    closing: INITIALIZE,
    styles: { bold: boldBreaksGrid ? DOUBLE_STRIKE : BOLD, italic: ITALIC, underline: UNDERLINE },
    selectCodePage,
    // An owner chooses another line ending when the printer feeds on CR, so CR cannot then return the head alone.
    returnHead: settings.lineEnding === "crlf" ? CR : ABSOLUTE_POSITION_0,
    graphics: graphics(pins),
  };
}
