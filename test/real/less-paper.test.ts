import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { preview } from "../../src/index.js";
import { loadHyphenator } from "../../src/typeset/hyphenation.js";
import { readMarkdown, set } from "../layout/helpers.js";
import { score } from "../support/score.js";

const english = loadHyphenator("en");
const corpus = (path) => readFileSync(new URL(`../../../shared/corpus/${path}`, import.meta.url), "utf8");
const asText = (pages) => pages.map((rows) => rows.map((row) => `${row}\n`).join("")).join("\f");
const NO_FAULTS = {
  overwide: 0,
  overlong: 0,
  blankTops: 0,
  runts: 0,
  widows: 0,
  orphans: 0,
  strandedHeadings: 0,
};

async function reportOn(path, options) {
  let report;
  const text = await preview([{ content: corpus(path), name: path }], {
    ...options,
    onReport: (given) => (report = given),
  });
  return { ...report, text };
}

describe("columns", () => {
  test("Walden in two columns at 17 to the inch takes at most 65% of the sheets", async () => {
    const plain = await reportOn("books/walden.md", { profile: "escp" });
    const dense = await reportOn("books/walden.md", { profile: "escp", pitch: 17, columns: 2 });
    expect(dense.pages).toBeLessThanOrEqual(0.65 * plain.pages);
    // A single column of that width would take as few, so make sure that the middle of the page is empty.
    const middle = dense.width >> 1;
    const inked = dense.text.split(/[\n\f]/).filter((row) => row.slice(middle - 1, middle + 1).trim());
    expect(inked).toEqual([]);
  });

  describe.each(["alice", "walden", "liberty"])("%s", (book) => {
    test.each([
      { columns: 2, width: 53, lines: 58, justify: "full", spacing: 1 },
      { columns: 3, width: 34, lines: 58, justify: "left", spacing: 1 },
      { columns: 2, width: 30, lines: 40, justify: "left", spacing: 2 },
    ])("in $columns columns of $width by $lines, spacing $spacing", async ({ width, lines, ...options }) => {
      const source = corpus(`books/${book}.md`);
      const { columns, spacing } = options;
      const step = width + 4;
      const { rows, pages } = set(await readMarkdown(source), columns * step - 4, lines, {
        ...options,
        hyphenator: english,
      });
      // Each column is scored as a page.
      const cut = rows.map((page) =>
        Array.from({ length: columns }, (_, index) => {
          const column = page.map((row) =>
            [...row]
              .slice(index * step, (index + 1) * step)
              .join("")
              .trimEnd(),
          );
          return column.slice(0, column.findLastIndex(Boolean) + 1);
        }).filter((column) => column.length > 0),
      );
      expect(score(source, asText(cut.flat()), { width, lines })).toMatchObject(NO_FAULTS);

      const endsChapter = (index) =>
        !pages[index + 1] || pages[index + 1].headings?.some(({ level }) => level === 1);
      const full = cut.filter((_, index) => !endsChapter(index)).flat();
      const short = full.filter((column) => lines - column.length >= 2);
      expect(short.length).toBeLessThanOrEqual(full.length / 100);
      for (const page of cut.filter((_, index) => endsChapter(index))) {
        const heights = Array.from({ length: columns }, (_, index) => page[index]?.length ?? 0);
        expect(Math.max(...heights) - Math.min(...heights)).toBeLessThanOrEqual(4 * spacing);
      }
    });
  });
});

describe("footnoted essays and frequent headings", () => {
  test.each([
    [1, 0],
    [2, 1],
  ])(
    "at a spacing of %i, an essay has at most %i short pages or hyphens across a page",
    async (spacing, most) => {
      const { faults } = await reportOn("as-found/md-haynes-mapping.md", { spacing });
      const kinds = faults.map(({ kind }) => kind).filter((kind) => kind !== "split-note");
      expect(kinds.filter((kind) => kind !== "short-page" && kind !== "hyphen-across-page")).toEqual([]);
      expect(kinds.length).toBeLessThanOrEqual(most);
    },
  );

  test.each([1, 2].flatMap((spacing) => [false, true].map((hyphenate) => ({ spacing, hyphenate }))))(
    "with a heading before every seventh paragraph of Alice, at most 1% of pages are short: %o",
    async ({ spacing, hyphenate }) => {
      let count = 0;
      const source = corpus("books/alice.md")
        .split(/\n\s*\n/)
        .map((block) =>
          block.startsWith("#") || ++count % 7 > 0 ? block : `## Section ${count / 7}\n\n${block}`,
        )
        .join("\n\n");
      const hyphenator = hyphenate ? english : undefined;
      const { rows } = set(await readMarkdown(source), 64, 57, { header: undefined, spacing, hyphenator });
      const scores = score(source, asText(rows), { width: 64, lines: 57 });
      expect(scores).toMatchObject(NO_FAULTS);
      expect(scores.shortPages).toBeLessThanOrEqual(scores.pages / 100);
    },
  );
});
