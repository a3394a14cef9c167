/**
 * Follows a page's drawing operators (ISO 32000, 9.4) to find where each glyph stands. pdf.js's own text of a page
 * will not do: it drops hyphens and ligatures that it takes for white space, and puts spaces inside words.
 */
import { inputError } from "../../../model/errors.js";
import type { Extent } from "../lines.js";
import { type Fonts, loadFonts, type PageFont } from "./fonts.js";
import { loadPdfJs, type Matrix, type PdfJsPage, type Shown } from "./pdfjs.js";

/** Lengths are points, from the top left of the page when it is turned so that the glyph is upright. */
export interface PlacedGlyph extends Extent {
  text: string;
  y: number;
  size: number;
  font: PageFont;
  /** Quarter turns, or SLANTED. */
  direction: number;
  /** It ends the string that one operator shows. */
  isLast: boolean;
}

export const SLANTED = 4;
/** Text that is further from a right angle than this share of one is slanted, like a watermark. */
const SLANT = 0.1;
/** In square points. An image is a unit square scaled to its size, and nothing else is magnified so much. */
const IMAGE_AREA = 1000;
/** A page with more paths than this may have had its letters turned into outlines, which is as good as a scan. */
const OUTLINE_PATHS = 300;
/** In ems. Character spacing wider than this makes the gaps between a table's cells, and no spaced-out word. */
const MOST_TRACKING = 0.45;
/** On one page. Each takes a few hundred bytes until the page has been read. */
const MOST_GLYPHS = 1_000_000;
const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

const area = ([a, b, c, d]: Matrix) => Math.abs(a * d - b * c);

/** A page's glyphs in the order of drawing, its size in each direction, and the share of it that pictures cover. */
export async function readGlyphs(page: PdfJsPage, known: Fonts) {
  const { AnnotationMode, OPS, Util } = loadPdfJs();
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
  const views = [0, 90, 180, 270, 0].map((rotation) => page.getViewport({ scale: 1, rotation }));
  const moved = (matrix: Matrix, x: number, y: number) => Util.transform(matrix, [1, 0, 0, 1, x, y]);

  let state = {
    ctm: IDENTITY,
    font: "",
    size: 0,
    tracking: 0,
    wordSpacing: 0,
    stretch: 1,
    leading: 0,
    rise: 0,
  };
  const saved: (typeof state)[] = [];
  const shows: (typeof state & { shown: Shown; line?: Matrix })[] = [];
  let [line, isLineNew, imageArea, paths] = [IDENTITY, true, 0, 0];
  const startLine = (matrix: Matrix) => ([line, isLineNew] = [matrix, true]);

  fnArray.forEach((operator, index) => {
    const operands = (argsArray[index] ?? []) as unknown[];
    const [first, second] = operands as [number, number];
    const matrix = () =>
      Array.from((typeof first === "number" ? operands : (first ?? IDENTITY)) as Matrix) as Matrix;
    const setFont = ([font, size]: unknown[]) => Object.assign(state, { font, size });
    if (operator === OPS.showText) {
      shows.push({ ...state, shown: operands[0] as Shown, line: isLineNew ? line : undefined });
      isLineNew = false;
    } else if (operator === OPS.moveText) startLine(moved(line, first, second));
    else if (operator === OPS.setTextMatrix) startLine(matrix());
    else if (operator === OPS.beginText) startLine(IDENTITY);
    else if (operator === OPS.nextLine) startLine(moved(line, 0, -state.leading));
    else if (operator === OPS.setLeadingMoveText) startLine(moved(line, first, -(state.leading = -second)));
    else if (operator === OPS.setLeading) state.leading = first;
    else if (operator === OPS.setCharSpacing) state.tracking = first;
    else if (operator === OPS.setWordSpacing) state.wordSpacing = first;
    else if (operator === OPS.setHScale) state.stretch = first / 100;
    else if (operator === OPS.setTextRise) state.rise = first;
    else if (operator === OPS.setFont) setFont(operands);
    else if (operator === OPS.constructPath) paths++;
    else if (operator === OPS.save) saved.push({ ...state });
    else if (operator === OPS.restore || operator === OPS.paintFormXObjectEnd) state = saved.pop() ?? state;
    else if (operator === OPS.setGState) {
      for (const [key, value] of operands[0] as [string, unknown[]][]) if (key === "Font") setFont(value);
    } else if (operator === OPS.transform || operator === OPS.paintFormXObjectBegin) {
      if (operator !== OPS.transform) saved.push({ ...state });
      state.ctm = Util.transform(state.ctm, matrix());
      if (area(state.ctm) > IMAGE_AREA) imageArea += area(state.ctm);
    }
  });

  if (shows.reduce((count, { shown }) => count + shown.length, 0) > MOST_GLYPHS) {
    const limit = `${MOST_GLYPHS / 1e6} million characters`;
    throw inputError(
      `page ${page.pageNumber} of the PDF has more than the limit of ${limit}. Save it as text.`,
    );
  }
  const fonts = await loadFonts(page, shows, known);
  const glyphs: PlacedGlyph[] = [];
  let pen = IDENTITY;
  for (const { ctm, size: stated, tracking, wordSpacing, stretch, rise, shown, ...show } of shows) {
    const font = fonts.get(show.font)!;
    pen = show.line ?? pen;
    const matrix = Util.transform(ctm, moved(pen, 0, rise));
    // Lengths along the line are counted in the direction of writing.
    const forward = Math.sign(stated) * (font.vertical ? -1 : stretch);
    const [dx, dy] = (font.vertical ? matrix.slice(2) : matrix).map((value) => value * forward) as Matrix;
    const turns = Math.atan2(dy, dx) / (Math.PI / 2);
    const direction = Math.abs(turns - Math.round(turns)) > SLANT ? SLANTED : (Math.round(turns) + 4) % 4;
    const [along, down, , , left, y] = Util.transform(views[direction]!.transform, [
      dx,
      dy,
      0,
      0,
      matrix[4],
      matrix[5],
    ]);
    const em = Math.abs(stated);
    const size = (em * font.scale * area(matrix)) / Math.hypot(matrix[0], matrix[1]);
    const spacingSign = Math.sign(stated) * (font.vertical ? -1 : 1);
    // Where a program writes its spaces, character spacing is no word space: it belongs to the letter.
    const isTracked =
      tracking < MOST_TRACKING * em &&
      shown.some((each) => typeof each === "object" && each?.unicode === " ");
    let at = 0;
    for (const [index, each] of shown.entries()) {
      if (typeof each === "number") at -= ((font.vertical ? -each : each) * em) / 1000;
      else if (each) {
        const isLast = index === shown.length - 1;
        const width = (font.vertical ? -(each.vmetric?.[0] ?? -1000) : each.width) * font.unit * em;
        const right = left + along * (at + width + (isTracked && !isLast ? tracking * spacingSign : 0));
        if (size > 0 && Number.isFinite(size + right + y))
          glyphs.push({
            text: font.textOf(each),
            left: left + along * at,
            right,
            y: y + down * at,
            size,
            font,
            direction,
            isLast,
          });
        at += width + (tracking + (each.isSpace ? wordSpacing : 0)) * spacingSign;
      }
    }
    pen = font.vertical ? moved(pen, 0, at * forward) : moved(pen, at * forward, 0);
  }
  page.cleanup();
  const pictured = paths > OUTLINE_PATHS ? 1 : imageArea / (views[0]!.width * views[0]!.height);
  return { glyphs, views, pictured };
}
