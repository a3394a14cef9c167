import { randomUUID } from "node:crypto";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileError } from "../model/file-errors.js";
import { LIMITS } from "../read/limits.js";
import { oneLine } from "../text/controls.js";
import { readStream } from "../typeset/inputs.js";
import type { Upload } from "./protocol.js";
import { refuse } from "./wording.js";

const MOST_BYTES = 4 * LIMITS.fileBytes;
/** What a file system allows. The end is kept, as it tells the format. */
const LONGEST_NAME = 255;

export interface StoredReading extends Upload {
  path: string;
}

/** The files that the page was given. They lie in a private folder, under names of the server's own making. */
export class Uploads {
  readonly #folder: string;
  readonly #stored = new Map<string, StoredReading & { bytes: number }>();

  constructor(folder: string) {
    this.#folder = folder;
  }

  async add(givenName: string, stream: AsyncIterable<Uint8Array>): Promise<Upload> {
    const name = oneLine(givenName.replace(/^[^]*[/\\]/, "").slice(-LONGEST_NAME)) || "reading";
    const content = await readStream(name, stream);
    const held = [...this.#stored.values()].reduce((sum, { bytes }) => sum + bytes, 0);
    if (held + content.length > MOST_BYTES)
      refuse(`the readings together are larger than ${MOST_BYTES / 2 ** 20} MB. Remove some.`);
    const id = randomUUID();
    // It has a folder to itself, where what is read from it is kept too.
    const path = join(this.#folder, id, "reading");
    await mkdir(dirname(path))
      .then(() => writeFile(path, content))
      .catch((error: unknown) => {
        throw fileError("write", this.#folder, error);
      });
    this.#stored.set(id, { id, name, path, bytes: content.length });
    return { id, name };
  }

  get(id: string): StoredReading {
    return this.#stored.get(id) ?? refuse("platen no longer has this reading. Remove it, and add it again.");
  }

  async remove(id: string): Promise<void> {
    const stored = this.#stored.get(id);
    this.#stored.delete(id);
    if (stored) await rm(dirname(stored.path), { recursive: true, force: true, maxRetries: 2 });
  }
}
