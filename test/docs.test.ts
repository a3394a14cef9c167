// Every `sh` and `js` example in the manual is run, and must print what the page says. That stands right after it: in an
// `output` block, or in an `<!-- output` comment if it would only clutter the page. Without either, it must print
// nothing. Commands that need a printer, a network, root or a system package are in blocks marked `text`.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { previewPdf, previewPng } from "../src/index.js";
import { docx, epub, paragraph, run, styled } from "./read/zip-fixtures.js";
import { desk, numberedProse, projectPath, ROOT, SAMPLE } from "./support/cli.js";

const read = (...path) => readFileSync(projectPath(...path), "utf8");
const PAGES = [
  "README.md",
  ...readdirSync(projectPath("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const EXAMPLE = /^```(sh|js)\n([^]*?)^```\n(?:\n(?:```|<!-- )output\n([^]*?)^(?:```|-->)$)?/gm;
const SIGNATURES = { pdf: /^%PDF-/, png: /^.PNG/, txt: /\w/ };

const FILES = {
  "essay.md": readFileSync(SAMPLE),
  "chapter-1.md": `---\ntitle: One\n---\n\n${numberedProse(60)}`,
  "chapter-2.md": `---\ntitle: Two\n---\n\n${numberedProse(60)}`,
  "saved-page.html": `<!doctype html><title>The Ferry Stops</title><nav><a href="/">Home</a> <a href="/news">News</a></nav>
    <article><h1>The Ferry Stops</h1><p>After ninety years, the last boat crossed on Sunday.</p></article>`,
  "walden.epub": epub({
    "1.xhtml": "<h1>Economy</h1><p>I lived alone.</p>",
    "2.xhtml": "<h1>Sounds</h1><p>I did not read books.</p>",
  }),
  "essay.docx": docx(
    styled("Heading1", run("On Walking")) + paragraph(run("I wish to speak a word for Nature.")),
  ),
  "paper.pdf": await previewPdf([{ path: SAMPLE }]),
  "logo.png": await previewPng([{ content: "LOGO" }], { profile: "escpos-58" }),
};

/** Empty lines and the spaces around a line do not count. */
const tidy = (text) => text.replace(/^\s+|[^\S\n]+$/gm, "").replace(/[^\n]$/, "$&\n");

/** In stated output, a line of three dots stands for any lines, and three dots within a line for any text. */
function pattern(stated) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const line = (text) =>
    `${text
      .split(/(?<!\.)\.{3}(?!\.)/)
      .map(literal)
      .join(".*")}\n`;
  const lines = tidy(stated).split("\n").slice(0, -1);
  return new RegExp(`^${lines.map((text) => (text === "..." ? "(?:.*\n)*?" : line(text))).join("")}$`);
}

const prose = (page) => read(page).replace(/```[^]*?```/g, "");
const anchors = (page) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each([
  ["one\n...\nf...r", "  one\n\ntwo\nthree\nfour\n", true],
  ["one\nthree", "one\ntwo\nthree\n", false],
  ["one", "one\nplaten: a warning\n", false],
  ["...\n[1]", "1\n", false],
  ["", "one", false],
])("the stated output %j, against %j, is %s", (stated, printed, matches) => {
  expect(pattern(stated).test(tidy(printed))).toBe(matches);
});

test("the library's page names every export", () => {
  const source = read("src/index.ts") + read("src/mocks.ts");
  const lists = [
    ...source.matchAll(/^export (?:type )?\{([^}]*)\}|^export (?:interface|async function) (\w+)/gm),
  ];
  const names = lists.flatMap(([, list, name]) => name ?? list.match(/\b(?!type\b)\w+/g));
  expect(names).toEqual(expect.arrayContaining(["print", "Report", "virtualPrinter"]));
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(read("docs/library.md")))).toEqual([]);
});

test("print's help opens with the printer, and has the other common options before the rest", async () => {
  const { out } = await desk().platen("print --help");
  const [, first] = out.split(/^(?:Arguments:[^]*?)?^[A-Z]\w+:$/m);
  const flags = first.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm);
  expect(flags.slice(0, 3)).toEqual(["--profile", "--to", "--paper"]);
  expect(flags).toEqual(expect.arrayContaining(["--copies", "--pages", "--chapters", "--toc"]));
});

describe.each(PAGES)("%s", (page) => {
  test("links to files and headings that exist, and the README links to it", () => {
    const links = [
      ...prose(page)
        .replace(/`[^`]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g),
    ];
    const broken = links.filter(([, file, anchor]) => {
      const target = file ? `${dirname(page)}/${file}` : page;
      return !existsSync(projectPath(target)) || (anchor && !anchors(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
    if (page !== "README.md") expect(read("README.md")).toContain(`](${page})`);
  });

  const examples = [...read(page).matchAll(EXAMPLE)];
  if (examples.length === 0) return;
  test("has examples that print what it says", async () => {
    const programs = Object.fromEntries(examples.map(([, , code], i) => [`example-${i}.mjs`, code]));
    const { shell, path } = desk({ ...FILES, ...programs });
    mkdirSync(path("node_modules"));
    symlinkSync(ROOT, path("node_modules/platen"));
    symlinkSync(projectPath("samples"), path("samples"));
    for (const [i, [, language, code, stated = ""]] of examples.entries()) {
      const { status, out } = await shell(`exec 2>&1\n${language === "sh" ? code : `node example-${i}.mjs`}`);
      expect.soft(status, code + out).toBe(0);
      expect.soft(tidy(out), code).toMatch(pattern(stated));
      for (const [, file, kind] of code.matchAll(/ -o (\S+\.(pdf|png|txt))/g))
        expect.soft(readFileSync(path(file), "latin1"), code).toMatch(SIGNATURES[kind]);
    }
  });
});
