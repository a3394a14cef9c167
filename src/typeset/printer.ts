import { loadProfile } from "../../profiles/catalogue/index.js";
import { setUpPrinter } from "../../profiles/catalogue/settings.js";
import type { Printer, PrinterSettings } from "../model/printer.js";
import type { PrinterOptions } from "./options.js";

export const DEFAULT_PROFILE = "ascii";

/** The printer's settings among other options. */
export function settingsOf(options: PrinterSettings): PrinterSettings {
  const { pitch, quality, linesPerInch, paper, font, cut, lineEnding, overstrike, download, italics } =
    options;
  const settings = {
    pitch,
    quality,
    linesPerInch,
    paper,
    font,
    cut,
    lineEnding,
    overstrike,
    download,
    italics,
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

export async function choosePrinter(options: PrinterOptions): Promise<Printer> {
  return setUpPrinter(await loadProfile(options.profile ?? DEFAULT_PROFILE), settingsOf(options));
}
