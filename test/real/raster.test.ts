// Tesseract, which knows nothing of platen's font, reads what the virtual printers print.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { preview, previewPng } from "../../src/index.js";
import { projectPath } from "../support/cli.js";
import { run } from "./rigs/processes.js";

const essay = readFileSync(projectPath("samples", "on-slow-paper.md"), "utf8");
const reading = [{ content: essay.slice(0, essay.indexOf("\n\n", 900)), name: "essay.md" }];
const folder = mkdtempSync(join(tmpdir(), "platen-raster-"));
afterAll(() => rmSync(folder, { recursive: true }));

const words = (text) => text.match(/\p{L}+/gu) ?? [];

/** How many words the two lists share, in order. */
function inCommon(wanted, read) {
  let row = Array(read.length + 1).fill(0);
  for (const word of wanted) {
    const next = [0];
    read.forEach((other, at) => next.push(word === other ? row[at] + 1 : Math.max(row[at + 1], next[at])));
    row = next;
  }
  return row.at(-1);
}

test.each([
  { profile: "cat-gb01" },
  { profile: "cat-mxw01", font: "b" },
  { profile: "phomemo-m02" },
  { profile: "phomemo-m08f" },
  { profile: "peripage-a6-plus" },
  { profile: "star-tsp100", font: "b" },
  { profile: "escpos-58", drawn: true },
])("at least 97 words in 100 are read back from %j", async (options) => {
  const picture = join(folder, "paper.png");
  writeFileSync(picture, await previewPng(reading, options));
  const { status, stdout, stderr } = await run("tesseract", [picture, "-", "--psm", "6"], {
    env: { ...process.env, OMP_THREAD_LIMIT: "1" },
  });
  expect(status, stderr).toBe(0);
  const wanted = words(await preview(reading, options));
  expect(wanted.length).toBeGreaterThan(150);
  expect(inCommon(wanted, words(stdout)) / wanted.length).toBeGreaterThanOrEqual(0.97);
});
