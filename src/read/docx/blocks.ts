/** Turns the paragraphs and tables of a Word document into blocks. */
import type { Block, List, Metadata } from "../../model/document.js";
import { type Cell, headingBlocks, runBlocks, tableBlocks } from "../html/assemble.js";
import { CONTENTS_REASON } from "../html/book-matter.js";
import { childNamed, type Element, isElement, names } from "../html/tree.js";
import { contentsParagraphs, isContentsControl } from "./contents.js";
import type { Look } from "./hand-headings.js";
import { BULLET, type Numbered, type Numbering } from "./numbering.js";
import { type Content, paragraphContent, type Story, typedText } from "./runs.js";
import { isOn, property, valueOf } from "./styles.js";

export interface DocxContext extends Story {
  numbering: Numbering;
  /** Takes the title, subtitle, author and date that open the document. */
  front?: Metadata;
  /** Takes how each plain paragraph is set. */
  looks: Map<Block, Look>;
}

interface Flow {
  blocks: Block[];
  /** The lists that the next item may belong to, outermost first. */
  lists: { list: List; level: number; labels: string[] }[];
  /** A drop capital, which Word keeps in a paragraph of its own before the rest of its word. */
  initial?: Content["run"];
}

const FRONT_FIELDS = ["subtitle", "author", "date", "title"] as const;
const WRAPPERS = names("sdt sdtContent customXml ins moveTo smartTag");

/** The children of an element, looking through content controls and tracked insertions. */
function contents(element: Element): Element[] {
  return element.children
    .filter(isElement)
    .flatMap((child) => (WRAPPERS.has(child.name) && !isContentsControl(child) ? contents(child) : [child]));
}

function rawText({ run }: Content): string {
  return run.map((item) => (item.kind === "text" ? item.text : item.kind === "break" ? "\n" : "")).join("");
}

/** A list gets its own marks as soon as one of them is not what layout would write. */
function addLabel({ list, labels }: Flow["lists"][number], label: string, number: number | undefined): void {
  labels.push(label);
  if (label !== (number === undefined ? BULLET : `${number}.`)) list.marks = labels;
}

function addItem(flow: Flow, { level, number, label }: Numbered, blocks: Block[]): void {
  const { lists } = flow;
  while (lists.length > 0 && lists.at(-1)!.level > level) lists.pop();
  const open = lists.at(-1)?.level === level ? lists.at(-1)!.list : undefined;
  if (!label) {
    const owner = lists.at(-1)?.list;
    if (owner) owner.tight = false;
    for (const block of blocks) (owner?.items.at(-1) ?? flow.blocks).push(block);
    return;
  }
  if (open && number === (open.start === undefined ? undefined : open.start + open.items.length)) {
    open.items.push(blocks);
    return addLabel(lists.at(-1)!, label, number);
  }
  if (open) lists.pop();
  const list: List = {
    kind: "list",
    tight: true,
    items: [blocks],
    ...(number !== undefined && { start: number }),
  };
  (lists.at(-1)?.list.items.at(-1) ?? flow.blocks).push(list);
  lists.push({ list, level, labels: [] });
  addLabel(lists.at(-1)!, label, number);
}

function addBlocks(flow: Flow, blocks: Block[]): void {
  for (const block of blocks) {
    const last = flow.blocks.at(-1);
    flow.lists = [];
    if (last?.kind === "quote" && block.kind === "quote")
      for (const inner of block.blocks) last.blocks.push(inner);
    else if (last?.kind === "code" && block.kind === "code")
      for (const line of block.lines) last.lines.push(line);
    else flow.blocks.push(block);
  }
}

function headingLevel(styleNames: string[], chain: (Element | undefined)[]): number | undefined {
  const named = styleNames.map((name) => /^heading([1-9])$/.exec(name)?.[1]).find(Boolean);
  // Outline levels count from 0, and 9 is body text.
  const level = Number(named ?? Number(property(chain, "outlineLvl")?.attributes.val) + 1);
  return level >= 1 && level <= 9 ? Math.min(level, 6) : styleNames[0] === "title" ? 1 : undefined;
}

function addParagraph(paragraph: Element, flow: Flow, context: DocxContext): void {
  const direct = childNamed(paragraph, "pPr");
  const id = valueOf(direct, "pStyle");
  const styleNames = context.styles.names(id);
  const chain = [direct, ...context.styles.properties(id, "pPr")];
  const level = headingLevel(styleNames, chain);
  const content = paragraphContent(paragraph, level ? [] : context.styles.properties(id, "rPr"), context);
  if (flow.initial) content.run = [...flow.initial, ...content.run];
  flow.initial = /^(drop|margin)$/.test(property(chain, "framePr")?.attributes.dropCap ?? "")
    ? content.run
    : undefined;
  if (flow.initial) return;
  const numbering = chain.map((properties) => childNamed(properties, "numPr"));
  const numbered = context.numbering(
    property(numbering, "numId")?.attributes.val,
    Number(property(numbering, "ilvl")?.attributes.val ?? 0),
  );
  const styled = (pattern: RegExp) => styleNames.some((name) => pattern.test(name));
  const field = FRONT_FIELDS.find((name) => styleNames[0] === name);
  const isPlain = content.run.every(({ kind }) => kind === "text" || kind === "break");

  if (field && context.front && flow.blocks.length === 0 && isPlain) {
    const texts = [context.front[field], rawText(content).trim()];
    context.front[field] = texts.filter(Boolean).join(field === "author" ? ", " : " ");
  } else if (level) {
    if (numbered?.number !== undefined) content.run.unshift({ kind: "text", text: `${numbered.label} ` });
    addBlocks(flow, headingBlocks(level, runBlocks(content.run)));
  } else if (styled(/^(sourcecode|code|codeblock|htmlpreformatted|preformattedtext)$/) && isPlain) {
    addBlocks(flow, [{ kind: "code", lines: rawText(content).split("\n") }]);
  } else {
    const blocks = runBlocks(content.run);
    const centred = property(chain, "jc")?.attributes.val === "center";
    if (blocks.length === 1 && context.front && !styled(/caption|term$/))
      context.looks.set(blocks[0]!, { size: content.size, centred });
    if (blocks.length > 0 && numbered) addItem(flow, numbered, blocks);
    else if (blocks.length > 0 && styled(/quot|^blocktext$/)) addBlocks(flow, [{ kind: "quote", blocks }]);
    else addBlocks(flow, blocks);
  }
  addBlocks(flow, content.diagrams);
  for (const box of content.boxes) addBlocks(flow, docxBlocks(box, { ...context, front: undefined }));
}

function readTable(table: Element, context: DocxContext): Block[] {
  const isDeleted = (row: Element) =>
    childNamed(childNamed(row, "trPr"), "del") &&
    context.leaveOut("tracked deletions", typedText(row), { certain: true });
  const rows = contents(table).filter((row) => row.name === "tr" && !isDeleted(row));
  const cells = rows.map((row): Cell[] => {
    const skipped = Number(valueOf(childNamed(row, "trPr"), "gridBefore"));
    const own = contents(row)
      .filter(({ name }) => name === "tc")
      .map((cell) => ({
        blocks: docxBlocks(cell, { ...context, front: undefined }),
        columns: Number(valueOf(childNamed(cell, "tcPr"), "gridSpan")),
        align: valueOf(childNamed(childNamed(cell, "p"), "pPr"), "jc")?.replace("end", "right"),
      }));
    return skipped > 0 ? [{ blocks: [], columns: skipped }, ...own] : own;
  });
  const isBold = (block: Block) =>
    block.kind === "paragraph" && block.content.every((inline) => inline.kind !== "text" || inline.bold);
  const hasHead =
    isOn(childNamed(childNamed(rows[0], "trPr"), "tblHeader")) ||
    Boolean(cells[0]?.every(({ blocks }) => blocks.every(isBold)));
  return tableBlocks(cells, hasHead);
}

/** The blocks of a body, a cell, a note or a text box. */
export function docxBlocks(parent: Element, context: DocxContext): Block[] {
  const flow: Flow = { blocks: [], lists: [] };
  const elements = contents(parent);
  const listed = contentsParagraphs(elements, context.styles);
  const kept = elements.flatMap((element) => {
    if (listed.has(element) && context.leaveOut(CONTENTS_REASON, typedText(element))) return [];
    return element.name === "sdt" ? contents(element) : element;
  });
  for (const element of kept) {
    if (element.name === "p") addParagraph(element, flow, context);
    if (element.name === "tbl") addBlocks(flow, readTable(element, context));
    if (element.name === "altChunk")
      context.warn(
        "the DOCX holds a part in another format, which is left out. Open it in Word and save it again.",
      );
  }
  addBlocks(flow, runBlocks(flow.initial ?? []));
  return flow.blocks;
}
