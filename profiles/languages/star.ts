// Star Line Mode and StarPRNT, which differ only in their raster command.
import type { Printer, RollProfile } from "../../src/model/printer.js";
import { type Bitmap, defuser, packColumns, packRows } from "../encode/bitmap.js";
import {
  byte,
  type CommandSet,
  ESC,
  firstCodePage,
  type Graphics,
  GS,
  UNDERLINE,
  USER_DEFINED_SET,
  word,
} from "./command-set.js";
import { starStatus } from "./star-status.js";

const RS = "\x1e";
const INITIALIZE = ESC + "@";
/** The status request may not be used while automatic status is on. */
const AUTOMATIC_STATUS_OFF = ESC + RS + "a\x00";
const SELECT_FONT = { a: ESC + RS + "F\x00", b: ESC + RS + "F\x01" };
// The spaces beside characters, the national set and the line spacing all start from memory switches.
const RIGHT_SPACE_NONE = ESC + " \x00";
const KANJI_SPACES_NONE = ESC + "s\x00\x00";
const INTERNATIONAL_SET_USA = ESC + "R\x00";
/** 3 and 4 mm, by their dots. */
const LINE_SPACING: Record<number, string> = { 24: ESC + "0", 32: ESC + "z\x01" };
const selectCodePage = (number: number) => ESC + GS + "t" + byte(number);
const SHIFT_JIS_MODE = { on: ESC + "$\x01", off: ESC + "$\x00" };
/** Chinese and Korean models are always in their two-byte mode. */
const ALWAYS_TWO_BYTE = { on: "", off: "" };
const EMPHASIZED = { on: ESC + "E", off: ESC + "F" };
/** Feeds to the blade, then cuts partially. */
const FEED_AND_CUT = ESC + "d\x03";
const fineBitImageColumns = (columns: number) => ESC + "X" + word(columns);
/** Always 24 rows. */
const fineBitImageRows = (rowBytes: number) => ESC + "k" + word(rowBytes);
/** Prints the row and feeds n/8 mm, which is n dots. */
const feedDots = (dots: number) => ESC + "I" + byte(dots);
const printRasterGraphics = (rowBytes: number, rows: number) =>
  ESC + GS + "S\x01" + word(rowBytes) + word(rows) + byte(0);
/** One letter of 12 by 24 dots. The unused half of every second byte keeps ESC ACK out of it. */
const registerCharacter = (code: number, cell: Bitmap) => ESC + "&\x01\x01" + byte(code) + packRows(cell);
/** ESC ACK SOH asks for the status, and ESC ACK CAN resets the printer. */
const defuse = defuser(/\x1b(?=\x06|$)/g, "\x1f");
const BAND_DOTS = 24;

function lineModeRaster(bitmap: Bitmap): string {
  const rowBytes = Math.ceil(bitmap.width / 8);
  const data = defuse(packRows(bitmap)).padEnd(rowBytes * BAND_DOTS, "\x00");
  return fineBitImageRows(rowBytes) + data + feedDots(bitmap.height);
}

function starPrntRaster(bitmap: Bitmap): string {
  return printRasterGraphics(Math.ceil(bitmap.width / 8), bitmap.height) + defuse(packRows(bitmap));
}

function graphics({ language, dotsPerInch }: RollProfile): Graphics {
  return {
    densities: [dotsPerInch],
    pictureDensity: dotsPerInch,
    dotsPerInchDown: dotsPerInch,
    bitImageDots: 24,
    bitImage: (bitmap) => fineBitImageColumns(bitmap.width) + defuse(packColumns(bitmap)),
    bandDots: BAND_DOTS,
    raster: language === "star-line" ? lineModeRaster : starPrntRaster,
  };
}

export function commandSet(printer: Printer): CommandSet {
  const profile = printer.profile as RollProfile;
  const twoByte = profile.twoByte === "shiftjis" ? SHIFT_JIS_MODE : ALWAYS_TWO_BYTE;
  return {
    opening:
      INITIALIZE +
      AUTOMATIC_STATUS_OFF +
      SELECT_FONT[printer.settings.font] +
      RIGHT_SPACE_NONE +
      (profile.twoByte ? twoByte.off + KANJI_SPACES_NONE : "") +
      (LINE_SPACING[profile.rowDots] ?? "") +
      firstCodePage(printer, selectCodePage) +
      INTERNATIONAL_SET_USA,
    closing: INITIALIZE,
    styles: { bold: EMPHASIZED, underline: UNDERLINE },
    selectCodePage,
    twoByte,
    cut: FEED_AND_CUT,
    downloading: {
      define: (first, cells) => cells.map((cell, i) => registerCharacter(first + i, cell)).join(""),
      select: USER_DEFINED_SET,
    },
    graphics: graphics(profile),
    status: starStatus,
  };
}
