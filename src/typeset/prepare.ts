// From an input to a document whose pictures and links have the form that they will have on paper.
import type { Document, Image } from "../model/document.js";
import { inputError, PlatenError, type Warn } from "../model/errors.js";
import { eachBlockAndNote } from "../model/walk.js";
import { readDocument } from "../read/index.js";
import { type Input, type LoadedInput, loadInput, shortName } from "./inputs.js";
import { dropSameSiteLinks, showLinks } from "./links.js";
import { parseRanges } from "./page-ranges.js";
import type { Setup } from "./setup.js";

/** A reading, and where it came from. */
export interface Source {
  document: Document;
  loaded: LoadedInput;
  /** Puts the reading's name before a warning. */
  warn: Warn;
}

/** Viewers take a PDF's header anywhere in this many first bytes. */
const PDF_HEADER_BYTES = 1024;

/** Any other reading would ignore the choice, and print whole. */
function pdfPages(text: string, { content, name = "the reading" }: LoadedInput) {
  const ranges = parseRanges(text, "sourcePages").map(({ first, last }) => ({
    from: Math.max(1, first),
    to: last,
  }));
  if (ranges.some(({ to }) => to === 0))
    throw inputError(`\`sourcePages\` cannot be "${text}". A PDF's pages count from 1.`);
  if (Buffer.from(content.subarray(0, PDF_HEADER_BYTES)).includes("%PDF-")) return ranges;
  throw inputError(
    `${name} is not a PDF, so it has no \`sourcePages\`. Choose with \`pages\` or \`chapters\`.`,
  );
}

export async function readInput(input: Input, setup: Setup): Promise<Source> {
  const { options } = setup;
  const { keepAll, numberLines, programs = true, lang: language, onReading: onProgress, signal } = options;
  if (options.from === "raw")
    throw inputError('`from: "raw"` makes no pages. Print the job, or see its paper with platen dump.');
  const loaded = await loadInput(input, signal);
  const { content, name, fetched, encoding = options.encoding ?? fetched?.encoding } = loaded;
  const named = (message: string) => (name && !message.includes(name) ? `${name}: ${message}` : message);
  const warn: Warn = (message) => setup.warn(named(message));

  const sourcePages = options.sourcePages === undefined ? undefined : pdfPages(options.sourcePages, loaded);
  const origin = { name, url: fetched?.url, from: options.from ?? fetched?.from, encoding };
  const wishes = { keepAll, numberLines, sourcePages, language, programs };
  const document = await readDocument(content, { ...origin, ...wishes, warn, onProgress, signal }).catch(
    (error: unknown) => {
      throw error instanceof PlatenError
        ? new PlatenError(error.kind, named(error.message), { cause: error })
        : error;
    },
  );
  // Typed lines get no title block, so this shows only where a header or the contents ask for it.
  if (document.asTyped) document.metadata.title ??= shortName(input);
  return { document, loaded, warn };
}

export async function addPictures({ document, loaded, warn }: Source, setup: Setup): Promise<void> {
  const images: Image[] = [];
  eachBlockAndNote(document, (block) => block.kind === "image" && images.push(block));
  if (images.length === 0) return;
  const { folder, fetched, name = "the reading" } = loaded;
  if (!setup.graphics) {
    // Only a picture that was given by itself comes decoded, and it has no description to print in its place.
    if (!images.some(({ picture }) => picture)) return;
    const why = setup.forPrinter ? `${setup.printer.profile.id} prints none` : "text cannot show one";
    throw inputError(`${name} is a picture, and ${why}. Give a \`profile\` with graphics, or make a PDF.`);
  }
  const { signal } = setup.options;
  if (fetched)
    await (await import("../read/fetch/index.js")).fetchPictures(document, fetched, { warn, signal });
  // A download that failed has left no bytes, and has been warned of.
  const found = fetched ? images.filter(({ source }) => source.length > 0) : images;
  await (await import("../read/picture/index.js")).loadPictures(found, { folder, warn });
}

export async function printLinks(document: Document, { options, graphics, warn }: Setup): Promise<void> {
  if (options.links === undefined && !options.keepAll) dropSameSiteLinks(document);
  if (options.links === "qr" && graphics) (await import("./qr-links.js")).addQrCodes(document, warn);
  else if (options.links !== "none") showLinks(document, options.links === "inline" ? "inline" : "notes");
}
