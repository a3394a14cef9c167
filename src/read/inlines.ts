import type { Inline, Text } from "../model/document.js";
import { sameStyle } from "../model/page.js";
import { trimSpaces } from "../text/joining.js";

export { lineJoint } from "../text/joining.js";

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

/** The length of an address without the punctuation of the sentence around it. */
function addressLength(address: string): number {
  let end = address.length;
  const closers = address.includes("(") ? ".,;:!?'’]}_*" : ".,;:!?'’]}_*)";
  while (closers.includes(address[end - 1]!)) end--;
  return end;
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
