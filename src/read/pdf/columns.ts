/**
 * Puts a page into reading order. A gutter is an empty strip before a place where many lines begin. What crosses it,
 * such as a title, divides the page into bands, and a band is read column by column if it holds prose and not a table.
 */
import { endsUnspaced } from "../../text/scripts.js";
import { most, share } from "../share.js";
import {
  type PdfColumn,
  type PdfLine,
  commonest,
  extent,
  type Fragment,
  groupRows,
  mainSize,
  makeLines,
  runsOn,
  type SourcePage,
  type Extent,
  textLength,
} from "./lines.js";
import { ACROSS } from "./thresholds.js";

const MOST_GUTTERS_TRIED = 6;
const MOST_CUTS = 4;
const NARROWEST_COLUMN_EMS = 8;
/** The wide spaces of justified text can lie under one another by chance for fewer rows than this. */
const RIVER_ROWS = 6;
/** In ems. */
const GUTTER = {
  /** The narrowest gap after which a column may begin. */
  least: 0.7,
  /** A gap that justified text seldom has. */
  wide: 0.9,
  /** A column's lines may begin this far before its edge, with a hanging quotation mark for instance. */
  overhang: 0.5,
  /** Text crosses a gutter if it lies between these two distances before the column's edge. */
  from: 0.65,
  to: 0.25,
};
/** Fine typesetting hangs these in the margin. */
const HANGS = /^["'“‘„«(—–]/;
/** Rows of prose ink this share of a column; the cells of a table ink less. */
const FULL_ROW = 0.65;
/** So many full rows are prose whatever stands among them, and so many have filled a first column. */
const FULL_ROWS = { prose: 8, firstColumn: 6 };
/** The last words of a text, at the top of a second column, have fewer rows than this and end within these ems. */
const LAST_WORDS = { rows: 4, ems: 5 };
/** A band of fewer rows than this is ended by a clear step of these ems. */
const SHORT_BAND = { rows: 5, step: 2.6 };
/** The same for names and addresses that are centred over the columns. */
const BYLINES = { rows: 12, step: 1.7 };
/** A sidebar has at least so many rows, and stands so many ems from the text. */
const SIDEBAR = { rows: 4, gap: 1.5 };
/** Pages of at least so many lines show the usual width of the text, to within so many points. */
const USUAL_WIDTH = { lines: 5, points: 4 };
/** A band is set off if the steps around it are this many times its own. */
const SET_OFF = 1.15;
/** Code with comments beside it: this share of its pieces is monospaced, and this share has a program's signs. */
const CODE = { mono: 0.9, signs: 0.1 };
/** A margin is kept by this share of the lines, to within these ems. Ragged lines end less evenly than they begin. */
const MARGIN = { lines: 1 / 8, left: 0.3, right: 1.5 };
/** A page whose text is narrower than this share of the usual width has only short lines. */
const SHORT_LINES = 0.85;

type Band = { crosses: boolean; rows: Fragment[][] };

/** Candidates for a column's left edge: the places where text begins after a gap, the commonest first. */
function beginnings(rows: Fragment[][], from: number, to: number): number[] {
  const counts = new Map<number, number>();
  for (const row of rows) {
    let right = -Infinity;
    for (const fragment of row.toSorted((a, b) => a.left - b.left)) {
      const x = Math.round(fragment.left);
      if (fragment.left - right > GUTTER.least * fragment.size && x > from && x < to)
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
  const least = Math.max(FULL_ROW * (right - left), NARROWEST_COLUMN_EMS * em);
  return { full: rows.filter((row) => ink(row) > least).length, all: rows.length };
}

/** Whether narrow text, such as keywords beside an abstract, keeps baselines of its own, as a table's cells do not. */
function isSidebar(side: Fragment[], main: Fragment[], em: number): boolean {
  const rows = groupRows(side).map(([first]) => first!);
  const isLevel = ({ y }: Fragment) => main.some((other) => Math.abs(other.y - y) < ACROSS.samePlace * em);
  const gap = Math.max(extent(main).left - extent(side).right, extent(side).left - extent(main).right);
  const isWords = most(rows, ({ text }) => /\p{L}{3}/u.test(text));
  return (
    rows.length >= SIDEBAR.rows &&
    gap > SIDEBAR.gap * em &&
    isWords &&
    most(rows, (row) => !isLevel(row)) &&
    mainSize(side) < mainSize(main)
  );
}

function isTwoColumns(left: Fragment[], right: Fragment[], em: number): boolean {
  const [a, b] = [proseRows(left, em), proseRows(right, em)];
  const isProse = ({ full, all }: typeof a) => full >= FULL_ROWS.prose || (full >= 2 && full >= all / 2);
  const both = [...left, ...right];
  if (
    share(both, ({ mono }) => mono) > CODE.mono &&
    share(both, ({ text }) => /[{}=_]|\/\//.test(text)) > CODE.signs
  )
    return false;
  const isWide = (side: Fragment[]) => extent(side).right - extent(side).left > NARROWEST_COLUMN_EMS * em;
  if ((isProse(b) && isSidebar(left, right, em)) || (isProse(a) && isSidebar(right, left, em))) return true;
  // The second column may hold only the last words of the text.
  if (a.full >= FULL_ROWS.firstColumn && b.all > 0 && b.all < LAST_WORDS.rows)
    return (
      right.every(({ y }) => y < left[0]!.y + LAST_WORDS.ems * em) &&
      right.some(({ text }) => /\p{L}/u.test(text))
    );
  return (
    (isProse(a) && isProse(b)) ||
    ((a.full >= FULL_ROWS.prose || b.full >= FULL_ROWS.prose) && isWide(left) && isWide(right))
  );
}

/** Whether a band has a wide gutter, and more space above and below it than between its own rows. */
function standsAlone(bands: Band[], at: number, gutter: number, em: number): boolean {
  const heights = bands[at]!.rows.map(([first]) => first!.y);
  const step = (heights.at(-1)! - heights[0]!) / (heights.length - 1);
  const above = heights[0]! - (bands[at - 1]?.rows.at(-1)![0]!.y ?? -Infinity);
  const below = (bands[at + 1]?.rows[0]![0]!.y ?? Infinity) - heights.at(-1)!;
  return gutter > GUTTER.wide * em && Math.min(above, below) > SET_OFF * step;
}

/** Whether rows have text on each side of `x`, all of it centred under the first row's. */
function areCentred(rows: Fragment[][], x: number, em: number): boolean {
  return [true, false].every((isLeft) => {
    const extents = rows
      .map((row) => row.filter(({ left }) => left < x - GUTTER.overhang * em === isLeft))
      .filter((row) => row.length > 0)
      .map(extent);
    const isCentred = ({ left, right }: Extent) =>
      Math.abs(left + right - extents[0]!.left - extents[0]!.right) < em;
    return (
      extents.every(isCentred) &&
      extents.some(({ left }) => Math.abs(left - extents[0]!.left) > ACROSS.flush * em)
    );
  });
}

/** The regions of a page that is cut just before `x`, and how many characters lie in its columns. */
function cut(rows: Fragment[][], x: number, em: number): { regions: Fragment[][]; characters: number } {
  const bands: Band[] = [];
  let lastY = Infinity;
  for (const row of rows) {
    const crosses = row.some(
      ({ text, left, right }) =>
        left < x - (HANGS.test(text) ? GUTTER.overhang : GUTTER.to) * em && right > x - GUTTER.from * em,
    );
    const above = bands.at(-1)?.rows ?? [];
    const step = (row[0]!.y - lastY) / em;
    const isAtEdge = ({ left }: Fragment) => Math.abs(left - x) < GUTTER.overhang * em;
    // Two headings side by side open their columns, however much space is under them.
    const isShort =
      step > SHORT_BAND.step &&
      above.length < BYLINES.rows &&
      (!above.flat().some(isAtEdge) || (above.length > 1 && above.length < SHORT_BAND.rows));
    const isBylines = above.length < BYLINES.rows && step > BYLINES.step && areCentred(above, x, em);
    if (bands.at(-1)?.crosses !== crosses || isShort || isBylines) bands.push({ crosses, rows: [] });
    bands.at(-1)!.rows.push(row);
    lastY = row[0]!.y;
  }
  // A short heading under the columns belongs to the wide text below it, to which it is nearer.
  bands.forEach(({ crosses, rows: own }, at) => {
    const [above, last, next] = [own.at(-2), own.at(-1)!, bands[at + 1]];
    if (crosses || !above || !next?.crosses || last.some(({ right }) => right > x)) return;
    if (last[0]!.y - above[0]!.y > next.rows[0]![0]!.y - last[0]!.y) next.rows.unshift(own.pop()!);
  });
  const regions: Fragment[][] = [[]];
  let characters = 0;
  for (const [at, { crosses, rows: own }] of bands.entries()) {
    const fragments = own.flat();
    const left = fragments.filter((fragment) => fragment.left < x - GUTTER.overhang * em);
    const right = fragments.filter((fragment) => fragment.left >= x - GUTTER.overhang * em);
    const isRiver =
      own.length < RIVER_ROWS && !standsAlone(bands, at, extent(right).left - extent(left).right, em);
    if (crosses || isRiver || !isTwoColumns(left, right, em))
      for (const fragment of fragments) regions.at(-1)!.push(fragment);
    else {
      regions.push(left, right, []);
      characters += textLength(fragments);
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
function margin(lines: PdfLine[], side: "left" | "right", em: number): number | undefined {
  const sorted = lines.map((line) => line[side]).sort((a, b) => (side === "left" ? a - b : b - a));
  const needed = Math.max(2, Math.ceil(lines.length * MARGIN.lines));
  return sorted.find(
    (edge, index) => Math.abs(edge - (sorted[index + needed - 1] ?? NaN)) <= MARGIN[side] * em,
  );
}

export function findColumns(pages: SourcePage[]): PdfColumn[] {
  let known: number[] = [];
  const found = pages.flatMap((page) => {
    const regions = page.fragments.length > 0 ? regionsOf(page.fragments, known, 0) : [];
    const edges = new Set(regions.map((region) => Math.round(extent(region).left)));
    known = [...edges].slice(0, MOST_GUTTERS_TRIED);
    return regions.map((region) => {
      const lines = makeLines(region);
      const em = mainSize(region);
      const left = margin(lines, "left", em) ?? extent(lines).left;
      // Only a line that was broken for want of room shows where the room ends.
      const broken = lines.filter(
        (line, at) => lines[at + 1] && (runsOn(line, lines[at + 1]!) || endsUnspaced(line.text)),
      );
      return { page, lines, left, right: margin(broken, "right", em), alone: regions.length === 1 };
    });
  });
  const rounded = (width: number) => Math.round(width / USUAL_WIDTH.points) * USUAL_WIDTH.points;
  // A page of short lines does not show where its margin is, so the other pages have to.
  const usualWidth = commonest(
    found.flatMap(({ lines, left, right, alone }): [number, number][] =>
      alone && right && lines.length >= USUAL_WIDTH.lines ? [[rounded(right - left), lines.length]] : [],
    ),
  );
  return found.map(({ page, lines, left, right, alone }) => {
    const own = right ?? extent(lines).right;
    const usual = left + (usualWidth ?? page.width - 2 * left);
    return { page, lines, left, right: alone && own - left < SHORT_LINES * (usual - left) ? usual : own };
  });
}
