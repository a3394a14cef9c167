/** Loads a reading's pictures from files beside it, `data:` addresses or its own bytes. Nothing is fetched. */
import { readFile, stat } from "node:fs/promises";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { oneLine } from "../../text/controls.js";
import type { Warn } from "../../model/errors.js";
import { fileCause } from "../../model/file-errors.js";
import type { Picture } from "../../model/page.js";
import { LIMITS } from "../limits.js";
import { decodePicture } from "./decode.js";
import { percentDecoded } from "../zip.js";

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
    if (found.size > LIMITS.fileBytes) throw new Error(`it is larger than ${LIMITS.fileBytes / 2 ** 20} MB`);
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

/** Paths are relative to `folder`. Without one, no local file is read. */
export async function loadPicture(
  source: string | Uint8Array,
  options: { folder?: string; warn: Warn },
): Promise<Picture | undefined> {
  try {
    return await decodePicture(await sourceBytes(source, options.folder));
  } catch (error) {
    const isNamed = typeof source === "string" && !/^data:/i.test(source);
    const name = isNamed ? `the image ${oneLine(source.slice(0, 200))}` : "an embedded image";
    options.warn(`${name} is left out: ${oneLine(fileCause(error))}.`);
    return undefined;
  }
}
