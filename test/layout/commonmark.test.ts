import spec from "commonmark-spec";
import { expect, test } from "vitest";
import { loadHyphenator } from "../../src/typeset/hyphenation.js";
import { cellWidth } from "../../src/text/cells.js";
import { blockLetters, letters, readMarkdown, set } from "./helpers.js";

const hyphenator = loadHyphenator("en");
const examples = await Promise.all(
  spec.tests.map(async ({ number, markdown }) => ({
    number,
    document: await readMarkdown(markdown.replaceAll("→", "\t")),
  })),
);

test.each([
  [72, 60],
  [24, 8],
  [6, 1],
])("every example of the CommonMark spec keeps its text at %i by %i", (width, length) => {
  expect(examples.length).toBeGreaterThan(600);
  for (const { number, document } of examples) {
    const { title = "", subtitle = "", author = "", date = "" } = document.metadata;
    const { rows } = set(document, width, length, { hyphenator, justify: "full" });
    expect({
      number,
      letters: letters(rows.flat().join("")),
      tooWide: rows.flat().filter((row) => cellWidth(row) > width),
      tooLong: rows.filter((page) => page.length > length),
    }).toEqual({
      number,
      letters: letters(title + subtitle + author + date) + blockLetters(document.blocks),
      tooWide: [],
      tooLong: [],
    });
  }
});
