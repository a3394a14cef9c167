import { expect, test } from "vitest";
import { read } from "../outline.js";
import { lines, pages, rawPdf } from "./fixtures.js";

const shown = async (content, font?) =>
  (await read(rawPdf(`BT /F 10 Tf 72 700 Td ${content} ET`, { font }))).blocks;
const times = (differences) =>
  `/Subtype/Type1/BaseFont/Times-Roman/Encoding<</Differences[1${differences}]>>`;

test("a font that gives every hyphen as a soft one loses none", async () => {
  const content = "(The so\\001called boat ran from 34\\00144, a well\\001) Tj 0 -12 Td (known fact.) Tj";
  expect(
    await shown(content, `${times("/uni00AD")}/FirstChar 0/LastChar 127/Widths[${"500 ".repeat(128)}]`),
  ).toEqual(["The so-called boat ran from 34-44, a well-known fact."]);
});

test("an accent drawn after its letter joins it, and one that stands alone does not", async () => {
  const content = "[(Franc) 390 (\\001) -57 (oise typed \\002 alone.)] TJ";
  expect(await shown(content, times("/cedilla/acute"))).toEqual(["Françoise typed ´ alone."]);
});

test.each([
  ["spaced out", "2.5 Tc (The First Winter) Tj", "The First Winter"],
  [
    "squeezed",
    `[${"In order to meet this need of a robust network"
      .split(" ")
      .map((word) => `(${word})`)
      .join(" -90 ")}] TJ`,
    "In order to meet this need of a robust network",
  ],
  ["parted by character spacing", "(on) Tj 2.5 Tc (ea) Tj 0 Tc [250 (pple)] TJ", "one apple"],
  ["printed twice for bold", "(Walden) Tj 0.3 0 Td (Walden) Tj", "Walden"],
])("words that are %s", async (_, content, text) => {
  expect(await shown(content)).toEqual([text]);
});

test("raised and lowered letters are marked, but not the ending of an ordinal", async () => {
  const raised = (text, rise) => `/F 7 Tf ${rise} Ts (${text}) Tj /F 10 Tf 0 Ts`;
  const content = `(On the 2) Tj ${raised("nd", 4)} ( day we had 10) Tj ${raised("n", 4)} ( of x) Tj ${raised("ij", -2)} ( in all.) Tj`;
  expect(await shown(content)).toEqual(["On the 2nd day we had 10^n of x_(ij) in all."]);
});

test("old TeX's bitmap fonts give their ligatures, their size and whole words", async () => {
  const font = `/Subtype/Type3/FontMatrix[1 0 0 1 0 0]/FontBBox[0 0 1 1]/CharProcs<<>>/Encoding<</Differences[]>>/FirstChar 0/LastChar 127/Widths[${"48 50 52 54 ".repeat(32)}]`;
  const words = ["(The)", "(\\014rst)", "(o\\016cer)", "(ab) -3000 (out)", "(to)", "(set)", "(o\\013.)"];
  expect(await shown(`/F 0.1 Tf [${words.join(" -33000 ")}] TJ`, font)).toEqual([
    "The first officer about to set off.",
  ]);
});

test.each([
  ["A", "narrow", "A narrow"],
  ["A", "fter", "After"],
  ["A", "nother", "Another"],
  ["I", "walked", "I walked"],
  ["I", "magine", "Imagine"],
  ["T", "here", "There"],
])("the drop capital %s before %s, drawn last", async (initial, rest, opening) => {
  const text = [
    `${rest} by the shore of the pond in the morning, when the ice was here and`,
    "the woods were still.",
  ];
  const file = await pages((page) => lines(lines(page, text, { x: 95 }), [initial], { size: 29, y: 99 }));
  expect((await read(file)).blocks.join()).toContain(`${opening} by the shore`);
});

test.each(["1112", "11,12"])("the marks %s are two notes", async (marks) => {
  const text = "Two clerks give the same figure for the crossings of that year.";
  const file = await pages((page) => {
    lines(page, [text]);
    lines(page, [marks], { x: 72 + page.widthOfString(text), y: 99, size: 6 });
    lines(page, ["11 North slip.", "12 South slip."], { y: 700, size: 8 });
  });
  const { blocks, notes } = await read(file);
  expect([blocks, notes]).toEqual([[`${text}{note 1}{note 2}`], { 1: ["North slip."], 2: ["South slip."] }]);
});

test("vertical Japanese is read downwards, from the right", async () => {
  const font =
    "/Subtype/Type0/BaseFont/M/Encoding/Identity-V/ToUnicode/Identity-H/DescendantFonts[<</Type/Font/Subtype/CIDFontType2/BaseFont/M/FontDescriptor<</FontName/M>>>>]";
  const hex = (text) => Buffer.from(text, "utf16le").swap16().toString("hex");
  const blocks = await shown(`400 0 Td <${hex("おやゆずりの")}> Tj -15 0 Td <${hex("むてっぽう")}> Tj`, font);
  expect(blocks.join("").replace(/verse: |\//g, "")).toBe("おやゆずりのむてっぽう");
});

test("a line of Hebrew is read from the right, and its number from the left", async () => {
  const content = "(\\003\\002\\001 \\(1948\\) \\001\\003\\002\\002) Tj";
  expect(
    await shown(
      content,
      `${times("/afii57664/afii57665/afii57666")}/FirstChar 0/LastChar 127/Widths[${"500 ".repeat(128)}]`,
    ),
  ).toEqual(["בבגא (1948) אבג"]);
});

test("a ligature or a Greek letter that is mapped to a sign is read by its glyph's name", async () => {
  const map =
    "1 begincodespacerange <00> <ff> endcodespacerange 3 beginbfchar <01> <21b5> <02> <0000> <03> <2713> endbfchar";
  const font = `${times("/ff/ffi/theta")}/FirstChar 0/LastChar 127/Widths[${"500 ".repeat(128)}]/ToUnicode 5 0 R`;
  const file = rawPdf("BT /F 10 Tf 72 700 Td (The e\\001ect of \\003 is di\\002cult to see.) Tj ET", { font })
    .toString("latin1")
    .replace("trailer", `5 0 obj <</Length ${map.length}>> stream\n${map}\nendstream endobj\ntrailer`);
  expect((await read(Buffer.from(file, "latin1"))).blocks).toEqual(["The effect of θ is difficult to see."]);
});

test("what was typed into a form is warned of, and is on the record", async () => {
  const form = await pages((page) =>
    lines(page, ["Name of the boat:"]).initForm().formText("boat", 200, 100, 90, 12, { value: "Heron" }),
  );
  const { warnings, document } = await read(form);
  expect(warnings).toEqual([expect.stringContaining("typed into the PDF's form")]);
  expect(document.omissions).toMatchObject([{ firstWords: "Heron" }]);
});
