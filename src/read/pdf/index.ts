/**
 * Reads a PDF's text layer. A PDF records where letters stand and not what they mean, so all of its structure is
 * inferred: extract/ takes the text off the pages, furniture.ts drops running heads, and structure.ts does the rest.
 */
import type { Document, Metadata } from "../../model/document.js";
import { inputError, type Warn } from "../../model/errors.js";
import { checkSize, LIMITS } from "../limits.js";
import { damagedPdf, withPdf } from "./extract/open.js";
import { readPage } from "./extract/fragments.js";
import { withoutFurniture } from "./furniture.js";
import { mainSize, makeLines, type SourcePage, textLength, textOf } from "./lines.js";
import { findLeading } from "./paragraphs.js";
import type { Pdf } from "./extract/pdfjs.js";
import { structure } from "./structure.js";
import { checkStreams } from "./extract/stream-limits.js";

const MAX_PAGES = 10_000;
/** A page that is mostly picture and has less text than this is a scan. */
const SCAN_CHARACTERS = 20;
/** Where every page is a picture, this much is still only the stamp of a library or a program. */
const STAMP_CHARACTERS = 100;
/** The share of a page that a picture covers if the page is a scan: with no text, with a few letters, with a stamp. */
const PICTURED = { blank: 0.01, lettered: 0.5, stamped: 0.7 };
/** With more than this share of its characters unreadable, a text is not worth its paper. */
const MOST_UNREADABLE = 0.1;
/** Where a font could not be read, pages that average less text than this have lost their body. */
const BODY_CHARACTERS = 300;
const UNREADABLE = /[\x00-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]/g;

const needsOcr = (fault: string) =>
  inputError(`${fault}. Run it through OCR first, for example with ocrmypdf.`);
const characters = ({ fragments }: SourcePage) => textLength(fragments);

async function statedMetadata(pdf: Pdf): Promise<Metadata> {
  const info = (await pdf.getMetadata().catch(() => undefined))?.info;
  const field = (key: string) => (typeof info?.[key] === "string" ? info[key].trim() : undefined);
  // The stated language is left alone: it is that of the writer's computer as often as that of the text.
  return { title: field("Title"), author: field("Author") };
}

async function readPages(pdf: Pdf): Promise<SourcePage[]> {
  if (pdf.numPages > MAX_PAGES)
    throw inputError(`the PDF has more pages than the limit of ${MAX_PAGES}. Split it into parts.`);
  const pages: SourcePage[] = [];
  let total = 0;
  for (let number = 1; number <= pdf.numPages; number++) {
    for (const page of await readPage(await pdf.getPage(number))) {
      checkSize((total += characters(page)), LIMITS.textBytes, "text of the PDF");
      pages.push(page);
    }
  }
  return pages;
}

/** Such as "2, 5-9". */
function pageRanges(pages: number[]): string {
  const ends = pages.map((page, at) => {
    const [opens, closes] = [pages[at - 1] !== page - 1, pages[at + 1] !== page + 1];
    return opens ? `, ${page}` : closes ? `-${page}` : "";
  });
  return `${pages.length > 1 ? "pages" : "page"} ${ends.join("").slice(2)}`;
}

function checkScans(pages: SourcePage[], warn: Warn): void {
  const allStamped = pages.every(
    (page) => page.pictured > PICTURED.stamped && characters(page) < STAMP_CHARACTERS,
  );
  const isScan = (page: SourcePage) =>
    allStamped ||
    (characters(page) < SCAN_CHARACTERS &&
      page.pictured > (characters(page) ? PICTURED.lettered : PICTURED.blank));
  const scans = pages.filter(isScan).map(({ number }) => number);
  const written = pages.filter((page) => !isScan(page) && characters(page) > 0).length;
  if (written === 0) throw needsOcr("the PDF has no text layer: its pages are scanned pictures or blank");
  if (scans.length > written)
    throw needsOcr(`the PDF is mostly scanned, with no text layer on ${pageRanges(scans)}`);
  if (scans.length > 0)
    warn(
      `the PDF has a scan or picture with no text layer on ${pageRanges(scans)}, which is left out. OCR can add one.`,
    );
}

function checkFonts(pages: SourcePage[], lacksCharacterMap: boolean, warn: Warn): void {
  const texts = pages.map(({ fragments }) => textOf(fragments, ""));
  const lost = texts.map((text) => text.match(UNREADABLE)?.length ?? 0);
  const [all, allLost] = [texts.join("").length, lost.reduce((a, b) => a + b, 0)];
  if (allLost > all * MOST_UNREADABLE || (lacksCharacterMap && all < BODY_CHARACTERS * pages.length))
    throw needsOcr("the PDF's fonts do not say which letters they draw");
  if (lacksCharacterMap)
    warn("the PDF has Chinese, Japanese or Korean text in a font that cannot be read, which is left out.");
  const numbers = [...new Set(pages.filter((_, index) => lost[index]).map(({ number }) => number))];
  if (numbers.length > 0)
    warn(`some symbols on ${pageRanges(numbers)} of the PDF cannot be read, and print as "�".`);
  for (const fragment of pages.flatMap(({ fragments }) => fragments))
    fragment.text = fragment.text.replace(UNREADABLE, "\ufffd");
}

export async function readPdf(bytes: Uint8Array, { warn }: { warn: Warn }): Promise<Document> {
  const sound = await checkStreams(bytes);
  const { pages, stated, lacksMap } = await withPdf(bytes, async (pdf, lacksCharacterMap) => ({
    pages: await readPages(pdf),
    stated: await statedMetadata(pdf),
    lacksMap: lacksCharacterMap(),
  }));
  if (!sound && pages.every((page) => characters(page) === 0)) throw damagedPdf();
  if (!sound)
    warn("the PDF is damaged in places, so some of its text may be missing. Download or save it again.");
  checkFonts(pages, lacksMap, warn);
  const size = mainSize(pages.flatMap(({ fragments }) => fragments));
  const leading = findLeading(pages.map(({ fragments }) => makeLines(fragments)))(size);
  const bodies = withoutFurniture(pages, leading, size);
  checkScans(bodies, warn);
  return structure(bodies, stated);
}
