/** Turns passages into blocks: their text, and whether they are headings, items or quotations. */
import type { Block, Inline, List } from "../../model/document.js";
import { scripted } from "../html/assemble.js";
import { lineJoint, tidy } from "../inlines.js";
import type { Hyphens } from "./hyphens.js";
import { endsSentence, extent, type Fragment, isAll, type PdfLine, scriptOf } from "./lines.js";
import { BULLET, ITEM_NUMBER, type Norms, type Passage } from "./paragraphs.js";

const SECTION_NUMBER = /^(\d{1,2}(?:\.\d{1,2})*)\.? /;
const DEEPEST_LIST = 6;

/** A line may be broken without a space after a dash or a slash, and inside an address. */
function joint(line: string, next: string): string {
  const end = line.slice(-200);
  const inAddress = /(https?:|www\.)\S*$/.test(end) && /([/_=?&#:-]$)/.test(end);
  const afterDot = /(https?:|www)\S*\.$/.test(end) && /^[a-z\d]/.test(next);
  if (/\S[-‐–—]$|\w\/$|\xad$/.test(end) || /^—(\S|$)/.test(next) || inAddress || afterDot) return "";
  return lineJoint(line, next);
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
  const text = lines
    .slice(0, 5)
    .map((line) => line.text)
    .join(" ");
  if (
    kind !== "prose" ||
    lines.length > 4 ||
    text.length > 200 ||
    !/\p{L}{2}|^[\dIVX]+\.?$|[\u3040-\u9fff]/u.test(text)
  )
    return false;
  if (lines[0]!.size > 1.12 * norms.size) return true;
  const isBold = !norms.bold && isAll(lines, "bold") && lines[0]!.size > 0.88 * norms.size;
  return (
    isBold &&
    lines.length <= 2 &&
    (!endsSentence(lines.at(-1)!) || SECTION_NUMBER.test(text) || text.length < 40)
  );
}

/** Level 1 opens a page, so only headings that did so in the PDF have it. */
function headingLevels(headings: Passage[], passages: Passage[]): (heading: Passage) => number {
  const rank = ({ lines: [line] }: Passage) =>
    Math.round(line!.size) - (SECTION_NUMBER.exec(line!.text)?.[1]!.split(".").length ?? 1) / 10;
  const ranks = [...new Set(headings.map(rank))].sort((a, b) => b - a).slice(0, 6);
  const opensPage = new Set(
    passages.filter(({ column }, at) => column.sheet !== passages[at - 1]?.column.sheet),
  );
  const top = headings.filter((heading) => rank(heading) === ranks[0]);
  const first = top.length > 1 && top.every((heading) => opensPage.has(heading)) ? 1 : 2;
  return (heading) => Math.min(first + (ranks.includes(rank(heading)) ? ranks.indexOf(rank(heading)) : 6), 6);
}

function indented(lines: PdfLine[], cellEms: number): string[] {
  const { left } = extent(lines);
  return lines.map((line) =>
    " ".repeat(Math.min(Math.round((line.left - left) / (cellEms * line.size)), 40)),
  );
}

function codeLine({ fragments }: PdfLine, left: number): string {
  const [first] = fragments;
  const cell = (first!.right - first!.left) / first!.text.length || 1;
  return fragments.reduce((row, { text, left: x }) => {
    const column = Math.min(Math.round((x - left) / cell), row.length + 80);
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
  const text = (lines: PdfLine[]) => lineInlines(lines, hyphens, norms);
  const headings = new Set(passages.filter((passage) => isHeading(passage, norms)));
  const levelOf = headingLevels([...headings], passages);
  const blocks: Block[] = [];
  let lists: { list: List; indent: number }[] = [];

  function addItem({ lines, column }: Passage, label: string, number: number | undefined): void {
    const [indent, em] = [lines[0]!.left - column.left, lines[0]!.size];
    const item: Block[] = [{ kind: "paragraph", content: withoutLabel(text(lines), label.length) }];
    while (lists.length > 1 && lists.at(-1)!.indent > indent + 0.8 * em) lists.pop();
    const open = lists.at(-1);
    const isInner = open && indent > open.indent + 0.8 * em && lists.length < DEEPEST_LIST;
    const expected = open?.list.start === undefined ? undefined : open.list.start + open.list.items.length;
    if (open && !isInner && number === expected) return void open.list.items.push(item);
    if (!isInner) lists.pop();
    const list: List = {
      kind: "list",
      tight: true,
      items: [item],
      ...(number !== undefined && { start: number }),
    };
    (lists.at(-1)?.list.items.at(-1) ?? blocks).push(list);
    lists.push({ list, indent });
  }

  function blockOf(passage: Passage): Block {
    const { kind, lines, rows, column, inset } = passage;
    if (headings.has(passage))
      return {
        kind: "heading",
        level: levelOf(passage),
        content: lineInlines(lines, hyphens, { ...norms, bold: true }),
      };
    if (kind === "code") {
      const { left } = extent(lines);
      return { kind, lines: lines.map((line) => codeLine(line, left)) };
    }
    if (kind === "verse") {
      const indents = indented(lines, 0.5);
      return {
        kind,
        lines: lines.map((line, at) => [{ kind: "text", text: indents[at]! }, ...text([line])]),
      };
    }
    if (rows) {
      const cells = rows.map((row) => row.map((cell) => (cell ? text([cell]) : [])));
      const align = cells[0]!.map(() => "left" as const);
      const hasHead = isAll(lines.slice(0, 1), "bold") && !isAll(lines, "bold");
      return hasHead
        ? { kind: "table", align, head: cells[0], rows: cells.slice(1) }
        : { kind: "table", align, rows: cells };
    }
    const paragraph: Block = { kind: "paragraph", content: text(lines) };
    const isQuote = lines.length > 1 && Math.min(inset, lines[0]!.left - column.left) > lines[0]!.size;
    return isQuote && inset < (column.right - column.left) / 4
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
