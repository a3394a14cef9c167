/** Reads one page, or the files of one book, to blocks and the notes that they refer to. */
import type { Block, Document } from "../../model/document.js";
import { htmlBlocks, type Source } from "./blocks.js";
import { liftNotes, type Note, type Part } from "./notes.js";
import { type Element, labels, names, prune, textOf } from "./tree.js";

const NEVER_TEXT = names(
  "head title script style template noembed iframe video audio canvas select input textarea map",
);
/** The page and line numbers of a printed edition, and the links that sites hang on their headings. */
const APPARATUS =
  /(^|\s)(pagenum|pageno|linenum|lnum|headerlink|header-anchor|anchorjs-link|mw-editsection)(\s|$)/;

/** A shorter `noscript` only asks for scripts. A longer one holds what the scripts would have shown. */
const NOSCRIPT_CHARACTERS = 500;

function isNeverText(element: Element): boolean {
  const label = labels(element);
  const [only = "", ...others] = element.children;
  const isPageMark = label.includes("pagebreak") && element.name !== "hr" && others.length === 0;
  return (
    NEVER_TEXT.has(element.name) ||
    APPARATUS.test(label) ||
    (element.name === "noscript" && textOf(element).length < NOSCRIPT_CHARACTERS) ||
    (isPageMark && typeof only === "string" && /^[\s\divxlc[\]]{0,20}$/i.test(only))
  );
}

/** `trim` removes what is not to be read. It runs after the notes are lifted, since they may stand in a footer. */
export function readParts(
  parts: Part[],
  sourceOf: (part: Part) => Omit<Source, "note">,
  trim: (root: Element) => void,
): Pick<Document, "blocks" | "notes"> {
  for (const { root } of parts) prune(root, isNeverText);
  const references = liftNotes(parts);
  const wanted = new Set<Note>();
  const note = (link: Element) => {
    const found = references.get(link);
    if (found) wanted.add(found);
    return found?.id;
  };
  for (const { root } of parts) trim(root);
  const blocks = parts.flatMap((part) => htmlBlocks([part.root], { ...sourceOf(part), note }));
  const notes = new Map<string, Block[]>();
  // A note that refers to another adds to `wanted` while this loop runs.
  for (const { id, part, nodes } of wanted) notes.set(id, htmlBlocks(nodes, { ...sourceOf(part), note }));
  return { blocks, notes };
}
