// Unicode's bidirectional algorithm (UAX #9). It gives each character a level: even ones run from left to right, odd
// ones from right to left, and text of a higher level is turned as a whole within the lower text around it.
import bidiFactory from "bidi-js";
import { isRightToLeft } from "./characters.js";

export type Direction = "ltr" | "rtl";

let tables: ReturnType<typeof bidiFactory> | undefined;
const bidi = () => (tables ??= bidiFactory());

/** The first letter of each word. */
const wordInitials = () => /(\p{L})\S*/gu;
/** A text whose first word runs against more than this share of its words only opens with a foreign name. */
const OVERRULING_SHARE = 3 / 4;
/** A character of each type that occurs beyond U+FFFF. */
const STAND_INS: Record<string, string> = {
  R: "א",
  AL: "ع",
  EN: "0",
  AN: "٠",
  ET: "%",
  ON: "!",
  NSM: "\u0300",
  BN: "\u200b",
};

/** The share of a text's words that are in a right-to-left script. Undefined if it has no words. */
export function rightToLeftShare(text: string): number | undefined {
  const initials = Array.from(text.matchAll(wordInitials()), ([, initial]) => initial!);
  return initials.length === 0 ? undefined : initials.filter(isRightToLeft).length / initials.length;
}

/**
 * That of a paragraph's first letter or direction mark, unless most of its words disagree. Undefined with neither.
 * Amid right-to-left text, which often opens with a Latin name, the first letter does not count.
 */
export function directionOf(text: string, around: Direction = "ltr"): Direction | undefined {
  const first = /[\p{L}\u200e\u200f\u061c]/u.exec(text)?.[0];
  if (first === undefined) return undefined;
  if (first === "\u200e") return "ltr";
  if (first === "\u200f" || first === "\u061c") return "rtl";
  const share = rightToLeftShare(text)!;
  const leansLeftward = around === "rtl" || isRightToLeft(first);
  return (leansLeftward ? share >= 1 - OVERRULING_SHARE : share > OVERRULING_SHARE) ? "rtl" : "ltr";
}

/** The level of each UTF-16 unit of a paragraph. */
export function levelsOf(text: string, direction: Direction): Uint8Array {
  // bidi-js takes the halves of a surrogate pair for two left-to-right letters.
  const simple = text.replace(/[\u{10000}-\u{10ffff}]/gu, (character) =>
    (STAND_INS[bidi().getBidiCharTypeName(character)] ?? "a").repeat(2),
  );
  return bidi().getEmbeddingLevels(simple, direction).levels;
}

/** The items of one row from left to right (rule L2). */
export function reordered<Item extends { level: number }>(items: readonly Item[]): Item[] {
  const result = [...items];
  for (let level = items.reduce((most, item) => Math.max(most, item.level), 0); level > 0; level--) {
    for (let from = 0, to = 0; from < result.length; from = ++to) {
      while (to < result.length && result[to]!.level >= level) to++;
      for (let [a, b] = [from, to - 1]; a < b; a++, b--) [result[a], result[b]] = [result[b]!, result[a]!];
    }
  }
  return result;
}

/** In right-to-left text a bracket or the like faces the other way (rule L4). */
export function mirrored(cluster: string): string {
  const other = bidi().getMirroredCharacter(cluster[0]!);
  return other ? other + cluster.slice(1) : cluster;
}
