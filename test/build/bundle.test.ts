import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { encode, profiles } from "../../src/index.js";
import { desk, projectPath, ROOT, start } from "../support/cli.js";

const READING =
  "---\nlang: de\ntitle: { long: Satz }\n---\n\nSilbentrennung *Donaudampfschifffahrt* Größe, Жук, ☃.";
const OPTIONS = { width: 16, margin: 0 };
const PROGRAM = `
import { encode, print, profiles } from "platen";

async function main() {
  const [readings, options] = [[{ content: ${JSON.stringify(READING)}, name: "a.md" }], ${JSON.stringify(OPTIONS)}];
  const jobs = {};
  for (const { id } of await profiles())
    jobs[id] = Buffer.from(await encode(readings, { ...options, profile: id })).toString("hex");
  const { paper } = await print(readings, { ...options, profile: "epson-tm-t88v", to: "mock:" });
  console.log(JSON.stringify({ jobs, paper }));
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
  const { jobs, paper } = JSON.parse(out);
  expect(paper).toMatch(/Donaudampf-\n[^]*Größe[^]*Жук/);
  for (const { id } of await profiles()) {
    const bytes = await encode([{ content: READING, name: "a.md" }], { ...OPTIONS, profile: id });
    expect(jobs[id], id).toBe(Buffer.from(bytes).toString("hex"));
  }
});

test("the compiled form of the command is used only with the source that it was made from", async () => {
  const { path, folder } = desk();
  for (const name of ["cli.cjs", "command.cjs", "command.cache"])
    cpSync(projectPath("dist", name), path(name));
  symlinkSync(projectPath("node_modules"), path("node_modules"));
  const node = async (...words) => (await start(process.execPath, words, { cwd: folder }).done).out;
  expect(await node("-p", 'require("./cli.cjs").scripts.command.cachedDataRejected')).toBe("false\n");

  const source = readFileSync(path("command.cjs"), "latin1");
  writeFileSync(path("command.cjs"), source.replace("Sets a long text", "SETS A LONG TEXT"), "latin1");
  expect(await node("cli.cjs", "--help")).toContain("SETS A LONG TEXT");
});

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
});
