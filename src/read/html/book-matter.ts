/** What surrounds the text of a book, in HTML and EPUB alike: its contents, imprint and licence. */
import type { Block, Document } from "../../model/document.js";
import type { LeaveOut } from "../omissions.js";
import { GUTENBERG_END, GUTENBERG_REASON, GUTENBERG_START, gutenbergMetadata } from "../plain/gutenberg.js";
import { textOfBlocks } from "./assemble.js";
import { leaveOutAll } from "./leave-out.js";
import { type Element, findAll, HEADINGS, isElement, labels, type Node, textOf } from "./tree.js";

export const CONTENTS_REASON = "the source's own table of contents";
export const CONTENTS_HEADING =
  /^((table of )?contents|inhalt(sverzeichnis)?|table des matières|sommaire|[íi]ndice|inhoud|spis treści|содержание|оглавление|目[次录錄])[.:]?$/i;
const CALLED_CONTENTS = /(^|[\s-])(toc|landmarks|page-?list|table-of-contents)(\s|$)/;
const PUBLISHERS_PAGE = /(^|\s)(imprint|(doc-)?colophon|copyright-page)(\s|$)/;
/** An entry may have its number and page outside its link, but at least this share of it is linked. */
const LINKED_SHARE = 0.2;
/** An entry is no longer than this, on average. */
const ENTRY_CHARACTERS = 200;
/** Project Gutenberg's licence has some 19,000 characters. */
const LICENCE_CHARACTERS = 25_000;

/** Whether an element holds little but links to other places in the same reading. */
function isEntries(element: Element): boolean {
  const links = findAll(
    element,
    ({ name, attributes: { href } }) => name === "a" && href && !/^\w+:|^\//.test(href),
  );
  const all = textOf(element, ENTRY_CHARACTERS * links.length).length;
  const linked = links.reduce((sum, link) => sum + textOf(link).length, 0);
  const isNumbered = element.name === "table" && links.length > 1;
  return (
    links.length > 0 && all <= ENTRY_CHARACTERS * links.length && (isNumbered || linked >= LINKED_SHARE * all)
  );
}

/** The list that follows a heading such as "Contents". It ends at the first thing that is not links. */
function entriesAfter(siblings: Node[], start: number): Element[] {
  const entries: Element[] = [];
  for (let at = start; at < siblings.length; at++) {
    const node = siblings[at]!;
    if (
      !isElement(node)
        ? !node.trim()
        : !textOf(node, 1) && /^(br|hr|p)$/.test(node.name) && !findAll(node, "img")[0]
    )
      continue;
    if (!isElement(node) || !isEntries(node)) break;
    // A chapter's own heading may link back to the contents, but it is a link's target too.
    if (
      HEADINGS.has(node.name) &&
      (node.attributes.id || findAll(node, ({ attributes }) => attributes.id ?? attributes.name)[0])
    )
      break;
    entries.push(node);
  }
  return entries;
}

/** Its links lead nowhere on paper and its page numbers are not ours, whereas `toc` makes one that is right. */
export function leaveOutContents(root: Element, leaveOut: LeaveOut): void {
  const contents = new Set<Element>();
  (function visit({ children }: Element) {
    children.forEach((node, at) => {
      if (!isElement(node) || contents.has(node)) return;
      const isCalled = CALLED_CONTENTS.test(`${labels(node)} ${node.attributes.id?.toLowerCase() ?? ""}`);
      const isTitle =
        (HEADINGS.has(node.name) || node.name === "p") && CONTENTS_HEADING.test(textOf(node, 40));
      const entries = isTitle ? entriesAfter(children, at + 1) : [];
      if (entries.length > 0 || (isCalled && isEntries(node)))
        for (const each of [node, ...entries]) contents.add(each);
      else visit(node);
    });
  })(root);
  if (contents.size > 0) leaveOutAll(root, leaveOut, (element) => contents.has(element) && CONTENTS_REASON);
}

export function leaveOutPublishersPages(root: Element, leaveOut: LeaveOut): void {
  leaveOutAll(root, leaveOut, ({ name, attributes, parent }) => {
    const isHalfTitle = /halftitlepage/.test(parent?.attributes["epub:type"] ?? "");
    if (isHalfTitle && (HEADINGS.has(name) || name === "hgroup")) return "the title, given again";
    const stated = `${attributes["epub:type"] ?? ""} ${attributes.role ?? ""}`;
    return PUBLISHERS_PAGE.test(stated) && "the publisher's imprint, colophon and rights";
  });
}

/** The lines of a `pre` that stand beside one of Project Gutenberg's marks belong to the book. */
function linesOf(block: Block | undefined, text: string): Block[] {
  const lines = text.replace(/^\n+|\n+$/g, "").split("\n");
  if (!text.trim()) return [];
  return block?.kind === "code"
    ? [{ kind: "code", lines }]
    : [{ kind: "paragraph", content: [{ kind: "text", text }] }];
}

/** Takes Project Gutenberg's header and licence off a book. The header gives the title and author. */
export function withoutGutenberg(document: Document, leaveOut: LeaveOut): Document {
  let { blocks, metadata } = document;
  const texts = blocks.map((block) => textOfBlocks([block]));
  const starts = texts.flatMap((text, at) => (GUTENBERG_START.test(text) ? at : []));
  // In several books joined into one file, only the last one's end is followed by nothing but a licence.
  const end = texts.findIndex((text, at) => at > (starts.at(-1) ?? -1) && GUTENBERG_END.test(text));
  if (end >= 0) {
    const from = texts[end]!.search(GUTENBERG_END);
    const licence = texts.slice(end).join("\n").slice(from);
    if (licence.length <= LICENCE_CHARACTERS && leaveOut(GUTENBERG_REASON, licence))
      blocks = [...blocks.slice(0, end), ...linesOf(blocks[end], texts[end]!.slice(0, from))];
  }
  const [start] = starts;
  if (start !== undefined) {
    const mark = GUTENBERG_START.exec(texts[start]!)!;
    const to = mark.index + mark[0].length;
    const header = [...texts.slice(0, start), texts[start]!.slice(0, to)].join("\n");
    if (header.length <= LICENCE_CHARACTERS && leaveOut(GUTENBERG_REASON, header)) {
      const stated = Object.entries(gutenbergMetadata(header)).filter(([, value]) => value);
      metadata = {
        ...metadata,
        ...Object.fromEntries(stated),
        language: metadata.language ?? gutenbergMetadata(header).language,
      };
      blocks = [...linesOf(blocks[start], texts[start]!.slice(to)), ...blocks.slice(start + 1)];
    }
  }
  return { ...document, metadata, blocks };
}
