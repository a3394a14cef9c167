import type { Report, TypesetOptions } from "../typeset/options/types.js";
import { onlyOptions } from "../typeset/options/check.js";
import { listReplacements } from "../typeset/spelling.js";
import { inputError } from "../model/errors.js";
import { checkPreviewDestination } from "./files.js";
import type { Flags } from "./flags.js";
import { findSaved, readSavedPrinters } from "./saved-printers.js";
import { metres, plural, say, warn } from "./terminal.js";

function showReport({ pages, width, paperInches, faults, replacements, omissions }: Report): void {
  say(`Pages: ${pages}`);
  say(`Width: ${width}`);
  say(`Paper: ${metres(paperInches)} (${paperInches.toFixed(0)} inches)`);
  say(`Faults: ${faults.length}`);
  for (const { kind, page, row } of faults) say(`  page ${page}, row ${row}: ${kind}`);
  const replaced = replacements.reduce((sum, { count }) => sum + count, 0);
  say(`Replaced: ${plural(replaced, "character")}`);
  for (const replacement of replacements) say(`  ${listReplacements([replacement])}`);
  const omitted = omissions.reduce((sum, { words }) => sum + words, 0);
  say(`Left out: ${plural(omitted, "word")}`);
  for (const { reason, count, words, firstWords } of omissions)
    say(`  ${reason}: ${plural(words, "word")} in ${plural(count, "place")}, from "${firstWords}"`);
}

/** A scan takes seconds a page. On a terminal, one line counts them, and goes when they are done. */
function onReading({ page, pages }: { page: number; pages: number }): void {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return;
  process.stderr.write(page < pages ? `\x1b[KReading the scan: page ${page} of ${pages}\r` : "\x1b[K");
}

/** The library's options for a command's flags. */
export function toOptions<Given extends Flags>(flags: Given): Given & TypesetOptions {
  const lines = flags.lpi === undefined ? {} : { linesPerInch: flags.lpi };
  return onlyOptions({
    ...flags,
    ...lines,
    onWarning: warn,
    onReading,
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

/** As `withSavedPrinter`, for a command that takes `-d` only to find a saved printer. */
export async function forPreview<Given extends Flags>(flags: Given): Promise<Given & TypesetOptions> {
  if (flags.to !== undefined && !findSaved(readSavedPrinters(), flags.to))
    await checkPreviewDestination(flags.to);
  return withSavedPrinter(flags);
}

export function needDestination<Given extends Flags>(options: Given): Given & { to: string } {
  if (options.to !== undefined) return { ...options, to: options.to };
  throw inputError(
    "no printer is chosen. Give one with -d (platen devices lists them, and -d mock: is a virtual one), " +
      "or save one with platen setup.",
  );
}
