// Epson ESC/P on 9 and 24 pins, and ESC/P 2, of which only the part that ESC/P shares is needed.
import type { Pitch, Printer, SheetProfile } from "../../src/model/printer.js";
import { byte, type CommandSet, CR, DC2, ESC, firstCodePage, SI, UNDERLINE, word } from "./command-set.js";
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
const ABSOLUTE_POSITION_0 = ESC + "$" + word(0);
const bitImage = (mode: number) => ESC + "*" + byte(mode);
const HEADS = {
  9: impact.head(9, 216, { 80: bitImage(4), ...impact.NINE_PIN_IMAGES }),
  24: impact.head(24, 180, { 90: bitImage(38), 120: bitImage(33), 180: bitImage(39), 360: bitImage(40) }),
};

export function commandSet(printer: Printer): CommandSet {
  const { settings } = printer;
  const profile = printer.profile as SheetProfile;
  const pins = profile.pins ?? (profile.language === "escp2" ? 24 : 9);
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
      LINE_SPACING[settings.linesPerInch] +
      impact.formLength(printer) +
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
    // An owner chooses another line ending when the printer feeds on CR, so CR cannot then return the head alone.
    returnHead: settings.lineEnding === "crlf" ? CR : ABSOLUTE_POSITION_0,
    graphics: HEADS[pins],
  };
}
