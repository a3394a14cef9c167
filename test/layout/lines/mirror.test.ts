import fc from "fast-check";
import { expect, test } from "vitest";
import { cellWidth } from "../../../src/text/cells.js";
import { visualSpans } from "../../../src/text/visual.js";
import { documentOf, letters, paragraph, set, setMarkdown, wrap } from "../helpers.js";

// As in Unicode's own examples, capitals stand for right-to-left letters, so that no editor turns these lines.
const hebrew = (text) =>
  text.replace(/[A-Z]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0x58f));
const capitals = (text) =>
  text.replace(/[א-ת]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) - 0x58f));
const inked = ({ spans }) =>
  visualSpans(spans)
    .map(({ text }) => text)
    .join("");
const printed = async (source, width, length = 0, options = {}) =>
  (await setMarkdown(hebrew(source), width, length, options)).pages.flatMap(({ rows }) =>
    rows.map(inked).map(capitals),
  );

test.each([
  ["a paragraph stands at the right", "ABC DEF GHI JKL.", ["      FED CBA", "     .LKJ IHG"]],
  ["numbers and Latin words keep their order", "AB (usb 2) 3", [" 3 (usb 2) BA"]],
  ["a word within English is turned in its place", "say ABC DE.", ["say ED CBA."]],
  ["one foreign word does not turn a paragraph", "pc A B C D", ["   D C B A pc"]],
  ["but a direction mark does", "\u200fpc is", ["        pc is"]],
  ["an emoji has no direction", "AB 👍 CD", ["     DC 👍 BA"]],
  [
    "punctuation at a row's end follows its paragraph",
    "ABC DE hello, you FG",
    ["hello, ED CBA", "       GF you"],
  ],
  [
    "marks and hanging indents are at the right",
    "9. ABC DEF GH\n10. ok!",
    ["      CBA .9", "   HG FED", "      ok! .10"],
  ],
  ["so is a quote's indent", "> ABC", ["        CBA"]],
  ["and a heading's rule", "# ABC", ["          CBA", "          ==="]],
  [
    "a table's first column is at the right",
    "|AB|CD|\n|-|-:|\n|x!|1.50|\n|EFG|2|",
    ["      DC   BA", "    ----  ---", "    1.50   x!", "       2  GFE"],
  ],
  [
    "a note has its mark and rule at the right",
    "AB[^1]\n\n[^1]: a.org/",
    ["        [1]BA", "", " ------------", "   a.org/ [1]"],
  ],
  ["code within a sentence is not turned", "AB `./a -v()`", ["  ./a -v() BA"]],
  ["nor is the end of an address", "A www.a.org/", [" www.a.org/ A"]],
  ["code has no say in a direction", "- `a b c` D", ["    D a b c *"]],
  ["amid Hebrew a Latin name may open a text", "A B C\n\npc D E", ["        C B A", "", "       E D pc"]],
  ["and a list may be half Latin", "A B C\n\n- D pc", ["        C B A", "", "       pc D *"]],
  [
    "a figure in a cell is not turned",
    "|AB|\n|-|\n|-5 20|",
    ["           BA", "        -----", "        -5 20"],
  ],
  ["a program's arguments keep their order", '```\nf("AB", 12)\n```', ['f("BA", 12)']],
  ["a program keeps its side", "ABC DE FG\n\n```\nf(x) // AB C\n```", ["    GF ED CBA", "", "f(x) // C BA"]],
])("%s", async (_, source, rows) => {
  expect(await printed(source, 13)).toEqual(rows);
});

test("the rows themselves stay in logical order, inside unequal margins", async () => {
  const { rows } = await setMarkdown(hebrew("- AB (C)"), 14, 0, { margins: { left: 3, right: 1 } });
  expect(rows[0].map(capitals)).toEqual(["     * AB (C)"]);
});

test("the first column of a page is at the right", async () => {
  expect(await printed("A B\n\nen", 28, 1, { columns: 2 })).toEqual([`en${" ".repeat(23)}B A`]);
});

test("the parts of a header stay where they were put", async () => {
  expect((await printed("ABC", 13, 5, { header: hebrew("AB C|[{page}]") }))[0]).toBe("C BA      [1]");
});

test("justified Arabic reaches both margins, though lam-alef takes one cell for two", () => {
  const { pages } = set(documentOf([paragraph("السلام على الأولاد والأمم لا إلا ".repeat(6))]), 24, 0, {
    justify: "full",
  });
  for (const row of pages[0].rows.slice(0, -1)) expect(inked(row)).toMatch(/^\S.{22}\S$/);
});

test("joiners stay in Persian and Hindi, and nowhere else", () => {
  expect(wrap("می\u200cروم क्\u200dष auf\u200clage", 40)[0].trim()).toBe("می\u200cروم क्\u200dष auflage");
});

test.each([
  ["Thai", ["ร้าน", "กาแฟ", "ของ", "เรา", "เปิด", "เช้า", "ต่างๆ"]],
  ["Lao", ["ພາສາ", "ລາວ", "ເປັນ", "ພາສາ", "ຂອງ"]],
  ["Khmer", ["មនុស្ស", "មាន", "សិទ្ធិ", "និង", "ច្បាប់"]],
])("%s breaks between words, however long it runs", (_, words) => {
  const rows = wrap(words.join("").repeat(60), 9);
  expect(rows.join("")).toBe(words.join("").repeat(60));
  for (const row of rows) expect(row).toMatch(new RegExp(`^(${words.join("|")})+$`));
});

test("mixed text keeps every letter and fits its rows, as text and in print", async () => {
  const piece = fc.constantFrom(
    ..."אב שָׁ لا سلام \u200c \u200f ab 12 ( ) ** 👍 क्ष [^1]. |".split(" "),
    " ",
    " ",
    "\n\n",
    "\n- ",
    "\n> ",
    "\n# ",
  );
  const options = fc.record({
    justify: fc.constantFrom("left", "full", "right", "center"),
    columns: fc.constantFrom(1, 2),
  });
  const sorted = (text) => [...letters(text.normalize("NFKC"))].sort().join("");
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 80, size: "max" }), options, async (pieces, chosen) => {
      const source = `${pieces.join("")}\n\n[^1]: הערה`;
      const { pages, rows } = await setMarkdown(source, 34, 12, {
        ...chosen,
        margins: { left: 2, right: 1 },
      });
      const ink = pages.flatMap((page) => page.rows.map(inked));
      expect(sorted(ink.join(""))).toBe(sorted(source));
      expect(ink.map(cellWidth)).toEqual(rows.flat().map(cellWidth));
      for (const row of ink.filter(Boolean))
        expect([row.slice(0, 2), cellWidth(row) <= 33]).toEqual(["  ", true]);
    }),
    { seed: 16, numRuns: 300 },
  );
});

test("a word that must be cut keeps each vowel sign with its letter", () => {
  expect(wrap("काकाकाकाका", 5).map((row) => row[0])).toEqual(["क", "क", "क"]);
});
