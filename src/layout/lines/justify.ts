import type { Span } from "../../model/page.js";
import { END, HYPHEN } from "./breaks.js";
import type { BrokenLine } from "./break-lines.js";
import { appendRange, styleAt, touchesVerbatim, type StyledText } from "./styled-text.js";
import { append, spaces } from "./spans.js";

export const JUSTIFICATIONS = ["left", "full", "right", "center"] as const;
export type Justify = (typeof JUSTIFICATIONS)[number];

/** Multiples of the golden ratio fall evenly over 0 to 1 and never repeat. */
const GOLDEN = 0.6180339887;
const PHASES = 4;

/** The cells to leave before text that has `slack` cells to spare. */
export function inset(slack: number, justify: Justify): number {
  return justify === "right" ? slack : justify === "center" ? slack >> 1 : 0;
}

/** Makes a function that adds one line of a text to a row. Lines are to be drawn from the top down. */
export function linePainter(
  styled: StyledText,
  justify: Justify,
): (spans: Span[], line: BrokenLine, width: number) => void {
  let wideAbove: number[] = [];
  return (spans, line, width) => {
    const slack = width - line.cells;
    append(spans, spaces(inset(slack, justify)));
    let from = line.from;
    if (justify === "full" && line.kind !== END) {
      const gaps = slack > 0 ? findGaps(styled, line) : [];
      const { pads, wide } = spread(gaps, slack, line.from, styled.text.length, wideAbove);
      wideAbove = wide;
      gaps.forEach((gap, index) => {
        if (pads[index] === 0) return;
        appendRange(spans, styled, from, gap);
        append(spans, spaces(pads[index]!), styleAt(styled, gap));
        from = gap;
      });
    }
    appendRange(spans, styled, from, line.to);
    if (line.kind === HYPHEN) append(spans, "-", styleAt(styled, line.to - 1));
  };
}

/** The offsets of the spaces that may stretch. Those in code do so only where there are no others. */
function findGaps(styled: StyledText, { from, to }: BrokenLine): number[] {
  const gaps: number[] = [];
  for (let at = from; at < to; at++) if (styled.text.charCodeAt(at) === 0x20) gaps.push(at);
  const inProse = styled.hasVerbatim ? gaps.filter((at) => !touchesVerbatim(styled, at, at + 1)) : gaps;
  return inProse.length > 0 ? inProse : gaps;
}

/**
 * Shares the padding out among the gaps at even intervals. The first gap to be padded changes from row to row, so
 * that neither side collects the padding. Of a few tries, the one with the fewest wide gaps right under those of
 * the row above ("rivers") is kept.
 */
function spread(gaps: number[], slack: number, start: number, seed: number, wideAbove: number[]) {
  let best = { pads: [] as number[], wide: [] as number[], rivers: Infinity };
  for (let attempt = 0; attempt < PHASES && best.rivers > 0; attempt++) {
    const phase = Math.floor((((seed + start) * GOLDEN + attempt / PHASES) % 1) * gaps.length);
    const trial = { pads: [] as number[], wide: [] as number[], rivers: 0 };
    let dealt = 0;
    for (let index = 0; index < gaps.length; index++) {
      const pad = Math.floor(((index + 1) * slack + phase) / gaps.length) - dealt;
      const column = gaps[index]! - start + dealt;
      trial.pads.push(pad);
      dealt += pad;
      if (pad * gaps.length < slack) continue;
      trial.wide.push(column);
      if (wideAbove.some((above) => Math.abs(above - column) <= 1)) trial.rivers++;
    }
    if (trial.rivers < best.rivers) best = trial;
  }
  return best;
}
