import fc from "fast-check";
import { expect, test } from "vitest";
import { fill } from "../../src/layout/index.js";
import { loadHyphenator } from "../../src/typeset/hyphenation.js";
import { cellWidth } from "../../src/text/cells.js";
import { blockLetters, documentOf, letters, set } from "./helpers.js";

const SEED = Number(process.env.SEED ?? 3);
const RUNS = Number(process.env.RUNS ?? 400);
const english = loadHyphenator("en");

const NARROW = [
  ..."a I of the wood pond considerable incomprehensibility well-known so--and é q\u0301 слово 42 — , ( ? »".split(
    " ",
  ),
  "https://example.org/a-b/c?d=e",
  "x".repeat(45),
  ...["\xad", "\xa0", "\xa0\xa0\xa0", "\u200b", "\u2060", "\u200d", "\u0301", " ", " ", " ", " ", " ", "  "],
];
const WIDE = ["日本語の文章です。", "「はい」", "한국어", "\u3000", "𠮷"];
// Notes are written in Greek, so that their letters can be told from those of the text.
const GREEK = ["α", "λογος", "φιλοσοφια", " ", " "];
const isGreek = (letter) => /\p{Script=Greek}/u.test(letter);

function blocksOf(pieces, { hasTables = false } = {}) {
  const words = (most) =>
    fc.array(fc.constantFrom(...pieces), { maxLength: most, size: "max" }).map((all) => all.join(""));
  const text = fc.record(
    { kind: fc.constant("text"), text: words(30), bold: fc.boolean(), verbatim: fc.boolean() },
    { requiredKeys: ["kind", "text"] },
  );
  const content = fc.array(
    fc.oneof(
      { arbitrary: text, weight: 6 },
      fc.constant({ kind: "break" }),
      fc.constant({ kind: "link", url: "https://example.org" }),
      fc.record({ kind: fc.constant("note"), id: fc.constantFrom("a", "b", "c", "missing") }),
    ),
    { maxLength: 4 },
  );
  const picture = fc.record({
    width: fc.integer({ min: 1, max: 900 }),
    height: fc.integer({ min: 1, max: 900 }),
    crisp: fc.boolean(),
  });
  const cells = fc.array(content, { minLength: 2, maxLength: 2 });
  const kind = (name, fields = {}) => fc.record({ kind: fc.constant(name), ...fields });
  const leaves = [
    { arbitrary: kind("paragraph", { content }), weight: 4 },
    kind("heading", { level: fc.integer({ min: 1, max: 4 }), content }),
    kind("verse", { lines: fc.array(content, { maxLength: 4 }) }),
    kind("code", {
      lines: fc.array(words(12), { maxLength: 4 }),
      firstNumber: fc.constantFrom(undefined, undefined, 98),
    }),
    kind("image", { alt: words(5), picture: fc.option(picture, { nil: undefined }) }),
    kind("rule"),
    kind("pageBreak"),
    ...(hasTables
      ? [
          kind("table", {
            align: fc.constant(["center", "right"]),
            head: cells,
            dialogue: fc.boolean(),
            rows: fc.array(cells, { maxLength: 4 }),
          }),
        ]
      : []),
  ];
  const nested = (depth) => {
    if (depth === 0) return fc.array(fc.oneof(...leaves), { maxLength: 3 });
    const blocks = nested(depth - 1);
    const start = fc.constantFrom(undefined, 1, 999);
    const marks = fc.constantFrom(undefined, ["(1)", "", pieces.includes("「はい」") ? "１、" : "[ ]"]);
    const list = kind("list", {
      start,
      marks,
      tight: fc.boolean(),
      items: fc.array(blocks, { maxLength: 3 }),
    });
    return fc.array(fc.oneof(...leaves, list, kind("quote", { blocks })), { maxLength: 2 * depth + 2 });
  };
  return nested;
}

function jobs(pieces, leastMeasure, options) {
  const note = blocksOf(GREEK)(1);
  const margin = fc.nat(2);
  return fc.record({
    blocks: blocksOf(pieces, options)(3),
    notes: fc.record({ a: note, b: note, c: note }, { requiredKeys: [] }),
    measure: fc.oneof(fc.integer({ min: leastMeasure, max: 4 }), fc.integer({ min: 5, max: 80 })),
    bodyRows: fc.oneof(fc.integer({ min: 0, max: 3 }), fc.integer({ min: 4, max: 30 })),
    margins: fc.record({ left: margin, right: margin, top: margin, bottom: margin }),
    justify: fc.constantFrom("left", "full", "right", "center"),
    spacing: fc.constantFrom(1, 1, 2, 3),
    header: fc.constantFrom("", "||[{page}]"),
    footer: fc.constantFrom("", "|- {page} -|"),
    hyphenator: fc.constantFrom(undefined, english),
    isRoll: fc.boolean(),
  });
}

function checkPages({ blocks, notes, measure, bodyRows, ...options }) {
  const { margins, header, footer } = options;
  const top = margins.top + (header ? 2 : 0);
  const length = bodyRows && top + bodyRows + (footer ? 2 : 0) + margins.bottom;
  const width = margins.left + measure + margins.right;
  const { pages, rows, report } = set(documentOf(blocks, {}, notes), width, length, options);

  const problems = [];
  rows.forEach((page, index) => {
    if (length > 0 && page.length > length - margins.bottom) problems.push(["too long", page]);
    if (!page[top]?.trim() || !page.at(-1)) problems.push(["opens or ends empty", page]);
    for (const row of page) {
      if (cellWidth(row) > width - margins.right) problems.push(["too wide", row]);
      if (row.slice(0, margins.left).trim()) problems.push(["in the margin", row]);
      if (/\s$|[\xa0\xad\u200b-\u200d\u2060]/.test(row)) problems.push(["not clean", row]);
    }
    pages[index].rows.forEach(({ slice }, row) => {
      if (!slice) return;
      const last = pages[index].rows[row - slice.index + slice.figure.rows - 1];
      if (last?.slice?.figure !== slice.figure || pages[index].rows[row - slice.index]?.slice?.index !== 0)
        problems.push(["figure not whole", page]);
    });
  });
  expect(problems).toEqual([]);
  expect(report.pages).toBe(pages.length);
  expect(Number.isFinite(report.cost)).toBe(true);

  const printed = [...letters(rows.flat().join(""))];
  const noteLetters = [...blockLetters(Object.values(notes).flat())];
  expect(printed.filter(isGreek).sort().join("")).toBe(noteLetters.sort().join(""));
  return printed.filter((letter) => !isGreek(letter)).join("");
}

test.each([
  ["narrow characters, down to a measure of one cell", NARROW, 1],
  ["wide characters, down to a measure of two", [...NARROW, ...WIDE], 2],
])(
  "no row is too wide, no page too long and no letter lost, added or moved: %s",
  (_, pieces, leastMeasure) => {
    fc.assert(
      fc.property(jobs(pieces, leastMeasure), (job) => {
        expect(checkPages(job)).toBe(blockLetters(job.blocks));
      }),
      { seed: SEED, numRuns: RUNS },
    );
  },
);

test("tables, whose cells stand side by side and whose heads repeat, fit and lose no letter", () => {
  const count = (words, letter) => words.split(letter).length - 1;
  fc.assert(
    fc.property(jobs([...NARROW, ...WIDE], 2, { hasTables: true }), (job) => {
      const printed = checkPages(job);
      const source = blockLetters(job.blocks);
      expect([...new Set(source)].filter((letter) => count(printed, letter) < count(source, letter))).toEqual(
        [],
      );
    }),
    { seed: SEED, numRuns: RUNS },
  );
});

test("columns fit their pages and lose no letter, whatever stands across them", () => {
  const count = (words, letter) => words.split(letter).length - 1;
  const shape = fc.record({
    columns: fc.integer({ min: 2, max: 3 }),
    measure: fc.integer({ min: 44, max: 80 }),
    bodyRows: fc.integer({ min: 1, max: 24 }),
  });
  fc.assert(
    fc.property(jobs([...NARROW, ...WIDE], 2, { hasTables: true }), shape, (job, chosen) => {
      const printed = checkPages({ ...job, ...chosen });
      const source = blockLetters(job.blocks);
      expect([...new Set(source)].filter((letter) => count(printed, letter) < count(source, letter))).toEqual(
        [],
      );
      if (!JSON.stringify(job.blocks).includes('"table"')) expect(printed.length).toBe(source.length);
    }),
    { seed: SEED, numRuns: RUNS },
  );
});

test("fill keeps every letter in order and every row within the width", () => {
  const pieces = [...NARROW, ...WIDE, "\n", "\n", "\n\n", "\n- ", "\n    ", "\n12. ", "\n> ", "\n// ", "\t"];
  const source = fc
    .array(fc.constantFrom(...pieces), { maxLength: 80, size: "max" })
    .map((all) => all.join(""));
  const options = fc.record({
    width: fc.integer({ min: 7, max: 60 }),
    marginLeft: fc.nat(1),
    marginRight: fc.nat(1),
    justify: fc.constantFrom("left", "full", "right", "center"),
    prefix: fc.constantFrom(undefined, "// ", "  "),
    hyphenator: fc.constantFrom(undefined, english),
  });
  fc.assert(
    fc.property(source, options, (input, chosen) => {
      const output = fill(input, chosen);
      expect(letters(output)).toBe(letters(input));
      expect(output.split("\n").filter((row) => cellWidth(row) > chosen.width - chosen.marginRight)).toEqual(
        [],
      );
    }),
    { seed: SEED, numRuns: RUNS },
  );
});
