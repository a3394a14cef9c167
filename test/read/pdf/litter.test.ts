import { expect, test } from "vitest";
import { read } from "../outline.js";
import { lines, pages, prose } from "./fixtures.js";

const paragraph = (page, seed, y) => page.font("Times-Roman").fontSize(10).text(prose(seed, 60), 72, y);
const reasons = ({ document }) => document.omissions?.map(({ reason }) => reason).sort() ?? [];

const COVER = [
  "Walden",
  "Author(s): Henry Thoreau",
  "Source: Concord Papers",
  "Stable URL: http://example.org/1",
  "Use of this archive is subject to its terms of use.",
];
const entry = (page, title, number, y) => lines(page, [`${title} ${". ".repeat(60)}${number}`], { y });
const littered = pages(
  (page) => lines(page, COVER),
  (page) => {
    lines(page, ["Contents"], { size: 14 });
    ["Economy", "Reading", "Sounds"].forEach((title, at) => entry(page, title, 3 + at, 130 + 14 * at));
    paragraph(page, 1, 200);
  },
  ...["WALDEN POND", "WA LDEN P0ND", "WALDEN POND", "WALDEH POND"].map((head, at) => (page) => {
    paragraph(lines(page, [head], { y: 40, size: 9 }), 2 + at, 100);
    if (at > 0) return;
    ["40", "30", "20", "10"].forEach((tick, row) => lines(page, [tick], { y: 200 + 20 * row, size: 7 }));
    ["1845", "1850", "1855", "1860"].forEach((tick, column) =>
      lines(page, [tick], { x: 100 + 50 * column, y: 272, size: 7 }),
    );
    lines(page, ["Figure 1: Ice."], { y: 300 });
  }),
);

test("a cover sheet, contents, misread running heads and a chart's scales are left out, on the record", async () => {
  const result = await read(await littered);
  expect(result.metadata).toMatchObject({ title: "Walden", author: "Henry Thoreau" });
  expect(result.blocks).toEqual([
    prose(1, 60),
    prose(2, 60),
    "Figure 1: Ice.",
    prose(3, 60),
    prose(4, 60),
    prose(5, 60),
  ]);
  expect(reasons(result)).toEqual([
    "an archive's cover sheet",
    "dot leaders",
    "running heads and page numbers",
    "the PDF's own contents",
    "the scales of charts",
  ]);
});

test("keepAll keeps them", async () => {
  const result = await read(await littered, { keepAll: true });
  for (const text of ["terms of use", "Sounds . .", "WALDEH POND", "1855"])
    expect(result.blocks.join()).toContain(text);
  expect(reasons(result)).toEqual([]);
});

test("one chosen page still loses its running head, and a page that is not there is refused", async () => {
  const result = await read(await littered, { sourcePages: [{ from: 5, to: 5 }] });
  expect(result.blocks).toEqual([prose(4, 60)]);
  expect(result.document.omissions).toMatchObject([{ count: 1 }]);
  await expect(read(await littered, { sourcePages: [{ from: 7, to: Infinity }] })).rejects.toThrow(
    /no page 7.* 1 and 6/,
  );
});

test("a table of even numbers, a price list and a blank to fill in are text", async () => {
  const { blocks } = await read(
    await pages((page) => {
      lines(page, ["40", "30", "20", "10"]);
      lines(page, ["oak", "elm", "ash", "fir"], { x: 120 });
      ["Boards", "Laths", "Lime"].forEach((name, at) => entry(page, name, at + 1, 200 + 12 * at));
      lines(page, ["The pond ........ in winter.", "", "Figure 1: Wood."], { y: 300 });
    }),
  );
  expect(blocks).toEqual([
    "40 oak",
    "30 elm",
    "20 ash",
    "10 fir",
    "table: /Boards|1/Laths|2/Lime|3",
    "The pond ........ in winter.",
    "Figure 1: Wood.",
  ]);
});

test("a first page gives its title, keeps its bylines out of the headings, and puts its notice last", async () => {
  const { metadata, blocks } = await read(
    await pages(
      (page) => {
        lines(page, ["Walden"], { size: 18, y: 60 });
        lines(page, ["Henry Thoreau", "Concord Academy"], { size: 13 });
        paragraph(lines(page, ["I. ECONOMY"], { x: 280, y: 150 }), 1, 170);
        lines(page, ["Copyright held by the town."], { size: 8, y: 700 });
      },
      (page) => paragraph(lines(page, ["A. Building"], { font: "Times-Italic" }), 2, 120),
    ),
  );
  expect(metadata.title).toBe("Walden");
  expect(blocks).toEqual([
    "Henry Thoreau // Concord Academy",
    "h2: I. ECONOMY",
    prose(1, 60),
    "h3: {i A. Building}",
    prose(2, 60),
    "Copyright held by the town.",
  ]);
});

test("a speaker's name in capitals is no heading", async () => {
  const { blocks } = await read(
    await pages((page) =>
      [1, 2, 3].forEach((at) =>
        paragraph(lines(page, ["HERMIT"], { x: 290, y: 100 * at }), at, 100 * at + 20),
      ),
    ),
  );
  expect(blocks).toEqual([1, 2, 3].flatMap((at) => ["HERMIT", prose(at, 60)]));
});

test("a scrambled font is refused, or left out where it is only a page", async () => {
  const scramble = (text) =>
    text.replace(/[a-z]/g, (letter) => "TsP^W]bcRjhUZOS`ka\\QNXrz_q"[letter.charCodeAt(0) - 97]);
  const scrambled = (page) => page.text(scramble(prose(9, 50)));
  await expect(read(await pages(scrambled))).rejects.toThrow(/fonts do not say which letters.*OCR/);
  const { blocks, warnings } = await read(
    await pages(
      (page) => paragraph(page, 1, 100),
      scrambled,
      (page) => paragraph(page, 2, 100),
    ),
  );
  expect(blocks).toEqual([prose(1, 60), prose(2, 60)]);
  expect(warnings).toEqual([expect.stringMatching(/fonts on page 2 .* left out/)]);
});
