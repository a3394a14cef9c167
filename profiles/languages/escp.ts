// Epson ESC/P on 9 and 24 pins, and ESC/P 2, of which only the part that ESC/P shares is needed.
import type { Pitch, Printer, SheetProfile } from "../../src/model/printer.js";
import {
  byte,
  type CommandSet,
  CR,
  DC2,
  ESC,
  firstCodePage,
  LF,
  SI,
  UNDERLINE,
  USER_DEFINED_SET,
  word,
} from "./command-set.js";
import { type Bitmap, packColumns } from "../encode/bitmap.js";
import * as impact from "./impact.js";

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
const SELECT_TABLE_1 = ESC + "t\x01";
const assignTable1 = (d2d3: number) => ESC + "(t" + word(3) + byte(1) + word(d2d3);
const INTERNATIONAL_SET_USA = ESC + "R\x00";
const ITALIC = { on: ESC + "4", off: ESC + "5" };
/** What ESC J and ESC 3 count in, to the inch. */
const FEED_UNITS = { 9: 216, 24: 180 };
const bitImage = (mode: number) => ESC + "*" + byte(mode);
const HEADS = {
  9: impact.head(9, FEED_UNITS[9], { 80: bitImage(4), ...impact.NINE_PIN_IMAGES }),
  24: impact.head(24, FEED_UNITS[24], {
    90: bitImage(38),
    120: bitImage(33),
    180: bitImage(39),
    360: bitImage(40),
  }),
};

const COPY_ROM_TO_RAM = ESC + ":\x00\x00\x00";
const defineCharacters = (first: number, letters: string[]) =>
  ESC + "&\x00" + byte(first, first + letters.length - 1) + letters.join("");

/** The attribute byte: the highest bit is for the upper pins, and the rest give the width in proportional spacing. */
function ninePinLetter(cell: Bitmap): string {
  const { lower, data } = impact.eightPins(cell);
  return byte(lower ? 0x0b : 0x8b) + data;
}

/** The spaces at each side and the body must add up to the pitch, in 1/120 inch for draft and 1/360 otherwise. */
function twentyFourPinLetter(cell: Bitmap, { settings }: Printer): string {
  const space = (settings.quality === "draft" ? 120 : 360) / settings.pitch - cell.width;
  return byte(space >> 1, cell.width, space - (space >> 1)) + packColumns(cell);
}

export function commandSet(printer: Printer): CommandSet {
  const { settings } = printer;
  const profile = printer.profile as SheetProfile;
  const pins = profile.pins ?? (profile.language === "escp2" ? 24 : 9);
  const spacing = LINE_SPACING[settings.linesPerInch];
  // A table that is in use takes on its new page only when it is selected again.
  const selectCodePage = impact.selectsCodePages(printer)
    ? (number: number) => assignTable1(number) + SELECT_TABLE_1
    : undefined;
  // On early 9-pin printers bold cancels condensed, which would break the grid, so double strike stands in.
  // Letter quality ignores double strike, but a model that can condense it can also embolden it.
  const boldBreaksGrid = pins === 9 && settings.pitch >= 17 && settings.quality === "draft";
  return {
    opening:
      INITIALIZE +
      (profile.letterQuality ? QUALITY[settings.quality] : "") +
      PROPORTIONAL_OFF +
      PITCH[settings.pitch] +
      impact.form(printer, LINE_SPACING, FEED_UNITS[pins]) +
      (firstCodePage(printer, selectCodePage) || SELECT_TABLE_1) +
      impact.PRINT_UPPER_CONTROL_CODES +
      INTERNATIONAL_SET_USA,
    closing: INITIALIZE,
    styles: {
      bold: boldBreaksGrid ? impact.DOUBLE_STRIKE : impact.EMPHASIZED,
      italic: ITALIC,
      underline: UNDERLINE,
    },
    selectCodePage,
    // An owner chooses another line ending when the printer feeds on CR, so a line feed of no height stands in
    // for it. ESC $ would do, but the LX models lack it.
    returnHead: settings.lineEnding === "crlf" ? CR : impact.lineSpacingInUnits(0) + LF + spacing,
    oneWay: impact.ONE_WAY,
    graphics: HEADS[pins],
    downloading: {
      define: (first, cells) =>
        defineCharacters(
          first,
          cells.map((cell) => (pins === 9 ? ninePinLetter(cell) : twentyFourPinLetter(cell, printer))),
        ),
      select: USER_DEFINED_SET,
      copyAscii: COPY_ROM_TO_RAM,
    },
  };
}
