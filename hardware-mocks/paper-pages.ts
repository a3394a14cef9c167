import { cellWidth } from "../src/text/cells.js";
import { type Page, type Row, rowText } from "../src/model/page.js";
import type { Paper, TextMark } from "../src/model/paper.js";
import { type Printer, type RollProfile, tearRule } from "../src/model/printer.js";
import { CHARACTER_HEIGHT } from "./languages/impact.js";
import { type GridSheet, HAIR, headStart } from "./machine/paper-path.js";
import { downloadReader } from "./read-back/downloaded.js";
import { type GlyphReader, glyphReader } from "./read-back/glyph-images.js";
import { lookAlikeSettler } from "./read-back/look-alikes.js";
import { type SheetInk, sheetRows } from "./read-back/rows.js";
import type { PlacedText } from "./read-back/placed-text.js";

/**
 * Reads paper back as pages, on the grid that it was printed on. Overstrike becomes styles and accents, drawn and
 * downloaded characters become text, and other graphics become GRAPHICS_CELL. A blank sheet that came out is an empty page.
 */
export async function paperPages(paper: Paper, printer: Printer): Promise<Page[]> {
  const { profile } = printer;
  const [readImages, readDownloaded] = [glyphReader(profile), downloadReader(profile)];
  const readGlyphs: GlyphReader = async (marks, cellWidth) => {
    const images = await readImages(
      marks.filter(({ character }) => !character),
      cellWidth,
    );
    const downloaded = await readDownloaded(marks.filter(({ character }) => character));
    return { texts: images.texts.concat(downloaded.texts), rest: images.rest.concat(downloaded.rest) };
  };
  const inks: SheetInk[] = [];
  for (const sheet of paper.sheets) inks.push(await readSheet(sheet, printer, readGlyphs));
  const texts = inks.flatMap((ink) => ink.texts);
  const allDrawn = inks.some((ink) => "isDrawn" in ink);
  const settle = texts.some((text) => text.lookAlikes)
    ? lookAlikeSettler(profile, texts, allDrawn)
    : () => {};

  const pages = inks.flatMap((sheetInk, index) => {
    const rows = sheetRows(sheetInk, settle);
    const parts = profile.feed === "roll" ? splitAtTearRules(rows, profile) : [rows];
    return paper.sheets[index]!.end === "open" && parts.at(-1)!.length === 0 ? parts.slice(0, -1) : parts;
  });
  return pages.map((rows, index) => ({ number: index + 1, rows }));
}

async function readSheet(
  sheet: GridSheet,
  printer: Printer,
  readGlyphs: GlyphReader,
): Promise<SheetInk & { isDrawn?: true }> {
  const { profile, cellInches } = printer;
  const grid = sheet.grid ?? cellInches;
  const dots = sheet.marks.filter((mark) => mark.kind === "dots");
  if (profile.feed === "roll" && !profile.pins && dots.length > 0 && dots.length === sheet.marks.length) {
    const { readDrawnType } = await import("./read-back/drawn-type.js");
    const { drawn, font } = printer.settings;
    const ink = await readDrawnType(dots, profile, headStart(printer), drawn ? font : undefined);
    if (ink) return { ...ink, top: headStart(printer), isDrawn: true };
  }
  const drawn = await readGlyphs(dots, grid.width);
  // An impact printer does not feed further for tall characters, so they may reach over the next row.
  const tallest = profile.feed === "roll" ? Infinity : CHARACTER_HEIGHT;
  const typed = sheet.marks.filter((mark) => mark.kind === "text" && mark.text !== "") as TextMark[];
  const texts = typed.map(({ text, x, y, bold, italic, underline, ...cell }): PlacedText => {
    const [width, height] = [cellWidth(text) * cell.cellWidth, Math.min(cell.cellHeight, tallest)];
    return { text, x, y, width, height, bold, italic, underline };
  });
  // A strip begins with the paper that lay between the head and the blade. It is blank unless the cut had no feed.
  let head = headStart(printer);
  // Without a form feed, a form that is not a whole number of rows is entered part of a row down.
  if (profile.feed === "sheet" && !profile.formFeed) head += ((typed[0]?.y ?? 0) - head + HAIR) % grid.height;
  const top = sheet.marks.reduce((least, mark) => Math.min(least, mark.y), head);
  return { texts: texts.concat(drawn.texts), pictures: drawn.rest, grid, top };
}

function splitAtTearRules(rows: Row[], profile: RollProfile): Row[][] {
  const rules = Object.values(profile.fonts).map((font) => tearRule(font.columns));
  const isEmpty = (at: number) => !rows[at]?.spans.length;
  const parts: Row[][] = [];
  let start = 0;
  rows.forEach((row, at) => {
    if (!isEmpty(at - 1) || !isEmpty(at + 1) || !rules.includes(rowText(row))) return;
    let end = at;
    while (end > start && isEmpty(end - 1)) end--;
    parts.push(rows.slice(start, end));
    start = at + 2;
  });
  return [...parts, rows.slice(start)];
}
