/**
 * Finds footnotes in a page, or across the files of a book, and lifts them out of the text. A link is a reference
 * where it says so, or where it is a short mark that points forward and is raised, bracketed or linked back to.
 * When in doubt a note stays where it stands, so that nothing is lost.
 */
import { partName, percentDecoded } from "../zip.js";
import { bare } from "./assemble.js";
import {
  ancestry,
  BLOCKS,
  type Element,
  findAll,
  HEADINGS,
  isElement,
  labels,
  type Node,
  prune,
  textOf,
} from "./tree.js";

export interface HtmlFile {
  /** The file's name in its book. */
  name: string;
  root: Element;
}

export interface Note {
  id: string;
  part: HtmlFile;
  nodes: Node[];
}

const REFERENCE = /noteref|footnote-?(ref|anchor|link)|fn-?(ref|anchor)/;
const BACKLINK = /backlink|backref|footnote-?(back|return)|reversefootnote/;
const ONE_NOTE = /(^|[\s-])((foot|end|rear)note|fn|note)(\s|$)/;
const SIDENOTE = /(^|\s)(side|margin)-?note(\s|$)/;
const MARK =
  /^[[({]?(?:\d{1,4}|[a-z]|[ivx]{2,5}|[*†‡§¶]{1,3}|[⁰¹²³⁴-⁹]{1,3}|(?:note|nb|fn|n) ?\d{1,3})[\])}]?\.?$/i;
const NOTES_HEADING =
  /^((foot|end) ?)?(notes?|notas|references|anmerkungen|fußnoten|przypisy|примечания|сноски|脚?注)[.:]?$/i;
/** Enough of a link's text to tell whether it is a mark. */
const MARK_CHARACTERS = 20;
/** A link that calls itself a reference may have any text up to this length. */
const STATED_MARK_CHARACTERS = 6;
/** A link back to the text is an arrow or a word or two. A longer one is part of the note. */
const BACKLINK_CHARACTERS = 15;
/** How many empty nodes may stand before a note's anchor. */
const LEADING_NODES = 8;
const NEVER_A_NOTE = /^(|html|body|main|article|h\d|t[dhr]|table|[uod]l)$/;

const markOf = (element: Element) => textOf(element, MARK_CHARACTERS);

const isBlank = (node: Node): boolean =>
  isElement(node) ? node.name !== "img" && node.children.every(isBlank) : !node.trim();

/** A link's target may be only an anchor at the start of a note. This finds the element that holds all of the note. */
function noteElement(target: Element): Element | undefined {
  const leads = (element: Element) =>
    element.parent!.children.slice(0, LEADING_NODES).find((node) => node === element || !isBlank(node)) ===
    element;
  let note = target;
  while (!BLOCKS.has(note.name) && !(ONE_NOTE.test(labels(note)) && !MARK.test(markOf(note) || "0"))) {
    if (!note.parent || !leads(note)) return undefined;
    note = note.parent;
  }
  const { parent } = note;
  if (note.name === "p" && parent && (parent.name === "li" || ONE_NOTE.test(labels(parent))) && leads(note))
    note = parent;
  return NEVER_A_NOTE.test(note.name) ? undefined : note;
}

/** Takes the note's own number off its start, since layout numbers the notes anew. */
function stripMark(note: Element, mark: string): void {
  const core = mark.replace(/[[\](){}.]/g, "");
  let numbered = note.name === "li";
  (function visit(element: Element): boolean {
    return element.children.some((node, index) => {
      if (isElement(node)) {
        if (numbered || markOf(node).replace(/[[\](){}.]/g, "") !== core) return visit(node);
        [node.children, numbered] = [[], true];
        return false;
      }
      if (!node.trim()) return false;
      const [opening = "", number] = /^\s*(?:[[(]?([^\s.:\])]{1,8})[.:\])]{0,2}\s|[.:)]\s)/.exec(node) ?? [];
      if (number === undefined || (number === core && !numbered))
        element.children[index] = node.slice(opening.length);
      return true;
    });
  })(note);
}

/** Takes out the notes, and the list, rule and heading that are left with nothing to introduce. */
function removeNotes(root: Element, notes: Set<Element>): void {
  const introduces = (node: Node) =>
    isElement(node) && (node.name === "hr" || (HEADINGS.has(node.name) && NOTES_HEADING.test(markOf(node))));
  (function isGone(element: Element): boolean {
    if (notes.has(element)) return true;
    const kept: Node[] = [];
    let removed = false;
    for (const node of element.children) {
      if (!isElement(node) || !isGone(node)) kept.push(node);
      else {
        removed = true;
        while (
          kept.length > 0 &&
          (introduces(kept.at(-1)!) || (!isElement(kept.at(-1)!) && isBlank(kept.at(-1)!)))
        )
          kept.pop();
        kept.push(" ");
      }
    }
    if (removed) element.children = kept;
    return removed && kept.every(isBlank);
  })(root);
}

/** Takes the notes out of the parts, and gives the note that each referring link stands for. */
export function liftNotes(parts: HtmlFile[]): Map<Element, Note> {
  const targets = new Map<string, { element: Element; part: HtmlFile; order: number }>();
  const links: { link: Element; key: string; order: number }[] = [];
  const keys = new Map<Element, string>();
  let order = 0;
  for (const part of parts) {
    for (const element of findAll(part.root, ({ name, attributes }) => attributes.id ?? name === "a")) {
      const { id, name, href = "" } = element.attributes;
      order++;
      for (const anchor of [id, name])
        if (anchor && !targets.has(`${part.name}#${anchor}`))
          targets.set(`${part.name}#${anchor}`, { element, part, order });
      if (element.name !== "a" || !href.includes("#")) continue;
      // A page that was saved from the web links to itself by its whole address.
      const file = parts.length > 1 ? partName(part.name, href) : part.name;
      const key = `${file}#${percentDecoded(href.slice(href.indexOf("#") + 1))}`;
      links.push({ link: element, key, order });
      keys.set(element, key);
    }
  }

  const noteElements = new Map<Element, Element | undefined>();
  const references = new Map<Element, Element[]>();
  const noteParts = new Map<Element, HtmlFile>();
  const isNear = (link: Element, anchor: Element | undefined) =>
    anchor !== undefined && (anchor === link || anchor === link.parent || anchor.parent === link.parent);
  const pointsAt = (from: Element, link: Element) => isNear(link, targets.get(keys.get(from) ?? "")?.element);
  for (const { link, key, order } of links) {
    const target = targets.get(key);
    if (!target || ancestry(link).some(({ name }) => name === "pre") || BACKLINK.test(labels(link))) continue;
    const mark = markOf(link);
    const stated = REFERENCE.test(labels(link)) || link.attributes.rel === "footnote";
    // The link's text will be replaced by the note's number, so a link made of real words is no reference.
    if (!(MARK.test(mark) || (stated && mark.length <= STATED_MARK_CHARACTERS))) continue;
    if (target.order < order && !(stated && ONE_NOTE.test(labels(target.element)))) continue;
    if (!noteElements.has(target.element)) noteElements.set(target.element, noteElement(target.element));
    const note = noteElements.get(target.element);
    if (!note || ancestry(link).includes(note)) continue;
    if (!references.has(note)) {
      const raised = link.parent!.name === "sup" || findAll(link, "sup").length > 0;
      const linkedBack = () => findAll(note, "a").some((back) => pointsAt(back, link));
      const hasHeading = findAll(note, ({ name }) => HEADINGS.has(name)).length > 0;
      const likely = raised || mark.startsWith("[") || ONE_NOTE.test(labels(note)) || linkedBack();
      if (!(stated || (likely && !hasHeading)) || !markOf(note)) {
        noteElements.set(target.element, undefined);
        continue;
      }
      references.set(note, []);
      noteParts.set(note, target.part);
    }
    references.get(note)!.push(link);
  }

  // Where one element holds several notes, their ends are unknown, so they all stay in the text.
  for (const [target, note] of noteElements)
    for (const outer of ancestry(target.parent)) if (outer !== note) references.delete(outer);

  const notes = new Map<Element, Note>();
  for (const [element, referrers] of references) {
    const anchors = new Set(referrers.flatMap((link) => [link, link.parent!]));
    const leadsBack = (link: Element) => {
      const anchor = targets.get(keys.get(link) ?? "")?.element;
      return anchor !== undefined && (anchors.has(anchor) || pointsAt(link, referrers[0]!));
    };
    stripMark(element, markOf(referrers[0]!));
    prune(
      element,
      (inner) =>
        BACKLINK.test(labels(inner)) || (leadsBack(inner) && markOf(inner).length <= BACKLINK_CHARACTERS),
    );
    const note = { id: String(notes.size + 1), part: noteParts.get(element)!, nodes: element.children };
    for (const link of referrers) {
      notes.set(link, note);
      // The brackets of [<a>1</a>] belong to the mark.
      const { name, children } = link.parent!;
      if (name === "sup" && children.length === 3 && /^[[(]$/.test(String(children[0])))
        link.parent!.children = [link];
    }
  }
  const lifted = new Set(references.keys());
  if (lifted.size > 0) for (const { root } of parts) removeNotes(root, lifted);
  return notes;
}

/** Makes notes of the sidenotes within a sentence. One that only shows a footnote again is taken out. */
export function liftSidenotes(part: HtmlFile, references: Map<Element, Note>): void {
  const isSidenote = (element: Element) =>
    /^(span|small)$/.test(element.name) && SIDENOTE.test(labels(element));
  const words = (children: Node[]) => bare(textOf({ name: "", attributes: {}, children }, Infinity));
  const footnotes = new Map<Note, string>();
  let footnote: Note | undefined;
  (function visit(element: Element) {
    footnote = references.get(element) ?? footnote;
    if (!isSidenote(element)) return element.children.filter(isElement).forEach(visit);
    prune(element, (inner) => /number|label/.test(labels(inner)) && MARK.test(markOf(inner)));
    const nodes = element.children;
    if (!words(nodes)) return;
    if (footnote && !footnotes.has(footnote)) footnotes.set(footnote, words(footnote.nodes));
    if (footnote && footnotes.get(footnote) === words(nodes)) element.children = [];
    else references.set(element, { id: `side-${references.size + 1}`, part, nodes });
    footnote = undefined;
  })(part.root);
}
