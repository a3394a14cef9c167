/** Reads one page, or the files of one book, to blocks and the notes that they refer to. */
import type { Block, Document } from "../../model/document.js";
import type { LeaveOut } from "../omissions.js";
import { htmlBlocks, type HtmlSource } from "./blocks.js";
import { leaveOutContents, leaveOutPublishersPages } from "./book-matter.js";
import { replaceFormulas } from "./formulas.js";
import { undrawnText } from "./images.js";
import { liftNotes, liftSidenotes, type Note, type HtmlFile } from "./notes.js";
import { leaveOutAll } from "./leave-out.js";
import {
  ancestry,
  type Element,
  findAll,
  parseMarkup,
  HEADINGS,
  isElement,
  type Node,
  labels,
  names,
  prune,
  textOf,
} from "./tree.js";

/** A browser shows none of these as text. */
const NEVER_TEXT = names("head title script style");
/** A browser shows a frame, a drawing or a plug-in in place of what these hold. */
const FALLBACKS = names("iframe canvas noembed map");
/** The markup in these is read as plain text. */
const UNPARSED = names("iframe noembed");
const CONTROLS = names("select textarea video audio");
const NUMBERING =
  /(^|\s)(page-?num|pageno|line-?num|lnum|linenos?|hljs-ln-numbers|blob-num|rouge-gutter)(\s|$)/;
/** These also name other things, such as the lines themselves. */
const MAYBE_NUMBERING = /pagebreak|(^|\s)(ln|lnt|gutter|line-?numbers?)(\s|$)/;
const HEADING_LINKS = /(^|\s)(headerlink|header-anchor|anchorjs-link|hash-link|mw-editsection)(\s|$)/;
const MOST_CASES = 20;
const HEADING_REASON = "links beside headings";
/** A shorter `noscript` only asks for scripts. A longer one holds what the scripts would have shown. */
const NOSCRIPT_CHARACTERS = 500;

function apparatus(element: Element): string | undefined {
  const { name } = element;
  if (CONTROLS.has(name) || (name === "noscript" && textOf(element).length < NOSCRIPT_CHARACTERS))
    return "buttons, forms and players";
  if (name === "a" && HEADINGS.has(element.parent!.name) && /^[#¶🔗]$/u.test(textOf(element, 2)))
    return HEADING_REASON;
  const label = labels(element);
  if (!label || name === "hr") return undefined;
  if (HEADING_LINKS.test(label)) return HEADING_REASON;
  const isNumber = NUMBERING.test(label)
    ? !/\p{L}[^]{20,}\p{L}/u.test(textOf(element, 100))
    : MAYBE_NUMBERING.test(label) && /^[\s\d[\]]+$|^[ivxlc]{1,8}$/i.test(textOf(element, 100));
  return isNumber ? "page and line numbers" : undefined;
}

/** An EPUB's `switch` says one thing in several ways. MathML is read where it is offered, and else the default. */
function isUnchosen(element: Element): boolean {
  if (element.parent!.name !== "epub:switch") return false;
  const isMathml = (node: Node) =>
    isElement(node) && /mathml/i.test(node.attributes["required-namespace"] ?? "");
  const chosen = element.parent!.children.slice(0, MOST_CASES).find(isMathml);
  return chosen ? element !== chosen : element.name === "epub:case";
}

const isOfDrawing = (name: string, parent: Element | undefined) =>
  /^(title|style)$/.test(name) && ancestry(parent).some((outer) => outer.name === "svg");

function leaveOutUnshown(root: Element, leaveOut: LeaveOut): void {
  for (const frame of findAll(root, ({ name, children }) => UNPARSED.has(name) && !children.some(isElement)))
    if (frame.children.length > 0)
      frame.children = [{ ...parseMarkup(frame.children.join(""), "html"), parent: frame }];
  prune(root, ({ name, parent }) => NEVER_TEXT.has(name) && !isOfDrawing(name, parent));
  leaveOutAll(root, leaveOut, ({ name, attributes }) => {
    if (FALLBACKS.has(name)) return "text that stands in for frames and drawings";
    // A browser shows a template that is a shadow root.
    return name === "template" && !attributes.shadowrootmode && "templates for scripts";
  });
}

function leaveOutIconText(root: Element, leaveOut: LeaveOut): void {
  for (const svg of findAll(root, "svg")) {
    const text = undrawnText(svg);
    if (!text || leaveOut("text in icons and over pictures", text, { realLines: [] })) continue;
    const { children } = svg.parent!;
    children.splice(children.indexOf(svg) + 1, 0, ` ${text} `);
  }
}

/** The first step with a parsed file, so that its title too has readable formulas and no stray marks. */
export async function settleText(root: Element, leaveOut: LeaveOut): Promise<void> {
  prune(root, isUnchosen);
  await replaceFormulas(root);
  leaveOutAll(root, leaveOut, apparatus);
}

/** `trim` removes what is not to be read. It runs after the notes are lifted, since they may stand in a footer. */
export function readParts(
  parts: HtmlFile[],
  sourceOf: (part: HtmlFile) => Omit<HtmlSource, "note">,
  leaveOut: LeaveOut,
  trim?: (root: Element) => void,
): Pick<Document, "blocks" | "notes"> {
  for (const { root } of parts) leaveOutUnshown(root, leaveOut);
  const references = liftNotes(parts);
  for (const part of parts) {
    liftSidenotes(part, references);
    leaveOutContents(part.root, leaveOut);
    leaveOutPublishersPages(part.root, leaveOut);
    trim?.(part.root);
    leaveOutIconText(part.root, leaveOut);
  }
  const wanted = new Set<Note>();
  const note = (reference: Element) => {
    const found = references.get(reference);
    if (found) wanted.add(found);
    return found?.id;
  };
  const blocks = parts.flatMap((part) => htmlBlocks([part.root], { ...sourceOf(part), note }));
  const notes = new Map<string, Block[]>();
  // A note that refers to another adds to `wanted` while this loop runs.
  for (const { id, part, nodes } of wanted) notes.set(id, htmlBlocks(nodes, { ...sourceOf(part), note }));
  for (const lost of new Set(references.values())) {
    const text = wanted.has(lost) ? "" : textOf({ name: "", attributes: {}, children: lost.nodes }, Infinity);
    if (text && !leaveOut("the notes of what was left out", text))
      notes.set(lost.id, htmlBlocks(lost.nodes, { ...sourceOf(lost.part), note: () => undefined }));
  }
  return { blocks, notes };
}
