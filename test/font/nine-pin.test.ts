import { expect, test } from "vitest";
import { loadGlyphFont } from "../../src/font/glyphs.js";
import { ninePinCharacters, ninePinLetter } from "../../src/font/nine-pin.js";
import { onHalfDots, shapeOf } from "../../src/font/shape.js";

const ALPHABETS = [
  "абвгдеёжзийклмнопрстуфхцчшщъыьэюяАБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯґєіїўђјљњћџ",
  "ąćęłńóśźżŁŻáčďéěíňřšťúůýžľőűăâîșțşğıāēīōūėįųãõ",
  "αβγεζηθικλμνξορςυχψωάέήίόύώ",
  "àáảãạăằắẳẵâầấẩẫđèéẻẽẹêềếểễìíỉĩòóỏõọôồốổỗơờớởỡợùúủũụưừứửữựỳýỷỹ",
];
const hasAdjacentDots = (shape) => shape.some((column, x) => column & (shape[x + 1] ?? 0));

test("no letter has dots in two columns running, or needs all nine pins", () => {
  for (const letter of ninePinCharacters())
    for (const shape of [ninePinLetter(letter), ninePinLetter(letter, { italic: true }) ?? []]) {
      const pins = shape.reduce((all, column) => all | column, 0);
      expect([letter, hasAdjacentDots(shape), (pins & 0x101) === 0x101]).toEqual([letter, false, false]);
    }
});

test.each(ALPHABETS)(
  "on 9 pins and in draft on 24, each letter has a shape of its own: %s",
  async (alphabet) => {
    const font = await loadGlyphFont();
    for (const draw of [ninePinLetter, (letter) => onHalfDots(shapeOf(font.glyph(letter)))]) {
      const seen = new Map();
      for (const letter of alphabet) {
        const shape = draw(letter);
        expect([letter, shape && hasAdjacentDots(shape), seen.get(String(shape))]).toEqual([
          letter,
          false,
          undefined,
        ]);
        seen.set(String(shape), letter);
      }
    }
  },
);

test("a capital has no room for an accent above it", () => {
  expect([..."ÀŚỆ"].map((letter) => ninePinLetter(letter))).toEqual([undefined, undefined, undefined]);
});
