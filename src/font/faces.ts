import type { Font } from "fontkit";
import { cellWidth } from "../text/cells.js";
import { memoize } from "../model/memoize.js";
import type { Style } from "../model/page.js";
import { covers, drawnCodePoints, markOffset } from "./cluster.js";
import type { Letter } from "./letter.js";
import { openFont } from "./open.js";
import { loadWordLettering } from "./words.js";
import { isShapedWord } from "../text/shaping.js";

export type Lettering = (cluster: string, style: Style) => Letter;

/** DejaVu Sans Mono's advance, in ems. */
export const ADVANCE = 1233 / 2048;
/** The top of its small letters, for which its accents are drawn, in ems. */
const X_HEIGHT = 0.56;
const REPLACEMENT_CHARACTER = 0xfffd;
/** DejaVu has it, but with vowel signs that land beside their consonants. */
const LAO = /[\u0e80-\u0eff]/;
const SPACE = 0x20;

interface Typeface extends Style {
  font: Font;
}

function arrange(font: Font, points: number[], cells: number): Pick<Letter, "parts" | "width"> {
  const em = font.unitsPerEm;
  // UnifontEX gives no advance to a spacing mark, such as an Indic vowel sign, so it is laid over a space.
  if (font.glyphForCodePoint(points[0]!).advanceWidth === 0) points = [SPACE, ...points];
  const base = font.glyphForCodePoint(points[0]!);
  const advance = base.advanceWidth / em;
  const parts = [{ id: base.id, codePoint: points[0], x: 0, y: 0 }];
  let [left, right] = [0, advance];
  for (const codePoint of points.slice(1)) {
    const { id, bbox, advanceWidth } = font.glyphForCodePoint(codePoint);
    if (advanceWidth > 0) {
      const above = bbox.minY / em > X_HEIGHT;
      parts.push({ id, codePoint, x: 0, y: above ? Math.max(0, base.bbox.maxY / em - X_HEIGHT) : 0 });
      continue;
    }
    const x = markOffset(bbox.minX / em, bbox.maxX / em, advance);
    parts.push({ id, codePoint, x, y: 0 });
    left = Math.min(left, x + bbox.minX / em);
    right = Math.max(right, x + bbox.maxX / em);
  }
  // A narrow glyph in two cells is centred, not stretched.
  const width = Math.max(right - left, advance < 1 ? cells * advance : 0);
  for (const part of parts) part.x += (width - left - right) / 2;
  return { parts, width };
}

function createLetter(cluster: string, style: Style, faces: Typeface[]): Letter {
  const draws = ({ font }: Typeface, point: number) =>
    covers(font, point) &&
    (font === faces.at(-1)!.font || !LAO.test(String.fromCodePoint(point))) &&
    // DejaVu Sans Mono Oblique maps a letter to an empty glyph.
    (font.glyphForCodePoint(point).path.commands.length > 0 || /\s/.test(String.fromCodePoint(point)));
  const wanted = drawnCodePoints(cluster);
  const whole = wanted.length === 0 ? [SPACE] : wanted;
  const face = faces.find((face) => whole.every((point) => draws(face, point)));
  const points = face ? whole : [REPLACEMENT_CHARACTER];
  const { font, bold, italic } = face ?? faces[0]!;
  const cells = cellWidth(cluster);
  const { parts, width } = arrange(font, points, cells);
  return {
    font,
    parts,
    width,
    height: 1,
    cells,
    plain:
      cells > 0 && parts.length === 1 && parts[0]!.x === 0 && String.fromCodePoint(points[0]!) === cluster,
    embolden: !!style.bold && !bold,
    slant: !!style.italic && !italic,
    missing: !face,
  };
}

/**
 * Finds outlines for a shaped word, or for any cluster: in DejaVu Sans Mono in its style, then in the upright faces, then in UnifontEX.
 * What none of them holds is drawn as U+FFFD.
 */
export async function loadLettering(): Promise<Lettering> {
  const regular = { font: await openFont("regular") };
  const bold = { font: await openFont("bold"), bold: true };
  const italic = { font: await openFont("italic"), italic: true };
  const boldItalic = { font: await openFont("boldItalic"), bold: true, italic: true };
  const unifont = { font: await openFont("unifont") };
  const wordLetter = await loadWordLettering();
  const letterers = [[], [bold], [italic], [boldItalic, bold]].map((own: Typeface[]) =>
    memoize((unit: string) =>
      isShapedWord(unit)
        ? wordLetter(unit, own[0] ?? {})
        : createLetter(unit, own[0] ?? {}, [...own, regular, unifont]),
    ),
  );
  return (cluster, style) => letterers[(style.bold ? 1 : 0) + (style.italic ? 2 : 0)]!(cluster);
}
