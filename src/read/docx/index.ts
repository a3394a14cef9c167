/** Reads Word documents (DOCX), with tracked changes accepted. A linked picture or template is never opened. */
import type { Block, Document, Metadata } from "../../model/document.js";
import { type DocxContext, docxBlocks } from "./blocks.js";
import { diagramBlocks } from "./diagrams.js";
import { withHandMadeHeadings } from "./hand-headings.js";
import { typedText } from "./runs.js";
import { readNumbering } from "./numbering.js";
import { readStyles, valueOf } from "./styles.js";
import { runBlocks, withoutRepeats } from "../html/assemble.js";
import { decodeMarkup } from "../html/charset.js";
import { childNamed, type Element, findAll, parseMarkup, textOf } from "../html/tree.js";
import { LIMITS } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { damaged, openArchive, partName } from "../zip.js";

/** Word writes several times as much markup as text. */
const MARKUP_BYTES = 4 * LIMITS.textBytes;

interface Relationship {
  /** The last word of its type, which is the same in strict and transitional documents. */
  type: string;
  address?: string;
  part?: string;
}

/** The language of most of the text. Runs often override the document's default from start to end. */
function mainLanguage(body: Element, byDefault: string | undefined): string | undefined {
  const counts = new Map<string | undefined, number>([[byDefault, 0]]);
  for (const run of findAll(body, "r")) {
    const language = valueOf(childNamed(run, "rPr"), "lang") ?? byDefault;
    counts.set(language, (counts.get(language) ?? 0) + textOf(childNamed(run, "t")).length);
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]![0];
}

export async function readDocx(bytes: Uint8Array, { warn, leaveOut }: ReadOptions): Promise<Document> {
  const archive = openArchive(bytes, "DOCX", MARKUP_BYTES);
  const parse = async (name: string) => {
    const markup = archive.readMarkup(name);
    return parseMarkup(markup ? await decodeMarkup(markup, { warn }) : "", "xml");
  };
  const relationshipsOf = async (part: string) => {
    const root = await parse(part.replace(/[^/]*$/, "_rels/$&.rels"));
    return new Map(
      findAll(root, "Relationship").map(({ attributes: { Id, Type = "", Target = "", TargetMode } }) => {
        const target = TargetMode === "External" ? { address: Target } : { part: partName(part, Target) };
        return [Id, { type: Type.slice(Type.lastIndexOf("/") + 1), ...target } as Relationship];
      }),
    );
  };
  const partOf = (relationships: Map<unknown, Relationship>, type: string, usual: string) =>
    [...relationships.values()].find((each) => each.type === type)?.part ?? usual;

  const ofPackage = await relationshipsOf("");
  const main = partOf(ofPackage, "officeDocument", "word/document.xml");
  const [body] = findAll(await parse(main), "body");
  if (!body) throw damaged("DOCX", "it holds no Word document");
  const ofMain = await relationshipsOf(main);
  const wordPart = (type: string) => partOf(ofMain, type, `word/${type}.xml`);
  const styles = readStyles(await parse(wordPart("styles")));
  const numbering = readNumbering(await parse(wordPart("numbering")));

  const diagrams = new Map<string | undefined, Block[]>();
  const margins = { header: new Set<string>(), footer: new Set<string>() };
  for (const { type, part = "" } of ofMain.values()) {
    if (type === "diagramData" && !diagrams.has(part)) diagrams.set(part, diagramBlocks(await parse(part)));
    if (type !== "header" && type !== "footer") continue;
    const text = typedText(await parse(part));
    if (!leaveOut("page headers and footers", text))
      for (const line of text.split("\n")) margins[type].add(line.replace(/\s+/g, " ").trim());
  }

  const looks: DocxContext["looks"] = new Map();
  const noteElements = new Map<string, { element: Element; context: DocxContext }>();
  const wanted = new Set<string>();
  const contextOf = (relationships: typeof ofMain): DocxContext => ({
    styles,
    numbering,
    looks,
    leaveOut,
    warn,
    diagram(id) {
      const part = relationships.get(id)?.part;
      const blocks = diagrams.get(part) ?? [];
      // Each is read once, or a small file could name a large diagram without end.
      diagrams.delete(part);
      return blocks;
    },
    address: (id) => relationships.get(id)?.address,
    // A linked picture has no bytes: its path is never opened.
    image: (id) => archive.read(relationships.get(id)?.part ?? "") ?? new Uint8Array(),
    useNote: (id) => noteElements.has(id) && Boolean(wanted.add(id)),
  });
  for (const kind of ["footnote", "endnote", "comment"]) {
    const part = wordPart(`${kind}s`);
    const context = contextOf(await relationshipsOf(part));
    for (const element of findAll(await parse(part), kind))
      if (kind !== "comment" || !leaveOut("comments", typedText(element)))
        noteElements.set(`${kind}-${element.attributes.id}`, { element, context });
  }

  const front: Metadata = {};
  const blocks = withHandMadeHeadings(docxBlocks(body, { ...contextOf(ofMain), front }), looks, front);
  const notes = new Map<string, Block[]>();
  for (const id of wanted)
    notes.set(id, docxBlocks(noteElements.get(id)!.element, noteElements.get(id)!.context));

  const core = await parse(partOf(ofPackage, "core-properties", "docProps/core.xml"));
  const stated = (name: string) => textOf(findAll(core, name)[0]);
  const title = front.title || stated("title");
  const metadata = {
    ...front,
    title,
    // Word records whoever started the file, so the name is printed only under a title.
    author: front.author || (title && stated("creator")),
    language: stated("language") || mainLanguage(body, styles.language),
  };
  const document = withoutRepeats({ metadata, blocks, notes });
  const once = (lines: Set<string>) => [...lines].flatMap((text) => runBlocks([{ kind: "text", text }]));
  return { ...document, blocks: [...once(margins.header), ...document.blocks, ...once(margins.footer)] };
}
