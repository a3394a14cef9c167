import { cellWidth, clusters } from "../../text/cells.js";
import type { Document, Text } from "../../model/document.js";
import { sameStyle, type Span, type Style } from "../../model/page.js";
import { stripCommands } from "../../text/controls.js";
import { nextTabStop } from "../../text/tabs.js";
import { splitPages } from "./paginated.js";

/** The cells of a row. The second cell of a wide character, and a cell that was skipped, are undefined. */
type Cells = (Span | undefined)[];

const ACCENTS = {
  spacing: "'´`^\"¨~,¸",
  combining: "\u0301\u0301\u0300\u0302\u0308\u0308\u0303\u0327\u0327",
};
// ECMA-48 SGR, which groff's nroff sends instead of overstrike.
const SGR: Record<number, Style> = {
  0: { bold: false, italic: false, underline: false },
  1: { bold: true },
  3: { italic: true },
  4: { underline: true },
  22: { bold: false },
  23: { italic: false },
  24: { underline: false },
};
/** Far wider than any paper. A longer line is taken in parts, since each of its cells is an object. */
const LONG_ROW = 10_000;
const MOTION_OR_STYLE = /([\b\t]|\x1b\[[\d;]{0,64}m)/;

/** What two characters in one cell make, where they make something. */
function overstrike(under: Span | undefined, over: Span): Span | undefined {
  if (!under || under.text === " ") return over;
  if (over.text === " ") return under;
  if (under.text === over.text) return { ...under, bold: true };
  if (under.text === "_") return { ...over, underline: true };
  if (over.text === "_") return { ...under, underline: true };
  // nroff's bullet.
  if (under.text === "+" && over.text === "o") return { ...over, text: "•" };
  if (under.text === "•" && "+o".includes(over.text)) return under;
  return accented(under, over) ?? accented(over, under);
}

function accented(letter: Span, accent: Span): Span | undefined {
  const mark = ACCENTS.combining[ACCENTS.spacing.indexOf(accent.text)];
  const text = mark && (letter.text + mark).normalize("NFC");
  return text?.length === 1 ? { ...letter, text } : undefined;
}

function applySgr(style: Style, sequence: string): Style {
  const codes = sequence.slice(2, -1).split(";").map(Number);
  let result = style;
  for (let i = 0; i < codes.length; i++) {
    // A colour is followed by its index, or by its red, green and blue.
    if (codes[i] === 38 || codes[i] === 48) i += codes[i + 1] === 2 ? 4 : 2;
    else result = { ...result, ...SGR[codes[i]!] };
  }
  return result;
}

function spans(cells: Cells): Text[] {
  const row: Text[] = [];
  const end = cells.findLastIndex((cell) => cell && cell.text !== " ");
  for (let column = 0; column <= end;) {
    const cell = cells[column] ?? { text: " " };
    const last = row.at(-1);
    if (last && sameStyle(last, cell)) last.text += cell.text;
    else {
      const styles = (["bold", "italic", "underline"] as const).filter((name) => cell[name]);
      row.push({ kind: "text", text: cell.text, ...Object.fromEntries(styles.map((name) => [name, true])) });
    }
    column += Math.max(1, cellWidth(cell.text));
  }
  return row;
}

/** Text that is already paginated, with its line ends as they were saved. `found` is called where a command is removed. */
export function readPages(source: string, found: () => void): Document {
  let style: Style = {};

  /** One sweep of the head across the paper. After a backspace, a character that makes nothing with the first replaces it. */
  function sweep(text: string): Cells {
    const cells: Cells = [];
    let column = 0;
    text.split(MOTION_OR_STYLE).forEach((part, i) => {
      if (part === "\t") column = nextTabStop(column);
      else if (part === "\b") column = Math.max(0, column - 1);
      else if (i % 2 === 1) style = applySgr(style, part);
      else {
        for (const cluster of clusters(stripCommands(part, found))) {
          const cell = { ...style, text: cluster };
          // Some programs back over a wide character with one backspace.
          if (cellWidth(cells[column - 1]?.text ?? "") === 2) column--;
          cells[column] = overstrike(cells[column], cell) ?? cell;
          column += Math.max(1, cellWidth(cluster));
        }
      }
    });
    return cells;
  }

  /** A carriage return starts a second pass over the row; where that would blot out letters, it starts a row. */
  function rows(line: string): Text[][] {
    if (!/[\x00-\x1f]/.test(line) && sameStyle(style, {}))
      return [line.trim() ? [{ kind: "text", text: line.trimEnd() }] : []];
    if (line.length > 2 * LONG_ROW) return line.match(new RegExp(`[^]{1,${LONG_ROW}}`, "gu"))!.flatMap(rows);
    const passes: Cells[] = [];
    for (const pass of line.split("\r").map(sweep)) {
      const under = passes.at(-1);
      const merged = under && pass.map((cell, column) => cell && overstrike(under[column], cell));
      if (merged?.every(Boolean)) merged.forEach((cell, column) => (under![column] = cell));
      else passes.push(pass);
    }
    return passes.map(spans);
  }

  const text = source.includes("\n") ? source.replace(/\r\n/g, "\n") : source.replaceAll("\r", "\n");
  const pages = splitPages(text).map((page) => {
    const all = page.flatMap(rows);
    return all.slice(0, all.findLastIndex((row) => row.length > 0) + 1);
  });
  const inked = (page: Text[][]) => page.length > 0;
  const kept = pages.slice(pages.findIndex(inked), pages.findLastIndex(inked) + 1);
  return { metadata: {}, blocks: kept.length > 0 ? [{ kind: "pages", pages: kept }] : [], notes: new Map() };
}
