/** Turns passages into blocks: their text, and whether they are headings, items or quotations. */
import type { Block, Inline, List } from "../../model/document.js";
import { scripted } from "../math/scripted.js";
import { wrapJoint } from "../../text/joining.js";
import { isRightToLeft } from "../../text/characters.js";
import { tidy } from "../inlines.js";
import { findHeadings, headingLevels } from "./headings.js";
import type { Hyphens } from "./hyphens.js";
import { extent, type Fragment, isAll, type PdfLine, scriptOf, textLength, textOf } from "./lines.js";
import { BULLET, ITEM_NUMBER, type Norms, type Passage, stopsShort } from "./paragraphs.js";
import { ACROSS, WIDTH } from "./thresholds.js";

/** With a caret before what is raised: 2nd, XIXe, Mme, a trade mark, and the A of LaTeX. */
const RAISED_ENDING = /\^(st|nd|rd|th|TM|ème|er|re|me|lle)$|[\dIVX.]\^[eoa]$|L\^A$/;
/** Longer text in small type beside the baseline is a caption or the label of a figure. */
const SCRIPT_CHARACTERS = 16;
const DEEPEST_LIST = 6;
/** In cells. A piece that stands far off the page must not make an endless row of spaces. */
const MOST_SPACES = { verse: 40, code: 80 };

/** A line may be broken without a space after a dash or a slash, and inside an address. */
function joint(line: string, next: string): string {
  const end = line.slice(-200);
  const inAddress = /(https?:|www\.)\S*$/.test(end) && /([/_=?&#:-]$)/.test(end);
  const afterDot = /(https?:|www)\S*\.$/.test(end) && /^[a-z\d]/.test(next);
  if (/\w\/$/.test(end) || /^—(\S|$)/.test(next) || inAddress || afterDot) return "";
  return wrapJoint(line, next);
}

/** A text in the style that the fragments share. */
function styled(text: string, fragments: Fragment[], norms: Norms): Inline {
  const all = (face: "bold" | "italic" | "mono") => fragments.every((fragment) => fragment[face]);
  return {
    kind: "text",
    text,
    ...(all("bold") && !norms.bold && { bold: true }),
    ...(all("italic") && { italic: true }),
    ...(all("mono") && !norms.mono && { verbatim: true }),
  };
}

/** The pieces of a line of Hebrew or Arabic are read from the right. */
function inReadingOrder(line: PdfLine): PdfLine {
  if (textLength(line.fragments.filter(({ text }) => isRightToLeft(text))) <= line.text.length / 2)
    return line;
  const reversed = line.fragments.toReversed();
  // Some programs give a bracket by its shape, and others by its meaning.
  const isMirrored = /^[^(]*\).*\([^)]*$/.test(textOf(reversed));
  const fragments = reversed.map((fragment, at) => {
    const text = isMirrored
      ? fragment.text.replace(/[()]/g, (bracket) => (bracket === "(" ? ")" : "("))
      : fragment.text;
    return { ...fragment, text: (reversed[at - 1]?.text.startsWith(" ") ? " " : "") + text.trimStart() };
  });
  return { ...line, fragments };
}

/** Joins the pieces of one superscript or subscript, such as the three of n−1. */
function withScriptsJoined(line: PdfLine): PdfLine {
  const fragments: Fragment[] = [];
  for (const fragment of line.fragments) {
    const [last, script] = [fragments.at(-1), scriptOf(fragment, line)];
    if (last && script && script === scriptOf(last, line) && !last.note && !fragment.note)
      fragments[fragments.length - 1] = { ...last, text: last.text + fragment.text };
    else fragments.push(fragment);
  }
  return { ...line, fragments };
}

/** Raised and lowered letters are marked, or 10ⁿ would read as 10n. The endings of ordinals and titles need no mark. */
function scriptText(text: string, script: "super" | "sub", before: string): string {
  const digits = scripted(text, script);
  const isPlain =
    !/\p{L}/u.test(text) ||
    text.length > SCRIPT_CHARACTERS ||
    !before ||
    RAISED_ENDING.test(`${before.slice(-2)}^${text}`);
  if (digits !== text || isPlain) return digits;
  return (script === "super" ? "^" : "_") + (/^\p{L}$/u.test(text) ? text : `(${text})`);
}

export function lineInlines(drawn: PdfLine[], hyphens: Hyphens, norms: Norms): Inline[] {
  const lines = drawn.map(withScriptsJoined).map(inReadingOrder);
  const content = lines.flatMap((line, index) => {
    const inlines = line.fragments.flatMap((fragment, at): Inline[] => {
      if (fragment.note) return [{ kind: "note", id: fragment.note }];
      const script = scriptOf(fragment, line);
      const text = fragment.text.trimStart();
      const words = styled(
        script
          ? scriptText(text, script, text === fragment.text ? (line.fragments[at - 1]?.text ?? "") : "")
          : text,
        [fragment],
        norms,
      );
      return text === fragment.text
        ? [words]
        : [styled(" ", line.fragments.slice(Math.max(at - 1, 0), at + 1), norms), words];
    });
    const [last, next] = [inlines.at(-1)!, lines[index + 1]?.text];
    if (next === undefined) return inlines;
    if (last.kind !== "text") return [...inlines, { kind: "text", text: " " } as const];
    const inAddress = /(:\/\/|www\.)\S*$/.test(line.text.slice(-200));
    const hyphen = inAddress ? undefined : hyphens(line.text, next);
    last.text = hyphen === undefined ? last.text.replace(/\xad$/, "") : last.text.slice(0, -1);
    const around = [line.fragments.at(-1)!, lines[index + 1]!.fragments[0]!];
    return [...inlines, styled(hyphen ?? joint(line.text, next), around, norms)];
  });
  return tidy(content);
}

function codeLine({ fragments }: PdfLine, left: number): string {
  const [first] = fragments;
  const cell = (first!.right - first!.left) / first!.text.length || 1;
  return fragments.reduce((row, { text, left: x }) => {
    const column = Math.min(Math.round((x - left) / cell), row.length + MOST_SPACES.code);
    return row.padEnd(Math.max(column, row.length + Number(text.startsWith(" ")))) + text.trimStart();
  }, "");
}

/** Takes characters off the start of a text, whatever its styles. */
function withoutLabel(content: Inline[], length: number): Inline[] {
  return tidy(
    content.map((inline) => {
      if (inline.kind !== "text" || length <= 0) return inline;
      const text = inline.text.slice(length);
      length -= inline.text.length;
      return { ...inline, text };
    }),
  );
}

export function passageBlocks(passages: Passage[], hyphens: Hyphens, norms: Norms): Block[] {
  const text = (lines: PdfLine[], bold = norms.bold) => lineInlines(lines, hyphens, { ...norms, bold });
  const headings = findHeadings(passages, norms);
  const levelOf = headingLevels([...headings], passages);
  const blocks: Block[] = [];
  let lists: { list: List; indent: number }[] = [];

  function addItem({ lines, column }: Passage, label: string, number: number | undefined): void {
    const [indent, em] = [lines[0]!.left - column.left, lines[0]!.size];
    const item: Block[] = [{ kind: "paragraph", content: withoutLabel(text(lines), label.length) }];
    while (lists.length > 1 && lists.at(-1)!.indent > indent + ACROSS.innerList * em) lists.pop();
    const open = lists.at(-1);
    const isInner = open && indent > open.indent + ACROSS.innerList * em && lists.length < DEEPEST_LIST;
    const expected = open?.list.start === undefined ? undefined : open.list.start + open.list.items.length;
    if (open && !isInner && number === expected) return void open.list.items.push(item);
    if (!isInner) lists.pop();
    const list: List = { kind: "list", tight: true, items: [item], start: number };
    (lists.at(-1)?.list.items.at(-1) ?? blocks).push(list);
    lists.push({ list, indent });
  }

  function blockOf(passage: Passage): Block {
    const { kind, lines, rows, column, inset } = passage;
    if (headings.has(passage))
      return { kind: "heading", level: levelOf(passage), content: text(lines, true) };
    const { left } = extent(lines);
    if (kind === "code") return { kind, lines: lines.map((line) => codeLine(line, left)) };
    // An average letter is half an em wide.
    const indent = (line: PdfLine) =>
      " ".repeat(Math.min(Math.round((line.left - left) / (line.size / 2)), MOST_SPACES.verse));
    if (kind === "verse")
      return { kind, lines: lines.map((line) => [{ kind: "text", text: indent(line) }, ...text([line])]) };
    if (rows) {
      const cells = rows.map((row) => row.map((cell) => (cell ? text([cell]) : [])));
      const align = cells[0]!.map(() => "left" as const);
      const hasHead = isAll(lines.slice(0, 1), "bold") && !isAll(lines, "bold");
      return { kind: "table", align, head: hasHead ? cells.shift() : undefined, rows: cells };
    }
    // A name and its address keep their lines.
    const isBroken = (line: PdfLine, at: number) =>
      at === 0 || stopsShort(lines[at - 1]!, line, column.right - (lines[at - 1]!.left - column.left));
    if (kind === "byline" && lines.every(isBroken))
      return {
        kind: "paragraph",
        content: lines.flatMap((line): Inline[] => [{ kind: "break" }, ...text([line])]).slice(1),
      };
    const paragraph: Block = { kind: "paragraph", content: text(lines) };
    const isQuote =
      kind === "prose" && lines.length > 1 && Math.min(inset, lines[0]!.left - column.left) > lines[0]!.size;
    return isQuote && inset < (column.right - column.left) * WIDTH.quoteInset
      ? { kind: "quote", blocks: [paragraph] }
      : paragraph;
  }

  for (const passage of passages) {
    const opening = passage.kind === "prose" && !headings.has(passage) ? passage.lines[0]!.text : "";
    const label = BULLET.exec(opening) ?? ITEM_NUMBER.exec(opening);
    if (label && opening.length > label[0].length)
      addItem(passage, label[0], label[1] ? Number(label[1]) : undefined);
    else {
      lists = [];
      blocks.push(blockOf(passage));
    }
  }
  return blocks;
}
