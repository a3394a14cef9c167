import FILES from "#data/profiles";
import type { Profile } from "../../src/model/printer.js";

/** What a profile's file holds, or several files merged. */
export type Fields = Record<string, unknown>;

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

function readChain(name: string): Fields {
  const own = JSON.parse(FILES[name]!) as Fields;
  return inherit(typeof own.extends === "string" ? readChain(own.extends) : {}, own);
}

/** The listed profiles. Those in bases/ only hold what several models share. */
export function builtInIds(): string[] {
  return Object.keys(FILES).filter((name) => !name.includes("/"));
}

/** A test validates every built-in profile, so that no run has to. */
export function builtIn(id: string): Profile | undefined {
  if (!builtInIds().includes(id)) return undefined;
  const fields = readChain(id);
  return { id, name: fields.name, ...fields } as Profile;
}
