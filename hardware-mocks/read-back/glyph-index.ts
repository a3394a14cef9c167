import type { GlyphFont } from "../../src/font/glyphs.js";
import { codePointWidth } from "../../src/text/cells.js";
import { memoize } from "../../src/model/memoize.js";
import type { Style } from "../../src/model/page.js";
import { type Candidate, styleOf } from "./placed-text.js";

/** A glyph's 8 or 16 columns, each with row 0 in its lowest bit. */
export type Shape = number[];

export const GLYPH_ROWS = 16;
const UPPER_HALF = 0x00ff;
const LAST_ROW = 0x8000;
const IDEOGRAPHIC_SPACE = "\u3000";

/** The styles that profiles/encode/glyph-graphics.ts describes, in its order. */
function styled(shape: Shape, { italic, bold, underline }: Style): Shape {
  const last = shape.length - 1;
  if (italic)
    shape = shape.map(
      (column, x, all) => (x === last ? column : column & ~UPPER_HALF) | ((all[x - 1] ?? 0) & UPPER_HALF),
    );
  if (bold) shape = shape.map((column, x, all) => column | ((all[x - 1] ?? 0) & ~(all[x + 1] ?? 0)));
  return underline ? shape.map((column) => column | LAST_ROW) : shape;
}

function range(first: number, last: number, kind: RegExp): string[] {
  const characters = Array.from({ length: last - first + 1 }, (_, index) =>
    String.fromCodePoint(first + index),
  );
  return characters.filter((character) => kind.test(character));
}

/** Letters with one mark that Unicode does not compose: stressed vowels, and the syllables of India and Thailand. */
function markedLetters(): string[] {
  const combine = (letters: string[], marks: string[]) =>
    letters.flatMap((letter) => marks.map((mark) => letter + mark));
  const european = [range(0x41, 0x17f, /\p{L}/u), range(0x391, 0x45f, /\p{L}/u)].flat();
  const marked = combine(european, [...range(0x300, 0x30c, /./), ...range(0x323, 0x331, /./)]);
  for (let block = 0x900; block < 0xf00; block += 0x80)
    marked.push(...combine(range(block, block + 0x7f, /\p{L}/u), range(block, block + 0x7f, /\p{Mn}/u)));
  return marked.filter((cluster) => cluster === cluster.normalize("NFC"));
}

/** Finds shapes among some of the font's characters. Each style's index is made when it is first needed. */
function shapeFinder(font: GlyphFont, clusters: string[]): (shape: Shape, style: Style) => string[] {
  const shapes = new Map<string, Shape>();
  for (const cluster of clusters) {
    const glyph = font.glyph(cluster);
    if (!glyph) continue;
    const shape: Shape = new Array<number>(glyph.width).fill(0);
    for (let at = 0; at < glyph.dots.length; at++)
      if (glyph.dots[at]) shape[at % glyph.width]! |= 1 << (at / glyph.width);
    // Of the many blank characters, only this one is ever drawn.
    if (cluster === IDEOGRAPHIC_SPACE || shape.some(Boolean)) shapes.set(cluster, shape);
  }
  const indexOf = memoize((styleJson: string) => {
    const [index, style] = [new Map<string, string[]>(), JSON.parse(styleJson) as Style];
    for (const [cluster, plain] of shapes) {
      const key = String.fromCharCode(...styled(plain, style));
      index.set(key, [...(index.get(key) ?? []), cluster]);
    }
    return index;
  });
  return (shape, style) => indexOf(JSON.stringify(style)).get(String.fromCharCode(...shape)) ?? [];
}

/** Gives every character, in every style, that has a shape. */
export type GlyphIndex = (shape: Shape, hasItalic: boolean) => Candidate[];

function glyphIndex(font: GlyphFont): GlyphIndex {
  const ofWidth = (cells: number) =>
    font
      .codePoints()
      .flatMap((point) => (codePointWidth(point) === cells ? [String.fromCodePoint(point)] : []));
  const sets = { narrow: () => ofWidth(1), wide: () => ofWidth(2), marked: markedLetters };
  const finderOf = memoize((set: keyof typeof sets) => shapeFinder(font, sets[set]()));

  function candidates(set: keyof typeof sets, shape: Shape, hasItalic: boolean): Candidate[] {
    const found: Candidate[] = [];
    for (const underline of shape.every((column) => column & LAST_ROW) ? [false, true] : [false]) {
      for (const italic of hasItalic ? [false, true] : [false]) {
        for (const bold of [false, true]) {
          const style = styleOf({ bold, italic, underline });
          for (const text of finderOf(set)(shape, style)) found.push({ text, ...style });
        }
      }
    }
    return found;
  }

  return (shape, hasItalic) => {
    if (shape.length > 8) return candidates("wide", shape, hasItalic);
    const found = candidates("narrow", shape, hasItalic);
    return found.length > 0 ? found : candidates("marked", shape, hasItalic);
  };
}

let loaded: Promise<GlyphIndex> | undefined;

export function loadGlyphIndex(): Promise<GlyphIndex> {
  return (loaded ??= import("../../src/font/glyphs.js")
    .then(({ loadGlyphFont }) => loadGlyphFont())
    .then(glyphIndex));
}
