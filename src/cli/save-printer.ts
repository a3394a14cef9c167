import { inputError } from "../model/errors.js";
import { choosePrinter } from "../typeset/printer.js";
import { findSaved, readSavedPrinters, type SavedPrinter, writeSavedPrinters } from "./saved-printers.js";

// Nothing that could be taken for a path or an address.
const NAME = /^[\p{L}\p{N}][\p{L}\p{N}_-]*$/u;

export function checkPrinterName(name: string): void {
  if (!NAME.test(name)) throw inputError(`"${name}" cannot be a name. Use letters, digits, - and _.`);
}

/** Checks a printer and saves it. The first becomes the default; the result says whether this one is. */
export async function savePrinter(name: string, printer: SavedPrinter, asDefault = false): Promise<boolean> {
  checkPrinterName(name);
  await choosePrinter({ ...printer.settings, profile: printer.profile });
  await (await import("../api/job/delivery.js")).findDestination(printer);
  // A saved printer is used from any folder.
  const to = (await import("../../drivers/address.js")).lastingDestination(printer.to);

  const saved = readSavedPrinters();
  const isDefault = asDefault || (saved.default ?? name) === name;
  const printers = { ...saved.printers, [name]: { ...findSaved(saved, name), ...printer, to } };
  writeSavedPrinters({ ...saved, default: isDefault ? name : saved.default, printers });
  return isDefault;
}
