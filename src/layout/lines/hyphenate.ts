import { hyphenPoints, readPatterns } from "./patterns.js";

/** The offsets, in order, at which a word may be hyphenated. The word may have punctuation about it. */
export type Hyphenator = (word: string) => readonly number[];

const SAME_NAME =
  "af as be bg bn ca cop cs cy da en-gb es et eu fi fr fur ga gl grc gu hi hr hsb hu hy ia id is it ka kmr kn " +
  "la lt lv mk ml mr nb nl nn no oc or pa pi pl pms pt rm ro ru sa sk sl sq sv ta te tk tr uk de-1901 de-ch-1901";
const OTHER_NAME: Record<string, string> = {
  bs: "sh-latn",
  de: "de-1996",
  "de-de-1901": "de-1901",
  el: "el-monoton",
  "el-polyton": "el-polyton",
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

// From the `hyphenmins` of each file in hyph-utf8. No language there asks for more than two letters before a
// hyphen; those that allow one are held to two, as one letter saves no room on a grid.
const LETTERS_BEFORE = 2;
const THREE_LETTERS_AFTER = ["cs", "cy", "en-gb", "en-us", "et", "ga", "pt", "sa", "sk"];

/** A hyphen in a shorter word cannot save the cells that it costs. */
export const SHORTEST_WORD = 6;
export const LONGEST_WORD = 80;
const CACHED_WORDS = 100_000;
const NOWHERE: readonly number[] = [];

const PLAIN_WORD = /^[A-Za-z][a-z]*$/;
// Tried on a token whose runs of letters have each become "a". Letters joined by anything but an apostrophe or a
// no-break space are an address, a path or an identifier.
const WORDS_ONLY = /^[^\w/\\@]*a(?:['’\xa0\u202f]a)*(?![\w/\\@])[^a]*$/;
const LETTERS = /[\p{L}\p{M}]+/gu;

/** The hyphenator for a BCP 47 tag, or nothing where there are no patterns. */
export async function loadHyphenator(language: string): Promise<Hyphenator | undefined> {
  const name = patternsName(language);
  if (!name) return undefined;
  const patterns = readPatterns(name);
  const lettersAfter = THREE_LETTERS_AFTER.includes(name) ? 3 : 2;
  const lowerCase = (word: string) => (name === "tr" ? word.toLocaleLowerCase("tr") : word.toLowerCase());

  const inWord = (word: string): number[] => {
    const lower = lowerCase(word);
    // Capitals after the first letter mark an acronym or an identifier.
    if (word.length < SHORTEST_WORD || lower.length !== word.length || !lower.endsWith(word.slice(1)))
      return [];
    return hyphenPoints(patterns, lower, LETTERS_BEFORE, word.length - lettersAfter);
  };
  const inToken = (token: string): readonly number[] => {
    if (token.length > LONGEST_WORD) return NOWHERE;
    if (PLAIN_WORD.test(token)) return inWord(token);
    if (!WORDS_ONLY.test(token.replace(LETTERS, "a"))) return NOWHERE;
    return [...token.matchAll(LETTERS)].flatMap((match) => inWord(match[0]).map((at) => match.index + at));
  };

  const cache = new Map<string, readonly number[]>();
  return (word) => {
    let points = cache.get(word);
    if (!points) {
      if (cache.size === CACHED_WORDS) cache.clear();
      cache.set(word, (points = inToken(word)));
    }
    return points;
  };
}

function patternsName(language: string): string | undefined {
  const subtags = language.toLowerCase().split(/[-_.]/);
  for (; subtags.length > 0; subtags.pop()) {
    const tag = subtags.join("-");
    if (Object.hasOwn(OTHER_NAME, tag)) return OTHER_NAME[tag];
    if (SAME_NAME.split(" ").includes(tag)) return tag;
  }
  return undefined;
}
