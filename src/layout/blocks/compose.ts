// Turns blocks into the units that the page breaker places.
import type { Block, Image, Inline, List, Metadata } from "../../model/document.js";
import type { Span, Style } from "../../model/page.js";
import { withoutHints } from "../lines/characters.js";
import { codeUnits } from "./code.js";
import { figureUnit } from "./figure.js";
import type { Frame } from "../pages/frame.js";
import type { Hyphenator } from "../lines/hyphenate.js";
import { inset } from "../lines/justify.js";
import { deepestIndent, dueAfter, proseRows, proseUnits, type ProseStyle } from "./prose.js";
import { styleString, styleInlines, type Cite } from "../lines/styled-text.js";
import { spaces, spansWidth } from "../lines/spans.js";
import { tableUnits } from "./table.js";
import { fixedUnit, asOneParagraph, type Unit } from "./unit.js";

export interface Context {
  frame: Frame;
  hyphenator: Hyphenator | undefined;
  cite: Cite;
  /** The most lines that a figure may take. */
  lines: number;
}

/** What the blocks so far ask of the next unit. Indents are cells from the left margin. */
interface Flow extends Context {
  /** The empty lines before it. Undefined inside a block, where each unit has a gap of its own. */
  gap: number | undefined;
  mayOpenPages: boolean;
  opensPage: boolean;
  /** Whether anything but headings has come since a page was last opened. */
  hasText: boolean;
  /** The lines that the headings just above take together. */
  headingLines: number;
  /** How many more lines must stay on the page of the last heading. */
  held: number;
  /** Bullets and numbers that wait for the first line of their item. */
  markers: string;
}

/** A heading stays on one page with this many lines of what follows. */
const HELD_LINES = 2;
/** The room kept under a QR code. An address of up to three rows cannot be split without a widow or orphan. */
const ADDRESS_LINES = 3;
const BULLETS = ["*", "-", "+"];
const HEADING_RULES = ["=", "-"];
const VERSE_HANG = 4;
/** A line of verse or code that takes more rows than this, or than a quarter of the page, may be split. */
const MOST_ROWS_KEPT_WHOLE = 4;
/** In narrower rows a quote is indented by two cells instead of four. */
const ROOMY_MEASURE = 48;

export function* composeBlocks(
  blocks: readonly Block[],
  context: Context,
  metadata: Metadata = {},
): Generator<Unit> {
  const flow = createFlow(context, true);
  yield* titleBlock(flow, metadata);
  const textEnd = blocks.findLastIndex(({ kind }) => kind !== "heading" && kind !== "pageBreak") + 1;
  yield* blocksAt(flow, blocks.slice(0, textEnd), 0, 0, 1);
  // Headings that nothing follows open no page, as they would have it to themselves.
  flow.hasText = false;
  yield* blocksAt(flow, blocks.slice(textEnd), 0, 0, 1);
}

export function composeNote(mark: string, blocks: readonly Block[], context: Context): Iterable<Unit> {
  return item(createFlow(context, false), mark, mark.length, blocks, 0, 0, 1);
}

function createFlow(context: Context, mayOpenPages: boolean): Flow {
  return {
    ...context,
    mayOpenPages,
    gap: 0,
    opensPage: false,
    hasText: false,
    headingLines: 0,
    held: 0,
    markers: "",
  };
}

/** Gives a unit its indent, its gap and its ties to the headings above, and moves the flow on past it. */
function place(flow: Flow, unit: Unit, indent: number, isHeading = false): Unit {
  const { justify } = flow.frame;
  const { left } = flow.frame.margins;
  const { count } = unit.variants[0]!;
  unit.indent = left + indent;
  if (flow.markers) {
    unit.markers = spaces(left) + flow.markers.padEnd(indent);
    unit.markersFloat =
      (justify === "right" || justify === "center") && unit.variants[0]!.lines !== undefined;
  }
  unit.gap = flow.gap ?? unit.gap;
  unit.opensPage = flow.opensPage;
  // A heading is tied to the one before only if nothing stands between them. Otherwise a series of short sections
  // would all have to share one page.
  if (!isHeading) unit.held = Math.max(unit.held, flow.held);
  else if (flow.headingLines > 0) unit.held = 1;

  flow.held = isHeading ? HELD_LINES : Math.max(0, flow.held - count);
  flow.headingLines = isHeading ? flow.headingLines + count + 1 : 0;
  flow.hasText ||= !isHeading;
  flow.gap = undefined;
  flow.opensPage = false;
  flow.markers = "";
  return unit;
}

function openPage(flow: Flow): void {
  if (!flow.mayOpenPages) return;
  Object.assign(flow, { opensPage: true, hasText: false, headingLines: 0, held: 0 });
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
    else if (block.kind === "pageBreak") openPage(flow);
    else for (const unit of leafUnits(flow, block, proseStyle(flow, indent))) yield place(flow, unit, indent);
  }
}

type Leaf = Extract<Block, { kind: "paragraph" | "verse" | "code" | "table" | "rule" | "pages" }>;

function leafUnits({ cite, lines }: Flow, block: Leaf, style: ProseStyle): Iterable<Unit> {
  switch (block.kind) {
    case "paragraph":
      return asOneParagraph(proseUnits(styleInlines(block.content, { cite }), style));
    case "verse": {
      const texts = block.lines.flatMap((line) => styleInlines(line, { cite, keepSpaces: true }));
      const isFlushLeft = style.justify === "left" || style.justify === "full";
      const verse: ProseStyle = isFlushLeft ? { ...style, justify: "left", hang: VERSE_HANG } : style;
      return asOneParagraph(keptWhole(proseUnits(texts, { ...verse, hyphenator: undefined }), lines));
    }
    case "code":
      return asOneParagraph(keptWhole(codeUnits(block.lines, style.width), lines));
    case "pages": {
      const rows = block.pages.flat().map((row) => row.map(({ text }) => text).join(""));
      return asOneParagraph(codeUnits(rows, style.width));
    }
    case "table":
      return tableUnits(block, style, cite, lines);
    case "rule":
      return [fixedUnit([[{ text: "-".repeat(style.width) }]])];
  }
}

/** A line of verse or code stays on one page with the rows that it turns over to, if they are few. */
function* keptWhole(units: Iterable<Unit>, pageLines: number): Generator<Unit> {
  for (const unit of units) {
    if (unit.variants[0]!.count <= Math.min(MOST_ROWS_KEPT_WHOLE, pageLines / 4)) {
      unit.whole = "split-line";
      unit.variants.length = 1;
    }
    yield unit;
  }
}

function proseStyle({ frame, hyphenator }: Flow, indent: number): ProseStyle {
  return { width: frame.measure - indent, justify: frame.justify, hyphenator };
}

function quoteIndent({ frame }: Flow): number {
  return frame.measure >= ROOMY_MEASURE ? 4 : 2;
}

function indented({ frame }: Flow, indent: number, more: number): number {
  return Math.min(indent + more, deepestIndent(frame.measure));
}

function* list(flow: Flow, { start, tight, items }: List, indent: number, depth: number): Generator<Unit> {
  const marker = (index: number) =>
    start === undefined ? BULLETS[depth % BULLETS.length]! : `${start + index}.`;
  const markerCells = marker(items.length - 1).length;
  const gap = tight ? 0 : 1;
  for (const [index, blocks] of items.entries()) {
    flow.gap ??= gap;
    yield* item(flow, marker(index), markerCells, blocks, indent, depth + 1, gap);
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
  const column = inner - marker.length - 1;
  if (column < flow.markers.length + (flow.markers ? 1 : 0)) yield* markersAlone(flow);
  flow.markers = flow.markers.padEnd(column) + marker;
  if (column < 0) yield* markersAlone(flow);
  yield* blocksAt(flow, blocks, inner, depth, gap);
  if (flow.markers) {
    yield* markersAlone(flow);
    flow.gap = undefined;
  }
}

/** Sets waiting markers on a line of their own, where no text can stand beside them. */
function* markersAlone(flow: Flow): Generator<Unit> {
  const { markers } = flow;
  if (!markers) return;
  flow.markers = "";
  const width = flow.frame.measure;
  const rows =
    markers.length <= width
      ? [[{ text: markers }]]
      : proseRows([styleString(markers)], { width, justify: "left" });
  yield place(flow, fixedUnit(rows), 0);
  flow.gap = 0;
}

function headingStyle(level: number): Style {
  return level <= 2 ? { bold: true } : level === 3 ? { bold: true, underline: true } : { italic: true };
}

function* heading(flow: Flow, level: number, content: Inline[], indent: number): Generator<Unit> {
  const { frame, cite } = flow;
  const width = frame.measure - indent;
  const justify = frame.justify === "full" ? "left" : frame.justify;
  const texts = styleInlines(content, { cite, style: headingStyle(level) });
  const rows = proseRows(texts, { width, justify });
  if (rows.length === 0) return;

  const rule = HEADING_RULES[level - 1];
  // On a page too short for it, the rule would only push the text away from its heading.
  if (rule && rows.length + 2 + HELD_LINES <= frame.lines) {
    const cells = rows.reduce((most, row) => Math.max(most, inkCells(row)), 1);
    rows.push([{ text: spaces(inset(width - cells, justify)) + rule.repeat(cells) }]);
  }
  if (level <= frame.newPageLevel && flow.hasText) openPage(flow);
  const unit = fixedUnit(rows, dueAfter(texts));
  unit.heading = { level, title: plainWords(content) };
  yield place(flow, unit, indent, true);
}

function inkCells(row: Span[]): number {
  const { text } = row[0]!;
  return spansWidth(row) - (text.length - text.trimStart().length);
}

export function plainWords(content: Inline[]): string {
  const pieces = content.map((inline) =>
    inline.kind === "text" ? inline.text : inline.kind === "break" ? " " : "",
  );
  return plainTitle(pieces.join(""));
}

export function plainTitle(text: string): string {
  return withoutHints(text).replace(/ {2,}/g, " ").trim();
}

function* titleBlock(
  flow: Flow,
  { title = "", subtitle = "", author = "", date = "" }: Metadata,
): Generator<Unit> {
  const texts = [
    styleString(title, { bold: true }),
    styleString(subtitle, { italic: true }),
    styleString(author),
    styleString(date),
  ];
  const rows = proseRows(texts, { width: flow.frame.measure, justify: "center" });
  if (rows.length === 0) return;
  const unit = fixedUnit(rows);
  unit.heading = { level: 0, title: plainTitle(title) };
  yield place(flow, unit, 0, true);
}

function* image(flow: Flow, { picture, alt }: Image, indent: number): Generator<Unit> {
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
  yield place(flow, figureUnit(picture, frame.margins.left + indent, style.width, mostLines, frame), indent);
  // A QR code stays with the first line of its address. Its white border is gap enough between the two.
  if (picture.crisp) Object.assign(flow, { held: 1, gap: 0 });
}
