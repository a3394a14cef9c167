#!/usr/bin/env node
// Starts the bundled command from V8's compiled form of it, which the build stores beside it. Another version of Node
// rejects that form, and compiles as usual.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type * as Main from "./main.js";

const filename = join(__dirname, "command.cjs");
const cachePath = join(__dirname, "command.cache");
const source = readFileSync(filename);
// V8 checks only the length of the source. So the cache begins with a copy of it, which is quicker to check than a hash.
const cache = existsSync(cachePath) ? readFileSync(cachePath) : undefined;
const cachedData = cache?.subarray(0, source.length).equals(source)
  ? cache.subarray(source.length)
  : undefined;

// The build escapes all that is not ASCII, and Latin-1 is the quickest to decode.
export const script = new Script(source.toString("latin1"), { filename, cachedData });
const start = script.runInThisContext() as (...context: unknown[]) => typeof Main;
export const command = start(require, filename);

if (require.main === module) void command.runToExit(process.argv.slice(2));
