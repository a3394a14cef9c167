import type { Block, Inline, Text } from "../model/document.js";
import { sameStyle } from "../model/page.js";
import { eachBlock, inlineGroupsOf } from "../model/walk.js";
import { trimSpaces } from "../text/joining.js";

const ADDRESS = /\b(?:(?:https?|ftp):\/\/|www\.)[^\s<>"“”«»\u3000-\u303f\uff01-\uff65]+/gi;

/** Joins neighbours of one style, and leaves single spaces between words and none at the ends of a line. */
export function tidy(inlines: Inline[]): Inline[] {
  const result: Inline[] = [];
  let lineOpen = false;
  // A space is written only once something follows it on its line.
  let space: Text | undefined;
  const write = (style: Text, text: string) => {
    const last = result.at(-1);
    if (last?.kind === "text" && sameStyle(last, style) && !last.verbatim === !style.verbatim)
      last.text += text;
    else result.push({ ...style, text });
  };
  for (const inline of inlines) {
    if (inline.kind === "break") {
      if (result.length > 0) result.push(inline);
      [lineOpen, space] = [false, undefined];
    } else if (inline.kind === "link") {
      result.push(inline);
    } else if (inline.kind === "note") {
      if (space) write(space, " ");
      result.push(inline);
      [lineOpen, space] = [true, undefined];
    } else {
      const text = trimSpaces(inline.text);
      if (lineOpen && /^[ \t]/.test(inline.text)) space ??= inline;
      if (!text) continue;
      if (space) write(space, " ");
      write(inline, inline.verbatim || !/ {2}|\t/.test(text) ? text : text.replace(/[ \t]+/g, " "));
      lineOpen = true;
      space = /[ \t]/.test(inline.text.at(-1)!) ? inline : undefined;
    }
  }
  while (result.at(-1)?.kind === "break") result.pop();
  return result;
}

/** No printer strikes text out, and without a mark it would say the opposite. So it stands as Markdown has it: ~~gone~~. */
export const STRUCK_MARK = "~~";

/** Puts the mark around some inlines, inside any spaces at their ends. */
export function struckOut(inlines: Inline[]): Inline[] {
  const hasInk = (inline: Inline) => inline.kind === "text" && /\S/.test(inline.text);
  const [first, last] = [inlines.findIndex(hasInk), inlines.findLastIndex(hasInk)];
  return inlines.map((inline, i) => {
    if (inline.kind !== "text" || (i !== first && i !== last)) return inline;
    const text = i === first ? inline.text.replace(/(?=\S)/, STRUCK_MARK) : inline.text;
    const end = text.trimEnd().length;
    return { ...inline, text: i === last ? text.slice(0, end) + STRUCK_MARK + text.slice(end) : text };
  });
}

/** The length of an address without the punctuation of the sentence around it. */
function addressLength(address: string): number {
  const closers = address.includes("(") ? ".,;:!?'’]}_*" : ".,;:!?'’]}_*)";
  return address.split("").findLastIndex((character) => !closers.includes(character)) + 1;
}

/** Cuts a text at the web addresses in it, which become verbatim. */
export function markAddresses(inline: Text): Text[] {
  const { text } = inline;
  if (inline.verbatim || !(text.includes("://") || text.includes("www."))) return [inline];
  const result: Text[] = [];
  let from = 0;
  for (const match of text.matchAll(ADDRESS)) {
    if (match.index > from) result.push({ ...inline, text: text.slice(from, match.index) });
    from = match.index + addressLength(match[0]);
    result.push({ ...inline, text: text.slice(match.index, from), verbatim: true });
  }
  if (from < text.length) result.push({ ...inline, text: text.slice(from) });
  return result;
}

export function plainText(inlines: Inline[]): string {
  return inlines
    .map((inline) => (inline.kind === "text" ? inline.text : inline.kind === "break" ? " " : ""))
    .join("");
}

export function withBreaks(lines: Inline[][]): Inline[] {
  return lines.flatMap((line, index) => (index > 0 ? [{ kind: "break" }, ...line] : line));
}

export function splitAtBreaks(content: Inline[]): Inline[][] {
  const lines: Inline[][] = [[]];
  for (const inline of content) {
    if (inline.kind === "break") lines.push([]);
    else lines.at(-1)!.push(inline);
  }
  return lines;
}

/** The lines of blocks that have to go where only text can: in a heading or a table's cell. */
export function blockLines(blocks: Block[]): Inline[][] {
  const lines: Inline[][][] = [];
  eachBlock(blocks, (block) => {
    if (block.kind === "code")
      lines.push(block.lines.map((text) => [{ kind: "text", text, verbatim: true }]));
    else if (block.kind === "image" && block.alt) lines.push([[{ kind: "text", text: block.alt }]]);
    else lines.push(inlineGroupsOf(block));
  });
  return lines.flat();
}
