import { hasControl, oneLine, stripCommands } from "../text/controls.js";
import { expandTabs } from "../text/tabs.js";
import type { Block, Document, Inline, Metadata, Text } from "../model/document.js";
import { markAddresses } from "./inlines.js";
import { checkNesting } from "./limits.js";

// NFC changes nothing below U+0300, nor among the usual dashes, quotes and Russian letters.
const NEEDS_WORK = /[^\x20-\x7e\xa0-\u02ff\u0400-\u045f\u2010-\u2027]/;
// Normalising sorts a run of marks in quadratic time. Unicode's stream-safe format (UAX #15) allows 30.
const LONG_RUN_OF_MARKS = /\p{M}{30}(?=\p{M})/gu;

/** Brings any reader's document to what the Document type promises. `found` is called for each text with a command. */
export function cleanDocument(document: Document, found: () => void): Document {
  function text(raw: string): string {
    if (!NEEDS_WORK.test(raw)) return raw;
    const safe = hasControl(raw) ? oneLine(stripCommands(raw, found)) : raw;
    // A byte-order mark is left inside a text where files were joined.
    return safe.replaceAll("\ufeff", "").replace(LONG_RUN_OF_MARKS, "$&\u034f").normalize("NFC");
  }

  function texts(inline: Text): Text[] {
    const cleaned = text(inline.text);
    if (!cleaned) return [];
    return [cleaned === inline.text ? inline : { ...inline, text: cleaned }];
  }

  function inlines(content: Inline[]): Inline[] {
    return content.flatMap((inline): Inline[] => {
      if (inline.kind === "text") return texts(inline).flatMap(markAddresses);
      return [inline.kind === "link" ? { ...inline, url: text(inline.url) } : inline];
    });
  }

  function block(from: Block, depth: number): Block {
    switch (from.kind) {
      case "paragraph":
      case "heading":
        return { ...from, content: inlines(from.content) };
      case "verse":
        return { ...from, lines: from.lines.map(inlines) };
      case "code":
        return {
          ...from,
          lines: from.lines.flatMap((line) => line.split("\n")).map((line) => text(expandTabs(line))),
        };
      case "quote":
        return { ...from, blocks: blocks(from.blocks, depth + 1) };
      case "list":
        return {
          ...from,
          ...(from.marks && { marks: from.marks.map(text) }),
          items: from.items.map((item) => blocks(item, depth + 1)),
        };
      case "table": {
        const rows = from.rows.map((row) => row.map(inlines));
        return from.head ? { ...from, head: from.head.map(inlines), rows } : { ...from, rows };
      }
      case "image":
        return {
          ...from,
          alt: text(from.alt),
          source: typeof from.source === "string" ? stripCommands(from.source, found) : from.source,
        };
      case "pages":
        return { ...from, pages: from.pages.map((page) => page.map((row) => row.flatMap(texts))) };
      default:
        return from;
    }
  }

  function blocks(from: Block[], depth: number): Block[] {
    checkNesting(depth);
    return from.map((each) => block(each, depth)).filter((each) => !isBlank(each));
  }

  const metadata: Metadata = {};
  for (const [key, value] of Object.entries(document.metadata) as [keyof Metadata, string | undefined][]) {
    const cleaned = text(value ?? "").trim();
    if (cleaned) metadata[key] = cleaned;
  }
  const notes = new Map([...document.notes].map(([id, note]) => [id, blocks(note, 0)]));
  return { ...document, metadata, blocks: blocks(document.blocks, 0), notes };
}

function isBlank(block: Block): boolean {
  if (block.kind !== "paragraph" && block.kind !== "heading") return false;
  return block.content.every(
    (inline) => inline.kind === "break" || (inline.kind === "text" && !/\S/.test(inline.text)),
  );
}
