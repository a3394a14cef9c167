/**
 * Reads a PDF. A PDF records where letters stand and not what they mean, so all of its structure is inferred:
 * extract/ takes the text off the pages, litter/ drops what is no part of the reading, and structure.ts does the rest.
 */
import type { Document, Metadata } from "../../model/document.js";
import { inputError, PlatenError } from "../../model/errors.js";
import { checkSize, LIMITS } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { findOcr, recognisePages } from "../programs/ocr.js";
import type { Fonts } from "./extract/fonts.js";
import { readPage } from "./extract/fragments.js";
import { damagedPdf, withPdf } from "./extract/open.js";
import type { PdfJsPage, Pdf } from "./extract/pdfjs.js";
import { checkStreams } from "./extract/stream-limits.js";
import { type SourcePage, textLength, textOf } from "./lines.js";
import { takeCoverSheet } from "./litter/cover-sheet.js";
import { withoutRunningHeads } from "./litter/running-heads.js";
import { withoutSpecks, withoutTicks } from "./litter/stray-marks.js";
import { structure } from "./structure.js";
import {
  findScans,
  isLostToFonts,
  isScrambled,
  pageRanges,
  reportScans,
  reportSymbols,
} from "./unreadable.js";
import { mendWords } from "./words.js";

const MAX_PAGES = 10_000;
/** So many pages on each side of the chosen ones are read too, to show which of their rows are running heads. */
const NEIGHBOURS = 2;

function isChosen(number: number, { sourcePages }: ReadOptions, beside = 0): boolean {
  return sourcePages?.some(({ from, to }) => number >= from - beside && number <= to + beside) ?? true;
}

async function statedMetadata(pdf: Pdf): Promise<Metadata> {
  const info = (await pdf.getMetadata().catch(() => undefined))?.info;
  // Some publishers leave the tags of their own markup in a title.
  const plain = (text: string) =>
    (text.includes("</") ? text.replace(/<[^<>]*>/g, "") : text).replace(/\s+/g, " ").trim();
  const field = (key: string) => (typeof info?.[key] === "string" ? plain(info[key]) : undefined);
  // The stated language is left alone: it is that of the writer's computer as often as that of the text.
  return { title: field("Title"), author: field("Author") };
}

/** A viewer shows what was typed into a form or onto a page, but it is no part of the page's own text. */
async function reportAnnotations(page: PdfJsPage, { leaveOut, warn }: ReadOptions): Promise<void> {
  for (const { subtype, fieldType, fieldValue, contentsObj } of await page.getAnnotations().catch(() => [])) {
    const isField = fieldType === "Tx" || fieldType === "Ch";
    const typed = isField ? [fieldValue].flat().join(" ") : subtype === "FreeText" ? contentsObj?.str : "";
    if (!typed?.trim()) continue;
    leaveOut("what was typed into a form or onto a page", typed, { certain: true });
    warn(
      "what was typed into the PDF's form or onto its pages is left out. Print it to a new PDF from a viewer first.",
    );
  }
}

async function readPages(pdf: Pdf, options: ReadOptions): Promise<SourcePage[]> {
  const last = pdf.numPages;
  const beyond = options.sourcePages
    ?.flatMap(({ from, to }) => [from, to])
    .find((end) => end > last && end < Infinity);
  if (beyond) throw inputError(`the PDF has no page ${beyond}. Give \`sourcePages\` between 1 and ${last}.`);
  const [pages, fonts]: [SourcePage[], Fonts] = [[], new Map()];
  let total = 0;
  if (last > MAX_PAGES)
    throw inputError(`the PDF has more pages than the limit of ${MAX_PAGES}. Split it into parts.`);
  for (let number = 1; number <= last; number++) {
    if (options.signal?.aborted) throw new PlatenError("interrupted", "the reading was cancelled.");
    if (!isChosen(number, options, NEIGHBOURS)) continue;
    const leaveOut = isChosen(number, options) ? options.leaveOut : () => true;
    const source = await pdf.getPage(number);
    if (isChosen(number, options)) await reportAnnotations(source, options);
    for (const page of await readPage(source, fonts, leaveOut)) {
      checkSize((total += textLength(page.fragments)), LIMITS.textBytes, "text of the PDF");
      pages.push(page);
    }
  }
  return pages;
}

/** Puts what OCR reads in place of the pages that cannot be read as they are, or else reports them. */
async function withScansRead(
  bytes: Uint8Array,
  all: SourcePage[],
  lacksMap: boolean,
  options: ReadOptions,
): Promise<SourcePage[]> {
  const { warn, leaveOut } = options;
  const isForced = options.from === "scan";
  const chosen = (pages: SourcePage[]) => pages.filter(({ number }) => isChosen(number, options));
  // A stamp that every page repeats is no text.
  const bodies = chosen(
    all.some(({ pictured }) => pictured > 0) ? withoutRunningHeads(all, () => true) : all,
  );
  const scrambled = options.keepAll || isForced ? [] : bodies.filter(isScrambled);
  const scans = isForced ? bodies : findScans(bodies);
  const isLost = !isForced && isLostToFonts(bodies, scrambled, lacksMap);
  const wanted = bodies.filter(
    (page, at) =>
      (scans.includes(page) || scrambled.includes(page)) && page.number !== bodies[at - 1]?.number,
  );
  const ocr =
    wanted.length > 0 || isLost || bodies.every(({ fragments }) => fragments.length === 0)
      ? await findOcr(options)
      : {};
  if (isLost) {
    const advice = ocr.advice ?? 'To read its pages by OCR, give `from: "scan"`.';
    throw inputError(`the PDF's fonts do not say which letters they draw. ${advice}`);
  }
  if (isForced && ocr.advice) throw inputError(`the PDF cannot be read as a scan. ${ocr.advice}`);
  if (lacksMap && !isForced)
    warn("the PDF has Chinese, Japanese or Korean text in a font that cannot be read, which is left out.");

  const read = ocr.languages ? await recognisePages(bytes, wanted, ocr.languages, options) : [];
  const readByNumber = new Map(read.map((page) => [page.number, page]));
  const unread = (pages: SourcePage[]) => pages.filter(({ number }) => !readByNumber.has(number));
  const advice =
    ocr.advice ??
    "OCR found no clear text there. If it is sideways, turn it; if it is in another language, give `lang`.";
  const others = bodies.filter((page) => !scans.includes(page) && !scrambled.includes(page));
  reportScans(unread(scans), [...others, ...read], advice, warn);
  if (read.length > 0)
    warn(
      `the text of ${pageRanges(read)} of the PDF was read by OCR, which makes mistakes. Check names and numbers.`,
    );
  const lost = unread(scrambled).filter(({ fragments }) =>
    leaveOut("pages in a scrambled font", textOf(fragments)),
  );
  if (lost.length > 0)
    warn(
      `the fonts on ${pageRanges(lost)} of the PDF do not say which letters they draw, so that text is left out. ${advice}`,
    );
  const lostNumbers = new Set(lost.map(({ number }) => number));
  return all.flatMap((page, at) => {
    if (!readByNumber.has(page.number)) return lostNumbers.has(page.number) ? [] : page;
    return page.number === all[at - 1]?.number ? [] : readByNumber.get(page.number)!;
  });
}

export async function readPdf(bytes: Uint8Array, options: ReadOptions): Promise<Document> {
  const { warn, leaveOut } = options;
  const sound = await checkStreams(bytes);
  const { drawn, stated, lacksMap } = await withPdf(bytes, async (pdf, lacksCharacterMap) => ({
    drawn: await readPages(pdf, options),
    stated: await statedMetadata(pdf),
    lacksMap: lacksCharacterMap(),
  }));
  if (!sound && drawn.every(({ fragments }) => fragments.length === 0)) throw damagedPdf();
  if (!sound)
    warn("the PDF is damaged in places, so some of its text may be missing. Download or save it again.");

  const legible = await withScansRead(bytes, drawn, lacksMap, options);
  mendWords(legible);
  const leaveOutOfChosen = ({ number }: SourcePage, text: string) =>
    !isChosen(number, options) || leaveOut("running heads and page numbers", text);
  const pages = withoutRunningHeads(legible, leaveOutOfChosen)
    .filter(({ number }) => isChosen(number, options))
    .map((page) => withoutSpecks(withoutTicks(page, leaveOut), leaveOut));
  const cover = takeCoverSheet(pages, leaveOut);
  reportSymbols(pages, warn);
  return structure(pages, { ...stated, ...cover }, leaveOut);
}
