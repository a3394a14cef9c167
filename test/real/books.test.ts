import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadHyphenator } from "../../src/typeset/hyphenation.js";
import { cellWidth } from "../../src/text/cells.js";
import { readDocument } from "../../src/read/index.js";
import { blockLetters, letters, set } from "../layout/helpers.js";
import { score } from "../support/score.js";

const SHARED = new URL("../../../shared/", import.meta.url);
const english = loadHyphenator("en");

/** The most looseness at 64 by 57, without and with hyphenation. */
const LOOSENESS = { alice: [4.0, 3.5], walden: [3.45, 2.85], liberty: [3.85, 2.85] };
const NO_FAULTS = {
  overwide: 0,
  overlong: 0,
  blankPages: 0,
  blankTops: 0,
  runts: 0,
  widows: 0,
  orphans: 0,
  strandedHeadings: 0,
};
// The first three are the sizes that the scores are stated for. The others show that the weights are general.
const SIZES = [
  [64, 57],
  [42, 40],
  [32, 40],
  [24, 20],
  [28, 66],
  [50, 25],
  [80, 20],
  [80, 66],
];

async function read(path) {
  const bytes = readFileSync(new URL(path, SHARED));
  return { source: bytes.toString(), document: await readDocument(bytes, { name: path, warn() {} }) };
}

describe.each(Object.keys(LOOSENESS))("%s", async (book) => {
  const { source, document } = await read(`corpus/books/${book}.md`);
  const measure = (width, lines, options) => {
    const { rows, faults } = set(document, width, lines, { header: undefined, ...options });
    const text = rows.map((page) => page.map((row) => `${row}\n`).join("")).join("\f");
    return { text, faults, scores: score(source, text, { width, lines }) };
  };
  const cases = SIZES.flatMap(([width, lines]) =>
    [false, true].flatMap((hyphenate) =>
      ["left", "full"].map((justify) => ({ width, lines, hyphenate, justify })),
    ),
  );

  test.each(cases)(
    "$width by $lines, $justify, hyphenate $hyphenate",
    ({ width, lines, hyphenate, justify }) => {
      const { text, faults, scores } = measure(width, lines, {
        justify,
        hyphenator: hyphenate ? english : undefined,
      });
      expect(scores).toMatchObject(NO_FAULTS);
      expect(scores.shortPages).toBeLessThanOrEqual(scores.pages / 100);
      expect(faults.filter((kind) => kind === "short-page").length).toBe(scores.shortPages);
      expect(text).not.toMatch(/(?:\p{L}-\n.*){2}\p{L}-\n/u);
      expect(text.match(/\p{L}-\n\f/gu)?.length ?? 0).toBeLessThanOrEqual(
        scores.pages / 200 + (lines < 40 ? 1 : 0),
      );
      if (width !== 64) return;
      expect(scores.looseness).toBeLessThanOrEqual(LOOSENESS[book][hyphenate ? 1 : 0]);
      expect(scores.hyphenatedPercent).toBeLessThanOrEqual(12);
    },
  );

  test.each(cases.filter(({ width, justify }) => [64, 42, 32].includes(width) && justify === "left"))(
    "$width by $lines, hyphenate $hyphenate, in double spacing",
    ({ width, lines, hyphenate }) => {
      const { scores } = measure(width, lines, {
        spacing: 2,
        hyphenator: hyphenate ? english : undefined,
      });
      expect(scores).toMatchObject(NO_FAULTS);
      expect(scores.shortPages).toBeLessThanOrEqual(scores.pages / 100);
    },
  );
});

describe.each(readdirSync(new URL("corpus/as-found/", SHARED)))("%s", async (name) => {
  const { document } = await read(`corpus/as-found/${name}`);
  const hyphenator = loadHyphenator(document.metadata.language ?? "");
  const { title = "", subtitle = "", author = "", date = "" } = document.metadata;
  const count = (words, letter) => words.split(letter).length - 1;
  const source =
    letters(title + subtitle + author + date) +
    blockLetters([document.blocks, ...document.notes.values()].flat());

  test.each([
    [72, 60],
    [42, 40],
    [32, 24],
  ])("keeps its letters and the main rules at %i by %i", (width, length) => {
    const { rows, faults } = set(document, width, length, { header: undefined, hyphenator });
    // Notes move to the foot and the heads of tables repeat, so letters are counted here, not matched.
    const printed = letters(rows.flat().join(""));
    expect([...new Set(source)].filter((letter) => count(printed, letter) < count(source, letter))).toEqual(
      [],
    );
    expect(rows.filter((page) => page.length > length || page.some((row) => cellWidth(row) > width))).toEqual(
      [],
    );
    expect(faults.filter((kind) => ["runt", "widow", "orphan", "stranded-heading"].includes(kind))).toEqual(
      [],
    );
  });
});
