import type { Block, Inline, List, Table } from "../../model/document.js";
import { numeral, withBoxesAsMarks, type Numerals } from "../html/list-marks.js";
import { blockLines, plainText, splitAtBreaks, tidy, withBreaks } from "../inlines.js";
import { checkNesting } from "../limits.js";

/** An open element. Markdown and the HTML in it use the same names, and may hold each other. */
interface Frame {
  tag: string;
  /** Opened by a tag in the text, which may never be closed. */
  html: boolean;
  attributes: Attributes;
  blocks: Block[];
  /** A list's items, or a table row's cells. */
  parts: Frame[];
  /** Holds a paragraph that stands apart from its neighbours. */
  loose?: boolean;
}

export type Attributes = Partial<Record<string, string>>;

export interface Tree {
  /** The paragraph being written. */
  line: Inline[];
  /** Ends that paragraph. */
  flush(): void;
  add(block: Block): void;
  open(tag: string, html: boolean, attributes?: Attributes): void;
  close(tag: string, html: boolean): void;
  /** Closes what Markdown opened last, and gives its blocks instead of adding them. */
  take(): Block[];
  markLoose(): void;
  /** The innermost open element. */
  tag(): string;
}

const FRAME = /^(?:blockquote|dd|[uo]l|li|table|t[rdh]|h[1-6]|note)$/;
const PARENTS: Record<string, RegExp> = { li: /^[uo]l$/, tr: /^table$/, td: /^tr$/, th: /^tr$/ };
const ENDED_BY: Record<string, RegExp> = {
  li: /^li$/,
  dd: /^d[dt]$/,
  td: /^t[rdh]$/,
  th: /^t[rdh]$/,
  tr: /^tr$/,
};
/** Longer lines with hard breaks are prose. */
const VERSE_LINE_CHARACTERS = 80;

function paragraph(content: Inline[]): Block {
  const lines = splitAtBreaks(content);
  if (lines.length === 1) return { kind: "paragraph", content };
  const isVerse = lines.every(
    (line) =>
      line.length > 0 &&
      plainText(line).length <= VERSE_LINE_CHARACTERS &&
      line.every(({ kind }) => kind !== "link"),
  );
  return isVerse ? { kind: "verse", lines } : { kind: "paragraph", content };
}

const flatten = (blocks: Block[]) => withBreaks(blockLines(blocks));

function list({ tag, attributes, parts }: Frame): List {
  const items = parts.map((item) => item.blocks);
  const tight = !parts.some((item) => item.loose);
  const start = Number(/^\d{1,9}$/.exec(attributes.start ?? "")?.[0] ?? 1);
  const list: List = { kind: "list", tight, items, ...(tag === "ol" && { start }) };
  const type = /^[ai]$/i.exec(attributes.type ?? "")?.[0] as Numerals | undefined;
  if (type) return { ...list, marks: parts.map((_, i) => `${numeral(start + i, type, "ab")}.`) };
  const marks = parts.flatMap((item) => item.attributes.mark ?? []);
  return marks.length === items.length ? { ...list, marks } : withBoxesAsMarks(list);
}

function table(rows: Frame[]): Table {
  const widest = rows.reduce((a, b) => (b.parts.length > a.parts.length ? b : a));
  const align = widest.parts.map(({ attributes }) => {
    const side = /center|right/.exec(`${attributes.align} ${attributes.style}`)?.[0];
    return (side ?? "left") as Table["align"][number];
  });
  const cells = rows.map((row) => row.parts.map((cell) => flatten(cell.blocks)));
  if (!rows[0]!.parts.every((cell) => cell.tag === "th")) return { kind: "table", align, rows: cells };
  const [head, ...body] = cells;
  // Markdown has no table without a head, so people leave it empty.
  if (head!.every((cell) => cell.length === 0)) return { kind: "table", align, rows: body };
  return { kind: "table", align, head: head!, rows: body };
}

/** What a closed element adds to the one around it. Text that strayed between items or rows comes first. */
function blocksOf(frame: Frame): Block[] {
  const { tag, blocks, parts } = frame;
  if (tag === "blockquote" || tag === "dd") return blocks.length > 0 ? [{ kind: "quote", blocks }] : [];
  if (tag[0] === "h") return [{ kind: "heading", level: Number(tag[1]), content: flatten(blocks) }];
  if (parts.length === 0) return blocks;
  if (tag === "table") return [...blocks, table(parts)];
  return tag === "tr" ? [...blocks, table([frame])] : [...blocks, list(frame)];
}

/** Builds blocks from opening and closing tags. `take()` gives them at the end. */
export function createTree(): Tree {
  const stack: Frame[] = [{ tag: "note", html: false, attributes: {}, blocks: [], parts: [] }];
  const top = () => stack.at(-1)!;

  function pop(): void {
    const frame = stack.pop()!;
    const isPart = PARENTS[frame.tag]?.test(top().tag) && (frame.tag !== "tr" || frame.parts.length > 0);
    if (isPart) top().parts.push(frame);
    const rest = !isPart ? blocksOf(frame) : frame.tag === "tr" ? frame.blocks : [];
    for (const block of rest) top().blocks.push(block);
  }

  function closeHtml(): void {
    tree.flush();
    while (top().html) pop();
  }

  const tree: Tree = {
    line: [],
    flush() {
      if (tree.line.length === 0) return;
      const content = tidy(tree.line);
      tree.line = [];
      if (content.length > 0) top().blocks.push(paragraph(content));
    },
    add(block) {
      tree.flush();
      top().blocks.push(block);
    },
    open(tag, html, attributes = {}) {
      tree.flush();
      while (top().html && (top().tag[0] === "h" || ENDED_BY[top().tag]?.test(tag))) pop();
      if (!FRAME.test(tag)) return;
      // A table takes three frames a level. The exact depth is checked when the document is cleaned.
      checkNesting(Math.floor(stack.length / 3));
      stack.push({ tag, html, attributes, blocks: [], parts: [] });
    },
    close(tag, html) {
      tree.flush();
      if (tag === "dl" && top().tag === "dd" && top().html) pop();
      if (!FRAME.test(tag)) return;
      if (!html) closeHtml();
      const index = stack.findLastIndex((frame) => frame.tag === tag || !frame.html);
      if (stack[index]!.html === html) while (stack.length > index) pop();
    },
    take() {
      closeHtml();
      return stack.pop()!.blocks;
    },
    markLoose() {
      top().loose = true;
    },
    tag: () => top().tag,
  };
  return tree;
}
