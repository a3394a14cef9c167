import type { Glyph, GlyphFont } from "../../src/font/glyphs.js";
import { cellWidth, clusters } from "../../src/text/cells.js";
import { isAscii, isRightToLeft } from "../../src/text/characters.js";
import type { Printer } from "../../src/model/printer.js";
import { codePageIndex, type Places, twoBytes } from "./code-pages.js";
import { plainEquivalent } from "./equivalents.js";
import { canDrawGlyphs } from "./glyph-graphics.js";

/** How one character beyond ASCII gets onto paper. */
export type Way =
  | { kind: "code-page"; places: Places }
  | { kind: "two-byte"; bytes: string }
  | { kind: "overstrike"; letter: string; accent: string }
  | { kind: "glyph"; glyph: Glyph };

/** What a printer can print. The speller and the encoder share it, so that they cannot disagree. */
export interface Repertoire {
  /** The printer's own type for a character. */
  native(cluster: string): Way | undefined;
  way(cluster: string): Way | undefined;
}

/** The letter before a run is taken along, as the run may begin with its accent. */
const BEYOND_ASCII = /([ -~]?[^ -~]+)/;
/** Controls, format characters and the spaces that layout or the speller should have replaced. */
const NEVER_PRINTED = /[\p{C}\p{Zl}\p{Zp}\u00a0]/u;
/** Combining marks, and the ASCII that looks like them when struck over a letter. */
const ACCENTS: Record<string, string> = {
  "\u0300": "`",
  "\u0301": "'",
  "\u0302": "^",
  "\u0303": "~",
  "\u0308": '"',
  "\u0327": ",",
};

/** Splits text into runs of printable ASCII, and single clusters of anything else. */
export function units(text: string): string[] {
  if (isAscii(text)) return [text];
  const result: string[] = [];
  text.split(BEYOND_ASCII).forEach((part, index) => {
    if (index % 2 === 1) for (const cluster of clusters(part)) result.push(cluster);
    else if (part) result.push(part);
  });
  return result;
}

/** How this job prints twice in one cell. */
export function overstrikeMethod({ profile, settings }: Printer): "backspace" | "return" | "none" {
  if (profile.feed === "roll" || !settings.overstrike) return "none";
  // Plain ASCII has no other way back to the first column where CR also feeds.
  const stuck =
    profile.language === "ascii" && profile.overstrike === "return" && settings.lineEnding === "cr";
  return stuck ? "none" : profile.overstrike;
}

function overstruck(cluster: string): Way | undefined {
  const [letter = "", mark = "", more] = cluster.normalize("NFD");
  const accent = ACCENTS[mark];
  return accent && !more && /[a-z]/i.test(letter) ? { kind: "overstrike", letter, accent } : undefined;
}

function printable(cluster: string): boolean {
  return cellWidth(cluster) > 0 && !NEVER_PRINTED.test(cluster) && !isRightToLeft(cluster);
}

function remembered<Value>(find: (cluster: string) => Value): (cluster: string) => Value {
  const found = new Map<string, Value>();
  return (cluster) => {
    if (!found.has(cluster)) found.set(cluster, find(cluster));
    return found.get(cluster)!;
  };
}

/** The glyph font is slow to open. Given all the texts of a job, it is opened only if one of them needs it. */
export async function loadRepertoire(printer: Printer, texts?: Iterable<string>): Promise<Repertoire> {
  let index: Map<string, Places> | undefined;
  const native = remembered((cluster): Way | undefined => {
    if (!printable(cluster)) return undefined;
    const character = cluster.normalize("NFC");
    if (cellWidth(character) === 2) {
      const bytes = twoBytes(printer, character);
      return bytes === undefined ? undefined : { kind: "two-byte", bytes };
    }
    const places = (index ??= codePageIndex(printer)).get(character);
    return places && { kind: "code-page", places };
  });
  const overstrikes = overstrikeMethod(printer) !== "none";
  const typed = (cluster: string) => native(cluster) ?? (overstrikes ? overstruck(cluster) : undefined);

  const needsGlyph = remembered(
    (unit) => printable(unit) && !typed(unit) && plainEquivalent(unit) === undefined,
  );
  const anyNeedsGlyph = (text: string) =>
    !isAscii(text) && units(text.replace(/\p{Cf}/gu, "")).some((unit) => !isAscii(unit) && needsGlyph(unit));
  let font: GlyphFont | undefined;
  if (canDrawGlyphs(printer) && (!texts || [...texts].some(anyNeedsGlyph)))
    font = await (await import("../../src/font/glyphs.js")).loadGlyphFont();

  const drawn = (cluster: string): Way | undefined => {
    const glyph = printable(cluster) ? font?.glyph(cluster.normalize("NFC")) : undefined;
    return glyph && { kind: "glyph", glyph };
  };
  return { native, way: remembered((cluster) => typed(cluster) ?? drawn(cluster)) };
}
