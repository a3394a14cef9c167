// Epson ESC/POS in standard mode.
import type { Printer, RollProfile } from "../../src/model/printer.js";
import { defuser, packColumns, packRows } from "../encode/bitmap.js";
import { type CommandSet, ESC, firstCodePage, FS, type Graphics, GS, word } from "./command-set.js";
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
/** Mode 33 is 24 dots high, at the head's own density. */
const selectBitImage = (columns: number) => ESC + "*\x21" + word(columns);
const printRasterImage = (rowBytes: number, rows: number) => GS + "v0\x00" + word(rowBytes) + word(rows);
/** Some firmware ignores the high byte of a raster's height. */
const RASTER_ROWS_LIMIT = 255;
/** DLE EOT, DLE ENQ and DLE DC4. */
const defuse = defuser(/\x10(?=[\x04\x05\x14]|$)/g, "\x18");

function graphics(profile: RollProfile): Graphics {
  return {
    densities: [profile.dotsPerInch],
    dotsPerInchDown: profile.dotsPerInch,
    bitImageDots: 24,
    bitImage: (bitmap) => selectBitImage(bitmap.width) + defuse(packColumns(bitmap)),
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
      firstCodePage(printer, selectCodePage) +
      (profile.twoByte ? KANJI_SPACING_NONE : "") +
      // This comes last because code page 16 is DLE, which would swallow the start of a status query.
      INTERNATIONAL_SET_USA,
    closing: INITIALIZE,
    styles: { bold: library.bold, underline },
    selectCodePage,
    twoByte,
    cut: FEED_AND_CUT,
    graphics: graphics(profile),
    status: escposStatusOf(profile),
  };
}
