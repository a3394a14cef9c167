/** The `pre` element, which holds code on most sites and poems in most books. */
import type { Block } from "../../model/document.js";
import { joinLines, wrapJoint } from "../../text/joining.js";
import { expandTabs } from "../../text/tabs.js";
import { hangingVerses } from "../plain/pieces.js";
import { BLOCKS, type Element, findAll, isElement, labels, type Node } from "./tree.js";

const CALLED_CODE = /code|highlight|lang|source|program|listing|screen|literal|console|shell|brush|output/;
/** A line of words, with the punctuation of a sentence and no columns. */
const WORDS_ONLY = /^ *[\p{L}\p{M}\d(["“‘'«„—-](?:[\p{L}\p{M}\d.,;:!?'’‘"“”«»„()[\]—–…&-]| (?! {2}))*$/u;
const LIKE_CODE = /\w[.(]\w|^\s*\d/;
/** A poem's lines have at least this many words on average, and this share of them is shaped like a sentence's part. */
const POEM = { words: 3, share: 0.6 };

function typedText(node: Node): string {
  if (!isElement(node)) return node;
  if (node.name === "br") return "\n";
  const text = node.children.map(typedText).join("");
  return BLOCKS.has(node.name) && !text.endsWith("\n") ? `${text}\n` : text;
}

function isPoem(element: Element, lines: string[]): boolean {
  const label = `${labels(element)} ${labels(element.parent!)}`;
  if (/poem|poetry|verse|stanza/.test(label)) return true;
  if (CALLED_CODE.test(label) || findAll(element, "code").length > 0 || lines.length < 2) return false;
  const spoken = lines.filter((line) => /^\P{L}*\p{Lu}|[,.!?]$/u.test(line) && !LIKE_CODE.test(line));
  return (
    lines.every((line) => WORDS_ONLY.test(line)) &&
    spoken.length >= POEM.share * lines.length &&
    lines.join(" ").trim().split(/ +/).length >= POEM.words * lines.length
  );
}

/** A long verse that the typist turned over is made whole, and keeps its indent. */
function verses(lines: string[]): string[] {
  const whole = (typed: string[]) =>
    " ".repeat(typed[0]!.search(/[^ ]/)) +
    joinLines(
      typed.map((line) => line.trimStart()),
      wrapJoint,
    );
  return hangingVerses(lines)?.map(whole) ?? lines;
}

export function preformattedBlocks(element: Element): Block[] {
  const typed = typedText(element)
    .split("\n")
    .map((line) => expandTabs(line).trimEnd());
  const inked = typed.filter(Boolean);
  if (inked.length === 0) return [];
  const lines = typed.slice(typed.findIndex(Boolean), typed.findLastIndex(Boolean) + 1);
  if (!isPoem(element, inked)) return [{ kind: "code", lines }];
  const indent = inked.reduce((least, line) => Math.min(least, line.search(/[^ ]/)), Infinity);
  return lines
    .join("\n")
    .split(/\n{2,}/)
    .map((stanza) => ({
      kind: "verse",
      lines: verses(stanza.split("\n")).map((line) => [{ kind: "text", text: line.slice(indent) }]),
    }));
}
