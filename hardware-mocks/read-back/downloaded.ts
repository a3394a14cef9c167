// Reads back the characters that profiles/encode/letter-shapes.ts says how to draw.
import { HALF_DOT_COLUMNS, shapeOf } from "../../src/font/shape.js";
import { memoize } from "../../src/model/memoize.js";
import type { DotsMark } from "../../src/model/paper.js";
import type { Profile } from "../../src/model/printer.js";
import type { Dots } from "../machine/bitmaps.js";
import { HAIR } from "../machine/paper-path.js";
import { beforeDefusing, unscale } from "./glyph-images.js";
import { findGlyph, findNinePinLetter } from "./glyph-index.js";
import { type Candidate, type PlacedText, styleOf } from "./placed-text.js";

const COLUMN_BITS = 24;

/** As the printer was sent them: 24 bits each, with the top dot in the highest. */
function sentColumns({ columns, rows, dots }: Dots): number[] {
  return Array.from({ length: columns }, (_, x) => {
    let column = 0;
    for (let y = 0; y < Math.min(rows, COLUMN_BITS); y++)
      column |= dots[y * columns + x]! << (COLUMN_BITS - 1 - y);
    return column;
  });
}

/** Takes one pattern, or the two halves of a wide character. */
async function identify(patterns: Dots[], profile: Profile): Promise<Candidate[]> {
  const { columns, rows, dots } = patterns[0]!;
  if (profile.pins === 9)
    return findNinePinLetter(shapeOf({ width: columns, dots }), profile.feed === "roll");
  const halfDots = profile.feed === "sheet" && columns === HALF_DOT_COLUMNS;
  const [first = [], second = [[]]] = patterns.map((pattern) =>
    beforeDefusing(sentColumns(pattern), profile),
  );
  for (const version of first.flatMap((left) => second.map((right) => [...left, ...right]))) {
    const struck = profile.feed === "sheet" && !halfDots ? version.filter((_, x) => x % 2 === 0) : version;
    const inFont = struck.map((column) => column >> (COLUMN_BITS - rows));
    const shape = unscale(inFont, halfDots ? HALF_DOT_COLUMNS : 8 * patterns.length, rows);
    const candidates = shape ? await findGlyph(shape, ["italic"], halfDots) : [];
    if (candidates.length > 0) return candidates;
  }
  return [];
}

/** Gives a reader that parts a sheet's downloaded characters, in the order of printing, into text and the rest. */
export function downloadReader(profile: Profile) {
  const narrow = memoize((pattern: Dots) => identify([pattern], profile));
  const wide = memoize((left: Dots) => memoize((right: Dots) => identify([left, right], profile)));

  return async (marks: DotsMark[]): Promise<{ texts: PlacedText[]; rest: DotsMark[] }> => {
    const [texts, rest]: [PlacedText[], DotsMark[]] = [[], []];
    for (let at = 0; at < marks.length; at++) {
      const [mark, next] = [marks[at]!, marks[at + 1]];
      const { pattern, ...added } = mark.character!;
      let width = mark.columns * mark.dotWidth;
      let found = await narrow(pattern);
      const adjoins = next && !profile.pins && next.y === mark.y && Math.abs(next.x - mark.x - width) < HAIR;
      // Half of a wide character may look like a narrow one, but hardly both halves.
      if (adjoins && (found.length === 0 || (await narrow(next.character!.pattern)).length === 0)) {
        const both = await wide(pattern)(next.character!.pattern);
        if (both.length > 0) [found, width, at] = [both, 2 * width, at + 1];
      }
      const candidates = found.map((each) => ({
        text: each.text,
        ...styleOf({ ...added, italic: each.italic }),
      }));
      const box = { x: mark.x, y: mark.y, width, height: mark.rows * mark.dotHeight };
      if (candidates.length === 0) rest.push(mark);
      else
        texts.push({ ...candidates[0]!, ...box, lookAlikes: candidates.length > 1 ? candidates : undefined });
    }
    return { texts, rest };
  };
}
