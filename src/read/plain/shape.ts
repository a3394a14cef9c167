// Tells what a text is when its name does not. Refilling and restyling need evidence; in doubt, it is lines.
import { share } from "../share.js";
import {
  CARRIAGE_COLUMNS,
  COLUMN_GAP,
  isCode,
  isEntry,
  isWords,
  MAN_HEAD,
  SAMPLE_CHARACTERS,
} from "./signs.js";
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
/** A listing shows what it is within this many characters. */
const OPENING_CHARACTERS = 400;
/** Nobody wraps prose so short. */
const SHORT_LINE = 36;

/** Marks that only Markdown has, with the weight of each occurrence. */
const MARKDOWN_SIGNS: [RegExp, number][] = [
  [/^ {0,3}(?:```|~~~ ?[a-z])/gm, 8],
  [/(?<![\w\]])\[[^\]\n]{0,300}\]\([^\s()]{1,500}[) ]|^ {0,3}\[[^\]\n]{1,100}\]: \S+$|\[\^\w{1,100}\]/gm, 8],
  [/^\|? ?:?-{1,200}:? ?\| ?:?-/gm, 8],
  [/^#{1,6} \S/gm, 8],
  [/(?<![\w*/])(?:\*\*?[\p{L}\p{N}][^*\n]{0,200}(?<!\s)\*(?!\w)|__\p{L}[^_\n]{0,200} [^_\n]{1,200}__)/gu, 3],
  [/`[^`'\n]{1,100}`|<\/[a-z]{1,10}\d?>|<br ?\/?>|<!--|&(?:[a-z]{2,8}|#x?\d{1,6});|\\[*_[#]/g, 3],
  [/^(?:[-*+>]|1\.) \S|^(?:={3,200}|-{3,200})$|<https?:/gm, 1],
];
/** Fences, links and tables, which no comment or glob can be taken for. */
const SURE_SIGNS = 3;
/** The places of the tables, and of the tags, which XML and HTML have as well. */
const TABLE_SIGNS = 2;
const TAG_SIGNS = 5;
/** Lines that Markdown would spoil: indented ones, paragraphs with no empty line between them, columns and chapters. */
const TEXT_SIGNS =
  /^(?: {2,40}|\t)[^\s*+\d-]|[^\n]{100}[.!?。»”]\n(?=[^\n])|\w {3,80}\w|^(?:CHAPTER|Chapter) /gm;

/** How programs, settings, data and diffs begin. */
const LISTING_OPENING =
  /^\s*(?:#!|\/[/*]|r?"""|'''|;;|<\?|["']use strict|(?:im|ex)port \{|Traceback \(|\{\s*"|\[\s*(?:[{"]|\[[\d"\s])|diff -|--- .*\n\+\+\+ |(?:commit|From) [\da-f]{40}|#.*\n#(?: |\n))/;
/** A diff with no option, or with -c. That of two essays is mostly prose. */
const OLD_DIFF = /^\d+(?:,\d+)?[acd]\d+(?:,\d+)?\n[<>](?: |$)|^\*{15}\n\*{3} \d+(?:,\d+)? \*{4}$/m;
/** A program without its spaces has links and emphasis by chance. */
const MINIFIED = /\)\{|=>[\w({]|\}[a-z]+[ (]/g;
const HUNK = /^@@ -\d+(?:,\d+)? \+\d+(?:,\d+)? @@/m;
/** Fields and scripts, which an HTML reader would drop or mistake. */
const TEMPLATE = /\{[{%?#\w]|<[%?]|<script/i;
/** A setting's key in YAML, at the margin. */
const KEY = /^(?:- )?[$a-z_][\w./-]*:(?: |$)/;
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

/** YAML may hold whole paragraphs, but only keys, items and comments stand at its margin. */
function isSettings(lines: string[]): boolean {
  const [first = "", ...others] = lines.filter((line) => /^(?!---)[^\s#]/.test(line));
  return KEY.test(first) && others.every((line) => KEY.test(line) || line.startsWith("- "));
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
  const signs = MARKDOWN_SIGNS.map(([sign], i) => count(i === 0 ? sample : outside, sign));
  const weight = signs.reduce((sum, found, i) => sum + found * MARKDOWN_SIGNS[i]![1], 0);
  // Plain text has items and underlines too, so those alone count only where nothing speaks against them.
  const spoiled = count(outside, TEXT_SIGNS);
  if (weight <= spoiled || (weight === signs.at(-1) && spoiled > 0)) return false;
  if (weight === signs[TAG_SIGNS]! * MARKDOWN_SIGNS[TAG_SIGNS]![1] && /^\s*</.test(sample)) return false;
  const sure = signs.slice(0, SURE_SIGNS).reduce((a, b) => a + b);

  const all = outside.split("\n");
  const isRow = (line: string) => signs[TABLE_SIGNS]! > 0 && line.includes("|");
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
  if (LISTING_OPENING.test(sample.slice(0, OPENING_CHARACTERS)) || MAN_HEAD.test(sample)) return "lines";
  if (OLD_DIFF.test(sample.slice(0, OPENING_CHARACTERS))) return "lines";
  if (!hasMetadata && isSettings(sample.split("\n"))) return "lines";
  if (!isNamed) {
    const isTagged =
      /^\s*<(?:article|main|section|div|p|h[1-6]|meta|title)[\s>]/i.test(sample) &&
      /<\/\w+>\s*$/.test(text.slice(-200));
    if (isTagged && MARKDOWN_SIGNS.slice(0, TAG_SIGNS).every(([sign]) => count(sample, sign) === 0))
      return TEMPLATE.test(sample) ? "lines" : "html";
    const outside = sample.replace(SET_APART, "");
    if (HUNK.test(outside) || count(outside, MINIFIED) > outside.length * SHARE.minified) return "lines";
    if (isCode(sample.trimStart().split("\n", 1)[0]!)) return "lines";
    if (isMarkdown(sample)) return "markdown";
  }
  if (!isProse(sample.split("\n"), isNamed)) return "lines";
  if (hasMetadata) return isNamed ? "text" : "markdown";
  return hasSentences(sample) ? "text" : "lines";
}
