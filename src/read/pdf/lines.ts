/** Pieces of text, and the lines that they form. Lengths are points; an em is the size of the type. */
import { ACROSS, DOWN, NEARLY_ALL, SIZE } from "./thresholds.js";

export type Extent = { left: number; right: number };

export interface Fragment extends Extent {
  text: string;
  /** The baseline's distance from the top of the page. */
  y: number;
  size: number;
  /** A space was drawn before it. */
  spaced: boolean;
  bold: boolean;
  italic: boolean;
  mono: boolean;
  /** The id of the note whose mark it is. */
  note?: string;
}

export interface SourcePage {
  number: number;
  width: number;
  height: number;
  /** The share of it that pictures cover. */
  pictured: number;
  hasFormulas?: boolean;
  fragments: Fragment[];
}

export interface PdfLine extends Pick<Fragment, "text" | "left" | "right" | "y" | "size"> {
  /** From left to right, each with the space before it in its text. */
  fragments: Fragment[];
}

/** Its span is the margins of its text. */
export interface PdfColumn extends Extent {
  page: SourcePage;
  lines: PdfLine[];
}

/** The value with the most weight. */
export function commonest<T>(weighted: Iterable<[T, number]>): T | undefined {
  const totals = new Map<T, number>();
  for (const [value, weight] of weighted) totals.set(value, (totals.get(value) ?? 0) + weight);
  return [...totals].sort((a, b) => b[1] - a[1])[0]?.[0];
}

export function extent(pieces: Extent[]): Extent {
  let [left, right] = [Infinity, -Infinity];
  for (const piece of pieces) [left, right] = [Math.min(left, piece.left), Math.max(right, piece.right)];
  return { left, right };
}

export function textLength(pieces: { text: string }[]): number {
  return pieces.reduce((sum, { text }) => sum + text.length, 0);
}

export function textOf(pieces: { text: string }[], joint = " "): string {
  return pieces.map(({ text }) => text).join(joint);
}

export function mainSize(fragments: Fragment[]): number {
  return commonest(fragments.map(({ size, text }) => [Math.round(size * 10) / 10, text.length])) ?? 10;
}

export function sameSize(a: number, b: number): boolean {
  return Math.abs(a - b) <= SIZE.tolerance * Math.max(a, b);
}

export function scriptOf(fragment: Fragment, line: PdfLine): "super" | "sub" | undefined {
  const rise = (line.y - fragment.y) / line.size;
  if (fragment.size > SIZE.script * line.size) return undefined;
  return rise > DOWN.superscript ? "super" : rise < -DOWN.subscript ? "sub" : undefined;
}

export function makeLine(pieces: Fragment[]): PdfLine {
  const sorted = pieces.toSorted((a, b) => a.left - b.left);
  // The main piece gives the baseline. Size counts for more than length, so that a note's mark never does.
  const longest = sorted.reduce((a, b) =>
    b.text.length * b.size ** 3 > a.text.length * a.size ** 3 ? b : a,
  );
  const level = sorted.filter(({ y }) => Math.abs(y - longest.y) < ACROSS.samePlace * longest.size);
  // In a line of small capitals, the few full-size letters give the size.
  const isCapitals = level.every(({ text }) => text === text.toUpperCase());
  const size = isCapitals ? level.reduce((most, each) => Math.max(most, each.size), 0) : mainSize(level);
  const fragments = sorted.map((fragment, index) => {
    const gap = index > 0 ? (fragment.left - sorted[index - 1]!.right) / size : -1;
    const isTyped = index > 0 && (fragment.text.startsWith(" ") || sorted[index - 1]!.text.endsWith(" "));
    const hasSpace = isTyped || gap > ACROSS.wordSpace || (fragment.spaced && gap > ACROSS.drawnSpace);
    const text = index < sorted.length - 1 ? fragment.text.replace(/\xad$/, "-") : fragment.text;
    return { ...fragment, text: (hasSpace ? " " : "") + text.trim() };
  });
  return { fragments, text: textOf(fragments, ""), ...extent(sorted), y: longest.y, size };
}

const isWorded = ({ text }: Fragment) => /[\p{L}\p{N}]/u.test(text);

/** Groups fragments by baseline, from the top. Raised and lowered ones go with their line. */
export function groupRows(fragments: Fragment[]): Fragment[][] {
  const rows: Fragment[][] = [];
  let anchor: Fragment | undefined;
  for (const fragment of fragments.toSorted((a, b) => a.y - b.y)) {
    const sizes = [fragment.size, anchor?.size ?? 0];
    const reach = Math.min(DOWN.sameRow * Math.max(...sizes), DOWN.sameRowSmall * Math.min(...sizes));
    if (anchor && fragment.y - anchor.y < reach) {
      rows.at(-1)!.push(fragment);
      const isLonger = sameSize(fragment.size, anchor.size) && fragment.text.length > anchor.text.length;
      // A speck or a large sign between two rows must not draw them into one.
      const isBetter =
        isWorded(fragment) && (isLonger || fragment.size > SIZE.larger * anchor.size || !isWorded(anchor));
      if (isBetter) anchor = fragment;
    } else rows.push([(anchor = fragment)]);
  }
  return rows;
}

export function makeLines(fragments: Fragment[]): PdfLine[] {
  return groupRows(fragments).map(makeLine);
}

/** Whether nearly all of the lines' text is in one face. */
export function isAll(lines: PdfLine[], face: "bold" | "italic" | "mono"): boolean {
  const all = lines.flatMap(({ fragments }) => fragments);
  return textLength(all.filter((fragment) => fragment[face])) > NEARLY_ALL * textLength(all);
}

export function endsSentence(line: PdfLine): boolean {
  const last = line.fragments.findLast((fragment) => !fragment.note && scriptOf(fragment, line) !== "super");
  return /[.!?:…。！？」]["'”’»)\]]{0,3}$/.test(last?.text.slice(-4) ?? "");
}

/** Whether the words alone show that one line runs on into the next. */
export function runsOn(line: PdfLine, next: PdfLine): boolean {
  return (
    !endsSentence(line) && (/^["“‘(]?\p{Ll}/u.test(next.text) || /\p{Ll}[-\xad]$/u.test(line.text.slice(-2)))
  );
}
