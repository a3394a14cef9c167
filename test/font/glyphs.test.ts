import { describe, expect, it } from "vitest";
import { loadGlyphFont } from "../../src/font/glyphs.js";
import { openFont } from "../../src/font/open.js";
import { cellWidth } from "../../src/text/cells.js";

const font = await loadGlyphFont();

function drawn(cluster) {
  const { width, dots } = font.glyph(cluster);
  return Array.from(dots, (dot) => (dot ? "#" : "."))
    .join("")
    .match(new RegExp(`.{${width}}`, "g"));
}

const union = (a, b) => a.map((dot, at) => dot | b[at]);

describe("the glyph font", () => {
  it("gives a letter dot for dot", () => {
    // prettier-ignore
    expect(drawn("é")).toEqual([
      "........",
      "........",
      "....##..",
      "..##....",
      "........",
      "........",
      "..####..",
      ".#....#.",
      ".#....#.",
      ".######.",
      ".#......",
      ".#......",
      ".#....#.",
      "..####..",
      "........",
      "........",
    ]);
  });

  it("agrees with fontkit's outlines, sampled at the centres of the dots", async () => {
    const outlines = await openFont("unifont");
    const winding = (commands, x, y) => {
      let [turns, from, start] = [0, [], []];
      for (const { command, args } of commands) {
        const to = command === "closePath" ? start : args.slice(-2);
        if (command === "moveTo") start = to;
        else if (to[0] < x && from[1] < y !== to[1] < y) turns += Math.sign(to[1] - from[1]);
        from = to;
      }
      return turns;
    };
    let compared = 0;
    for (const point of font.codePoints().filter((_, index) => index % 151 === 0)) {
      const { width, dots } = font.glyph(String.fromCodePoint(point));
      const { path, advanceWidth } = outlines.glyphForCodePoint(point);
      if (advanceWidth !== width * 64) continue;
      const inked = (at) => winding(path.commands, (at % width) * 64 + 32, 864 - Math.floor(at / width) * 64);
      expect(dots.join(""), point.toString(16)).toBe(dots.map((_, at) => (inked(at) ? 1 : 0)).join(""));
      compared++;
    }
    expect(compared).toBeGreaterThan(300);
  });

  it("draws every listed character at eight dots a cell, and only spaces blank", () => {
    const wrong = font.codePoints().filter((point) => {
      const character = String.fromCodePoint(point);
      const { width, dots } = font.glyph(character);
      const blank = /\p{Zs}/u.test(character) && character !== "\u1680";
      return width !== 8 * cellWidth(character) || dots.length !== width * 16 || dots.includes(1) === blank;
    });
    expect(wrong).toEqual([]);
    expect(font.codePoints().length).toBeGreaterThan(60_000);
  });

  it("centres a narrow glyph in two cells", () => {
    for (const row of drawn("⌚")) expect(row).toMatch(/^\.{4}.{8}\.{4}$/);
  });

  it("keeps the strokes of a wide glyph apart in one cell", () => {
    expect(drawn("①")[8]).toBe("#..#...#");
  });

  it("lays marks over their base", () => {
    expect(font.glyph("я\u0301").dots).toEqual(union(font.glyph("я").dots, font.glyph("\u0301").dots));
    expect(drawn("あ\u3099").slice(4)).toEqual(drawn("あ").slice(4));
    expect(drawn("あ\u3099")[1].slice(12)).toContain("#");
  });

  it("draws composed and decomposed text alike", () => {
    for (const character of "éǖが한") expect(drawn(character.normalize("NFD"))).toEqual(drawn(character));
  });

  it("passes over selectors and joiners", () => {
    expect(drawn("♥\ufe0f")).toEqual(drawn("♥"));
    expect(drawn("ж\u200d")).toEqual(drawn("ж"));
  });

  it.each([
    "",
    "\x1b",
    "\x85",
    "\u200b",
    "\u2028",
    "\u3164",
    "\ufffc",
    "\u0378",
    "\ue000",
    "\ud800",
    "\u{2a6d0}",
    "a\u{1e4ec}",
  ])("has nothing for %j", (cluster) => {
    expect(!!font.glyph(cluster)).toBe(false);
    expect(font.glyph(cluster)).toBeUndefined();
  });
});

it("an empty row parts a Hebrew letter from the point beneath it", async () => {
  const { dots } = (await loadGlyphFont()).glyph("\u05e8\u05b8");
  const inked = Array.from({ length: 16 }, (_, y) =>
    dots.subarray(8 * y, 8 * y + 8).includes(1) ? "#" : ".",
  );
  expect(inked.join("")).toBe(".....#######.###");
});
