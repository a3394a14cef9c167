import { describe, expect, test } from "vitest";
import { layout } from "../../../src/layout/index.js";
import { documentOf, geometry, heading, initials, paragraph, rowsOf, set, text } from "../helpers.js";

const pageBreak = { kind: "pageBreak" };
const shapes = (blocks, length, options) => set(documentOf(blocks), 9, length, options).rows.map(initials);

describe("page breaks", () => {
  test("pages are full, and none opens with an empty row", () => {
    expect(shapes([rowsOf("a", 6), rowsOf("b", 8)], 6)).toEqual(["aaaaaa", "bbbbbb", "bb"]);
  });

  test("no widow", () => expect(shapes([rowsOf("a", 7)], 6)).toEqual(["aaaaa", "aa"]));

  test("no orphan", () => expect(shapes([rowsOf("a", 4), rowsOf("b", 4)], 6)).toEqual(["aaaa", "bbbb"]));

  test("the same in double spacing", () => {
    expect(shapes([rowsOf("a", 5)], 7, { spacing: 2 })).toEqual(["a a a", "a a"]);
    expect(shapes([rowsOf("a", 2), rowsOf("b", 2)], 9, { spacing: 2 })).toEqual(["a a   b b"]);
  });

  test("the same across hard breaks, and in a quote in a list", () => {
    const content = [..."abcde"].flatMap((letter) => [text(letter), { kind: "break" }]);
    expect(shapes([{ kind: "paragraph", content }], 4)).toEqual(["abc", "de"]);
    const list = { kind: "list", tight: true, items: [[{ kind: "quote", blocks: [rowsOf("a", 5)] }]] };
    expect(set(documentOf([list]), 13, 4).rows.map((rows) => rows.length)).toEqual([3, 2]);
  });

  test("a paragraph is set a row longer where that fills the page", () => {
    const blocks = [paragraph("aa aa aa aa aa aa aa aa aa aa aa aa"), rowsOf("b", 3)];
    expect(shapes(blocks, 0)).toEqual(["aaaa bbb"]);
    expect(shapes(blocks, 6)).toEqual(["aaaaa", "bbb"]);
  });

  test("so is a paragraph of one row, but only to spare a fault", () => {
    expect(shapes([rowsOf("a", 2), paragraph("b b b b"), rowsOf("c", 3)], 6)).toEqual(["aa bb", "ccc"]);
    expect(shapes([rowsOf("a", 2), paragraph("b b b b"), rowsOf("c", 3)], 5)).toEqual(["aa b", "ccc"]);
  });

  test("a page does not end in a hyphen", () => {
    const blocks = [paragraph("aaaa aaaa bbbb bbbb cc ccccc\xadddd dddd eeee eeee ffff ffff")];
    expect(set(documentOf(blocks), 9, 0).rows[0][2]).toBe("cc ccccc-");
    expect(set(documentOf(blocks), 9, 3).rows.filter((rows) => rows.at(-1).endsWith("-"))).toEqual([]);
  });

  test("a run of headings stays with two rows of what follows", () => {
    const blocks = [rowsOf("a", 3), heading(3, "H"), heading(4, "I"), rowsOf("b", 4)];
    expect(shapes(blocks, 9)).toEqual(["aaa", "H I bbbb"]);
    expect(shapes(blocks, 10)).toEqual(["aaa H I bb", "bb"]);
  });

  test("the gap above a heading grows to fill a page, and in double spacing the one below it can go", () => {
    const blocks = [rowsOf("a", 2), heading(3, "H"), rowsOf("b", 2), rowsOf("c", 3)];
    expect(shapes(blocks, 9)).toEqual(["aa  H bb", "ccc"]);
    expect(shapes(blocks, 11, { spacing: 2 })).toEqual(["a a   H b b", "c c c"]);
  });

  test("a one-row paragraph is not company enough for a heading", () => {
    const blocks = [rowsOf("a", 3), heading(3, "H"), rowsOf("b", 1), rowsOf("c", 2)];
    expect(shapes(blocks, 7)).toEqual(["aaa", "H b cc"]);
  });

  test("on a page of one row the rules give way, and the report says where", () => {
    const { rows, report } = set(documentOf([heading(2, "H"), rowsOf("a", 3)]), 9, 1, { firstPage: 5 });
    expect(rows.map(initials)).toEqual(["H", "a", "a", "a"]);
    expect(report.faults).toEqual([
      { kind: "stranded-heading", page: 5, row: 1 },
      { kind: "stranded-heading", page: 6, row: 1 },
      { kind: "widow", page: 7, row: 1 },
    ]);
  });
});

describe("forced pages", () => {
  const chapters = [
    heading(1, "A"),
    rowsOf("a", 1),
    heading(2, "B"),
    rowsOf("b", 1),
    heading(1, "C"),
    rowsOf("c", 1),
  ];

  test("headings open a page up to the chosen level", () => {
    expect(shapes(chapters, 20)).toEqual(["A= a B- b", "C= c"]);
    expect(shapes(chapters, 20, { newPageLevel: 2 })).toEqual(["A= a", "B- b", "C= c"]);
    expect(shapes(chapters, 20, { newPageLevel: 0 })).toEqual(["A= a B- b C= c"]);
  });

  test("on an endless page only a page break or a reading does", () => {
    expect(shapes([...chapters, pageBreak, rowsOf("d", 1)], 0)).toEqual(["A= a B- b C= c", "d"]);
  });

  test("no page is blank, and headings share one unless a page break parts them", () => {
    const blocks = [pageBreak, heading(1, "A"), heading(1, "B"), rowsOf("a", 1), pageBreak, pageBreak];
    expect(shapes([...blocks, heading(1, "C"), rowsOf("c", 1), pageBreak], 20)).toEqual(["A= B= a", "C= c"]);
  });

  test("a page break also follows a title or a heading, and comes before a last heading", () => {
    const blocks = [pageBreak, heading(1, "A"), pageBreak, rowsOf("a", 1), pageBreak, heading(1, "E")];
    const { rows, faults } = set(documentOf(blocks, { title: "The Cover" }), 9, 20);
    expect([rows.map(initials), faults]).toEqual([["T", "A=", "a", "E="], []]);
  });

  test("a heading that nothing follows opens no page", () => {
    expect(shapes([rowsOf("a", 1), heading(1, "E")], 20)).toEqual(["a E="]);
  });

  test("an empty reading gives no pages", () => {
    const { rows, report } = set(documentOf([paragraph("\xa0"), heading(1, ""), pageBreak]), 40, 20, {
      toc: true,
    });
    expect([rows, report]).toEqual([[], { pages: 0, rows: 0, faults: [], cost: 0 }]);
  });
});

describe("a reader", () => {
  const walden = documentOf(
    [heading(1, "Economy"), paragraph("One."), heading(1, "Sounds"), paragraph("Two.")],
    {
      title: "Walden",
      author: "Thoreau",
      date: "1854",
    },
  );
  const nature = documentOf([paragraph("Three.")], { title: "Nature", author: "Emerson" });

  test("each reading opens a page under its title, which its first chapter shares", () => {
    const { rows, pages } = set([walden, nature], 20, 20, { header: undefined, firstPage: 9 });
    expect(rows).toEqual([
      [
        "                 [9]",
        "",
        "       Walden",
        "      Thoreau",
        "        1854",
        "",
        "Economy",
        "=======",
        "",
        "One.",
      ],
      ["                [10]", "", "Sounds", "======", "", "Two."],
      ["                [11]", "", "       Nature", "      Emerson", "", "Three."],
    ]);
    expect(pages.map((page) => page.endsReading)).toEqual([undefined, true, true]);
    expect(pages[0].headings).toEqual([
      { level: 0, title: "Walden", row: 2 },
      { level: 1, title: "Economy", row: 6 },
    ]);
    expect(pages[0].rows[6].spans).toEqual([{ text: "Economy", bold: true }]);
  });

  test("the contents come first", () => {
    expect(set([walden, nature], 26, 20, { toc: true }).rows[0]).toEqual([
      "Contents",
      "========",
      "",
      "Walden (Thoreau) ....... 2",
      "  Economy .............. 2",
      "  Sounds ............... 3",
      "",
      "Nature (Emerson) ....... 4",
    ]);
  });

  test("a single reading's title stands above its contents, and only there", () => {
    const { rows, pages } = set(walden, 20, 20, { toc: true });
    expect(rows.slice(0, 2)).toEqual([
      [
        "       Walden",
        "      Thoreau",
        "        1854",
        "",
        "Contents",
        "========",
        "",
        "Economy .......... 2",
        "Sounds ........... 3",
      ],
      ["Economy", "=======", "", "One."],
    ]);
    expect(pages.map((page) => page.endsReading)).toEqual([undefined, undefined, true]);
  });

  test("a single reading with no headings has no contents", () => {
    expect(set(nature, 20, 20, { toc: true }).rows).toEqual(set(nature, 20, 20).rows);
  });

  test("on an endless page the contents have no page numbers", () => {
    expect(set([walden, nature], 26, 0, { toc: true }).rows[0].slice(3)).toEqual([
      "Walden (Thoreau)",
      "  Economy",
      "  Sounds",
      "",
      "Nature (Emerson)",
    ]);
  });

  test("the contents list a reading with no title by its first heading or its opening words", () => {
    const readings = [
      documentOf([
        paragraph("I went to the woods because I wished to live deliberately."),
        heading(2, "Sounds"),
      ]),
      documentOf([heading(1, "Nature"), paragraph("One.")]),
      documentOf([paragraph("Hope is a thing.")], { author: "Dickinson" }),
      documentOf([{ kind: "code", lines: ["x = 1"] }]),
    ];
    expect(set(readings, 50, 20, { toc: true }).rows[0].slice(3)).toEqual([
      "I went to the woods because I wished to... ..... 2",
      "  Sounds ....................................... 2",
      "Nature ......................................... 3",
      "",
      "Hope is a thing. (Dickinson) ................... 4",
      "Untitled ....................................... 5",
    ]);
  });

  test.each([30, 12, 6])("contents of several pages have true numbers at a width of %i", (width) => {
    const blocks = Array.from({ length: 40 }, (_, index) => [
      heading(1, `C${index}x`),
      paragraph("text"),
    ]).flat();
    const { pages, rows } = set(documentOf(blocks), width, 9, { toc: true, firstPage: 70 });
    const listed = [
      ...rows
        .flat()
        .join("\n")
        .matchAll(/(C\d+x)[\s.]+(\d+)$/gm),
    ].map(([, title, page]) => [title, +page]);
    const chapters = pages.flatMap(({ headings = [], number }) =>
      headings.map(({ title }) => [title, number]),
    );
    expect(listed).toEqual(chapters.slice(1));
  });
});

describe("header and footer", () => {
  const essay = documentOf([paragraph("Text.")], {
    title: "Civil Disobedience",
    author: "Thoreau",
    date: "1849",
  });
  const header = (width, options) => set(essay, width, 20, options).rows[0][0];

  test("margins surround them, and the footer stands at the foot", () => {
    const margins = { left: 2, right: 3, top: 1, bottom: 1 };
    expect(
      set(documentOf([paragraph("Text.")]), 16, 9, { margins, header: undefined, footer: "|{page}|" }).rows,
    ).toEqual([["", "          [1]", "", "  Text.", "", "", "", "       1"]]);
  });

  test("three parts stand left, centre and right, and two left and right", () => {
    expect(header(24, { header: "{author}|{date}|p. {page}" })).toBe("Thoreau   1849      p. 1");
    expect(header(12, { header: "{author}|{page}" })).toBe("Thoreau    1");
  });

  test("the number starts at its offset, if it fits", () => {
    expect(header(20, { header: undefined, numberOffset: 8 })).toBe("            [1]");
    expect(header(20, { header: undefined, numberOffset: 1 })).toBe("                 [1]");
    expect(header(20, { header: undefined, numberOffset: 99 })).toBe("[1]");
  });

  test("one that is too long keeps its page number", () => {
    expect(header(26, { header: "{title}|{author}|[{page}]", firstPage: 12 })).toBe(
      "Civil Di...  Thoreau  [12]",
    );
    expect(header(3, { header: "{title}||[{page}]", firstPage: 123 })).toBe("123");
    expect(set(essay, 2, 60, { header: undefined, firstPage: 123 }).faults).toContain("cut-page-number");
  });

  test("the section is the first that starts on the page, or else the one that goes on", () => {
    const blocks = [heading(3, "One"), rowsOf("a", 2), heading(3, "Two"), rowsOf("b", 6)];
    const { rows } = set([documentOf(blocks), documentOf([rowsOf("c", 1)])], 9, 11, { header: "{section}" });
    expect(rows.map((page) => page[0])).toEqual(["One", "Two", ""]);
  });

  test("an endless page has a header only when one or a first page is given", () => {
    const first = (options) => set(documentOf([paragraph("Text.")]), 8, 0, options).rows[0][0];
    expect(first({ header: undefined })).toBe("Text.");
    expect(first({ header: undefined, firstPage: 4 })).toBe("     [4]");
    expect(first({ header: "{page}" })).toBe("1");
  });
});

describe("paginated text", () => {
  const paginated = (...pages) =>
    documentOf([{ kind: "pages", pages: pages.map((rows) => rows.map((row) => [text(row)])) }]);

  test("stands as it is, with no margin or header", () => {
    const { rows, faults } = set(paginated([], ["", "  one  ", ""], [], ["two"], [""]), 20, 10, {
      header: undefined,
      margins: { left: 3, top: 2 },
    });
    expect([rows, faults]).toEqual([[["", "  one"], [], ["two"]], []]);
  });

  test("loses nothing where it does not fit", () => {
    const { rows, report } = set(paginated(["abcdefg", "", "", "h"]), 5, 3);
    expect(rows).toEqual([["abcde", "fg"], ["h"]]);
    expect(report.faults).toEqual([
      { kind: "overwide-row", page: 1, row: 2 },
      { kind: "overlong-page", page: 2, row: 1 },
    ]);
  });
});

test("the cost tells a width that suits the text from one that does not", () => {
  const cost = (width) => set(documentOf([paragraph("word ".repeat(200))]), width, 0).report.cost;
  expect(cost(29)).toBeLessThan(cost(33));
  expect(cost(34)).toBeLessThan(cost(33));
});

test.each([
  [geometry(8, 20, { left: 4, right: 4 }), {}, /`width`.*`margin`/],
  [geometry(40, 4, { top: 2 }), {}, /`pageLength`.*`marginTop`/],
  [geometry(40, 20), { header: "{pages}" }, /`header` has the unknown field \{pages\}/],
  [geometry(40, 20), { footer: "a|b|c|d" }, /`footer` has 4 parts/],
])("bad input is refused at the call: %#", (shape, options, message) => {
  expect(() => layout([], shape, options)).toThrow(
    expect.objectContaining({ kind: "input", message: expect.stringMatching(message) }),
  );
});
