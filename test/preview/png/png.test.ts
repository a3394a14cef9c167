import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import { loadProfile } from "../../../profiles/catalogue/index.js";
import { setUpPrinter } from "../../../profiles/catalogue/settings.js";
import { SHADE } from "../../../src/preview/png/canvas.js";
import { arrange } from "../../../src/preview/png/arrange.js";
import { renderPng } from "../../../src/preview/png/index.js";

const escp = await loadProfile("escp");
const fanfold = setUpPrinter(escp, { paper: "fanfold-11" });
const letter = setUpPrinter(escp, { paper: "letter" });
const roll = setUpPrinter(await loadProfile("escpos-80"));

const sheet = (marks = [], height = 1, end = "form") => ({ height, end, marks });
const text = (text, more = {}) => ({
  kind: "text",
  text,
  x: 1,
  y: 0.5,
  cellWidth: 0.1,
  cellHeight: 0.125,
  ...more,
});

async function draw(sheets, printer) {
  const { width, height, data } = PNG.sync.read(Buffer.from(await renderPng({ sheets }, printer)));
  const ink = { count: 0, left: width, right: 0, top: height, bottom: 0 };
  for (let at = 0; at < width * height; at++) {
    if (data[4 * at] >= SHADE.shadow) continue;
    const [x, y] = [at % width, Math.floor(at / width)];
    ink.count++;
    [ink.left, ink.right] = [Math.min(ink.left, x), Math.max(ink.right, x + 1)];
    [ink.top, ink.bottom] = [Math.min(ink.top, y), y + 1];
  }
  return { width, height, ink, shade: (x, y) => data[4 * (y * width + x)] };
}

const inkOf = async (...marks) => (await draw([sheet(marks)], letter)).ink;

describe("renderPng", () => {
  // At 180 pixels an inch the border is 54, and a cell is 18 wide. An inch into the row is 54 + 45 + 180.
  const LEFT = 279;

  it("draws fanfold with its tractor holes and the perforation between forms", async () => {
    const { width, height, shade } = await draw([sheet(), sheet()], fanfold);
    expect([width, height]).toEqual([9.5 * 180 + 108, 2 * 180 + 108]);
    const holes = [45, 90, 135].flatMap((y) => [shade(54 + 45, 54 + y), shade(width - 54 - 45, 54 + y)]);
    expect(holes).toEqual([SHADE.desk, SHADE.desk, SHADE.paper, SHADE.paper, SHADE.desk, SHADE.desk]);
    expect(shade(54 + 5, 54 + 179)).toBe(SHADE.perforation);
  });

  it("puts cut sheets side by side, with no holes", async () => {
    const { width, height, shade } = await draw([sheet(), sheet()], letter);
    expect([width, height]).toEqual([17 * 180 + 3 * 54, 180 + 108]);
    expect(shade(54 + 45, 54 + 45)).toBe(SHADE.paper);
  });

  it("shows a blank sheet that was ejected, but not one that is still in the printer", () => {
    const sheets = [sheet([text("a")]), sheet(), sheet([], 1, "open")];
    expect(arrange({ sheets }, fanfold).pieces.map((piece) => piece.sheet)).toEqual(sheets.slice(0, 2));
  });

  it("gives a receipt teeth at a cut and none at an end that is still in the printer", async () => {
    const paperBelow = async (end) => {
      const { width, shade } = await draw([sheet([text("a")], 1, end)], roll);
      const y = Math.round(1.3 * roll.profile.dotsPerInch) + 2;
      return Array.from({ length: width }, (_, x) => shade(x, y)).includes(SHADE.paper);
    };
    expect([await paperBelow("cut"), await paperBelow("open")]).toEqual([true, false]);
  });

  it("keeps characters on their cells, a wide one on two", async () => {
    const { left, right } = await inkOf(text("█漢я\u0301 █"));
    expect([left, right]).toEqual([LEFT, LEFT + 6 * 18]);
  });

  it("shows bold, a second strike, italic and underline", async () => {
    for (const word of ["HH", "目"]) {
      const plain = await inkOf(text(word));
      expect((await inkOf(text(word, { bold: true }))).count).toBeGreaterThan(plain.count * 1.15);
      expect((await inkOf(text(word), text(word))).count).toBeGreaterThan(plain.count * 1.15);
      expect((await inkOf(text(word, { italic: true }))).right).toBeGreaterThan(plain.right);
    }
    expect(await inkOf(text("  ", { underline: true }))).toMatchObject({ left: LEFT, count: 36 });
  });

  it("prints reverse as white on black", async () => {
    const box = await inkOf(text("  ", { reverse: true }));
    expect(box).toMatchObject({ left: LEFT, top: 144, count: 36 * 23 });
    expect((await inkOf(text("HH", { reverse: true }))).count).toBeLessThan(box.count - 150);
  });

  it("shows a character that no font has", async () => {
    expect(await inkOf(text("\u{10fffd}"))).toEqual(await inkOf(text("\ufffd")));
    expect((await inkOf(text("\ufffd"))).count).toBeGreaterThan(50);
  });

  it("draws a receipt's dots pixel for pixel", async () => {
    const dot = 1 / roll.profile.dotsPerInch;
    const dots = Uint8Array.of(1, 0, 1, 0, 1, 0);
    const mark = {
      kind: "dots",
      x: 7 * dot,
      y: 9 * dot,
      dotWidth: dot,
      dotHeight: dot,
      columns: 3,
      rows: 2,
      dots,
    };
    const { ink, shade } = await draw([sheet([mark])], roll);
    expect([...dots].map((_, at) => shade(ink.left + (at % 3), ink.top + Math.floor(at / 3)))).toEqual(
      [...dots].map((dot) => (dot ? SHADE.ink : SHADE.paper)),
    );
  });

  it("shows ink that went past the paper's edge", async () => {
    expect((await inkOf(text(" ", { x: 12, underline: true }))).right).toBe(LEFT + 11 * 180 + 18);
  });

  it("parts a long strip between rows, and loses no ink", async () => {
    const rows = Array.from({ length: 130 }, (_, row) => text("Hg", { y: 0.1 + row / 6 }));
    const long = sheet(rows, 22, "cut");
    const { pieces } = arrange({ sheets: [long] }, roll);
    const [parting] = pieces.map(({ to }) => to);
    expect(parting).toBeCloseTo((rows[106].y + 0.125 + rows[107].y) / 2);
    expect(pieces.flatMap(({ from, to }) => [from, to])).toEqual([0, parting, parting, 22]);
    const one = await draw([sheet(rows.slice(0, 1))], roll);
    expect((await draw([long], roll)).ink.count).toBe(130 * one.ink.count);
  });

  it("lowers the resolution for many sheets, and then refuses", async () => {
    const sheets = (count) => ({ sheets: Array.from({ length: count }, () => sheet([], 11)) });
    const bytes = Buffer.from(await renderPng(sheets(16), letter));
    expect(bytes.readUInt32BE(16)).toBe((4 * 8.8 + 0.3) * 150);
    await expect(renderPng(sheets(200), letter)).rejects.toMatchObject({
      kind: "input",
      message: expect.stringMatching(/`pages`.*PDF/),
    });
  });

  it("refuses to draw no paper", async () => {
    await expect(renderPng({ sheets: [] }, letter)).rejects.toMatchObject({ kind: "input" });
  });
});
