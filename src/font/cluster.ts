import type { Font } from "fontkit";
import { withoutInkless } from "../text/characters.js";

// UnifontEX draws these as a box that holds their name or number.
const PLACEHOLDER =
  /[\p{C}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}\ufffc\u{1d159}]|[\u{16f8f}-\u{16f92}]|\u{1bc9d}/u;

/** The code points to draw for a cluster, base first: composed where possible, without joiners, selectors and skin tones. */
export function drawnCodePoints(cluster: string): number[] {
  const visible = [...withoutInkless(cluster).replace(/\p{Cf}/gu, "")];
  // Alone, a compatibility ideograph keeps its own shape.
  const characters = visible.length > 1 ? [...visible.join("").normalize("NFC")] : visible;
  return characters.map((character) => character.codePointAt(0)!);
}

export function covers(font: Font, codePoint: number): boolean {
  return font.hasGlyphForCodePoint(codePoint) && !PLACEHOLDER.test(String.fromCodePoint(codePoint));
}

/**
 * Where a mark's origin goes, measured from its base's. `left` and `right` bound its ink about its own origin.
 * Marks are drawn to follow the base's advance or to share its origin; one that suits neither is centred.
 */
export function markOffset(left: number, right: number, baseWidth: number): number {
  if (right <= 0 && left >= -baseWidth) return baseWidth;
  if (left >= 0 && right <= baseWidth) return 0;
  return (baseWidth - left - right) / 2;
}
