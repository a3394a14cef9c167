/** Reads a `table` element, which may hold data, a play, or only the arrangement of a page. */
import type { Block } from "../../model/document.js";
import { plainText } from "../inlines.js";
import { type Cell, cellContent, tableBlocks } from "./assemble.js";
import { type Element, isElement, labels, type Node } from "./tree.js";

/** A table that does not call itself a play is one if few short names take many turns at whole sentences. */
const PLAY = { turns: 6, turnsPerSpeaker: 2, nameCharacters: 30, sentenceShare: 0.8 };

function readsAsPlay(rows: Cell[][]): boolean {
  if (rows.length < PLAY.turns || rows.some((row) => row.length !== 2 || row[0]!.blocks.length > 1))
    return false;
  const [speakers, speeches] = [0, 1].map((x) => rows.map((row) => plainText(cellContent(row[x]!.blocks))));
  return (
    speakers!.some(Boolean) &&
    speakers!.every((name) => name.length <= PLAY.nameCharacters && /^(\p{Lu}\D*)?$/u.test(name)) &&
    new Set(speakers).size * PLAY.turnsPerSpeaker <= rows.length &&
    speeches!.filter((speech) => /[.!?—]\P{L}{0,3}$/u.test(speech)).length >= PLAY.sentenceShare * rows.length
  );
}

function dialogue(rows: Cell[][]): Block[] {
  const turns = rows.map((row) => {
    const speaker = row.length > 1 ? row[0]!.blocks : [];
    const speech = row.slice(row.length > 1 ? 1 : 0).flatMap(({ blocks }) => blocks);
    return [cellContent(speaker), cellContent(speech)];
  });
  return [{ kind: "table", dialogue: true, align: ["left", "left"], rows: turns }];
}

export function readTable(table: Element, read: (nodes: Node[]) => Block[]): Block[] {
  const rows: Cell[][] = [[]];
  // The caption, and whatever else stands between the cells.
  const loose: Node[] = [];
  let hasHead = true;
  let namesSpeakers = false;
  let filledRows = 0;
  (function visit(parent: Element) {
    for (const node of parent.children) {
      if (isElement(node) && /^t[dh]$/.test(node.name)) {
        const { colspan, rowspan, align, style = "" } = node.attributes;
        const blocks = read([node]);
        if (rows.at(-1)!.length === 0) {
          filledRows++;
          namesSpeakers ||= /\bpersona\b/.test(labels(node));
        }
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
  const filled = rows.filter((row) => row.some(({ blocks }) => blocks.length > 0));
  if (namesSpeakers || (!hasHead && readsAsPlay(filled))) return [...read(loose), ...dialogue(filled)];
  const isLayout = table.attributes.role === "presentation";
  return [
    ...read(loose),
    ...(isLayout ? rows.flat().flatMap((cell) => cell.blocks) : tableBlocks(rows, hasHead)),
  ];
}
