/**
 * Parses HTML and XML to one plain tree. htmlparser2's tokenizer reads the markup. The tree is built here because
 * its own builder nests an element whose end tag is left out, as in `<li><p>one<li><p>two`, inside the one before.
 * No entity is declared or fetched.
 */
import { Tokenizer } from "htmlparser2";
import { inputError, type PlatenError } from "../../model/errors.js";
import { checkMemory } from "../limits.js";

export interface Element {
  name: string;
  attributes: Partial<Record<string, string>>;
  children: Node[];
  parent?: Element;
}
export type Node = Element | string;

/** Chromium stops nesting at this depth too, so no page that is meant to be read goes deeper. */
const MAX_DEPTH = 512;
const MAX_ELEMENTS = 2_000_000;
/** Most of Word's elements only format a run, and take no memory after reading. */
const XML_ELEMENTS_PER_HTML = 4;

export const names = (list: string) => new Set(list.split(/\s+/));

export const BLOCKS =
  names(`address article aside blockquote body caption center dd details dialog dir div dl dt
  fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li listing main menu nav ol p
  pre section summary table tbody td tfoot th thead tr ul xmp`);
export const HEADINGS = names("h1 h2 h3 h4 h5 h6");
const VOID = names("area base basefont br col embed frame hr img input link meta param source track wbr");
// Old pages open these by the thousand and never close them, which would pass the limit on depth.
const IGNORED = names("font nobr");
const IN_HEAD = names("base link meta noscript script style template title");
const SCOPE = "table td th caption object template button";
const PARAGRAPH = { ends: names("p"), within: names(SCOPE) };
const CELL = { ends: names("td th caption colgroup"), within: names("tr table") };
const SECTION = { ends: names("thead tbody tfoot tr td th caption colgroup"), within: names("table") };
const DEFINITION = { ends: names("dd dt"), within: names(`dl ${SCOPE}`) };
const RUBY = { ends: names("rb rt rp"), within: names("ruby") };
/** The open elements that a start tag ends, after the HTML standard's "optional tags". */
const IMPLIED_ENDS = new Map([
  ["li", { ends: names("li"), within: names(`ul ol menu dir ${SCOPE}`) }],
  ["tr", { ends: names("tr td th caption colgroup"), within: names("thead tbody tfoot table") }],
  ["a", { ends: names("a"), within: BLOCKS }],
  ["option", { ends: names("option"), within: names("select") }],
  ...["td", "th"].map((name) => [name, CELL] as const),
  ...["thead", "tbody", "tfoot"].map((name) => [name, SECTION] as const),
  ...["dd", "dt"].map((name) => [name, DEFINITION] as const),
  ...["rb", "rt", "rp"].map((name) => [name, RUBY] as const),
]);
const TABLE_PARTS = names("table thead tbody tfoot tr td th");
const CELLS = names("td th");
const NO_ATTRIBUTES = Object.freeze({});

function tooComplex(fault: string): PlatenError {
  return inputError(`${fault}, which is the limit. Save the reading as text, or split it.`);
}

/** In `xml` the names lose their prefixes. `xhtml` is HTML in which any tag can close itself. */
export function parseMarkup(text: string, syntax: "html" | "xhtml" | "xml"): Element {
  const xml = syntax === "xml";
  const root: Element = { name: "", attributes: NO_ATTRIBUTES, children: [] };
  let current = root;
  let depth = 0;
  let elements = 0;
  const openCounts = new Map<string, number>();
  let tag = root;
  let attribute = "";
  let value = "";

  // Elements of one name share one string, which saves memory.
  const known = new Map<string, string>();
  function nameAt(start: number, end: number): string {
    const raw = text.slice(start, end);
    if (!known.has(raw)) known.set(raw, xml ? raw.slice(raw.indexOf(":") + 1) : raw.toLowerCase());
    return known.get(raw)!;
  }

  function close(element: Element): void {
    for (; current !== element.parent; current = current.parent!, depth--)
      openCounts.set(current.name, openCounts.get(current.name)! - 1);
  }

  function endImplied({ ends, within }: typeof PARAGRAPH): void {
    for (let open = current; open.parent && !within.has(open.name); open = open.parent)
      if (ends.has(open.name)) close(open);
  }

  function prepareFor(name: string): void {
    if (current.name === "head" && !IN_HEAD.has(name)) close(current);
    if (HEADINGS.has(name) && HEADINGS.has(current.name)) close(current);
    if (BLOCKS.has(name) && openCounts.get("p")) endImplied(PARAGRAPH);
    const implied = IMPLIED_ENDS.get(name);
    if (implied) endImplied(implied);
  }

  function open(closesItself: boolean): void {
    if (!xml && IGNORED.has(tag.name)) return;
    if (!xml) prepareFor(tag.name);
    if (++elements > MAX_ELEMENTS)
      throw tooComplex(`the file has more than ${MAX_ELEMENTS / 1e6} million elements`);
    checkMemory(xml ? elements / XML_ELEMENTS_PER_HTML : elements, "elements");
    tag.parent = current;
    append(tag);
    if (closesItself || (!xml && VOID.has(tag.name))) return;
    if (++depth > MAX_DEPTH) throw tooComplex(`elements are nested more than ${MAX_DEPTH} deep`);
    openCounts.set(tag.name, (openCounts.get(tag.name) ?? 0) + 1);
    current = tag;
  }

  function append(node: Node): void {
    // V8 reserves 17 places at an array's first push. Most elements have one child, so this saves memory.
    if (current.children.length === 0) current.children = [node];
    else current.children.push(node);
  }

  function addText(piece: string): void {
    if (current.name === "head" && piece.trim()) close(current);
    const last = current.children.at(-1);
    if (typeof last === "string") current.children[current.children.length - 1] = last + piece;
    else append(piece);
  }

  function endTag(name: string): void {
    if (!xml && HEADINGS.has(name) && HEADINGS.has(current.name)) return close(current);
    if (!xml && (name === "body" || name === "html")) return;
    if (!openCounts.get(name)) {
      if (xml || (name !== "p" && name !== "br")) return;
      tag = { name, attributes: NO_ATTRIBUTES, children: [] };
      return open(true);
    }
    let element = current;
    for (; element.name !== name; element = element.parent!) {
      // A stray end tag does not reach out of a table's cell.
      if (!xml && CELLS.has(element.name) && !TABLE_PARTS.has(name)) return;
    }
    close(element);
  }

  const skip = () => {};
  const isInForeignContext = () => Boolean(openCounts.get("svg") || openCounts.get("math"));
  const tokenizer = new Tokenizer(
    { xmlMode: xml, recognizeSelfClosing: syntax !== "html" },
    {
      ontext: (start, end) => addText(text.slice(start, end)),
      ontextentity: (codePoint) => addText(String.fromCodePoint(codePoint)),
      oncdata: (start, end, offset) => syntax !== "html" && addText(text.slice(start, end - offset)),
      onopentagname: (start, end) =>
        (tag = { name: nameAt(start, end), attributes: NO_ATTRIBUTES, children: [], parent: undefined }),
      onattribname: (start, end) => ([attribute, value] = [nameAt(start, end), ""]),
      onattribdata: (start, end) => (value += text.slice(start, end)),
      onattribentity: (codePoint) => (value += String.fromCodePoint(codePoint)),
      onattribend() {
        if (tag.attributes === NO_ATTRIBUTES) tag.attributes = {};
        tag.attributes[attribute] ??= value;
      },
      onopentagend: () => open(false),
      onselfclosingtag: () => open(syntax !== "html" || tag.name === "svg" || isInForeignContext()),
      onclosetag: (start, end) => endTag(nameAt(start, end)),
      oncomment: skip,
      ondeclaration: skip,
      onprocessinginstruction: skip,
      onend: skip,
      isInForeignContext,
    },
  );
  tokenizer.write(text);
  tokenizer.end();
  return root;
}

export function isElement(node: Node): node is Element {
  return typeof node !== "string";
}

/** The elements below this one that have the name or pass the test, in document order. */
export function findAll(root: Element, wanted: string | ((element: Element) => unknown)): Element[] {
  const found: Element[] = [];
  (function visit({ children }: Element) {
    for (const node of children) {
      if (!isElement(node)) continue;
      if (typeof wanted === "string" ? node.name === wanted : wanted(node)) found.push(node);
      visit(node);
    }
  })(root);
  return found;
}

/** An element and those around it, innermost first. */
export function ancestry(element: Element | undefined): Element[] {
  const chain: Element[] = [];
  for (; element; element = element.parent) chain.push(element);
  return chain;
}

export function childrenNamed(element: Element | undefined, name: string): Element[] {
  return element?.children.filter(isElement).filter((node) => node.name === name) ?? [];
}

export function childNamed(element: Element | undefined, name: string): Element | undefined {
  return element?.children.find((node): node is Element => isElement(node) && node.name === name);
}

/** The text of an element on one line. Reading stops soon after `most` characters. */
export function textOf(element: Element | undefined, most = 2000): string {
  let text = "";
  (function visit(node: Node) {
    if (!isElement(node)) text += node.slice(0, most + 1000).replace(/\s+/g, " ");
    else if (node.name === "br") text += " ";
    else for (let i = 0; i < node.children.length && text.length <= most; i++) visit(node.children[i]!);
  })(element ?? "");
  return text.replace(/ +/g, " ").trim();
}

/** The words by which a page says what an element is: its classes, roles and EPUB types. */
export function labels({ attributes }: Element): string {
  if (attributes === NO_ATTRIBUTES) return "";
  return `${attributes.class ?? ""} ${attributes.role ?? ""} ${attributes["epub:type"] ?? ""}`.toLowerCase();
}

/** Takes the unwanted elements out, without looking inside them. */
export function prune(element: Element, unwanted: (element: Element) => boolean): void {
  element.children = element.children.filter((node) => !isElement(node) || !unwanted(node));
  for (const node of element.children) if (isElement(node)) prune(node, unwanted);
}
