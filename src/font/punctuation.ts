// Quotes and dashes are all that most English needs drawn, so they are here, and the glyph font stays shut for them.
import type { Glyph } from "./glyphs.js";

const OPENING = {
  single: "....#... ...#.... ...##... ...##...",
  double: "..#...#. .#...#.. .##..##. .##..##.",
};
const CLOSING = {
  single: "...##... ...##... ....#... ...#....",
  double: ".##..##. .##..##. ..#...#. .#...#..",
};

function glyph(top: number, rows: string): Glyph {
  const dots = new Uint8Array(8 * 16);
  dots.set(
    [...rows.replaceAll(" ", "")].map((dot) => (dot === "#" ? 1 : 0)),
    8 * top,
  );
  return { width: 8, height: 16, dots };
}

export const PUNCTUATION = new Map([
  ["‘", glyph(2, OPENING.single)],
  ["’", glyph(2, CLOSING.single)],
  ["‚", glyph(12, CLOSING.single)],
  ["“", glyph(2, OPENING.double)],
  ["”", glyph(2, CLOSING.double)],
  ["„", glyph(12, CLOSING.double)],
  ["–", glyph(9, ".#####..")],
  ["—", glyph(9, "########")],
]);
