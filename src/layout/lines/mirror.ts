// Right-to-left text is set as any other, and each finished row is then mirrored between its margins. The spans stay
// in logical order, with the levels that src/text/visual.ts turns them by.
import type { Block, Document } from "../../model/document.js";
import type { Span } from "../../model/page.js";
import { eachBlock, inlineGroupsOf } from "../../model/walk.js";
import { isRightToLeft } from "../../text/characters.js";
import { type Direction, directionOf, levelsOf, rightToLeftShare } from "../../text/direction.js";
import { TEXT_LEVEL, withLevels } from "../../text/visual.js";
import type { Frame } from "../pages/frame.js";
import { append, appendAll, spaces, spansWidth } from "./spans.js";
import type { StyledText } from "./styled-text.js";

/** Typed lines are mirrored only above this share of right-to-left words, which a program with comments seldom has. */
const TYPED_SHARE = 2 / 3;

/** Code or an address within prose. It runs from left to right as a whole, and has no say in a direction. */
function isLatinCode(text: string, verbatim = false): boolean {
  return verbatim && /\D/.test(text) && !isRightToLeft(text);
}

function textsOf(blocks: readonly Block[]): string[] {
  const texts: string[] = [];
  eachBlock(blocks as Block[], (block) => {
    if (block.kind === "code") for (const line of block.lines) texts.push(line);
    if (block.kind === "image" && !block.picture) texts.push(block.alt);
    for (const group of inlineGroupsOf(block))
      for (const inline of group)
        if (inline.kind === "text" && !isLatinCode(inline.text, inline.verbatim)) texts.push(inline.text);
  });
  return texts;
}

/** Undefined for blocks with no letter. Programs have no say where there is other text. */
export function blocksDirection(blocks: readonly Block[], around?: Direction): Direction | undefined {
  const prose = blocks.filter(({ kind }) => kind !== "code");
  const text = textsOf(prose.length > 0 ? prose : blocks).join(" ");
  const isOneText = blocks.length === 1 && ["paragraph", "heading"].includes(blocks[0]!.kind);
  if (isOneText || (around === "rtl" && prose.length > 0)) return directionOf(text, around);
  const share = rightToLeftShare(text);
  if (share === undefined) return undefined;
  return share > (prose.length > 0 ? 1 / 2 : TYPED_SHARE) ? "rtl" : "ltr";
}

/** Undefined for a reading with no right-to-left text, whose blocks then need not be asked for theirs. */
export function readingDirection({ blocks, notes }: Document): Direction | undefined {
  const hasAny = [blocks, ...notes.values()].some((each) => textsOf(each).some(isRightToLeft));
  return hasAny ? (blocksDirection(blocks) ?? "ltr") : undefined;
}

/**
 * Parts a text's stretches by level. Levels are found for the whole paragraph, so that brackets and punctuation come
 * out the same wherever its rows end. A text with no letter runs as its surroundings do, unless it is a figure such as
 * "-5" or "+972 3 555".
 */
export function resolveLevels(styled: StyledText, around: Direction, justified: boolean): void {
  const { text, stretches } = styled;
  const withCodeAs = (standIn: string) =>
    stretches
      .map(({ end, verbatim }, index) => {
        const part = text.slice(stretches[index - 1]?.end ?? 0, end);
        return isLatinCode(part, verbatim) ? standIn.repeat(part.length) : part;
      })
      .join("");
  const prose = withCodeAs(" ");
  const levels = levelsOf(withCodeAs("a"), directionOf(prose, around) ?? (/\d/.test(prose) ? "ltr" : around));
  styled.stretches = [];
  let at = 0;
  for (const stretch of stretches) {
    while (at < stretch.end) {
      const level = levels[at]!;
      while (at < stretch.end && levels[at] === level) at++;
      styled.stretches.push({ ...stretch, end: at, level: TEXT_LEVEL + level, justified });
    }
  }
}

/** A row's leading spaces, and the rest of it. */
function parted(spans: readonly Span[]): [indent: number, ink: Span[]] {
  const [first, ...rest] = spans;
  const text = first!.level === undefined ? first!.text.replace(/^ +/, "") : first!.text;
  return [first!.text.length - text.length, text ? [{ ...first, text }, ...rest] : rest];
}

/** The row with its indent, bullet and text running from the right margin. */
export function mirrorRow(spans: Span[], { margins, measure }: Frame): Span[] {
  if (spans.length === 0) return spans;
  const [indent, ink] = parted(spans);
  const result: Span[] = [];
  append(result, spaces(2 * margins.left + measure - indent - spansWidth(ink)));
  appendAll(result, withLevels(ink, "rtl"));
  return result;
}

/** One row of several columns, which are given from right to left, each with the cell at which it starts. */
export function columnsLeftward(columns: { cell: number; spans: Span[] }[]): Span[] {
  const result: Span[] = [];
  let edge: number | undefined;
  for (const { cell, spans } of columns) {
    if (spans.length === 0) continue;
    const [indent, ink] = parted(spans);
    if (edge !== undefined) append(result, spaces(edge - cell - spansWidth(spans)), { level: 1 });
    for (const span of withLevels(ink))
      append(result, span.text, { ...span, level: span.level + TEXT_LEVEL });
    edge = cell + indent;
  }
  return edge ? [{ text: spaces(edge) }, ...result] : result;
}
