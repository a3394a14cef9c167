import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { read } from "../outline.js";
import { pages, scan } from "../pdf/fixtures.js";

const RTF = String.raw`{\rtf1 Walden}`;
let folder;
beforeEach(() => void vi.stubEnv("PATH", (folder = mkdtempSync(join(tmpdir(), "platen-path-")))));
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

function install(name, script) {
  writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`);
  chmodSync(join(folder, name), 0o755);
}

test("without the programs, platen says what to install", async () => {
  await expect(read(RTF, { programs: true })).rejects.toThrow(
    /Install pandoc 2\.15 or later, or save it as DOCX/,
  );
  await expect(read(await pages(scan), { programs: true })).rejects.toThrow(
    /install Tesseract .* and Poppler/,
  );
  const { blocks, warnings } = await read("* Economy\nText.", { name: "a.org", programs: true });
  expect([blocks, warnings]).toEqual([
    ["code: * Economy/Text."],
    [expect.stringMatching(/as typed.*Install pandoc/)],
  ]);
});

test("a pandoc with no sandbox is not used", async () => {
  install("pandoc", 'echo "Unknown option --sandbox." >&2; exit 6');
  await expect(read(RTF, { programs: true })).rejects.toThrow(/too old to have a sandbox/);
});

test("no program is run unless that is allowed", async () => {
  const trace = join(folder, "ran");
  for (const name of ["pandoc", "tesseract", "pdftoppm"]) install(name, `: > '${trace}'; exit 1`);
  await expect(read(RTF)).rejects.toThrow(/may not be run here/);
  await expect(read(await pages(scan))).rejects.toThrow(/OCR/);
  expect(existsSync(trace)).toBe(false);
  await expect(read(RTF, { programs: true })).rejects.toThrow(/pandoc failed/);
  expect(existsSync(trace)).toBe(true);
});

test("a cancelled reading ends its program", async () => {
  install("pandoc", "exec /bin/sleep 600");
  await expect(read(RTF, { programs: true, signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
    kind: "interrupted",
  });
});
