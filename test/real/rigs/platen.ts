import { mkdirSync, writeFileSync } from "node:fs";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { numberedProse, projectPath } from "../../support/cli.js";
import { has, SHARED } from "../needs.js";
import { run } from "./processes.js";

/** Walden, or where the corpus is missing, numbered words of the same length. */
function longBook() {
  const walden = join(SHARED, "corpus/books/walden.md");
  if (has("../shared")) return walden;
  const standIn = projectPath("node_modules/.cache/platen/book.md");
  mkdirSync(dirname(standIn), { recursive: true });
  writeFileSync(standIn, numberedProse(2200));
  return standIn;
}

export const WALDEN = [longBook(), "-p", "escp"];

/** Runs the built command. */
export function platen(args, env = process.env) {
  return run(process.execPath, ["dist/cli.cjs", ...args], { env });
}

/** What `platen print` writes to a file, which is what every other destination must get. */
export async function printedToFile(args) {
  const folder = await mkdtemp(join(tmpdir(), "platen-job-"));
  try {
    expect(await platen(["print", ...args, "-d", join(folder, "job.prn")])).toMatchObject({ status: 0 });
    return await readFile(join(folder, "job.prn"));
  } finally {
    await rm(folder, { recursive: true });
  }
}
