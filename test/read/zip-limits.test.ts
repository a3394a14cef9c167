import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { constants, deflateRawSync } from "node:zlib";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { projectPath } from "../support/cli.js";
import { rawPdf } from "./pdf/fixtures.js";
import { FLAGS_AND_METHOD, UNPACKED_SIZE, withEntryField, zip } from "./zip-fixtures.js";

const MEGABYTE = 2 ** 20;
const SCRIPT = `
  import { readFileSync } from "node:fs";
  import { readDocument } from "./src/read/index.js";
  const name = process.argv[2];
  const outcome = await readDocument(readFileSync(name), { name, warn() {} }).then(() => "read", (error) => error.message);
  console.log(JSON.stringify({ outcome, megabytes: process.resourceUsage().maxRSS / 1024 }));`;
let folder;
let script;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "platen-limits-"));
  // Among the packages, so that it finds them.
  script = join(await mkdtemp(projectPath("node_modules", ".limits-")), "read.mjs");
  const stdin = { contents: SCRIPT, resolveDir: projectPath() };
  await build({
    stdin,
    outfile: script,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
  });
});
afterAll(() => Promise.all([folder, join(script, "..")].map((path) => rm(path, { recursive: true }))));

/** Reads a file in a process of its own with a small heap. */
async function readCapped(name, bytes) {
  await writeFile(join(folder, name), bytes);
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [
    "--max-old-space-size=128",
    script,
    join(folder, name),
  ]);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

/** Two gigabytes of spaces, deflated. */
function deflatedSpaces() {
  const block = deflateRawSync(Buffer.alloc(MEGABYTE, " "), { finishFlush: constants.Z_FULL_FLUSH });
  return Buffer.concat([...Array(2048).fill(block), deflateRawSync("")]);
}

function swollenArchive(name, declaredBytes) {
  const stored = zip({ [name]: [deflatedSpaces(), { level: 0 }] });
  const deflated = withEntryField(stored, name, FLAGS_AND_METHOD, 0x00080000);
  return withEntryField(deflated, name, UNPACKED_SIZE, declaredBytes);
}

test.each([
  ["a.docx", () => swollenArchive("word/document.xml", 2048 * MEGABYTE), /larger than the limit of 128 MB/],
  ["b.docx", () => swollenArchive("word/document.xml", 1000), /its declared size/],
  [
    "a.epub",
    () => swollenArchive("META-INF/container.xml", 2048 * MEGABYTE),
    /larger than the limit of 32 MB/,
  ],
  [
    "a.pdf",
    () => rawPdf(`x\x9c${deflatedSpaces().toString("latin1")}`, { filter: "/Filter/FlateDecode" }),
    /limit of 128 MB/,
  ],
  ["a.html", () => "<ul><li>".repeat(1_000_000), /nested more than 512 deep/],
])("%s is refused in little memory", async (name, make, message) => {
  const { outcome, megabytes } = await readCapped(name, make());
  expect(outcome).toMatch(message);
  expect(megabytes).toBeLessThan(256);
});

test("pdf.js prints nothing of its own about a file that it has to mend", async () => {
  const { outcome } = await readCapped(
    "b.pdf",
    rawPdf("BT /Missing 10 Tf 72 700 Td (Some text) Tj nonsense ET"),
  );
  expect(outcome).toBe("read");
});
