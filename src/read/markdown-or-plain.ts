import type { Block, Document } from "../model/document.js";
import type { Warn } from "../model/errors.js";
import { readFrontMatter } from "./markdown/front-matter.js";
import { plainText } from "./inlines.js";
import { plainMarkdown } from "./markdown/bare.js";

async function readMarkdown(source: string, warn: Warn): Promise<Document> {
  const blocks = plainMarkdown(source);
  if (blocks) return { metadata: {}, blocks, notes: new Map() };
  return (await import("./markdown/index.js")).readMarkdown(source, warn);
}

async function readPlain(source: string, titled: boolean, warn: Warn): Promise<Document> {
  const { isAozora, readAozora } = await import("./plain/aozora.js");
  if (isAozora(source)) return readAozora(source);
  const [{ splitGutenberg }, { readText }] = await Promise.all([
    import("./plain/gutenberg.js"),
    import("./plain/index.js"),
  ]);
  const { metadata, body } = splitGutenberg(source, warn);
  const document = readText(body, titled || metadata.title !== undefined);
  return { ...document, metadata: { ...metadata, ...document.metadata } };
}

/** Markdown or plain text, with the metadata block that either may have. */
export async function readMarkdownOrPlain(
  source: string,
  format: "markdown" | "text",
  warn: Warn,
): Promise<Document> {
  const { metadata, abstract, body } = await readFrontMatter(source, warn);
  const document = await (format === "markdown"
    ? readMarkdown(body, warn)
    : readPlain(body, metadata.title !== undefined, warn));

  // Many notes state their title twice, as metadata and as a heading.
  const [first] = document.blocks;
  const repeatsTitle =
    first?.kind === "heading" &&
    first.level === 1 &&
    first.content.every((inline) => inline.kind === "text") &&
    plainText(first.content) === metadata.title;
  const opening: Block[] = abstract
    ? [{ kind: "quote", blocks: (await readMarkdown(abstract, warn)).blocks }]
    : [];
  return {
    metadata: { ...document.metadata, ...metadata },
    blocks: opening.concat(document.blocks.slice(repeatsTitle ? 1 : 0)),
    notes: document.notes,
  };
}
