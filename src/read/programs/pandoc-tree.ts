/** pandoc's tree of a document, in JSON, and the parts of it that its HTML would lose. */
import type { Metadata } from "../../model/document.js";

/** A tag and its content. */
interface Element {
  t: string;
  c?: unknown;
}

export interface PandocTree {
  meta: Partial<Record<string, Element>>;
  blocks: Element[];
}

interface Citation {
  citationId: string;
  citationPrefix: Element[];
  citationSuffix: Element[];
}

const NO_ATTRIBUTES = ["", [], []];
const word = (c: string): Element => ({ t: "Str", c });

function textOf(node: unknown): string {
  if (Array.isArray(node)) return node.map(textOf).join("");
  const { t, c } = (node ?? {}) as Partial<Element>;
  if (t === "Str" || t === "MetaString") return c as string;
  if (t === "Code" || t === "Math") return (c as [unknown, string])[1];
  if (t === "MetaList") return (c as Element[]).map(textOf).join(", ");
  if (t === "Quoted") return `“${textOf(c)}”`;
  if (t === "Space" || t === "SoftBreak" || t === "LineBreak") return " ";
  return t && t !== "Note" ? textOf(c) : "";
}

export function metadataOf({ meta }: PandocTree): Metadata {
  const [title, subtitle, author, date, language] = ["title", "subtitle", "author", "date", "lang"].map(
    (key) => textOf(meta[key]),
  );
  return { title, subtitle, author, date, language };
}

/** With no bibliography a citation has no text, so its keys stand for it. Raw markup other than HTML prints as typed. */
function shown(element: Element): Element {
  if (element.t === "Cite") {
    const cited = (element.c as [Citation[]])[0].map(({ citationPrefix, citationId, citationSuffix }) =>
      [textOf(citationPrefix), citationId, textOf(citationSuffix)].filter(Boolean).join(" "),
    );
    return word(`[${cited.join("; ")}]`);
  }
  if (element.t !== "RawInline" && element.t !== "RawBlock") return element;
  const [format, text] = element.c as [string, string];
  return format.startsWith("html")
    ? element
    : { t: element.t === "RawBlock" ? "CodeBlock" : "Code", c: [NO_ATTRIBUTES, text] };
}

/** The tree as JSON again, with its abstract as a quotation before the text. */
export function printable(tree: PandocTree): string {
  const { t, c } = tree.meta.abstract ?? {};
  const abstract = t === "MetaBlocks" ? c : t === "MetaInlines" ? [{ t: "Para", c }] : undefined;
  const blocks = abstract ? [{ t: "BlockQuote", c: abstract }, ...tree.blocks] : tree.blocks;
  return JSON.stringify({ ...tree, meta: {}, blocks }, (_, value: Partial<Element> | null) =>
    value?.t ? shown(value as Element) : value,
  );
}
