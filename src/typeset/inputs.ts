import { createReadStream, readFileSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { inputError } from "../model/errors.js";
import { fileError } from "../model/file-errors.js";
import type { Fetched } from "../read/fetch/fetched.js";
import { LIMITS, megabytes } from "../read/limits.js";
import { oneLine } from "../text/controls.js";

/** A reading: a file, its contents, or an address on the web. */
export type Input =
  | { path: string }
  | {
      content: string | Uint8Array;
      /** A file name, whose ending helps to tell the format. */
      name?: string;
      /** Where the reading's images are. Without it, no image file is read. */
      folder?: string;
    }
  /** The only form for which platen uses the network. */
  | { url: string };

export interface LoadedInput {
  content: Uint8Array;
  name?: string;
  folder?: string;
  /** Known where the content came as a string. */
  encoding?: string;
  fetched?: Fetched;
}

/** What to call a reading that has no title. */
export function shortName(input: Input): string | undefined {
  // An address's password and query are no part of a name.
  const name =
    "path" in input ? input.path : "content" in input ? input.name : input.url.replace(/[^/]*@|[?#].*/gs, "");
  return name && oneLine(basename(name));
}

function checkSize(name: string, bytes: number): void {
  if (bytes <= LIMITS.fileBytes) return;
  const limit = megabytes(LIMITS.fileBytes);
  throw inputError(`${name} is larger than the limit of ${limit}. Split it into parts.`);
}

/** Reads a stream to its end, or to the size limit, since a pipe or a device may have no end. */
export async function readStream(name: string, stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  try {
    for await (const chunk of stream) {
      checkSize(name, (bytes += chunk.length));
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError("read", name, error);
  }
  return Buffer.concat(chunks);
}

export async function readPath(path: string): Promise<Uint8Array> {
  try {
    const stats = statSync(path);
    checkSize(path, stats.size);
    return stats.isFile() ? readFileSync(path) : await readStream(path, createReadStream(path));
  } catch (error) {
    throw fileError("read", path, error);
  }
}

export async function loadInput(input: Input, signal?: AbortSignal): Promise<LoadedInput> {
  const { path, content, name, folder, url } = (input ?? {}) as Partial<
    LoadedInput & Record<"path" | "url", string>
  >;
  if (typeof path === "string") return { content: await readPath(path), name: path, folder: dirname(path) };
  if (typeof content === "string") return { content: Buffer.from(content), name, folder, encoding: "utf-8" };
  if (ArrayBuffer.isView(content)) return { content, name, folder };
  if (typeof url !== "string" || "content" in input || "path" in input)
    throw inputError("a reading must be given as { path }, { content } or { url }.");
  const fetched = await (await import("../read/fetch/index.js")).fetchReading(url, { signal });
  return { content: fetched.content, name: fetched.name, fetched };
}
