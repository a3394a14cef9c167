import { cellWidth } from "../text/cells.js";
import { oneLine, stripCommands } from "../text/controls.js";
import { joinLines, wrapJoint } from "../text/joining.js";
import { expandTabs } from "../text/tabs.js";
import { inputError } from "../model/errors.js";
import type { Span } from "../model/page.js";
import { checkMeasure } from "./pages/frame.js";
import type { Hyphenator } from "./lines/hyphenate.js";
import type { Justify } from "./lines/justify.js";
import { deepestIndent, textVariants, type ProseStyle } from "./blocks/prose.js";
import { hasInk, styleString } from "./lines/styled-text.js";
import { spaces } from "./lines/spans.js";

export interface FillOptions {
  /** Columns, margins and prefix included. */
  width: number;
  marginLeft: number;
  marginRight: number;
  justify?: Justify;
  /** Taken off each line before filling, and put back after. */
  prefix?: string;
  hyphenator?: Hyphenator;
}

interface SourceLine {
  /** The prefix with the indent before it, or nothing on an empty line that had none. */
  prefix: string;
  /** The spaces and quoting marks after the prefix. */
  indent: string;
  text: string;
  /** It is passed on as it stands. */
  isKept?: boolean;
}

interface Paragraph {
  prefix: string;
  /** What opens its first row, a list marker included, and its other rows. */
  first: string;
  rest: string;
  lines: string[];
  /** Prose and items take in the lines that follow. A line that is `kept` is not even wrapped. */
  kind: "prose" | "item" | "kept";
}

const INDENT = /^ *(?:>+(?: +|$))*/;
const MARKER = /^(?:[-*+•]|\d{1,9}[.)]) +(?=\S)/;
const FENCE = /^(?:```|~~~)/;
/** A heading, a table row, or a rule or underline. */
const STANDS_ALONE = /^(?:#{1,6} |\||[-=_*~ ]{3,}$)/;

/** The definition of a footnote or a link. */
const DEFINITION = /^\[[^\]]+\]: /;
const METADATA_KEY = /^[\w-]+ *[:=]/;

/** Refills the paragraphs of a text. Empty lines, indents, list items, metadata and fenced code keep their shape. */
export function fill(text: string, options: FillOptions): string {
  const { marginLeft, hyphenator } = options;
  const measure = checkMeasure(options.width, marginLeft, options.marginRight);
  const justify = options.justify ?? "left";
  const prefix = plain(options.prefix ?? "");
  if (cellWidth(prefix) >= measure)
    throw inputError("the prefix leaves no column for text. Raise `width` or shorten `prefix`.");

  let output = "";
  for (const paragraph of findParagraphs(sourceLines(text, prefix))) {
    if (paragraph.lines[0] === "\f") {
      output += "\f\n";
      continue;
    }
    // An indent before the prefix gives way where it would leave too little room.
    const spare =
      cellWidth(paragraph.prefix) - cellWidth(prefix) - deepestIndent(measure - cellWidth(prefix));
    const opening = paragraph.prefix.slice(Math.max(0, spare));
    for (const row of fillParagraph(paragraph, { width: measure - cellWidth(opening), justify, hyphenator }))
      output += `${(spaces(marginLeft) + opening + row).trimEnd()}\n`;
  }
  return output;
}

function plain(line: string): string {
  return oneLine(expandTabs(stripCommands(line)));
}

function sourceLines(text: string, prefix: string): SourceLine[] {
  const typed = text.split(/\r\n?|\n/);
  if (plain(typed.at(-1)!).trim() === "" && !typed.at(-1)!.includes("\f")) typed.pop();
  const lines = typed
    .flatMap((line) => (line.includes("\f") ? line.split(/(\f)/).filter(Boolean) : line))
    .map((line) => (line === "\f" ? line : plain(line).trimEnd()));
  const metadataEnd = prefix === "" ? metadataLines(lines) : 0;
  const mark = prefix.trim();
  const isMarked = (line: string) => mark !== "" && line.trimStart().startsWith(mark);
  const hasMarks = lines.some(isMarked);
  const lead = prefix.length - prefix.trimStart().length;

  // What opens or closes a comment, such as "/**", has neither the whole prefix nor a word.
  const isDelimiter = (line: string) =>
    hasMarks && !/[\p{L}\p{N}]/u.test(line) && !`${line.trimStart()} `.startsWith(`${mark} `);

  return lines.map((line, index) => {
    if (index < metadataEnd || line === "\f" || isDelimiter(line))
      return { prefix: "", indent: "", text: line, isKept: true };
    let own = prefix;
    if (isMarked(line)) {
      const indent = line.indexOf(mark);
      own = spaces(indent - lead) + prefix;
      line = line.slice(indent + mark.length);
      line = line.slice(Math.min(prefix.length - lead - mark.length, line.length - line.trimStart().length));
    } else if (line.startsWith(prefix)) line = line.slice(prefix.length);
    const indent = INDENT.exec(line)![0];
    return { prefix: own, indent, text: line.slice(indent.length) };
  });
}

/** The length of the metadata block that these lines open with, or 0. */
function metadataLines(lines: string[]): number {
  const [fence, first = ""] = lines;
  if ((fence !== "---" && fence !== "+++") || !METADATA_KEY.test(first)) return 0;
  return lines.findIndex((line, index) => index > 0 && (line === fence || line === "...")) + 1;
}

function findParagraphs(lines: SourceLine[]): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  let isFenced = false;
  for (const line of lines) {
    const { prefix, indent, text } = line;
    const open = paragraphs.at(-1);
    const start = (kind: Paragraph["kind"], marker = "") => {
      const rest = indent + spaces(marker.length);
      paragraphs.push({ kind, prefix, first: indent + marker, rest, lines: [text.slice(marker.length)] });
    };
    const marker = MARKER.exec(text)?.[0];
    const isFence = FENCE.test(text);
    if (isFence) isFenced = !isFenced;

    if (isFenced || isFence || text === "" || line.isKept || STANDS_ALONE.test(text)) start("kept");
    // As in Markdown, a number other than 1 in the middle of prose is the end of a sentence, not an item.
    else if (marker && (open?.kind !== "prose" || !/^(?!1\D)\d/.test(marker))) start("item", marker);
    else if (!open || DEFINITION.test(text) || !continues(open, line)) start("prose");
    else {
      if (open.kind === "prose") open.rest = indent;
      open.lines.push(text);
    }
  }
  return paragraphs;
}

/** The second line of a paragraph sets its indent, and a line that departs from that starts another. */
function continues({ kind, prefix, rest, lines }: Paragraph, line: SourceLine): boolean {
  if (kind === "kept" || prefix !== line.prefix) return false;
  if (rest.replaceAll(" ", "") !== line.indent.replaceAll(" ", "")) return false;
  return kind === "item" || lines.length === 1 || rest === line.indent;
}

function* fillParagraph({ kind, first, rest, lines }: Paragraph, style: ProseStyle): Generator<string> {
  if (kind === "kept") {
    yield first + lines[0];
    return;
  }
  let text = joinLines(lines, wrapJoint);
  const deepest = deepestIndent(style.width);
  if (Math.max(first.length, rest.length) > deepest) {
    text = `${first.trim()} ${text}`;
    first = rest = spaces(Math.min(deepest, first.length - first.trimStart().length));
  }
  const run = styleString(text);
  if (!hasInk(run)) return;
  // Its output is text, not a page: no-break spaces and joiners stay. A soft hyphen would show on a terminal.
  run.hasHints = false;
  let opening = first;
  for (const [best] of textVariants(run, style, first.length, rest.length)) {
    for (let line = 0; line < best!.count; line++) {
      const spans: Span[] = [];
      best!.paint(spans, line);
      yield opening + spans[0]!.text.slice(opening.length).replaceAll("\xad", "");
      opening = rest;
    }
  }
}
