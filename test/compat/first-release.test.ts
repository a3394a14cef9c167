// What users made with the first release (06a7e88) must go on working. The fixtures were written for that release or
// by it, and the expected output is its own, so they are never renewed. PLATEN and FOLDER in them stand for paths.
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { profiles } from "../../src/index.js";
import { desk, projectPath, ROOT } from "../support/cli.js";

const FIXTURES = projectPath("test/compat/fixtures");
const FILES = Object.fromEntries(
  readdirSync(FIXTURES).map((name) => [name, readFileSync(`${FIXTURES}/${name}`, "utf8")]),
);
const lines = (name) => FILES[name].trim().split("\n");

test("a program prints what it did, also with users' profiles", async () => {
  const { shell, path } = desk(FILES);
  mkdirSync(path("node_modules"));
  symlinkSync(ROOT, path("node_modules/platen"));
  expect(await shell("node program.mjs")).toMatchObject({ status: 0, err: "", out: FILES["program.txt"] });
});

test("saved printers keep their models and settings, also once another has been saved", async () => {
  const { platen, path, folder } = desk(FILES);
  const [file, saved] = [
    path("config/platen/printers.json"),
    FILES["printers.json"].replaceAll("FOLDER", folder),
  ];
  mkdirSync(path("config/platen"), { recursive: true });
  writeFileSync(file, saved);

  expect((await platen("preview reading.md")).out).toBe(FILES["till.txt"]);
  for (const name of ["desk", "kitchen"])
    expect((await platen(`preview reading.md -d ${name}`)).out).toBe(FILES[`${name}.txt`]);

  expect((await platen("setup spare -p escp -d mock:")).status).toBe(0);
  expect(JSON.parse(readFileSync(file, "utf8"))).toMatchObject(JSON.parse(saved));
});

test("an installed CUPS filter sends the bytes that it did", async () => {
  const { shell } = desk({
    ...FILES,
    "filter.cjs": FILES["filter.cjs"].replace("PLATEN", pathToFileURL(ROOT).href),
  });
  const { status, bytes, err } = await shell("node filter.cjs 1 user reading.md 1 spacing=2 < reading.md");
  expect([status, err]).toEqual([0, "PAGE: total 1\n"]);
  expect(bytes).toEqual(readFileSync(`${FIXTURES}/filter.prn`));
});

test.each(lines("flags.txt").map((line) => line.split(": ")))(
  "%s has all its flags",
  async (command, flags) => {
    const { out } = await desk().platen(`${command} --help`);
    const listed = out.match(/(?<=^ {2}(?:-\w, )?)--?[\w-]+/gm);
    expect(flags.split(" ").filter((flag) => !listed.includes(flag))).toEqual([]);
  },
);

test("every built-in model keeps its id", async () => {
  expect((await profiles()).map(({ id }) => id)).toEqual(expect.arrayContaining(lines("models.txt")));
});
