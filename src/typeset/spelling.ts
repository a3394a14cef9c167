import type { Replacement } from "../../profiles/contract.js";
import { isAscii, isRightToLeft } from "../text/characters.js";
import { oneLine } from "../text/controls.js";
import type { Document } from "../model/document.js";
import { inputError, type Warn } from "../model/errors.js";
import type { Printer } from "../model/printer.js";
import type { TypesetOptions } from "./options.js";
import { rewriteText } from "../model/walk.js";

const MOST_LISTED = 40;

export function listReplacements(replacements: Replacement[], most = Infinity): string {
  const listed = replacements
    .toSorted((a, b) => b.count - a.count)
    .slice(0, most)
    .map(({ from, to, count }) => `${from} as "${to}"${count > 1 ? ` (${count} times)` : ""}`);
  const rest = replacements.length - listed.length;
  return listed.join(", ") + (rest > 0 ? `, and ${rest} more that the report lists` : "");
}

interface Spelled {
  header?: string;
  footer?: string;
  replacements: Replacement[];
  beyondAscii: string[];
}

/**
 * Rewrites the documents, in place, and the templates in the characters that the printer has. With no printer
 * every character stays.
 */
export async function spell(
  documents: Document[],
  printer: Printer | undefined,
  options: TypesetOptions,
  warn: Warn,
): Promise<Spelled> {
  let templates = [options.header, options.footer].map((text) => text && oneLine(text).normalize());
  /** Rewrites the texts that are not plain ASCII, and gives them back. */
  const rewriteAll = (rewrite: (text: string) => string): string[] => {
    const texts: string[] = [];
    const one = (text: string) => (isAscii(text) ? text : (texts[texts.length] = rewrite(text)));
    for (const document of documents) rewriteText(document, one);
    templates = templates.map((text) => text && one(text));
    return texts;
  };
  const original = rewriteAll((text) => text);
  const rightToLeft = original.some(isRightToLeft);
  const speller =
    printer && original.length > 0
      ? await (await import("../../profiles/encode/speller.js")).createSpeller(printer, original)
      : undefined;
  const beyondAscii = speller ? rewriteAll((text) => speller.spell(text)) : original;

  const replacements = speller?.replacements() ?? [];
  const lossy = replacements.filter((replacement) => replacement.lossy);
  const losses: string[] = [];
  if (rightToLeft) {
    const result = speller ? "is transliterated" : "may stand in the wrong order";
    losses.push(`right-to-left text is not supported, and ${result}`);
  }
  if (printer && lossy.length > 0) {
    const verb = options.strict ? "would print" : "prints";
    losses.push(
      `${printer.profile.id} lacks some characters, and ${verb} ${listReplacements(lossy, MOST_LISTED)}`,
    );
  }
  if (losses.length > 0 && options.strict) {
    const advice = "Change the text or the `profile`, or leave out `strict`.";
    throw inputError(`${losses.join("; ")}. ${advice}`);
  }
  if (losses.length > 0) warn(losses.join("; "));
  return { header: templates[0], footer: templates[1], replacements, beyondAscii };
}
