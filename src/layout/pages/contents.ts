import type { Block, Document, Metadata } from "../../model/document.js";
import { eachBlock, inlineGroupsOf } from "../../model/walk.js";
import { composeBlocks } from "../blocks/compose.js";
import { plainWords } from "../blocks/heading.js";
import type { Frame } from "./frame.js";
import { deepestIndent, proseRows } from "../blocks/prose.js";
import { styleString } from "../lines/styled-text.js";
import { setBodies, type PageBody } from "./page-body.js";
import { append, fitting, spansWidth } from "../lines/spans.js";
import { fixedUnit, type Unit } from "../blocks/unit.js";

interface SetReading {
  document: Document;
  bodies: PageBody[];
}

interface Entry {
  text: string;
  isTitle: boolean;
  depth: number;
  /** Counted from the first page after the contents, which is 0. */
  page: number;
}

/** Each reading lists its headings of this many levels, from the highest that it has. */
const LEVELS = 2;
const INDENT = 2;
/** A space, a dot and a space. */
const SHORTEST_LEADER = 3;
const OPENING_CELLS = 40;
const HEADING: Block = { kind: "heading", level: 1, content: [{ kind: "text", text: "Contents" }] };

export function hasHeadings({ blocks }: Document): boolean {
  let found = false;
  eachBlock(blocks, (block) => (found ||= block.kind === "heading" && plainWords(block.content) !== ""));
  return found;
}

/**
 * The pages that list the titles and headings of these readings and go before them. None if there are none.
 * With `isTitled` they open with the title block of the only reading, and are a part of it.
 */
export function contentsBodies(readings: SetReading[], frame: Frame, isTitled: boolean): PageBody[] {
  const entries = listEntries(readings);
  if (entries.length === 0) return [];
  const metadata = readings.length === 1 ? readings[0]!.document.metadata : {};
  if (readings.every(({ bodies }) => bodies[0]?.frame?.direction === "rtl"))
    frame = { ...frame, direction: "rtl" };
  const context = { frame, hyphenator: undefined, cite: () => undefined, lines: frame.lines };
  const set = (firstPage: number, numberCells: number) => {
    const units = [
      ...composeBlocks([HEADING], context, isTitled ? metadata : {}),
      ...entryUnits(entries, firstPage, numberCells, frame),
    ];
    const bodies = [...setBodies(units, [], frame, metadata)];
    return bodies.map((body, index) => ({
      ...body,
      isContents: true,
      endsReading: !isTitled && index === bodies.length - 1,
    }));
  };
  // An endless page has no page numbers to point to.
  if (frame.lines === Infinity) return set(0, 0);

  // The length of the contents depends on the room left for numbers, but not on the numbers themselves.
  for (let numberCells = String(entries.at(-1)!.page).length; ; numberCells++) {
    const firstPage = frame.firstPage + set(0, numberCells).length;
    if (String(firstPage + entries.at(-1)!.page).length <= numberCells) return set(firstPage, numberCells);
  }
}

function listEntries(readings: SetReading[]): Entry[] {
  const entries: Entry[] = [];
  let page = 0;
  for (const { document, bodies } of readings) {
    const headings = bodies.flatMap((body, index) => body.headings.map((heading) => ({ ...heading, index })));
    if (readings.length > 1 && headings[0]?.level !== 0 && document.blocks[0]?.kind !== "heading")
      headings.unshift({ level: 0, title: openingWords(document), row: 0, index: 0 });
    const levels = [...new Set(headings.map(({ level }) => level))].filter(Boolean).sort((a, b) => a - b);
    const listsTitle = headings[0]?.level === 0 && readings.length > 1;
    for (const { level, title, index } of headings) {
      const rank = levels.indexOf(level);
      if (level === 0 ? !listsTitle : rank >= LEVELS) continue;
      const text = level === 0 ? withAuthor(title, document.metadata) : title;
      entries.push({ text, isTitle: level === 0, depth: rank + (listsTitle ? 1 : 0), page: page + index });
    }
    page += bodies.length;
  }
  return entries;
}

/** The first words of a reading, which stand for it in the contents if it has no title. */
function openingWords({ blocks }: Document): string {
  let text = "";
  eachBlock(blocks, (block) => (text ||= plainWords(inlineGroupsOf(block)[0] ?? [])));
  text ||= "Untitled";
  const end = fitting(text, 0, OPENING_CELLS);
  const space = text.lastIndexOf(" ", end);
  return end === text.length ? text : `${text.slice(0, space > 0 ? space : end)}...`;
}

function withAuthor(title: string, { author }: Metadata): string {
  return author ? `${title} (${author})` : title;
}

/** The page numbers take `numberCells` cells. With 0 there are none. */
function* entryUnits(
  entries: Entry[],
  firstPage: number,
  numberCells: number,
  frame: Frame,
): Generator<Unit> {
  const { measure, margins } = frame;
  const isMirrored = frame.direction === "rtl";
  for (const [index, { text, isTitle, depth, page }] of entries.entries()) {
    const indent = Math.min(depth * INDENT, deepestIndent(measure));
    const width = measure - indent;
    const number = String(firstPage + page);
    const textWidth = width - numberCells - SHORTEST_LEADER;
    const hasLeader = numberCells > 0 && textWidth >= Math.max(2, width / 2);
    const styled = styleString(text, { bold: isTitle });
    const rows = proseRows([styled], {
      width: hasLeader ? textWidth : width,
      justify: "left",
      hang: INDENT,
      isMirrored,
    });
    const last = rows.at(-1)!;
    if (hasLeader) append(last, ` ${".".repeat(width - spansWidth(last) - number.length - 2)} ${number}`);
    else if (numberCells > 0) {
      const leader = number.padStart(Math.ceil(numberCells / width) * width, ".");
      for (let at = 0; at < leader.length; at += width) rows.push([{ text: leader.slice(at, at + width) }]);
    }

    const unit = fixedUnit(rows);
    unit.indent = margins.left + indent;
    unit.gap = index === 0 || (isTitle && !entries[index - 1]!.isTitle) ? 1 : 0;
    unit.held = index === 0 || (depth > 0 && entries[index - 1]!.isTitle) ? 1 : 0;
    unit.whole = "split-line";
    if (isMirrored) unit.mirror = frame;
    yield unit;
  }
}
