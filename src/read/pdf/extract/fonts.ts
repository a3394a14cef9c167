/** What a font's name and glyphs show of its face, its size and its letters. */
import type { PdfJsPage, PdfFont, Shown, ShownGlyph } from "./pdfjs.js";

export interface PageFont {
  face: { bold: boolean; italic: boolean; mono: boolean };
  isMath: boolean;
  vertical: boolean;
  /** Turns a glyph's width into a share of the stated size. */
  unit: number;
  /** Its true size over its stated size. */
  scale: number;
  textOf(glyph: ShownGlyph): string;
}

/** The fonts of a document by their ids, each with what has been drawn in it while its encoding is in doubt. */
export type Fonts = Map<string, PageFont & { learn(glyphs: ShownGlyph[]): void }>;

// A font's face shows only in its name. TeX's and URW's fonts abbreviate it, as in cmbx10 and NimbusRomNo9L-Medi.
const BOLD = /bold|black|heavy|demi|-medi(?!um)|-bd|(cm|sf|ec)(ss)?bx|cmb\d|(libertine|biolinum)[ot][bz]/i;
const ITALIC =
  /ital|obli|slant|-(bold|semibold|bd)?it\b|(cm|sf|ec)(bx)?(ti|sl|bi)\d|(libertine|biolinum)[ot][bz]?i/i;
const MONO = /mono(?!type)|courier|consol|menlo|nimbusmon|sanstypewriter|(cm|sf|ec|tx)s?l?tt/i;
const MATH = /math|^(cm|mt|r?tx|r?px)(mi|ex)/i;
const DINGBATS = /wingding|dingbat/i;
/** Bullets in Symbol and Wingdings, as Word writes them. */
const PRIVATE_BULLET = /^[\uf0b7\uf0a7\uf0d8\uf076\uf0fc]$/;
/** Ligatures, Arabic letters in their joining forms, and the radicals that stand in for Chinese characters. */
const PRESENTATION_FORMS = /[\u2f00-\u2fdf\ufb00-\ufdff\ufe70-\ufefc]/g;

const codesFrom = (first: number, texts: string) =>
  texts.split(" ").map((text, at) => [first + at, text] as const);
/** Bitmap fonts do not name their glyphs. These are the places where TeX's two encodings differ from ASCII. */
const TEX_ENCODINGS = [
  {
    ligature: /[a-z][\x0b-\x0f][a-z]{2}|[\x0b-\x0f][a-z]{4}/,
    codes: new Map([
      ...codesFrom(0x0b, "ff fi fl ffi ffl ı ȷ ` ´ ˇ ˘ ¯ ˚ ¸ ß æ œ ø Æ Œ Ø"),
      ...codesFrom(0x7b, "– — ˝ ˜ ¨"),
      ...codesFrom(0x22, "”"),
      ...codesFrom(0x5c, "“"),
    ]),
  },
  {
    ligature: /[a-z][\x1b-\x1f][a-z]{2}|[\x1b-\x1f][a-z]{4}/,
    codes: new Map([
      ...codesFrom(0x10, "“ ” „ « » – —"),
      ...codesFrom(0x1b, "ff fi fl ffi ffl"),
      [0xff, "ß"],
    ]),
  },
];

const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma1 sigma tau upsilon phi chi psi omega";
/** In a TeX paper that a Mac has saved again, ff reads as ↵, θ as ✓ and ffi as nothing. Their glyphs' names are right. */
const NAMED_LETTERS = new Map([
  ...["ff", "fi", "fl", "ffi", "ffl"].map((name) => [name, name] as const),
  ...GREEK.split(" ").map((name, at) => [name, String.fromCharCode("α".charCodeAt(0) + at)] as const),
]);

/** The widths of letters in ems, near enough in any text face. A bitmap font's size is known only by them. */
const USUAL_WIDTHS: [RegExp, number][] = [
  [/[fijl.,]/, 0.29],
  [/[cerst]/, 0.42],
  [/[A-Zmw]/, 0.74],
  [/[^]/, 0.53],
];
/** A stated size is believed if the letters' widths put it wrong by less than this factor. */
const SIZE_DOUBT = 1.7;

function pageFont(font: PdfFont, first: ShownGlyph[]) {
  const name = font.name?.replace(/^[A-Z]{6}\+/, "") ?? "";
  const unit = font.fontMatrix?.[0] ?? 0.001;
  const usual = ({ unicode }: ShownGlyph) =>
    USUAL_WIDTHS.find(([letters]) => letters.test(unicode))?.[1] ?? 0;
  const sum = (measure: (glyph: ShownGlyph) => number) => first.reduce((all, each) => all + measure(each), 0);
  const scale = font.isType3Font ? Math.abs(sum(({ width }) => width * unit) / sum(usual)) || 1 : 1;
  // A bitmap font has no name, and is monospaced if its narrow and broad letters are equally wide.
  const letters = font.isType3Font ? first.filter(({ unicode }) => /^[a-z]$/.test(unicode)) : [];
  const isEven =
    new Set(letters.map(usual)).size > 2 && new Set(letters.map(({ width }) => width)).size === 1;
  const isDingbats = DINGBATS.test(name);
  let tex: (typeof TEX_ENCODINGS)[number] | undefined;
  return {
    face: { bold: BOLD.test(name), italic: ITALIC.test(name), mono: MONO.test(name) || isEven },
    isMath: MATH.test(name),
    vertical: font.vertical === true,
    unit,
    scale: scale > SIZE_DOUBT || scale < 1 / SIZE_DOUBT ? scale : 1,
    learn(glyphs: ShownGlyph[]): void {
      const drawn = tex ? "" : glyphs.map(({ unicode }) => unicode).join("");
      tex ??= TEX_ENCODINGS.find(({ ligature }, at) => (font.isType3Font || at > 0) && ligature.test(drawn));
    },
    textOf({ unicode, originalCharCode: code }: ShownGlyph): string {
      const named = NAMED_LETTERS.get(font.differences?.[code] ?? "");
      if (named && !/\p{L}/u.test(unicode)) return named;
      const isUnnamed = unicode === String.fromCharCode(code);
      if (tex && isUnnamed && (font.isType3Font || code < 0x20) && tex.codes.has(code))
        return tex.codes.get(code)!;
      if (PRIVATE_BULLET.test(unicode) || (isDingbats && /^[!-~§¨Øü]$/.test(unicode))) return "•";
      // Ghostscript names a bitmap font's c as a carriage return.
      if (font.isType3Font && unicode < " " && code > 0x20 && code < 0x7f) return String.fromCharCode(code);
      // In a bitmap font, the codes of the tab and the line ends are glyphs like any other.
      if (/^\s+$/.test(unicode)) return font.isType3Font && isUnnamed && code < 0x20 ? "\ufffd" : " ";
      return unicode.replace(PRESENTATION_FORMS, (form) => form.normalize("NFKC"));
    },
  };
}

/** Adds a page's fonts to those that are known. */
export async function loadFonts(
  page: PdfJsPage,
  shows: { font: string; shown: Shown }[],
  known: Fonts,
): Promise<Fonts> {
  const drawn = new Map<string, ShownGlyph[]>();
  for (const { font, shown } of shows) {
    if (!drawn.has(font)) drawn.set(font, []);
    for (const each of shown) if (each && typeof each === "object") drawn.get(font)!.push(each);
  }
  for (const [id, glyphs] of drawn) {
    if (!known.has(id)) {
      const font = id
        ? await new Promise<PdfFont | undefined>((loaded) => page.commonObjs.get(id, loaded))
        : {};
      known.set(id, pageFont(font ?? {}, glyphs));
    }
    known.get(id)!.learn(glyphs);
  }
  return known;
}
