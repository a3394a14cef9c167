import { cellWidth } from "../../text/cells.js";
import type { Inline, Table } from "../../model/document.js";
import type { Span } from "../../model/page.js";
import { beforeMirroring, dueAfter, proseRows, proseUnits, type ProseStyle } from "./prose.js";
import { hasInk, styleInlines, type Cite, type StyledText } from "../lines/styled-text.js";
import { append, appendAll, spaces, spansWidth } from "../lines/spans.js";
import { GAP_CHANGE } from "../weights.js";
import { fixedUnit, asOneParagraph, type Unit } from "./unit.js";

type Cell = StyledText[];

/** How the rows of a table are drawn, and the rule under its head. */
interface Grid {
  draw: (row: Cell[]) => Span[][];
  rule: string;
}

const GUTTER = 2;
/** A column that has to wrap gets at least this many cells. */
const NARROWEST_COLUMN = 8;
/** A column is widened to keep a word whole, up to this many cells. */
const LONGEST_WORD = 20;
const RECORD_HANG = 2;

/** The cells that a table takes if none of its cells wraps. */
export function naturalWidth({ head = [], rows }: Table): number {
  const widths: number[] = [];
  for (const row of [head, ...rows]) {
    row.forEach((content, column) => {
      for (const { text } of styleInlines(content, {}))
        widths[column] = Math.max(widths[column] ?? 1, cellWidth(text));
    });
  }
  return gridWidth(widths);
}

function gridWidth(widths: number[]): number {
  return widths.reduce((sum, cells) => sum + cells + GUTTER, -GUTTER);
}

/** `pageLines` is the room on a page, which decides whether the head is worth repeating. */
export function tableUnits(
  table: Table,
  style: ProseStyle,
  cite: Cite,
  pageLines: number,
  isRoll: boolean,
): Iterable<Unit> {
  const columns = table.rows.reduce((most, row) => Math.max(most, row.length), table.head?.length ?? 0);
  const toCells = (row: Inline[][], bold: boolean): Cell[] =>
    row.map((content) => styleInlines(content, { cite, style: { bold } }).filter(hasInk));
  const head = toCells(table.head ?? [], true);
  const body = table.rows.map((row) => toCells(row, false));
  const widthsFor = (wordEnd: RegExp) => columnWidths([head, ...body], columns, style.width, wordEnd);
  // Breaking a few words at their slashes and hyphens is better than giving up the columns.
  const widths = widthsFor(/ /) ?? widthsFor(/ |(?<=\p{L}(?:\/|--?))(?=\p{L})/u);
  const isSlip = isRoll && table.align[columns - 1] === "right";
  // On a slip the prices stand at the right edge. The spare cells go to the last column of text.
  if (widths && isSlip)
    widths[Math.max(0, table.align.slice(0, columns).lastIndexOf("left"))]! +=
      style.width - gridWidth(widths);
  let grid = widths && plainGrid(widths, table.align, style);
  if (isSlip && columns > 1) grid ??= namesAboveGrid([head, ...body], table.align.slice(1, columns), style);
  return grid ? asOneParagraph(gridUnits(head, body, grid, pageLines)) : recordUnits(table, style, cite);
}

function plainGrid(widths: number[], align: Table["align"], { hyphenator, isMirrored }: ProseStyle): Grid {
  const drawCell = (cell: Cell, column: number) =>
    proseRows(cell, {
      width: widths[column]!,
      justify: beforeMirroring(align[column] ?? "left", isMirrored),
      hyphenator,
      isMirrored,
    });
  return {
    draw: (row) => sideBySide(row.map(drawCell), widths),
    rule: widths.map((cells) => "-".repeat(cells)).join(spaces(GUTTER)),
  };
}

/** As on a till's receipt: each name has a row to itself, and its figures stand below it. `align` is theirs. */
function namesAboveGrid(rows: Cell[][], align: Table["align"], style: ProseStyle): Grid | undefined {
  const figures = rows.map((row) => row.slice(1));
  const widths = columnWidths(figures, align.length, style.width, / /);
  if (!widths || align[0] !== "right") return undefined;
  widths[0]! += style.width - gridWidth(widths);
  const { draw } = plainGrid(widths, align, style);
  return {
    draw: ([name = [], ...rest]) => [...proseRows(name, { ...style, justify: "left" }), ...draw(rest)],
    rule: "-".repeat(style.width),
  };
}

/** The cells of each column, or nothing if the columns cannot stand side by side. */
function columnWidths(rows: Cell[][], columns: number, width: number, wordEnd: RegExp): number[] | undefined {
  const natural = new Array<number>(columns).fill(1);
  const least = new Array<number>(columns).fill(NARROWEST_COLUMN);
  for (const row of rows) {
    row.forEach((cell, column) => {
      for (const { text, to } of cell) {
        natural[column] = Math.max(natural[column]!, cellWidth(text.slice(0, to)));
        for (const word of text.split(wordEnd))
          least[column] = Math.max(least[column]!, Math.min(LONGEST_WORD, cellWidth(word)));
      }
    });
  }

  const widths = natural.map((cells, column) => Math.min(cells, least[column]!));
  let spare = width - gridWidth(widths);
  if (spare < 0) return undefined;
  // Each spare cell goes to the column where it saves the most rows.
  const saving = (column: number) =>
    widths[column]! < natural[column]! ? natural[column]! / widths[column]! ** 2 : 0;
  for (; spare > 0; spare--) {
    const neediest = widths.reduce((best, _, column) => (saving(column) > saving(best) ? column : best), 0);
    if (!(saving(neediest) > 0)) break;
    widths[neediest]!++;
  }
  return widths;
}

function* gridUnits(head: Cell[], body: Cell[][], { draw, rule }: Grid, pageLines: number): Generator<Unit> {
  const headRows = draw(head);
  if (headRows.length > 0) {
    headRows.push([{ text: rule }]);
    yield { ...fixedUnit(headRows, dueAfter(head.flat())), whole: "stranded-heading" };
  }

  const drawn = body.map(draw);
  // Where cells wrap, only an empty line shows where one row of the table ends.
  const gap = drawn.some((rows) => rows.length > 1) ? 1 : 0;
  let isFirst = true;
  for (const [index, rows] of drawn.entries()) {
    if (rows.length === 0) continue;
    const unit = fixedUnit(rows, dueAfter(body[index]!.flat()));
    if (!isFirst) unit.gap = gap;
    else if (headRows.length > 0) unit.held = 1;
    if (unit.gap > 0) unit.otherGap = GAP_CHANGE.setOff;
    if (headRows.length > 0 && headRows.length <= pageLines / 2) unit.head = headRows;
    if (rows.length <= pageLines / 2) unit.whole = "split-row";
    isFirst = false;
    yield unit;
  }
}

function sideBySide(cells: Span[][][], widths: number[]): Span[][] {
  const height = cells.reduce((most, rows) => Math.max(most, rows.length), 0);
  return Array.from({ length: height }, (_, line) => {
    const spans: Span[] = [];
    let pending = 0;
    cells.forEach((rows, column) => {
      const row = rows[line] ?? [];
      if (row.length > 0) {
        append(spans, spaces(pending));
        appendAll(spans, row);
        pending = 0;
      }
      pending += widths[column]! - spansWidth(row) + GUTTER;
    });
    return spans;
  });
}

/** Each row of the table as a paragraph of "head: cell" lines. */
function* recordUnits({ head = [], rows }: Table, style: ProseStyle, cite: Cite): Generator<Unit> {
  const labels = head.map((content): Inline[] =>
    styleInlines(content, { cite }).some(hasInk)
      ? [
          ...content.map((inline) => (inline.kind === "text" ? { ...inline, bold: true } : inline)),
          { kind: "text", text: ": " },
        ]
      : [],
  );
  for (const row of rows.length > 0 ? rows : [[]]) {
    const texts = Array.from({ length: Math.max(labels.length, row.length) }, (_, column) =>
      styleInlines([...(labels[column] ?? []), ...(row[column] ?? [])], { cite }).filter(hasInk),
    ).flat();
    let gap = 1;
    for (const unit of asOneParagraph(proseUnits(texts, { ...style, justify: "left", hang: RECORD_HANG }))) {
      unit.gap = gap;
      gap = 0;
      yield unit;
    }
  }
}
