import type { Glyph } from "../../src/font/glyphs.js";
import { ninePinCharacters, ninePinLetter } from "../../src/font/nine-pin.js";
import { PUNCTUATION } from "../../src/font/punctuation.js";
import { onHalfDots, type Shape, shapeOf } from "../../src/font/shape.js";
import { memoize } from "../../src/model/memoize.js";
import type { Style } from "../../src/model/page.js";
import { codePointWidth } from "../../src/text/cells.js";
import { type Candidate, styleOf } from "./placed-text.js";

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

/** Letters with marks that Unicode does not compose: stressed vowels, Hebrew and Arabic vowels, and Asian syllables. */
function markedLetters(): string[] {
  const combine = (letters: string[], marks: string[]) =>
    letters.flatMap((letter) => marks.map((mark) => letter + mark));
  const european = [range(0x41, 0x17f, /\p{L}/u), range(0x391, 0x45f, /\p{L}/u)].flat();
  const marked = combine(european, [...range(0x300, 0x30c, /./), ...range(0x323, 0x331, /./)]);
  for (const block of [0xa00, 0xa80, 0xb00, 0xc00, 0xc80, 0xd00, 0xd80, 0xe00, 0xe80])
    marked.push(...combine(range(block, block + 0x7f, /\p{L}/u), range(block, block + 0x7f, /\p{Mn}/u)));
  const withTone = (block: number) =>
    combine(
      combine(range(block + 1, block + 0x2e, /\p{L}/u), range(block + 0x31, block + 0x3b, /\p{Mn}/u)),
      range(block + 0x48, block + 0x4c, /./),
    );
  const hebrew = combine(combine(range(0x5d0, 0x5f2, /\p{L}/u), ["", ...range(0x5b0, 0x5bb, /./)]), [
    "",
    "\u05bc",
  ]);
  const arabic = combine(
    [...range(0xfe80, 0xfefc, /./), ...range(0xfb56, 0xfbff, /\p{L}/u)],
    ["", ...range(0x64b, 0x650, /./)],
  );
  const several = [
    withTone(0xe00),
    withTone(0xe80),
    hebrew,
    combine(
      hebrew.filter((cluster) => cluster[0] === "ש"),
      ["\u05c1", "\u05c2"],
    ),
    combine(arabic, ["", "\u0651"]),
    combine(
      arabic.filter(({ length }) => length === 1),
      ["\u0652", "\u0670"],
    ),
  ];
  marked.push(...several.flat().filter(({ length }) => length > 1));
  return marked.filter((cluster) => cluster === cluster.normalize("NFC"));
}

type GlyphSet = "punctuation" | "narrow" | "wide" | "marked";

async function glyphsOf(set: GlyphSet): Promise<[string, Glyph | undefined][]> {
  if (set === "punctuation") return [...PUNCTUATION];
  const font = await (await import("../../src/font/glyphs.js")).loadGlyphFont();
  const ofWidth = (cells: number) =>
    font
      .codePoints()
      .flatMap((point) => (codePointWidth(point) === cells ? [String.fromCodePoint(point)] : []));
  const clusters = set === "marked" ? markedLetters() : ofWidth(set === "wide" ? 2 : 1);
  return clusters.map((cluster) => [cluster, font.glyph(cluster)]);
}

const shapesOf = memoize(async (set: GlyphSet) =>
  (await glyphsOf(set))
    .map(([cluster, glyph]) => [cluster, glyph ? shapeOf(glyph) : []] as const)
    // Of the many blank characters, only this one is ever drawn.
    .filter(([cluster, shape]) => cluster === IDEOGRAPHIC_SPACE || shape.some(Boolean)),
);

const keyOf = (shape: Shape) => String.fromCharCode(...shape);

function byShape<Item>(entries: (readonly [Item, Shape])[]): Map<string, Item[]> {
  const index = new Map<string, Item[]>();
  for (const [item, shape] of entries) index.set(keyOf(shape), [...(index.get(keyOf(shape)) ?? []), item]);
  return index;
}

/** Each index is slow to make, so it is made when it is first needed. */
const indexOf = memoize(async (json: string) => {
  const [set, style, halfDots] = JSON.parse(json) as [GlyphSet, Style, boolean];
  const drawn = (shape: Shape) => (halfDots ? onHalfDots(styled(shape, style)) : styled(shape, style));
  return byShape((await shapesOf(set)).map(([cluster, shape]) => [cluster, drawn(shape)] as const));
});

/** Every character that has a shape in some mix of `styles`. With `halfDots` the shape is that of a draft letter. */
export async function findGlyph(
  shape: Shape,
  styles: (keyof Style)[],
  halfDots = false,
): Promise<Candidate[]> {
  const underlined = shape.every((column) => column & LAST_ROW);
  const mixes = styles
    .filter((name) => name !== "underline" || underlined)
    .reduce<Style[]>(
      (all, name) => [...all, ...all.map((style) => styleOf({ ...style, [name]: true }))],
      [{}],
    );
  const sets: GlyphSet[] = shape.length === 16 ? ["wide"] : ["punctuation", "narrow", "marked"];
  for (const set of sets) {
    const found: Candidate[] = [];
    for (const style of mixes) {
      const index = await indexOf(JSON.stringify([set, style, halfDots]));
      for (const text of index.get(keyOf(shape)) ?? []) found.push({ text, ...style });
    }
    if (found.length > 0) return found;
  }
  return [];
}

/** By the columns that an impact receipt printer's cell has; 0 for a printer of sheets. */
const ninePinIndex = memoize((tillColumns: number) =>
  byShape(
    (tillColumns ? [false] : [false, true]).flatMap((italic) =>
      ninePinCharacters().flatMap((text) => {
        const shape = ninePinLetter(text, { italic, upperPins: tillColumns > 0 });
        if (!shape) return [];
        const columns = Array.from({ length: tillColumns || shape.length }, (_, x) => shape[x] ?? 0);
        return [[{ text, ...styleOf({ italic }) }, columns] as const];
      }),
    ),
  ),
);

export function findNinePinLetter(shape: Shape, onRoll: boolean): Candidate[] {
  return ninePinIndex(onRoll ? shape.length : 0).get(keyOf(shape)) ?? [];
}
