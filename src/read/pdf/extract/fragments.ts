/** Gathers a page's glyphs into pieces of text: runs in one font, on one baseline, with no wide gap. */
import { isRightToLeft } from "../../../text/characters.js";
import type { LeaveOut } from "../../omissions.js";
import { type Fragment, type SourcePage, textLength, textOf } from "../lines.js";
import { ACROSS } from "../thresholds.js";
import type { Fonts, PageFont } from "./fonts.js";
import { type PlacedGlyph, readGlyphs } from "./glyphs.js";
import type { PdfJsPage } from "./pdfjs.js";

/** Older fonts have no accented letters, and an accent is set over a letter instead. */
const ACCENTS = "`´ˆ˜¯˘˙¨˚˝ˇ¸˛^~";
const COMBINING =
  "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328\u0302\u0303";
/** TeX draws the stroke of ≠ before the sign. */
const STROKE = "\u0338";
/** TeX makes © of a c in a circle. */
const CIRCLES = ["©", "◯", "\u20dd"];
/** In ems. A piece ends at a step back or a gap of more than these; a wider gap may be a gutter. */
const STEP = { back: 0.3, gap: 0.65 };
/** In ems. Glyphs of one font are kerned by less than this. */
const TIGHTEST_SPACE = 0.105;
/** Dots that lead the eye to a page number or a price, and what they lead to. An ellipsis has fewer. */
const LEADER = { dots: 6, endGlyphs: 15, end: /^\W{0,3}(?:\d[\d.,:–-]{0,9}|[ivxlc]{1,7})\W{0,2}$/i };
/** A run of at least so many glyphs is spaced out if most of its gaps lie between these ems. */
const TRACKED = { glyphs: 7, least: 0.07, most: 0.19 };
/** A run of more glyphs than a word has, with no space, is a squeezed line whose spaces are down to these ems. */
const SQUEEZED = { glyphs: 30, space: 0.06 };
/** A word whose letters are a whole space apart. Fewer letters, or none with a vowel, may be those of a formula. */
const SPACED_OUT = /^(?=.*[aeiouy])(?:\p{L} )+\p{L}$/iu;
const SPACED_OUT_LETTERS = 4;
/** Less text than this in another direction is a stamp, a watermark or the label of an axis. */
const SIDEWAYS_CHARACTERS = 300;
/** A page with this many glyphs of a mathematical font has formulas, and not just a symbol or two. */
const FORMULA_GLYPHS = 40;

type Spaced = PlacedGlyph & { spaced: boolean };

const isNear = (a: number, b: number, { size }: { size: number }) =>
  Math.abs(a - b) < ACROSS.samePlace * size;

/** The one character that two glyphs make where one is drawn over the other. */
function overprinted(a: PlacedGlyph, b: PlacedGlyph): PlacedGlyph | undefined {
  if (a.direction !== b.direction || Math.abs(a.y - b.y) > b.size / 2) return undefined;
  if (a.text === STROKE) return { ...b, text: b.text + STROKE };
  // Bold that is made by printing twice.
  if (a.text === b.text && Math.abs(a.left - b.left) < (a.right - a.left) / 4 && isNear(a.y, b.y, b))
    return a;
  for (const [mark, letter] of [
    [a, b],
    [b, a],
  ] as const) {
    const middle = (mark.left + mark.right) / 2;
    if (middle < letter.left || middle > letter.right) continue;
    if (mark.text === "c" && CIRCLES.includes(letter.text)) return { ...letter, text: "©" };
    const accent = mark.text.length === 1 ? COMBINING[ACCENTS.indexOf(mark.text)] : undefined;
    if (accent && /^\p{L}\p{M}*$/u.test(letter.text) && !ACCENTS.includes(letter.text))
      return { ...letter, text: (letter.text.replace("ı", "i") + accent).normalize("NFC") };
  }
}

/** The glyphs that leave ink, each with whether a space was drawn before it or left at a change of font. */
function inked(glyphs: PlacedGlyph[]): Spaced[] {
  const result: Spaced[] = [];
  let spaced = false;
  for (const [at, glyph] of glyphs.entries()) {
    const isUnseen = glyph.text === "\xad" && glyph.right <= glyph.left && glyphs[at + 1]?.y === glyph.y;
    if (glyph.text === " ") spaced = true;
    if (/^[ \u200b\ufeff]?$/.test(glyph.text) || isUnseen) continue;
    const merged = result.length > 0 && overprinted(result.at(-1)!, glyph);
    const last = result.at(-1);
    // OCR shows each word with a space after it, and may let the word run over the next.
    const isAfterWord =
      last && spaced && glyphs[at - 1]!.isLast && glyph.left > last.left && isNear(last.y, glyph.y, glyph);
    if (isAfterWord) last.right = Math.min(last.right, glyph.left - 2 * ACROSS.drawnSpace * glyph.size);
    spaced ||=
      last !== undefined &&
      isNear(last.y, glyph.y, glyph) &&
      glyph.left - last.right > TIGHTEST_SPACE * glyph.size &&
      last.font !== glyph.font;
    result.push(merged ? { ...merged, spaced: result.pop()!.spaced } : { ...glyph, spaced });
    spaced = false;
  }
  return result;
}

function withoutLeaders(glyphs: Spaced[], leaveOut: LeaveOut): Spaced[] {
  const dropped = new Set<Spaced>();
  for (let from = 0; from < glyphs.length; from++) {
    const isInRow = (at: number) =>
      glyphs[at] && Math.abs(glyphs[at].y - glyphs[from]!.y) < glyphs[at].size / 2;
    let [to, dots] = [from, 0];
    for (; isInRow(to) && /^[.·…]$/.test(glyphs[to]!.text); to++) dots += glyphs[to]!.text === "…" ? 3 : 1;
    if (dots >= LEADER.dots) {
      let end = to;
      while (isInRow(end) && end - to <= LEADER.endGlyphs) end++;
      const leader = glyphs.slice(from, to);
      if (LEADER.end.test(textOf(glyphs.slice(to, end), "")) && leaveOut("dot leaders", textOf(leader, "")))
        for (const dot of leader) dropped.add(dot);
    }
    from = Math.max(from, to - 1);
  }
  return glyphs.filter((glyph) => !dropped.has(glyph));
}

/** Hebrew and Arabic are drawn from the left, last letter first, while numbers and Latin words among them are not. */
function inReadingOrder(texts: string[]): string {
  const isForward = (each = "") =>
    /[\p{L}\p{N}]/u.test(each) && (!isRightToLeft(each) || /\p{N}/u.test(each));
  const runs: string[] = [];
  let wasForward = false;
  texts.forEach((each, at) => {
    const forward = isForward(each) || (wasForward && !isRightToLeft(each) && isForward(texts[at + 1]));
    runs.push(forward && wasForward ? runs.pop() + each : each);
    wasForward = forward;
  });
  return runs.reverse().join("");
}

/** In ems, the least gap within a run that is a space between words. */
function wordSpaceOf(gaps: number[], { isMath }: PageFont): number {
  if (isMath) return ACROSS.wordSpace;
  const middle = gaps.toSorted((a, b) => a - b)[gaps.length >> 1]!;
  if (gaps.length >= TRACKED.glyphs && middle > TRACKED.least && middle < TRACKED.most) return 2 * middle;
  return gaps.length > SQUEEZED.glyphs && gaps.every((gap) => gap < TIGHTEST_SPACE)
    ? SQUEEZED.space
    : TIGHTEST_SPACE;
}

/** `isBackward` says that the run stands in a line of Hebrew or Arabic. */
function fragmentOf(run: Spaced[], next: Spaced | undefined, isBackward: boolean): Fragment {
  const [{ left, y, size, spaced, font }] = run as [Spaced];
  const gaps = run.map((glyph, at) => (at > 0 ? (glyph.left - run[at - 1]!.right) / size : 0));
  const wordSpace = wordSpaceOf(gaps, font);
  const texts = run.flatMap((glyph, at) =>
    gaps[at]! > (glyph.spaced ? ACROSS.drawnSpace : wordSpace) ? [" ", glyph.text] : glyph.text,
  );
  const text = isBackward || texts.some(isRightToLeft) ? inReadingOrder(texts) : texts.join("");
  // A short word is told by the space that was drawn after it, where none was drawn within it.
  const isWord =
    SPACED_OUT.test(text) && (run.length >= SPACED_OUT_LETTERS || (next?.spaced && next.font === font));
  const isSpacedOut = isWord && !font.isMath && !run.slice(1).some((glyph) => glyph.spaced);
  const right = run.reduce((most, glyph) => Math.max(most, glyph.right), left);
  return { text: isSpacedOut ? text.replaceAll(" ", "") : text, left, right, y, size, spaced, ...font.face };
}

function continues(last: Spaced, next: Spaced): boolean {
  const gap = next.left - last.right;
  // In typescript, two spaces end a piece, so that the characters within one keep an even pitch.
  const widest = next.font.face.mono
    ? 1.5 * Math.min(last.right - last.left, STEP.gap * next.size)
    : STEP.gap * next.size;
  if (/^\p{M}/u.test(next.text) && Math.abs(gap) < next.size) return true;
  const isSameType =
    last.font === next.font && isNear(last.size, next.size, next) && isNear(last.y, next.y, next);
  return isSameType && gap > -STEP.back * next.size && gap < widest;
}

function gather(glyphs: Spaced[]): Fragment[] {
  const runs: Spaced[][] = [];
  glyphs.forEach((glyph, at) =>
    at > 0 && continues(glyphs[at - 1]!, glyph) ? runs.at(-1)!.push(glyph) : runs.push([glyph]),
  );
  // For each baseline, its right-to-left letters less its other letters.
  const balance = new Map<number, number>();
  for (const { text, y } of glyphs.some(({ text }) => isRightToLeft(text)) ? glyphs : [])
    if (/\p{L}/u.test(text))
      balance.set(Math.round(y), (balance.get(Math.round(y)) ?? 0) + (isRightToLeft(text) ? 1 : -1));
  const pieces = runs.map((run, at) =>
    fragmentOf(run, runs[at + 1]?.[0], (balance.get(Math.round(run[0]!.y)) ?? 0) > 0),
  );
  // Bold that is made by printing a whole piece twice.
  return pieces.filter((piece, at, all) => {
    const next = all[at + 1];
    return !(
      next?.text === piece.text &&
      isNear(piece.left, next.left, next) &&
      isNear(piece.y, next.y, next)
    );
  });
}

/** The page's text, and then, as pages of their own, any tables or passages on it that are set sideways. */
export async function readPage(page: PdfJsPage, fonts: Fonts, leaveOut: LeaveOut): Promise<SourcePage[]> {
  const { glyphs, views, pictured } = await readGlyphs(page, fonts);
  const all = withoutLeaders(inked(glyphs), leaveOut);
  const hasFormulas = all.filter(({ font }) => font.isMath).length >= FORMULA_GLYPHS;
  const pages = views.map(({ width, height }, direction) => {
    const fragments = gather(all.filter((glyph) => glyph.direction === direction)).filter(
      ({ left, right, y, text }) =>
        (right >= 0 && left <= width && y >= 0 && y <= height) ||
        !leaveOut("text beyond the page's edge", text),
    );
    return { number: page.pageNumber, width, height, pictured, hasFormulas, fragments };
  });
  return pages
    .sort((a, b) => textLength(b.fragments) - textLength(a.fragments))
    .filter(({ fragments }, rank) => {
      const length = textLength(fragments);
      return (
        rank === 0 ||
        length > SIDEWAYS_CHARACTERS ||
        (length > 0 && !leaveOut("sideways stamps and labels", textOf(fragments)))
      );
    });
}
