// Tells what a text is when its name does not. Refilling and restyling need evidence; in doubt, it is lines.
import { share } from "../share.js";
import { isListing } from "./whole-listings.js";
import { CARRIAGE_COLUMNS, COLUMN_GAP, isCode, isEntry, isWords, SAMPLE_CHARACTERS } from "./signs.js";
import { endsSentence } from "./wrap.js";

const SHARE = {
  /** Of the characters, this many stand in lines of words in prose. */
  words: 0.6,
  wordsIfLikely: 0.4,
  /** Of the lines at the margin, fewer than this are code in prose. */
  code: 0.04,
  codeIfLikely: 0.2,
  /** Braces, assignments and the like are rarer than this among the characters of prose. */
  symbols: 0.008,
  symbolsIfLikely: 0.025,
  minified: 0.003,
  /** This much in entries makes a log or a list of settings. */
  entries: 0.4,
  /** Markdown would run this many short lines together, which its writer would have noticed. */
  runTogether: 0.25,
  /** Fewer sentences than this open in lower case in prose. */
  smallOpeners: 0.5,
};
/** The end of a sentence, or of a verse. Thai has a space for it, and Tibetan a stroke. */
const STOP =
  /[\p{L}\p{M})"”’*_](?:[.!?](?=[\s"”’»*_]|$)|[,;]$)| [!?]|(?![.!?])\p{Sentence_Terminal}|[།។]|[\u0e00-\u0eff] /gmu;
/** One sentence ends and the next begins, within a line. */
const INNER_STOP = /\p{L}{2}[.!?] +\p{L}/u;
/** Prose and verse have a stop at least once in this many characters. */
const SENTENCE_CHARACTERS = 800;
/** Nobody wraps prose so short. */
const SHORT_LINE = 36;

/** The marks of Markdown. */
const SIGN = {
  fence: /^ {0,3}(?:```|~~~ ?[a-z])/gm,
  link: /(?<![\w\]])\[[^\]\n]{0,300}\]\([^\s()]{1,500}[) ]|^ {0,3}\[[^\]\n]{1,100}\]: \S+$|\[\^\w{1,100}\]/gm,
  table: /^\|? ?:?-{1,200}:? ?\| ?:?-/gm,
  heading: /^#{1,6} \S/gm,
  emphasis:
    /(?<![\w*/])(?:\*\*?[\p{L}\p{N}][^*\n]{0,200}(?<!\s)\*(?!\w)|__\p{L}[^_\n]{0,200} [^_\n]{1,200}__)/gu,
  /** With code spans and escapes. XML and HTML have them as well. */
  tag: /`[^`'\n]{1,100}`|<\/[a-z]{1,10}\d?>|<br ?\/?>|<!--|&(?:[a-z]{2,8}|#x?\d{1,6});|\\[*_[#]/g,
  /** With quoting and underlines. Plain text has them as well. */
  item: /^(?:[-*+>]|1\.) \S|^(?:={3,200}|-{3,200})$|<https?:/gm,
};
/** How many lines that Markdown would spoil each mark outweighs. An item outweighs one. */
const WEIGHT = { block: 8, inline: 3 };
/** Lines that Markdown would spoil: indented ones, paragraphs with no empty line between them, columns and chapters. */
const TEXT_SIGNS =
  /^(?: {2,40}|\t)[^\s*+\d-]|[^\n]{100}[.!?。»”]\n(?=[^\n])|\w {3,80}\w|^(?:CHAPTER|Chapter) /gm;

/** A program without its spaces has links and emphasis by chance. */
const MINIFIED = /\)\{|=>[\w({]|\}[a-z]+[ (]/g;
/** An option's line in a command's help or a part of its manual, and how many of them show that. */
const OPTION = /^ {2,12}--?[a-z][\w-]{0,40}(?:[,=[]| {2}|$)/gim;
const MANUAL_OPTIONS = 3;
const HUNK = /^@@ -\d+(?:,\d+)? \+\d+(?:,\d+)? @@/m;
/** Fields and scripts, which an HTML reader would drop or mistake. */
const TEMPLATE = /\{[{%?#\w]|<[%?]|<script/i;
const METADATA_BLOCK = /^\s{0,9}(---|\+\+\+) *\n[\w"]+ ?[:=][^]*?\n(?:\1|\.\.\.) *(?:\n|$)/;
/** What a Markdown text shows as code, or hides. */
const SET_APART = /^[ >]*(```|~~~(?!~*$))[^]*?^[ >]*\1|^~~~$[^]*?^~~~$|<!--[^]*?-->|^\$\$[^]*?\$\$/gm;
const INLINE_MARKUP = /`[^`]*`|\]\([^)]*\)|\]\[[^\]]*\]|<\/?[a-z][^<>]*>|!?\[|https?:\S+/g;
/** A heading, a tag, a rule or a definition. */
const MARKDOWN_LINE = /^ {0,3}(?:#{1,6} |<|:::|!!! |\[[^\]]+\]: |[-=*_ ]{3,}$)/;
const COMMENT_SIGN = /^(#|;|%|!|"|\\"|\.\\"|REM|dnl)(?:\s|$)/;
const FORMULA = /\$[^\s$][^$]*\$|\{\{[<%].*?\}\}|\{[%#.:].*?\}|\\[^a-z]|\\$/g;
const SYMBOL = /[{}\\]|[^\s=]=[^=]|\);|["'];$|\w_\w+_\w/gm;
const ITEM = /^\s*(?:(?:[-*+>:]|\d+[.)]) |>)/;

const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;
const characters = (lines: string[]) => lines.reduce((sum, line) => sum + line.trim().length, 0);
const isAtMargin = (line: string) => /^ {0,3}\S/.test(line);

/**
 * Several lines that open with one sign are a comment. A lone "#" may be a heading, unless the next line follows at
 * once, and either that opens in lower case or the "#" line ends in a full stop.
 */
function commentLines(lines: string[]): number {
  const signs = lines.map((line) => COMMENT_SIGN.exec(line)?.[1]);
  const standsOverCode = (line: string, next = "") => /^[a-z]/.test(next) || (!!next && line.endsWith("."));
  return signs.filter(
    (sign, i) => sign && (sign === signs[i + 1] || (sign === "#" && standsOverCode(lines[i]!, lines[i + 1]))),
  ).length;
}

/** A text is `isLikely` to be prose where its name or its marks say so, and then it takes less to show it. */
function isProse(lines: string[], isLikely: boolean): boolean {
  const inked = lines.filter((line) => line.trim());
  const atMargin = inked.filter(isAtMargin);
  const code = atMargin.filter(isCode).length + commentLines(lines);
  if (code > atMargin.length * (isLikely ? SHARE.codeIfLikely : SHARE.code)) return false;
  if (
    count(atMargin.join("\n"), SYMBOL) >
    characters(atMargin) * (isLikely ? SHARE.symbolsIfLikely : SHARE.symbols)
  )
    return false;
  if (inked.length > 1 && characters(inked.filter(isEntry)) >= characters(inked) * SHARE.entries)
    return false;
  const words = inked.filter((line) => isWords(line) && !isCode(line) && !isTableRow(line));
  return characters(words) >= characters(inked) * (isLikely ? SHARE.wordsIfLikely : SHARE.words);
}

/** Justified prose has gaps too, but narrow ones. */
const isTableRow = (line: string) =>
  /\S\t| {4}\S/.test(line.trim()) && COLUMN_GAP.test(line.replaceAll("\t", "    "));

/** A list of names, a script or a log is words as well, but has no sentences. */
function hasSentences(text: string): boolean {
  const lines = text.split("\n").filter((line) => line.trim());
  // A line by itself has no shape to lose, and one that is wider than any paper is a paragraph.
  if (lines.length === 1 || characters(lines) > lines.length * CARRIAGE_COLUMNS) return true;
  if (count(text, STOP) * SENTENCE_CHARACTERS < text.length) return false;
  // A command or a log's entry may end in a stop too, but opens in lower case.
  const openers = lines.filter((_, i) => i === 0 || endsSentence(lines[i - 1]!));
  return INNER_STOP.test(text) || share(openers, (line) => /^[a-z]/.test(line)) < SHARE.smallOpeners;
}

function isMarkdown(sample: string): boolean {
  const outside = sample.replace(SET_APART, "");
  const found = (sign: RegExp) => count(outside, sign);
  // No comment or glob can be taken for one of these.
  const sure = count(sample, SIGN.fence) + found(SIGN.link) + found(SIGN.table);
  const [tags, items] = [found(SIGN.tag) * WEIGHT.inline, found(SIGN.item)];
  const weight =
    (sure + found(SIGN.heading)) * WEIGHT.block + found(SIGN.emphasis) * WEIGHT.inline + tags + items;
  const spoiled = found(TEXT_SIGNS);
  // Items alone count only where nothing speaks against them, and tags alone not in a text that opens with one.
  if (weight <= spoiled || (weight === items && spoiled > 0)) return false;
  if (weight === tags && /^\s*</.test(sample)) return false;

  const hasTable = found(SIGN.table) > 0;
  const all = outside.split("\n");
  const isRow = (line: string) => hasTable && line.includes("|");
  const isText = (line: string) => isAtMargin(line) && !MARKDOWN_LINE.test(line) && !isRow(line);
  const bare = (line: string) => line.replace(ITEM, "• ").replace(INLINE_MARKUP, "").replace(FORMULA, "");
  const lines = all.filter(isText);
  const against = commentLines(all) + lines.filter((line) => isCode(line.replace(INLINE_MARKUP, "x"))).length;
  if (against > sure + lines.length * SHARE.code) return false;
  const runTogether = all.filter((line, i) => {
    const next = all[i + 1] ?? "";
    const isShort = line.length < SHORT_LINE && !/(?: {2}|\\|<br ?\/?>)$/.test(line);
    return isShort && isText(line) && isText(next) && !ITEM.test(next) && !endsSentence(line);
  });
  if (runTogether.length > 0 && runTogether.length >= sure + lines.length * SHARE.runTogether) return false;
  return isProse(lines.map(bare), sure > against);
}

/** `isNamed` says that the file's name calls it text, which rules Markdown and HTML out. */
export function shapeOf(text: string, isNamed: boolean): "markdown" | "text" | "html" | "lines" {
  const whole = text.slice(0, SAMPLE_CHARACTERS);
  if (/^\*\*\* ?START OF TH|［＃/m.test(whole)) return "text";
  const sample = whole.replace(METADATA_BLOCK, "");
  const hasMetadata = sample.length < whole.length;
  if (isListing(sample)) return "lines";
  if (!isNamed) {
    const isTagged =
      /^\s*<(?:article|main|section|div|p|h[1-6]|meta|title)[\s>]/i.test(sample) &&
      /<\/\w+>\s*$/.test(text.slice(-200));
    if (
      isTagged &&
      [SIGN.fence, SIGN.link, SIGN.table, SIGN.heading, SIGN.emphasis].every(
        (sign) => count(sample, sign) === 0,
      )
    )
      return TEMPLATE.test(sample) ? "lines" : "html";
    const outside = sample.replace(SET_APART, "");
    if (HUNK.test(outside) || count(outside, MINIFIED) > outside.length * SHARE.minified) return "lines";
    if (isCode(sample.trimStart().split("\n", 1)[0]!)) return "lines";
    if (isMarkdown(sample)) return "markdown";
    if (count(sample, OPTION) >= MANUAL_OPTIONS) return "lines";
  }
  if (!isProse(sample.split("\n"), isNamed)) return "lines";
  if (hasMetadata) return isNamed ? "text" : "markdown";
  return hasSentences(sample) ? "text" : "lines";
}
