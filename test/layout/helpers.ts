import { layout } from "../../src/layout/index.js";
import { rowText } from "../../src/model/page.js";
import { readDocument } from "../../src/read/index.js";

export const text = (words, style = {}) => ({ kind: "text", text: words, ...style });
export const paragraph = (words) => ({ kind: "paragraph", content: [text(words)] });
export const heading = (level, words) => ({ kind: "heading", level, content: [text(words)] });
export const documentOf = (blocks, metadata = {}, notes = {}) => ({
  metadata,
  blocks,
  notes: new Map(Object.entries(notes)),
});
export const letters = (words) => words.replace(/[^\p{L}\p{M}]/gu, "");

export function geometry(width, pageLength, margins = {}) {
  return {
    width,
    pageLength,
    margins: { left: 0, right: 0, top: 0, bottom: 0, ...margins },
    cellInches: { width: 1 / 10, height: 1 / 6 },
  };
}

export function readMarkdown(source) {
  return readDocument(Buffer.from(source), { from: "markdown", warn() {} });
}

/** Lays out one document or several. Unlike the product, it has no header unless one is asked for. */
export function set(
  documents,
  width,
  pageLength,
  { margins, spareMargins, isRoll, hyphenator, ...options } = {},
) {
  const readings = [documents].flat().map((document) => ({ document, hyphenator }));
  const shape = { ...geometry(width, pageLength, margins), spareMargins, isRoll };
  const generator = layout(readings, shape, { header: "", ...options });
  const pages = [];
  for (;;) {
    const { done, value } = generator.next();
    if (!done) pages.push(value);
    else {
      const rows = pages.map((page) => page.rows.map(rowText));
      return { pages, rows, report: value, faults: value.faults.map(({ kind }) => kind) };
    }
  }
}

export async function setMarkdown(source, ...rest) {
  return set(await readMarkdown(source), ...rest);
}

/** The rows of one paragraph on an endless page. */
export function wrap(content, width, options = {}) {
  const block = typeof content === "string" ? paragraph(content) : { kind: "paragraph", content };
  return set(documentOf([block]), width, 0, options).rows[0];
}

/** The letters that a document's blocks hold, in order. */
export function blockLetters(blocks) {
  const inline = (content) => content.map((part) => part.text ?? "").join("");
  const of = (block) => {
    switch (block.kind) {
      case "paragraph":
      case "heading":
        return inline(block.content);
      case "verse":
        return block.lines.map(inline).join("");
      case "code":
        return block.lines.join("");
      case "quote":
        return blockLetters(block.blocks);
      case "list":
        return block.items.map(blockLetters).join("");
      case "table":
        return [block.head ?? [], ...block.rows].flat().map(inline).join("");
      case "image":
        return block.picture ? "" : block.alt;
      case "pages":
        return block.pages.flat().map(inline).join("");
      default:
        return "";
    }
  };
  return letters(blocks.map(of).join(""));
}

/** A paragraph that takes exactly this many rows at a width of 9, whichever way it is set. */
export function rowsOf(letter, count) {
  return paragraph(
    Array(count)
      .fill(`${letter.repeat(4)}\xa0${letter.repeat(4)}`)
      .join(" "),
  );
}

/** A page as the first character of each of its rows. */
export const initials = (rows) => rows.map((row) => row[0] ?? " ").join("");
