import type { Document } from "../model/document.js";
import { stripCommands } from "../text/controls.js";
import { cleanDocument } from "./clean.js";
import { decodeCharacters, withLineFeeds } from "./encoding/decode.js";
import { chooseFormat, FORMATS, readerOf, type Format } from "./format.js";
import { detectLanguage, languageTag } from "./language.js";
import { checkText, checkSize, LIMITS } from "./limits.js";
import { readMarkdownOrPlain } from "./markdown-or-plain.js";
import { onceEach, recordOmissions } from "./omissions.js";
import type { ReadOptions } from "./options.js";
import { keepStrayNotes } from "./stray-notes.js";

export { FORMATS, type Format };

// nroff's bold and underline, which would leave doubled letters behind.
const OVERSTRIKE = /_\x08|(.)\x08(?=\1)|\x08_/g;

/** Reads Markdown, plain text, lines or pages. Without a format, the text's shape decides. */
async function readCharacters(
  bytes: Uint8Array,
  format: Format | undefined,
  options: ReadOptions,
  foundCommand: () => void,
): Promise<Document> {
  const characters = checkText(await decodeCharacters(bytes, options));
  // A name that ends in .txt rules out Markdown, but says no more.
  const isOpen = !format || (format === "text" && !options.from);
  // A listing may have been made up into pages already, whatever its name.
  const mayBePages = isOpen || (format === "lines" && !options.from && !options.numberLines);
  if (format === "pages" || (mayBePages && (await import("./plain/paginated.js")).isPaginated(characters)))
    return (await import("./plain/ready-made.js")).readPages(characters, foundCommand);

  // Commands go before parsing, since an escape sequence would be taken for markup or counted in a line's length.
  const decoded = withLineFeeds(characters);
  const text = stripCommands(
    decoded.includes("\b") ? decoded.replace(OVERSTRIKE, "") : decoded,
    foundCommand,
  );
  const shape = isOpen ? (await import("./plain/shape.js")).shapeOf(text, format === "text") : format;
  if (shape === "markdown" || shape === "text") return readMarkdownOrPlain(text, shape, options);
  if (shape === "html")
    return parse(Buffer.from(text), shape, { ...options, encoding: "utf-8" }, foundCommand);
  return (await import("./plain/lines.js")).readLines(text, options);
}

async function parse(
  bytes: Uint8Array,
  format: Format | undefined,
  options: ReadOptions,
  foundCommand: () => void,
): Promise<Document> {
  const reader = format && (await readerOf(format));
  if (reader) return (await reader(bytes, options)) ?? readCharacters(bytes, "lines", options, foundCommand);
  return readCharacters(bytes, format, options, foundCommand);
}

/** Reads a file of any format. Throws a PlatenError that names the cause where it cannot. */
export async function readDocument(
  bytes: Uint8Array,
  request: Omit<ReadOptions, "leaveOut">,
): Promise<Document> {
  checkSize(bytes.length, LIMITS.fileBytes, "file");
  const warn = onceEach(request.warn);
  const { leaveOut, close } = recordOmissions(request.keepAll);
  const foundCommand = () => warn("control characters were removed from the text.");
  const options = { ...request, warn, leaveOut };
  const format = chooseFormat(bytes, options);
  const parsed = await parse(bytes, format, options, foundCommand);
  const document = close(cleanDocument(keepStrayNotes(parsed, warn), foundCommand), warn);
  if (request.numberLines && !document.asTyped)
    warn('`numberLines` numbers only a text that is printed line for line, as with `from: "lines"`.');

  const { language: stated, ...metadata } = document.metadata;
  const language = (stated && languageTag(stated)) || detectLanguage(document.blocks);
  return { ...document, metadata: language ? { ...metadata, language } : metadata };
}
