const NOT_ASCII = /[^ -~]/;
/** Hebrew, Arabic, Syriac, Thaana, N'Ko and the other blocks that Unicode keeps for right-to-left scripts. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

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
