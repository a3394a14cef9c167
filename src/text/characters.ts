const NOT_ASCII = /[^ -~]/;
/**
 * Hebrew, Arabic, Syriac, Thaana, N'Ko and the other blocks that Unicode keeps for right-to-left scripts, and the
 * right-to-left mark. Those beyond U+FFFF are found by their first halves, which is quicker.
 */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\ud802\ud803\ud83a\ud83b]/;
/** Joiners, selectors, direction marks, and what only varies an emoji: skin tone, hair and the frame of a key. */
const inkless = () => /[\p{Default_Ignorable_Code_Point}\u20e3\p{Emoji_Modifier}\u{1f9b0}-\u{1f9b3}]/gu;

export function withoutInkless(text: string): string {
  return text.replace(inkless(), "");
}

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

export function isRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(text);
}

/** Such as `U+05D0`. */
export function codePointName(character: string): string {
  return "U+" + character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
}
