// Scripts whose letters change their shapes and places within a word.
import { lacksForms } from "./arabic.js";
import { clusters } from "./cells.js";

/** The scripts that are drawn a word at a time, each with the characters that its font holds. */
const SHAPED = {
  devanagari: String.raw`\u0900-\u097f`,
  bengali: String.raw`\u0980-\u0983\u0985-\u098c\u098f\u0990\u0993-\u09a8\u09aa-\u09b0\u09b2\u09b6-\u09b9\u09bc-\u09c4\u09c7\u09c8\u09cb-\u09ce\u09d7\u09dc\u09dd\u09df-\u09e3\u09e6-\u09fe`,
  tamil: String.raw`\u0b82\u0b83\u0b85-\u0b8a\u0b8e-\u0b90\u0b92-\u0b95\u0b99\u0b9a\u0b9c\u0b9e\u0b9f\u0ba3\u0ba4\u0ba8-\u0baa\u0bae-\u0bb9\u0bbe-\u0bc2\u0bc6-\u0bc8\u0bca-\u0bcd\u0bd0\u0bd7\u0be6-\u0bfa`,
  khmer: String.raw`\u1780-\u17dd\u17e0-\u17e9\u17f0-\u17f9`,
};
export type ShapedScript = keyof typeof SHAPED;

const WORDS = Object.values(SHAPED).map((ranges) => String.raw`[${ranges}][${ranges}\u200c\u200d]*`);
const ANY_WORD = new RegExp(`(${WORDS.join("|")})`);
const WHOLE_WORD = new RegExp(`^(?:(${WORDS.join(")|(")}))$`);

/** The living scripts that need shaping and get none. */
const UNSHAPED = (
  "Gurmukhi Gujarati Oriya Telugu Kannada Malayalam Sinhala Tibetan Myanmar Syriac Nko Mandaic Adlam Hanifi_Rohingya " +
  "Mongolian Tai_Tham Balinese Javanese Sundanese Batak Buginese Cham Limbu Lepcha Meetei_Mayek Chakma Syloti_Nagri " +
  "Saurashtra Newa Tirhuta Grantha Brahmi Kharoshthi Sharada Siddham Phags_Pa"
).split(" ");
/** The blocks that hold those, and Arabic. It spares most texts the patterns for scripts, which are slow to compile. */
const MAY_BE_UNSHAPED = /[\u0620-\u1cff\ua800-\uabff\u{10a00}-\u{11fff}\u{1e900}-\u{1e95f}]/gu;

export function hasShapedWord(text: string): boolean {
  return ANY_WORD.test(text);
}

export function isShapedWord(unit: string): boolean {
  return WHOLE_WORD.test(unit);
}

export function scriptOfWord(word: string): ShapedScript {
  return (Object.keys(SHAPED) as ShapedScript[])[WHOLE_WORD.exec(word)!.indexOf(word, 1) - 1]!;
}

/** Splits text into what is drawn in one piece: each shaped word, and what `split` makes of the text between them. */
export function inkUnits(text: string, split: (text: string) => string[] = clusters): string[] {
  if (!hasShapedWord(text)) return split(text);
  return text.split(ANY_WORD).flatMap((part, index) => (index % 2 === 1 ? part : part ? split(part) : []));
}

/** Names what these texts hold that would print wrong for want of shaping: scripts, and single Arabic letters. */
export function unshapedIn(texts: readonly string[]): string[] {
  const characters = [...new Set(texts.flatMap((text) => text.match(MAY_BE_UNSHAPED) ?? []))];
  if (characters.length === 0) return [];
  const all = characters.join("");
  const scripts = UNSHAPED.filter((name) => new RegExp(`(?!\\p{N})\\p{Script=${name}}`, "u").test(all));
  return [...scripts.map((name) => name.replace("_", " ")), ...characters.filter(lacksForms)];
}
