import fc from "fast-check";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { preview } from "../../../src/index.js";
import { desk, projectPath } from "../../support/cli.js";
import { read } from "../outline.js";

const ESSAY =
  "The ferry to the north island stopped running in March, when the last\nengineer who understood its gearbox retired to keep bees on the far side\nof the hill.\n";

async function kindOf(source, options) {
  const { document } = await read(source, options);
  return document.asTyped ? "lines" : document.blocks[0].kind;
}

describe("with no name, or one that ends in .txt", () => {
  test.each([
    ["a script", '# Settings\nSRC=/home/pat\n\n# Work\ncp "$SRC"/*.jpg "$SRC"/*.png .\n'],
    ["a program that is mostly its description", `"""${ESSAY}\n# Use\n\n${ESSAY}"""\nimport os\n`],
    ["settings", "# Where to listen\n# and for whom\nport: 631\nhost: localhost\n"],
    ["a log", "2031-03-04 09:15:00 The server started.\n2031-03-04 09:15:02 A client came, and went.\n"],
    [
      "a chat",
      "alice: are we still meeting at the station, at six\nbob: yes, but my train is running late\n",
    ],
    [
      "a log with no times",
      "the server started on the usual port with four workers and no cache\nit stopped\n",
    ],
    [
      "a log with serial numbers",
      "081109 148 The block is whole. It was kept.\n081109 222 It was sent on.\n",
    ],
    ["steps in progress", "Reading package lists...\nBuilding the tree of what depends on what...\n"],
    ["commands", "cd boats\ngit pull origin main\necho all done.\n"],
    [
      "commands under a comment",
      "# Back up the photos.\nmkdir backup\ncp photos/*.jpg photos/*.png backup\n",
    ],
    ["a query", "select name, price\nfrom products\norder by name;\n"],
    ["records", "name,city,note\nAda,London,likes engines. She walks far.\nBob,Leeds,stays at home.\n"],
    ["settings that hold prose", `- help:\n    text: |\n${ESSAY.replace(/^(?=.)/gm, "      ")}`],
    ["a template", "<div>\n  <p>{{ message }}</p>\n</div>\n"],
    ["a diff", "--- a/NOTES\n+++ b/NOTES\n@@ -1 +1 @@\n-It returns at four.\n+It returns at five.\n"],
    ["a plain diff of prose", `0a1,3\n${ESSAY.replace(/^(?=.)/gm, "> ")}`],
    [
      "a diff of prose with context",
      `*** a\n--- b\n${"*".repeat(15)}\n*** 1,3 ****\n${ESSAY.replace(/^(?=.)/gm, "  ")}`,
    ],
    ["a command's help", `Usage: row [OPTION]...\n${ESSAY}`],
    ["what grep found", "docs/a.md:See [the ferry](a.md). It is *late*.\ndocs/b.md:Run `row` twice.\n"],
    ["a list of changes", `oars (1.2-1) stable; urgency=low\n\n${ESSAY}`],
    ["a drawing", "#     #  ###\n#######   #\n#     #  ###\n"],
    ["big letters", " _   _      _\n| |_| |/ _ \\ |\n|_| |_|\\___|_|\n"],
    ["a report", "Part             In stock\nBrass hinge           120\nOak dowel              75\n"],
    ["a man page", `OARS(1)     User Commands     OARS(1)\n\nNAME\n${ESSAY}`],
  ])("%s is lines", async (_, source) => {
    for (const name of [undefined, "a.txt"])
      expect((await read(source, { name })).document.blocks).toEqual([
        { kind: "code", lines: source.trimEnd().split("\n") },
      ]);
  });

  test.each([
    ["wrapped prose", ESSAY, "paragraph"],
    ["prose in lower case", `${ESSAY.trim()} so we row.\n`.toLowerCase(), "paragraph"],
    ["Urdu", "کشتی مارچ میں بند ہو گئی۔\n\nاب ہم خود کھیتے ہیں۔\n", "paragraph"],
    ["Amharic", "ጀልባው፡ዘግይቷል።\n\nእኛ፡እንቀዝፋለን።\n", "paragraph"],
    ["a note with a label", "note: the ferry is late", "paragraph"],
    ["one sentence", "The ferry is late", "paragraph"],
    ["a poem", "The tide goes out,\nThe mud comes in,\nA heron stands\nOn one thin shin.\n", "verse"],
    ["Chinese", "渡船三月就停了。\n\n岛上的人只好划船。\n", "paragraph"],
    ["pages with a running foot", [1, 2, 3].map((n) => `${ESSAY}\n[Page ${n}]\n`).join("\f"), "pages"],
    ["overstrike", "DESCRIPTION OF IT".replace(/\S/g, "$&\b$&"), "pages"],
    ["chapters after form feeds", [1, 2, 3].map((n) => `Chapter ${n}\n\n${ESSAY}`).join("\f"), "heading"],
  ])("%s is not", async (_, source, kind) => {
    for (const name of [undefined, "a.txt"]) expect(await kindOf(source, { name })).toBe(kind);
  });
});

test("one pair of stars does not run an order's lines together", async () => {
  expect(await kindOf("Table 4\n2 x Burger *no onion*\n1 x Fries\n")).toBe("lines");
});

test.each([
  "Starting the database server on the default port, please wait\nloading the configuration from the usual place in the folder\n",
  `${ESSAY}\n  -a, --all\n  -b  Rows backwards.\n  --help\n`,
  "SELECT id, name\nFROM boats, crews\nORDER BY name;\n",
  "# m h dom\n\n0 5 * * 1 tar -zcf /var/backups/home.tgz /home/\n",
])("words alone do not make prose: %j", async (source) => expect(await kindOf(source)).toBe("lines"));

test("Markdown that is mostly code is still Markdown", async () => {
  expect(await kindOf("# oars\n\nCounts them.\n\n```js\nconst a = 1;\nconst b = 2;\nrun(a, b);\n```\n")).toBe(
    "heading",
  );
});

test("the name of a log or a program decides, and is the title", async () => {
  const { document } = await read(ESSAY, { name: "logs/ferry.log" });
  expect(document).toMatchObject({ asTyped: true, metadata: { title: "ferry.log" } });
});

test("a listing that is already in pages keeps them, unless lines are asked for", async () => {
  const listing = [1, 2, 3].map((n) => `PAYROLL  PAGE ${n}\n\nMOVE A TO B.\n`).join("\f");
  const kinds = [{}, { from: "lines" }, { numberLines: true }].map((more) =>
    kindOf(listing, { name: "a.lst", ...more }),
  );
  expect(await Promise.all(kinds)).toEqual(["pages", "lines", "lines"]);
});

test("a page's source is lines, however late its PHP begins", async () => {
  expect(await kindOf(`<html>${"<p>Ferry</p>\n".repeat(300)}<?php echo 1; ?>`)).toBe("lines");
});

test("lines are numbered as an editor numbers them, across form feeds", async () => {
  const { document } = await read("a\n\nb\n\f\nc\fd\n", { numberLines: true });
  expect(document.blocks.filter(({ kind }) => kind === "code")).toEqual([
    { kind: "code", lines: ["a", "", "b"], firstNumber: 1 },
    { kind: "code", lines: ["c"], firstNumber: 5 },
    { kind: "code", lines: ["d"], firstNumber: 5 },
  ]);
});

test.each(["\x1b@Note\r\n\f", "\x18\x1bE\x1b2Note\x1bF\x1b-\x01", "\x1b%-12345X@PJL\n"])(
  "printer bytes are refused with advice: %j",
  (job) => expect(read(job, { name: "job.txt" })).rejects.toThrow('`from: "raw"`'),
);

test("a terminal's colours are no printer's commands", async () => {
  expect((await read("\x1b[31mred\x1b(B\x1b[m ".repeat(9))).blocks).toEqual(["red ".repeat(9).trim()]);
});

describe("every character of a source file but white space comes out, in order", () => {
  const folders = ["markdown-it", "usb", "eslint/lib/shared", "koffi", "typescript/lib/de"];
  const files = folders
    .map((folder) => projectPath(`node_modules/${folder}`))
    .flatMap((folder) => {
      try {
        return readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);
      } catch {
        return []; // An optional package.
      }
    })
    .filter((path) => /\.(?:[cm]?js|ts|json|[ch]|cc|py|sh|ya?ml|gypi?|am)$/.test(path))
    .sort();
  const byEnding = new Map();
  for (const path of files)
    byEnding.set(path.split(".").at(-1), [...(byEnding.get(path.split(".").at(-1)) ?? []), path]);
  const file = fc.oneof(...[...byEnding.values()].map((paths) => fc.constantFrom(...paths)));
  const ink = (text) => text.normalize("NFC").replace(/\s/g, "");

  // Rows are as wide as the lines, so that no mark of a fold comes between.
  const settings = { width: 600, pageLength: 0, margin: 0 };
  const piped = async (content) => (await desk().platen("preview -w 600 -l 0 --margin 0", content)).out;

  test.each([
    ["by name", 120, (content, name) => preview([{ content, name }], settings)],
    ["with no name", 120, (content) => preview([{ content }], settings)],
    ["through a pipe to the command", 8, piped],
  ])("%s", async (_, numRuns, print) => {
    expect(byEnding.size).toBeGreaterThan(3);
    await fc.assert(
      fc.asyncProperty(file, async (path) => {
        const lines = readFileSync(path, "utf8").split("\n", 300);
        const content = lines.map((line) => line.slice(0, 400)).join("\n");
        fc.pre(content.trim() !== "");
        expect(ink(await print(content, path))).toBe(ink(content));
      }),
      { seed: 12, numRuns },
    );
  });
});
