// Reads back the characters that profiles/encode/glyph-graphics.ts says how to draw.
import { type Shape, shapeOf } from "../../src/font/shape.js";
import type { Style } from "../../src/model/page.js";
import type { DotsMark } from "../../src/model/paper.js";
import type { Profile } from "../../src/model/printer.js";
import { HAIR, markHeight } from "../machine/paper-path.js";
import { findGlyph, findNinePinLetter, GLYPH_ROWS } from "./glyph-index.js";
import type { Candidate, PlacedText } from "./placed-text.js";

const BAND_ROWS = 24;
/** The second pass of nine pins is less than a dot below the first. */
const NINE_PIN_DOT = 1 / 72;
/** Each byte that may have gained a dot doubles the versions to try, so only this many are considered. */
const MOST_DEFUSED_BYTES = 8;

/** Each real-time command as its first byte, and the bytes that may follow that. */
const REAL_TIME: Partial<Record<Profile["language"], [number, number[]]>> = {
  escpos: [0x10, [0x04, 0x05, 0x14]],
  "star-line": [0x1b, [0x06]],
  starprnt: [0x1b, [0x06]],
};

/** The passes of a bit image that is one or two cells wide. */
interface GlyphImage {
  passes: DotsMark[];
  cells: number;
  /** Whether another begins just where it ends, or ends where it begins. */
  adjoins?: boolean;
}

/** Parts a sheet's graphics into drawn characters and the rest. */
export type GlyphReader = (
  marks: DotsMark[],
  cellWidth: number,
) => Promise<{ texts: PlacedText[]; rest: DotsMark[] }>;

export function glyphReader(profile: Profile): GlyphReader {
  const hasItalic = profile.language === "escp" || profile.language === "escp2";
  const styles: (keyof Style)[] = hasItalic ? ["bold", "italic", "underline"] : ["bold", "underline"];
  const heights =
    profile.feed === "roll" ? Object.values(profile.fonts).map((font) => font.heightDots) : [BAND_ROWS];
  const known = new Map<string, Candidate[]>();

  async function identify(columns: number[], { passes, cells }: GlyphImage): Promise<Candidate[]> {
    if (profile.feed === "roll" && profile.pins)
      return findNinePinLetter(shapeOf({ width: columns.length, dots: passes[0]!.dots }), true);
    const isBand = passes[0]!.rows === BAND_ROWS;
    for (const version of isBand ? beforeDefusing(columns, profile) : [columns]) {
      for (const height of isBand ? heights : [GLYPH_ROWS]) {
        const shape = unscale(version, 8 * cells, height);
        const candidates = shape ? await findGlyph(shape, styles) : [];
        if (candidates.length > 0) return candidates;
      }
    }
    return [];
  }

  return async (marks, cellWidth) => {
    const { images, rest } = gather(marks, cellWidth);
    const texts: PlacedText[] = [];
    for (const image of images) {
      const columns = columnsOf(image);
      const { x, y, rows, dotHeight } = image.passes[0]!;
      const key = `${image.cells} ${rows} ${columns.join()}`;
      if (!known.has(key)) known.set(key, await identify(columns, image));
      // Rows of text on an impact printer never touch, so images that do are the bands of a narrow picture.
      const candidates = image.adjoins && profile.pins ? [] : known.get(key)!;
      const box = { x, y, width: image.cells * cellWidth, height: rows * dotHeight };
      if (candidates.length === 0) for (const pass of image.passes) rest.push(pass);
      else
        texts.push({ ...candidates[0]!, ...box, lookAlikes: candidates.length > 1 ? candidates : undefined });
    }
    return { texts, rest };
  };
}

function gather(marks: DotsMark[], cellWidth: number): { images: GlyphImage[]; rest: DotsMark[] } {
  const images: GlyphImage[] = [];
  const rest: DotsMark[] = [];
  const latest = new Map<number, GlyphImage>();
  for (const mark of marks) {
    const cells = [1, 2].find((count) => Math.abs(mark.columns * mark.dotWidth - count * cellWidth) < HAIR);
    if (!cells || (mark.rows !== 8 && mark.rows !== BAND_ROWS)) {
      rest.push(mark);
      continue;
    }
    const place = Math.round(mark.x / mark.dotWidth);
    const first = latest.get(place)?.passes[0];
    if (
      first?.columns === mark.columns &&
      first.rows === mark.rows &&
      Math.abs(mark.y - first.y) < NINE_PIN_DOT - HAIR
    ) {
      latest.get(place)!.passes.push(mark);
    } else {
      const adjoins = first && Math.abs(first.y + markHeight(first) - mark.y) < HAIR;
      if (adjoins) latest.get(place)!.adjoins = true;
      images.push({ passes: [mark], cells, adjoins });
      latest.set(place, images.at(-1)!);
    }
  }
  return { images, rest };
}

/** All passes together, with the top dot of each column in its highest bit, as the printer was sent them. */
function columnsOf({ passes }: GlyphImage): number[] {
  const columns = new Array<number>(passes[0]!.columns).fill(0);
  for (const { y, rows, dots } of passes) {
    const lower = y > passes[0]!.y + HAIR ? 1 : 0;
    for (let row = 0, at = 0; row < rows; row++) {
      const bit = rows === BAND_ROWS ? BAND_ROWS - 1 - row : GLYPH_ROWS - 1 - 2 * row - lower;
      for (let x = 0; x < columns.length; x++) columns[x]! |= dots[at++]! << bit;
    }
  }
  return columns;
}

/** The shape that gives exactly these columns when it is scaled to their lowest `height` dots, if there is one. */
export function unscale(columns: number[], width: number, height: number): Shape | undefined {
  if (columns.length < width || height < GLYPH_ROWS || columns.some((column) => column >> height))
    return undefined;
  const shape = new Array<number>(width).fill(0);
  const seen = new Array<number>(width).fill(0);
  for (const [x, column] of columns.entries()) {
    const from = Math.floor(((x + 0.5) * width) / columns.length);
    for (let y = 0; y < height; y++) {
      const row = 1 << Math.floor(((y + 0.5) * GLYPH_ROWS) / height);
      const ink = (column >> (height - 1 - y)) & 1 ? row : 0;
      if (seen[from]! & row && (shape[from]! & row) !== ink) return undefined;
      seen[from]! |= row;
      shape[from]! |= ink;
    }
  }
  return shape;
}

/** The image as it is, then as it may have been before some bytes gained a dot so as not to be real-time commands. */
export function beforeDefusing(columns: number[], profile: Profile): number[][] {
  const [first, seconds] = REAL_TIME[profile.language] ?? [0, []];
  const shift = (at: number) => 16 - 8 * (at % 3);
  const byteAt = (at: number) => ((columns[Math.floor(at / 3)] ?? 0) >> shift(at)) & 0xff;
  const versions = [columns];
  for (let at = 0; at < 3 * columns.length && versions.length < 2 ** MOST_DEFUSED_BYTES; at++) {
    const gained = byteAt(at) - first;
    const isOneDot = gained > 0 && (gained & (gained - 1)) === 0 && (gained & first) === 0;
    // Anything may follow an image's last byte.
    if (!isOneDot || !(at === 3 * columns.length - 1 || seconds.includes(byteAt(at + 1)))) continue;
    const x = Math.floor(at / 3);
    versions.push(...versions.map((version) => version.with(x, version[x]! & ~(gained << shift(at)))));
  }
  return versions;
}
