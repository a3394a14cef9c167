/** Turns passages into blocks: their text, and whether they are headings, items or quotations. */
import type { Block, Inline, List } from "../../model/document.js";
import { scripted } from "../html/assemble.js";
import { wrapJoint } from "../../text/joining.js";
import { hasUnspaced } from "../../text/scripts.js";
import { tidy } from "../inlines.js";
import type { Hyphens } from "./hyphens.js";
import { endsSentence, extent, type Fragment, isAll, type PdfLine, scriptOf, textOf } from "./lines.js";
import { BULLET, ITEM_NUMBER, type Norms, type Passage } from "./paragraphs.js";
import { ACROSS, HEADING, SIZE, WIDTH } from "./thresholds.js";

const SECTION_NUMBER = /^(\d{1,2}(?:\.\d{1,2})*)\.? /;
/** A word or a number, and not the lone symbols of a formula. */
const HEADING_WORDS = /\p{L}{2}|^[\dIVX]+\.?$/u;
const DEEPEST_LIST = 6;
/** In cells. A piece that stands far off the page must not make an endless row of spaces. */
const MOST_SPACES = { verse: 40, code: 80 };

/** A line may be broken without a space after a dash or a slash, and inside an address. */
function joint(line: string, next: string): string {
  const end = line.slice(-200);
  const inAddress = /(https?:|www\.)\S*$/.test(end) && /([/_=?&#:-]$)/.test(end);
  const afterDot = /(https?:|www)\S*\.$/.test(end) && /^[a-z\d]/.test(next);
  if (/\w\/$/.test(end) || /^—(\S|$)/.test(next) || inAddress || afterDot) return "";
  return wrapJoint(line, next);
}

/** A text in the style that the fragments share. */
function styled(text: string, fragments: Fragment[], norms: Norms): Inline {
  const all = (face: "bold" | "italic" | "mono") => fragments.every((fragment) => fragment[face]);
  return {
    kind: "text",
    text,
    ...(all("bold") && !norms.bold && { bold: true }),
    ...(all("italic") && { italic: true }),
    ...(all("mono") && !norms.mono && { verbatim: true }),
  };
}

export function lineInlines(lines: PdfLine[], hyphens: Hyphens, norms: Norms): Inline[] {
  const content = lines.flatMap((line, index) => {
    const inlines = line.fragments.flatMap((fragment, at): Inline[] => {
      if (fragment.note) return [{ kind: "note", id: fragment.note }];
      const script = scriptOf(fragment, line);
      const text = fragment.text.trimStart();
      const words = styled(script ? scripted(text, script) : text, [fragment], norms);
      return text === fragment.text
        ? [words]
        : [styled(" ", line.fragments.slice(Math.max(at - 1, 0), at + 1), norms), words];
    });
    const [last, next] = [inlines.at(-1)!, lines[index + 1]?.text];
    if (next === undefined) return inlines;
    if (last.kind !== "text") return [...inlines, { kind: "text", text: " " } as const];
    const inAddress = /(:\/\/|www\.)\S*$/.test(line.text.slice(-200));
    const hyphen = inAddress ? undefined : hyphens(line.text, next);
    last.text = hyphen === undefined ? last.text.replace(/\xad$/, "") : last.text.slice(0, -1);
    const around = [line.fragments.at(-1)!, lines[index + 1]!.fragments[0]!];
    return [...inlines, styled(hyphen ?? joint(line.text, next), around, norms)];
  });
  return tidy(content);
}

/** Larger type, or a bold line that is no sentence. */
export function isHeading({ kind, lines }: Passage, norms: Norms): boolean {
  if (kind !== "prose" || lines.length > HEADING.lines) return false;
  const [text, { size }] = [textOf(lines), lines[0]!];
  if (text.length > HEADING.characters || !(HEADING_WORDS.test(text) || hasUnspaced(text))) return false;
  if (size > SIZE.display * norms.size) return true;
  const isBold = !norms.bold && isAll(lines, "bold") && size > SIZE.boldHeading * norms.size;
  const isSentence = endsSentence(lines.at(-1)!) && text.length >= HEADING.sentenceCharacters;
  return isBold && lines.length <= HEADING.boldLines && (!isSentence || SECTION_NUMBER.test(text));
}

/** Level 1 opens a page, so only headings that did so in the PDF have it. */
function headingLevels(headings: Passage[], passages: Passage[]): (heading: Passage) => number {
  // By size, and within one size by the depth of the section's number.
  const rank = ({ lines: [line] }: Passage) =>
    Math.round(line!.size) - (SECTION_NUMBER.exec(line!.text)?.[1]!.split(".").length ?? 1) / 10;
  const ranks = [...new Set(headings.map(rank))].sort((a, b) => b - a).slice(0, HEADING.levels);
  const opensPage = new Set(
    passages.filter(({ column }, at) => column.page !== passages[at - 1]?.column.page),
  );
  const top = headings.filter((heading) => rank(heading) === ranks[0]);
  const first = top.length > 1 && top.every((heading) => opensPage.has(heading)) ? 1 : 2;
  return (heading) => Math.min(first + ranks.filter((each) => each > rank(heading)).length, HEADING.levels);
}

function codeLine({ fragments }: PdfLine, left: number): string {
  const [first] = fragments;
  const cell = (first!.right - first!.left) / first!.text.length || 1;
  return fragments.reduce((row, { text, left: x }) => {
    const column = Math.min(Math.round((x - left) / cell), row.length + MOST_SPACES.code);
    return row.padEnd(Math.max(column, row.length + Number(text.startsWith(" ")))) + text.trimStart();
  }, "");
}

/** Takes characters off the start of a text, whatever its styles. */
function withoutLabel(content: Inline[], length: number): Inline[] {
  return tidy(
    content.map((inline) => {
      if (inline.kind !== "text" || length <= 0) return inline;
      const text = inline.text.slice(length);
      length -= inline.text.length;
      return { ...inline, text };
    }),
  );
}

export function passageBlocks(passages: Passage[], hyphens: Hyphens, norms: Norms): Block[] {
  const text = (lines: PdfLine[], bold = norms.bold) => lineInlines(lines, hyphens, { ...norms, bold });
  const headings = new Set(passages.filter((passage) => isHeading(passage, norms)));
  const levelOf = headingLevels([...headings], passages);
  const blocks: Block[] = [];
  let lists: { list: List; indent: number }[] = [];

  function addItem({ lines, column }: Passage, label: string, number: number | undefined): void {
    const [indent, em] = [lines[0]!.left - column.left, lines[0]!.size];
    const item: Block[] = [{ kind: "paragraph", content: withoutLabel(text(lines), label.length) }];
    while (lists.length > 1 && lists.at(-1)!.indent > indent + ACROSS.innerList * em) lists.pop();
    const open = lists.at(-1);
    const isInner = open && indent > open.indent + ACROSS.innerList * em && lists.length < DEEPEST_LIST;
    const expected = open?.list.start === undefined ? undefined : open.list.start + open.list.items.length;
    if (open && !isInner && number === expected) return void open.list.items.push(item);
    if (!isInner) lists.pop();
    const list: List = { kind: "list", tight: true, items: [item], start: number };
    (lists.at(-1)?.list.items.at(-1) ?? blocks).push(list);
    lists.push({ list, indent });
  }

  function blockOf(passage: Passage): Block {
    const { kind, lines, rows, column, inset } = passage;
    if (headings.has(passage))
      return { kind: "heading", level: levelOf(passage), content: text(lines, true) };
    const { left } = extent(lines);
    if (kind === "code") return { kind, lines: lines.map((line) => codeLine(line, left)) };
    // An average letter is half an em wide.
    const indent = (line: PdfLine) =>
      " ".repeat(Math.min(Math.round((line.left - left) / (line.size / 2)), MOST_SPACES.verse));
    if (kind === "verse")
      return { kind, lines: lines.map((line) => [{ kind: "text", text: indent(line) }, ...text([line])]) };
    if (rows) {
      const cells = rows.map((row) => row.map((cell) => (cell ? text([cell]) : [])));
      const align = cells[0]!.map(() => "left" as const);
      const hasHead = isAll(lines.slice(0, 1), "bold") && !isAll(lines, "bold");
      return { kind: "table", align, head: hasHead ? cells.shift() : undefined, rows: cells };
    }
    const paragraph: Block = { kind: "paragraph", content: text(lines) };
    const isQuote = lines.length > 1 && Math.min(inset, lines[0]!.left - column.left) > lines[0]!.size;
    return isQuote && inset < (column.right - column.left) * WIDTH.quoteInset
      ? { kind: "quote", blocks: [paragraph] }
      : paragraph;
  }

  for (const passage of passages) {
    const opening = passage.kind === "prose" && !headings.has(passage) ? passage.lines[0]!.text : "";
    const label = BULLET.exec(opening) ?? ITEM_NUMBER.exec(opening);
    if (label && opening.length > label[0].length)
      addItem(passage, label[0], label[1] ? Number(label[1]) : undefined);
    else {
      lists = [];
      blocks.push(blockOf(passage));
    }
  }
  return blocks;
}
