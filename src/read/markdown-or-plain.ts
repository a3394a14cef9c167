import type { Block, Document } from "../model/document.js";
import { readFrontMatter } from "./markdown/front-matter.js";
import { plainText } from "./inlines.js";
import { plainMarkdown } from "./markdown/bare.js";
import type { ReadOptions } from "./options.js";

async function readMarkdown(source: string, options: ReadOptions): Promise<Document> {
  const blocks = plainMarkdown(source);
  if (blocks) return { metadata: {}, blocks, notes: new Map() };
  return (await import("./markdown/index.js")).readMarkdown(source, options);
}

async function readPlain(source: string, titled: boolean, options: ReadOptions): Promise<Document> {
  const { isAozora, readAozora } = await import("./plain/aozora.js");
  if (isAozora(source)) return readAozora(source, options.leaveOut);
  const [{ splitGutenberg }, { withoutRunningHeads }, { readText }] = await Promise.all([
    import("./plain/gutenberg.js"),
    import("./plain/paginated.js"),
    import("./plain/index.js"),
  ]);
  const { metadata, body } = splitGutenberg(source, options);
  const document = readText(
    withoutRunningHeads(body, options.leaveOut),
    titled || metadata.title !== undefined,
  );
  return { ...document, metadata: { ...metadata, ...document.metadata } };
}

/** Markdown or plain text, with the metadata block that either may have. */
export async function readMarkdownOrPlain(
  source: string,
  format: "markdown" | "text",
  options: ReadOptions,
): Promise<Document> {
  const { metadata, abstract, body } = await readFrontMatter(source, options);
  const document = await (format === "markdown"
    ? readMarkdown(body, options)
    : readPlain(body, metadata.title !== undefined, options));

  // Many notes state their title twice, as metadata and as a heading.
  const [first] = document.blocks;
  const repeatsTitle =
    first?.kind === "heading" &&
    first.level === 1 &&
    first.content.every((inline) => inline.kind === "text") &&
    plainText(first.content) === metadata.title;
  const opening: Block[] = abstract
    ? [{ kind: "quote", blocks: (await readMarkdown(abstract, options)).blocks }]
    : [];
  return {
    metadata: { ...document.metadata, ...metadata },
    blocks: opening.concat(document.blocks.slice(repeatsTitle ? 1 : 0)),
    notes: document.notes,
  };
}
