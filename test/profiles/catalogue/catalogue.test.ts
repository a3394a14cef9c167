import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { listProfiles, loadProfile } from "../../../profiles/catalogue/index.js";
import { checkProfile } from "../../../profiles/catalogue/schema.js";
import { setUpPrinter } from "../../../profiles/catalogue/settings.js";
import { projectPath } from "../../support/cli.js";

const profiles = await listProfiles();
const GENERIC = ["ascii", "escp", "escp2", "escpos-58", "escpos-80", "proprinter", "star"];
const files = readdirSync(projectPath("profiles", "models"), { recursive: true })
  .filter((name) => name.endsWith(".json"))
  .map((name) => ({
    id: name.replaceAll("\\", "/").replace(".json", ""),
    ...JSON.parse(readFileSync(projectPath("profiles", "models", name), "utf8")),
  }));

describe("the built-in profiles", () => {
  test.each(profiles)("$id passes the checks of a user's profile unchanged", async (profile) => {
    const checked = await checkProfile(profile);
    expect(checked).toEqual(profile);
    expect(Object.keys(checked.codePages)).toEqual(Object.keys(profile.codePages));
  });

  test("every file has its version, and every listed one its own name and source", () => {
    for (const file of files) {
      expect(file.version, file.id).toBe(1);
      if (!file.id.startsWith("bases/")) {
        expect(Object.keys(file), file.id).toEqual(expect.arrayContaining(["extends", "name", "source"]));
      }
    }
    expect(new Set(profiles.map(({ name }) => name)).size).toBe(profiles.length);
  });

  test("every base is extended and none is listed", () => {
    const bases = files.map(({ id }) => id).filter((id) => id.startsWith("bases/"));
    expect(files.map((file) => file.extends)).toEqual(expect.arrayContaining(bases));
    expect(profiles).toHaveLength(files.length - bases.length);
  });

  test("there are seven generic profiles and at least 60 models, in every language", () => {
    const models = profiles.filter(({ id }) => !GENERIC.includes(id));
    expect(profiles.filter(({ name }) => name.startsWith("Generic ")).map(({ id }) => id)).toEqual(GENERIC);
    expect(models.length).toBeGreaterThanOrEqual(60);
    expect(new Set(models.map(({ language }) => language)).size).toBe(7);
    expect(new Set(models.flatMap(({ twoByte }) => twoByte ?? [])).size).toBe(4);
  });

  test("a variant inherits its model's facts and sources, but not its other names", async () => {
    const [model, variant] = await Promise.all(["zjiang-pos-5890", "zjiang-pos-5890-zh-cn"].map(loadProfile));
    expect(variant).toMatchObject({ twoByte: "gbk", codePages: model.codePages, fonts: model.fonts });
    expect(variant.source).toContain(model.source);
    expect([model.aliases, variant.aliases]).toEqual([["ZJ-5890"], undefined]);
  });

  test("the manual lists each with its columns", () => {
    const manual = readFileSync(projectPath("docs", "printers.md"), "utf8");
    const rows = [
      ...manual
        .split("## Models")[1]
        .split("\n## ")[0]
        .matchAll(/^\| (`.*?) +\| +(\d+)\b/gm),
    ];
    const listed = rows.flatMap(([, ids, columns]) => ids.split(", ").map((id) => `${id} ${columns}`));
    expect(listed.sort()).toEqual(profiles.map((p) => `\`${p.id}\` ${setUpPrinter(p).columns}`).sort());
  });
});

describe("loading by id", () => {
  test.each([
    ["epson-tm-t88b", "epson-tm-t88v"],
    ["TM-T88V", "epson-tm-t88v"],
    ["lx350", "epson-lx-350"],
    ["ML320", "oki-ml320"],
    ["escpos80", "escpos-80"],
    ["ASCII", "ascii"],
  ])("%s suggests %s", async (typed, meant) => {
    await expect(loadProfile(typed)).rejects.toMatchObject({
      kind: "input",
      message: expect.stringContaining(`there is no profile "${typed}"; the nearest is ${meant}.`),
    });
  });

  test.each(["", "..", "bases", "receipt", "LICENSE", "a\0b", "\x1b[2J", "x".repeat(5000)])(
    "an unknown id is never read as a file (%#)",
    async (id) => {
      await expect(loadProfile(id)).rejects.toThrow(/^there is no profile [ -~]{1,200}$/);
    },
  );

  test("a base cannot be loaded", async () => {
    await expect(loadProfile("bases/receipt")).rejects.toThrow("there is no such file");
  });
});
