import fc from "fast-check";
import { expect, test } from "vitest";
import { structure } from "../../../src/read/pdf/structure.js";
import { outline } from "../outline.js";

test("no arrangement of text on pages loses or repeats a word", () => {
  const piece = fc.record({
    left: fc.constantFrom(72, 84, 100, 200, 312, 324),
    y: fc.integer({ min: 20, max: 70 }).map((row) => row * 4),
    width: fc.constantFrom(10, 80, 228, 468),
    size: fc.constantFrom(6, 8, 10, 10, 10, 16),
    form: fc.constantFrom("#", "The #.", "• #", "1. #", "1 #", "1", "Figure 1: #"),
    bold: fc.boolean(),
    mono: fc.constantFrom(false, false, true),
  });
  fc.assert(
    fc.property(fc.array(fc.array(piece, { maxLength: 40, size: "max" }), { maxLength: 3 }), (pages) => {
      let count = 0;
      const source = pages.map((pieces, page) => {
        const fragments = pieces.map(({ form, width, ...place }) => {
          const text = form.replace("#", `word${count++}x`);
          return { ...place, right: place.left + width, text, spaced: true, italic: false };
        });
        return { number: page + 1, width: 612, height: 792, pictured: 0, fragments };
      });
      const words = (value) =>
        JSON.stringify(value)
          .match(/word\d+x/g)
          ?.sort();
      const expected = words(source);
      const { metadata, blocks, notes } = structure(source, {}, () => false);
      expect(words([metadata, blocks, [...notes]])).toEqual(expected);
    }),
    { seed: 6, numRuns: 400 },
  );
});

function fragment(text, left, right, row) {
  return {
    text,
    left,
    right,
    y: 100 + 12 * row,
    size: 10,
    spaced: true,
    bold: false,
    italic: false,
    mono: false,
  };
}

function paragraphs(fragments) {
  const { blocks } = structure(
    [{ number: 1, width: 612, height: 792, pictured: 0, fragments }],
    {},
    () => false,
  );
  return blocks.map(outline);
}

test("wide spaces that happen to line up are no gutter", () => {
  const rows = [
    [fragment("one", 72, 540, 0)],
    [fragment("two", 72, 300, 1), fragment("three", 310, 540, 1)],
    [fragment("four", 72, 300, 2), fragment("five", 310, 540, 2)],
    [fragment("six.", 72, 400, 3)],
  ];
  expect(paragraphs(rows.flat())).toEqual(["one two three four five six."]);
});

test("a second column of one word follows the first", () => {
  const words = "one two three four five six seven".split(" ");
  const first = words.map((word, row) => fragment(word, 72, 300, row));
  expect(paragraphs([...first, fragment("eight.", 312, 340, 0)])).toEqual([`${words.join(" ")} eight.`]);
});

test("loose lines whose wide spaces line up are no table", () => {
  const rows = [
    [fragment("He left", 72, 540, -1)],
    [fragment("and so the board had no", 72, 300, 0), fragment("answer to give, since the", 313, 530, 0)],
    [fragment("clerk who kept the book", 72, 300, 1), fragment("had gone to sea with the", 313, 540, 1)],
    [fragment("only key.", 72, 120, 2)],
  ];
  expect(paragraphs(rows.flat())).toEqual([
    "He left and so the board had no answer to give, since the clerk who kept the book had gone to sea with the only key.",
  ]);
});

test("a speck between two lines does not shuffle their words", () => {
  const words = ["one", "two", "three", "four"].map((word, at) =>
    fragment(word, 72 + 240 * (at % 2), 309 + 231 * (at % 2), at >> 1),
  );
  const speck = { ...fragment(".", 536, 540, 0.5), size: 12 };
  expect(
    paragraphs([...words, speck])
      .join(" ")
      .match(/\w+/g),
  ).toEqual(["one", "two", "three", "four"]);
});

test("a quotation mark that hangs in the gutter does not join the columns", () => {
  const rows = Array.from({ length: 16 }, (_, row) => row);
  const left = rows.map((row) => fragment(`left${row}`, 72, 290, row));
  const right = rows.map((row) =>
    fragment(`${row === 8 ? "“" : ""}right${row}`, row === 8 ? 308 : 312, 540, row),
  );
  expect(paragraphs([...left, ...right]).join(" ")).toBe(
    [...left, ...right].map(({ text }) => text).join(" "),
  );
});

test("an author's address under a raised mark does not take the rest of the page into a note", () => {
  const mark = (left, row) => ({ ...fragment("*", left, left + 4, row - 0.3), size: 7, spaced: false });
  const page = [
    fragment("Ann Lee", 72, 120, 0),
    mark(120, 0),
    mark(72, 2),
    fragment("Harbour College", 76, 160, 2),
    fragment("The ferry stopped running in March, when the last", 72, 540, 4),
    fragment("gearbox of its kind broke.", 72, 300, 5),
  ];
  expect(paragraphs(page).at(-1)).toMatch(/^The ferry .* broke\.$/);
});

test("long lines of Lisp are code, although their words run on", () => {
  const lisp = [
    "(define (row boat oars) (if (null? oars)",
    "boat (row (pull boat (car oars))",
    "rest of oars)))",
  ];
  const prose = [0, 1, 2].map((row) =>
    fragment("and so the words of the paper go on for a whole line", 72, 540, row),
  );
  const code = lisp.map((text, row) => ({
    ...fragment(text, 72, 72 + 6 * text.length, 5 + row),
    mono: true,
  }));
  expect(paragraphs([...prose, ...code]).at(-1)).toBe(`code: ${lisp.join("/")}`);
});
