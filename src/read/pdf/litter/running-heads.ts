/**
 * Finds running heads, running feet and page numbers: rows at the edge of a page, set off from its text, that other
 * pages repeat at the same height or that count with the pages.
 */
import { share } from "../../share.js";
import {
  groupRows,
  type Fragment,
  isAll,
  type PdfLine,
  mainSize,
  makeLine,
  makeLines,
  scriptOf,
  type SourcePage,
  textLength,
} from "../lines.js";
import { findLeading } from "../paragraphs.js";
import { ACROSS, SIZE } from "../thresholds.js";
import { PICTURED } from "../unreadable.js";

const EDGE_ROWS = 3;
/** Heights are compared in steps of this many points. */
const BAND_POINTS = 4;
/** A row is set off from the text by this many times the leading or, in double spacing, by these ems. */
const SET_OFF = { leadings: 1.2, ems: 1.9 };
/** Of the pages that have a row at a running head's height, at least this share have a running head there. */
const RUNNING_SHARE = 0.6;
/** As shares of the page's height: where any number is a page number, one that counts, a Roman one at the foot, and a browser's line. */
const FROM_EDGE = { any: 0.08, counting: 0.09, roman: 0.2, browser: 0.04 };
/** Where repeated rows are more than this share of the text, the pages are forms or slides, and keep them. */
const MOST_REPEATED = 0.7;
/** Only so much of a row is compared, and with only so many heads, which bounds the work on an absurd file. */
const COMPARED = { characters: 300, numbers: 8, heads: 50 };
/** A misread running head is within so many characters of the true one's length, and has this share of its letter pairs. */
const MISREAD = { length: 3, pairs: 0.7 };
const LOOKALIKES: Record<string, string> = {
  rn: "m",
  1: "i",
  l: "i",
  "|": "i",
  "!": "i",
  0: "o",
  5: "s",
  c: "e",
};
/** What a browser prints above and below a page: the time, and the address with the page's number. */
const BROWSER = /^\d[\d/.-]{5,9},? \d\d?:\d\d\b|^(https?|file):\S+ \d+ ?(\/|of) ?\d+$/;
const ROMAN = /^(?=[ivxlc])c{0,3}(xc|xl|l?x{0,3})(ix|iv|v?i{0,3})$/i;
const BARE_NUMBER =
  /^(?:(?:page|p\.|seite|página|pagina|strona|стр\.) ?)?[-–—[( ]{0,3}(\d{1,4}|[ivxlc]{1,7})[-–—\]) ]{0,3}(?: ?(?:of|\/|von|de|sur|z|из) ?\d{1,4})?$/i;

/** Headings such as "Sonnet 12". Where each takes one page, their numbers rise like page numbers but are none. */
const DIVISION =
  /^(chapter|part|section|lecture|lesson|letter|poem|sonnet|week|day|table|figure|kapitel|chapitre|глава) \d+/;

interface EdgeRow {
  page: SourcePage;
  fragments: Fragment[];
  line: PdfLine;
  top: boolean;
  /** Its distance from the nearer edge of the page, in steps of BAND_POINTS. */
  band: number;
  /** Rows on other pages that share one of these are the same running head. */
  keys: string[];
  /** A gap lies somewhere between it and the page's text. */
  setOff: boolean;
  /** 0 for the outermost row. */
  index: number;
}

/** A text without its spaces, and with one letter for all those that OCR mistakes for one another. */
function skeleton(text: string): string {
  const folded = text.replace(/\S*\p{L}\S*/gu, (word) =>
    word.replace(/rn|[1l|!05c]/g, (each) => LOOKALIKES[each]!),
  );
  return folded.replace(/[^\p{L}\p{N}]/gu, "") || text;
}

/** Whether a text has nearly all the pairs of letters that another has, and is about as long. */
function isMisreading(text: string, head: string): boolean {
  const pairs = Array.from(head.slice(1), (_, at) => head.slice(at, at + 2));
  return (
    Math.abs(text.length - head.length) <= MISREAD.length &&
    share(pairs, (pair) => text.includes(pair)) >= MISREAD.pairs
  );
}

/** A row's text, and forms of it with a number less the PDF's page number, which are alike on every numbered page. */
function keysOf(line: PdfLine, { number: pageNumber }: SourcePage, bodySize: number): string[] {
  const text = line.text.slice(0, COMPARED.characters).toLowerCase();
  if (DIVISION.test(text) && text.match(/\d+/g)!.length === 1) return [text];
  const numbers = [...text.matchAll(/\d+/g)].slice(0, COMPARED.numbers);
  const counting = numbers.map(({ 0: digits, index }) => {
    const offset = Number(digits) - pageNumber;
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
    const isPlain = line.size < (1 + SIZE.tolerance / 2) * bodySize && !isAll([line], "bold");
    return digits && (kind === 2 || gap > ACROSS.pageNumberGap * line.size || isPlain)
      ? [`#${Number(digits) - pageNumber}`]
      : [];
  });
  return [text, skeleton(text), ...counting, ...atEnds];
}

function edgeRows(page: SourcePage, leading: number, bodySize: number): EdgeRow[] {
  const rows = groupRows(page.fragments);
  const distance = Math.min(SET_OFF.leadings * leading, SET_OFF.ems * bodySize);
  return [true, false].flatMap((top) => {
    const edge = (top ? rows : rows.toReversed()).slice(0, EDGE_ROWS + 1);
    const lines = edge.map(makeLine);
    const lastGap = lines.findLastIndex(
      (line, index) => index < EDGE_ROWS && !(Math.abs(line.y - (lines[index + 1]?.y ?? NaN)) < distance),
    );
    return lines.slice(0, EDGE_ROWS).flatMap((line, index) => {
      if (top !== line.y < page.height / 2) return [];
      const band = Math.round((top ? line.y : line.y - page.height) / BAND_POINTS);
      const keys = keysOf(line, page, bodySize);
      return { page, line, top, band, keys, fragments: edge[index]!, setOff: index <= lastGap, index };
    });
  });
}

/** A footnote's number can count with the pages too, and "Ibid." repeats. */
function isFootnote({ line, page, top }: EdgeRow): boolean {
  const mark = /^(\d+|[*†‡])(?=.*\p{L})/u.exec(line.text)?.[1];
  if (top || !mark) return false;
  const isMark = ({ text, y, size }: Fragment) =>
    text.trim() === mark && y < line.y - line.size && size <= line.size;
  return scriptOf(line.fragments[0]!, line) === "super" || page.fragments.some(isMark);
}

/** `leaveOut` is asked about each row that is found. */
export function withoutRunningHeads(
  pages: SourcePage[],
  leaveOut: (page: SourcePage, text: string) => boolean,
): SourcePage[] {
  const bodySize = mainSize(pages.flatMap(({ fragments }) => fragments));
  const leading = findLeading(pages.map(({ fragments }) => makeLines(fragments)))(bodySize);
  const rows = pages.flatMap((page) => edgeRows(page, leading, bodySize));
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
  const isLarge = ({ line }: EdgeRow) => line.size > SIZE.runningHead * bodySize;
  const repeated = rows
    .filter(({ setOff }) => setOff)
    .filter((row) =>
      isLarge(row)
        ? alike(row, row.keys[0]!) > Math.max(2, pages.length / 2)
        : row.keys.some((key) => alike(row, key) > 1),
    );
  // Where most pages have text at that height, a refrain or a short answer merely happens to repeat.
  const [allInBand, repeatedInBand] = [tally(rows, () => [""]), tally(repeated, () => [""])];
  const running = repeated.filter((row) => repeatedInBand(row, "") >= RUNNING_SHARE * allInBand(row, ""));

  const isRunning = new Set(running);
  const heads = new Map<number, string[]>();
  for (const { band, keys } of running)
    if (/^\p{L}{6,}$/u.test(keys[1] ?? ""))
      heads.set(band, [...new Set([keys[1]!, ...(heads.get(band) ?? [])])].slice(0, COMPARED.heads));
  const misread = candidates.filter((row) => {
    if (isRunning.has(row) || isLarge(row) || row.keys.length < 2) return false;
    return [-1, 0, 1].some((step) =>
      heads.get(row.band + step)?.some((head) => isMisreading(row.keys[1]!, head)),
    );
  });

  const offsets = new Set(
    running.flatMap((row) => row.keys.filter((key) => /^#-?\d+$/.test(key) && alike(row, key) > 1)),
  );
  const numbers = candidates.filter((row) => {
    const number = BARE_NUMBER.exec(row.line.text)?.[1];
    if (row.index > 0 || isLarge(row)) return false;
    const fromEdge = (row.top ? row.line.y : row.page.height - row.line.y) / row.page.height;
    if (!number) return fromEdge < FROM_EDGE.browser && BROWSER.test(row.line.text);
    if (!/\d/.test(number))
      return ROMAN.test(number) && fromEdge < (row.top ? FROM_EDGE.any : FROM_EDGE.roman);
    const counts = Number(number) === row.page.number || offsets.has(`#${Number(number) - row.page.number}`);
    return fromEdge < FROM_EDGE.any || (counts && (!row.top || fromEdge < FROM_EDGE.counting));
  });

  const fragmentsOf = (found: EdgeRow[]) => found.flatMap(({ fragments }) => fragments);
  // Scans do not count here: a stamp may well be all the text that they have.
  const drawn = ({ pictured }: SourcePage) => pictured < PICTURED.lettered;
  const isMost =
    textLength(fragmentsOf(running.filter(({ page }) => drawn(page)))) >
    MOST_REPEATED * textLength(pages.filter(drawn).flatMap(({ fragments }) => fragments));
  const found = new Set(isMost ? numbers : [...running, ...misread, ...numbers]);
  const dropped = new Set(fragmentsOf([...found].filter(({ page, line }) => leaveOut(page, line.text))));
  const isKept = (fragment: Fragment) => !dropped.has(fragment);
  return pages.map((page) => ({ ...page, fragments: page.fragments.filter(isKept) }));
}
