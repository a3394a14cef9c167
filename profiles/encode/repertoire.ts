import type { Glyph, GlyphFont } from "../../src/font/glyphs.js";
import { PUNCTUATION } from "../../src/font/punctuation.js";
import type { WordFont } from "../../src/font/words.js";
import { hasShapedWord, inkUnits, isShapedWord } from "../../src/text/shaping.js";
import { cellWidth, clusters } from "../../src/text/cells.js";
import { isAscii } from "../../src/text/characters.js";
import { memoize } from "../../src/model/memoize.js";
import type { Printer } from "../../src/model/printer.js";
import type { Bitmap } from "./bitmap.js";
import { codePageIndex, loadIconv, type Places, twoBytes, usableCodePages } from "./code-pages.js";
import { plainEquivalent } from "./equivalents.js";
import { canDrawGlyphs } from "./glyph-graphics.js";
import { letterCells } from "./letter-shapes.js";
import { ALPHABET, letterStore } from "./letter-store.js";

/** How a character beyond ASCII, or a shaped word, gets onto paper. A glyph is downloaded if it can be, else a bit image. */
export type Way =
  | { kind: "code-page"; places: Places }
  | { kind: "two-byte"; bytes: string }
  | { kind: "overstrike"; letter: string; accent: string }
  | { kind: "glyph"; glyph?: Glyph }
  | { kind: "word"; font: WordFont };

/** What a printer can print. The speller and the encoder share it, so that they cannot disagree. */
export interface Repertoire {
  /** The job's characters beyond ASCII, where they are known. */
  characters?: string[];
  /** The printer's own type for a character. */
  native(cluster: string): Way | undefined;
  /** Whether a quote or dash costs no more when downloaded or drawn than its plain equivalent would. */
  isFree(cluster: string): boolean;
  way(cluster: string): Way | undefined;
  /** What is downloaded to print a character. Undefined where it prints another way. Each call gives the same objects. */
  cells(cluster: string, italic?: boolean): Bitmap[] | undefined;
}

/** The ASCII letter before such text is taken with it, as the text may begin with that letter's accent. */
const BEYOND_ASCII = /([ -~]?[^ -~]+)/;
/** Controls, format characters and the spaces that layout or the speller should have replaced. */
const NEVER_PRINTED = /[\p{C}\p{Zl}\p{Zp}\u00a0]/u;
/** Code pages hold these unjoined, and some printers then join and turn them a second time. So they are always drawn. */
const ARABIC = /[\u0600-\u06ff\ufb50-\ufdff\ufe70-\ufefc]/;
/** What drawn type keeps, though it has a plain equivalent. */
const TYPOGRAPHIC = /^[‘’‚“”„«»‹›′″–—−…•]$/;
const SLANTED = /[\p{L}\p{N}]/u;
/** A combining mark that has ink. */
const MARK = /(?!\p{Default_Ignorable_Code_Point})\p{M}/u;
/** Combining marks, and the ASCII that looks like them when struck over a letter. */
const ACCENTS: Record<string, string> = {
  "\u0300": "`",
  "\u0301": "'",
  "\u0302": "^",
  "\u0303": "~",
  "\u0308": '"',
  "\u0327": ",",
};

/** Splits text into runs of printable ASCII, shaped words, and single clusters of anything else. */
export function units(text: string): string[] {
  return isAscii(text) ? [text] : inkUnits(text, runsAndClusters);
}

function runsAndClusters(text: string): string[] {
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
  // Where CR also feeds, a plain text printer has no way back to the first column of the same row.
  const stuck =
    profile.language === "ascii" && profile.overstrike === "return" && settings.lineEnding === "cr";
  return stuck ? "none" : profile.overstrike;
}

function overstruck(cluster: string): Way | undefined {
  const [letter = "", mark = "", more] = cluster.normalize("NFD");
  const accent = ACCENTS[mark];
  // An accent above would land inside a capital or another tall letter.
  const hasRoom = accent === "," ? /[a-z]/i : /[aceijgm-su-z]/;
  return accent && !more && hasRoom.test(letter) ? { kind: "overstrike", letter, accent } : undefined;
}

function printable(cluster: string): boolean {
  return cellWidth(cluster) > 0 && !NEVER_PRINTED.test(cluster);
}

/** The distinct code points beyond ASCII in some texts. */
export function charactersBeyondAscii(texts: Iterable<string>): string[] {
  const found = new Set<string>();
  for (const text of texts) for (const each of text.normalize("NFC").match(/[^ -~]/gu) ?? []) found.add(each);
  return [...found];
}

/** The code pages and the glyph font are slow to open. Given a job's `characters`, each opens only if they need it. */
export async function loadRepertoire(printer: Printer, characters?: string[]): Promise<Repertoire> {
  const hasTables = usableCodePages(printer).length > 0 || printer.profile.twoByte;
  const iconv = hasTables && characters?.length !== 0 ? await loadIconv() : undefined;
  const index = iconv && codePageIndex(iconv, printer);
  const native = memoize((cluster: string): Way | undefined => {
    if (!iconv || !printable(cluster) || ARABIC.test(cluster)) return undefined;
    const character = cluster.normalize("NFC");
    if (cellWidth(character) === 2) {
      const bytes = twoBytes(iconv, printer, character);
      return bytes === undefined ? undefined : { kind: "two-byte", bytes };
    }
    const places = index!.get(character);
    return places && { kind: "code-page", places };
  });
  const overstrikes = overstrikeMethod(printer) !== "none";
  const struck = (cluster: string) => (overstrikes ? overstruck(cluster) : undefined);
  const store = letterStore(printer);
  const slants = printer.settings.italics === "slant";

  const needsFont = (character: string) =>
    !isShapedWord(character) &&
    (MARK.test(character) ||
      (printable(character) &&
        !native(character) &&
        !plainEquivalent(character) &&
        (store || !struck(character))));
  let font: GlyphFont | undefined;
  if ((store || canDrawGlyphs(printer)) && (slants || (characters?.some(needsFont) ?? true)))
    font = await (await import("../../src/font/glyphs.js")).loadGlyphFont();
  let wordFont: WordFont | undefined;
  if (canDrawGlyphs(printer) && (characters?.some(hasShapedWord) ?? true))
    wordFont = await (await import("../../src/font/words.js")).loadWordFont();

  const glyphOf = (cluster: string) => PUNCTUATION.get(cluster) ?? font?.glyph(cluster.normalize("NFC"));
  const shaper = (italic: boolean) =>
    memoize((cluster: string) =>
      store && printable(cluster) && !isShapedWord(cluster)
        ? letterCells(printer, store, cluster.normalize("NFC"), glyphOf(cluster), italic)
        : undefined,
    );
  const [upright, slanted] = [shaper(false), shaper(true)];

  const way = memoize((cluster: string): Way | undefined => {
    if (isShapedWord(cluster))
      return wordFont && cellWidth(cluster) > 0 ? { kind: "word", font: wordFont } : undefined;
    const typed = native(cluster) ?? (upright(cluster) ? undefined : struck(cluster));
    if (typed || !printable(cluster)) return typed;
    const glyph = canDrawGlyphs(printer) ? glyphOf(cluster) : undefined;
    return glyph || upright(cluster) ? { kind: "glyph", glyph } : undefined;
  });
  return {
    characters,
    native,
    isFree: (cluster) =>
      printer.settings.drawn
        ? TYPOGRAPHIC.test(cluster)
        : !!store?.keepsAscii && !store.sparing && store.slots > ALPHABET && PUNCTUATION.has(cluster),
    way,
    cells(cluster, italic) {
      // Punctuation stays upright, which spares a shape for each.
      const leans = italic && SLANTED.test(cluster);
      if (leans && slants) return slanted(cluster);
      if (isAscii(cluster) || way(cluster)?.kind !== "glyph") return undefined;
      return leans ? slanted(cluster) : upright(cluster);
    },
  };
}
