import { cellWidth, codePointWidth } from "../../text/cells.js";
import { inputError, type PlatenError } from "../../model/errors.js";
import { sameStyle, type Span, type Style } from "../../model/page.js";

export const PLAIN: Style = {};

/** Adds text to the end of a row, in the last span if that has the same style. */
export function append(spans: Span[], text: string, style: Style = PLAIN): void {
  if (text === "") return;
  const last = spans[spans.length - 1];
  if (last && sameStyle(last, style)) {
    last.text += text;
    return;
  }
  const span: Span = { text };
  if (style.bold) span.bold = true;
  if (style.italic) span.italic = true;
  if (style.underline) span.underline = true;
  spans.push(span);
}

export function appendAll(spans: Span[], more: readonly Span[]): void {
  for (const span of more) append(spans, span.text, span);
}

export function spaces(cells: number): string {
  return cells > 0 ? " ".repeat(cells) : "";
}

export function spansWidth(spans: readonly Span[]): number {
  return spans.reduce((cells, span) => cells + cellWidth(span.text), 0);
}

export function trimEnd(spans: Span[]): Span[] {
  for (let last = spans.at(-1); last; last = spans.at(-1)) {
    last.text = last.text.trimEnd();
    if (last.text !== "") break;
    spans.pop();
  }
  return spans;
}

/** Where the longest stretch of text that starts at `from` and fits in so many cells ends. */
export function fitting(text: string, from: number, cells: number): number {
  let at = from;
  while (at < text.length) {
    const codePoint = text.codePointAt(at)!;
    cells -= codePointWidth(codePoint);
    if (cells < 0) break;
    at += codePoint > 0xffff ? 2 : 1;
  }
  return at;
}

export function tooNarrowForWideCharacters(): PlatenError {
  return inputError(
    "the text has characters that are two columns wide, and a row has room for one. Raise `width` or lower `margin`.",
  );
}
