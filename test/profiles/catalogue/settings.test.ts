import { describe, expect, test } from "vitest";
import { listProfiles, loadProfile } from "../../../profiles/catalogue/index.js";
import { setUpPrinter } from "../../../profiles/catalogue/settings.js";

const setUp = async (id, settings?) => setUpPrinter(await loadProfile(id), settings);

describe("the grid", () => {
  test.each([
    ["ascii", {}, 80, 66],
    ["escp", { pitch: 12 }, 96, 66],
    ["escp2", { pitch: 15 }, 120, 66],
    ["escp", { pitch: 17 }, 137, 66],
    ["escp", { pitch: 20, linesPerInch: 8 }, 160, 88],
    ["escp", { paper: "a4" }, 80, 70],
    ["escp", { paper: "a4", linesPerInch: 8 }, 80, 93],
    ["escp", { paper: "8.5x5.5" }, 80, 33],
    ["escp", { paper: "210x148mm", linesPerInch: 8 }, 80, 46],
    ["escp", { paper: "4 x 6 in" }, 37, 36],
    ["escp", { paper: "210x304.8mm" }, 80, 72],
    ["epson-lq-2550", { paper: "12x8.5" }, 115, 51],
    ["escp", { paper: "legal" }, 80, 84],
    ["escp", { paper: "fanfold-12" }, 80, 72],
    // The LQ-2550's Product Information Guide lists these four.
    ["epson-lq-2550", {}, 136, 66],
    ["epson-lq-2550", { pitch: 12 }, 163, 66],
    ["epson-lq-2550", { pitch: 17 }, 233, 66],
    ["epson-lq-2550", { pitch: 20 }, 272, 66],
    ["epson-lq-2550", { paper: "letter" }, 80, 66],
    ["dec-lp11", {}, 132, 66],
    ["escpos-58", {}, 32, 0],
    ["escpos-58", { font: "b" }, 42, 0],
    ["escpos-80", {}, 42, 0],
    ["epson-tm-t88v", { font: "b" }, 56, 0],
    ["star", {}, 48, 0],
  ])("%s with %j is %i by %i", async (id, settings, columns, formRows) => {
    expect(await setUp(id, settings)).toMatchObject({ columns, formRows });
  });

  test("a condensed cell is 7/120 inch wide", async () => {
    expect(await setUp("escp", { pitch: 17, linesPerInch: 8, paper: "legal" })).toMatchObject({
      cellInches: { width: 7 / 120, height: 1 / 8 },
      paperInches: { width: 8.5, height: 14 },
    });
  });

  test("a roll's cell is its font's width by a row's height", async () => {
    expect(await setUp("epson-tm-t88v", { font: "b" })).toMatchObject({
      cellInches: { width: 9 / 180, height: 30 / 180 },
      paperInches: { width: 80 / 25.4, height: 0 },
    });
  });

  test("every model's longest row stays on its paper, at every pitch and font", async () => {
    for (const profile of await listProfiles()) {
      const choices =
        profile.feed === "sheet"
          ? profile.pitches.flatMap((pitch) => [{ pitch }, { pitch, paper: "a4" }])
          : Object.keys(profile.fonts).map((font) => ({ font }));
      for (const settings of choices) {
        const { columns, cellInches, paperInches } = setUpPrinter(profile, settings);
        expect(columns * cellInches.width, profile.id).toBeLessThan(paperInches.width);
      }
    }
  });
});

describe("defaults", () => {
  test("an impact printer starts in draft, at 10 pitch and 6 lines an inch", async () => {
    expect((await setUp("epson-lx-350")).settings).toEqual({
      pitch: 10,
      quality: "draft",
      linesPerInch: 6,
      paper: "fanfold-11",
      font: "a",
      cut: "none",
      lineEnding: "crlf",
      overstrike: true,
      download: true,
      italics: "underline",
      drawn: false,
      darkness: "normal",
    });
  });

  test("pages are cut where there is a cutter", async () => {
    expect((await setUp("escpos-80")).settings).toMatchObject({ cut: "page", font: "a", lineEnding: "lf" });
    expect((await setUp("escpos-58")).settings.cut).toBe("none");
  });

  test("a printer without 10 pitch starts at its first", async () => {
    expect(setUpPrinter({ ...(await loadProfile("ascii")), pitches: [12] }).columns).toBe(96);
  });

  test("flags that were left out are no settings", async () => {
    expect(await setUp("escpos-80", { pitch: undefined, overstrike: true })).toEqual(
      await setUp("escpos-80"),
    );
  });
});

test.each([
  ["escp", { pitch: 15 }, "escp has no `pitch: 15`; it has 10, 12, 17 or 20."],
  ["ascii", { quality: "letter" }, 'ascii has no `quality: "letter"`; it has only draft.'],
  ["escp", { linesPerInch: 7 }, "escp has no `linesPerInch: 7`; it has 6 or 8."],
  [
    "escp",
    { paper: "fanfold-wide" },
    '`paper: "fanfold-wide"`; it has letter, a4, legal, fanfold-11, fanfold-12, or a form',
  ],
  ["escp", { paper: "\x1b[2J" }, 'escp has no `paper: "[2J"`;'],
  ["escp", { paper: "210x148" }, "such as 8.5x5.5 or 210x148mm, 1 to 10 inches wide and 1 to 22 long."],
  ["escp", { paper: "8.5x0" }, "escp has no `paper"],
  ["escp", { paper: "constructor" }, "escp has no `paper"],
  ["zjiang-zj-5870", { font: "b" }, 'has no `font: "b"`; it has only a.'],
  ["escpos-58", { cut: "page" }, 'escpos-58 has no `cut: "page"`; it has only none.'],
  ["star", { lineEnding: "cr" }, 'star has no `lineEnding: "cr"`; it has lf or crlf.'],
  [
    "star",
    { pitch: 10 },
    "`pitch: 10` does not apply to star, which prints on a roll. Leave it out, or use `font`,",
  ],
  ["star", { overstrike: false }, "`overstrike: false` does not apply to star"],
  ["escp", { font: "b" }, '`font: "b"` does not apply to escp'],
  ["ascii", { cut: "page" }, '`cut: "page"` does not apply to ascii'],
])("%s refuses %j", async (id, settings, message) => {
  await expect(setUp(id, settings)).rejects.toMatchObject({
    kind: "input",
    message: expect.stringContaining(message),
  });
});

test.each([
  ["epson-fx-850", { paper: "a4" }, { top: 2, bottom: 4 }],
  ["epson-lx-800", { paper: "letter" }, { top: 5, bottom: 4 }],
  ["proprinter", { paper: "letter", linesPerInch: 8 }, { top: 4, bottom: 4 }],
  ["epson-fx-850", { paper: "210x297mm" }, { top: 0, bottom: 0 }],
  ["ascii", { paper: "a4" }, { top: 0, bottom: 0 }],
])("%s with %j loses the rows %j", async (id, settings, lostRows) => {
  expect((await setUp(id, settings)).lostRows).toEqual(lostRows);
});

test.each([
  ["epson-lx-800", { pitch: 17, quality: "letter" }, { quality: "draft" }, "cannot condense letter quality"],
  ["sunmi-v2", { italics: "slant" }, { italics: "underline" }, "italics are underlined"],
])("%s gives way on %j, and says so", async (id, asked, settings, warning) => {
  expect(await setUp(id, asked)).toMatchObject({ settings, warning: expect.stringContaining(warning) });
});
