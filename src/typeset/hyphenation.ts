import PATTERNS from "#data/patterns";
import { createHyphenator, type Hyphenator } from "../layout/index.js";
import type { LineOptions } from "./options/types.js";

/** Language tags whose patterns go by another name. */
const OTHER_NAME: Record<string, string> = {
  bs: "sh-latn",
  de: "de-1996",
  "de-de-1901": "de-1901",
  el: "el-monoton",
  en: "en-us",
  "en-au": "en-gb",
  "en-ie": "en-gb",
  "en-nz": "en-gb",
  ku: "kmr",
  mn: "mn-cyrl",
  sh: "sh-latn",
  sr: "sr-cyrl",
  "sr-latn": "sh-latn",
};

/** The hyphenator for a BCP 47 tag, or nothing where there are no patterns. */
export function loadHyphenator(language: string): Hyphenator | undefined {
  for (const subtags = language.toLowerCase().split(/[-_.]/); subtags.length > 0; subtags.pop()) {
    const tag = subtags.join("-");
    const name = Object.hasOwn(OTHER_NAME, tag) ? OTHER_NAME[tag]! : tag;
    if (Object.hasOwn(PATTERNS, name)) return createHyphenator(name, PATTERNS[name]!());
  }
  return undefined;
}

/** The hyphenator for a reading. Its absence is worth a warning only to someone who asked for one. */
export async function chooseHyphenator(
  language: string | undefined,
  { hyphenate, lang, onWarning }: LineOptions,
): Promise<Hyphenator | undefined> {
  if (hyphenate === false) return undefined;
  const tag = lang ?? language;
  const hyphenator = tag ? loadHyphenator(tag) : undefined;
  if (!hyphenator && (hyphenate || lang)) {
    const cause = tag ? `there are no patterns for "${tag}"` : "the language is not known";
    onWarning?.(`not hyphenating, as ${cause}. \`lang\` takes a tag such as en, de or pt-BR`);
  }
  return hyphenator;
}
