// Readings as they were read. Each is read once for all the server's processes, since a scan can take minutes.
import { createHash, randomUUID } from "node:crypto";
import { readFile, rename, writeFile } from "node:fs/promises";
import { deserialize, serialize } from "node:v8";
import type { Document } from "../model/document.js";
import { optionsOf } from "../typeset/options/table.js";
import { readInput, type Source } from "../typeset/prepare.js";
import type { Setup } from "../typeset/setup.js";
import type { KeptInput } from "../typeset/typeset.js";
import type { Plan } from "./order.js";
import type { StoredReading } from "./uploads.js";

const READING_OPTIONS = [...optionsOf("Input"), "lang"];

interface Read {
  document: Document;
  warnings: string[];
}

/** Each call gives a document of its own, since setting one changes it. */
async function readOnce({ name, path }: StoredReading, setup: Setup): Promise<Read> {
  const wishes = READING_OPTIONS.map((option) => (setup.options as Record<string, unknown>)[option]);
  const keptPath = `${path}-${createHash("sha256").update(JSON.stringify(wishes)).digest("hex")}`;
  const kept = await readFile(keptPath).catch(() => undefined);
  if (kept) return deserialize(kept) as Read;

  const warnings: string[] = [];
  // With no folder, a reading can draw in no other file.
  const input = { name, content: await readFile(path) };
  const { document } = await readInput(input, { ...setup, warn: (message) => warnings.push(message) });
  const draft = `${path}-${randomUUID()}`;
  // If it cannot be kept, it is read again the next time.
  await writeFile(draft, serialize({ document, warnings }))
    .then(() => rename(draft, keptPath))
    .catch(() => {});
  return { document, warnings };
}

export async function sourceOf(reading: StoredReading, setup: Setup): Promise<Source> {
  const { name } = reading;
  const { document, warnings } = await readOnce(reading, setup);
  for (const warning of warnings) setup.warn(warning);
  const loaded = { name, content: new Uint8Array() };
  return { document, loaded, warn: (message) => setup.warn(`${name}: ${message}`) };
}

export const inputsOf = ({ readings }: Plan): KeptInput[] =>
  readings.map((reading) => ({
    name: reading.name,
    content: "",
    keptSource: (setup) => sourceOf(reading, setup),
  }));
