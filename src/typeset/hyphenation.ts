import { type Hyphenator, loadHyphenator } from "../layout/index.js";
import type { LineOptions } from "./options.js";

/** The hyphenator for a reading. Its absence is worth a warning only to someone who asked for one. */
export async function chooseHyphenator(
  language: string | undefined,
  { hyphenate, lang, onWarning }: LineOptions,
): Promise<Hyphenator | undefined> {
  if (hyphenate === false) return undefined;
  const tag = lang ?? language;
  const hyphenator = tag ? await loadHyphenator(tag) : undefined;
  if (!hyphenator && (hyphenate || lang)) {
    const cause = tag ? `there are no patterns for "${tag}"` : "the language is not known";
    onWarning?.(`not hyphenating, as ${cause}. --lang takes a tag such as en, de or pt-BR`);
  }
  return hyphenator;
}
