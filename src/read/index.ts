import type { Document } from "../model/document.js";
import { inputError, type Warn } from "../model/errors.js";
import { stripCommands } from "../text/controls.js";
import { cleanDocument } from "./clean.js";
import { decodeCharacters, decodeText } from "./encoding/decode.js";
import { FORMATS, recognise, sniffText, type Format } from "./format.js";
import { detectLanguage, languageTag } from "./language.js";
import { checkText, checkSize, LIMITS } from "./limits.js";
import { keepStrayNotes } from "./stray-notes.js";
import { readMarkdownOrPlain } from "./markdown-or-plain.js";

export { FORMATS, type Format };

interface ReadOptions {
  /** The file's name, a hint at its format. */
  name?: string;
  from?: Format;
  encoding?: string;
  warn: Warn;
}

const READERS = {
  html: async () => (await import("./html/index.js")).readHtml,
  epub: async () => (await import("./epub/index.js")).readEpub,
  docx: async () => (await import("./docx/index.js")).readDocx,
  pdf: async () => (await import("./pdf/index.js")).readPdf,
};

// nroff's bold and underline, which would leave doubled letters behind.
const OVERSTRIKE = /_\x08|(.)\x08(?=\1)|\x08_/g;

function chooseFormat(bytes: Uint8Array, { name, from }: ReadOptions): Format | undefined {
  if (from === undefined) return recognise(bytes, name);
  if (!FORMATS.includes(from))
    throw inputError(`there is no format "${from}". Choose from ${FORMATS.join(", ")}.`);
  const actual = recognise(bytes, `.${from}`);
  if (actual !== from && (actual === "pdf" || actual === "epub" || actual === "docx")) {
    throw inputError(`this file is ${actual.toUpperCase()}, not ${from}. Leave out \`from\`.`);
  }
  return from;
}

async function parse(bytes: Uint8Array, options: ReadOptions, foundCommand: () => void): Promise<Document> {
  const format = chooseFormat(bytes, options);
  if (format === "pages") {
    const { readPages } = await import("./plain/ready-made.js");
    return readPages(checkText(await decodeCharacters(bytes, options)), foundCommand);
  }
  if (format && format !== "markdown" && format !== "text") return (await READERS[format]())(bytes, options);

  // Commands go before parsing, since an escape sequence would be taken for markup or counted in a line's length.
  const decoded = checkText(await decodeText(bytes, options));
  const text = stripCommands(
    decoded.includes("\b") ? decoded.replace(OVERSTRIKE, "") : decoded,
    foundCommand,
  );
  const sniffed = format ?? sniffText(text);
  if (sniffed === "html") return (await READERS.html())(Buffer.from(text), { ...options, encoding: "utf-8" });
  return readMarkdownOrPlain(text, sniffed, options.warn);
}

/** Reads a file of any format. Throws a PlatenError that names the cause where it cannot. */
export async function readDocument(bytes: Uint8Array, options: ReadOptions): Promise<Document> {
  checkSize(bytes.length, LIMITS.fileBytes, "file");
  let hadCommands = false;
  const foundCommand = () => (hadCommands = true);
  const parsed = await parse(bytes, options, foundCommand);
  const document = cleanDocument(keepStrayNotes(parsed, options.warn), foundCommand);
  if (hadCommands) options.warn("control characters were removed from the text.");

  const { language: stated, ...metadata } = document.metadata;
  const language = (stated && languageTag(stated)) || detectLanguage(document.blocks);
  return { ...document, metadata: language ? { ...metadata, language } : metadata };
}
