// Reads back rows that were drawn whole, by cutting the paper into cells and finding each in src/font/dot-type.ts.
import { type CellDots, type DotType, FILLS_CELL, loadDotType } from "../../src/font/dot-type.js";
import { openFont } from "../../src/font/open.js";
import { memoize } from "../../src/model/memoize.js";
import { sameStyle, type Style } from "../../src/model/page.js";
import type { DotsMark } from "../../src/model/paper.js";
import { drawnCell, type RollProfile } from "../../src/model/printer.js";
import { codePointWidth } from "../../src/text/cells.js";
import type { CellSize } from "../machine/paper-path.js";
import { findGlyph, GLYPH_ROWS } from "./glyph-index.js";
import type { Candidate, PlacedText } from "./placed-text.js";

const FACES: Style[] = [{}, { bold: true }, { italic: true }, { bold: true, italic: true }];
/** Drawing a character takes time, so the commoner ones are tried first. */
const COMMON = /[!-~‘’“”–—…•]/;
const EUROPEAN = /[\u00a1-\u017f\u0384-\u045f\u2010-\u203a\u2500-\u259f€]/;
const BLOCK = /[\u2580-\u259f]/;
/** Dots that an encoder may add to a cell, so that its bytes do not spell a command. */
const MOST_ADDED_DOTS = 3;
/** How many inked rows are asked which size the type is. */
const SAMPLE_ROWS = 40;

const keyOf = (dots: Uint8Array) => Buffer.from(dots).toString("latin1");

function addedDots(found: string, drawn: string): number {
  let added = 0;
  for (let at = 0; at < found.length && added <= MOST_ADDED_DOTS; at++)
    if (found[at] !== drawn[at]) added += drawn[at] === "\0" ? 1 : Infinity;
  return added;
}

function indexOf(type: DotType, characters: string[], face: Style): Map<string, Candidate[]> {
  const index = new Map<string, Candidate[]>();
  for (const text of characters)
    for (const style of FILLS_CELL.test(text) && FACES.indexOf(face) > 0
      ? []
      : [face, { ...face, underline: true }]) {
      const key = keyOf(type.draw(text, style).dots);
      index.set(key, [...(index.get(key) ?? []), { text, ...style }]);
    }
  return index;
}

/** Finds the characters that a cell, or two side by side, may be. */
const finderOf = memoize(async (json: string) => {
  const cell = JSON.parse(json) as CellDots;
  const type = await loadDotType(cell);
  const all = (await openFont("regular")).characterSet
    .filter((point) => codePointWidth(point) === 1)
    .map((point) => String.fromCodePoint(point))
    .filter((text) => !/[\p{C}\p{Z}\p{M}]/u.test(text));
  const tierOf = (text: string) => (COMMON.test(text) ? 0 : EUROPEAN.test(text) ? 1 : 2);
  const tiers = [0, 1, 2].map((tier) => {
    const characters = all.filter((text) => tierOf(text) === tier);
    return memoize((face: Style) => indexOf(type, tier === 0 ? [" ", ...characters] : characters, face));
  });

  function exactly(key: string, tier: number, faces = FACES): Candidate[] | undefined {
    const found = faces.flatMap((face) => tiers[tier]!(face).get(key) ?? []);
    return found.length > 0 ? found : undefined;
  }

  function nearly(key: string, tier: number, faces = FACES): Candidate[] | undefined {
    let best: { added: number; candidates?: Candidate[] } = { added: MOST_ADDED_DOTS + 1 };
    for (const face of faces)
      for (const [drawn, candidates] of tiers[tier]!(face)) {
        const added = drawn.includes("\x01") ? addedDots(key, drawn) : Infinity;
        if (added < best.added) best = { added, candidates };
      }
    return best.candidates;
  }

  /** A character of the bitmap font, shrunk back to its own dots and then drawn again to check. */
  async function enlarged(key: string): Promise<Candidate[] | undefined> {
    const width = key.length / cell.height;
    const { top, height } = type.bitmapRows;
    const columns = (8 * width) / cell.width;
    const underline = !key.slice(-width).includes("\0");
    const sources = Array.from({ length: width * height }, (_, at) => ({
      isInk: key[top * width + at] !== "\0",
      column: Math.floor((((at % width) + 0.5) * columns) / width),
      bit: 1 << Math.floor(((Math.floor(at / width) + 0.5) * GLYPH_ROWS) / height),
    }));
    const shape = new Array<number>(columns).fill(2 ** GLYPH_ROWS - 1);
    for (const { isInk, column, bit } of sources) if (!isInk) shape[column]! &= ~bit;
    // The index of the font is slow to make, so it is not asked about dots that were never enlarged.
    const strays = sources.filter(({ isInk, column, bit }) => isInk && !(shape[column]! & bit));
    if (strays.length > MOST_ADDED_DOTS) return undefined;
    for (const styles of [[], ["bold", "italic"]] as const) {
      const found = (await findGlyph(shape, [...styles]))
        .map((each) => (underline ? { ...each, underline } : each))
        .filter((each) => addedDots(key, keyOf(type.draw(each.text, each).dots)) <= MOST_ADDED_DOTS);
      if (found.length > 0) return found;
    }
    return undefined;
  }

  return {
    common: memoize((key: string) => exactly(key, 0)),
    european: memoize(
      (key: string) => exactly(key, 0) ?? exactly(key, 1) ?? nearly(key, 0) ?? nearly(key, 1),
    ),
    twins: memoize((key: string) => exactly(key, 1)?.filter(({ text }) => /\p{L}/u.test(text)) ?? []),
    /** Only in the plain face and that of the character before it, as each face takes seconds. */
    rare(key: string, before: Style = {}) {
      const faces = FACES.filter((face, at) => at === 0 || sameStyle(face, { ...before, underline: false }));
      return exactly(key, 2, faces) ?? nearly(key, 2, faces);
    },
    enlarged: memoize(enlarged),
  };
});

type Finder = Awaited<ReturnType<typeof finderOf>>;

/** The inked dot rows of a sheet, by their distance in dots from `top`. */
function dotRowsOf(marks: DotsMark[], { widthDots, dotsPerInch }: RollProfile, top: number) {
  const dotRows = new Map<number, Uint8Array>();
  for (const { x, y, columns, rows, dots } of marks)
    for (let row = 0; row < rows; row++) {
      const [left, at] = [Math.round(x * dotsPerInch), Math.round((y - top) * dotsPerInch) + row];
      const part = dots.subarray(row * columns, row * columns + Math.min(columns, widthDots - left));
      if (!part.includes(1)) continue;
      if (!dotRows.has(at)) dotRows.set(at, new Uint8Array(widthDots));
      dotRows.get(at)!.set(part, left);
    }
  return dotRows;
}

/** Each inked row of the grid, as a function that cuts cells out of it. */
function gridRows(dotRows: Map<number, Uint8Array>, cell: CellDots) {
  const rows = new Set([...dotRows.keys()].map((y) => Math.floor(y / cell.height)));
  return [...rows].map((row) => ({
    row,
    cut(column: number, cells = 1): Uint8Array {
      const [left, width] = [column * cell.width, cells * cell.width];
      const dots = new Uint8Array(width * cell.height);
      for (let y = 0; y < cell.height; y++)
        dots.set(dotRows.get(row * cell.height + y)?.subarray(left, left + width) ?? [], y * width);
      return dots;
    },
  }));
}

/** A picture has ink along the top of its cells or along the foot, where type has little but an underline. */
function mayBeType(cells: Uint8Array[], { width }: CellDots): boolean {
  const inked = cells.filter((dots) => dots.includes(1));
  const isPartly = (dots: Uint8Array) => dots.includes(1) && dots.includes(0);
  const toEdge = inked.filter(
    (dots) => dots.subarray(0, width).includes(1) || isPartly(dots.subarray(-width)),
  );
  return toEdge.length <= inked.length / 2;
}

/** A character that has been found, or a cell that holds none. */
interface Found {
  column: number;
  cells: number;
  key: string;
  candidates?: Candidate[];
}

async function readRow(
  find: Finder,
  cut: (column: number, cells?: number) => Uint8Array,
  columns: number[],
  cell: CellDots,
): Promise<Found[]> {
  const cells = columns.map((column) => cut(column));
  const isType = mayBeType(cells, cell);
  const row: Found[] = [];
  for (let column = 0; column < cells.length; column++) {
    if (!cells[column]!.includes(1)) continue;
    const key = keyOf(cells[column]!);
    const narrow = find.european(key);
    const wide = narrow || !isType ? undefined : await find.enlarged(keyOf(cut(column, 2)));
    const candidates =
      narrow ??
      wide ??
      (isType ? (find.rare(key, row.at(-1)?.candidates?.[0]) ?? (await find.enlarged(key))) : undefined);
    row.push({ column, cells: wide ? 2 : 1, key, candidates });
    if (wide) column++;
  }
  // Part of a picture may happen to have the shape of a block or a dash.
  const hasLetters = row.some(({ candidates }) => /[\p{L}\p{N}]/u.test(candidates?.[0]!.text ?? ""));
  const isPicture =
    !hasLetters && row.some(({ candidates }) => !candidates || BLOCK.test(candidates[0]!.text));
  return isPicture ? row.map((found) => ({ ...found, candidates: undefined })) : row;
}

/**
 * Reads a sheet that holds only dots. What is not type is given back as pictures, a cell each. Undefined if no size of
 * drawn type explains any of it, unless the printer is set to draw in the size `expected`.
 */
export async function readDrawnType(
  marks: DotsMark[],
  profile: RollProfile,
  top: number,
  expected: "a" | "b" | undefined,
): Promise<{ texts: PlacedText[]; pictures: DotsMark[]; grid: CellSize } | undefined> {
  const dot = 1 / profile.dotsPerInch;
  if (marks.some(({ dotWidth, dotHeight }) => dotWidth !== dot || dotHeight !== dot)) return undefined;
  const dotRows = dotRowsOf(marks, profile, top);
  const sizes = [];
  for (const font of Object.keys(profile.fonts) as ("a" | "b")[]) {
    const cell = drawnCell(profile, font);
    const [find, rows] = [await finderOf(JSON.stringify(cell)), gridRows(dotRows, cell)];
    const columns = [...Array(profile.fonts[font]!.columns).keys()];
    const sample = rows.slice(0, SAMPLE_ROWS).concat(rows.slice(-SAMPLE_ROWS));
    const letters = sample.flatMap(({ cut }) =>
      columns.filter((column) => /\w/.test(find.common(keyOf(cut(column)))?.[0]!.text ?? "")),
    );
    sizes.push({ cell, find, rows, columns, score: letters.length + (font === expected ? 0.5 : 0) });
  }
  const { cell, find, rows, columns, score } = sizes.sort((a, b) => b.score - a.score)[0]!;
  if (score === 0) return undefined;

  const grid = { width: cell.width * dot, height: cell.height * dot };
  const [texts, pictures]: [PlacedText[], DotsMark[]] = [[], []];
  const keys = new Map<PlacedText, string>();
  for (const { row, cut } of rows)
    for (const { column, cells, key, candidates } of await readRow(find, cut, columns, cell)) {
      const place = { x: column * grid.width, y: top + row * grid.height };
      if (!candidates) {
        const size = { columns: cells * cell.width, rows: cell.height, dotWidth: dot, dotHeight: dot };
        pictures.push({ kind: "dots", ...place, ...size, dots: cut(column, cells) });
        continue;
      }
      // The spaces show where words end, by which look-alikes are told apart.
      if (column > 0 && !cut(column - 1).includes(1))
        texts.push({ text: " ", ...place, x: place.x - grid.width, ...grid });
      const lookAlikes = candidates.length > 1 ? candidates : undefined;
      texts.push({ ...candidates[0]!, ...place, width: cells * grid.width, height: grid.height, lookAlikes });
      if (find.common(key)) keys.set(texts.at(-1)!, key);
    }
  // Only beside Greek or Cyrillic is there any doubt that an o is Latin.
  if (texts.some(({ text }) => /[\u0384-\u045f]/.test(text)))
    for (const [placed, key] of keys)
      if (find.twins(key).length > 0) placed.lookAlikes = [...find.common(key)!, ...find.twins(key)];
  return { texts, pictures, grid };
}
