/** What a typewriter, or platen itself, does with whole characters: titles, rules, notes and justified lines. */
import type { Metadata } from "../../model/document.js";
import { bare } from "../html/assemble.js";
import { share } from "../share.js";
import {
  type PdfColumn,
  commonest,
  extent,
  type Fragment,
  groupRows,
  isAll,
  type PdfLine,
  type SourcePage,
  textOf,
} from "./lines.js";
import { SIZE } from "./thresholds.js";

const UNDERLINE = /^(?:=+|-+(?: +-+)*)$/;
const NOTE_RULE = /^(?:-{8,}|_{8,})$/;
const NOTE_MARK = /\[(\d{1,4})\]/g;
const NOTE_LABEL = /^\[(\d{1,4})\] (?=\S)/;
const TITLE_BLOCK_LINES = 12;
/** A step of fewer leadings than this has no empty row in it. */
const NEXT_ROW = 1.3;
/** A page is typescript if this share of its pieces is monospaced. */
const TYPED_SHARE = 0.9;
/** A gutter, or the gap between a table's columns, is in at least this share of the rows. */
const GUTTER_SHARE = 0.8;
const WORD_SPACE_EMS = 0.3;

const isNextRow = (above: PdfLine, line: PdfLine, leading: number) => line.y - above.y < NEXT_ROW * leading;

/** Whether a row's spaces are spread as evenly as whole cells allow. */
function isPadded(row: Fragment[]): boolean {
  const longest = row.reduce((a, b) => (b.text.length > a.text.length ? b : a));
  const cell = (longest.right - longest.left) / longest.text.length;
  const gaps = row.slice(1).map(({ left }, at) => Math.round((left - row[at]!.right) / cell));
  if (row.some(({ text }) => text.trim().includes(" "))) gaps.push(1);
  const widest = gaps.reduce((a, b) => Math.max(a, b), 0);
  return row.every(({ mono }) => mono) && gaps.every((gap) => gap < 1 || gap >= widest - 1);
}

/** Narrows the spaces of justified typescript, which lie under one another so often that they pass for gutters. */
export function closeRivers(page: SourcePage): SourcePage {
  if (share(page.fragments, ({ mono }) => mono) < TYPED_SHARE) return page;
  const rows = groupRows(page.fragments).map((row) => row.toSorted((a, b) => a.left - b.left));
  const end = (row: Fragment[]) => Math.round(row.at(-1)!.right);
  const margin = commonest(rows.map((row) => [end(row), 1]))!;
  const flush = rows.filter((row) => Math.abs(end(row) - margin) <= 1);
  const starts = flush.map((row) => row.slice(1).map(({ left }) => Math.round(left)));
  const likeliest = commonest(starts.flat().map((x) => [x, 1]))!;
  if (share(starts, (own) => own.includes(likeliest)) > GUTTER_SHARE) return page;
  const padded = new Set(flush.filter(isPadded));
  const narrowed = (fragment: Fragment, next: Fragment | undefined) =>
    next
      ? { ...fragment, right: Math.max(fragment.right, next.left - WORD_SPACE_EMS * fragment.size) }
      : fragment;
  const fragments = rows.flatMap((row) =>
    padded.has(row) ? row.map((fragment, at) => narrowed(fragment, row[at + 1])) : row,
  );
  return { ...page, fragments };
}

/** Takes out the rows of dashes under headings and under a table's head. The rows below close up. */
export function dropUnderlines(column: PdfColumn, leading: number): void {
  let rise = 0;
  column.lines = column.lines.flatMap((line, at, lines) => {
    const above = lines[at - 1];
    const underlines =
      above && UNDERLINE.test(line.text) && isNextRow(above, line, leading) && isAll([above], "bold");
    if (underlines) rise += line.y - above.y;
    if (underlines || rise === 0) return underlines ? [] : line;
    const fragments = line.fragments.map((fragment) => ({ ...fragment, y: fragment.y - rise }));
    return { ...line, fragments, y: line.y - rise };
  });
}

/** Takes out a block in the text's own type that opens with the stated title, and gives what else it says. */
export function takeTitleBlock(
  { lines }: PdfColumn,
  { title, author }: Metadata,
  size: number,
  leading: number,
): Metadata {
  const end = lines.findIndex((line, at) => at > 0 && !isNextRow(lines[at - 1]!, line, leading));
  const block = lines.slice(0, Math.max(end, 0));
  if (!title || block.length > TITLE_BLOCK_LINES || block.some((line) => line.size > SIZE.display * size))
    return {};
  const text = (from: number, to?: number) => textOf(block.slice(from, to));
  /** The index after the lines that say this, or 0. */
  const endOf = (wanted: string, from: number) =>
    block.findIndex((_, at) => at >= from && bare(text(from, at + 1)) === bare(wanted)) + 1;
  const titleEnd = endOf(title, 0);
  if (titleEnd === 0) return {};
  const byline = author ? block.findIndex((_, at) => at >= titleEnd && endOf(author, at) > 0) : -1;
  if (!author || byline < 0) {
    lines.splice(0, titleEnd);
    return { title };
  }
  // Below the author there may be a date, or the text with no gap before it.
  const bylineEnd = endOf(author, byline);
  const dated = block.length === bylineEnd + 1 && /\d{4}/.test(text(bylineEnd));
  lines.splice(0, dated ? block.length : bylineEnd);
  return { title, subtitle: text(titleEnd, byline), author, date: dated ? text(bylineEnd) : undefined };
}

/** The characters of a fragment from one index to another, at an even pitch. */
function part(fragment: Fragment, from: number, to = fragment.text.length): Fragment {
  const { text, left, right } = fragment;
  const lead = Number(text.startsWith(" "));
  const x = (index: number) => left + ((right - left) * Math.max(index - lead, 0)) / (text.length - lead);
  return { ...fragment, text: text.slice(from, to), left: x(from), right: x(to) };
}

/** The fragments of a line from one index of its text to another. */
function slice({ fragments }: PdfLine, from: number, to = Infinity): Fragment[] {
  let start = 0;
  return fragments.flatMap((fragment) => {
    const [first, last] = [Math.max(from - start, 0), Math.min(to - start, fragment.text.length)];
    start += fragment.text.length;
    return first < last ? part(fragment, first, last) : [];
  });
}

function markNote(line: PdfLine, mark: string, note: string): void {
  const from = line.text.indexOf(mark);
  const to = from + mark.length;
  const own = slice(line, from, to);
  line.fragments = [
    ...slice(line, 0, from),
    { ...own[0]!, ...extent(own), text: mark, note },
    ...slice(line, to),
  ];
}

/** Takes out the notes that stand as "[1] …" under a row of dashes, and gives each "[1]" in the text its note's id. */
export function liftTypedNotes(columns: PdfColumn[]): Map<string, PdfColumn[]> {
  const notes = new Map<string, PdfColumn[]>();
  /** The marks that have no note yet. A note may be put off to a later page, and numbers may start again. */
  const marks = new Map<string, { line: PdfLine; column: PdfColumn }>();
  let open: PdfColumn[] | undefined;
  for (const column of columns) {
    const rule = column.lines.findLastIndex(({ text }) => NOTE_RULE.test(text));
    for (const line of rule < 0 ? column.lines : column.lines.slice(0, rule))
      for (const [, number] of line.text.matchAll(NOTE_MARK))
        if (marks.get(number!)?.column !== column) marks.set(number!, { line, column });

    const labelled = ({ text }: PdfLine) => marks.has(NOTE_LABEL.exec(text)?.[1] ?? "");
    const [dashes, first] = rule < 0 ? [] : column.lines.slice(rule, rule + 2);
    const isCarried = open && first && first.left > dashes!.left + first.size;
    if (!first || !(labelled(first) || isCarried)) {
      open = undefined;
      continue;
    }
    let lines: PdfLine[] = [];
    if (isCarried) open!.push({ ...column, left: first.left, lines });
    for (const line of column.lines.splice(rule).slice(1)) {
      if (!labelled(line) || line.left > dashes!.left + line.size) {
        lines.push(line);
        continue;
      }
      const [label, number] = NOTE_LABEL.exec(line.text) as unknown as [string, string];
      const id = `typed ${notes.size + 1}`;
      markNote(marks.get(number)!.line, label.trim(), id);
      marks.delete(number);
      const [head, ...rest] = slice(line, label.length - 1) as [Fragment, ...Fragment[]];
      const fragments = [part(head, 1), ...rest].filter(({ text }) => text);
      const { left } = fragments[0]!;
      lines = [{ ...line, fragments, text: line.text.slice(label.length), left }];
      notes.set(id, (open = [{ ...column, left, lines }]));
    }
  }
  return notes;
}
