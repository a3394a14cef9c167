// Shapes a word of Devanagari, Bengali, Tamil or Khmer, and fits it to the whole cells that layout gave it.
import type { Font, GlyphRun } from "fontkit";
import { memoize } from "../model/memoize.js";
import type { Style } from "../model/page.js";
import { cellWidth } from "../text/cells.js";
import { scriptOfWord, type ShapedScript } from "../text/shaping.js";
import type { Letter } from "./letter.js";
import { fontBytes } from "./open.js";
import { letterMask } from "./outline.js";

export type WordLettering = (word: string, style: Style) => Letter;
/** Draws a word on so many dots: one byte each, row by row, and 1 is ink. */
export type WordFont = (
  word: string,
  width: number,
  height: number,
  style: Style,
) => { width: number; height: number; dots: Uint8Array };

/** How far each font's signs reach above and below the baseline in running text, in ems. */
const EXTENTS: Record<ShapedScript, { above: number; below: number }> = {
  devanagari: { above: 0.9, below: 0.3 },
  bengali: { above: 0.92, below: 0.36 },
  tamil: { above: 0.85, below: 0.32 },
  khmer: { above: 1.05, below: 0.45 },
};
/** A word is stretched until a cell holds only this many ems of it. A narrower one is centred in its cells. */
const LEAST_EMS_A_CELL = 0.45;
/** The height of a word's signs beside other type, in the ems of that type. */
const HEIGHT_BESIDE_TYPE = 1.1;
/** A dot is inked if so much of it is covered. At one half, the thin strokes would break up. */
const INKED = 0.4;

/** A syllable starts at each letter that no virama ties to the consonant before it. */
const SYLLABLE_START = /(?<![\u094d\u09cd\u17d2]\u200d?)(?=[\p{L}\p{N}])/u;

/** `init` asks for the forms that Bengali vowel signs have at the start of a word. */
const shaperOf = memoize((font: Font) =>
  memoize((init: boolean) => memoize((text: string) => font.layout(text, { init }))),
);

/**
 * The glyphs of a word and their places. Given a whole word, fontkit lets a rule that is meant for one syllable reach
 * into the next, which misspells Bengali. Only Tamil is taken whole, as its syllables are kerned.
 */
export function shape(font: Font, word: string): Pick<GlyphRun, "glyphs" | "positions"> {
  const pieces = scriptOfWord(word) === "tamil" ? [word] : word.split(SYLLABLE_START);
  const runs = pieces.map((piece, at) => shaperOf(font)(!/\p{L}/u.test(pieces[at - 1] ?? ""))(piece));
  return { glyphs: runs.flatMap((run) => run.glyphs), positions: runs.flatMap((run) => run.positions) };
}

function wordLetter(font: Font, word: string, style: Style): Letter {
  const { glyphs, positions } = shape(font, word);
  const em = font.unitsPerEm;
  let [pen, left, right] = [0, 0, 0];
  const parts = glyphs.map(({ id, bbox }, index) => {
    const { xAdvance, xOffset, yOffset } = positions[index]!;
    const x = pen + xOffset / em;
    pen += xAdvance / em;
    [left, right] = [Math.min(left, x + bbox.minX / em), Math.max(right, pen, x + bbox.maxX / em)];
    return { id, x, y: yOffset / em };
  });
  const cells = cellWidth(word);
  const width = Math.max(right - left, Math.max(1, cells) * LEAST_EMS_A_CELL);
  for (const part of parts) part.x += (width - left - right) / 2;
  const { above, below } = EXTENTS[scriptOfWord(word)];
  const height = HEIGHT_BESIDE_TYPE / (above + below);
  return {
    font,
    parts,
    width,
    height,
    cells,
    plain: false,
    embolden: !!style.bold,
    slant: !!style.italic,
    missing: false,
  };
}

/** Each script's font is opened when its first word comes. */
export async function loadWordLettering(): Promise<WordLettering> {
  const { create } = await import("fontkit");
  const fontOf = memoize((script: ShapedScript) => create(fontBytes(script)) as Font);
  return (word, style) => wordLetter(fontOf(scriptOfWord(word)), word, style);
}

export async function loadWordFont(): Promise<WordFont> {
  const lettering = await loadWordLettering();
  return (word, width, height, style) => {
    const letter = lettering(word, style);
    const { above, below } = EXTENTS[scriptOfWord(word)];
    const em = height / (above + below);
    const mask = letterMask({ ...letter, height: 1 }, 0, { width: width / letter.width, height: em });
    // A sign that hangs lower than most lifts its word, where there is room above, rather than be cut off.
    const baseline = Math.max(
      -mask.top - 1,
      Math.min(Math.round(above * em), height - mask.top - mask.height + 1),
    );
    const dots = new Uint8Array(width * height);
    const within = (value: number, size: number) => Math.max(0, Math.min(size - 1, value));
    mask.coverage.forEach((covered, at) => {
      const [x, y] = [mask.left + (at % mask.width), baseline + mask.top + Math.floor(at / mask.width)];
      if (covered >= INKED) dots[within(y, height) * width + within(x, width)] = 1;
    });
    if (style.underline) dots.fill(1, (height - 1) * width);
    return { width, height, dots };
  };
}
