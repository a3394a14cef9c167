/**
 * Chinese and Japanese with their punctuation, which put no spaces between words. Korean does, so Hangul is not here.
 * Ranges are used since `\p{Script}` is slow to compile.
 */
const UNSPACED_RANGES = String.raw`\u2e80-\u312f\u3190-\u9fff\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6b\uff01-\uff9f\uffe0-\uffe6\u{20000}-\u{3ffff}`;
const UNSPACED = new RegExp(`[${UNSPACED_RANGES}]`, "u");
const FIRST_WORD = new RegExp(`^(?:[${UNSPACED_RANGES}]|[^ ${UNSPACED_RANGES}]*)`, "u");
const WORDS = new RegExp(`[${UNSPACED_RANGES}]|[^\\s${UNSPACED_RANGES}]+`, "gu");
const FIRST_UNSPACED = 0x2e80;

export function isUnspaced(codePoint: number): boolean {
  return codePoint >= FIRST_UNSPACED && UNSPACED.test(String.fromCodePoint(codePoint));
}

export function hasUnspaced(text: string): boolean {
  return UNSPACED.test(text);
}

export function startsUnspaced(text: string): boolean {
  return isUnspaced(text.codePointAt(0) ?? 0);
}

export function endsUnspaced(text: string): boolean {
  return startsUnspaced([...text.slice(-2)].at(-1) ?? "");
}

/** The least that a wrapped line can begin with: a word, or one Chinese or Japanese character. */
export function firstWord(text: string): string {
  return FIRST_WORD.exec(text)![0];
}

/** Each Chinese or Japanese character counts as a word. */
export function countWords(text: string): number {
  let count = 0;
  while (WORDS.test(text)) count++;
  return count;
}
