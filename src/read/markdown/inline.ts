import type { Token } from "markdown-it";
import type { Text } from "../../model/document.js";
import { lineJoint, wrapJoint } from "../../text/joining.js";
import { checkBox } from "../html/list-marks.js";
import { plainText, STRUCK_MARK, struckOut } from "../inlines.js";
import { scripted } from "../math/scripted.js";
import { parseWidth } from "../stated-width.js";
import { isBadge, isPrintable, isRelative, isRemote, isSameAddress } from "./addresses.js";
import type { MarkdownContext } from "./context.js";
import { writeMark } from "./marks.js";
import { attributesOf, BLOCK_TAGS, LONE_TAGS, STYLE_TAGS } from "./tags.js";
import type { Tree } from "./tree.js";

// What browsers make of &#128; to &#159;: the characters of Windows-1252.
const WINDOWS_ENTITIES = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const TAG = /^<(\/?)([a-z][\w-]*)/i;
const STRUCK_TAG = /^(?:del|s|strike)$/;
const SCRIPT_TAG = /^su[bp]$/;

/** markdown-it turns an entity for a control character into U+FFFD, which would print. Cleaning removes the control. */
function textOf(token: Token): string {
  if (token.type === "softbreak" || token.type === "hardbreak") return " ";
  if (token.children) return token.children.map(textOf).join("");
  if (token.content !== "\ufffd" || token.info !== "entity") return token.content;
  const code = Number(`0${token.markup.slice(2, -1)}`);
  return code < 0x80 ? String.fromCharCode(code) : (WINDOWS_ENTITIES[code - 0x80] ?? token.content);
}

/** The index of each script's or style's closing tag, by that of its opening tag. One that is not closed hides nothing. */
function hiddenRanges(tokens: Token[]): Map<number, number> {
  const ranges = new Map<number, number>();
  const opened = new Map<string, number>();
  tokens.forEach((token, i) => {
    const match = token.type === "html_inline" && /^<(\/?)(script|style)[\s>]/i.exec(token.content);
    if (!match) return;
    const name = match[2]!.toLowerCase();
    if (!match[1]) opened.set(name, opened.get(name) ?? i);
    else if (opened.has(name)) ranges.set(opened.get(name)!, i);
    if (match[1]) opened.delete(name);
  });
  return ranges;
}

/** Writes the inline tokens of one paragraph, heading, cell or block of HTML into the tree. */
export function writeInlines(tokens: Token[], context: MarkdownContext, within?: "bold"): void {
  const { parser, tree, leaveOut } = context;
  const depth = { bold: within ? 1 : 0, italic: 0, underline: 0, verbatim: 0 };
  /** Where each open element began whose text is rewritten at its end. */
  const starts = new Map<string, { line: Tree["line"]; from: number }>();
  let link: { url: string; line: Tree["line"]; from: number; pictured?: boolean } | undefined;
  let preformatted: string | undefined;

  const decode = (value: string) => (value.includes("&") ? parser.html(value).map(textOf).join("") : value);

  function write(text: string, verbatim = false): void {
    if (!text) return;
    const inline: Text = { kind: "text", text };
    if (depth.bold) inline.bold = true;
    if (depth.italic) inline.italic = true;
    if (depth.underline) inline.underline = true;
    if (depth.verbatim || verbatim) inline.verbatim = true;
    tree.line.push(inline);
  }

  function writeText(text: string): void {
    if (preformatted !== undefined) preformatted += text;
    else if (!/[\n\f]/.test(text)) write(text);
    else {
      const lines = text.split("\n");
      lines.forEach((line, i) => {
        if (line === "\f") return tree.add({ kind: "pageBreak" });
        if (i > 0 && i < lines.length - 1 && !line.trim()) return tree.flush();
        write(i > 0 ? lineJoint(lines[i - 1]!, line) + line : line);
      });
    }
  }

  function endLink(): void {
    if (!link) return;
    const { url, line, from, pictured } = link;
    link = undefined;
    const label = tree.line.slice(line === tree.line ? from : 0);
    const text = plainText(label).trim();
    if (!isPrintable(url)) return;
    // A link around a picture mostly leads to a larger copy of it.
    if (!text) return pictured ? undefined : write(url, true);
    if (!isSameAddress(text, url))
      tree.line.push({ kind: "link", url, ...(isRelative(url) && { sameSite: true }) });
    else for (const inline of label) if (inline.kind === "text") inline.verbatim = true;
  }

  function startLink(url: string | undefined): void {
    endLink();
    link = { url: url?.trim() ?? "", line: tree.line, from: tree.line.length };
  }

  function image(source: string, alt: string, stated?: string, inSentence = false): void {
    if (link) link.pictured = true;
    if (isBadge(source, link !== undefined) && leaveOut("badges", alt || source)) return;
    // A remote picture is never fetched, so it need not part a sentence.
    const asText = !source || /^(?:h\d|t[dh])$/.test(tree.tag()) || (inSentence && isRemote(source));
    if (asText) return write(alt.replaceAll("\n", " "));
    const width = parseWidth(stated);
    tree.add({ kind: "image", alt, source, ...(width && { width }) });
  }

  function endPreformatted(): void {
    if (preformatted?.trim()) addCode(tree, preformatted.replace(/^\n/, "").trimEnd());
    preformatted = undefined;
  }

  function style(name: string, opens: boolean): void {
    const key = STYLE_TAGS.get(name);
    if (key) depth[key] = Math.max(0, depth[key] + (opens ? 1 : -1));
  }

  /** Struck-out, raised and lowered text would change its meaning if it stood as plain text. */
  function rewrite(name: string, opens: boolean): void {
    if (opens) return void starts.set(name, { line: tree.line, from: tree.line.length });
    const start = starts.get(name);
    if (!starts.delete(name)) return STRUCK_TAG.test(name) ? write(STRUCK_MARK) : undefined;
    const inlines = tree.line.splice(start!.line === tree.line ? start!.from : 0);
    const isText = inlines.every(({ kind }) => kind === "text");
    if (!SCRIPT_TAG.test(name)) tree.line.push(...struckOut(inlines));
    else if (isText) write(scripted(plainText(inlines), name === "sup" ? "super" : "sub"));
    else tree.line.push(...inlines);
  }

  function tag(source: string): void {
    if (source.startsWith("<![CDATA[")) return writeText(source.slice(9, -3));
    const match = TAG.exec(source);
    if (!match) return void leaveOut("HTML comments", source.replace(/^<!--|-->$/g, ""), { certain: true });
    const [opens, name] = [!match[1], match[2]!.toLowerCase()];
    const attributes = attributesOf(source, decode);
    if (name === "pre") {
      endPreformatted();
      if (opens) preformatted = "";
    } else if (preformatted !== undefined) preformatted += name === "br" ? "\n" : "";
    else if (name === "br") tree.line.push({ kind: "break" });
    else if (name === "hr") tree.add({ kind: "rule" });
    else if (name === "img") image(attributes.src ?? "", attributes.alt ?? "", attributes.width);
    else if (name === "input" && attributes.type === "checkbox")
      write(`${checkBox("checked" in attributes)} `);
    else if ((STRUCK_TAG.test(name) || SCRIPT_TAG.test(name)) && context.closedTags.has(name))
      rewrite(name, opens);
    else if (name === "span" && (opens ? attributes.style?.includes("line-through") : starts.has(name)))
      rewrite(name, opens);
    else if (name === "a") startLink(attributes.href);
    else if (name === "q") write(opens ? "“" : "”");
    else if (STYLE_TAGS.has(name)) style(name, opens);
    else if (BLOCK_TAGS.has(name)) {
      if (opens) tree.open(name, true, attributes);
      else tree.close(name, true);
    } else if (opens && !LONE_TAGS.has(name) && !context.closedTags.has(name) && !/=|\/>$/.test(source)) {
      // As in "type <your name>" or "List<T>": the writer meant no HTML.
      writeText(source);
    }
  }

  function noteInPlace(source: string): void {
    // No label holds a space, so this id is free.
    const id = `note ${context.notes.size + 1}`;
    context.notes.set(id, []);
    const { line } = tree;
    tree.line = [];
    tree.open("note", false);
    writeInlines(parser.inline(source), context);
    context.notes.set(id, tree.take());
    tree.line = line;
    line.push({ kind: "note", id });
  }

  function writeTokens(tokens: Token[]): void {
    const hidden = hiddenRanges(tokens);
    const textAt = (from: number, step: number) =>
      tokens[from]?.content || tokens[from + step]?.content || "";
    for (let i = 0; i < tokens.length; i++) {
      const [token, next] = [tokens[i]!, tokens[i + 1]];
      if (hidden.has(i)) {
        const script = tokens.slice(i + 1, hidden.get(i));
        leaveOut("scripts and styles", script.map(textOf).join(""), { certain: true });
        i = hidden.get(i)!;
      } else if (token.type === "text" || token.type === "text_special") writeText(textOf(token));
      else if (token.type === "softbreak") {
        const joint = tokens[i - 1]?.type === "text" ? wrapJoint : lineJoint;
        writeText(preformatted ? "\n" : joint(textAt(i - 1, -1), textAt(i + 1, 1)));
      } else if (token.type === "hardbreak") tag("<br>");
      else if (token.type === "code_inline") write(token.content, true);
      else if (token.type === "html_inline") tag(token.content);
      else if (token.type === "link_open") startLink(String(token.attrGet("href")));
      else if (token.type === "link_close") endLink();
      else if (token.type === "image") {
        // Obsidian puts a width after the description, and Pandoc after the picture.
        const [alt = "", sized] = textOf(token).split(/\|(\d{2,4})(?:x\d+)?$/);
        const stated =
          next?.type === "attributes" ? /\bwidth="?([\w.%]+)/.exec(next.content)?.[1] : undefined;
        image(String(token.attrGet("src")), alt, stated ?? sized, next?.type === "text");
      } else if (token.tag) style(token.tag, token.nesting > 0);
      else if (token.type === "note_in_place") noteInPlace(token.content);
      else writeMark(token, writer, context);
    }
  }

  const writer = { write, writeText, writeTokens, image, style, decode };
  writeTokens(tokens);
  // A deletion may run on into later paragraphs, where its closing tag gives the other mark.
  for (const [name, { from }] of starts)
    if (STRUCK_TAG.test(name)) tree.line.splice(from, 0, { kind: "text", text: STRUCK_MARK });
  endLink();
  endPreformatted();
}

export function addCode(tree: Tree, code: string): void {
  code.split(/\n?\f\n?/).forEach((part, i) => {
    if (i > 0) tree.add({ kind: "pageBreak" });
    if (part.trim()) tree.add({ kind: "code", lines: part.split("\n") });
  });
}
