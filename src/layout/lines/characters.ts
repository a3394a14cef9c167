import { codePointWidth } from "../../text/cells.js";
import { isUnspaced } from "../../text/scripts.js";

export const SOFT_HYPHEN = 0xad;
export const ZERO_WIDTH_SPACE = 0x200b;

/** Joiners stay beside the scripts from Arabic to Sinhala, and Khmer, where they are part of a word's spelling. */
const INVISIBLE =
  /[\xad\u200b\u2060\ufeff]|(?<![\u0600-\u0dff\u1780-\u17ff])[\u200c\u200d](?![\u0600-\u0dff\u1780-\u17ff])/g;
const NO_BREAK_SPACES = /[\xa0\u2007\u202f]/g;
const HINTS = [..."\xa0\xad\u2007\u200b\u200c\u200d\u202f\u2060\ufeff"];
const letterOrDigit = () => /[\p{L}\p{N}]/u;

// The line-start and line-end rules of JIS X 4051 and GB/T 15834. "[" opens a note mark, which stays with its word.
const NEVER_STARTS =
  "!%),.:;?[]}'\"’”»‐–—―‥…‼⁇⁈⁉℃、。〃々〆〉》」』】〕〗〙〛〜〞〟〻ぁぃぅぇぉっゃゅょゎゕゖ゛゜ゝゞ゠" +
  "ァィゥェォッャュョヮヵヶ・ーヽヾㇰㇱㇲㇳㇴㇵㇶㇷㇸㇹㇺㇻㇼㇽㇾㇿ！％），．：；？］｝～｠｡｣､･ｰﾞﾟ-";
const NEVER_ENDS = "$([{'\"‘“«£¥〈《「『【〔〖〘〚〝＄（［｛｟｢￡￥";

/** A space at which a row may end. */
export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x3000 || (code >= 0x2000 && code <= 0x200a && code !== 0x2007);
}

/** Whether a UTF-16 unit leaves no ink: a space of any kind, or a hint about breaking. */
export function isBlank(code: number): boolean {
  if (code < 0x2000) return code === 0x20 || code === 0xa0 || code === SOFT_HYPHEN;
  return code <= 0x200d || code === 0x202f || code === 0x2060 || code === 0x3000 || code === 0xfeff;
}

export function isLetterOrDigit(codePoint: number): boolean {
  if (codePoint >= 0x80) return letterOrDigit().test(String.fromCodePoint(codePoint));
  const lower = codePoint | 0x20;
  return (lower >= 0x61 && lower <= 0x7a) || (codePoint >= 0x30 && codePoint <= 0x39);
}

/** A sign that has a cell of its own, and means nothing without the letter before it. */
export function isVowelSignOn(before: number, after: number): boolean {
  return after >= 0x900 && /\P{Mc}\p{Mc}/u.test(String.fromCodePoint(before, after));
}

/** A row may end beside any Chinese or Japanese character, or an emoji. */
function standsAlone(codePoint: number): boolean {
  return isUnspaced(codePoint) || (codePoint > 0xffff && codePointWidth(codePoint) === 2);
}

export function mayBreakUnspaced(before: number, after: number): boolean {
  return (
    (standsAlone(before) || standsAlone(after)) &&
    !NEVER_ENDS.includes(String.fromCodePoint(before)) &&
    !NEVER_STARTS.includes(String.fromCodePoint(after))
  );
}

export function hasHints(text: string): boolean {
  // A search for one character is so much quicker than a regular expression that nine of them still are.
  return HINTS.some((hint) => text.includes(hint));
}

/** Text as it prints: without hints about breaking, and with plain spaces for no-break ones. */
export function withoutHints(text: string): string {
  return text.replace(INVISIBLE, "").replace(NO_BREAK_SPACES, " ");
}
