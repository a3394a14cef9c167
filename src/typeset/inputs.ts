import { createReadStream, readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { inputError } from "../model/errors.js";
import { fileError } from "../model/file-errors.js";
import { LIMITS } from "../read/limits.js";

/** A reading: a file, or its contents. */
export type Input =
  | { path: string }
  | {
      content: string | Uint8Array;
      /** A file name, whose ending helps to tell the format. */
      name?: string;
      /** Where the reading's images are. Without it, no image file is read. */
      folder?: string;
    };

/** `encoding` is known where the content came as a string. */
export type LoadedInput = { content: Uint8Array; name?: string; folder?: string; encoding?: string };

function checkSize(name: string, bytes: number): void {
  if (bytes <= LIMITS.fileBytes) return;
  const limit = `${Math.round(LIMITS.fileBytes / 2 ** 20)} MB`;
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

export async function loadInput(input: Input): Promise<LoadedInput> {
  if (typeof input !== "object" || input === null || !("path" in input || "content" in input)) {
    throw inputError("a reading must be given as { path } or as { content }.");
  }
  if ("path" in input)
    return { content: await readPath(input.path), name: input.path, folder: dirname(input.path) };
  const { content } = input;
  if (typeof content !== "string") return { ...input, content };
  return { ...input, content: Buffer.from(content), encoding: "utf-8" };
}

/** Refuses to write over one of the readings. */
export function checkNotAnInput(output: string, inputs: Input[]): void {
  const identity = (path: string | undefined) => {
    try {
      const stats = statSync(path ?? "", { bigint: true });
      return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
    } catch {
      return undefined;
    }
  };
  const target = identity(output);
  if (target && inputs.some((input) => identity("path" in input ? input.path : input.name) === target)) {
    throw inputError(`${output} is one of the readings, and would be overwritten. Choose another name.`);
  }
}
