/** Turns a tree of HTML into blocks. An element that is not known gives its text. */
import type { Block, Image, Inline, List } from "../../model/document.js";
import { lineJoint } from "../../text/joining.js";
import { checkNesting } from "../limits.js";
import {
  type Cell,
  headingBlocks,
  linkAfter,
  rubyText,
  runBlocks,
  scripted,
  tableBlocks,
} from "./assemble.js";
import { type ClassStyles, styleOf, type TextStyle } from "./style.js";
import { BLOCKS, type Element, findAll, HEADINGS, isElement, labels, type Node, textOf } from "./tree.js";

/** What the page or book around a tree knows. */
export interface Source {
  classes: ClassStyles;
  /** The id of the note that a link refers to. */
  note(link: Element): string | undefined;
  /** The whole address of a link. */
  address(href: string): string;
  image(address: string): Image["source"];
}

interface Context {
  source: Source;
  style: TextStyle;
  /** Of quotes and lists. */
  depth: number;
  script?: "super" | "sub";
  inPoem?: boolean;
  /** Line ends are kept. */
  preWrap?: boolean;
}

/** The finished blocks, and the text of the one that is still open. */
interface Flow {
  blocks: Block[];
  run: (Inline | Image)[];
}

const POEM = /\b(poem|poetry|stanza|verse|line-?(block|group)|lg)\b/;
const STANZA = /\b(stanza|line-?(block|group)|lg)\b/;
const VERSE_LINE = /(^|\s)(line|verse|l|(i|indent)\d{1,2})(\s|$)/;
const VERSE_INDENT = /(?:^|\s)(?:i|indent)(\d{1,2})(?:\s|$)/;

function isSpace(item: Inline | Image | undefined): boolean {
  return item?.kind === "text" && (item.text === " " || item.text === "");
}

function endRun(flow: Flow): void {
  const { run } = flow;
  flow.run = [];
  if (!run.every(isSpace)) for (const block of runBlocks(run)) flow.blocks.push(block);
}

function addBlocks(flow: Flow, blocks: Block[]): void {
  endRun(flow);
  for (const block of blocks) flow.blocks.push(block);
}

function blocksOf(nodes: Node[], context: Context): Block[] {
  checkNesting(context.depth);
  const flow: Flow = { blocks: [], run: [] };
  for (const node of nodes) addNode(node, flow, context);
  endRun(flow);
  return flow.blocks;
}

function addText(raw: string, flow: Flow, { style, script, preWrap }: Context): void {
  (preWrap ? raw.split("\n") : [raw]).forEach((line, index) => {
    if (index > 0) flow.run.push({ kind: "break" });
    const text = line.replace(/[ \t\n\r\f]{2,}|[\t\n\r\f]/g, (space, at: number) =>
      at > 0 && space.includes("\n")
        ? lineJoint(line.slice(Math.max(at - 2, 0), at), line.slice(at + space.length, at + space.length + 2))
        : " ",
    );
    flow.run.push({ kind: "text", text: script ? scripted(text, script) : text, ...style });
  });
}

function endLine(flow: Flow): void {
  while (isSpace(flow.run.at(-1))) flow.run.pop();
  if (flow.run.length > 0 && flow.run.at(-1)!.kind !== "break") flow.run.push({ kind: "break" });
}

function preformatted(node: Node): string {
  if (!isElement(node)) return node;
  if (node.name === "br") return "\n";
  const text = node.children.map(preformatted).join("");
  return BLOCKS.has(node.name) && !text.endsWith("\n") ? `${text}\n` : text;
}

function codeBlocks(element: Element): Block[] {
  const lines = preformatted(element)
    .split("\n")
    .map((line) => line.trimEnd());
  const first = lines.findIndex(Boolean);
  return first < 0 ? [] : [{ kind: "code", lines: lines.slice(first, lines.findLastIndex(Boolean) + 1) }];
}

function listBlocks(element: Element, context: Context): Block[] {
  const list: List = { kind: "list", tight: true, items: [] };
  const start = parseInt(element.attributes.start ?? "");
  if (element.name === "ol") list.start = start >= 0 && start < 1e9 ? start : 1;
  for (const node of element.children) {
    const blocks = blocksOf([node], { ...context, depth: context.depth + 1 });
    if (blocks.length === 0) continue;
    const isItem = isElement(node) && node.name === "li";
    if (isItem && node.children.some((child) => isElement(child) && child.name === "p")) list.tight = false;
    // Some editors write a nested list after its item's end tag.
    const owner = !isItem && blocks[0]!.kind === "list" && list.items.at(-1);
    if (owner) for (const block of blocks) owner.push(block);
    else list.items.push(blocks);
  }
  return list.items.length > 0 ? [list] : [];
}

function readTable(table: Element, context: Context): Block[] {
  const rows: Cell[][] = [[]];
  // The caption, and whatever else stands between the cells.
  const loose: Node[] = [];
  let hasHead = true;
  let filledRows = 0;
  (function visit(parent: Element) {
    for (const node of parent.children) {
      if (isElement(node) && /^t[dh]$/.test(node.name)) {
        const { colspan, rowspan, align, style = "" } = node.attributes;
        const blocks = blocksOf([node], context);
        if (rows.at(-1)!.length === 0) filledRows++;
        if (filledRows === 1 && blocks.length > 0)
          hasHead &&= node.name === "th" || parent.parent?.name === "thead";
        const stated = (/text-align\s*:\s*(\w+)/.exec(style)?.[1] ?? align)?.toLowerCase();
        rows.at(-1)!.push({ blocks, columns: Number(colspan), rows: Number(rowspan), align: stated });
      } else if (isElement(node) && /^t(r|head|body|foot)$/.test(node.name)) {
        if (rows.at(-1)!.length > 0) rows.push([]);
        visit(node);
      } else loose.push(node);
    }
  })(table);
  const isLayout = table.attributes.role === "presentation";
  const body = isLayout ? rows.flat().flatMap((cell) => cell.blocks) : tableBlocks(rows, hasHead);
  return [...blocksOf(loose, context), ...body];
}

/** The blocks of an element that makes its own kind of block. */
function structure(element: Element, context: Context): Block[] | undefined {
  const { name, children } = element;
  if (HEADINGS.has(name))
    return headingBlocks(Number(name[1]), blocksOf(children, { ...context, style: {} }));
  switch (name) {
    case "hr":
      return [{ kind: "rule" }];
    case "pre":
    case "listing":
    case "xmp":
      return codeBlocks(element);
    case "ul":
    case "ol":
    case "menu":
    case "dir":
      return listBlocks(element, context);
    case "table":
      return readTable(element, context);
    case "blockquote":
    case "dd": {
      const blocks = blocksOf(children, { ...context, depth: context.depth + 1 });
      return blocks.length > 0 ? [{ kind: "quote", blocks }] : [];
    }
  }
}

function addImage({ attributes }: Element, flow: Flow, { source }: Context): void {
  // Spacers and tracking pixels.
  if ([attributes.width, attributes.height].some((size) => /^[0-2](px)?$/.test(size ?? ""))) return;
  const address = (attributes.src ?? attributes["xlink:href"] ?? attributes.href)?.trim();
  const alt = (attributes.alt ?? "").replace(/\s+/g, " ").trim();
  if (address) flow.run.push({ kind: "image", alt, source: source.image(address) });
  else if (alt) flow.run.push({ kind: "text", text: ` ${alt} ` });
}

/** Adds an element whose children are not simply its text, and says whether it was one. */
function addSpecial(element: Element, flow: Flow, context: Context): boolean {
  switch (element.name) {
    case "br":
      flow.run.push({ kind: "break" });
      return true;
    case "wbr":
      addText("\u200b", flow, context);
      return true;
    case "img":
      addImage(element, flow, context);
      return true;
    case "svg":
      for (const image of findAll(element, "image")) addImage(image, flow, context);
      return true;
    case "rt":
      if (textOf(element)) addText(rubyText(textOf(element)), flow, context);
      return true;
    case "rp":
    case "annotation":
    case "annotation-xml":
      return true;
    case "math": {
      // The letters of a formula without its shape would mislead, so its source is better.
      const typed = element.attributes.alttext ?? textOf(findAll(element, "annotation")[0]);
      if (typed) addText(typed, flow, context);
      return Boolean(typed);
    }
    case "a": {
      const id = context.source.note(element);
      if (id) flow.run.push({ kind: "note", id });
      return Boolean(id);
    }
    default:
      return false;
  }
}

function addNode(node: Node, flow: Flow, outer: Context): void {
  if (!isElement(node)) return addText(node, flow, outer);
  const { name, attributes, children } = node;
  const label = labels(node);
  const context = { ...outer, style: styleOf(node, outer.style, outer.source.classes) };
  if (name === "sup" || name === "sub") context.script = name === "sup" ? "super" : "sub";
  if (POEM.test(label)) context.inPoem = true;
  if (/white-space\s*:\s*pre/.test(attributes.style ?? "")) context.preWrap = true;

  if (addSpecial(node, flow, context)) return;
  const blocks = structure(node, context);
  if (blocks) return addBlocks(flow, blocks);

  const isLine =
    outer.inPoem &&
    (VERSE_LINE.test(label) || (name === "div" && STANZA.test(labels(node.parent!)))) &&
    !children.some((child) => isElement(child) && BLOCKS.has(child.name));
  const edge = isLine ? endLine : BLOCKS.has(name) ? endRun : undefined;
  edge?.(flow);
  if (isLine) addText("\xa0".repeat(Number(VERSE_INDENT.exec(label)?.[1] ?? 0)), flow, context);
  if (name === "q") addText("“", flow, context);
  const start = flow.run.length;
  for (const child of children) addNode(child, flow, context);
  if (name === "q") addText("”", flow, context);
  if (name === "a" && attributes.href)
    flow.run.push(...linkAfter(flow.run.slice(start), context.source.address(attributes.href.trim())));
  edge?.(flow);
}

export function htmlBlocks(nodes: Node[], source: Source): Block[] {
  return blocksOf(nodes, { source, style: {}, depth: 0 });
}
