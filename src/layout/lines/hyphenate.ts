import { isAscii } from "../../text/characters.js";
import { hyphenPoints, LONGEST_WORD, type PackedPatterns, unpackPatterns } from "./patterns.js";

/** The offsets, in order, at which a word may be hyphenated. The word may have punctuation about it. */
export type Hyphenator = (word: string) => readonly number[];

// From the `hyphenmins` of each file in hyph-utf8. No language there asks for more than two letters before a
// hyphen; those that allow one are held to two, as one letter saves no room on a grid.
const LETTERS_BEFORE = 2;
const THREE_LETTERS_AFTER = ["cs", "cy", "en-gb", "en-us", "et", "ga", "pt", "sa", "sk"];

/** A hyphen in a shorter word cannot save the cells that it costs. */
export const SHORTEST_WORD = 6;
const CACHED_WORDS = 100_000;
const NOWHERE: readonly number[] = [];

const PLAIN_WORD = /^[A-Za-z][a-z]*$/;
// Tried on a token whose runs of letters have each become "a". Letters joined by anything but an apostrophe or a
// no-break space are an address, a path or an identifier.
const WORDS_ONLY = /^[^\w/\\@]*a(?:['’\xa0\u202f]a)*(?![\w/\\@])[^a]*$/;
const lettersIn = (token: string) => (isAscii(token) ? /[A-Za-z]+/g : /[\p{L}\p{M}]+/gu);

/** `name` is that of the patterns in hyph-utf8, such as `en-us`. */
export function createHyphenator(name: string, packed: PackedPatterns): Hyphenator {
  const patterns = unpackPatterns(packed);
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
    const letters = lettersIn(token);
    if (!WORDS_ONLY.test(token.replace(letters, "a"))) return NOWHERE;
    return [...token.matchAll(letters)].flatMap((match) => inWord(match[0]).map((at) => match.index + at));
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
