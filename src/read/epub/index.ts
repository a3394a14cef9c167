/** Reads EPUB 2 and 3: the files of the spine, in order, each as HTML. docs/input.md says what is kept. */
import type { Document, Metadata } from "../../model/document.js";
import { inputError, type Warn } from "../../model/errors.js";
import { withoutRepeats } from "../html/assemble.js";
import { decodeMarkup } from "../html/charset.js";
import { besideHeadline } from "../html/metadata.js";
import type { Part } from "../html/notes.js";
import { readParts } from "../html/parts.js";
import { classStyles } from "../html/style.js";
import { type Element, findAll, labels, parseMarkup, prune, textOf } from "../html/tree.js";
import { checkMemory, LIMITS } from "../limits.js";
import { damaged, openArchive, partName } from "../zip.js";

/** The IDPF's and Adobe's ways of scrambling a font, from the EPUB specification's "Font obfuscation". */
const FONT_OBFUSCATION = ["http://www.idpf.org/2008/embedding", "http://ns.adobe.com/pdf/enc#RC"];

interface Item {
  name: string;
  type: string;
  properties: string;
  fallback?: string;
}

function encryptedParts(encryption: Element | undefined): Set<string> {
  const locked = (encryption ? findAll(encryption, "EncryptedData") : []).filter(
    (data) => !FONT_OBFUSCATION.includes(findAll(data, "EncryptionMethod")[0]?.attributes.Algorithm ?? ""),
  );
  const references = locked.flatMap((data) => findAll(data, "CipherReference"));
  return new Set(references.map(({ attributes }) => partName("", attributes.URI ?? "")));
}

function packageMetadata(opf: Element): Metadata {
  const refinements = new Map(
    findAll(opf, "meta").map((meta) => [
      `${meta.attributes.refines} ${meta.attributes.property}`,
      textOf(meta),
    ]),
  );
  const refined = ({ attributes }: Element, property: string) =>
    attributes[property] ?? refinements.get(`#${attributes.id} ${property}`);
  const field = (name: string) => findAll(opf, (element) => element.name.toLowerCase() === name);
  const titles = field("title");
  const titled = (type: string) => titles.find((title) => refined(title, "title-type") === type);
  const creators = field("creator");
  const authors = creators.filter((creator) => (refined(creator, "role") ?? "aut") === "aut");
  // What converters write where they were told nothing.
  const known = (element: Element | undefined) => textOf(element).replace(/^(unknown|untitled|und)$/i, "");
  return {
    title: known(titled("main") ?? titles[0]),
    subtitle: known(titled("subtitle")),
    author: (authors.length > 0 ? authors : creators).map(known).filter(Boolean).join(", "),
    language: known(field("language")[0]),
  };
}

function manifest(opf: Element, opfName: string): Map<string | undefined, Item> {
  return new Map(
    findAll(opf, "item").map(({ attributes: { id, href = "", properties = "", fallback, ...others } }) => [
      id,
      { name: partName(opfName, href), type: others["media-type"] ?? "", properties, fallback },
    ]),
  );
}

function readingOrder(opf: Element, items: Map<string | undefined, Item>): Item[] {
  const isAside = ({ attributes }: Element) => Number(attributes.linear === "no");
  const spine = findAll(opf, "itemref")
    .sort((a, b) => isAside(a) - isAside(b))
    .map(({ attributes }) => {
      const item = items.get(attributes.idref);
      if (!item) throw damaged("EPUB", "its spine names a file that its manifest lacks");
      return item.type.includes("html") ? item : (item.fallback && items.get(item.fallback)) || item;
    });
  return [...new Set(spine)];
}

function isCover({ root }: Part, index: number): boolean {
  const isStated = () =>
    findAll(root, (element) => /(^|\s)(doc-)?cover(\s|$)/.test(labels(element))).length > 0;
  return (index === 0 || isStated()) && !textOf(findAll(root, "body")[0] ?? root, 20);
}

export async function readEpub(
  bytes: Uint8Array,
  options: { encoding?: string; warn: Warn },
): Promise<Document> {
  const archive = openArchive(bytes, "EPUB", LIMITS.textBytes);
  const parse = async (name: string, syntax: "xml" | "xhtml") => {
    const markup = archive.readMarkup(name);
    const encoding = syntax === "xhtml" ? options.encoding : undefined;
    return markup && parseMarkup(await decodeMarkup(markup, { ...options, encoding }), syntax);
  };

  const container = await parse("META-INF/container.xml", "xml");
  const rootfile = container && findAll(container, "rootfile")[0]?.attributes["full-path"];
  const opfName = rootfile
    ? partName("", rootfile)
    : (archive.names.find((name) => name.endsWith(".opf")) ?? "");
  const opf = await parse(opfName, "xml");
  if (!opf) throw damaged("EPUB", "it has no package file");
  const items = manifest(opf, opfName);
  const spine = readingOrder(opf, items);
  if (spine.length === 0) throw damaged("EPUB", "its spine lists no text");

  const encrypted = encryptedParts(await parse("META-INF/encryption.xml", "xml"));
  if (spine.some(({ name }) => encrypted.has(name)))
    throw inputError("the EPUB is locked with DRM, so its text cannot be read. Use a DRM-free copy.");

  const parts: Part[] = [];
  let elements = 0;
  for (const { name, type, properties } of spine) {
    if (/\bnav\b/.test(properties) && spine.length > 1) continue;
    const isPicture = /^image\/(?!svg)/.test(type);
    const root = isPicture
      ? parseMarkup(`<img src="/${encodeURIComponent(name)}">`, "html")
      : await parse(name, "xhtml");
    if (!root) throw damaged("EPUB", `its file ${JSON.stringify(name)} is missing`);
    checkMemory((elements += findAll(root, () => true).length), "elements");
    parts.push({ name, root });
  }
  const chapters = parts.filter((part, index) => parts.length === 1 || !isCover(part, index));

  const sheets = [...items.values()].filter(({ type, name }) => type === "text/css" && !encrypted.has(name));
  const classes = classStyles([
    ...sheets.map(({ name }) => new TextDecoder().decode(archive.readMarkup(name))),
    ...chapters.flatMap(({ root }) => findAll(root, "style").map(({ children }) => children.join(""))),
  ]);
  const stated = packageMetadata(opf);
  const headings = chapters.slice(0, 2).flatMap(({ root }) => findAll(root, "h1"));
  const shown = besideHeadline(headings.slice(0, 2).find((heading) => textOf(heading) === stated.title));
  const metadata = { ...stated, subtitle: stated.subtitle || shown.subtitle, date: shown.date };
  const content = readParts(
    chapters,
    ({ name }) => ({
      classes,
      address: (href) => href,
      // An image that the book lacks has no bytes: its path must not lead to a file beside the book.
      image: (address) =>
        /^(data|https?):/i.test(address)
          ? address
          : (archive.read(partName(name, address)) ?? new Uint8Array()),
    }),
    (root) =>
      prune(root, (element) => element.name === "nav" && /toc|landmarks|page-list/.test(labels(element))),
  );
  return withoutRepeats({ metadata, ...content });
}
