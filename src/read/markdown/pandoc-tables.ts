// Pandoc's simple, multiline and grid tables, whose columns are told by where they stand. See its manual, "Tables".
import type { StateBlock } from "markdown-it";
import { cellWidth, clusters } from "../../text/cells.js";
import { expandTabs } from "../../text/tabs.js";
import { CODE_INDENT, findLine, lineText, type BlockRule } from "./block-rules.js";

const COLUMN_RULE = /^-{2,}(?: +-{2,})+\s*$/;
const EDGE = /^-{3,}\s*$/;
const GRID_RULE = /^\+(?:[-=:]{2,}\+)+\s*$/;

interface DashedTable {
  /** The line of dashes that shows the columns. */
  rule: string;
  /** The column at which each cell starts. */
  starts: number[];
  /** Each row's lines. */
  rows: string[][];
  hasHead: boolean;
  /** The line after the table. */
  end: number;
}

const isSetIn = (state: StateBlock, line: number) => state.sCount[line]! - state.blkIndent >= CODE_INDENT;
const linesOf = (state: StateBlock, from: number, to: number) =>
  state.getLines(from, to, state.blkIndent, false).split("\n").map(expandTabs);

/** Cuts a line at some columns. A word that stands across one stays whole, in the cell where it starts. */
function cellsOf(line: string, starts: number[]): string[] {
  const cells = starts.map(() => "");
  let [column, cell] = [0, 0];
  for (const cluster of clusters(line)) {
    if (!/\S$/.test(cells[cell]!.slice(-1))) while (column >= (starts[cell + 1] ?? Infinity)) cell++;
    cells[cell] += cluster;
    column += cellWidth(cluster);
  }
  return cells;
}

function dashedTable(state: StateBlock, start: number, end: number): DashedTable | undefined {
  const first = lineText(state, start);
  const isFramed = EDGE.test(first) && !state.isEmpty(start + 1);
  let ruleLine = COLUMN_RULE.test(first) ? start : start + 1;
  if (isFramed) ruleLine = findLine(state, start + 1, end, /^-{2}|^$/) ?? end;
  if (ruleLine + 1 >= end || !COLUMN_RULE.test(lineText(state, ruleLine)) || state.isEmpty(ruleLine + 1))
    return undefined;

  // The head may be set in as far as code, over a column that is aligned to the right.
  if (isSetIn(state, ruleLine)) return undefined;

  const hasHead = ruleLine > start;
  const closing = findLine(state, ruleLine + 1, end, hasHead && !isFramed ? /^-{2}[- ]*$|^$/ : /^-{2}[- ]*$/);
  const isClosed =
    closing !== undefined &&
    lineText(state, closing).trim().length >= lineText(state, ruleLine).trim().length;
  if (!isClosed && (isFramed || !hasHead)) return undefined;
  let last = closing ?? ruleLine + 1;
  while (
    closing === undefined &&
    last < end &&
    state.sCount[last]! >= state.blkIndent &&
    !state.isEmpty(last)
  )
    last++;
  const body = linesOf(state, ruleLine + 1, last);
  const isMultiline = isFramed || body.some((line) => !line.trim());
  const rows = isMultiline
    ? body
        .join("\n")
        .split(/\n\s*\n/)
        .map((row) => row.split("\n"))
    : body.map((line) => [line]);
  if (hasHead) rows.unshift(linesOf(state, isFramed ? start + 1 : start, ruleLine));
  const rule = linesOf(state, ruleLine, ruleLine + 1)[0]!;
  const starts = Array.from(rule.matchAll(/-+/g), ({ index }) => index);
  return { rule, starts, rows, hasHead, end: closing === undefined ? last : last + 1 };
}

/** A column is set to the right where its first line is flush with its dashes there only, and centred where at neither end. */
function alignments(rule: string, line: string): string[] {
  return Array.from(rule.matchAll(/-+/g), ({ index, 0: dashes }) => {
    if (line[index]?.trim() || !line.slice(index, index + dashes.length).trim()) return "left";
    return line[index + dashes.length - 1]?.trim() ? "right" : "center";
  });
}

function pushTable(state: StateBlock, rows: string[][][], hasHead: boolean, align: string[]): void {
  state.push("table_open", "table", 1);
  rows.forEach((lines, row) => {
    const tag = hasHead && row === 0 ? "th" : "td";
    state.push("tr_open", "tr", 1);
    align.forEach((side, column) => {
      state.push(`${tag}_open`, tag, 1).attrSet("align", side);
      const text = lines.map((cells) => cells[column]!.trim()).join("\n");
      // A cell cannot hold blocks, so its paragraphs and items become lines.
      state.push("inline", "", 0).content = text.trim().replace(/\n{2,}|\n(?=(?:[-*+]|\d+\.) )/g, "<br>");
      state.push(`${tag}_close`, tag, -1);
    });
    state.push("tr_close", "tr", -1);
  });
  state.push("table_close", "table", -1);
}

function gridTable(state: StateBlock, start: number, end: number): boolean {
  let last = start + 1;
  while (last < end && /^[+|]/.test(lineText(state, last)) && state.sCount[last]! >= state.blkIndent) last++;
  const lines = linesOf(state, start, last).map((line) => line.trim());
  if (lines.length < 3) return false;
  state.line = last;
  const rows: string[][][] = [];
  for (const line of lines) {
    if (GRID_RULE.test(line)) rows.push([]);
    else rows.at(-1)!.push(line.split(/(?<!\\)\|/).slice(1, -1));
  }
  const headRule = lines.find((line) => GRID_RULE.test(line) && line.includes("="));
  const columns = (headRule ?? lines[0]!).split("+").slice(1, -1);
  const isRegular =
    lines.every((line) => GRID_RULE.test(line) || /^\|.*\|$/.test(line)) &&
    rows.flat().every((cells) => cells.length === columns.length);
  // With cells that span others, it stays the drawing that it is.
  if (!isRegular) state.push("code_block", "", 0).content = lines.join("\n");
  else {
    const align = columns.map((rule) =>
      !rule.endsWith(":") ? "left" : rule[0] === ":" ? "center" : "right",
    );
    pushTable(
      state,
      rows.filter((row) => row.length > 0),
      headRule !== undefined,
      align,
    );
  }
  return true;
}

export const pandocTable: BlockRule = (state, start, end) => {
  if (GRID_RULE.test(lineText(state, start))) return !isSetIn(state, start) && gridTable(state, start, end);
  const table = dashedTable(state, start, end);
  if (!table) return false;
  const rows = table.rows.map((lines) => lines.map((line) => cellsOf(line, table.starts)));
  pushTable(state, rows, table.hasHead, alignments(table.rule, table.rows[0]![0]!));
  state.line = table.end;
  return true;
};
