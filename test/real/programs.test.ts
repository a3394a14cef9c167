import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PNG } from "pngjs";
import { afterAll, describe, expect, test } from "vitest";
import { read } from "../read/outline.js";
import { pages, scan } from "../read/pdf/fixtures.js";

const folder = mkdtempSync(join(tmpdir(), "platen-programs-"));
afterAll(() => rmSync(folder, { recursive: true }));
const readAs = (source, name, options = {}) => read(source, { name, programs: true, ...options });

describe("through pandoc", () => {
  const png = PNG.sync.write(new PNG({ width: 3, height: 2 }));
  const ESSAY = `---\ntitle: Walden\nauthor: Thoreau\n---\n\n# Economy\n\nI lived *alone*, près du lac.[^1]\n\n[^1]: Two years.\n`;
  const convert = (input, format) =>
    execFileSync("pandoc", ["-s", "-t", format, "-o", "-"], { input, cwd: folder });

  test.each([
    ["odt", "odt"],
    ["rtf", "rtf"],
    ["org", "org"],
    ["rst", "rst"],
    ["latex", "tex"],
  ])("%s keeps its emphasis, accents and notes", async (format, ending) => {
    const { blocks, notes, warnings } = await readAs(convert(ESSAY, format), `essay.${ending}`);
    expect(blocks.at(-1)).toMatch(/^I lived \{i alone\}, près du lac\.\{note [^}]+\}$/);
    expect([Object.values(notes), warnings]).toEqual([[["Two years."]], []]);
  });

  test.each(["odt", "rtf"])("%s gives up its pictures", async (format) => {
    writeFileSync(join(folder, "pond.png"), png);
    const { document } = await readAs(convert("Text.\n\n![](pond.png)", format), `essay.${format}`);
    expect(document.blocks.find(({ kind }) => kind === "image").source).toEqual(png);
  });

  test("LaTeX keeps its title, abstract and citations, and the words of commands that pandoc does not know", async () => {
    const source = String.raw`\title{Walden}\author{H \and R}\begin{document}\begin{abstract}In short.\end{abstract}
      As said \cite[p. 4]{emerson}. \aside{Some words} on \tool.\index{a b c}\vspace{1em}\end{document}`;
    const { metadata, blocks, warnings } = await readAs(source, "a.tex");
    expect(metadata).toMatchObject({ title: "Walden", author: "H, R" });
    expect(blocks).toEqual(["quote: (In short.)", "As said [emerson p. 4]. Some words on {v \\tool}."]);
    expect(warnings).toEqual([]);
  });

  const other = join(folder, "other.tex");
  test.each([
    ["org", "org", `Text.\n\n#+INCLUDE: "${other}"\n`],
    ["rst", "rst", `Text.\n\n.. include:: ${other}\n`],
    ["latex", "tex", `Text. \\input{${other}} \\lstinputlisting{${other}}`],
  ])("%s includes no other file, and says so", async (format, ending, source) => {
    writeFileSync(other, "Elsewhere");
    expect(String(execFileSync("pandoc", ["-f", format], { input: source }))).toContain("Elsewhere");
    const { blocks, warnings } = await readAs(source, `a.${ending}`);
    expect(blocks.join()).toContain("Text.");
    expect(blocks.join()).not.toContain("Elsewhere");
    expect(warnings.join()).toContain("other.tex");
  });

  test("nothing is fetched", async () => {
    let requests = 0;
    const server = createServer((_, response) => response.end(`${++requests}`));
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const url = `http://127.0.0.1:${server.address().port}/a.png`;
    await readAs(`Text.\n\n.. image:: ${url}\n\n.. csv-table::\n   :url: ${url}\n`, "a.rst").finally(() =>
      server.close(),
    );
    expect(requests).toBe(0);
  });
});

describe("by OCR", () => {
  const TEXT =
    "When I wrote the following pages, or rather the bulk of them, I lived alone, in the woods, a mile from any " +
    "neighbor, in a house which I had built myself, on the shore of Walden Pond.";
  const options = { size: [400, 200], margin: 30 };
  const written = pages((page) => page.addPage(options).fontSize(12).text(TEXT));

  test("a scan is read, with progress and a warning, and a blank one is named", async () => {
    const picture = execFileSync("pdftoppm", ["-png", "-r", "200", "-f", "2", "-"], { input: await written });
    const file = await pages((page) => page.image(picture, 106, 0, { width: 400 }), scan);
    const progress = [];
    const { blocks, warnings } = await readAs(file, "scan.pdf", {
      onProgress: ({ page, pages }) => progress.push(`${page}/${pages}`),
    });
    expect(blocks.join(" ").replaceAll("|", "I")).toBe(TEXT);
    expect(progress).toEqual(["1/2", "2/2"]);
    expect(warnings).toEqual([
      expect.stringMatching(/page 2, which is left out/),
      expect.stringMatching(/page 1 .* by OCR/),
    ]);
  });

  test("any PDF is read as a scan on request", async () => {
    const { blocks, warnings } = await readAs(await written, "a.pdf", {
      from: "scan",
      sourcePages: [{ from: 2, to: 2 }],
    });
    expect(blocks.join(" ")).toContain("on the shore of Walden Pond.");
    expect(warnings).toEqual([expect.stringMatching(/page 2 .* by OCR/)]);
  });
});
