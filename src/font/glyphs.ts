import type { Font } from "fontkit";
import { memoize } from "../model/memoize.js";
import { cellWidth, codePointWidth } from "../text/cells.js";
import { bitmapReader, type Columns, HEIGHT, ORIGIN } from "./bitmaps.js";
import { covers, drawnCodePoints, markOffset } from "./cluster.js";
import { fontBytes, openFont } from "./open.js";

export interface Glyph {
  /** Eight dots for each cell that the character takes on the grid. */
  width: 8 | 16;
  height: 16;
  /** One byte a dot, row by row: 1 is ink. Glyphs are cached and shared, so never write to it. */
  dots: Uint8Array;
}

export interface GlyphFont {
  /** Undefined unless the font has the character and all of its marks. */
  glyph(cluster: string): Glyph | undefined;
  /** In order, every code point that takes a cell and has a glyph. */
  codePoints(): number[];
}

const isInked = (column: number) => column !== 0;

/** Lays marks over a base of `width` dots. The result is wider than that if a mark sticks out. */
function overlay(base: Columns, width: number, marks: Columns[]): number[] {
  const columns = base.slice();
  for (const mark of marks) {
    const left = mark.findIndex(isInked);
    const right = mark.findLastIndex(isInked) + 1;
    const offset = Math.floor(markOffset(left - ORIGIN, right - ORIGIN, width));
    for (let x = left; x < right; x++) columns[x + offset]! |= mark[x]!;
  }
  const first = columns.findIndex((column, x) => x === ORIGIN || isInked(column));
  const last = Math.max(ORIGIN + width - 1, columns.findLastIndex(isInked));
  return Array.from(columns.subarray(first, last + 1));
}

/** A Hebrew letter, other than those that descend, with a vowel point beneath it. */
const POINTED_BELOW = /^[א-יכ-מנ-עפצר-ת]\p{M}*[\u05b0-\u05b8\u05bb]/u;
const SHADDA = 0x651;
/** The Arabic vowel signs that stand above a shadda. */
const OVER_SHADDA = [0x64b, 0x64c, 0x64e, 0x64f];

/** Takes a row out, so that all below it moves up. */
const withoutRow = (column: number, y: number) => (column & ((1 << y) - 1)) | ((column >> (y + 1)) << y);

/** The font's points would touch the foot of their letter, and make a resh a kaf. Its Arabic vowels would hide a shadda. */
function keepApart(cluster: string, points: number[], bitmaps: Columns[]): Columns[] {
  return bitmaps.map((columns, at) => {
    if (at === 0 && POINTED_BELOW.test(cluster))
      return columns.map((column) => withoutRow(withoutRow(column, 11), 6));
    if (!points.includes(SHADDA) || !OVER_SHADDA.includes(points[at]!)) return columns;
    const rise = [2, 1].find((rows) => columns.every((column) => column % (1 << rows) === 0)) ?? 0;
    return columns.map((column) => column >> rise);
  });
}

function countDots(column: number): number {
  let count = 0;
  for (; column !== 0; column &= column - 1) count++;
  return count;
}

/** Narrows a glyph by merging the neighbouring columns that differ least, which keeps its strokes apart. */
function squeeze(columns: number[], width: number): number[] {
  const merged = [...columns];
  const weights = merged.map(() => 1);
  while (merged.length > width) {
    let [best, least] = [0, Infinity];
    for (let x = 0; x + 1 < merged.length; x++) {
      // The weights spread the merges, so that the glyph keeps its proportions.
      const cost = (countDots(merged[x]! ^ merged[x + 1]!) + 2) * (weights[x]! + weights[x + 1]!);
      if (cost < least) [best, least] = [x, cost];
    }
    merged.splice(best, 2, merged[best]! | merged[best + 1]!);
    weights.splice(best, 2, weights[best]! + weights[best + 1]!);
  }
  return merged;
}

/** Makes a glyph as wide as its cells: centred if its ink fits them, and squeezed if not. */
function fit(columns: number[], width: 8 | 16): Glyph {
  if (columns.length > width)
    columns = squeeze(columns.slice(columns.findIndex(isInked), columns.findLastIndex(isInked) + 1), width);
  const dots = new Uint8Array(width * HEIGHT);
  const left = (width - columns.length) >> 1;
  for (let x = 0; x < columns.length; x++)
    for (let y = 0; y < HEIGHT; y++) dots[y * width + left + x] = (columns[x]! >> y) & 1;
  return { width, height: HEIGHT, dots };
}

function createGlyphFont(font: Font, woff: Buffer): GlyphFont {
  const bitmap = bitmapReader(woff, font.unitsPerEm);

  function draw(cluster: string): Glyph | undefined {
    const points = drawnCodePoints(cluster);
    if (points.length === 0 || !points.every((point) => covers(font, point))) return undefined;
    const glyphs = points.map((point) => font.glyphForCodePoint(point));
    const bitmaps = keepApart(
      cluster,
      points,
      glyphs.map((glyph) => bitmap(glyph.id)),
    );
    const width = cellWidth(cluster) > 1 ? 16 : 8;
    const advance = (glyphs[0]!.advanceWidth * HEIGHT) / font.unitsPerEm;
    // The font gives no advance to a spacing mark, such as an Indic vowel sign, so it is laid over an empty cell.
    const base = advance === 0 ? new Uint16Array(2 * ORIGIN) : bitmaps.shift()!;
    return fit(overlay(base, advance || width, bitmaps), width);
  }

  return {
    glyph: memoize(draw),
    codePoints: () => font.characterSet.filter((point) => covers(font, point) && codePointWidth(point) > 0),
  };
}

let loaded: Promise<GlyphFont> | undefined;

/** UnifontEX as bitmaps, for the characters that a printer lacks. */
export function loadGlyphFont(): Promise<GlyphFont> {
  return (loaded ??= openFont("unifont").then((font) => createGlyphFont(font, fontBytes("unifont"))));
}
