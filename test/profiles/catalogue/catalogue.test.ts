import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { listProfiles, loadProfile } from "../../../profiles/catalogue/index.js";
import { checkProfile } from "../../../profiles/catalogue/schema.js";
import { profiles as summaries } from "../../../src/api/profiles.js";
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
    expect(new Set(models.map(({ language }) => language)).size).toBe(13);
    expect(new Set(models.flatMap(({ twoByte }) => twoByte ?? [])).size).toBe(4);
  });

  test("a variant inherits its model's facts and sources, but not its other names", async () => {
    const [model, variant] = await Promise.all(["zjiang-pos-5890", "zjiang-pos-5890-zh-cn"].map(loadProfile));
    expect(variant).toMatchObject({ twoByte: "gbk", codePages: model.codePages, fonts: model.fonts });
    expect(variant.source).toContain(model.source);
    expect([model.aliases, variant.aliases]).toEqual([["ZJ-5890"], undefined]);
  });
});

describe("loading by id", () => {
  test.each([
    ["epson-tm-t88b", "epson-tm-t88v"],
    ["epsn-lx-350", "epson-lx-350"],
    ["espcos-80", "escpos-80"],
    ["escpoz-58", "escpos-58"],
    ["asci", "ascii"],
    ["epson-lq-2090", "epson-lq-2190"],
    ["epson-lq-310", "escp2"],
    ["epson-fx-1170", "epson-fx-1050"],
    ["epson-tm-u220pb", "epson-tm-u220"],
  ])("%s suggests %s", async (typed, meant) => {
    await expect(loadProfile(typed)).rejects.toMatchObject({
      kind: "input",
      message: expect.stringContaining(`there is no profile "${typed}"; the nearest is ${meant}.`),
    });
  });

  test.each([
    "epson-tm-u230",
    "oki-ml590",
    "oki-ml521",
    "star-sm-s230",
    "epson",
    "oki-ml390-ibm",
    "phomemo-m02s",
    "star-sp700",
    "escpos-76",
  ])(
    "%s is not pointed to a different machine",
    async (typed) => await expect(loadProfile(typed)).rejects.toThrow(`there is no profile "${typed}". `),
  );

  test.each([
    ["lx350", "epson-lx-350"],
    ["Epson LX-350", "epson-lx-350"],
    ["LX-300", "epson-lx-300"],
    ["Epson LX-300+", "epson-lx-300-plus"],
    ["TM-T88V", "epson-tm-t88v"],
    ["tm-t88iii", "epson-tm-t88iii"],
    ["Star TSP743II", "star-tsp700ii"],
    ["ML320", "oki-ml320"],
    ["OKI Microline 320 (IBM mode)", "oki-ml320-ibm"],
    ["escpos80", "escpos-80"],
    ["ASCII", "ascii"],
  ])("%s is a name of %s", async (typed, id) => expect((await loadProfile(typed)).id).toBe(id));

  test("a search finds the profiles that have all of its words", async () => {
    const ids = async (search) => (await summaries(search)).map(({ id }) => id);
    expect(await ids("EPSON")).toEqual(expect.arrayContaining(["epson-lx-350", "epson-tm-u220"]));
    expect(await ids("oki proprinter 321")).toEqual(["oki-ml321-ibm", "oki-ml3321-ibm"]);
    await expect(ids("teapot")).rejects.toThrow("Search for the maker alone");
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
