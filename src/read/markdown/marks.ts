// What the tokens of inline-rules.ts become on paper.
import type { Token } from "markdown-it";
import type { MarkdownContext } from "./context.js";
import { attributesOf } from "./tags.js";

/** Writes into the paragraph that is open, in its present style. */
interface Writer {
  write(text: string, verbatim?: boolean): void;
  /** For text that may hold line ends. */
  writeText(text: string): void;
  writeTokens(tokens: Token[]): void;
  image(source: string, alt: string, width?: string): void;
  style(tag: string, opens: boolean): void;
  /** Resolves entities. */
  decode: (value: string) => string;
}

const PICTURE_NAME = /\.(?:png|jpe?g|gif|bmp|webp|svg|avif)$/i;
const CAPTION_ATTRIBUTES = ["title", "caption", "text", "content", "quote", "attr", "author", "cite"];

/** `[[Note#Heading|text]]` is a link within the collection, and `![[picture.png|200]]` shows a file. */
function wikilink(
  { content, markup }: Token,
  writer: Writer,
  { parser, tree, leaveOut, warn }: MarkdownContext,
): void {
  const isEmbedded = markup[0] === "!";
  const [target = "", ...rest] = content.split(/\\?\|/).map((part) => part.trim());
  const file = target.replace(/#.*/, "");
  if (isEmbedded && PICTURE_NAME.test(file)) {
    const width = /^(\d+)(?:x\d+)?$/.exec(rest.at(-1) ?? "")?.[1];
    return writer.image(file, rest.slice(0, width ? -1 : undefined).join(" ") || file, width);
  }
  const name = target.replace(/#\^.*/, "").split("#").filter(Boolean).join(" > ") || target;
  const label = rest.join("|");
  if (isEmbedded) {
    warn(
      "the text embeds other files with ![[…]], and only their names are printed. Name each as a reading of its own.",
    );
    return writer.write(`[${label || name}]`);
  }
  // Double brackets mean other things too, so taking them for a link is a guess.
  if (!leaveOut("the brackets of [[wikilinks]]", markup)) return writer.write(markup);
  if (!label) return writer.write(name);
  writer.writeTokens(parser.inline(label));
  if (file) tree.line.push({ kind: "link", url: name, sameSite: true });
}

/** Only the site can expand a shortcode. Its picture and its captions are kept. */
function shortcode(source: string, writer: Writer, { parser, leaveOut, shortcodes }: MarkdownContext): void {
  if (!leaveOut("shortcodes", source)) return writer.writeText(source);
  const name = /[\w-]*\w/.exec(source)?.[0];
  if (name && !/^(?:end)?raw$/.test(name)) shortcodes.add(name);
  const attributes = attributesOf(source, writer.decode);
  const picture = attributes.src ?? attributes.img ?? attributes.image;
  if (picture && /fig|im(?:g|age)|pic/.test(source))
    writer.image(picture, attributes.alt ?? "", attributes.width);
  for (const caption of CAPTION_ATTRIBUTES.map((key) => attributes[key])) {
    if (!caption) continue;
    writer.writeTokens(parser.inline(caption));
    writer.write(" ");
  }
}

export function writeMark(token: Token, writer: Writer, context: MarkdownContext): void {
  const { type, content, markup } = token;
  const { parser, tree } = context;
  const drop = (reason: string, text: string) => writer.writeText(context.leaveOut(reason, text) ? "" : text);
  if (type === "note_mark") tree.line.push({ kind: "note", id: content.toLowerCase() });
  else if (type === "emoji") writer.write(context.emoji[content]!);
  else if (type === "wikilink") wikilink(token, writer, context);
  else if (type === "comment") drop("%%comments%%", markup);
  else if (type === "shortcode" && content[1] !== ":") shortcode(content, writer, context);
  else if (type === "formula") {
    for (const [i, row] of context.linearTex(content.trim()).split("\n").entries()) {
      if (i > 0) tree.line.push({ kind: "break" });
      writer.write(row, true);
    }
  } else if (type === "highlight") {
    writer.style("mark", true);
    writer.writeTokens(parser.inline(content));
    writer.style("mark", false);
  } else if (type === "template_link") {
    writer.writeTokens(parser.inline(content));
    drop("addresses that only the site knows", markup.slice(markup.indexOf("](") + 1));
  } else drop("anchors, icons and attributes", markup);
}
