import { cellWidth } from "../text/cells.js";
import { oneLine } from "../text/controls.js";
import type { Geometry } from "../model/geometry.js";
import { type Page, type Row, rowText, type Span } from "../model/page.js";

// Parameters of SGR, from ECMA-48.
const SGR = { bold: 1, faint: 2, italic: 3, underline: 4 };

function rendition(text: string, styles: (keyof typeof SGR)[]): string {
  return styles.length === 0 ? text : `\x1b[${styles.map((style) => SGR[style]).join(";")}m${text}\x1b[0m`;
}

function styled(span: Span): string {
  const styles = (["bold", "italic", "underline"] as const).filter((style) => span[style]);
  return rendition(span.text, styles);
}

function safeSpans(row: Row | undefined): Span[] {
  if (!row) return [];
  return row.slice
    ? [{ text: rowText(row) }]
    : row.spans.map((span) => ({ ...span, text: oneLine(span.text) }));
}

/** A page inside its edges, at its full length, in rows ended by LF. Without `colour` it holds no escape. */
export function terminalPage(page: Page, geometry: Geometry, options: { colour: boolean }): string {
  const rows = Array.from({ length: Math.max(geometry.pageLength, page.rows.length) }, (_, index) => {
    const spans = safeSpans(page.rows[index]);
    return {
      text: spans.map((span) => (options.colour ? styled(span) : span.text)).join(""),
      cells: spans.reduce((cells, span) => cells + cellWidth(span.text), 0),
    };
  });
  const width = rows.reduce((widest, row) => Math.max(widest, row.cells), geometry.width);
  const edge = (text: string) => (options.colour ? rendition(text, ["faint"]) : text);
  return [
    edge(`┌${"─".repeat(width)}┐`),
    ...rows.map((row) => edge("│") + row.text + " ".repeat(width - row.cells) + edge("│")),
    edge(`└${"─".repeat(width)}┘`) + "\n",
  ].join("\n");
}
