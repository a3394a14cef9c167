import { eastAsianWidth } from "get-east-asian-width";

const NARROW_ONLY = /^[\x20-\xac\xae-\u02ff]*$/;
// Combining marks, format characters, and the vowels and finals of decomposed Hangul.
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;

/** The cells that one code point takes on the grid. */
export function codePointWidth(codePoint: number): 0 | 1 | 2 {
  if (codePoint < 0x300) return codePoint === 0xad ? 0 : 1;
  if (ZERO_WIDTH.test(String.fromCodePoint(codePoint))) return 0;
  return eastAsianWidth(codePoint);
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
