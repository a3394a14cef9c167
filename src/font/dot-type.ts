// platen's font as whole dots, for a thermal head that is sent every row as a picture.
import { memoize } from "../model/memoize.js";
import type { Style } from "../model/page.js";
import { cellWidth } from "../text/cells.js";
import { ADVANCE, loadLettering } from "./faces.js";
import { loadGlyphFont } from "./glyphs.js";
import type { Letter } from "./letter.js";
import { openFont } from "./open.js";
import { letterMask, type Mask } from "./outline.js";
import { restyle, sampled } from "./restyle.js";

/** In dots. The height is from one row to the next. */
export interface CellDots {
  width: number;
  height: number;
}

/** One byte a dot, row by row: 1 is ink. No ink lies outside a character's own cells. Never write to it. */
export interface DrawnCharacter extends CellDots {
  dots: Uint8Array;
}

/** With the dot rows that its underline would fill. */
type Drawing = DrawnCharacter & { underline: number[] };

export interface DotType {
  draw(unit: string, style: Style): DrawnCharacter;
  /** The dot rows over which a character of the bitmap font is spread. Its underline is the last of the cell. */
  bitmapRows: { top: number; height: number };
}

// DejaVu Sans Mono, in ems.
const X_HEIGHT = 1120 / 2048;
const ASCENT = 0.928;
const DESCENT = 0.236;
const UNDERLINE = { below: 0.1, thickness: 0.06 };

/** Outlines are measured this much finer across than the dots, so that they can be slid along them. */
const FINE = 8;
/** The moves in dots and the stretches that are tried, to bring a letter's stems onto whole dots. */
const NUDGES = [0, -0.25, 0.25, -0.5, 0.5].flatMap((move) =>
  [1, 0.95, 1.05].map((stretch) => ({ move, stretch })),
);
/** A dot with this much of a stroke is inked if its neighbours have less, so that thin strokes do not break. */
const THIN_STROKE = 0.3;
/** Next to a dot with this much, it is only the edge of a thick stroke. */
const SOLID = 0.7;
/** Box drawing and blocks must reach the edges of their cell. */
export const FILLS_CELL = /[\u2500-\u259f]/;
/** The font gives both dashes the whole cell. */
const EN_DASH = { character: "–", share: 0.75 };

/** How much of each dot is inked, with the outline placed where it leaves the fewest dots half inked. */
function fitToDots(mask: Mask, { width, height }: CellDots, baseline: number, share: number): Float32Array {
  const stride = mask.width + 1;
  const sums = new Float32Array(stride * mask.height);
  let [left, right] = [Infinity, -Infinity];
  mask.coverage.forEach((value, at) => {
    const [x, y] = [at % mask.width, Math.floor(at / mask.width)];
    sums[y * stride + x + 1] = sums[y * stride + x]! + value;
    if (value > THIN_STROKE) [left, right] = [Math.min(left, x), Math.max(right, x + 1)];
  });
  let best = { blur: Infinity, coverage: new Float32Array(width * height) };
  if (left > right) return best.coverage;
  // Ink that reaches the edge of its cell may be meant to join the next, as in Arabic or a long dash.
  const joins = mask.left + left <= 0 || mask.left + right >= FINE * width;
  for (const { move, stretch } of joins ? NUDGES.slice(0, 1) : NUDGES) {
    const inkDots = Math.min(width, (stretch * share * (right - left)) / FINE);
    const centre = (mask.left + (left + right) / 2) / FINE + move;
    // A slanted letter that overhangs its cell is drawn in.
    const start = Math.max(0, Math.min(width - inkDots, centre - inkDots / 2));
    const step = (right - left) / inkDots;
    const edges = Array.from({ length: width + 1 }, (_, x) =>
      Math.max(0, Math.min(mask.width, Math.round(left + (x - start) * step))),
    );
    const coverage = new Float32Array(width * height);
    let blur = 0;
    for (let row = 0; row < mask.height; row++) {
      // A stack of accents that is too tall is pressed against the edge.
      const y = Math.max(0, Math.min(height - 1, baseline + mask.top + row));
      for (let x = 0; x < width; x++) {
        const value = (sums[row * stride + edges[x + 1]!]! - sums[row * stride + edges[x]!]!) / step;
        coverage[y * width + x]! += value;
        blur += Math.max(0, value * (1 - value));
      }
    }
    if (blur < best.blur - 0.01) best = { blur, coverage };
  }
  return best.coverage;
}

function threshold(coverage: Float32Array, width: number): Uint8Array {
  const isRidge = (value: number, [before, after]: number[], along: number[]) =>
    value > before! && value >= after! && Math.max(...along) < SOLID;
  return Uint8Array.from(coverage, (value, at) => {
    if (value >= 0.5 || value < THIN_STROKE) return value >= 0.5 ? 1 : 0;
    const x = at % width;
    const beside = [x > 0 ? coverage[at - 1]! : 0, x < width - 1 ? coverage[at + 1]! : 0];
    const aboveAndBelow = [coverage[at - width] ?? 0, coverage[at + width] ?? 0];
    return isRidge(value, beside, aboveAndBelow) || isRidge(value, aboveAndBelow, beside) ? 1 : 0;
  });
}

async function createDotType(cell: CellDots): Promise<DotType> {
  const [lettering, unifont] = [await loadLettering(), await openFont("unifont")];
  const bitmaps = await loadGlyphFont();
  const fullEm = Math.min(cell.width / ADVANCE, cell.height / (ASCENT + DESCENT));
  // Small letters end on a whole dot, which keeps their tops sharp.
  const em = Math.round(fullEm * X_HEIGHT) / X_HEIGHT;
  const baseline = Math.round((cell.height + (ASCENT - DESCENT) * em) / 2);
  const underlineRows = Array.from(
    { length: Math.max(1, Math.round(UNDERLINE.thickness * em)) },
    (_, i) => baseline + Math.round(UNDERLINE.below * em) + i,
  ).filter((y) => y < cell.height);
  // A blank dot row above and below keeps rows of ideographs apart.
  const bitmapHeight = Math.min(cell.height - 2, 2 * cell.width);
  const bitmapRows = { top: (cell.height - bitmapHeight) >> 1, height: bitmapHeight };

  function outlined(unit: string, letter: Letter, size: CellDots): Uint8Array {
    const mask = letterMask(letter, 0, { width: (FINE * size.width) / letter.width, height: em });
    const share = unit === EN_DASH.character ? EN_DASH.share : 1;
    return threshold(fitToDots(mask, size, baseline, share), size.width);
  }

  function enlarged(unit: string, style: Style, { width, height }: CellDots): Uint8Array | undefined {
    const glyph = bitmaps.glyph(unit);
    if (!glyph) return undefined;
    const fills = FILLS_CELL.test(unit);
    const rows = fills ? { top: 0, height } : bitmapRows;
    const styled = restyle(glyph, fills ? {} : style).dots;
    const dots = new Uint8Array(width * height);
    for (let y = 0; y < rows.height; y++)
      for (let x = 0; x < width; x++)
        if (styled[sampled(y, glyph.height, rows.height) * glyph.width + sampled(x, glyph.width, width)])
          dots[(rows.top + y) * width + x] = 1;
    return dots;
  }

  function draw(unit: string, style: Style): Drawing {
    const size = { width: cellWidth(unit) * cell.width, height: cell.height };
    const letter = lettering(unit, style);
    const isBitmap = letter.font === unifont || letter.missing || FILLS_CELL.test(unit);
    const dots = isBitmap && enlarged(unit, style, size);
    if (dots) return { ...size, dots, underline: [size.height - 1] };
    return { ...size, dots: outlined(unit, letter, size), underline: underlineRows };
  }

  function underlined({ dots, underline, ...size }: Drawing): DrawnCharacter {
    const copy = dots.slice();
    for (const y of underline) copy.fill(1, y * size.width, (y + 1) * size.width);
    return { ...size, dots: copy };
  }

  const faces = [{}, { bold: true }, { italic: true }, { bold: true, italic: true }].map((face) =>
    memoize((unit: string) => draw(unit, face)),
  );
  return {
    draw(unit, { bold, italic, underline }) {
      const drawn = faces[(bold ? 1 : 0) + (italic ? 2 : 0)]!(unit);
      return underline ? underlined(drawn) : drawn;
    },
    bitmapRows,
  };
}

const bySize = memoize((width: number) => memoize((height: number) => createDotType({ width, height })));

/** DejaVu Sans Mono in its four faces. What that lacks is enlarged from the bitmap font. */
export const loadDotType = ({ width, height }: CellDots): Promise<DotType> => bySize(width)(height);
