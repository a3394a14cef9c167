import type { Language, Printer, RasterLanguage } from "../../src/model/printer.js";
import type { CommandSet } from "./command-set.js";

type LanguageFile = { commandSet(printer: Printer): CommandSet | Promise<CommandSet> };

type TextLanguage = Exclude<Language, RasterLanguage>;

const LANGUAGES: Record<TextLanguage, () => Promise<LanguageFile>> = {
  ascii: () => import("./ascii.js"),
  escp: () => import("./escp.js"),
  escp2: () => import("./escp.js"),
  proprinter: () => import("./proprinter.js"),
  escpos: () => import("./escpos.js"),
  "star-line": () => import("./star.js"),
  starprnt: () => import("./star.js"),
};

/** For a printer with fonts. The others are in raster/. */
export async function loadCommandSet(printer: Printer): Promise<CommandSet> {
  return (await LANGUAGES[printer.profile.language as TextLanguage]()).commandSet(printer);
}
