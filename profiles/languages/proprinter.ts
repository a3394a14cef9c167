// IBM Proprinter and its emulations, with Alternate Graphics Mode off. It has no safe reset, and Epson's
// ESC 4, ESC 5 and ESC P mean other things here.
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

const AUTO_LINE_FEED = { on: ESC + "5\x01", off: ESC + "5\x00" };
/** On several models this also sets 10 characters an inch, so it comes before the pitch. */
const PRINT_MODE = { draft: ESC + "I\x00", letter: ESC + "I\x02" };
const PROPORTIONAL_OFF = ESC + "P\x00";
const DOUBLE_WIDE_OFF = ESC + "W\x00";
const SCRIPT_OFF = ESC + "T";
const OVERSCORE_OFF = ESC + "_\x00";
/** DC2 selects 10 and cancels condensed. IBM's 20 is 12 condensed, and Oki's is ESC SI alone. ESC g is Oki's. */
const PITCH: Record<Pitch, string> = {
  10: DC2,
  12: DC2 + ESC + ":",
  15: DC2 + ESC + "g",
  17: DC2 + SI,
  20: DC2 + ESC + ":" + ESC + SI,
};
/** ESC A stores n/72 inch, and ESC 2 applies it. */
const LINE_SPACING = { 6: ESC + "A" + byte(12) + ESC + "2", 8: ESC + "0" };
const formLengthInLines = (lines: number) => ESC + "C" + byte(lines);
const CANCEL_SKIP_PERFORATION = ESC + "O";
const selectCodePage = (number: number) => ESC + "[T" + word(4) + word(0) + byte(number >> 8, number & 0xff);
/** Set 1 takes 80 to 9F as controls. */
const CHARACTER_SET_2 = ESC + "6";
const EMPHASIZED = { on: ESC + "E", off: ESC + "F" };
const DOUBLE_STRIKE = { on: ESC + "G", off: ESC + "H" };
const UNDERLINE = { on: ESC + "-\x01", off: ESC + "-\x00" };
const feed = (inches: number) => ESC + "J" + byte(Math.round(inches * 216));
const BIT_IMAGE: Record<number, string> = { 120: ESC + "L", 240: ESC + "Z" };
/** The count includes the mode's byte. */
const highResolutionGraphics = (mode: number, dataBytes: number) =>
  ESC + "[g" + word(dataBytes + 1) + byte(mode);
const HIGH_RESOLUTION_MODES: Record<number, number> = { 120: 9, 180: 11, 360: 12 };

const NINE_PINS: Graphics = {
  densities: Object.keys(BIT_IMAGE).map(Number),
  dotsPerInchDown: 72,
  bitImageDots: 8,
  bitImage: (bitmap, density) =>
    BIT_IMAGE[density] + word(bitmap.width) + packColumns(bitmap).toString("latin1"),
  bandDots: 8,
  feed,
};

const TWENTY_FOUR_PINS: Graphics = {
  densities: Object.keys(HIGH_RESOLUTION_MODES).map(Number),
  dotsPerInchDown: 180,
  bitImageDots: 24,
  bitImage: (bitmap, density) =>
    highResolutionGraphics(HIGH_RESOLUTION_MODES[density]!, 3 * bitmap.width) +
    packColumns(bitmap).toString("latin1"),
  // The feed counts in 1/216 inch. 20 dots are a whole number of those, and 24 dots are not.
  bandDots: 20,
  feed,
};

export function commandSet(printer: Printer): CommandSet {
  const { profile, settings } = printer;
  const sheet = profile.feed === "sheet" ? profile : undefined;
  const select = selectsCodePages(printer) ? selectCodePage : undefined;
  const feedsOnReturn = settings.lineEnding === "cr";
  return {
    opening:
      (feedsOnReturn ? AUTO_LINE_FEED.on : AUTO_LINE_FEED.off) +
      (sheet?.letterQuality ? PRINT_MODE[settings.quality] : "") +
      PROPORTIONAL_OFF +
      DOUBLE_WIDE_OFF +
      SCRIPT_OFF +
      OVERSCORE_OFF +
      EMPHASIZED.off +
      DOUBLE_STRIKE.off +
      UNDERLINE.off +
      PITCH[settings.pitch] +
      LINE_SPACING[settings.linesPerInch] +
      formLengthInLines(printer.formRows) +
      CANCEL_SKIP_PERFORATION +
      firstCodePage(printer, select) +
      CHARACTER_SET_2,
    closing: (sheet?.letterQuality ? PRINT_MODE.draft : "") + PITCH[10] + LINE_SPACING[6],
    // Emphasized print can cancel condensed, which would break the grid.
    styles: { bold: settings.pitch >= 17 ? DOUBLE_STRIKE : EMPHASIZED, underline: UNDERLINE },
    selectCodePage: select,
    returnHead: feedsOnReturn ? AUTO_LINE_FEED.off + CR + AUTO_LINE_FEED.on : CR,
    graphics: sheet?.pins === 24 ? TWENTY_FOUR_PINS : NINE_PINS,
  };
}
