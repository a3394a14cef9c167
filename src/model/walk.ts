import type { Block, Document, Inline } from "./document.js";

/** Visits blocks and all the blocks within them, in reading order. */
export function eachBlock(blocks: Block[], visit: (block: Block) => void): void {
  for (const block of blocks) {
    visit(block);
    if (block.kind === "quote") eachBlock(block.blocks, visit);
    if (block.kind === "list") for (const item of block.items) eachBlock(item, visit);
  }
}

export function eachBlockAndNote(document: Document, visit: (block: Block) => void): void {
  for (const blocks of [document.blocks, ...document.notes.values()]) eachBlock(blocks, visit);
}

/** The inlines that a block holds itself: one group for each paragraph, line of verse or table cell. */
export function inlineGroupsOf(block: Block): Inline[][] {
  switch (block.kind) {
    case "paragraph":
    case "heading":
      return [block.content];
    case "verse":
      return block.lines;
    case "table":
      return [...(block.head ?? []), ...block.rows.flat()];
    case "pages":
      return block.pages.flat();
    default:
      return [];
  }
}

/** Every inline of some blocks and of the blocks within them, in reading order. */
export function inlinesOf(blocks: Block[]): Inline[] {
  const groups: Inline[][][] = [];
  eachBlock(blocks, (block) => groups.push(inlineGroupsOf(block)));
  return groups.flat(2);
}

/** Rewrites, in place, every text of a document that can reach paper. */
export function rewriteText(document: Document, rewrite: (text: string) => string): void {
  const { metadata } = document;
  for (const field of ["title", "subtitle", "author", "date"] as const) {
    if (metadata[field]) metadata[field] = rewrite(metadata[field]);
  }
  eachBlockAndNote(document, (block) => {
    if (block.kind === "code") block.lines = block.lines.map((line) => rewrite(line));
    if (block.kind === "list" && block.marks) block.marks = block.marks.map((mark) => rewrite(mark));
    if (block.kind === "image" && !block.picture) block.alt = rewrite(block.alt);
    for (const group of inlineGroupsOf(block)) {
      for (const inline of group) if (inline.kind === "text") inline.text = rewrite(inline.text);
    }
  });
}
