import type { Document, Image } from "../model/document.js";
import { PlatenError, type Warn } from "../model/errors.js";
import { readDocument } from "../read/index.js";
import { type Input, loadInput } from "./inputs.js";
import { showLinks } from "./links.js";
import type { TypesetOptions } from "./options.js";
import { eachBlockAndNote } from "../model/walk.js";

async function loadPictures(document: Document, folder: string | undefined, warn: Warn): Promise<void> {
  const images: Image[] = [];
  eachBlockAndNote(document, (block) => block.kind === "image" && images.push(block));
  if (images.length === 0) return;
  const { loadPicture } = await import("../read/picture/index.js");
  const pictures = new Map<Image["source"], Image["picture"]>();
  for (const image of images) {
    if (!pictures.has(image.source))
      pictures.set(image.source, await loadPicture(image.source, { folder, warn }));
    image.picture = pictures.get(image.source);
  }
}

/** Reads one input, and gives its images and links the form that they will have on paper. */
export async function prepare(
  input: Input,
  options: TypesetOptions,
  graphics: boolean,
  report: Warn,
): Promise<Document> {
  const { content, name, folder, encoding = options.encoding } = await loadInput(input);
  const named = (message: string) => (name && !message.includes(name) ? `${name}: ${message}` : message);
  const warn: Warn = (message) => report(named(message));

  const document = await readDocument(content, { name, from: options.from, encoding, warn }).catch(
    (error: unknown) => {
      throw error instanceof PlatenError
        ? new PlatenError(error.kind, named(error.message), { cause: error })
        : error;
    },
  );
  if (graphics) await loadPictures(document, folder, warn);
  if (options.links === "qr" && graphics) (await import("./qr-links.js")).addQrCodes(document, warn);
  else if (options.links !== "none") showLinks(document, options.links === "inline" ? "inline" : "notes");
  return document;
}
