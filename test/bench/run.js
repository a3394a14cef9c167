// Times whole processes side by side. Usage: npm run bench [-- FOLDER], where FOLDER has walden.md and alice.md.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { bytesPerCharacter, WIRE_LIMITS } from "../real/wire-cost.js";
import { has } from "../real/needs.js";
import { redrawTimes } from "./redraw.js";

const books = resolve(process.argv[2] ?? "../shared/corpus/books");
const scratch = mkdtempSync(join(tmpdir(), "platen-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));
// Extra certificates double Node's start, which would flatter the ratios to it.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, XDG_CONFIG_HOME: scratch };
const node = process.execPath;
const platen = (...words) => [node, resolve("dist/cli.cjs"), ...words];
const set = (path) => platen("preview", path, ..."-w 64 -l 57 --margin 0 --hyphenate --lang en".split(" "));

function file(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

function run([program, ...words]) {
  const out = openSync(join(scratch, "out"), "w");
  const start = performance.now();
  const { status, stderr, error } = spawnSync(program, words, { env, stdio: ["ignore", out, "pipe"] });
  const ms = performance.now() - start;
  closeSync(out);
  if (status !== 0) throw new Error(`${program} failed: ${error ?? stderr}`);
  return { ms, stderr: String(stderr) };
}

/** The two take turns, so that both meet the same load. The first turn only warms the caches. */
function compare(name, ours, peer, turns) {
  const times = Array.from({ length: turns + 1 }, () => [run(ours).ms, run(peer).ms]).slice(1);
  const [a, b] = [0, 1].map((side) => times.map((pair) => pair[side]).sort((x, y) => x - y)[turns >> 1]);
  console.log(
    `${name.padEnd(58)} ${(a / b).toFixed(2).padStart(6)}   (${a.toFixed(0)} ms / ${b.toFixed(0)} ms)`,
  );
}

function peakMemory(name, [, ...words]) {
  const probe = file(
    "memory.cjs",
    'process.on("exit", () => console.error(process.resourceUsage().maxRSS));',
  );
  const kilobytes = Number(
    run([node, "--require", probe, ...words])
      .stderr.trim()
      .split("\n")
      .at(-1),
  );
  console.log(`${name.padEnd(58)} ${(kilobytes / 1024).toFixed(0).padStart(6)} MB`);
}

function toRoff(markdown) {
  const blocks = markdown.split(/\n\s*\n/).map((block) => {
    const text = block.trim().replaceAll("\\", "\\e").replace(/^[.']/gm, "\\&$&");
    return text.startsWith("# ") ? `.bp\n${text.slice(2)}` : `.sp\n.ne 2\n${text.replace(/^#+ /, "")}`;
  });
  return `.ll 64n\n.pl 57v\n.po 0\n.ad l\n.hy 4\n${blocks.join("\n")}\n`;
}

const waldenPath = join(books, "walden.md");
const alicePath = join(books, "alice.md");
const walden = readFileSync(waldenPath, "utf8");
const essay = file(
  "essay.md",
  `---\ntitle: Economy\nauthor: Henry David Thoreau\n---\n\n${walden.slice(0, 10_000)}`,
);
const marked = file(
  "marked.md",
  `${readFileSync(essay, "utf8")
    .replace(/ the (\w+)/g, " the *$1*")
    .slice(0, 9900)}[^1]\n\n[^1]: A note.\n`,
);
const tenfold = file("ten.md", `${walden}\n\n`.repeat(10));
const paragraph = file("paragraph.md", `${walden.replace(/[#\s]+/g, " ").trim()} `.repeat(10));

console.log(
  `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}. Ratios of median times.`,
);
compare(
  "Walden / groff -Tascii",
  set(waldenPath),
  ["groff", "-Tascii", file("walden.roff", toRoff(walden))],
  15,
);
compare("10 kB essay / node -e 0", platen("preview", essay), [node, "-e", "0"], 31);
compare("10 kB essay with emphasis and a note / node -e 0", platen("preview", marked), [node, "-e", "0"], 31);
compare("Ten Waldens / Walden", set(tenfold), set(waldenPath), 5);
compare("Ten Waldens as one paragraph / Walden", set(paragraph), set(waldenPath), 5);
peakMemory("Ten Waldens, peak memory", set(tenfold));
peakMemory("Ten Waldens as one paragraph, peak memory", set(paragraph));
compare(
  "Alice for epson-tm-t88v / receipt-printer-encoder",
  platen("print", alicePath, "-p", "epson-tm-t88v", "-d", "-"),
  [node, resolve("test/bench/receipt-peer.js"), alicePath],
  5,
);

if (has("chromium")) {
  const [whole, firstSheet] = await redrawTimes(env, [
    [essay, ".stale, [aria-busy=true]"],
    [waldenPath, ".sheet:first-child .stale"],
  ]);
  const show = (name, ms) => console.log(`${name.padEnd(58)} ${ms.toFixed(0).padStart(6)} ms`);
  show("The page redraws a 10 kB essay (at most 300 ms)", whole);
  show("The page redraws Walden's first sheet (at most 1000 ms)", firstSheet);
} else console.log("The page's redraws are left out, for want of chromium.");

const library = await import("../../dist/index.js");
for (const [name, profile] of WIRE_LIMITS) {
  const bytes = await bytesPerCharacter(library, join(books, ".."), name, profile);
  console.log(`${`${name} on ${profile}`.padEnd(58)} ${bytes.toFixed(2).padStart(6)} bytes a character`);
}
