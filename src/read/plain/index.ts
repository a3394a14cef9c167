import type { Block, Document, Inline, Metadata } from "../../model/document.js";
import { expandTabs } from "../../text/tabs.js";
import { tidy, withBreaks } from "../inlines.js";
import { checkNesting } from "../limits.js";
import { GAP, markHeadings, type TypedPiece } from "./headings.js";
import { readLines } from "./lines.js";
import { listingAt } from "./listings.js";
import { piecesOf } from "./pieces.js";
import { isDrawing, MAN_HEAD } from "./signs.js";
import { habitsOf, indentOf, singleSpaced } from "./wrap.js";

const EMPHASIS = /(?<![\p{L}\p{N}_/=])_(?=[^\s_])([^_]+)(?<=\S)_(?![\p{L}\p{N}_])/u;
const RULE = /^ *([-*_=~#•·])(?: {0,12}\1){2,200}$/;
const UNDERLINE = /^ *(?:(=){3,}|-{3,}|~{3,})$/;
/** Dashes under a longer line are a rule after a paragraph. */
const UNDERLINED_CHARACTERS = 100;
const HASH_HEADING = /^(#{1,6}) +(\S.*)$/;
const FENCE = /^ *```/;
const QUOTED = /^ {0,3}>(?!>> \S)/;

/** Each line's inlines. Emphasis may run over several lines. */
function emphasised(lines: string[]): Inline[][] {
  const result: Inline[][] = [[]];
  const whole = lines.join("\n");
  (whole.includes("_") ? whole.split(EMPHASIS) : [whole]).forEach((part, i) => {
    part.split("\n").forEach((text, line) => {
      if (line > 0) result.push([]);
      if (text)
        result.at(-1)!.push(i % 2 === 1 ? { kind: "text", text, italic: true } : { kind: "text", text });
    });
  });
  return result;
}

function blockOf(piece: TypedPiece): Block {
  if (piece.kind === "block") return piece.block;
  if (piece.kind === "verse") return { kind: "verse", lines: emphasised(piece.lines) };
  const lines = emphasised(piece.lines.map((line) => line.slice(indentOf(line))));
  const content = tidy(withBreaks(lines));
  if (piece.kind === "heading") return { kind: "heading", level: piece.level, content };
  const paragraph: Block = { kind: "paragraph", content };
  return piece.kind === "quoted" ? { kind: "quote", blocks: [paragraph] } : paragraph;
}

/** What opens at a line with a mark of its own, and the number of lines that it takes. */
function markedPiece(lines: string[], at: number, depth: number): [TypedPiece, number] | undefined {
  const [before = "", line = "", next = ""] = [lines[at - 1], lines[at], lines[at + 1]];
  const finished = (block: Block, count = 1): [TypedPiece, number] => [{ kind: "block", block }, count];
  const runLength = (from: number, test: (line: string) => boolean) => {
    let end = from;
    while (end < lines.length && test(lines[end]!)) end++;
    return end - at;
  };
  if (line === "\f") return finished({ kind: "pageBreak" });
  const listing = listingAt(lines, at);
  if (listing) return finished(...listing);
  if (QUOTED.test(line) && (!before || depth > 0 || QUOTED.test(next) || before.endsWith(":"))) {
    const count = runLength(at, (each) => QUOTED.test(each));
    const inner = lines.slice(at, at + count).map((each) => each.replace(/^ *> ?/, ""));
    return finished({ kind: "quote", blocks: piecesIn(inner, depth + 1).map(blockOf) }, count);
  }
  if (FENCE.test(line)) {
    const count = runLength(at + 1, (each) => !FENCE.test(each));
    if (at + count < lines.length)
      return finished({ kind: "code", lines: lines.slice(at + 1, at + count) }, count + 1);
  }
  if (before && before !== "\f" && (!HASH_HEADING.test(before) || isDrawing(before))) return undefined;

  const hashed = HASH_HEADING.exec(line);
  // Several lines with one "#" each are a comment, and one without words is part of a drawing.
  if (hashed && !isDrawing(line) && ![before, next].some((each) => each.startsWith(`${hashed[1]} `)))
    return [{ kind: "heading", level: hashed[1]!.length, lines: [hashed[2]!.replace(/ #{1,6}$/, "")] }, 1];
  const overlined = UNDERLINE.test(line) && lines[at + 2] === line ? 1 : 0;
  const [title = "", under = "", below = ""] = lines.slice(at + overlined, at + overlined + 3);
  const headsTable = /\S {3}/.test(title) || [title, below].every((each) => /[^ .] {2}\S/.test(each));
  const underline = UNDERLINE.exec(under);
  if (underline && title.length <= UNDERLINED_CHARACTERS && /[\p{L}\p{N}]/u.test(title) && !headsTable)
    return [{ kind: "heading", level: underline[1] ? 1 : 2, lines: [title] }, 2 + overlined];
  // A rule over a table, or over more signs, belongs to that.
  const isPart = / {3}\S|\|/.test(next.trim()) || (isDrawing(next) && next !== line);
  return RULE.test(line) && !isPart && (next !== line || !lines[at + 2])
    ? finished({ kind: "rule" })
    : undefined;
}

function piecesIn(lines: string[], depth: number): TypedPiece[] {
  checkNesting(depth);
  const habits = habitsOf(lines);
  const pieces: TypedPiece[] = [];
  let run: string[] = [];
  // The top of the text is like the place after a wide gap.
  let gap = GAP.heading;
  const add = (piece: TypedPiece) => {
    const isRule = (each?: TypedPiece) => each?.kind === "block" && each.block.kind === "rule";
    // Rows of stars with empty lines between them are one ornament.
    if (!isRule(piece) || !isRule(pieces.at(-1))) pieces.push({ ...piece, gap });
    gap = 0;
  };
  const endRun = () => {
    if (run.length > 0) piecesOf(run, habits).forEach(add);
    run = [];
  };
  for (let at = 0; at < lines.length;) {
    const marked = lines[at] ? markedPiece(lines, at, depth) : undefined;
    if (marked || !lines[at]) endRun();
    if (marked) add(marked[0]);
    else if (lines[at]) run.push(lines[at]!);
    else gap++;
    at += marked?.[1] ?? 1;
  }
  endRun();
  return pieces;
}

/** A title and its author that stand alone at the top: one in capitals and the other a name, or the second after "by". */
function titleOf(piece: TypedPiece | undefined): Metadata | undefined {
  if (piece?.kind !== "verse" || piece.lines.length !== 2) return undefined;
  const [first, second] = piece.lines.map((line) => line.trim()) as [string, string];
  const isName = (text: string) => /^(?:\p{Lu}[\p{Ll}.'’-]+ ){1,3}\p{Lu}[\p{Ll}'’-]+$/u.test(text);
  const isTitle = (text: string) => /\p{Lu}{2}/u.test(text) && !/\p{Ll}/u.test(text);
  if (/^by /i.test(second) && isName(second.slice(3))) return { title: first, author: second.slice(3) };
  return isName(first) && isTitle(second) ? { title: second, author: first } : undefined;
}

/** Plain text: prose is refilled, and whatever has a shape keeps it. */
export function readText(source: string, titled: boolean): Document {
  const lines = source
    .replace(/\n?\f\n?/g, "\n\f\n")
    .split("\n")
    .map((line) => (line === "\f" ? line : expandTabs(line.trimEnd())));
  if (MAN_HEAD.test(source)) return { ...readLines(source, {}), metadata: {} };
  const pieces = markHeadings(piecesIn(singleSpaced(lines), 0), source.length);
  const title = titled ? undefined : titleOf(pieces[0]);
  return { metadata: title ?? {}, blocks: pieces.slice(title ? 1 : 0).map(blockOf), notes: new Map() };
}
