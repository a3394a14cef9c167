import { describe, expect, test } from "vitest";
import { read } from "../outline.js";
import { lines, pages, pdf, prose, rawPdf, scan } from "./fixtures.js";

const PARAGRAPHS = Array.from({ length: 24 }, (_, index) => prose(index, 40 + ((index * 31) % 90)));

describe("paragraphs come back whole", () => {
  test.each([
    ["ragged, with gaps", { paragraphGap: 8 }],
    ["justified and double-spaced, with indents", { indent: 20, align: "justify", lineGap: 12 }],
  ])("%s, under running heads", async (_, options) => {
    const file = await pdf(
      (document) => {
        for (const text of PARAGRAPHS) document.text(text, options);
        for (let page = 0; page < document.bufferedPageRange().count; page++) {
          document.switchToPage(page);
          lines(document, ["Walden, or Life in the Woods"], { y: 36 });
          lines(document, [`Page ${page + 31}`], { x: 300, y: 750 });
        }
      },
      { bufferPages: true },
    );
    expect((await read(file)).blocks).toEqual(PARAGRAPHS);
  });

  test.each([2, 3])("in %i columns under a title", async (columns) => {
    const texts = PARAGRAPHS.slice(0, 8);
    const file = await pdf((document) => {
      document.fontSize(20).text("A Title That Runs Across the Whole Page", { align: "center" });
      document
        .fontSize(10)
        .moveDown()
        .text(texts.join("\n"), { columns, columnGap: 12, height: 560, paragraphGap: 6, align: "justify" });
    });
    const { metadata, blocks } = await read(file);
    expect(metadata.title).toBe("A Title That Runs Across the Whole Page");
    expect(blocks).toEqual(texts);
  });
});

test("headings, emphasis, lists, verse, code and tables are recognised", async () => {
  const file = await pages((page) => {
    lines(page, ["Economy"], { y: 60, size: 14 });
    page
      .fontSize(10)
      .text("I lived ", 72, 90, { continued: true })
      .font("Times-Italic")
      .text("alone", { continued: true });
    page.font("Times-Roman").text(`. ${PARAGRAPHS[1]}`);
    lines(page, ["Building"], { y: 180, font: "Times-Bold" });
    lines(
      page,
      [
        "• boards",
        "   • nails",
        "• lime",
        "",
        "Men say they know many things;",
        "   But lo! they have taken wings",
      ],
      { y: 200 },
    );
    lines(page, ["if (cold)", "  burn(wood);"], { y: 290, font: "Courier" });
    lines(page, ["Boards", "Laths"], { y: 330 });
    lines(page, ["$8.03", "$1.25"], { x: 200, y: 330 });
    lines(page, ["Solitude"], { y: 380, size: 14 });
    lines(page, ["The end."], { y: 410 });
  });
  expect((await read(file)).blocks).toEqual([
    "h2: Economy",
    `I lived {i alone}. ${PARAGRAPHS[1]}`,
    "h3: Building",
    "list: (boards ¶ list: (nails); lime)",
    "verse: Men say they know many things;/    But lo! they have taken wings",
    "code: if (cold)/  burn(wood);",
    "table: /Boards|$8.03/Laths|$1.25",
    "h2: Solitude",
    "The end.",
  ]);
});

test("footnotes become notes, and other small print waits for the paragraph's end", async () => {
  const first = "When I wrote the following pages, or rather the bulk of them, I lived alone, in the woods,";
  const second = "a mile from any neighbor, in a house which I had built myself, on the shore of Walden";
  const third = "Pond, in Concord, Massachusetts, and earned my living by the labor of my hands only.";
  const marked = (page, text, mark) => {
    lines(page, [text]);
    lines(page, [mark], { x: 72 + page.widthOfString(text), y: 99, size: 6 });
    lines(page, [mark], { y: 699, size: 5 });
    lines(page, ["Ibid."], { x: 77, y: 700, size: 8 });
  };
  const file = await pages(
    (page) => marked(page, first, "1"),
    (page) => marked(page, second, "2"),
    (page) => lines(lines(page, [first.toLowerCase()]), ["Printed in Boston."], { y: 700, size: 8 }),
    (page) => lines(page, [third.toLowerCase()]),
  );
  const { blocks, notes } = await read(file);
  expect(blocks).toEqual([
    `${first}{note 1} ${second}{note 2} ${first.toLowerCase()} ${third.toLowerCase()}`,
    "Printed in Boston.",
  ]);
  expect(notes).toEqual({ 1: ["Ibid."], 2: ["Ibid."] });
});

test("headings that count with the pages, and a line that happens to repeat, are text", async () => {
  const tops = ["Yes.", "No.", "Yes.", "Perhaps.", "Never."];
  const file = await pages(
    ...tops.map((top, index) => (page) => {
      lines(page, [`Chapter ${index + 1}`, "", top, "", prose(index, 8)]);
      lines(page, [String(index + 1)], { x: 300, y: 740 });
    }),
  );
  expect((await read(file)).blocks).toEqual(
    tops.flatMap((top, index) => [`Chapter ${index + 1}`, top, prose(index, 8)]),
  );
});

test("ligatures, TeX's accents and soft hyphens give letters", async () => {
  const font = "/Subtype/Type1/BaseFont/Times-Roman/Encoding<</Differences[1/fi/dieresis/uni00AD]>>";
  const content =
    "BT /F 10 Tf 72 700 Td [(The \\001rst theorem of G\\002) 400 (odel is about incom\\003)] TJ 0 -12 Td (pleteness.) Tj ET";
  expect((await read(rawPdf(content, { font }))).blocks).toEqual([
    "The first theorem of Gödel is about incompleteness.",
  ]);
});

test("a page on its side is read, and a stamp across it is not", async () => {
  const file = await pdf((document) => {
    lines(document, ["Downloaded from a library"]);
    document.rotate(90, { origin: [306, 306] }).text(PARAGRAPHS[0], 72, 200);
  });
  expect((await read(file)).blocks).toEqual([PARAGRAPHS[0]]);
});

test("a stated title is used unless a program made it up", async () => {
  const titled = async (Title) =>
    (await read(await pdf((page) => page.text("Text."), { info: { Title, Author: "Thoreau" } }))).metadata;
  expect(await titled("Walden")).toEqual({ title: "Walden", author: "Thoreau" });
  expect(await titled("Microsoft Word - walden.doc")).toEqual({});
});

describe("what cannot be read is named", () => {
  const written = (seed) => (page) => lines(page, [prose(seed, 10)]);
  const stamped = (page) =>
    lines(scan(page), ["Downloaded from a library on the ninth of August"], { y: 760 });
  const unmapped =
    "/Subtype/Type0/BaseFont/Mincho/Encoding/90ms-RKSJ-H/DescendantFonts[<</Type/Font/Subtype/CIDFontType2/BaseFont/Mincho/FontDescriptor<</FontName/Mincho>>>>]";
  test.each([
    [/no text layer: its pages are scanned/, () => pages(scan, scan)],
    [/no text layer: its pages are scanned/, () => pages(stamped)],
    [/mostly scanned, with no text layer on pages 2-4\./, () => pages(written(1), stamped, stamped, stamped)],
    [/locked with a password/, () => pdf(written(1), { userPassword: "walden" })],
    [/damaged or cut short/, async () => (await pages(written(1))).subarray(0, 300)],
    [/damaged or cut short/, () => rawPdf("x\x9c\xff\xff\xff", { filter: "/Filter/FlateDecode" })],
    [
      /fonts do not say which letters/,
      () => rawPdf("BT /F 10 Tf 72 700 Td <82a082a2> Tj ET", { font: unmapped }),
    ],
  ])("%s", async (message, make) => {
    await expect(read(await make())).rejects.toMatchObject({
      kind: "input",
      message: expect.stringMatching(message),
    });
  });

  test("a few scanned pages give a warning, and blank ones none", async () => {
    const { blocks, warnings } = await read(await pages(written(1), scan, () => {}, written(2)));
    expect(blocks).toEqual([prose(1, 10), prose(2, 10)]);
    expect(warnings).toEqual([expect.stringMatching(/no text layer on page 2,/)]);
  });

  test("a file that opens without a password is read", async () => {
    const { blocks, warnings } = await read(await pdf(written(1), { ownerPassword: "walden" }));
    expect([blocks, warnings]).toEqual([[prose(1, 10)], []]);
  });
});
