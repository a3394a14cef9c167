import { loadProfile } from "../../profiles/catalogue/index.js";
import { setUpPrinter } from "../../profiles/catalogue/settings.js";
import type { Printer, PrinterSettings } from "../model/printer.js";
import type { PrinterOptions } from "./options/types.js";
import { optionsOf } from "./options/table.js";

export const DEFAULT_PROFILE = "ascii";

/** The printer's settings among other options. */
export function settingsOf(options: PrinterSettings): PrinterSettings {
  const given = optionsOf("Printer").filter((name) => name !== "profile") as (keyof PrinterSettings)[];
  return Object.fromEntries(
    given.flatMap((name) => (options[name] === undefined ? [] : [[name, options[name]]])),
  );
}

export async function choosePrinter(options: PrinterOptions): Promise<Printer> {
  return setUpPrinter(await loadProfile(options.profile ?? DEFAULT_PROFILE), settingsOf(options));
}
