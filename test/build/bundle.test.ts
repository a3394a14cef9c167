import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { encode, profiles } from "../../src/index.js";
import { desk, projectPath, ROOT, start } from "../support/cli.js";

const READING =
  "---\nlang: de\ntitle: { long: Satz }\n---\n\nSilbentrennung *Donaudampfschifffahrt* Größe, Жук, ☃.";
const OPTIONS = { width: 16, margin: 0 };
const PROGRAM = `
import { encode, previewPdf, print, profiles } from "platen";

async function main() {
  const [readings, options] = [[{ content: ${JSON.stringify(READING)}, name: "a.md" }], ${JSON.stringify(OPTIONS)}];
  const jobs = {};
  for (const { id } of await profiles())
    jobs[id] = Buffer.from(await encode(readings, { ...options, profile: id })).toString("hex");
  const { paper } = await print(readings, { ...options, profile: "epson-tm-t88v", to: "mock:" });
  const pdf = Buffer.from(await previewPdf(readings, options)).toString("latin1");
  console.log(JSON.stringify({ jobs, paper, pdf }));
}
main();`;

test.each([
  ["esm", "program.mjs"],
  ["cjs", "program.cjs"],
])("a program bundled as %s prints with every profile, away from any package", async (format, name) => {
  const [project, elsewhere] = [desk({ "program.js": PROGRAM }), desk()];
  mkdirSync(project.path("node_modules"));
  symlinkSync(ROOT, project.path("node_modules/platen"));
  const files = { entryPoints: [project.path("program.js")], outfile: elsewhere.path(name) };
  await build({ ...files, bundle: true, platform: "node", format, logLevel: "error" });

  const { status, out, err } = await start(process.execPath, [name], { cwd: elsewhere.folder }).done;
  expect([status, err]).toEqual([0, ""]);
  const { jobs, paper, pdf } = JSON.parse(out);
  expect(pdf).toMatch(/^%PDF-[^]*DejaVuSansMono[^]*%%EOF/);
  expect(paper).toMatch(/Donaudampf-\n[^]*Größe[^]*Жук/);
  for (const { id } of await profiles()) {
    const bytes = await encode([{ content: READING, name: "a.md" }], { ...OPTIONS, profile: id });
    expect(jobs[id], id).toBe(Buffer.from(bytes).toString("hex"));
  }
});

test.each([
  ["command", "Sets a long text", ["--help"]],
  ["rest", "is no kind of destination", ["status", "-d", "sockt://printer"]],
])(
  "the compiled form of %s.cjs is used only with the source that it was made from",
  async (bundle, text, words) => {
    const { path, folder } = desk();
    for (const name of ["cli.cjs", "command.cjs", "command.cache", "rest.cjs", "rest.cache"])
      cpSync(projectPath("dist", name), path(name));
    symlinkSync(projectPath("node_modules"), path("node_modules"));
    async function node(...words) {
      const { out, err } = await start(process.execPath, words, { cwd: folder }).done;
      return out + err;
    }
    const script = `const { command, scripts } = require("./cli.cjs");
    process.on("exit", () => console.log("rejected:", scripts.${bundle}.cachedDataRejected));
    command.main(${JSON.stringify(words)});`;
    expect(await node("-e", script)).toContain("rejected: false");

    const source = readFileSync(path(`${bundle}.cjs`), "latin1");
    writeFileSync(path(`${bundle}.cjs`), source.replace(text, text.toUpperCase()), "latin1");
    expect(await node("cli.cjs", ...words)).toContain(text.toUpperCase());
  },
);

test("the notices cover bundled code, fonts and patterns", () => {
  const notices = readFileSync(projectPath("dist/NOTICES.txt"), "utf8");
  for (const name of [
    "commander",
    "markdown-it",
    "yaml",
    "hyphen",
    "dejavu-fonts-ttf",
    "@fontsource/unifontex",
  ])
    expect(notices).toMatch(new RegExp(`^${name} [\\d.]+\\n\\n.`, "m"));
  // libwebp, omggif and resvg have no licence file at the top of their packages.
  for (const words of ["2010, Google Inc.", "(c) Dean McNamee", "mozilla.org/MPL/2.0"])
    expect(notices).toContain(words);
});

test("loading the command leaves String.prototype in the form that V8 optimises", async () => {
  const probe = 'require("./dist/cli.cjs"); %HasFastProperties(String.prototype)';
  const { out } = await start(process.execPath, ["--allow-natives-syntax", "-p", probe], { cwd: ROOT }).done;
  expect(out).toBe("true\n");
});
