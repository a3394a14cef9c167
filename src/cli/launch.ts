#!/usr/bin/env node
// Starts the bundled command from V8's compiled form of it, which the build stores beside it. Another version of Node
// rejects that form, and compiles as usual.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type * as Main from "./main.js";

/** The bundles that have loaded so far, by name. */
export const scripts: Record<string, Script> = {};
const exported: Record<string, unknown> = {};

function run(name: string): unknown {
  const [filename, cachePath] = [join(__dirname, `${name}.cjs`), join(__dirname, `${name}.cache`)];
  const source = readFileSync(filename);
  // V8 checks only the length of the source. So the cache begins with a copy of it, which is quicker to check than a hash.
  const cache = existsSync(cachePath) ? readFileSync(cachePath) : undefined;
  const cachedData = cache?.subarray(0, source.length).equals(source)
    ? cache.subarray(source.length)
    : undefined;
  // The build escapes all that is not ASCII, and Latin-1 is the quickest to decode.
  const script = (scripts[name] = new Script(source.toString("latin1"), { filename, cachedData }));
  return (script.runInThisContext() as (...context: unknown[]) => unknown)(require, filename, load);
}

function load(name: string): unknown {
  return (exported[name] ??= run(name));
}

export const command = load("command") as typeof Main;

if (require.main === module) void command.runToExit(process.argv.slice(2));
