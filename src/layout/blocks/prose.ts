import type { Span } from "../../model/page.js";
import { isRightToLeft } from "../../text/characters.js";
import { resolveLevels } from "../lines/mirror.js";
import type { Hyphenator } from "../lines/hyphenate.js";
import { linePainter, type Justify } from "../lines/justify.js";
import { breakLines, type BrokenLines } from "../lines/break-lines.js";
import { dueAt, hasInk, leadingCells, type StyledText } from "../lines/styled-text.js";
import { append, spaces } from "../lines/spans.js";
import { createUnit, type Variant, type Unit } from "./unit.js";

export interface ProseStyle {
  width: number;
  justify: Justify;
  hyphenator?: Hyphenator;
  /** How much further in than its first row a text turns over. Without it, the other rows are not indented. */
  hang?: number;
  /** Its rows will be mirrored, so that "left" is the right. */
  isMirrored?: boolean;
}

/** A line of verse or code that takes more rows than this, or than a quarter of the page, may be split. */
const MOST_ROWS_KEPT_WHOLE = 4;

/** The most that an indent may take: half the width, and never the two cells that a wide character needs. */
export function deepestIndent(width: number): number {
  return Math.max(0, Math.min(width >> 1, width - 2));
}

/** Text that is asked for flush right stays so when its rows are mirrored. */
export function beforeMirroring(justify: Justify, isMirrored = false): Justify {
  return isMirrored && justify === "right" ? "left" : justify;
}

/** Sets texts one under another. A text with no ink becomes an empty line. */
export function* proseUnits(texts: Iterable<StyledText>, style: ProseStyle): Generator<Unit> {
  let gap: number | undefined;
  for (const styled of texts) {
    if (!hasInk(styled)) {
      if (gap !== undefined) gap++;
      continue;
    }
    if (style.isMirrored || isRightToLeft(styled.text))
      resolveLevels(styled, style.isMirrored ? "rtl" : "ltr", style.justify === "full");
    const deepest = deepestIndent(style.width);
    const first = Math.min(deepest, leadingCells(styled));
    const rest = style.hang === undefined ? 0 : Math.min(deepest, first + style.hang);
    for (const variants of textVariants(styled, style, first, rest)) {
      const unit = createUnit(variants);
      unit.gap = gap ?? 0;
      gap = 0;
      yield unit;
    }
  }
}

/** Lines of verse are never hyphenated or stretched, and a long one turns over `hang` cells in. */
export function verseUnits(
  lines: StyledText[],
  { width, justify, isMirrored }: ProseStyle,
  pageLines: number,
  hang: number,
): Iterable<Unit> {
  const isFlushLeft = justify === "left" || justify === "full";
  return keptWhole(
    proseUnits(
      lines,
      isFlushLeft ? { width, justify: "left", hang, isMirrored } : { width, justify, isMirrored },
    ),
    pageLines,
  );
}

/** A line of verse or code stays on one page with the rows that it turns over to, if they are few. */
export function* keptWhole(units: Iterable<Unit>, pageLines: number): Generator<Unit> {
  for (const unit of units) {
    if (unit.variants[0]!.count <= Math.min(MOST_ROWS_KEPT_WHOLE, pageLines / 4)) {
      unit.whole = "split-line";
      unit.variants.length = 1;
    }
    yield unit;
  }
}

/** The variants of each piece of a text, whose first and other rows are indented by so many cells. */
export function* textVariants(
  styled: StyledText,
  style: ProseStyle,
  first: number,
  rest: number,
): Generator<Variant[]> {
  const { width, justify, hyphenator } = style;
  const paintLine = linePainter(styled, justify);
  const measure = { first: width - first, rest: width - rest, hyphenator };
  for (const choices of breakLines(styled, measure)) {
    // Footnotes leave a page few places to end, so a text that cites any is also offered with no hyphen added.
    if (hyphenator && styled.marks.length > 0 && isWhole(choices[0]!, styled)) {
      const [plain] = breakLines(styled, { ...measure, hyphenator: undefined });
      choices.push(...plain!.filter((choice) => isWhole(choice, styled) && choice.cost > choices[0]!.cost));
    }
    yield choices.map(({ cost, lines, runt }) => ({
      cost,
      count: lines.length,
      paint(spans, index) {
        const line = lines[index]!;
        const indent = line.from === styled.from ? first : rest;
        append(spans, spaces(indent));
        paintLine(spans, line, width - indent);
      },
      lines,
      runt,
      due: styled.marks.length > 0 ? lines.map((line) => dueAt(styled, line.to)) : undefined,
    }));
  }
}

function isWhole({ lines }: BrokenLines, { from, to }: StyledText): boolean {
  return lines[0]!.from === from && lines.at(-1)!.to === to;
}

/** The rows of the best variant, for text that the page breaker has no say in. */
export function proseRows(texts: Iterable<StyledText>, style: ProseStyle): Span[][] {
  const rows: Span[][] = [];
  for (const { variants } of proseUnits(texts, style)) {
    const best = variants[0]!;
    for (let line = 0; line < best.count; line++) {
      const spans: Span[] = [];
      best.paint(spans, line);
      rows.push(spans);
    }
  }
  return rows;
}

/** The footnote rows that are due once all of these texts have printed. */
export function dueAfter(texts: readonly StyledText[]): number {
  return texts.reduce((due, styled) => Math.max(due, dueAt(styled, styled.to)), 0);
}
