import { describe, expect, it } from "vitest";
import { loadLettering } from "../../../src/font/faces.js";
import { letterMask } from "../../../src/font/outline.js";
import { loadGlyphFont } from "../../../src/font/glyphs.js";
import { dotsMask } from "../../../src/preview/png/masks.js";

const lettering = await loadLettering();
const area = (mask) => mask.coverage.reduce((sum, part) => sum + part, 0);

describe("masks", () => {
  it("give a bitmap glyph's own dots at a pixel a dot", async () => {
    const mask = letterMask(lettering("漢", {}), 0, { width: 16, height: 16 });
    const dots = new Uint8Array(256);
    mask.coverage.forEach((part, at) => {
      if (part > 0.99)
        dots[(14 + mask.top + Math.floor(at / mask.width)) * 16 + mask.left + (at % mask.width)] = 1;
      else expect(part).toBeCloseTo(0);
    });
    expect(dots).toEqual((await loadGlyphFont()).glyph("漢").dots);
  });

  it.each([..."Og@%ж"])("ink the same share of the em for %s at any size and offset", (character) => {
    const share = (x, size) =>
      area(letterMask(lettering(character, {}), x, { width: size, height: size })) / size ** 2;
    expect(share(0.25, 13) / share(0, 200)).toBeCloseTo(1, 2);
    expect(share(0, 200)).toBeGreaterThan(0.08);
    expect(share(0, 200)).toBeLessThan(0.25);
  });

  it("share a dot among the pixels that it lies on", () => {
    const mark = { dotWidth: 1.5, dotHeight: 1, columns: 2, rows: 1, dots: Uint8Array.of(0, 1) };
    expect([...dotsMask(mark, 0, 0.5, 1).coverage]).toEqual([0, 0.25, 0.5, 0, 0, 0.25, 0.5, 0]);
  });
});
