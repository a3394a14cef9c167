// Spells in ASCII. Where a script's signs mean nothing by themselves, it takes a word at a time.
import { codePointName } from "./characters.js";
import { hasControl } from "./controls.js";
import { wordBreaks } from "./word-breaks.js";

export type AnyAscii = (text: string) => string;

/** The scripts from Hebrew to Burmese, Khmer, and the presentation forms. */
export const MAY_HOLD_WORDS = /[\u0590-\u109f\u1780-\u17ff\ufb1d-\ufdff\ufe70-\ufefc]/;
export const WHOLE_WORDS = new RegExp(
  String.raw`((?=\p{L})(?:(?=[\p{L}\p{M}])${MAY_HOLD_WORDS.source}[\u200c\u200d]*)+)`,
  "u",
);

/** any-ascii takes alef for silent, though it is mostly the vowel a. */
const ALEFS = /[\u0670\u0623\u0627\u0671]/g;
/** In Thai and Lao these vowels are written before the consonant that they are spoken after. */
const LEADING_VOWEL = /([เ-ไເ-ໄ])([กขคตปผพ][รล]|.)/g;

// The scripts of India have their letters in the same order, each in a block of 128.
const placeInBlock = (character = "") =>
  /[\u0900-\u0d7f]/.test(character) ? character.charCodeAt(0) % 128 : -1;
const isConsonant = (place: number) => (place >= 0x15 && place <= 0x39) || (place >= 0x58 && place <= 0x5f);
/** A vowel sign, the virama that stands for no vowel, or the nukta that they follow. */
const replacesVowel = (place: number) =>
  place === NUKTA || (place >= 0x3e && place <= 0x4d) || place === 0x62 || place === 0x63;
const NUKTA = 0x3c;
/** The languages of the north do not speak the vowel of a word's last consonant. */
const NORTHERN = /[\u0900-\u0aff]/;

export async function loadAnyAscii(): Promise<AnyAscii> {
  const loaded = (await import("any-ascii")).default as AnyAscii | { default: AnyAscii };
  // In a CommonJS bundle, such as the command, the default export of an ES module is wrapped once more.
  return "default" in loaded ? loaded.default : loaded;
}

/** An Indic consonant with no vowel sign is spoken with an a. */
function withInherentVowels(word: string): string {
  const places = [...word].map(placeInBlock);
  const speaks = (at: number) => {
    const isLast = at === places.length - 1;
    const closes = isConsonant(places[at]!) || places[at] === NUKTA;
    return closes && !replacesVowel(places[at + 1] ?? -1) && !(isLast && at > 0 && NORTHERN.test(word));
  };
  return [...word].map((character, at) => (speaks(at) ? `${character}a` : character)).join("");
}

/** Takes a word or one cluster. What has no spelling gives its number. */
export function transliterate(text: string, anyAscii: AnyAscii): string {
  const letters = /[\ufb1d-\ufefc]/.test(text) ? text.normalize("NFKC") : text;
  // In Latin letters, Thai and its like need the spaces that they are written without.
  const starts = [0, ...(wordBreaks(letters) ?? [])];
  const spaced = starts.map((start, index) => letters.slice(start, starts[index + 1])).join(" ");
  const spoken = withInherentVowels(spaced.replace(/[\u200c\u200d]/g, ""));
  const plain = anyAscii(spoken.replace(ALEFS, "a").replace(LEADING_VOWEL, "$2$1"));
  const saysNothing = plain.trim() === "" || hasControl(plain) || (plain === "?" && !/\p{P}/u.test(text));
  return saysNothing ? `[${codePointName(text)}]` : plain;
}
