import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { loadProfile } from "../../../profiles/catalogue/index.js";
import { setUpPrinter } from "../../../profiles/catalogue/settings.js";
import { hasControl } from "../../../src/text/controls.js";
import { projectPath } from "../../support/cli.js";
import { createEncoder } from "../../../profiles/encode/encoder.js";
import { createSpeller } from "../../../profiles/encode/speller.js";
import { latin1, rowBytes } from "../jobs.js";

const folder = mkdtempSync(join(tmpdir(), "platen-profile-"));
const file = join(folder, "mine.json");
afterAll(() => rmSync(folder, { recursive: true }));

function loadBytes(bytes) {
  writeFileSync(file, bytes);
  return loadProfile(file);
}
const load = (fields) => loadBytes(JSON.stringify({ version: 1, ...fields }));

async function expectRefusal(loading, message) {
  const error = await loading.catch((thrown) => thrown);
  expect(error).toMatchObject({ kind: "input", message: expect.stringContaining(message) });
  expect(error.message).toContain(`profile ${file}: `);
  expect(hasControl(error.message)).toBe(false);
}

// Users keep their files, so these two must load for good. A new format gets new fixtures.
describe("version 1", () => {
  const fixture = (name) => loadProfile(join(import.meta.dirname, "fixtures", name));

  test("a profile that extends another", async () => {
    const profile = await fixture("version-1-clone.json");
    expect(profile).toMatchObject({
      id: "version-1-clone",
      name: "Kitchen printer",
      source: expect.stringMatching(/^Its test page\. /),
      language: "escpos",
      twoByte: "gbk",
      bufferBytes: 65536,
      cutter: true,
    });
    expect(profile.fonts).toEqual({ a: { widthDots: 12, heightDots: 24, columns: 48 } });
    expect(Object.entries(profile.codePages)).toEqual([
      ["cp437", 0],
      ["windows1252", 71],
      ["cp866", 59],
    ]);
  });

  test("a profile that states every field", async () => {
    expect(setUpPrinter(await fixture("version-1-whole.json"))).toMatchObject({
      profile: { feed: "sheet", overstrike: "return", formFeed: false },
      columns: 72,
      formRows: 66,
    });
  });
});

describe("a user's profile", () => {
  test("that only extends is the built-in one under the file's name", async () => {
    const builtIn = await loadProfile("epson-lx-350");
    expect(await load({ extends: "epson-lx-350" })).toEqual({
      ...builtIn,
      userCharacters: { ...builtIn.userCharacters, assumed: true },
      id: "mine",
      source: `mine.json. ${builtIn.source}`,
    });
  });

  test("may be a listed profile with a version added", async () => {
    const builtIn = await loadProfile("star-mc-print2");
    expect(await load(builtIn)).toEqual(builtIn);
  });

  test("may spell code pages as printers' manuals do", async () => {
    const codePages = { PC437: 0, WPC1252: 16, CP1251: 46, "ISO-8859-15": 40, "KOI8-R": 9 };
    expect(Object.keys((await load({ extends: "escpos-80", codePages })).codePages)).toEqual([
      "cp437",
      "windows1252",
      "windows1251",
      "iso885915",
      "koi8r",
    ]);
  });

  test("may be any example in the manual", async () => {
    const manual = readFileSync(projectPath("docs", "printers.md"), "utf8");
    const examples = [...manual.matchAll(/```json\n(.*?)```/gs)];
    expect(examples.length).toBeGreaterThan(1);
    for (const [, json] of examples) expect((await loadBytes(json)).name).toBe(JSON.parse(json).name);
  });

  const text = '{\r\n"version": 1, "extends": "escp", "name": "Büro"\r\n}\r\n';
  test.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE with a mark", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE with a mark", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["UTF-16LE", Buffer.from(text, "utf16le")],
    ["UTF-16BE", Buffer.from(text, "utf16le").swap16()],
  ])("may be saved as %s", async (_, bytes) => {
    expect((await loadBytes(bytes)).name).toBe("Büro");
  });
});

describe("an error names the file and", () => {
  test.each([
    ["an empty file", "", "not valid JSON"],
    ["a stray comma", '{\n"version": 1,\n}', "not valid JSON on line 3"],
    ["control bytes", "\x1b[2J", "not valid JSON"],
    ["a list", "[]", "must be a JSON object"],
    ["Latin-1", Buffer.from('{"name": "Büro"}', "latin1"), "not UTF-8"],
    ["a huge file", " ".repeat(100_000), "too large"],
    ["deep nesting", `{"version": 1, "language": ${"[".repeat(30_000)}${"]".repeat(30_000)}}`, '"language"'],
    ["__proto__", '{"version": 1, "extends": "escp", "__proto__": {}}', '"__proto__" is not a field'],
  ])("the cause: %s", (_, bytes, message) => expectRefusal(loadBytes(bytes), message));

  test("why it cannot be read", async () => {
    await expect(loadProfile("absent.json")).rejects.toThrow("profile absent.json: there is no such file");
    await expect(loadProfile(folder)).rejects.toThrow("it is a folder");
  });

  test.each([
    [{ version: undefined }, '"version" is missing. Write "version": 1.'],
    [{ version: "1" }, '"version" is "1".'],
    [{ version: 2, futureField: true }, "reads profiles up to version 1. Update platen."],
    [{}, '"extends" and "language" are both missing'],
    [{ extend: "escp" }, '"extend" is not a field of a profile; the nearest is "extends".'],
    [{ extends: "tm-t88v" }, 'there is no profile "tm-t88v"; the nearest is epson-tm-t88v.'],
    [{ extends: "../../package" }, '"extends" takes a built-in profile'],
    [{ extends: "bases/receipt" }, '"extends" takes a built-in profile'],
    [{ extends: 1 }, '"extends" must be the id'],
    [{ language: "pcl" }, '"language" must be ascii, escp,'],
    [{ language: "escp" }, '"codePages" is missing'],
  ])("the field: %j", (fields, message) => expectRefusal(load(fields), message));

  test.each([
    [{ cuter: false }, '"cuter" is not a field of a profile; the nearest is "cutter".'],
    [{ twobyte: null }, '"twobyte" is not a field of a profile; the nearest is "twoByte".'],
    [{ columns: 48 }, '"columns" belongs to a font. Write "fonts": { "a": { "columns": ... } }.'],
    [{ colums: 48 }, '"columns" belongs to a font.'],
    [{ fonts: { A: { columns: 40 } } }, '"fonts.A" is not a field of a profile; the nearest is "a".'],
    [
      { fonts: { a: { colums: 40 } } },
      '"fonts.a.colums" is not a field of a profile; the nearest is "columns"',
    ],
    [{ fonts: { a: null } }, '"fonts.a" is missing'],
    [
      { fonts: { a: { columns: "42" } } },
      '"fonts.a.columns" must be a whole number from 1 to 255, not "42".',
    ],
    [
      { fonts: { a: { columns: 48 } } },
      '"fonts.a.columns" is 48, which takes 576 dots, but "widthDots" is 512',
    ],
    [{ widthDots: 640 }, '"widthDots" is 640, which at 180 dots an inch takes 90 mm of 80 mm paper'],
    [{ rowDots: 256 }, '"rowDots" must be a whole number from 4 to 255, not 256.'],
    [{ rowDots: 20 }, '"fonts.a.heightDots" is 24, but "rowDots" is only 20'],
    [{ cutter: "yes" }, '"cutter" must be true or false, not "yes".'],
    [{ pitches: [10] }, '"pitches" does not apply to a printer that takes a roll'],
    [{ lineEnding: "cr" }, '"lineEnding" must be "lf" or "crlf"'],
    [{ language: "escp" }, '"language" is escp, but escpos-80 speaks escpos.'],
    [{ language: "star-line" }, '"language" is star-line, but escpos-80 speaks escpos.'],
    [{ name: "a\x1b@\x9b" }, '"name" must be one line of text without control characters'],
    [{ id: "a\nb" }, '"id" must be one line'],
    [{ source: "\x07" }, '"source" must be one line'],
    [{ codePages: ["cp437"] }, '"codePages" must be an object'],
    [{ codePages: { cp437: 256 } }, '"codePages.cp437" must be a whole number from 0 to 255, not 256.'],
    [{ codePages: { window1252: 16 } }, 'is not the name of a code page; the nearest is "windows1252".'],
    [{ codePages: { 850: 2 } }, '"codePages.850" is not the name of a code page; the nearest is "cp850".'],
    [{ codePages: { constructor: 1 } }, "is not the name of a code page"],
    [{ codePages: { cp437: 0, cp850: 0 } }, '"codePages.cp850" repeats the name or number of cp437'],
    [{ codePages: { cp437: 0, PC437: 50 } }, '"codePages.PC437" repeats the name or number of cp437'],
    ...["utf8", "utf16", "utf7", "shiftjis", "gbk", "cp864", "ascii", "base64"].map((name) => [
      { codePages: { [name]: 1 } },
      "is not a single-byte code page that extends ASCII",
    ]),
  ])("the field of a receipt printer: %j", (fields, message) =>
    expectRefusal(load({ extends: "escpos-80", ...fields }), message),
  );

  test.each([
    ["escp", { pitches: [] }, '"pitches" must be a list of one pitch or more'],
    ["escp", { pitches: [10, 11] }, '"pitches" must be 10, 12, 15, 17 or 20, not 11.'],
    ["escp", { paper: "fanfold-wide" }, "a carriage of 80 columns takes letter"],
    ["escp", { pins: null }, '"pins" is missing'],
    ["escp", { codePages: { cp850: 3 } }, '"codePages" must hold cp437'],
    ["escp", { codePages: { cp437: 65536 } }, "from 0 to 65535"],
    ["escp", { twoByte: "gbk" }, '"twoByte" works only on receipt printers'],
    ["escp2", { pins: 9 }, '"pins" must be 24'],
    ["ascii", { graphics: true }, '"graphics" must be false'],
    ["ascii", { letterQuality: true }, '"letterQuality" must be false'],
    ["ascii", { codePages: { cp437: 0, cp850: 1 } }, '"codePages" may hold only the one'],
    ["dec-lp11", { lineEnding: "cr" }, '"overstrike" cannot be "return"'],
  ])("the field of an impact printer: %s with %j", (parent, fields, message) =>
    expectRefusal(load({ extends: parent, ...fields }), message),
  );
});

test("any value in any field gives a usable printer or a clear refusal", async () => {
  const parents = await Promise.all(["escp", "ascii", "escpos-58"].map(loadProfile));
  const change = fc.constantFrom(...parents).chain((parent) =>
    fc.record({
      id: fc.constant(parent.id),
      field: fc.constantFrom(...Object.keys(parent)),
      value: fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.integer({ min: -1, max: 700 })),
    }),
  );
  await fc.assert(
    fc.asyncProperty(change, async ({ id, field, value }) => {
      const loading = load({ extends: id, [field]: value });
      const profile = await loading.catch(() => undefined);
      if (profile) expect(setUpPrinter(profile).columns).toBeGreaterThan(0);
      else await expectRefusal(loading, `"${field}`);
    }),
    { seed: 5, numRuns: 500 },
  );
});

describe("a profile of version 1 keeps its meaning", () => {
  async function own(fields) {
    writeFileSync(file, JSON.stringify({ version: 1, ...fields }));
    return setUpPrinter(await loadProfile(file));
  }

  test("graphics that it states are both bit images and rasters, whatever the model lacks", async () => {
    expect(await rowBytes(await own({ extends: "sunmi-v2", graphics: true }), "猫")).toMatch(/^\x1b\*!/);
    expect((await own({ extends: "sunmi-v2" })).profile.lacks).toEqual(["ESC *"]);
  });

  test("without graphics nothing is drawn, and nothing downloaded", async () => {
    for (const id of ["escpos-80", "epson-fx-850"]) {
      const speller = await createSpeller(await own({ extends: id, graphics: false }));
      expect(speller.spell("“Жук”")).toBe('"Zhuk"');
    }
  });

  test("it may be for a clone, so what is new is sent only where it says that the printer has it", async () => {
    const facts = { extends: "epson-tm-t88v", codePages: { cp437: 0 } };
    const clone = await own(facts);
    expect(clone.profile.numberedConfirmations).toBeUndefined();
    expect((await createSpeller(clone)).spell("“It’s”")).toBe(`"It's"`);
    expect(await rowBytes(clone, "œ")).toMatch(/^\x1b\*!/);
    const stated = await own({ ...facts, extends: "escpos-80", userCharacters: { first: 33, last: 126 } });
    expect((await createSpeller(stated)).spell("“It’s”")).toBe("“It’s”");
  });

  test("letter quality that it states can be condensed", async () => {
    const { profile } = await own({ extends: "escp", letterQuality: true });
    expect(setUpPrinter(profile, { pitch: 17, quality: "letter" }).settings.quality).toBe("letter");
  });

  test("one that extends nothing is sent no new command", async () => {
    const fields = { ...(await loadProfile("escpos-80")), userCharacters: undefined, feedUnit: undefined };
    const printer = await own(fields);
    expect(latin1((await createEncoder(printer, ["猫"])).opening)).toBe(
      "\x1b@\x1c.\x1bM\x00\x1bt\x00\x1bR\x00",
    );
    expect(await rowBytes(printer, "猫")).toMatch(/^\x1b\*!/);
  });

  test("its paper may be any form", async () => {
    expect(await own({ extends: "escp", paper: "210x148mm" })).toMatchObject({ columns: 80, formRows: 34 });
  });

  test.each([
    [{ extends: "escp", lacks: ["ESC C"] }, '"lacks" names ESC C, but in escp it may name ESC $.'],
    [{ extends: "escpos-80", lacks: ["GS v 0"] }, '"graphics" must be false'],
    [{ extends: "escp", userCharacters: { first: 70 } }, '"userCharacters.first" is above'],
    [{ extends: "escp", userCharacters: { lest: 70 } }, 'the nearest is "last"'],
    [{ extends: "star", feedUnit: "dot" }, '"feedUnit" applies only to escpos'],
    [{ extends: "escp", paper: "210x148" }, "such as 8.5x5.5 or 210x148mm"],
  ])("the newer fields are checked: %j", (fields, message) => expect(own(fields)).rejects.toThrow(message));
});
