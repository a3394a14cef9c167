import type { Token } from "markdown-it";
import type { Document } from "../../model/document.js";
import type { Warn } from "../../model/errors.js";
import { joinLines } from "../../text/joining.js";
import { addCode, writeInlines, type Context } from "./inline.js";
import { noteLabel, parseMarkdown } from "./parser.js";
import { createTree, type Attributes } from "./tree.js";

// Text without any of these needs no inline parsing.
const INLINE_MARKUP = /[\\`*_[<&{]| {2}\n/;
// Pandoc's and Hugo's {#id .class} after a heading.
const HEADING_ATTRIBUTES = / \{(?:[#.][a-z][^{}]{0,200}|-)\}$/i;

function attributes(token: Token): Attributes {
  return Object.fromEntries((token.attrs ?? []).map(([name, value]) => [name, String(value)]));
}

function writeInline(source: string, context: Context): void {
  const { tree, parser } = context;
  const text = tree.tag()[0] === "h" ? source.replace(HEADING_ATTRIBUTES, "") : source;
  if (INLINE_MARKUP.test(text)) writeInlines(parser.inline(text), context);
  else tree.line.push({ kind: "text", text: joinLines(text.split("\n")) });
}

/** CommonMark with tables and footnotes. The metadata block has been taken off. */
export function readMarkdown(source: string, warn: Warn): Document {
  const parser = parseMarkdown(source);
  const tree = createTree();
  const closedTags = new Set(Array.from(source.matchAll(/<\/([\w-]+)/g), (match) => match[1]!.toLowerCase()));
  const context: Context = { parser, tree, notes: new Map(), closedTags, shortcodes: new Set() };
  const { notes, shortcodes } = context;
  const openNotes: string[] = [];

  for (const token of parser.blocks) {
    if (token.type === "inline") writeInline(token.content, context);
    else if (token.type === "html_block") {
      writeInlines(parser.html(token.content), context);
      tree.flush();
    } else if (token.type === "fence" || token.type === "code_block")
      addCode(tree, token.content.replace(/\n$/, ""));
    else if (token.type === "hr") tree.add({ kind: "rule" });
    else if (token.type === "page_break") tree.add({ kind: "pageBreak" });
    else if (token.type === "footnote_reference_open") {
      openNotes.push(noteLabel(token));
      tree.open("note", false);
    } else if (token.type === "footnote_reference_close") {
      const label = openNotes.pop()!;
      // The first definition holds. A second is kept under an id that nothing refers to.
      notes.set(notes.has(label) ? `${label} (${notes.size + 1})` : label, tree.take());
    } else if (token.nesting > 0) {
      tree.open(token.tag, false, attributes(token));
      if (token.tag === "p" && !token.hidden) tree.markLoose();
    } else if (token.nesting < 0) tree.close(token.tag, false);
  }
  if (shortcodes.size > 0) {
    const names = [...shortcodes].slice(0, 5).join(", ");
    warn(`only the pictures, captions and enclosed text of the site's shortcodes are printed (${names}).`);
  }
  return { metadata: {}, blocks: tree.take(), notes };
}
