/**
 * PDF with a text layer. A PDF records where letters stand and not what they mean, so all of this is inferred: look
 * at a preview before printing.
 *
 * - Paragraphs are rejoined across lines, columns and pages. Columns are read in order, under full-width titles.
 *   Where paragraphs have no indent, one that ends on a full line at the foot of a page is joined to the next.
 * - A hyphen at a line's end is undone unless the document's own spelling, or the form of the word, shows it to be
 *   real. Ligatures become letters.
 * - Running heads and page numbers are dropped, as are a few sideways words such as a stamp or watermark.
 * - The largest type at the start is the title. Other large or bold lines are headings. Emphasis, lists, quotations,
 *   verse, code and plain tables are recognised.
 * - A footnote with a raised mark becomes a note. Other small print and captions follow the paragraph that they
 *   interrupt. Pictures are left out, and formulas lose their shape.
 * - A file that is scanned, locked with a password or damaged is refused. Where fewer than half of the pages are
 *   scans, a warning names them and the rest is read.
 * - Fonts that do not say which letters they draw cannot be read, nor can Chinese, Japanese and Korean fonts that
 *   rely on Adobe's character maps. Both are reported.
 *
 * Limits: 10,000 pages and 32 MB of text; 128 MB a stream and 512 MB in all when unpacked, images aside; 1 GB of
 * memory, and two minutes a page.
 */
import type { Document, Metadata } from "../../model/document.js";
import { PlatenError, type Warn } from "../../model/errors.js";
import { checkSize, LIMITS } from "../limits.js";
import { damagedPdf, withPdf } from "./extract/open.js";
import { readSheets } from "./extract/fragments.js";
import { withoutFurniture } from "./furniture.js";
import { mainSize, makeLines, type SourcePage } from "./lines.js";
import { findLeading } from "./paragraphs.js";
import type { Pdf } from "./extract/pdfjs.js";
import { structure } from "./structure.js";
import { checkStreams } from "./extract/stream-limits.js";

const MAX_PAGES = 10_000;
/** A page that is mostly picture and has less text than this is a scan. */
const SCAN_CHARACTERS = 20;
/** Where every page is a picture, this much is still only the stamp of a library or a program. */
const STAMP_CHARACTERS = 100;
const UNREADABLE = /[\x00-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]/g;
const RUN_OCR = "Run it through OCR first, for example with ocrmypdf.";

function characters({ fragments }: SourcePage): number {
  return fragments.reduce((sum, { text }) => sum + text.length, 0);
}

async function statedMetadata(pdf: Pdf): Promise<Metadata> {
  const info = (await pdf.getMetadata().catch(() => undefined))?.info;
  const field = (key: string) => (typeof info?.[key] === "string" ? info[key].trim() : undefined);
  // The stated language is left alone: it is that of the writer's computer as often as that of the text.
  return { title: field("Title"), author: field("Author") };
}

async function readPages(pdf: Pdf): Promise<SourcePage[]> {
  if (pdf.numPages > MAX_PAGES)
    throw new PlatenError(
      "input",
      `the PDF has more pages than the limit of ${MAX_PAGES}. Split it into parts.`,
    );
  const sheets: SourcePage[] = [];
  let total = 0;
  for (let number = 1; number <= pdf.numPages; number++) {
    for (const sheet of await readSheets(await pdf.getPage(number))) {
      checkSize((total += characters(sheet)), LIMITS.textBytes, "text of the PDF");
      sheets.push(sheet);
    }
  }
  return sheets;
}

/** Such as "2, 5-9". */
function pageRanges(pages: number[]): string {
  const ends = pages.map((page, at) => {
    const [opens, closes] = [pages[at - 1] !== page - 1, pages[at + 1] !== page + 1];
    return opens ? `, ${page}` : closes ? `-${page}` : "";
  });
  return `${pages.length > 1 ? "pages" : "page"} ${ends.join("").slice(2)}`;
}

function checkScans(sheets: SourcePage[], warn: Warn): void {
  const allStamped = sheets.every((sheet) => sheet.pictured > 0.7 && characters(sheet) < STAMP_CHARACTERS);
  const isScan = (sheet: SourcePage) =>
    allStamped || (characters(sheet) < SCAN_CHARACTERS && sheet.pictured > (characters(sheet) ? 0.5 : 0.01));
  const scans = sheets.filter(isScan).map(({ page }) => page);
  const written = sheets.filter((sheet) => !isScan(sheet) && characters(sheet) > 0).length;
  if (written === 0)
    throw new PlatenError(
      "input",
      `the PDF has no text layer: its pages are scanned pictures or blank. ${RUN_OCR}`,
    );
  if (scans.length > written)
    throw new PlatenError(
      "input",
      `the PDF is mostly scanned, with no text layer on ${pageRanges(scans)}. ${RUN_OCR}`,
    );
  if (scans.length > 0)
    warn(
      `the PDF has a scan or picture with no text layer on ${pageRanges(scans)}, which is left out. OCR can add one.`,
    );
}

function checkFonts(sheets: SourcePage[], lacksCharacterMap: boolean, warn: Warn): void {
  const texts = sheets.map(({ fragments }) => fragments.map(({ text }) => text).join(""));
  const lost = texts.map((text) => text.match(UNREADABLE)?.length ?? 0);
  const [all, allLost] = [texts.join("").length, lost.reduce((a, b) => a + b, 0)];
  if (allLost > all / 10 || (lacksCharacterMap && all < 300 * sheets.length))
    throw new PlatenError("input", `the PDF's fonts do not say which letters they draw. ${RUN_OCR}`);
  if (lacksCharacterMap)
    warn("the PDF has Chinese, Japanese or Korean text in a font that cannot be read, which is left out.");
  const pages = [...new Set(sheets.filter((_, index) => lost[index]).map(({ page }) => page))];
  if (pages.length > 0)
    warn(`some symbols on ${pageRanges(pages)} of the PDF cannot be read, and print as "�".`);
  for (const fragment of sheets.flatMap(({ fragments }) => fragments))
    fragment.text = fragment.text.replace(UNREADABLE, "\ufffd");
}

export async function readPdf(
  bytes: Uint8Array,
  { warn }: { encoding?: string; warn: Warn },
): Promise<Document> {
  const sound = await checkStreams(bytes);
  const { pages, stated, lacksMap } = await withPdf(bytes, async (pdf, lacksCharacterMap) => ({
    pages: await readPages(pdf),
    stated: await statedMetadata(pdf),
    lacksMap: lacksCharacterMap(),
  }));
  if (!sound && pages.every((sheet) => characters(sheet) === 0)) throw damagedPdf();
  if (!sound)
    warn("the PDF is damaged in places, so some of its text may be missing. Download or save it again.");
  checkFonts(pages, lacksMap, warn);
  const size = mainSize(pages.flatMap(({ fragments }) => fragments));
  const leading = findLeading(pages.map(({ fragments }) => makeLines(fragments)))(size);
  const sheets = withoutFurniture(pages, leading, size);
  checkScans(sheets, warn);
  return structure(sheets, stated);
}
