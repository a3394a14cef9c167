import type { Font } from "fontkit";

/** What pdfkit's own `text` uses and its types leave out. */
interface Internals {
  font(source: Font): unknown;
  _font: { id: string; ref(): unknown; encode(text: string): [glyphs: string[], positions: unknown] };
  page: { fonts: Record<string, unknown> };
}

/** A plane for private use, which no bundled font has glyphs in. */
const GLYPH_NAMES = 0x100000;

/** Stands in a text for a glyph that may have no character of its own, such as a conjunct. */
export const glyphName = (id: number): string => String.fromCodePoint(GLYPH_NAMES + id);

const unshapedFonts = new WeakMap<Font, Font>();

/** The font with one glyph for each character, in the order given: no ligatures, kerning or reordering. */
function unshaped(font: Font): Font {
  const layout = (text: string) => ({
    glyphs: Array.from(text, (character) => {
      const codePoint = character.codePointAt(0)!;
      const isName = codePoint >= GLYPH_NAMES;
      const { id, advanceWidth, codePoints } = isName
        ? font.getGlyph(codePoint - GLYPH_NAMES)
        : font.glyphForCodePoint(codePoint);
      return { id, advanceWidth, codePoints: isName ? codePoints : [codePoint] };
    }),
    positions: [],
  });
  const get = (_: Font, key: keyof Font) => {
    const value = key === "layout" ? layout : font[key];
    return typeof value === "function" ? value.bind(font) : value;
  };
  if (!unshapedFonts.has(font)) unshapedFonts.set(font, new Proxy(font, { get }));
  return unshapedFonts.get(font)!;
}

/**
 * Embeds a font and adds it to the current page. pdfkit's `text` will not do: it shapes, and it closes the text
 * object before a span of ActualText can end, which makes Poppler misplace that text.
 */
export function pageFont(document: PDFKit.PDFDocument, font: Font) {
  const internals = document as unknown as Internals;
  internals.font(unshaped(font));
  const embedded = internals._font;
  internals.page.fonts[embedded.id] ??= embedded.ref();
  // The glyphs of an encoded text join the embedded subset.
  return { name: `/${embedded.id}`, encode: (text: string) => `<${embedded.encode(text)[0].join("")}>` };
}
