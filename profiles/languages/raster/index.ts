import {
  isRasterLanguage,
  type Printer,
  type RasterLanguage,
  type RollProfile,
} from "../../../src/model/printer.js";
import { drawBitmap } from "../../encode/bitmap.js";
import { loadCommandSet } from "../index.js";
import { cat, mxw01 } from "./cat.js";
import { peripage } from "./peripage.js";
import { m02, m08f } from "./phomemo.js";
import { type RasterSet, withoutBlankEnd } from "./raster-set.js";
import { starRaster } from "./star.js";

const LANGUAGES: Record<RasterLanguage, (printer: Printer, profile: RollProfile) => RasterSet> = {
  cat,
  mxw01,
  "phomemo-m02": m02,
  "phomemo-m08f": m08f,
  peripage,
  "star-raster": starRaster,
};

/** A receipt printer that has fonts, sent only its picture command. */
async function receiptPrinter(printer: Printer, { widthDots }: RollProfile): Promise<RasterSet> {
  // With no code pages, the opening selects none: a clone may not know the number.
  const profile = { ...printer.profile, codePages: {} };
  const { opening, closing, cut, status, graphics } = await loadCommandSet({ ...printer, profile });
  const { raster, bandDots } = graphics!;
  function print(dotRows: string[]): string {
    let commands = "";
    for (let top = 0; top < dotRows.length; top += bandDots) {
      const band = dotRows.slice(top, top + bandDots);
      const width = Math.min(widthDots, 8 * Math.max(1, ...band.map((row) => withoutBlankEnd(row).length)));
      const ink = (x: number, y: number) => (band[y]!.charCodeAt(x >> 3) & (0x80 >> (x & 7))) !== 0;
      commands += raster!(drawBitmap(width, band.length, ink));
    }
    return commands;
  }
  // Clones differ in the unit of their feed commands. A blank picture one byte wide is exact, and nearly as short.
  return { opening, closing, cut, status, print, skip: (dots) => print(Array<string>(dots).fill("\x00")) };
}

export async function loadRasterSet(printer: Printer): Promise<RasterSet> {
  const profile = printer.profile as RollProfile;
  return (isRasterLanguage(profile.language) ? LANGUAGES[profile.language] : receiptPrinter)(
    printer,
    profile,
  );
}
