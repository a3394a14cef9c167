import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { layout } from "../../src/layout/index.js";
import { renderPdf } from "../../src/preview/pdf/index.js";
import { pageText } from "../../src/preview/text.js";
import { readDocument } from "../../src/read/index.js";
import { figureRows, geometry, LETTER, numberedRows, page, picture } from "../preview/pages.js";
import { has } from "./needs.js";

const folder = mkdtempSync(join(tmpdir(), "platen-pdf-"));
const file = join(folder, "preview.pdf");
afterAll(() => rmSync(folder, { recursive: true }));

async function write(pages, options = {}) {
  writeFileSync(file, await renderPdf(pages, { geometry: geometry(), paperInches: LETTER, ...options }));
}

/** Runs one of Poppler's tools, which report a malformed file on standard error and still succeed. */
function poppler(tool, ...args) {
  const { stdout, stderr, status, error } = spawnSync(tool, args, { maxBuffer: 1 << 28 });
  expect({ error, status, stderr: String(stderr) }).toEqual({ error: undefined, status: 0, stderr: "" });
  return stdout;
}

const textPages = (...flags) =>
  String(poppler("pdftotext", ...flags, file, "-"))
    .split("\f")
    .slice(0, -1);
/** Poppler chooses its own spacing, and gives an ideographic space as a plain one. */
const rowsOf = (text) =>
  text
    .split("\n")
    .map((row) => row.trim().replace(/\s+/g, " "))
    .filter(Boolean);

/** The first page at 180 pixels an inch, where a cell is 18 by 30 and column 0 is at 45. */
function firstPage() {
  const pgm = poppler("pdftoppm", "-gray", "-r", "180", "-l", "1", file);
  const [header, width] = /^P5\s(\d+) \d+\s255\s/.exec(pgm.toString("latin1", 0, 30));
  const shade = (x, y) => pgm[header.length + y * width + x];
  const cell = (column, row) =>
    Array.from({ length: 18 * 30 }, (_, at) =>
      shade(45 + column * 18 + (at % 18), row * 30 + Math.floor(at / 18)),
    );
  return { shade, ink: (column, row) => cell(column, row).filter((grey) => grey < 128).length };
}

const STYLES = [{}, { bold: true }, { italic: true }, { bold: true, italic: true }];
const belowMargin = (rows) => page(["", "", "", ...rows]);
const indented = (...spans) => [{ text: "     " }, ...spans];

describe("a PDF read by Poppler", () => {
  it("embeds a subset of each face that it uses, with its Unicode map, and no other font", async () => {
    await write([belowMargin(STYLES.map((style) => indented({ text: "a漢", ...style })))]);
    const fonts = rowsOf(String(poppler("pdffonts", file))).slice(2);
    expect(fonts.map((row) => /\+(\S+) .* yes yes yes /.exec(row)?.[1]).sort()).toEqual([
      "DejaVuSansMono",
      "DejaVuSansMono-Bold",
      "DejaVuSansMono-BoldOblique",
      "DejaVuSansMono-Oblique",
      "UnifontExMono",
    ]);
  });

  it("carries its title, author and bookmarks as text", async () => {
    const pages = [page([]), page([], { headings: [{ level: 0, title: "坊っちゃん (一", row: 3 }] })];
    await write(pages, { title: "a) /Author (b\\\x1b", author: "Антон Чехов" });
    expect(rowsOf(String(poppler("pdfinfo", file))).slice(0, 2)).toEqual([
      "Title: a) /Author (b\\",
      "Author: Антон Чехов",
    ]);
    expect(String(poppler("pdftohtml", "-xml", "-stdout", file))).toContain(
      '<item page="2">坊っちゃん (一</item>',
    );
  });

  it("gives back the text as it was, in every style and script", async () => {
    const texts = [
      "office fluff “naïve” — (a\\b) <c>",
      "за\u0301мок А\u0301ва q\u0303 Ωμέγα",
      "坊っちゃん、漢字 mixed ｶﾅ 한글",
      "किताब ① ⌚ ☕ 😀 \u{10fffd} x\u20dd ሀ",
    ];
    await write([belowMargin(STYLES.flatMap((style) => texts.map((text) => indented({ text, ...style }))))]);
    for (const flags of [[], ["-raw"], ["-layout"]])
      expect(rowsOf(textPages(...flags)[0])).toEqual(STYLES.flatMap(() => texts));
  });

  it.each([10, 120 / 7])(
    "keeps words on their columns after wide and marked characters, at %d an inch",
    async (pitch) => {
      const rows = ["abcdef", "漢字か", "я\u0301①ｶ⌚\u{10fffd}"].map((text) => `     ${text} end`);
      await write([belowMargin(rows)], {
        geometry: geometry({ cellInches: { width: 1 / pitch, height: 1 / 6 } }),
      });
      const ends = [...String(poppler("pdftotext", "-bbox", file, "-")).matchAll(/xMin="([\d.]+)".*>end</g)];
      expect(ends).toHaveLength(3);
      for (const [, x] of ends) expect(Number(x)).toBeCloseTo(306 + ((12 - 40) * 72) / pitch, 1);
    },
  );

  it("inks the cells of every character, in every style, and no others", async () => {
    const characters = [..."aжᴽ①ि漢☕😀\u{10fffd}"];
    const rows = STYLES.flatMap((style) => [indented({ text: characters.join("   "), ...style }), ""]);
    await write([belowMargin(rows)]);
    const { ink } = firstPage();
    for (const row of [3, 5, 7, 9]) {
      const inked = (column) => ink(column, row) > 0;
      expect([5, 9, 13, 17, 21, 25, 26, 30, 31, 35, 36, 40].filter((column) => !inked(column))).toEqual([]);
      expect([3, 7, 11, 15, 19, 23, 28, 33, 38, 42].filter(inked)).toEqual([]);
    }
  });

  it("makes bold heavier, also in the fallback font, and underlines spaces", async () => {
    const rows = [{}, { bold: true }, { underline: true }, {}].map((style) =>
      indented({ text: "H 目", ...style }),
    );
    await write([belowMargin(rows)]);
    const { ink } = firstPage();
    for (const column of [5, 7]) expect(ink(column, 4)).toBeGreaterThan(ink(column, 3) * 1.2);
    expect([ink(6, 3), ink(6, 6)]).toEqual([0, 0]);
    expect(ink(6, 5)).toBeGreaterThanOrEqual(18);
  });

  it("centres a picture in its box, and keeps a bar code's edges sharp", async () => {
    const box = { column: 10, columns: 20, rows: 6 };
    const squares = ["#.", ".#"];
    const figures = [true, false].flatMap((crisp) =>
      figureRows({ picture: picture(squares, crisp), ...box }),
    );
    await write([belowMargin(figures)]);
    const { shade } = firstPage();
    // Each box is 360 by 180, so its picture is 180 square from x = 315.
    for (const top of [90, 270]) {
      expect([300, 325, 485, 510].map((x) => shade(x, top + 10))).toEqual([255, 0, 255, 255]);
      expect([300, 325, 485, 510].map((x) => shade(x, top + 170))).toEqual([255, 255, 0, 255]);
    }
    expect([shade(403, 135), shade(407, 135)]).toEqual([0, 255]);
    expect(rowsOf(String(poppler("pdfimages", "-list", file))).slice(2)).toHaveLength(1);
  });

  it.each([
    ["sheets", LETTER, 22],
    ["a roll", { width: 8.5, height: 0 }, 2],
  ])("splits an endless page on %s without losing a row", async (_, paperInches, count) => {
    const rows = numberedRows(1300);
    await write([page(rows)], { geometry: geometry({ pageLength: 0 }), paperInches });
    const pages = textPages("-layout");
    expect(pages).toHaveLength(count);
    expect(pages.flatMap(rowsOf)).toEqual(rows.map((row) => row.trim()));
  });

  it
    .runIf(has("../shared"))
    .each([
      "books/walden.md",
      "as-found/md-haynes-mapping.md",
      "as-found/ru-v-ovrage.txt",
      "as-found/ja-botchan.txt",
    ])("has the pages of %s row for row", async (name) => {
    const bytes = readFileSync(new URL(`../../../shared/corpus/${name}`, import.meta.url));
    const document = await readDocument(bytes, { name, warn: () => {} });
    const pages = [...layout([{ document }], geometry(), {})];
    await write(pages);
    expect(textPages("-layout").map(rowsOf)).toEqual(pages.map((page) => rowsOf(pageText(page))));
  });
});
