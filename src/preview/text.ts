import { oneLine } from "../text/controls.js";
import { type Page, rowText } from "../model/page.js";

/** A page's rows as plain text, each ended by LF. */
export function pageText(page: Page): string {
  let text = "";
  for (const row of page.rows) text += oneLine(rowText(row)) + "\n";
  return text;
}

/** Pages as plain text, with FF between them. */
export function pagesText(pages: Iterable<Page>): string {
  return Array.from(pages, pageText).join("\f");
}
