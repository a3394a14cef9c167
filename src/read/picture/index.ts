/** Loads a reading's pictures from files beside it, `data:` addresses or its own bytes. Nothing is fetched. */
import { readFile, stat } from "node:fs/promises";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { oneLine } from "../../text/controls.js";
import type { Warn } from "../../model/errors.js";
import { fileCause } from "../../model/file-errors.js";
import type { Image } from "../../model/document.js";
import { LIMITS, megabytes } from "../limits.js";
import { type Decoded, decodePicture } from "./decode.js";
import { percentDecoded } from "../zip.js";

const NAME_CHARACTERS = 200;
const REMOTE = /^(?:(?!file:)[a-z][a-z\d+.-]+:|[/\\]{2}|file:[/\\]{2}(?!\/[^/\\]))/i;

function dataBytes(address: string): Buffer {
  const comma = address.indexOf(",");
  const data = address
    .slice(comma + 1)
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(data, /;base64$/i.test(address.slice(0, comma).trim()) ? "base64" : "latin1");
}

async function fileBytes(address: string, folder: string): Promise<Buffer> {
  // A name is tried as it is written too, since `%` and `#` are letters like any other in a file's name.
  const paths = /^file:/i.test(address)
    ? [fileURLToPath(address)]
    : [percentDecoded(address.replace(/[?#].*/s, "")), address];
  for (const path of paths.map((each) => resolve(folder, each))) {
    // Looked at before it is opened: opening a pipe waits, and opening a serial port signals to its printer.
    const found = await stat(path).catch(() => undefined);
    if (!found) continue;
    if (!found.isFile()) throw new Error("it is not a regular file");
    if (found.size > LIMITS.fileBytes) throw new Error(`it is larger than ${megabytes(LIMITS.fileBytes)}`);
    return found.size > 0 ? readFile(path) : Buffer.alloc(0);
  }
  throw new Error("there is no such file");
}

async function sourceBytes(source: string | Uint8Array, folder: string | undefined): Promise<Buffer> {
  if (typeof source !== "string") {
    if (source.length === 0) throw new Error("the reading does not hold it");
    return Buffer.from(source.buffer, source.byteOffset, source.length);
  }
  if (/^data:/i.test(source)) return dataBytes(source);
  if (REMOTE.test(source)) throw new Error("it is remote, and nothing is fetched");
  if (folder === undefined) throw new Error("local files are not read for this reading");
  return fileBytes(source, folder);
}

function nameOf(source: Image["source"]): string {
  const isNamed = typeof source === "string" && !/^data:/i.test(source);
  return isNamed ? `the image ${oneLine(source.slice(0, NAME_CHARACTERS))}` : "an embedded image";
}

/**
 * Gives each image its picture and, where the reading states no width, the one that its file states. Each fault
 * gives one warning, however many images have it. Paths are relative to `folder`; without one, no local file is read.
 */
export async function loadPictures(images: Image[], options: { folder?: string; warn: Warn }): Promise<void> {
  const faults = new Map<string, { first: Image["source"]; count: number }>();
  async function load(source: Image["source"]): Promise<Decoded | undefined> {
    const note = (fault: string) =>
      faults.set(fault, {
        first: faults.get(fault)?.first ?? source,
        count: (faults.get(fault)?.count ?? 0) + 1,
      });
    try {
      const decoded = await decodePicture(await sourceBytes(source, options.folder));
      for (const what of decoded.undrawn) note(`is drawn without ${what}`);
      return decoded;
    } catch (error) {
      note(`is left out: ${oneLine(fileCause(error))}`);
    }
  }

  const loaded = new Map<Image["source"], Decoded | undefined>();
  for (const image of images.filter(({ picture }) => !picture)) {
    if (!loaded.has(image.source)) loaded.set(image.source, await load(image.source));
    const decoded = loaded.get(image.source);
    image.picture = decoded?.picture;
    if (decoded?.inches) image.width ??= { inches: decoded.inches };
  }
  for (const [fault, { first, count }] of faults)
    options.warn(`${nameOf(first)} ${fault}.${count > 1 ? ` The same goes for ${count - 1} more.` : ""}`);
}
