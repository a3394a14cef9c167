import { existsSync, writeFileSync } from "node:fs";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { jobFlags, splitOptions } from "../../src/cli/cups/job-options.js";
import { desk, numberedProse, ROOT, start } from "../support/cli.js";

test("options are split as CUPS writes them", () => {
  expect(
    splitOptions(String.raw`Justify=full toc nohyphenate header='a b|\'c' footer=x\ y media-col={a=1 b=2}`),
  ).toEqual([
    ["justify", "full"],
    ["toc", "true"],
    ["hyphenate", "false"],
    ["header", "a b|'c"],
    ["footer", "x y"],
    ["media-col", "{a=1 b=2}"],
  ]);
});

test("a job's options set the layout and nothing else", () => {
  const options =
    "profile=/etc/passwd to=/tmp/x output=a.pdf paper=a4 help width=40 nohyphenate toc=false header=--help";
  expect(jobFlags(splitOptions(options))).toEqual({ width: 40, hyphenate: false, header: "--help" });
});

// Installed filter scripts call the entry point in this form, so it must keep working.
const VERSION_1 = `import("${ROOT}/dist/cups-filter.js").then((platen) =>
  platen.runFilter({"version":1,"options":{"profile":"escp","pitch":12,"firstPage":11,"lpi":6,"linesPerInch":6}}));`;

const filter = ({ folder }, copies, options, input) =>
  start(process.execPath, ["filter.cjs", "1", "user", "a.md", copies, options], { cwd: folder, input }).done;

test("the filter makes copies and page ranges of what print gives", async () => {
  const here = desk({ "filter.cjs": VERSION_1, "a.md": numberedProse(60) });
  const filtered = await filter(here, "2", "page-ranges=2-3 justify=full", numberedProse(60));
  const printed = await here.platen(
    "print a.md -p escp --pitch 12 --first-page 11 --pages 12-13 --justify full --copies 2 -d -",
  );
  expect(filtered).toMatchObject({ status: 0, out: printed.out, err: "PAGE: total 4\n" });
});

test("the filter reads no local image", async () => {
  const here = desk({ "filter.cjs": VERSION_1 });
  writeFileSync(
    here.path("secret.png"),
    PNG.sync.write(
      Object.assign(new PNG({ width: 80, height: 80 }), { data: Buffer.alloc(80 * 80 * 4, 128) }),
    ),
  );
  const reading = `![Relative](secret.png)\n\n![Absolute](${here.path("secret.png")})\n`;
  expect((await here.platen("print -p escp -d mock:", reading)).out).toContain("▒");
  const { out } = await here.platen("dump -p escp", (await filter(here, "1", "", reading)).bytes);
  expect(out).toMatch(/Relative[^▒]*Absolute[^▒]*$/);
});

test("a bad option is the job's message, on one line", async () => {
  const result = await filter(desk({ "filter.cjs": VERSION_1 }), "1", "width='x\nPPD: evil'", "Text.");
  expect(result).toMatchObject({
    status: 1,
    out: "",
    err: expect.stringMatching(/^ERROR: [^\n]*width[^\n]*\n$/),
  });
});

test("--dry-run shows the filter, the command and the PPD, and changes nothing", async () => {
  const { platen, path } = desk();
  const { status, out } = await platen(
    "cups install hall -p escp -d socket://127.0.0.1:9 --filter-dir . --dry-run",
  );
  expect(status).toBe(0);
  expect(out).toMatch(/runFilter[^]*lpadmin -p hall -E -v socket:\/\/127.0.0.1:9[^]*\*cupsFilter2/);
  expect(existsSync(path("platen-hall"))).toBe(false);
});

test("the filter that install writes can be run", async () => {
  const here = desk();
  const { out } = await here.platen("cups install hall -p escp -d socket://127.0.0.1:9 --dry-run");
  writeFileSync(here.path("filter.cjs"), /^#!.*\n.*\n.*/m.exec(out)[0]);
  expect((await filter(here, "1", "", "Text.")).bytes).toEqual(
    (await here.platen("print -p escp -d -", "Text.")).bytes,
  );
});

test.each(["a/b -d socket://127.0.0.1:9", "hall -d usb://04b8:0005", "hall"])(
  "cups install %s is refused",
  async (words) => {
    expect((await desk().platen(`cups install ${words} --dry-run`)).status).toBe(2);
  },
);

test("a job's title is not taken for the name of a file", async () => {
  const { folder } = desk({ "filter.cjs": VERSION_1 });
  const run = (title, options) =>
    start(process.execPath, ["filter.cjs", "1", "user", title, "1", options], {
      cwd: folder,
      input: "Use <b> for bold.",
    }).done;
  expect((await run("Notes on index.html", "")).out).toContain("Use <b> for bold.");
  expect((await run("index.html", "document-name-supplied=notes.txt")).out).toContain("<b>");
  expect((await run("Notes", "document-name-supplied=index.html")).out).not.toContain("<b>");
});

test("a job cannot make the filter run other programs", () => {
  expect(jobFlags(splitOptions("programs=true noprograms chapters=2"))).toEqual({ chapters: "2" });
});
