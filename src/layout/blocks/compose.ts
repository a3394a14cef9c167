// Turns blocks into the units that the page breaker places.
import type { Block, Image, Inline, List, Metadata } from "../../model/document.js";
import { eachBlock } from "../../model/walk.js";
import { cellWidth } from "../../text/cells.js";
import { styleInlines, styleString } from "../lines/styled-text.js";
import { blocksDirection } from "../lines/mirror.js";
import { spaces } from "../lines/spans.js";
import { columnFrame, typedRoom, widened } from "../pages/frame.js";
import { GAP_CHANGE, type GapChange } from "../weights.js";
import { codeUnits, numberCells, widestLine, type Code } from "./code.js";
import { dialogueUnits } from "./dialogue.js";
import { figureUnit } from "./figure.js";
import { createFlow, markersAlone, openPage, place, type FlowContext, type Flow } from "./flow.js";
import { headingUnit, plainTitle, titleUnit } from "./heading.js";
import {
  beforeMirroring,
  deepestIndent,
  keptWhole,
  proseUnits,
  verseUnits,
  type ProseStyle,
} from "./prose.js";
import { naturalWidth, tableUnits } from "./table.js";
import { asOneParagraph, fixedUnit, type Unit } from "./unit.js";

/** The room kept under a QR code. An address of up to three rows cannot be split without a widow or orphan. */
const ADDRESS_LINES = 3;
const BULLETS = ["*", "-", "+"];
const VERSE_HANG = 4;
const QUOTE_INDENT = 4;
/** In narrower rows a quote is indented by half as much. */
const ROOMY_MEASURE = 48;

/** Opens with a title block if the metadata give one. */
export function* composeBlocks(
  blocks: Block[],
  context: FlowContext,
  metadata: Metadata = {},
): Generator<Unit> {
  const { frame } = context;
  const column = columnFrame(frame);
  const page = { ...frame, columns: 1 };
  const flow = createFlow(context, true);
  const title = titleUnit(metadata, frame, flow.isMirrored);
  flow.isAcross = frame.columns > 1;
  if (title) yield place(flow, title, 0);

  const across = frame.columns > 1 ? blocksAcross(blocks, column.measure) : [];
  const textEnd = blocks.findLastIndex(({ kind }) => kind !== "heading" && kind !== "pageBreak") + 1;
  for (const [index, block] of blocks.entries()) {
    // Headings that nothing follows open no page, as they would have it to themselves.
    if (index === textEnd) flow.hasText = false;
    flow.isAcross = across[index] === true;
    flow.frame = flow.isAcross ? page : column;
    flow.otherGap = gapChange(blocks[index - 1], block, frame.spacing);
    turnTo(flow, [block]);
    yield* blocksAt(flow, [block], 0, 0, 1);
  }
}

/** A list, quote or table has one direction, so that its bullets, indents and columns are all on the same side. */
function turnTo(flow: Flow, blocks: readonly Block[]): void {
  const { direction } = flow.frame;
  if (direction) flow.isMirrored = (blocksDirection(blocks, direction) ?? direction) === "rtl";
}

function gapChange(before: Block | undefined, block: Block, spacing: number): GapChange | undefined {
  if (before?.kind === "heading") return spacing > 1 ? GAP_CHANGE.belowHeading : undefined;
  if (block.kind === "heading") return GAP_CHANGE.aboveHeading;
  return before?.kind === "paragraph" && block.kind === "paragraph" ? undefined : GAP_CHANGE.setOff;
}

/** For a reading that is printed as it was typed: each line is a row, and no rule moves one to the next page. */
export function* composeTyped(blocks: Block[], context: FlowContext): Generator<Unit> {
  const frame = columnFrame(context.frame);
  const flow = createFlow({ ...context, frame }, true);
  const numbers = numberCells(blocks);
  for (const block of blocks) {
    if (block.kind !== "code") yield* blocksAt(flow, [block], 0, 0, 0);
    else
      for (const unit of keptWhole(codeUnits(block, frame.measure, numbers, true), frame.lines))
        yield place(flow, unit, 0);
  }
}

export function composeNote(mark: string, blocks: readonly Block[], context: FlowContext): Iterable<Unit> {
  const flow = createFlow(context, false);
  // All the notes of a right-to-left reading have their marks at the right, even those that are only an address.
  if (!flow.isMirrored) turnTo(flow, blocks);
  return item(flow, mark, mark.length, blocks, 0, 0, 1);
}

/** Which blocks stand across the columns of a page: pictures, what is too wide for a column, and their headings. */
function blocksAcross(blocks: Block[], measure: number): boolean[] {
  const across = blocks.map((block, index) => {
    const before = blocks[index - 1];
    const isAddress = before?.kind === "image" && before.picture?.crisp === true;
    let widest = widestLine([block]);
    eachBlock([block], (inner) => {
      if (inner.kind === "image" && inner.picture) widest = Infinity;
      if (inner.kind === "table" && !inner.dialogue) widest = Math.max(widest, naturalWidth(inner));
    });
    const isIndented = block.kind === "list" || block.kind === "quote";
    return isAddress || widest > measure - (isIndented ? QUOTE_INDENT : 0);
  });
  for (let index = blocks.length - 2; index >= 0; index--)
    if (blocks[index]!.kind === "heading") across[index] = across[index + 1]!;
  return across;
}

function* blocksAt(
  flow: Flow,
  blocks: readonly Block[],
  indent: number,
  depth: number,
  gap: number,
): Generator<Unit> {
  for (const block of blocks) {
    flow.gap ??= gap;
    if (block.kind === "quote")
      yield* blocksAt(flow, block.blocks, indented(flow, indent, quoteIndent(flow)), depth, 1);
    else if (block.kind === "list") yield* list(flow, block, indent, depth);
    else if (block.kind === "heading") yield* heading(flow, block.level, block.content, indent);
    else if (block.kind === "image") yield* image(flow, block, indent);
    else if (block.kind === "code") yield* code(flow, block, indent);
    else if (block.kind === "pageBreak") openPage(flow);
    else for (const unit of leafUnits(flow, block, proseStyle(flow, indent))) yield place(flow, unit, indent);
  }
}

type Leaf = Extract<Block, { kind: "paragraph" | "verse" | "table" | "rule" | "pages" }>;

function leafUnits({ cite, lines, frame }: Flow, block: Leaf, style: ProseStyle): Iterable<Unit> {
  switch (block.kind) {
    case "paragraph":
      return asOneParagraph(proseUnits(styleInlines(block.content, { cite }), style));
    case "verse": {
      const texts = block.lines.flatMap((line) => styleInlines(line, { cite, keepSpaces: true }));
      return asOneParagraph(verseUnits(texts, style, lines, VERSE_HANG));
    }
    case "pages": {
      const rows = block.pages.flat().map((row) => row.map(({ text }) => text).join(""));
      return asOneParagraph(codeUnits({ kind: "code", lines: rows }, style.width, 0, false));
    }
    case "table":
      return block.dialogue
        ? dialogueUnits(block, style, cite, lines)
        : tableUnits(block, style, cite, lines, frame.isRoll === true);
    case "rule":
      return [fixedUnit([[{ text: "-".repeat(style.width) }]])];
  }
}

/** Code that is wider than the text takes what room the margins can spare, and after that its own indent. */
function* code(flow: Flow, block: Code, indent: number): Generator<Unit> {
  const { frame, lines, isMirrored } = flow;
  // A program keeps its own direction within a right-to-left list or note.
  if (isMirrored && blocksDirection([block]) === "ltr") {
    yield* markersAlone(flow);
    flow.isMirrored = false;
  }
  const room = typedRoom(frame);
  const cells = room > frame.measure ? widestLine([block], room) : 0;
  if (indent + cells > frame.measure + (frame.spareMargins?.right ?? 0)) yield* markersAlone(flow);
  indent = Math.min(indent, room - cells);
  flow.frame = widened(frame, indent + cells);
  const units = codeUnits(block, flow.frame.measure - indent, numberCells([block]), false);
  for (const unit of asOneParagraph(keptWhole(units, lines))) yield place(flow, unit, indent);
  flow.frame = frame;
  flow.isMirrored = isMirrored;
}

function proseStyle({ frame, hyphenator, isMirrored }: Flow, indent: number): ProseStyle {
  const justify = beforeMirroring(frame.justify, isMirrored);
  return { width: frame.measure - indent, justify, hyphenator, isMirrored };
}

function quoteIndent({ frame }: Flow): number {
  return frame.measure >= ROOMY_MEASURE ? QUOTE_INDENT : QUOTE_INDENT / 2;
}

function indented({ frame }: Flow, indent: number, more: number): number {
  return Math.min(indent + more, deepestIndent(frame.measure));
}

function* list(
  flow: Flow,
  { start, marks, tight, items }: List,
  indent: number,
  depth: number,
): Generator<Unit> {
  const markers = items.map((_, index) =>
    plainTitle(
      marks?.[index] ?? (start === undefined ? BULLETS[depth % BULLETS.length]! : `${start + index}.`),
    ),
  );
  const markerCells = markers.reduce((most, marker) => Math.max(most, cellWidth(marker)), 0);
  const gap = tight ? 0 : 1;
  for (const [index, blocks] of items.entries()) {
    flow.gap ??= gap;
    if (index > 0) flow.otherGap = GAP_CHANGE.setOff;
    yield* item(flow, markers[index]!, markerCells, blocks, indent, depth + 1, gap);
  }
}

/** Blocks that hang from a marker. Where the indent has reached its limit, the marker stands out to the left. */
function* item(
  flow: Flow,
  marker: string,
  markerCells: number,
  blocks: readonly Block[],
  indent: number,
  depth: number,
  gap: number,
): Generator<Unit> {
  const inner = indented(flow, indent, markerCells + 1);
  const column = inner - cellWidth(marker) - 1;
  if (column < cellWidth(flow.markers) + (flow.markers ? 1 : 0)) yield* markersAlone(flow);
  if (marker) flow.markers += spaces(column - cellWidth(flow.markers)) + marker;
  if (column < 0) yield* markersAlone(flow);
  yield* blocksAt(flow, blocks, inner, depth, gap);
  if (flow.markers) {
    yield* markersAlone(flow);
    flow.gap = undefined;
  }
}

function* heading(flow: Flow, level: number, content: Inline[], indent: number): Generator<Unit> {
  const unit = headingUnit(level, content, proseStyle(flow, indent), flow);
  if (!unit) return;
  if (level <= flow.frame.newPageLevel && flow.hasText) openPage(flow);
  yield place(flow, unit, indent);
}

function* image(flow: Flow, { picture, alt, width }: Image, indent: number): Generator<Unit> {
  const { frame, lines } = flow;
  const style = proseStyle(flow, indent);
  if (!picture) {
    if (plainTitle(alt) === "") return;
    for (const unit of asOneParagraph(proseUnits([styleString(`[${alt.trim()}]`, { italic: true })], style)))
      yield place(flow, unit, indent);
    return;
  }
  yield* markersAlone(flow);
  // It leaves room for the headings above it and the address below it, which have to share its page.
  const mostLines = Math.max(
    Math.ceil(lines / 2),
    lines - flow.headingLines - (picture.crisp ? ADDRESS_LINES : 0),
  );
  yield place(flow, figureUnit(picture, width, indent, mostLines, frame), indent);
  // A QR code stays with the first line of its address. Its white border is gap enough between the two.
  if (picture.crisp) Object.assign(flow, { held: 1, gap: 0 });
}
