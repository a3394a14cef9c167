import { expect, test } from "vitest";
import { contents } from "../../src/api/contents.js";
import { preview, previewPdf } from "../../src/index.js";
import { numberedProse } from "../support/cli.js";

/** A Markdown reading with these headings, and one word under each. */
const book = (...headings) => ({
  content: headings.map((heading, i) => `${heading}\n\ntext${i}\n`).join("\n"),
  name: "book.md",
});
const listed = async (reading) =>
  (await contents(reading)).parts.map(({ number, title }) => `${number} ${title}`);
const words = async (reading, chapters) =>
  (await preview([reading], { chapters })).match(/text\d+/g).join(" ");

test.each([
  [
    "chapters and their sections",
    ["# Sea", "## Tides", "## Gulls", "# Land"],
    ["1 Sea", "1.1 Tides", "1.2 Gulls", "2 Land"],
  ],
  [
    "a preface does not shift numbered chapters",
    ["# Preface", "# Chapter I. Sea", "# Chapter II. Land", "# Index"],
    ["0 (before the first chapter)", "0.1 Preface", "1 Chapter I. Sea", "2 Chapter II. Land", "3 Index"],
  ],
  [
    "chapters whose numbers run on through books",
    ["# Book One", "## 1. Sea", "## 2. Land", "# Book Two", "## 3. Air"],
    ["1 1. Sea", "2 2. Land", "3 3. Air"],
  ],
  [
    "scenes that start again in each act",
    ["# ACT I", "## Scene 1", "## Scene 2", "# ACT II", "## Scene 1"],
    ["1 ACT I", "1.1 Scene 1", "1.2 Scene 2", "2 ACT II"],
  ],
])("parts: %s", async (_, headings, expected) => expect(await listed(book(...headings))).toEqual(expected));

const FIVE = book("# A", "## A1", "## A2", "# B", "# C", "## C1", "# D", "# E");

test.each([
  ["2", "text3"],
  ["5,1", "text0 text1 text2 text7"],
  ["3-4", "text4 text5 text6"],
  ["4-", "text6 text7"],
  ["1.2-2,2", "text2 text3"],
  ["1-", "text0 text1 text2 text3 text4 text5 text6 text7"],
])("chapters %s", async (chapters, expected) => expect(await words(FIVE, chapters)).toBe(expected));

test.each([
  ["6", /no part 6\. They run from 1 to 5/],
  ["3-2", /rising ranges/],
  ["two", /rising ranges/],
  ["", /rising ranges/],
])("chapters %j is refused", (chapters, message) => expect(words(FIVE, chapters)).rejects.toThrow(message));

test("a reading without headings, or a second reading, is refused", async () => {
  await expect(words({ content: "Only text." }, "1")).rejects.toThrow(/no heading.*`pages`/);
  await expect(preview([FIVE, FIVE], { chapters: "1" })).rejects.toThrow(/one reading/);
});

test("a chapter stands under the reading's title, with just its notes, and the rest cannot fail it", async () => {
  const content =
    "---\ntitle: Coasts\n---\n\n# Sea\n\nSalt[^a] и [tide](https://a.example).\n\n# Land\n\nSoil[^b].\n\n" +
    "[^a]: Of salt.\n[^b]: Of soil[^c].\n[^c]: Of clay.\n";
  const text = await preview([{ content, name: "a.md" }], { chapters: "2", profile: "ascii", strict: true });
  expect(text).toMatch(/Coasts[^]*Land[^]*Soil\s?\[1\][^]*Of soil[^]*Of clay/);
  expect(text).not.toMatch(/salt|example/i);
});

test.each(["escp", "escpos-58"])(
  "the contents give the paper that each part takes on %s",
  async (profile) => {
    const reading = { content: `# A\n\n${numberedProse(25)}\n# B\n\n${numberedProse(3)}`, name: "a.md" };
    const { parts } = await contents(reading, { profile });
    expect(parts).toHaveLength(2);
    for (const { number, pages, paperInches } of parts) {
      let report;
      await preview([reading], { profile, chapters: number, onReport: (given) => (report = given) });
      expect(report).toMatchObject({ pages, paperInches });
    }
  },
);

test("a PDF's own pages can be chosen, and no other reading's", async () => {
  const pdf = [{ content: await previewPdf([FIVE]) }];
  expect((await preview(pdf, { sourcePages: "2,5-" })).match(/text\d+/g)).toEqual(["text3", "text7"]);
  await expect(preview(pdf, { sourcePages: "0" })).rejects.toThrow(/count from 1/);
  await expect(preview([FIVE], { sourcePages: "2" })).rejects.toThrow(/not a PDF/);
});
