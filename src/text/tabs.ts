import { cellWidth } from "./cells.js";

const TAB_COLUMNS = 8;

/** The column to which a tab moves. Columns count from 0. */
export function nextTabStop(column: number): number {
  return column + TAB_COLUMNS - (column % TAB_COLUMNS);
}

export function expandTabs(line: string): string {
  if (!line.includes("\t")) return line;
  let column = 0;
  return line.replace(/([^\t]*)(\t|$)/g, (_, text: string, tab: string) => {
    const end = column + cellWidth(text);
    column = tab ? nextTabStop(end) : end;
    return text + " ".repeat(column - end);
  });
}
