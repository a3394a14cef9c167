/**
 * Puts a page into reading order. A gutter is an empty strip before a place where many lines begin. What crosses it,
 * such as a title, divides the page into bands, and a band is read column by column if it holds prose and not a table.
 */
import {
  type Column,
  commonest,
  extent,
  type Fragment,
  groupRows,
  mainSize,
  makeLines,
  runsOn,
  share,
  type SourcePage,
} from "./lines.js";

const MOST_GUTTERS_TRIED = 6;
const MOST_CUTS = 4;
const NARROWEST_COLUMN_EMS = 8;
/** The wide spaces of justified text can lie under one another by chance for fewer rows than this. */
const RIVER_ROWS = 6;

interface Band {
  crosses: boolean;
  rows: Fragment[][];
}

/** The places where text begins after a gap, the most used first. */
function beginnings(rows: Fragment[][], from: number, to: number): number[] {
  const counts = new Map<number, number>();
  for (const row of rows) {
    let right = -Infinity;
    for (const fragment of row.toSorted((a, b) => a.left - b.left)) {
      const x = Math.round(fragment.left);
      if (fragment.left - right > 0.7 * fragment.size && x > from && x < to)
        counts.set(x, (counts.get(x) ?? 0) + 1);
      right = Math.max(right, fragment.right);
    }
  }
  return [...counts]
    .sort((a, b) => b[1] - a[1] || a[0] - b[0])
    .slice(0, MOST_GUTTERS_TRIED)
    .map(([x]) => x);
}

/** The rows that are filled with words from side to side. */
function proseRows(fragments: Fragment[], em: number): { full: number; all: number } {
  const rows = groupRows(fragments);
  const { left, right } = extent(fragments);
  // A word's space counts as ink, where each word is a fragment of its own.
  const ink = (row: Fragment[]) =>
    row.reduce((sum, each) => sum + each.right - each.left + 0.5 * em, -0.5 * em);
  const least = Math.max(0.65 * (right - left), NARROWEST_COLUMN_EMS * em);
  return { full: rows.filter((row) => ink(row) > least).length, all: rows.length };
}

function isTwoColumns(left: Fragment[], right: Fragment[], em: number): boolean {
  const [a, b] = [proseRows(left, em), proseRows(right, em)];
  const isProse = ({ full, all }: typeof a) => full >= 8 || (full >= 2 && full >= 0.5 * all);
  // Code with its comments beside it.
  const both = [...left, ...right];
  if (share(both, ({ mono }) => mono) > 0.9 && share(both, ({ text }) => /[{}=_]|\/\//.test(text)) > 0.1)
    return false;
  const isWide = (side: Fragment[]) => extent(side).right - extent(side).left > NARROWEST_COLUMN_EMS * em;
  // The second column may hold only the last words of the text.
  if (a.full >= 6 && b.all > 0 && b.all < 4)
    return right.every(({ y }) => y < left[0]!.y + 5 * em) && right.some(({ text }) => /\p{L}/u.test(text));
  return (isProse(a) && isProse(b)) || ((a.full >= 8 || b.full >= 8) && isWide(left) && isWide(right));
}

/** Whether a band has a wide gutter, and more space above and below it than between its own rows. */
function standsAlone(bands: Band[], at: number, gutter: number, em: number): boolean {
  const heights = bands[at]!.rows.map(([first]) => first!.y);
  const step = (heights.at(-1)! - heights[0]!) / (heights.length - 1);
  const above = heights[0]! - (bands[at - 1]?.rows.at(-1)![0]!.y ?? -Infinity);
  const below = (bands[at + 1]?.rows[0]![0]!.y ?? Infinity) - heights.at(-1)!;
  return gutter > 0.9 * em && Math.min(above, below) > 1.15 * step;
}

/** The regions of a page that is cut just before `x`, and how many characters lie in its columns. */
function cut(rows: Fragment[][], x: number, em: number): { regions: Fragment[][]; characters: number } {
  const bands: Band[] = [];
  let lastY = Infinity;
  for (const row of rows) {
    const crosses = row.some(({ left, right }) => left < x - 0.25 * em && right > x - 0.65 * em);
    // A clear space across both columns ends them, as it does under the names of two authors.
    if (bands.at(-1)?.crosses !== crosses || (row[0]!.y - lastY > 2.6 * em && bands.at(-1)!.rows.length < 5))
      bands.push({ crosses, rows: [] });
    bands.at(-1)!.rows.push(row);
    lastY = row[0]!.y;
  }
  const regions: Fragment[][] = [[]];
  let characters = 0;
  for (const [at, { crosses, rows: own }] of bands.entries()) {
    const fragments = own.flat();
    const left = fragments.filter((fragment) => fragment.left < x - 0.5 * em);
    const right = fragments.filter((fragment) => fragment.left >= x - 0.5 * em);
    const isRiver =
      own.length < RIVER_ROWS && !standsAlone(bands, at, extent(right).left - extent(left).right, em);
    if (crosses || isRiver || !isTwoColumns(left, right, em))
      for (const fragment of fragments) regions.at(-1)!.push(fragment);
    else {
      regions.push(left, right, []);
      characters += fragments.reduce((sum, { text }) => sum + text.length, 0);
    }
  }
  return { regions: regions.filter((region) => region.length > 0), characters };
}

/** `known` are the places where the columns of the page before began. */
function regionsOf(fragments: Fragment[], known: number[], cuts: number): Fragment[][] {
  const em = mainSize(fragments);
  const { left, right } = extent(fragments);
  const rows = groupRows(fragments);
  const from = left + NARROWEST_COLUMN_EMS * em;
  const places =
    cuts < MOST_CUTS ? [...known.filter((x) => x > from && x < right), ...beginnings(rows, from, right)] : [];
  const [best] = places.map((x) => cut(rows, x, em)).sort((a, b) => b.characters - a.characters);
  return best?.characters
    ? best.regions.flatMap((region) => regionsOf(region, known, cuts + 1))
    : [fragments];
}

/** The margin that most lines keep, ignoring the odd one that sticks out. */
function margin(edges: number[], outward: 1 | -1, within: number): number | undefined {
  const sorted = edges.toSorted((a, b) => outward * (b - a));
  const needed = Math.max(2, Math.ceil(edges.length / 8));
  return sorted.find((edge, index) => Math.abs(edge - (sorted[index + needed - 1] ?? NaN)) <= within);
}

export function findColumns(sheets: SourcePage[]): Column[] {
  let known: number[] = [];
  const found = sheets.flatMap((sheet) => {
    const regions = sheet.fragments.length > 0 ? regionsOf(sheet.fragments, known, 0) : [];
    known = [...new Set(regions.map((region) => Math.round(extent(region).left)))].slice(
      0,
      MOST_GUTTERS_TRIED,
    );
    return regions.map((region) => {
      const lines = makeLines(region);
      const em = mainSize(region);
      const left =
        margin(
          lines.map((line) => line.left),
          -1,
          0.3 * em,
        ) ?? extent(lines).left;
      // Only a line that was broken for want of room shows where the room ends.
      const broken = lines.filter(
        (line, at) => lines[at + 1] && (runsOn(line, lines[at + 1]!) || /[\u3040-\u9fff]$/.test(line.text)),
      );
      const right = margin(
        broken.map((line) => line.right),
        1,
        1.5 * em,
      );
      return { sheet, lines, left, right, alone: regions.length === 1 };
    });
  });
  // A page of short lines does not show where its margin is, so the other pages have to.
  const usualWidth = commonest(
    found.flatMap(({ lines, left, right, alone }): [number, number][] =>
      alone && right && lines.length > 4 ? [[Math.round((right - left) / 4) * 4, lines.length]] : [],
    ),
  );
  return found.map(({ sheet, lines, left, right, alone }) => {
    const own = right ?? extent(lines).right;
    const usual = left + (usualWidth ?? sheet.width - 2 * left);
    return { sheet, lines, left, right: alone && own - left < 0.85 * (usual - left) ? usual : own };
  });
}
