/** Finds the headings of a document that has no heading styles: short paragraphs that were made bold or large. */
import type { Block, Inline, Metadata } from "../../model/document.js";
import { plainText } from "../inlines.js";

/** How a paragraph of the body is set. */
export interface Look {
  /** Of its smallest letters, in half points. */
  size: number;
  centred: boolean;
}

const HEADING_CHARACTERS = 100;
/** Type that is two points larger than the text's stands out. */
const LARGER_BY = 4;
/** Where more of the paragraphs than this stand out, the document is a form or a poster. */
const MOST_SHARE = 0.6;
const ENDS_AS_SENTENCE = /[,;:!]$|\S+ \S+ \S+ \S+\.["”’]?$/;
const CAPTION = /^(fig(ure|\.)|table|abb(ildung|\.)) ?\d/i;
const CHAPTER = /^(chapter|part|book) \w/i;
const NUMBERED = /^(\d+(\.\d+)*\.?|[A-Z]\.|[IVX]+\.) /;
const DEEPEST = 6;

interface Candidate {
  at: number;
  text: string;
  content: Inline[];
  /** Higher for a more prominent look. */
  rank: number;
}

function commonSize(looks: Map<Block, Look>): number {
  const characters = new Map<number, number>();
  for (const [block, { size }] of looks)
    if (block.kind === "paragraph")
      characters.set(size, (characters.get(size) ?? 0) + plainText(block.content).length);
  return [...characters].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 0;
}

function candidates(blocks: Block[], looks: Map<Block, Look>): Candidate[] {
  const textSize = commonSize(looks);
  return blocks.flatMap((block, at) => {
    const look = looks.get(block);
    if (!look || block.kind !== "paragraph") return [];
    const text = plainText(block.content);
    if (
      text.length > HEADING_CHARACTERS ||
      !/\p{L}/u.test(text) ||
      ENDS_AS_SENTENCE.test(text) ||
      CAPTION.test(text)
    )
      return [];
    const isBold = block.content.every(
      (inline) => inline.kind !== "text" || inline.bold || !/[\p{L}\p{N}]/u.test(inline.text),
    );
    const isCapitals = /\p{Lu}{3}/u.test(text) && !/\p{Ll}/u.test(text);
    if (
      !isBold &&
      look.size < textSize + LARGER_BY &&
      !(isCapitals && (look.centred || NUMBERED.test(text) || CHAPTER.test(text)))
    )
      return [];
    const content = block.content.map((inline) =>
      inline.kind === "text" ? { ...inline, bold: undefined } : inline,
    );
    return { at, text, content, rank: 4 * look.size + 2 * Number(look.centred) + Number(isCapitals) };
  });
}

/** A first paragraph that stands out more than any other becomes the title, where `front` has none. */
export function withHandMadeHeadings(blocks: Block[], looks: Map<Block, Look>, front: Metadata): Block[] {
  if (blocks.some(({ kind }) => kind === "heading")) return blocks;
  const all = candidates(blocks, looks);
  if (all.length > MOST_SHARE * blocks.length) return blocks;
  const [first, ...others] = all;
  const isTitle =
    !front.title &&
    first?.at === 0 &&
    others.length > 0 &&
    !CHAPTER.test(first.text) &&
    others.every(({ rank }) => rank < first.rank) &&
    first.content.every(({ kind }) => kind === "text");
  if (isTitle) front.title = first.text;
  // A heading leads to text, or to a lesser heading. Lines of one look that follow each other are an address or a cover.
  const rankAt = new Map(all.map(({ at, rank }) => [at, rank]));
  const headings = (isTitle ? others : all).filter(
    ({ at, rank }) =>
      at < blocks.length - 1 && (rankAt.get(at + 1) ?? 0) < rank && rankAt.get(at - 1) !== rank,
  );
  const ranks = [...new Set(headings.map(({ rank }) => rank))].sort((a, b) => b - a);
  const result = [...blocks];
  for (const { at, text, content, rank } of headings.length > 1 ? headings : []) {
    const dots = /^\d+(\.\d+)*/.exec(text)?.[0].split(".").length ?? 0;
    // Level 1 opens a page, which is too much to risk on a guess unless the heading says that it is a chapter.
    const level = CHAPTER.test(text) ? 1 : Math.min(1 + Math.max(dots, 1 + ranks.indexOf(rank)), DEEPEST);
    result[at] = { kind: "heading", level, content };
  }
  return isTitle ? result.slice(1) : result;
}
