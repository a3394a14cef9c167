import { cellWidth } from "../../text/cells.js";
import type { Inline } from "../../model/document.js";
import type { Span, Style } from "../../model/page.js";
import { hasHints, isBlank, withoutHints } from "./characters.js";
import { append, PLAIN } from "./spans.js";

interface Stretch extends Style {
  /** The offset after its last character. */
  end: number;
  verbatim?: boolean;
}

/** The text between two hard breaks as one string, with what lies over it. */
export interface StyledText {
  text: string;
  /** The text without the blanks at its ends. An empty run has `from` equal to `to`. */
  from: number;
  to: number;
  stretches: Stretch[];
  hasVerbatim: boolean;
  /** Whether hints about breaking have to be taken out of its rows. */
  hasHints: boolean;
  /** Its note marks in order, each with the count of footnote rows that are due once it has printed. */
  marks: { offset: number; due: number }[];
}

export type Cite = (id: string) => { mark: string; due: number } | undefined;

interface RunOptions {
  cite?: Cite;
  /** Added to the style of all the text. */
  style?: Style;
  /** Otherwise several spaces count as one, and a space at the start as none. */
  keepSpaces?: boolean;
}

export function toRuns(
  content: readonly Inline[],
  { cite, style = PLAIN, keepSpaces }: RunOptions,
): StyledText[] {
  const runs: StyledText[] = [];
  let run = emptyRun();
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
      run.text += text;
      run.hasVerbatim ||= inline.verbatim === true;
      run.stretches.push({
        end: run.text.length,
        bold: inline.bold || style.bold,
        italic: inline.italic || style.italic,
        underline: inline.underline || style.underline,
        verbatim: inline.verbatim,
      });
    } else if (inline.kind === "note") {
      const note = cite?.(inline.id);
      if (!note) continue;
      afterSpace = false;
      run.marks.push({ offset: run.text.length, due: Math.max(note.due, run.marks.at(-1)?.due ?? 0) });
      run.text += note.mark;
      run.stretches.push({ end: run.text.length });
    } else if (inline.kind === "break") {
      runs.push(finish(run));
      run = emptyRun();
      afterSpace = true;
    }
  }
  runs.push(finish(run));
  return runs;
}

export function textRun(text: string, style?: Style): StyledText {
  return toRuns([{ kind: "text", text }], { style })[0]!;
}

function emptyRun(): StyledText {
  return { text: "", from: 0, to: 0, stretches: [], hasVerbatim: false, hasHints: false, marks: [] };
}

function finish(run: StyledText): StyledText {
  run.to = run.text.length;
  while (run.from < run.to && isBlank(run.text.charCodeAt(run.from))) run.from++;
  while (run.to > run.from && isBlank(run.text.charCodeAt(run.to - 1))) run.to--;
  run.hasHints = hasHints(run.text);
  return run;
}

export function hasInk(run: StyledText): boolean {
  return run.from < run.to;
}

/** The cells of the blanks before its first ink. */
export function leadingCells(run: StyledText): number {
  return run.from === 0 ? 0 : cellWidth(run.text.slice(0, run.from));
}

function stretchIndex({ stretches }: StyledText, offset: number): number {
  let low = 0;
  let high = stretches.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (stretches[middle]!.end > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function styleAt(run: StyledText, offset: number): Stretch {
  return run.stretches[stretchIndex(run, offset)]!;
}

export function touchesVerbatim(run: StyledText, from: number, to: number): boolean {
  if (!run.hasVerbatim) return false;
  for (let index = stretchIndex(run, from); ; index++) {
    const stretch = run.stretches[index]!;
    if (stretch.verbatim) return true;
    if (stretch.end >= to) return false;
  }
}

export function appendRange(spans: Span[], run: StyledText, from: number, to: number): void {
  for (let index = stretchIndex(run, from); from < to; index++) {
    const stretch = run.stretches[index]!;
    const text = run.text.slice(from, Math.min(to, stretch.end));
    append(spans, run.hasHints ? withoutHints(text) : text, stretch);
    from = stretch.end;
  }
}

/** The footnote rows that are due once the text before `offset` has printed. */
export function dueAt({ marks }: StyledText, offset: number): number {
  let low = 0;
  let high = marks.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (marks[middle]!.offset < offset) low = middle + 1;
    else high = middle;
  }
  return marks[low - 1]?.due ?? 0;
}
