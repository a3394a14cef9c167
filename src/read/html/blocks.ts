/** Turns a tree of HTML into blocks. An element that is not known gives its text. */
import type { Block, Image, Inline, List } from "../../model/document.js";
import { lineJoint } from "../../text/joining.js";
import { scripted } from "../math/scripted.js";
import { checkNesting } from "../limits.js";
import { headingBlocks, linkAfter, rubyText, runBlocks, withInitialsJoined } from "./assemble.js";
import { drawnImages, linkedImage } from "./images.js";
import { checkBox, numeral, withBoxesAsMarks } from "./list-marks.js";
import { preformattedBlocks } from "./preformatted.js";
import { type ClassStyles, numeralsOf, styleOf, type TextStyle } from "./style.js";
import { readTable } from "./tables.js";
import {
  BLOCKS,
  childrenNamed,
  type Element,
  HEADINGS,
  isElement,
  labels,
  type Node,
  textOf,
} from "./tree.js";

/** What the page or book around a tree knows. */
export interface HtmlSource {
  classes: ClassStyles;
  /** The id of the note that a link or a sidenote stands for. */
  note(reference: Element): string | undefined;
  /** The whole address of a link. */
  link(href: string): { url: string; sameSite?: boolean };
  image: (address: string) => Image["source"];
}

interface HtmlContext {
  source: HtmlSource;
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
const CHAPTER_NUMBER = /^(\p{L}+ )?([IVXLC]+|\d+)$/u;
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
  // Two rules meet where what stood between them was left out.
  for (const block of blocks)
    if (block.kind !== "rule" || flow.blocks.at(-1)?.kind !== "rule") flow.blocks.push(block);
}

function blocksOf(nodes: Node[], context: HtmlContext): Block[] {
  checkNesting(context.depth);
  const flow: Flow = { blocks: [], run: [] };
  for (const node of nodes) addNode(node, flow, context);
  endRun(flow);
  return withInitialsJoined(flow.blocks);
}

function addText(raw: string, flow: Flow, { style, script, preWrap }: HtmlContext): void {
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

function listBlocks(element: Element, context: HtmlContext): Block[] {
  const list: List = { kind: "list", tight: true, items: [] };
  const { start, reversed } = element.attributes;
  const stated = (number = "") => (/^\s*-?\d{1,9}\s*$/.test(number) ? Number(number) : undefined);
  const numerals = numeralsOf(element, context.source.classes) ?? (element.name === "ol" ? "1" : undefined);
  const step = reversed === undefined ? 1 : -1;
  const numbers: number[] = [];
  let number = (stated(start) ?? (step > 0 ? 1 : childrenNamed(element, "li").length)) - step;
  for (const node of element.children) {
    const blocks = blocksOf([node], { ...context, depth: context.depth + 1 });
    const isItem = isElement(node) && node.name === "li";
    if (isItem) number = stated(node.attributes.value) ?? number + step;
    if (blocks.length === 0) continue;
    if (isItem && node.children.some((child) => isElement(child) && child.name === "p")) list.tight = false;
    // Some editors write a nested list after its item's end tag.
    const owner = !isItem && blocks[0]!.kind === "list" && list.items.at(-1);
    if (owner) for (const block of blocks) owner.push(block);
    else {
      list.items.push(blocks);
      numbers.push(isItem ? number : (number += step));
    }
  }
  if (list.items.length === 0) return [];
  if (!numerals) return [withBoxesAsMarks(list)];
  list.start = Math.max(numbers[0]!, 0);
  if (numerals !== "1" || numbers.some((each, at) => each !== list.start! + at))
    list.marks = numbers.map((each) => `${numeral(each, numerals, "ab")}.`);
  return [list];
}

/** A chapter's number and its title, which a book groups, make one heading. */
function groupedHeading(group: Element, context: HtmlContext): Block[] | undefined {
  const [number, title, ...rest] = group.children.filter(isElement);
  if (!number || !title || !HEADINGS.has(number.name) || !CHAPTER_NUMBER.test(textOf(number)))
    return undefined;
  const line = blocksOf([{ ...number, name: "span" }, ": ", { ...title, name: "span" }], context);
  return [...headingBlocks(Number(number.name[1]), line), ...blocksOf(rest, context)];
}

/** The blocks of an element that makes its own kind of block. */
function structure(element: Element, context: HtmlContext): Block[] | undefined {
  const { name, children } = element;
  if (HEADINGS.has(name))
    return headingBlocks(Number(name[1]), blocksOf(children, { ...context, style: {} }));
  switch (name) {
    case "hr":
      return [{ kind: "rule" }];
    case "pre":
    case "listing":
    case "xmp":
      return preformattedBlocks(element);
    case "ul":
    case "ol":
    case "menu":
    case "dir":
      return listBlocks(element, context);
    case "table":
      return readTable(element, (nodes) => blocksOf(nodes, context));
    case "hgroup":
      return groupedHeading(element, context);
    case "blockquote":
    case "dd": {
      const blocks = blocksOf(children, { ...context, depth: context.depth + 1 });
      return blocks.length > 0 ? [{ kind: "quote", blocks }] : [];
    }
  }
}

function addImages(images: Image[], flow: Flow): void {
  for (const image of images)
    flow.run.push(image.source === "" ? { kind: "text", text: image.alt && ` ${image.alt} ` } : image);
}

/** Adds an element whose children are not simply its text, and says whether it was one. */
function addSpecial(element: Element, flow: Flow, context: HtmlContext): boolean {
  switch (element.name) {
    case "br":
      flow.run.push({ kind: "break" });
      return true;
    case "wbr":
      addText("\u200b", flow, context);
      return true;
    case "img":
      addImages(linkedImage(element, context.source.image), flow);
      return true;
    case "svg":
      addImages(drawnImages(element, context.source.image), flow);
      return true;
    case "rt":
      if (textOf(element)) addText(rubyText(textOf(element)), flow, context);
      return true;
    case "rp":
      return true;
    case "input": {
      const { type, checked } = element.attributes;
      // Pages also use unseen boxes to open their menus and margin notes.
      const isShown = /^(checkbox|radio)$/i.test(type ?? "") && !/toggle|menu|nav/.test(labels(element));
      if (isShown) flow.run.push({ kind: "text", text: `${checkBox(checked !== undefined)} ` });
      return true;
    }
    default:
      return false;
  }
}

function addNode(node: Node, flow: Flow, outer: HtmlContext): void {
  if (!isElement(node)) return addText(node, flow, outer);
  const { name, attributes, children } = node;
  const label = labels(node);
  const context = { ...outer, style: styleOf(node, outer.style, outer.source.classes) };
  if (name === "sup" || name === "sub") context.script = name === "sup" ? "super" : "sub";
  if (POEM.test(label)) context.inPoem = true;
  if (/white-space\s*:\s*pre/.test(attributes.style ?? "")) context.preWrap = true;

  const id = outer.source.note(node);
  if (id) return void flow.run.push({ kind: "note", id });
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
  // A book's style sheet brackets its stage directions. Without italics they would read as speech.
  const isDirection =
    label.includes("stage-direction") && !BLOCKS.has(name) && !/^[[(]/.test(textOf(node, 1));
  const marks = name === "q" ? "“”" : isDirection ? "[]" : "";
  if (marks) addText(marks[0]!, flow, context);
  const start = flow.run.length;
  for (const child of children) addNode(child, flow, context);
  if (marks) addText(marks[1]!, flow, context);
  if (name === "a" && attributes.href) {
    const { url, sameSite } = context.source.link(attributes.href.trim());
    flow.run.push(...linkAfter(flow.run.slice(start), url, sameSite));
  }
  edge?.(flow);
}

export function htmlBlocks(nodes: Node[], source: HtmlSource): Block[] {
  return blocksOf(nodes, { source, style: {}, depth: 0 });
}
