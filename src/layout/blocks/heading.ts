import type { Inline, Metadata } from "../../model/document.js";
import type { Span, Style } from "../../model/page.js";
import { withoutHints } from "../lines/characters.js";
import { inset } from "../lines/justify.js";
import { spaces, spansWidth } from "../lines/spans.js";
import { styleInlines, styleString } from "../lines/styled-text.js";
import type { Frame } from "../pages/frame.js";
import { HELD_LINES, type FlowContext } from "./flow.js";
import { dueAfter, proseRows, type ProseStyle } from "./prose.js";
import { fixedUnit, type Unit } from "./unit.js";

const HEADING_RULES = ["=", "-"];

function headingStyle(level: number): Style {
  return level <= 2 ? { bold: true } : level === 3 ? { bold: true, underline: true } : { italic: true };
}

/** Nothing for a heading with no ink. */
export function headingUnit(
  level: number,
  content: Inline[],
  style: ProseStyle,
  { frame, cite }: FlowContext,
): Unit | undefined {
  const { width, isMirrored } = style;
  const justify = style.justify === "full" ? "left" : style.justify;
  const texts = styleInlines(content, { cite, style: headingStyle(level) });
  const rows = proseRows(texts, { width, justify, isMirrored });
  if (rows.length === 0) return undefined;

  const rule = HEADING_RULES[level - 1];
  // On a page too short for it, the rule would only push the text away from its heading.
  if (rule && rows.length + 2 + HELD_LINES <= frame.lines) {
    const cells = rows.reduce((most, row) => Math.max(most, inkCells(row)), 1);
    rows.push([{ text: spaces(inset(width - cells, justify)) + rule.repeat(cells) }]);
  }
  return Object.assign(fixedUnit(rows, dueAfter(texts)), { heading: { level, title: plainWords(content) } });
}

function inkCells(row: Span[]): number {
  const { text } = row[0]!;
  return spansWidth(row) - (text.length - text.trimStart().length);
}

/** The title block, if there is anything to put in it. */
export function titleUnit(
  { title = "", subtitle = "", author = "", date = "" }: Metadata,
  frame: Frame,
  isMirrored: boolean,
): Unit | undefined {
  const texts = [
    styleString(title, { bold: true }),
    styleString(subtitle, { italic: true }),
    styleString(author),
    styleString(date),
  ];
  const rows = proseRows(texts, { width: frame.measure, justify: "center", isMirrored });
  return rows.length === 0
    ? undefined
    : Object.assign(fixedUnit(rows), { heading: { level: 0, title: plainTitle(title) } });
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
