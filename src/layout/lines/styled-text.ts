import { cellWidth } from "../../text/cells.js";
import type { Inline } from "../../model/document.js";
import type { Span, Style } from "../../model/page.js";
import { glueAmounts } from "./amounts.js";
import { hasHints, isBlank, withoutHints } from "./characters.js";
import { append, PLAIN } from "./spans.js";

interface Stretch extends Omit<Span, "text"> {
  /** The offset after its last character. */
  end: number;
  verbatim?: boolean;
}

/** The text between two hard breaks as one string, with its styles and note marks. */
export interface StyledText {
  text: string;
  /** The text without the blanks at its ends. Without ink it has `from` equal to `to`. */
  from: number;
  to: number;
  stretches: Stretch[];
  hasVerbatim: boolean;
  /** Whether hints about breaking have to be taken out of its rows. */
  hasHints: boolean;
  /** Its note marks in order: where the first character of each ends, and the footnote rows due from there on. */
  marks: { end: number; due: number }[];
}

export type Cite = (id: string) => { mark: string; due: number } | undefined;

interface StyleOptions {
  cite?: Cite;
  /** Added to the style of all the text. */
  style?: Style;
  /** Otherwise several spaces count as one, and a space at the start as none. */
  keepSpaces?: boolean;
  /** Otherwise the spaces in amounts become no-break spaces. */
  keepAmounts?: boolean;
}

export function styleInlines(
  content: readonly Inline[],
  { cite, style = PLAIN, keepSpaces, keepAmounts }: StyleOptions,
): StyledText[] {
  const texts: StyledText[] = [];
  let styled = emptyText();
  let afterSpace = true;
  for (const inline of content) {
    if (inline.kind === "text") {
      let text = inline.text;
      if (!keepSpaces && !inline.verbatim) {
        if (text.includes("  ")) text = text.replace(/ {2,}/g, " ");
        if (afterSpace && text.startsWith(" ")) text = text.slice(1);
      }
      if (text === "") continue;
      afterSpace = text.endsWith(" ");
      styled.text += text;
      styled.hasVerbatim ||= inline.verbatim === true;
      styled.stretches.push({
        end: styled.text.length,
        bold: inline.bold || style.bold,
        italic: inline.italic || style.italic,
        underline: inline.underline || style.underline,
        verbatim: inline.verbatim,
      });
    } else if (inline.kind === "note") {
      const note = cite?.(inline.id);
      if (!note) continue;
      afterSpace = false;
      const due = Math.max(note.due, styled.marks.at(-1)?.due ?? 0);
      styled.marks.push({ end: styled.text.length + 1, due });
      styled.text += note.mark;
      styled.stretches.push({ end: styled.text.length });
    } else if (inline.kind === "break") {
      texts.push(finish(styled, keepAmounts));
      styled = emptyText();
      afterSpace = true;
    }
  }
  texts.push(finish(styled, keepAmounts));
  return texts;
}

export function styleString(text: string, style?: Style): StyledText {
  return styleInlines([{ kind: "text", text }], { style, keepAmounts: true })[0]!;
}

function emptyText(): StyledText {
  return { text: "", from: 0, to: 0, stretches: [], hasVerbatim: false, hasHints: false, marks: [] };
}

function finish(styled: StyledText, keepAmounts = false): StyledText {
  if (!keepAmounts) styled.text = glueAmounts(styled.text);
  styled.to = styled.text.length;
  while (styled.from < styled.to && isBlank(styled.text.charCodeAt(styled.from))) styled.from++;
  while (styled.to > styled.from && isBlank(styled.text.charCodeAt(styled.to - 1))) styled.to--;
  styled.hasHints = hasHints(styled.text);
  return styled;
}

export function hasInk(styled: StyledText): boolean {
  return styled.from < styled.to;
}

/** The cells of the blanks before its first ink. */
export function leadingCells(styled: StyledText): number {
  return styled.from === 0 ? 0 : cellWidth(styled.text.slice(0, styled.from));
}

/** The index of the first item, in a list ordered by `end`, that ends after an offset. */
function indexAt(items: readonly { end: number }[], offset: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle]!.end > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function styleAt(styled: StyledText, offset: number): Stretch {
  return styled.stretches[indexAt(styled.stretches, offset)]!;
}

export function touchesVerbatim(styled: StyledText, from: number, to: number): boolean {
  if (!styled.hasVerbatim) return false;
  for (let index = indexAt(styled.stretches, from); ; index++) {
    const stretch = styled.stretches[index]!;
    if (stretch.verbatim) return true;
    if (stretch.end >= to) return false;
  }
}

export function appendRange(spans: Span[], styled: StyledText, from: number, to: number): void {
  for (let index = indexAt(styled.stretches, from); from < to; index++) {
    const stretch = styled.stretches[index]!;
    const text = styled.text.slice(from, Math.min(to, stretch.end));
    append(spans, styled.hasHints ? withoutHints(text) : text, stretch);
    from = stretch.end;
  }
}

/** The footnote rows that are due once the text before `offset` has printed. */
export function dueAt({ marks }: StyledText, offset: number): number {
  return marks[indexAt(marks, offset) - 1]?.due ?? 0;
}
