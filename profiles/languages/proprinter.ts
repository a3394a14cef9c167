// IBM Proprinter and its emulations, with Alternate Graphics Mode off. It has no safe reset, and Epson's
// ESC 4, ESC 5 and ESC P mean other things here.
import type { Pitch, Printer, SheetProfile } from "../../src/model/printer.js";
import { type Bitmap, packColumns } from "../encode/bitmap.js";
import { byte, type CommandSet, CR, DC2, ESC, firstCodePage, SI, UNDERLINE, word } from "./command-set.js";
import * as impact from "./impact.js";

const AUTO_LINE_FEED = { on: ESC + "5\x01", off: ESC + "5\x00" };
/** On several models this also sets 10 characters an inch, so it comes before the pitch. */
const PRINT_MODE = { draft: ESC + "I\x00", letter: ESC + "I\x02", downloaded: ESC + "I\x04" };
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
const selectCodePage = (number: number) => ESC + "[T" + word(4) + word(0) + byte(number >> 8, number & 0xff);
/** The count includes the mode's byte. */
const highResolutionGraphics = (mode: number, dataBytes: number) =>
  ESC + "[g" + word(dataBytes + 1) + byte(mode);
const HIGH_RESOLUTION_MODES: Record<number, number> = { 120: 9, 180: 11, 360: 12 };

/** What ESC J and ESC 3 count in, to the inch. */
const FEED_UNITS = 216;
const HEADS = {
  9: impact.head(9, FEED_UNITS, impact.NINE_PIN_IMAGES),
  24: {
    ...impact.head(24, FEED_UNITS, {}),
    densities: Object.keys(HIGH_RESOLUTION_MODES).map(Number),
    bitImage: (bitmap: Bitmap, density: number) =>
      highResolutionGraphics(HIGH_RESOLUTION_MODES[density]!, 3 * bitmap.width) + packColumns(bitmap),
    // The feed counts in 1/216 inch. 20 dots are a whole number of those, and 24 dots are not.
    bandDots: 20,
  },
};

/** The count includes the 20, which names the format, and the first code. */
function downloadCharacters(first: number, cells: Bitmap[]): string {
  const letters = cells
    .map(impact.eightPins)
    .map(({ lower, data }) => byte(lower ? 0x80 : 0, 0) + data)
    .join("");
  return ESC + "=" + word(2 + letters.length) + byte(20, first) + letters;
}

export function commandSet(printer: Printer): CommandSet {
  const { settings } = printer;
  const profile = printer.profile as SheetProfile;
  const select = impact.selectsCodePages(printer) ? selectCodePage : undefined;
  const pitchAgain = settings.pitch === 10 ? "" : PITCH[settings.pitch];
  const hasModes = profile.letterQuality || profile.userCharacters;
  const feedsOnReturn = settings.lineEnding === "cr";
  return {
    opening:
      (feedsOnReturn ? AUTO_LINE_FEED.on : AUTO_LINE_FEED.off) +
      (hasModes ? PRINT_MODE[settings.quality] : "") +
      PROPORTIONAL_OFF +
      DOUBLE_WIDE_OFF +
      SCRIPT_OFF +
      OVERSCORE_OFF +
      impact.EMPHASIZED.off +
      impact.DOUBLE_STRIKE.off +
      UNDERLINE.off +
      PITCH[settings.pitch] +
      impact.form(printer, LINE_SPACING, FEED_UNITS) +
      firstCodePage(printer, select) +
      impact.PRINT_UPPER_CONTROL_CODES,
    closing: (hasModes ? PRINT_MODE.draft : "") + PITCH[10] + LINE_SPACING[6],
    // Emphasized print can cancel condensed, which would break the grid.
    styles: { bold: settings.pitch >= 17 ? impact.DOUBLE_STRIKE : impact.EMPHASIZED, underline: UNDERLINE },
    selectCodePage: select,
    returnHead: feedsOnReturn ? AUTO_LINE_FEED.off + CR + AUTO_LINE_FEED.on : CR,
    oneWay: impact.ONE_WAY,
    downloading: {
      define: downloadCharacters,
      select: { on: PRINT_MODE.downloaded + pitchAgain, off: PRINT_MODE.draft + pitchAgain },
    },
    graphics: HEADS[profile.pins ?? 9],
  };
}
