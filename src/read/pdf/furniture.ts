/**
 * Finds running heads, running feet and page numbers: rows at the edge of a page, set off from its text, that other
 * pages repeat at the same height or that count with the pages.
 */
import {
  groupRows,
  type Fragment,
  isAll,
  type PdfLine,
  makeLine,
  scriptOf,
  type SourcePage,
} from "./lines.js";

const EDGE_ROWS = 3;
const ROMAN = /^(?=[ivxlc])c{0,3}(xc|xl|l?x{0,3})(ix|iv|v?i{0,3})$/i;
const BARE_NUMBER =
  /^(?:(?:page|p\.|seite|página|pagina|strona|стр\.) ?)?[-–—[( ]{0,3}(\d{1,4}|[ivxlc]{1,7})[-–—\]) ]{0,3}(?: ?(?:of|\/|von|de|sur|z|из) ?\d{1,4})?$/i;

/** Where each takes one page, their numbers count with the pages too. */
const DIVISION =
  /^(chapter|part|section|lecture|lesson|letter|poem|sonnet|week|day|table|figure|kapitel|chapitre|глава) \d+/;

interface EdgeRow {
  sheet: SourcePage;
  fragments: Fragment[];
  line: PdfLine;
  top: boolean;
  /** Its height on the page, to the nearest few points. */
  band: number;
  /** What it would have in common with its like on other pages. */
  keys: string[];
  /** No closer to the text than a new paragraph would be, nor is any row outside it. */
  setOff: boolean;
  outermost: boolean;
}

/** A number is replaced by its distance from the page's own, which stays the same where it is a page number. */
function keysOf(line: PdfLine, { page }: SourcePage, bodySize: number): string[] {
  const text = line.text.slice(0, 300).toLowerCase();
  if (DIVISION.test(text) && text.match(/\d+/g)!.length === 1) return [text];
  const numbers = [...text.matchAll(/\d+/g)].slice(0, 8);
  const counting = numbers.map(({ 0: digits, index }) => {
    const offset = Number(digits) - page;
    return `${text.slice(0, index)}#${offset}#${text.slice(index + digits.length)}`;
  });
  // Beside a page number the words may change from page to page.
  const atEnds = [/^(\d{1,4}) /, / (\d{1,4})$/, /^[-–—[( ]*(\d{1,4})[-–—\]) ]*$/].flatMap((pattern, kind) => {
    const digits = pattern.exec(text)?.[1];
    const { fragments } = line;
    const gap =
      kind === 0
        ? (fragments[1]?.left ?? 0) - fragments[0]!.right
        : fragments.at(-1)!.left - (fragments.at(-2)?.right ?? Infinity);
    // A section's number is close to its heading, which is large or bold.
    const isPlain = line.size < 1.03 * bodySize && !isAll([line], "bold");
    return digits && (kind === 2 || gap > 1.5 * line.size || isPlain) ? [`#${Number(digits) - page}`] : [];
  });
  return [text, ...counting, ...atEnds];
}

function edgeRows(sheet: SourcePage, leading: number, bodySize: number): EdgeRow[] {
  const rows = groupRows(sheet.fragments);
  const distance = Math.min(1.2 * leading, 1.9 * bodySize);
  return [true, false].flatMap((top) => {
    const edge = (top ? rows : rows.toReversed()).slice(0, EDGE_ROWS + 1);
    const lines = edge.map(makeLine);
    const lastGap = lines.findLastIndex(
      (line, index) => index < EDGE_ROWS && !(Math.abs(line.y - (lines[index + 1]?.y ?? NaN)) < distance),
    );
    return lines.slice(0, EDGE_ROWS).flatMap((line, index) => {
      if (top !== line.y < sheet.height / 2) return [];
      const band = Math.round((top ? line.y : line.y - sheet.height) / 4);
      const keys = keysOf(line, sheet, bodySize);
      return {
        sheet,
        fragments: edge[index]!,
        line,
        top,
        band,
        keys,
        setOff: index <= lastGap,
        outermost: index === 0,
      };
    });
  });
}

/** A footnote's number can count with the pages too, and "Ibid." repeats. */
function isFootnote({ line, sheet, top }: EdgeRow): boolean {
  const mark = /^(\d+|[*†‡])(?=.*\p{L})/u.exec(line.text)?.[1];
  if (top || !mark) return false;
  const isMark = ({ text, y, size }: Fragment) =>
    text.trim() === mark && y < line.y - line.size && size <= line.size;
  return scriptOf(line.fragments[0]!, line) === "super" || sheet.fragments.some(isMark);
}

export function withoutFurniture(sheets: SourcePage[], leading: number, bodySize: number): SourcePage[] {
  const rows = sheets.flatMap((sheet) => edgeRows(sheet, leading, bodySize));
  const tally = (counted: EdgeRow[], keys: (row: EdgeRow) => string[]) => {
    const counts = new Map<string, number>();
    for (const row of counted)
      for (const key of new Set(keys(row)))
        counts.set(`${row.band} ${key}`, (counts.get(`${row.band} ${key}`) ?? 0) + 1);
    return (row: EdgeRow, key: string) =>
      [-1, 0, 1].reduce((sum, step) => sum + (counts.get(`${row.band + step} ${key}`) ?? 0), 0);
  };
  const candidates = rows.filter((row) => row.setOff && !isFootnote(row));
  const alike = tally(candidates, ({ keys }) => keys);
  // In large type, a row that counts with the pages is the heading of a short chapter.
  const isLarge = ({ line }: EdgeRow) => line.size > 1.25 * bodySize;
  const repeated = rows
    .filter(({ setOff }) => setOff)
    .filter((row) =>
      isLarge(row)
        ? alike(row, row.keys[0]!) > Math.max(2, sheets.length / 2)
        : row.keys.some((key) => alike(row, key) > 1),
    );
  // Where most pages have text at that height, a refrain or a short answer merely happens to repeat.
  const [allInBand, repeatedInBand] = [tally(rows, () => [""]), tally(repeated, () => [""])];
  const running = repeated.filter((row) => repeatedInBand(row, "") >= 0.6 * allInBand(row, ""));

  const offsets = new Set(
    running.flatMap((row) => row.keys.filter((key) => /^#-?\d+$/.test(key) && alike(row, key) > 1)),
  );
  const numbers = candidates.filter((row) => {
    const number = BARE_NUMBER.exec(row.line.text)?.[1];
    if (!number || !row.outermost || isLarge(row)) return false;
    const fromEdge = (row.top ? row.line.y : row.sheet.height - row.line.y) / row.sheet.height;
    if (!/\d/.test(number)) return ROMAN.test(number) && (row.top ? fromEdge < 0.08 : fromEdge < 0.2);
    const counts = Number(number) === row.sheet.page || offsets.has(`#${Number(number) - row.sheet.page}`);
    return fromEdge < 0.08 || (counts && (!row.top || fromEdge < 0.09));
  });

  const length = (fragments: Fragment[]) => fragments.reduce((sum, { text }) => sum + text.length, 0);
  const fragmentsOf = (found: EdgeRow[]) => found.flatMap(({ fragments }) => fragments);
  // Pages that hold little else, such as forms and slides, are not left empty. A stamp on a scan is no text.
  const drawn = ({ pictured }: SourcePage) => pictured < 0.5;
  const isMost =
    length(fragmentsOf(running.filter(({ sheet }) => drawn(sheet)))) >
    0.7 * length(sheets.filter(drawn).flatMap(({ fragments }) => fragments));
  const dropped = new Set(fragmentsOf(isMost ? numbers : [...running, ...numbers]));
  return sheets.map((sheet) => ({
    ...sheet,
    fragments: sheet.fragments.filter((each) => !dropped.has(each)),
  }));
}
