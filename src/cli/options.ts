import type { Report, TypesetOptions } from "../typeset/options.js";
import { onlyOptions } from "../typeset/options/check.js";
import { listReplacements } from "../typeset/spelling.js";
import { inputError } from "../model/errors.js";
import type { Flags } from "./flags.js";
import { findSaved, readSavedPrinters } from "./saved-printers.js";
import { plural, say, warn } from "./terminal.js";

const METRES_AN_INCH = 0.0254;

function showReport({ pages, width, paperInches, faults, replacements }: Report): void {
  say(`Pages: ${pages}`);
  say(`Width: ${width}`);
  say(`Paper: ${(paperInches * METRES_AN_INCH).toFixed(2)} m (${paperInches.toFixed(0)} inches)`);
  say(`Faults: ${faults.length}`);
  for (const { kind, page, row } of faults) say(`  page ${page}, row ${row}: ${kind}`);
  const replaced = replacements.reduce((sum, { count }) => sum + count, 0);
  say(`Replaced: ${plural(replaced, "character")}`);
  for (const replacement of replacements) say(`  ${listReplacements([replacement])}`);
}

/** The library's options for a command's flags. */
export function toOptions<Given extends Flags>(flags: Given): Given & TypesetOptions {
  const lines = flags.lpi === undefined ? {} : { linesPerInch: flags.lpi };
  return onlyOptions({
    ...flags,
    ...lines,
    onWarning: warn,
    onReport: flags.report ? showReport : undefined,
  });
}

/**
 * Fills in what the flags leave open from a saved printer: the one that `--to` names, by name or by address,
 * or else the default. Its settings belong to its profile, and go when another is given.
 */
export function withSavedPrinter<Given extends Flags>(flags: Given): Given & TypesetOptions {
  const options = toOptions(flags);
  const saved = readSavedPrinters();
  const printer =
    findSaved(saved, flags.to ?? saved.default) ??
    Object.values(saved.printers).find(({ to }) => to === flags.to);
  if (!printer) return options;
  const profile = flags.profile ?? printer.profile;
  const settings = profile === printer.profile ? onlyOptions(printer.settings ?? {}) : {};
  return { ...settings, ...options, profile, to: printer.to };
}

export function needDestination<Given extends Flags>(options: Given): Given & { to: string } {
  if (options.to !== undefined) return { ...options, to: options.to };
  throw inputError(
    "no printer is chosen. Give one with -d (platen devices lists them, and -d mock: is a virtual one), " +
      "or save one with platen setup.",
  );
}
