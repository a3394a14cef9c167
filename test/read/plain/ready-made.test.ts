import { expect, test } from "vitest";
import { line, read } from "../outline.js";

test.each([
  [
    "\n  a  b \n\n\f\n# c\n\f",
    [
      ["", "  a  b"],
      ["", "# c"],
    ],
  ],
  ["\fa\f\fb\r\n\f\n", [["a"], [], ["b"]]],
  [
    `\n\na${"\n".repeat(66)}b${"\n".repeat(64)}`,
    [
      ["", "", "a"],
      ["", "", "b"],
    ],
  ],
  ["a\tb\n日\tc", [["a       b", "日      c"]]],
  ["N\bNA\bA _\bx y\b_ _\bz\bz", [["{b NA} {u x} {u y} {bu z}"]]],
  ["日\b日本\b\b本", [["{b 日本}"]]],
  ["cafe\b' +\bo", [["café •"]]],
  ["one two\r___\r    two\r\n", [["{u one} {b two}"]]],
  ["one\r\r\n\rtwo\rthree\n", [["one", "two", "three"]]],
  ["a\r b\r", [["a", " b"]]],
  ["\x1b[1ma\nb\x1b[22m \x1b[4;38;5;1mc\x1b[0m d", [["{b a}", "{b b} {u c} d"]]],
])("%j", async (source, pages) => {
  const { document, warnings } = await read(source, { from: "pages" });
  expect(document.blocks[0].pages.map((page) => page.map(line))).toEqual(pages);
  expect(warnings).toEqual([]);
});

test("commands are removed, and pages with nothing on them use no paper", async () => {
  const { document, warnings } = await read("a\x1b[2J\x07b", { from: "pages" });
  expect(document.blocks[0].pages).toEqual([[[{ kind: "text", text: "ab" }]]]);
  expect(warnings).toHaveLength(1);
  expect((await read("\n\f \n\f", { from: "pages" })).blocks).toEqual([]);
});
