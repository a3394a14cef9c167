import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { oneLine } from "../../src/text/controls.js";
import { errorCode } from "../../src/model/errors.js";
import { nearest } from "../../src/text/nearest.js";
import { packagePath } from "../../src/model/package-path.js";
import type { Profile } from "../../src/model/printer.js";

/** What a profile's file holds, or several files merged. */
export type Fields = Record<string, unknown>;

/** No dot and no slash, so that an id never leaves the folder. */
const ID = /^[a-z0-9-]{1,64}$/;
const EXTENSION = ".json";
/** The deepest object is a font, as in `fonts.a`. */
const FONT_DEPTH = 2;

export function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Objects are merged part by part down to `depth` levels, and replaced below that. */
function merge(parent: Fields, own: Fields, depth: number): Fields {
  const merged = new Map(Object.entries(parent));
  for (const [name, value] of Object.entries(own)) {
    const inherited = merged.get(name);
    if (value === null) merged.delete(name);
    else if (depth > 0 && name !== "codePages" && isObject(value)) {
      merged.set(name, merge(isObject(inherited) ? inherited : {}, value, depth - 1));
    } else merged.set(name, value);
  }
  return Object.fromEntries(merged);
}

/**
 * A file's fields over those of the profile that it extends; null takes a field away. Fonts merge part by part, but
 * code pages are replaced whole, because one maker's numbers are wrong for another's printer.
 */
export function inherit(parent: Fields, own: Fields): Fields {
  const { aliases = null, source } = own;
  const sources = typeof source === "string" && parent.source ? { source: `${source} ${parent.source}` } : {};
  return merge(parent, { ...own, ...sources, aliases, version: null, extends: null }, FONT_DEPTH);
}

function readChain(folder: string, name: string): Fields {
  const own = JSON.parse(readFileSync(join(folder, name + EXTENSION), "utf8")) as Fields;
  return inherit(typeof own.extends === "string" ? readChain(folder, own.extends) : {}, own);
}

function modelsFolder(): string {
  return packagePath("profiles", "models");
}

/** The listed profiles. Those in bases/ only hold what several models share. */
export function builtInIds(): string[] {
  const files = readdirSync(modelsFolder()).filter((name) => name.endsWith(EXTENSION));
  return files.map((name) => name.slice(0, -EXTENSION.length)).sort();
}

/** Reads only the files in the profile's chain. A test validates them all, so that no run has to. */
export function builtIn(id: string): Profile | undefined {
  if (!ID.test(id)) return undefined;
  try {
    const fields = readChain(modelsFolder(), id);
    return { id, name: fields.name, ...fields } as Profile;
  } catch (error) {
    if (errorCode(error) === "ENOENT" && !builtInIds().includes(id)) return undefined;
    throw error;
  }
}

/** Says that there is no such profile, and names the nearest. */
export function unknownId(id: string): string {
  const shown = oneLine(id).slice(0, 64);
  return `there is no profile "${shown}"; the nearest is ${nearest(id, builtInIds())}.`;
}
