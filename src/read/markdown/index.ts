import type { Token } from "markdown-it";
import type { Document } from "../../model/document.js";
import { joinLines, wrapJoint } from "../../text/joining.js";
import type { ReadOptions } from "../options.js";
import { DOLLAR_PAIR, INLINE_MARKUP } from "./bare.js";
import { calloutTitle } from "./block-rules.js";
import type { MarkdownContext } from "./context.js";
import { addCode, writeInlines } from "./inline.js";
import { noteLabel, parseMarkdown } from "./parser.js";
import { createTree, type Attributes } from "./tree.js";

// Pandoc's and Hugo's {#id .class} after a heading.
const HEADING_ATTRIBUTES = / \{(?:[#.][a-z][^{}]{0,200}|-)\}$/i;
/** GitHub's alerts and Obsidian's callouts: `[!WARNING]` and perhaps a title, at the top of a quotation. */
const CALLOUT = /^\[!([\w-]{1,40})(?:\|[^\]]*)?\][+-]?(.*)\n?/;
/** Lines that only tell a site what to do: to list the contents, or in MDX to load a component. */
const DIRECTIVE = /^(?:\[\[?_?toc_?\]?\]|(?:import [^\n]{1,200} from ["'][^"'\n]+["'];?(?:\n|$))+)$/i;
const OTHER_FORMULA = /\\[([]|(?:```|~~~) ?math/;
const MAY_HAVE_EMOJI = /(?<![A-Za-z\d]):[a-z\d_+-]{1,50}:/;

function attributes(token: Token): Attributes {
  return Object.fromEntries((token.attrs ?? []).map(([name, value]) => [name, String(value)]));
}

function writeTitle(title: string, context: MarkdownContext): void {
  writeInlines(context.parser.inline(title), context, "bold");
  context.tree.flush();
}

/** `opens` names the element whose first paragraph this is. */
function writeText(source: string, opens: string | undefined, context: MarkdownContext): void {
  const { tree, parser, leaveOut } = context;
  let text = tree.tag()[0] === "h" ? source.replace(HEADING_ATTRIBUTES, "") : source;
  if (DIRECTIVE.test(text) && leaveOut("a site's directives", text)) return;
  const callout = opens === "blockquote" && CALLOUT.exec(text);
  if (callout) writeTitle(calloutTitle(callout[1]!, callout[2]), context);
  if (callout) text = text.slice(callout[0].length);
  if (opens === "li") text = text.replace(/^\[X\] /, "[x] ");
  if (INLINE_MARKUP.test(text)) writeInlines(parser.inline(text), context);
  else tree.line.push({ kind: "text", text: joinLines(text.split("\n"), wrapJoint) });
}

/** Writes a token that is a whole block. Returns false for any other. */
function writeBlock({ type, content, info }: Token, context: MarkdownContext): boolean {
  const { tree, parser } = context;
  const formula = (tex: string, after = "") => {
    writeInlines([...parser.formula(tex), ...parser.inline(after)], context);
    tree.flush();
  };
  if (type === "html_block") {
    writeInlines(parser.html(content), context);
    tree.flush();
  } else if (type === "fence" && info.trim() === "math") formula(content);
  else if (type === "formula") {
    const end = content.lastIndexOf("$$");
    formula(content.slice(content.indexOf("$$") + 2, end), content.slice(end + 2).replace(/\{#.*\}/, ""));
  } else if (type === "fence" || type === "code_block") addCode(tree, content.replace(/\n$/, ""));
  else if (type === "highlight") addCode(tree, content.split("\n").slice(1, -1).join("\n"));
  else if (type === "comment") {
    const [from, to] = [content.indexOf("%%"), content.indexOf("%%", content.indexOf("%%") + 2) + 2];
    if (!context.leaveOut("%%comments%%", content.slice(from, to))) addCode(tree, content);
    else writeInlines(parser.inline(content.slice(0, from) + content.slice(to)), context);
    tree.flush();
  } else if (type === "title") writeTitle(content, context);
  else if (type === "hr") tree.add({ kind: "rule" });
  else if (type === "page_break") tree.add({ kind: "pageBreak" });
  else return false;
  return true;
}

/** CommonMark, with what GitHub, Pandoc, Obsidian and the site builders add. The metadata block has been taken off. */
export async function readMarkdown(
  source: string,
  { warn, leaveOut }: Pick<ReadOptions, "warn" | "leaveOut">,
): Promise<Document> {
  const emoji = MAY_HAVE_EMOJI.test(source) ? (await import("./emoji.js")).EMOJI : {};
  const { linearTex } =
    DOLLAR_PAIR.test(source) || OTHER_FORMULA.test(source)
      ? await import("../math/tex.js")
      : { linearTex: String };
  const parser = parseMarkdown(source, (name) => Object.hasOwn(emoji, name));
  const tree = createTree();
  const closedTags = new Set(Array.from(source.matchAll(/<\/([\w-]+)/g), (match) => match[1]!.toLowerCase()));
  const context: MarkdownContext = {
    parser,
    tree,
    notes: new Map(),
    closedTags,
    shortcodes: new Set(),
    leaveOut,
    warn,
    emoji,
    linearTex,
  };
  const { notes, shortcodes } = context;
  const openNotes: string[] = [];
  /** For each open `:::`, whether it has a title and so is set in. Its end may be missing, as an HTML tag's may. */
  const divisions: boolean[] = [];

  parser.blocks.forEach((token, i) => {
    if (token.type === "inline") {
      const [outer, inner] = [parser.blocks[i - 2], parser.blocks[i - 1]!];
      // Pandoc marks a table's caption with a colon.
      if (outer?.type === "table_close") token.content = token.content.replace(/^: +/, "");
      if (inner.tag === "dt") writeTitle(token.content, context);
      else
        writeText(token.content, outer?.nesting === 1 && inner.tag === "p" ? outer.tag : undefined, context);
    } else if (writeBlock(token, context)) return;
    else if (token.type === "division_start") {
      divisions.push(token.content !== "");
      if (token.content) tree.open("blockquote", true);
      writeTitle(token.content, context);
    } else if (token.type === "division_end") {
      if (divisions.pop()) tree.close("blockquote", true);
    } else if (token.type === "footnote_reference_open") {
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
  });
  if (shortcodes.size > 0) {
    const names = [...shortcodes].slice(0, 5).join(", ");
    warn(`only the pictures, captions and enclosed text of the site's shortcodes are printed (${names}).`);
  }
  return { metadata: {}, blocks: tree.take(), notes };
}
