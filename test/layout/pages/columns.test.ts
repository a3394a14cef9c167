import { expect, test } from "vitest";
import { layout } from "../../../src/layout/index.js";
import { documentOf, geometry, heading, paragraph, rowsOf, set, text } from "../helpers.js";

/** Two columns of 12 cells. */
const inTwo = (blocks, length, { metadata, notes, ...options } = {}) =>
  set(documentOf(blocks, metadata, notes), 28, length, { columns: 2, ...options });
/** A page as the first character of each row of each column. */
const shape = (rows) =>
  [0, 16]
    .map((at) =>
      rows
        .map((row) => row[at] ?? " ")
        .join("")
        .trimEnd(),
    )
    .join("|");
const shapes = (...given) => inTwo(...given).rows.map(shape);

test("text runs down one column and then the next, and the last page is balanced", () => {
  expect(shapes([rowsOf("a", 8), rowsOf("b", 9)], 6)).toEqual(["aaaaaa|aa bbb", "bbb|bbb"]);
});

test("so is the page before a chapter, which opens a page and not a column", () => {
  const blocks = [rowsOf("a", 4), heading(1, "H"), rowsOf("b", 7)];
  expect(shapes(blocks, 20)).toEqual(["aa|aa", "H= bb|bbbbb"]);
});

test("balancing makes no widow and strands no heading", () => {
  expect(shapes([rowsOf("a", 3)], 20)).toEqual(["aaa|"]);
  expect(shapes([rowsOf("a", 3), heading(3, "H"), rowsOf("b", 3)], 20)).toEqual(["aaa|H bbb"]);
});

test("the title and the header stand across the columns", () => {
  const { rows, pages } = inTwo([heading(3, "H"), rowsOf("a", 6), heading(3, "I"), rowsOf("b", 2)], 8, {
    metadata: { title: "The Idle Ferry" },
    header: "{section}|{page}",
  });
  expect(rows).toEqual([
    [
      "H                          1",
      "",
      "       The Idle Ferry",
      "",
      "H               aaaa aaaa",
      "                aaaa aaaa",
      "aaaa aaaa       aaaa aaaa",
      "aaaa aaaa       aaaa aaaa",
    ],
    ["I                          2", "", "I", "", "bbbb bbbb", "bbbb bbbb"],
  ]);
  expect(pages[0].headings.map(({ row }) => row)).toEqual([2, 4]);
});

test("a footnote stands at the foot of the column that cites it", () => {
  const citing = { kind: "paragraph", content: [text("Cites"), { kind: "note", id: "x" }] };
  expect(
    inTwo([rowsOf("a", 6), citing, rowsOf("b", 1)], 20, { notes: { x: [paragraph("Note.")] } }).rows,
  ).toEqual([
    [
      "aaaa aaaa       Cites[1]",
      "aaaa aaaa",
      "aaaa aaaa       bbbb bbbb",
      "aaaa aaaa",
      "aaaa aaaa       ------------",
      "aaaa aaaa       [1] Note.",
    ],
  ]);
});

test("a wide table or code stands across the columns, with its heading, where it comes in the text", () => {
  const table = { kind: "table", align: [], rows: [[[text("Harbour")], [text("North Quay")]]] };
  const code = { kind: "code", lines: ["int tide = high - low;"] };
  expect(inTwo([rowsOf("a", 4), heading(3, "H"), table, code, rowsOf("b", 4)], 20).rows).toEqual([
    [
      ...["aaaa aaaa       aaaa aaaa", "aaaa aaaa       aaaa aaaa", ""],
      ...["H", "", "Harbour  North Quay", "", "int tide = high - low;", ""],
      ...["bbbb bbbb       bbbb bbbb", "bbbb bbbb       bbbb bbbb"],
    ],
  ]);
});

test("code across the columns takes no more of the margins than it needs", () => {
  const sides = { left: 2, right: 2 };
  const document = documentOf([{ kind: "code", lines: ["x".repeat(20)] }]);
  expect(set(document, 32, 9, { columns: 2, margins: sides, spareMargins: sides }).rows).toEqual([
    [`  ${"x".repeat(20)}`],
  ]);
});

test("a picture stands across the columns, and goes whole to the next page if it must", () => {
  const image = { kind: "image", alt: "", source: "", picture: { width: 560, height: 200 } };
  const blocks = [rowsOf("a", 4), image, rowsOf("b", 4)];
  expect(shapes(blocks, 12)).toEqual(["aa ▒▒▒▒▒▒ bb|aa ▒▒▒▒▒▒ bb"]);
  expect(shapes(blocks, 8)).toEqual(["aa|aa", "▒▒▒▒▒▒|▒▒▒▒▒▒", "bb|bb"]);
  expect(inTwo(blocks, 8).faults).toContain("short-page");
});

test("typed lines stay in their columns, which take the margins' room if they need it", () => {
  const lines = ["0123456789abcd", "b", "c", "d"];
  const document = { ...documentOf([{ kind: "code", lines }]), asTyped: true };
  const sides = { left: 2, right: 2 };
  expect(set(document, 32, 9, { columns: 2, margins: sides, spareMargins: sides }).rows).toEqual([
    ["0123456789abcd    c", "b                 d"],
  ]);
});

test("pages are given before the whole reading is set", () => {
  let hyphenated = 0;
  const hyphenator = () => (hyphenated++, []);
  const document = documentOf(Array(2000).fill(paragraph("ferry timetable and tolls")));
  layout([{ document, hyphenator }], geometry(28, 10), { columns: 2 }).next();
  expect(hyphenated).toBeGreaterThan(0);
  expect(hyphenated).toBeLessThan(200);
});

test.each([
  [geometry(40, 20), /too narrow for 3 columns.*`columns: 2`/],
  [geometry(80, 0), /columns need pages.*`pageLength`/],
])("columns that cannot be set are refused at the call: %#", (page, message) => {
  expect(() => layout([], page, { columns: 3 })).toThrow(message);
});
