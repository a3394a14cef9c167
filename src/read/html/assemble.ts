/** Builds the blocks that HTML, EPUB, DOCX and PDF have in common. */
import type { Block, Document, Image, Inline, Table } from "../../model/document.js";
import { hasUnspaced } from "../../text/scripts.js";
import { blockLines, plainText, splitAtBreaks, tidy, withBreaks } from "../inlines.js";

/** Lines of verse are shorter than this; a longer one before a break is prose. */
const VERSE_COLUMNS = 90;
const MAX_TABLE_COLUMNS = 64;
/** Spans may add this many empty places for each real cell, and this many more, so a small file makes no huge grid. */
const PADDING = { perCell: 8, extra: 1000 };
/** A cell of data holds no more than this. A fuller one is a column of the page. */
const DATA_CELL = { blocks: 4, characters: 1500 };
/** An alt text this short is a decorated initial, perhaps with its opening quotation mark. */
const INITIAL_CHARACTERS = 2;
/** A title page ends at a longer block than this, or after so many blocks that say something new. */
const TITLE_PAGE = { characters: 300, otherBlocks: 3 };
const SCRIPTS = { plain: "0123456789+-−=()", super: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾", sub: "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎" };

/** A raised or lowered number stays so, or 10³ would read as 103. Letters, as in 2nd, are left on the line. */
export function scripted(text: string, script: "super" | "sub"): string {
  if (!/\d/.test(text) || !/^[\d\s,+−=()-]+$/.test(text)) return text;
  return text.replace(/[^\s,]/g, (character) => SCRIPTS[script][SCRIPTS.plain.indexOf(character)]!);
}

/** A ruby reading as it follows its base. */
export function rubyText(reading: string): string {
  return hasUnspaced(reading) ? `（${reading}）` : `(${reading})`;
}

export function isWebAddress(address: string): boolean {
  return /^(https?|ftp|mailto):/i.test(address);
}

/** The link that follows a label, unless the label is empty or is the address itself. */
export function linkAfter(label: (Inline | Image)[], url: string | undefined): Inline[] {
  const core = (address: string) => bare(address.replace(/^(https?:\/\/|mailto:)?(www\.)?/i, ""));
  const text = label
    .map((item) => (item.kind === "text" ? item.text : ""))
    .join("")
    .trim();
  return url && isWebAddress(url) && text && core(text) !== core(url) ? [{ kind: "link", url }] : [];
}

function hasInk(inline: Inline): boolean {
  return inline.kind === "note" || (inline.kind === "text" && /\S/.test(inline.text));
}

function verseLine(line: Inline[]): Inline[] {
  const [first, ...rest] = line;
  if (first?.kind !== "text") return line;
  return [
    { ...first, text: first.text.replace(/^\s+/, (indent) => indent.replace(/[^\u3000]/g, " ")) },
    ...rest,
  ];
}

/** An empty line separates paragraphs or stanzas, and short lines between breaks are verse. */
function textBlocks(content: Inline[]): Block[] {
  const stanzas: Inline[][][] = [[]];
  for (const line of splitAtBreaks(tidy(content))) {
    if (line.some(hasInk)) stanzas.at(-1)!.push(line);
    else stanzas.push([]);
  }
  return stanzas.flatMap((stanza): Block[] => {
    if (stanza.length > 1 && stanza.every((line) => plainText(line).length < VERSE_COLUMNS))
      return [{ kind: "verse", lines: stanza.map(verseLine) }];
    return stanza.length > 0 ? [{ kind: "paragraph", content: tidy(withBreaks(stanza.map(verseLine))) }] : [];
  });
}

/**
 * The blocks of a run of text and images. An image that is a letter, or stands within a sentence as a symbol or
 * formula does, gives its alt text. The others stand before or after the text.
 */
export function runBlocks(run: (Inline | Image)[]): Block[] {
  const isText = (item: Inline | Image) => item.kind !== "image" && hasInk(item);
  const [first, last] = [run.findIndex(isText), run.findLastIndex(isText)];
  const before: Block[] = [];
  const after: Block[] = [];
  const content = run.flatMap((item, index): Inline[] => {
    if (item.kind !== "image") return [item];
    const inSentence = index > first && index < last && run[index - 1]!.kind !== "break";
    if (first >= 0 && item.alt && (inSentence || item.alt.length <= INITIAL_CHARACTERS))
      return [{ kind: "text", text: item.alt }];
    (index < first ? before : after).push(item);
    return [];
  });
  return [...before, ...textBlocks(content), ...after];
}

/** A heading on one line. One that is only a picture stays a picture. */
export function headingBlocks(level: number, blocks: Block[]): Block[] {
  const content = blockLines(blocks)
    .flatMap((line): Inline[] => [...line, { kind: "break" }])
    .map((inline): Inline => (inline.kind === "break" ? { kind: "text", text: " " } : inline));
  return content.some(hasInk) ? [{ kind: "heading", level, content: tidy(content) }] : blocks;
}

export interface Cell {
  blocks: Block[];
  columns?: number;
  rows?: number;
  align?: string;
}

/** Spanning cells are followed by empty ones. Undefined where the grid would be too wide or mostly padding. */
function placeCells(rows: Cell[][]): (Cell | undefined)[][] | undefined {
  const coveredUntil: number[] = [];
  const grid: (Cell | undefined)[][] = [];
  for (const [y, row] of rows.entries()) {
    const placed: (Cell | undefined)[] = [];
    let x = 0;
    for (const cell of row) {
      while ((coveredUntil[x] ?? 0) > y) x++;
      if (x >= MAX_TABLE_COLUMNS) return undefined;
      placed[x] = cell;
      const end = Math.min(x + Math.max(cell.columns || 1, 1), MAX_TABLE_COLUMNS);
      for (; x < end; x++) coveredUntil[x] = y + (cell.rows || 1);
    }
    grid.push(placed);
  }
  const cells = rows.reduce((sum, row) => sum + row.length, 0);
  return rows.length * coveredUntil.length > PADDING.perCell * cells + PADDING.extra ? undefined : grid;
}

function isPageFrame(cell: Cell): boolean {
  return (
    cell.blocks.length > DATA_CELL.blocks ||
    cell.blocks.some(({ kind }) => kind === "table" || kind === "heading") ||
    plainText(blockLines(cell.blocks).flat()).length > DATA_CELL.characters
  );
}

/** A table of data, or the blocks of its cells in order where it only arranges a page. */
export function tableBlocks(cells: Cell[][], hasHead: boolean): Block[] {
  const grid = placeCells(cells)?.filter((row) => row.some((cell) => cell?.blocks.length)) ?? [];
  const width = grid.reduce((most, row) => Math.max(most, row.length), 0);
  const used = Array.from({ length: width }, (_, x) => x).filter((x) =>
    grid.some((row) => row[x]?.blocks.some(({ kind }) => kind !== "image")),
  );
  const flat = cells.flat();
  if (used.length < 2 || flat.some(isPageFrame)) return flat.flatMap((cell) => cell.blocks);
  const rows = grid.map((row) => used.map((x) => tidy(withBreaks(blockLines(row[x]?.blocks ?? [])))));
  const align = used.map((x) => {
    const stated = grid.at(-1)![x]?.align;
    return stated === "right" || stated === "center" ? stated : "left";
  });
  const table: Table = { kind: "table", align, rows };
  if (hasHead && rows.length > 1) table.head = rows.shift();
  // Cells hold only text, so the pictures of a column that has no text follow the table.
  const pictures = grid.flatMap((row) =>
    row.flatMap((cell, x) => (used.includes(x) ? [] : (cell?.blocks ?? []))),
  );
  return [table, ...pictures];
}

/** A text without case, spaces or punctuation, for telling whether two are the same. */
export function bare(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "");
}

/** An image's alt text would print twice where its caption says the same. */
function withoutRepeatedAlt(block: Block, next: Block | undefined): Block {
  const isRepeated =
    block.kind === "image" && next?.kind === "paragraph" && plainText(next.content) === block.alt;
  return isRepeated ? { ...block, alt: "" } : block;
}

/** Takes out the opening lines that the title block will print anyway, and alt texts that a caption repeats. */
export function withoutRepeats(document: Document): Document {
  const { title, subtitle, author, date } = document.metadata;
  const authors = author?.split(", ") ?? [];
  const fields = [title, subtitle, date, author, ...authors, ...(author ? [`by ${author}`] : [])];
  const repeats = new Set(fields.flatMap((text) => (text ? [bare(text)] : [])));
  const kept: Block[] = [];
  let next = 0;
  for (; next < document.blocks.length && kept.length < TITLE_PAGE.otherBlocks; next++) {
    const block = document.blocks[next]!;
    const content = block.kind === "image" ? [] : blockLines([block]).flat();
    const text = plainText(content);
    if (text.length > TITLE_PAGE.characters) break;
    // After its title page, pandoc's EPUB has the title again, over any text that has no heading.
    const isRepeat = repeats.delete(bare(text)) || (block.kind === "heading" && text === title);
    if (content.some(({ kind }) => kind === "note") || !isRepeat) {
      if (block.kind === "heading") break;
      kept.push(block);
    }
  }
  const blocks = [...kept, ...document.blocks.slice(next)];
  return { ...document, blocks: blocks.map((block, at) => withoutRepeatedAlt(block, blocks[at + 1])) };
}
