import { ADVANCE, type Lettering } from "../../font/faces.js";
import type { Letter } from "../../font/letter.js";
import { SLANT } from "../../font/outline.js";
import { inkUnits } from "../../text/shaping.js";
import { visualSpans } from "../../text/visual.js";
import { oneLine } from "../../text/controls.js";
import type { Span } from "../../model/page.js";
import { glyphName, pageFont } from "./font.js";
import type { Grid } from "./sheets.js";

/** The type's size as a share of the row, which leaves descenders clear of the capitals below. */
const SIZE_IN_ROW = 0.94;
/** How far the type may be condensed to suit a narrow cell before it is made smaller. */
const NARROWEST = 0.8;
// In ems. DejaVu's letters are centred on the row when their baseline lies this far below its middle.
const BASELINE = 0.28;
const UNDERLINE = { drop: 0.12, thickness: 0.05 };
const EMBOLDENING = 0.035;

/** Clusters that one text operator can set, from `column` on. */
interface GlyphString {
  text: string;
  column: number;
  /** The first of them. */
  letter: Letter;
}

// Text rendering modes.
const FILL = 0;
const FILL_AND_STROKE = 2;

function numbers(...values: number[]): string {
  return values.map((value) => Number(value.toFixed(5))).join(" ");
}

function continues(a: Letter, b: Letter): boolean {
  return a.plain && b.plain && a.font === b.font && a.width * b.cells === b.width * a.cells;
}

/** Makes a function that sets a row's spans on the document's current page. */
export function rowSetter(
  document: PDFKit.PDFDocument,
  lettering: Lettering,
  grid: Grid,
): (spans: Span[], row: number) => void {
  const size = Math.min(grid.cellHeight * SIZE_IN_ROW, grid.cellWidth / ADVANCE / NARROWEST);

  function setString({ text, column, letter }: GlyphString, baseline: number): void {
    const font = pageFont(document, letter.font);
    const emWidth = (Math.max(1, letter.cells) * grid.cellWidth) / letter.width;
    // An accent that opens a span belongs over the cell before it.
    const left = grid.left + (letter.cells === 0 ? Math.max(0, column - 1) : column) * grid.cellWidth;
    const show = (characters: string, x: number, y: number) => {
      // pdfkit's y runs down the page, so the matrix turns the glyphs upright.
      const matrix = numbers(
        emWidth / size,
        0,
        letter.slant ? SLANT * letter.height : 0,
        -letter.height,
        left + x * emWidth,
        baseline - y * size * letter.height,
      );
      document.addContent(`${matrix} Tm ${font.encode(characters)} Tj`);
    };
    if (letter.embolden) document.lineWidth(EMBOLDENING * size);
    document.addContent(`BT ${font.name} ${numbers(size)} Tf ${letter.embolden ? FILL_AND_STROKE : FILL} Tr`);
    if (letter.plain) show(text, 0, 0);
    else {
      // The glyphs drawn are not the characters meant, so readers are told those. They take the text's extent
      // from the first glyph and the last, so spaces mark the ends of the cells where the glyphs fall short.
      document.markContent("Span", { actual: text });
      const advance = (id: number) => letter.font.getGlyph(id).advanceWidth / letter.font.unitsPerEm;
      const space = letter.font.glyphForCodePoint(0x20).id;
      const last = letter.parts.at(-1)!;
      if (letter.parts[0]!.x > 0) show(" ", 0, 0);
      for (const { id, codePoint, x, y } of letter.parts)
        show(codePoint === undefined ? glyphName(id) : String.fromCodePoint(codePoint), x, y);
      if (last.x + advance(last.id) !== letter.width) show(" ", letter.width - advance(space), 0);
      document.endMarkedContent();
    }
    document.addContent("ET");
  }

  return (spans, row) => {
    const baseline = grid.top + (row + 0.5) * grid.cellHeight + BASELINE * size;
    let column = 0;
    for (const span of visualSpans(spans)) {
      const start = column;
      const strings: GlyphString[] = [];
      for (const cluster of inkUnits(oneLine(span.text))) {
        const letter = lettering(cluster, span);
        const last = strings.at(-1);
        if (last && continues(last.letter, letter)) last.text += cluster;
        else strings.push({ text: cluster, column, letter });
        column += letter.cells;
      }
      for (const string of strings) setString(string, baseline);
      if (!span.underline) continue;
      const [x, width] = [grid.left + start * grid.cellWidth, (column - start) * grid.cellWidth];
      document.rect(x, baseline + UNDERLINE.drop * size, width, UNDERLINE.thickness * size).fill();
    }
  };
}
