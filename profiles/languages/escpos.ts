// Epson ESC/POS in standard mode.
import type { Printer, RollProfile } from "../../src/model/printer.js";
import { type Bitmap, defuser, drawBitmap, packColumns, packRows } from "../encode/bitmap.js";
import {
  byte,
  type CommandSet,
  ESC,
  firstCodePage,
  FS,
  type Graphics,
  GS,
  USER_DEFINED_SET,
  word,
} from "./command-set.js";
import { libraryCommands } from "./escpos-buffer.js";
import { escposStatusOf } from "./escpos-status.js";

const INITIALIZE = ESC + "@";
/** Many printers start in Kanji mode, and ESC @ brings it back. */
const KANJI_MODE = { on: FS + "&", off: FS + "." };
/** In the Shift JIS system a Japanese model takes lead bytes as such even after `FS .`, so it has to be left too. */
const KANJI_CODE_SYSTEM = { shiftJis: FS + "C\x01", jis: FS + "C\x00" };
const KANJI_SPACING_NONE = FS + "S\x00\x00";
/** ESC - leaves two-byte characters alone. */
const KANJI_UNDERLINE = { on: FS + "-\x01", off: FS + "-\x00" };
const INTERNATIONAL_SET_USA = ESC + "R\x00";
/** Function B: feeds to the blade, then cuts partially. */
const FEED_AND_CUT = GS + "VB\x00";
const motionUnits = (perInch: number) => GS + "P" + byte(perInch, perInch);
const lineSpacing = (units: number) => ESC + "3" + byte(units);
const printAndFeed = (units: number) => ESC + "J" + byte(units);
/** Modes 0 and 1 are 8 dots high, on whole and on half dots. Mode 33 is 24 high, at a thermal head's own density. */
const selectBitImage = (mode: 0 | 1 | 33, columns: number) => ESC + "*" + byte(mode) + word(columns);
const printRasterImage = (rowBytes: number, rows: number) => GS + "v0\x00" + word(rowBytes) + word(rows);
/** Some firmware ignores the high byte of a raster's height. */
const RASTER_ROWS_LIMIT = 255;
/** DLE EOT, DLE ENQ and DLE DC4. */
const defuse = defuser(/\x10(?=[\x04\x05\x14]|$)/g, "\x18");

/** Each letter hangs from the top of columns that are 2 bytes high on an impact head, and 3 on a thermal one. */
function defineCharacters(first: number, cells: Bitmap[], columnBytes: number): string {
  const columns = ({ width, dots }: Bitmap) =>
    byte(width) +
    defuse(packColumns(drawBitmap(width, 8 * columnBytes, (x, y) => dots[y * width + x] === 1)));
  return ESC + "&" + byte(columnBytes, first, first + cells.length - 1) + cells.map(columns).join("");
}

/** An impact head has eight pins for graphics, and feeds in halves of their distance. */
function impactGraphics({ dotsPerInch }: RollProfile): Graphics {
  return {
    densities: [dotsPerInch],
    pictureDensity: dotsPerInch / 2,
    dotsPerInchDown: 72,
    bitImageDots: 8,
    bitImage: (bitmap, density) =>
      selectBitImage(density < dotsPerInch ? 0 : 1, bitmap.width) + defuse(packColumns(bitmap)),
    bandDots: 8,
    feed: (inches) => printAndFeed(Math.round(inches * 144)),
  };
}

/** Nothing where the unit of the command is unknown, or the command cannot hold the number. */
function rowSpacing({ feedUnit, rowDots, dotsPerInch }: RollProfile): string {
  const isByte = (value: number) => value === (value & 0xff);
  if (feedUnit === "settable")
    return isByte(dotsPerInch) ? motionUnits(dotsPerInch) + lineSpacing(rowDots) : "";
  const units = feedUnit === "half-dot" ? 2 * rowDots : rowDots;
  return feedUnit && isByte(units) ? lineSpacing(units) : "";
}

function thermalGraphics(profile: RollProfile): Graphics {
  return {
    densities: [profile.dotsPerInch],
    pictureDensity: profile.dotsPerInch,
    dotsPerInchDown: profile.dotsPerInch,
    bitImageDots: 24,
    bitImage: (bitmap) => selectBitImage(33, bitmap.width) + defuse(packColumns(bitmap)),
    bandDots: Math.min(profile.rowDots, RASTER_ROWS_LIMIT),
    raster: (bitmap) =>
      printRasterImage(Math.ceil(bitmap.width / 8), bitmap.height) + defuse(packRows(bitmap)),
  };
}

export async function commandSet(printer: Printer): Promise<CommandSet> {
  const profile = printer.profile as RollProfile;
  const library = await libraryCommands(printer.settings.font, Object.values(profile.codePages));
  const selectCodePage = (number: number) => library.codePages.get(number)!;
  const twoByte =
    profile.twoByte === "shiftjis"
      ? { on: KANJI_CODE_SYSTEM.shiftJis + KANJI_MODE.on, off: KANJI_MODE.off + KANJI_CODE_SYSTEM.jis }
      : KANJI_MODE;
  const underline = profile.twoByte
    ? { on: library.underline.on + KANJI_UNDERLINE.on, off: library.underline.off + KANJI_UNDERLINE.off }
    : library.underline;
  return {
    opening:
      INITIALIZE +
      twoByte.off +
      library.font +
      rowSpacing(profile) +
      firstCodePage(printer, selectCodePage) +
      (profile.twoByte ? KANJI_SPACING_NONE : "") +
      // This comes last because code page 16 is DLE, which would swallow the start of a status query.
      INTERNATIONAL_SET_USA,
    closing: INITIALIZE,
    styles: { bold: library.bold, underline },
    selectCodePage,
    twoByte,
    cut: FEED_AND_CUT,
    downloading: {
      define: (first, cells) => defineCharacters(first, cells, profile.pins ? 2 : 3),
      select: USER_DEFINED_SET,
    },
    graphics: profile.pins ? impactGraphics(profile) : thermalGraphics(profile),
    status: escposStatusOf(profile),
  };
}
