// Blocks that sites and editors have added to CommonMark. Their plug-ins know one dialect each, or none is kept up.
import type { StateBlock } from "markdown-it";
import { numeral, type Numerals } from "../html/list-marks.js";

export type BlockRule = (state: StateBlock, start: number, end: number, silent: boolean) => boolean;

/** Markdown takes a line that is set in this far for code. */
export const CODE_INDENT = 4;
/** The search for a closing line gives up after this many, so that many openings do not take quadratic time. */
const LONGEST_BLOCK = 1000;

export function lineText(state: StateBlock, line: number): string {
  return state.src.slice(state.bMarks[line]! + state.tShift[line]!, state.eMarks[line]);
}

const isOutside = (state: StateBlock, line: number) =>
  !state.isEmpty(line) && state.sCount[line]! < state.blkIndent;

/** The first line from `from` that matches, within the same quotation or item. */
export function findLine(state: StateBlock, from: number, end: number, pattern: RegExp): number | undefined {
  for (let line = from; line < Math.min(end, from + LONGEST_BLOCK) && !isOutside(state, line); line++) {
    if (pattern.test(lineText(state, line))) return line;
  }
  return undefined;
}

/** Parses the lines from `from` that are set in by `indent` columns. */
function parseIndented(state: StateBlock, from: number, end: number, indent: number): void {
  const outer = state.blkIndent;
  [state.blkIndent, state.line] = [indent, from];
  state.md.block.tokenize(state, from, end);
  state.blkIndent = outer;
}

/** A rule that makes one token of the lines from an opening mark to a closing one. The token holds the marks too. */
function enclosed(type: string, opening: RegExp, closing: RegExp): BlockRule {
  return (state, start, end, silent) => {
    const first = lineText(state, start);
    const mark = opening.exec(first)?.[0];
    if (!mark) return false;
    const last = closing.test(first.slice(mark.length)) ? start : findLine(state, start + 1, end, closing);
    if (last === undefined) return false;
    if (silent) return true;
    state.push(type, "", 0).content = state.getLines(start, last + 1, state.sCount[start]!, false);
    state.line = last + 1;
    return true;
  };
}

/** Obsidian's, over several lines. "100%%" opens none, and Jupyter's "%%time" closes none. */
export const commentBlock = enclosed("comment", /^(?:\p{L}[^%`]*\s)?%%(?!.*%%)/u, /^(?!%%\w)[^`]*%%/);
export const formulaBlock = enclosed("formula", /^\$\$(?!.*\$\$)/, /\$\$[.,]?\s*(?:\{#.*\}|\(.*\))?$/);
/** Hugo's and Jekyll's code. */
export const highlightBlock = enclosed(
  "highlight",
  /^(?:\{\{[<%]|\{%-?) *(?:highlight|codeblock)\b[^}]*\}+\s*$/,
  /^(?:\{\{[<%] *\/|\{%-? *end)(?:highlight|codeblock)\b[^}]*\}+\s*$/,
);

const CALLOUT_KINDS =
  /^(?:note|tip|info|hint|important|warning|caution|danger|error|attention|success|question|example|details|abstract|theorem|lemma|definition|proof|exercise)$/i;

/** The kind is the title where there is no other. A warning keeps its kind as well, since paper has no red for it. */
export function calloutTitle(kind: string, title = ""): string {
  const name = kind[0]!.toUpperCase() + kind.slice(1).toLowerCase();
  if (!title.trim()) return name;
  const warns =
    /^(?:warning|caution|danger|error)$/i.test(kind) && !title.toLowerCase().includes(kind.toLowerCase());
  return warns ? `${name}: ${title.trim()}` : title.trim();
}

/** Pandoc's `::: {.note}`, Docusaurus's `:::tip[Title]` and VuePress's `::: tip Title`. Each fence is one token. */
export const colonFence: BlockRule = (state, start, _end, silent) => {
  const rest = /^:{3,}(?!:)(.{0,300})$/
    .exec(lineText(state, start))?.[1]!
    .replace(/ :+\s*$/, "")
    .trim();
  if (rest === undefined || !/^(?:$|[a-z{])/i.test(rest)) return false;
  if (silent) return true;
  state.line = start + 1;
  const token = state.push(rest ? "division_start" : "division_end", "", 0);
  const attributes = /\{[^{}]*\}/.exec(rest)?.[0] ?? "";
  const [, name = "", words = ""] = /^([\w-]*)(.*)$/.exec(rest.replace(attributes, ""))!;
  const title = /title="([^"]*)"/.exec(attributes)?.[1] ?? words.trim().replace(/^\[(.*)\]$/, "$1");
  const kind = [name, ...attributes.split(/\W/)].find((word) => CALLOUT_KINDS.test(word));
  token.content = kind ? calloutTitle(kind, title) : title;
  return true;
};

/** MkDocs's `!!! note "Title"`, its folded `???` and its tabs, `=== "Title"`, each over an indented body. */
export const admonition: BlockRule = (state, start, end, silent) => {
  const match = /^(?:(?:!!!|\?\?\?\+?) ?([a-z][\w-]*)(?: [\w-]+)*|===[+!]?(?= "))(?: +"(.*)")?\s*$/i.exec(
    lineText(state, start),
  );
  const body = state.skipEmptyLines(start + 1);
  const indent = state.sCount[start]! + CODE_INDENT;
  if (!match || (match[2] === undefined && !(body < end && state.sCount[body]! >= indent))) return false;
  if (silent) return true;
  const words = match[2] ?? lineText(state, start).slice(3).trim().split(" ").slice(1).join(" ");
  state.push("blockquote_open", "blockquote", 1);
  state.push("title", "", 0).content = match[1] ? calloutTitle(match[1], words) : words;
  parseIndented(state, start + 1, end, indent);
  state.push("blockquote_close", "blockquote", -1);
  return true;
};

const ITEM_MARK = /^(\(?)([a-z]|[ivx]{2,6})([.)])[ \t]+(?=\S)/i;

/** Whether a mark is that of the item with this number, in the list that `first` opens. */
function isMarkOf(
  number: number,
  first: RegExpExecArray,
  mark: RegExpExecArray | null,
): mark is RegExpExecArray {
  return mark?.[0].trim() === first[1]! + numeral(number, first[2] as Numerals, "bb") + first[3];
}

/** Items marked by letters or Roman numerals. It takes two in sequence from the first, so "A. Lincoln" is no item. */
export const letteredList: BlockRule = (state, start, end, silent) => {
  const first = ITEM_MARK.exec(lineText(state, start));
  if (!first || !/^[ai]$/i.test(first[2]!)) return false;
  const items = [{ line: start, mark: first }];
  const indent = state.sCount[start]!;
  let last = start + 1;
  for (; last < Math.min(end, items.at(-1)!.line + LONGEST_BLOCK) && !isOutside(state, last); last++) {
    if (state.isEmpty(last) || state.sCount[last]! > indent) continue;
    const mark = ITEM_MARK.exec(lineText(state, last));
    if (isMarkOf(items.length + 1, first, mark)) items.push({ line: last, mark });
    else if (state.isEmpty(last - 1) || ITEM_MARK.test(lineText(state, last))) break;
  }
  if (items.length < 2) return false;
  if (silent) return true;

  state.push("ordered_list_open", "ol", 1);
  items.forEach(({ line, mark }, i) => {
    const [from, until] = [state.tokens.length, items[i + 1]?.line ?? last];
    state.push("list_item_open", "li", 1).attrSet("mark", mark[0].trim());
    state.bMarks[line]! += state.tShift[line]! + mark[0].length;
    state.tShift[line] = 0;
    state.sCount[line] = indent + 2;
    parseIndented(state, line, until, indent + 2);
    // What follows the item at the margin, such as a heading, ends every item but the last too soon.
    if (state.line < until && items[i + 1]) parseIndented(state, state.line, until, indent);
    const isTight = !state.isEmpty(items[1]!.line - 1);
    for (const token of state.tokens.slice(from)) token.hidden ||= isTight && token.tag === "p";
    state.push("list_item_close", "li", -1);
  });
  state.push("ordered_list_close", "ol", -1);
  return true;
};
