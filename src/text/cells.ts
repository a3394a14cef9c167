import { eastAsianWidth } from "get-east-asian-width";

const NARROW_ONLY = /^[\x20-\xac\xae-\u02ff]*$/;
// V8 builds the sets of a pattern with \p as soon as it meets it, which slows the start. So those in the
// modules that every reading loads stand in functions.
// Combining marks, format characters, the vowels and finals of decomposed Hangul, and the skin tones and hair of emoji.
const zeroWidth = () => /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff\p{Emoji_Modifier}\u{1f9b0}-\u{1f9b3}]/u;
/** A Tamil word could not be read if these letters and vowel signs had one cell each. */
const WIDE_TAMIL = "ஆஊஔஞணனஷஸஹ\u0bc8\u0bca\u0bcb\u0bcc";

/** The cells that one code point takes on the grid. */
export function codePointWidth(codePoint: number): 0 | 1 | 2 {
  if (codePoint < 0x300) return codePoint === 0xad ? 0 : 1;
  const character = String.fromCodePoint(codePoint);
  if (zeroWidth().test(character)) return 0;
  return codePoint >> 7 === 0xb80 >> 7 && WIDE_TAMIL.includes(character) ? 2 : eastAsianWidth(codePoint);
}

/** The cells that a text takes on the grid. */
export function cellWidth(text: string): number {
  if (NARROW_ONLY.test(text)) return text.length;
  let cells = 0;
  for (const character of text) cells += codePointWidth(character.codePointAt(0)!);
  return cells;
}

/** Splits text into what prints in one place: a character with the marks that follow it. */
export function clusters(text: string): string[] {
  const result: string[] = [];
  for (const character of text) {
    if (result.length > 0 && codePointWidth(character.codePointAt(0)!) === 0)
      result[result.length - 1] += character;
    else result.push(character);
  }
  return result;
}
