// What a single line shows about the kind of text that it stands in.
import { hasUnspaced } from "../../text/scripts.js";

export const anyOf = (...patterns: RegExp[]) => new RegExp(patterns.map(({ source }) => source).join("|"));

/** So much of a text is looked at to tell what it is. */
export const SAMPLE_CHARACTERS = 60_000;
/** The widest line printer. A longer line was never meant to be seen as it stands. */
export const CARRIAGE_COLUMNS = 136;
/** No sign needs more of a line than this, and some patterns would be slow on a huge one. */
const LINE_CHARACTERS = 300;

const CODE = anyOf(
  // Blocks and statements.
  /(?:^|[ )=([])\{$|^[}\])]+[,;]?$|^\} |[\w\]]\([^ ]*\)\)*;$|^[\w$.]+\(.*\)[;,]?$|^[\w.]+\($/,
  /^(?:(?:export|const|let|var|local|set|my|int|static) )*[$@]?[A-Za-z_][\w.$[\]"'-]* ?(?:[-+*/|&:?]|\|\|)?=(?!=)/,
  /^(?:if|for|while|switch) ?\(.*\)(?: ?\{)?$|^(?:if|for|while|elif) .*; (?:then|do)$|^(?:fi|done|esac|else:|try:)$/,
  // Declarations.
  /^(?:(?:async |pub |export |default |local )*(?:def|fn|func|function|sub|class|struct|enum|impl) [\w.:<>]+ ?[({:=])/,
  /^(?:import|package|use|using|require) [\w.:"'/]+;?$|^from [\w.]+ import |^(?:im|ex)port (?:.* from ["']|.*;$)|^return\b[^.,]*;$/,
  /^# ?(?:include ?[<"]|define [A-Z_]|ifn?def |pragma |endif)|^#!|^\((?:def\w*|setq|require|provide|let) /,
  /^(?:SELECT|FROM|WHERE|(?:CREATE|ALTER|DROP) TABLE|INSERT INTO|RUN) [a-z*]|^[A-Z]+ DIVISION\.$|^\d+ (?:PRINT|GOTO|REM) /,
  // Comments, sections of settings, and what only a shell has.
  /^(?:\/\/|\/\*|\*\/|;;|""")|\*\/$|^\[[a-z][\w.:-]*\]$|^"[^"]+": |^\\[a-z]+[{[]|^\.[A-Z]{2}(?: |$)/,
  /^[$%] [a-z./]|"\$\{?\w|\$\(\w|^[a-z][\w-]* (?:\S+ )?--?[a-z]|\| ?(?:grep|sed|awk|sort|xargs|tee) |>\/dev\/null/,
);
/** A log's entry opens with a time, a level or a name, and a setting with its key. */
const ENTRY = anyOf(
  // A serial number, a time to the second, a step in progress, and a record's fields.
  /^(?:- )?\d{5}|^.{0,60}\d\d:\d\d:\d\d|^\w+ing .*\.\.\.$|^[\w .@-]{1,60}([,;])[\w.@-][\w .@-]{0,60}\1\S/,
  /^\[?(?:\d{4}[-/]\d\d[-/]\d\d|\d\d?:\d\d|[A-Z][a-z]{2} [ \d]\d \d\d:| *\d+\.\d{3})|^\d+\.\d+\.\d+\.\d+ /,
  /^\[?(?:INFO|WARN|WARNING|ERROR|DEBUG|TRACE|FATAL)\b|^\[[\w .:-]{2,20}\] (?![A-Z].*\.$)|^<\w+> |^[\da-f]{7,40} /,
  /^(?:- )?[a-z_][\w./-]*(?:\[\d+\]|:\d+)*:(?: |$)|^[A-Z][\w-]*: (?!.*[.!?…"”]$)/,
);
const SENTENCE = /^(?! *(?:\/[/*]|;;|"""))(?=.*(?: \p{L}+,?){4}[.!?]$)/u;
/** Ethiopic and Tibetan have a sign where other scripts have a space. */
const WORD =
  /^[(["'“‘„«¿¡_*~—–-]*(?:[\p{L}\p{M}]+(?:(?:['’.\xad]|[-–—]+|[፡-፨་]+)[\p{L}\p{M}]+)*|[$€£]?\d[\d,.]*%?|)[\p{P}~]*(?:\d{1,3}\])?$/u;
/** Prose has this share of plain words. The rest may be addresses, formulas and the like. */
const WORD_SHARE = 0.7;
/** A drawing has less than this share of letters and digits. */
const DRAWING_SHARE = 0.25;

export const COLUMN_GAP =
  /[^ .!?:] {3,}\S|[.!?:] {4,}\S|\.{5}|(?: \.){5}|[\u2500-\u257f]|[-=]\+[-=]|^ *\|.*\|$/;
/** The head of a man page: "LS(1)   User Commands   LS(1)". */
export const MAN_HEAD = /^\s{0,9}(\S{1,60}\(\w{1,8}\)) .{0,200} \1 *\n/;

/** "Energy = mass times the square of a speed." is a sentence. */
export const isCode = (line: string) =>
  line.length <= LINE_CHARACTERS && CODE.test(line.trim()) && !SENTENCE.test(line);
/** A diary's entries have dates too, but are paragraphs. */
export const isEntry = (line: string) =>
  ENTRY.test(line.trim().slice(0, LINE_CHARACTERS)) &&
  !(line.length > CARRIAGE_COLUMNS && SENTENCE.test(line.trim().slice(-LINE_CHARACTERS)));

export function isDrawing(line: string): boolean {
  const ink = line.replaceAll(" ", "");
  return ink.replace(/[^\p{L}\p{N}]/gu, "").length < ink.length * DRAWING_SHARE;
}

/** Whether a line is made of words, as prose and verse are. */
export function isWords(line: string): boolean {
  const text = line.trim().slice(0, LINE_CHARACTERS);
  if (isDrawing(text) || !/\p{L}/u.test(text)) return false;
  const words = text.replace(/^\* /, "").split(/\s+/);
  const plain = words.filter((word) => hasUnspaced(word) || (WORD.test(word) && word !== "*"));
  return plain.length >= words.length * WORD_SHARE;
}
