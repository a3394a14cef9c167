import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { loadHyphenator } from "../../../src/layout/index.js";
import { readPatterns } from "../../../src/layout/lines/patterns.js";

const require = createRequire(import.meta.url);

async function hyphenated(language, word) {
  const points = (await loadHyphenator(language))(word);
  return [0, ...points].map((from, index) => word.slice(from, points[index])).join("-");
}

test.each([
  ["en", "hy-phen-ation"],
  ["en-US", "as-so-ciate"],
  ["en", "project"],
  ["en", "“Con-cate-na-tion,”"],
  ["en", "neigh-bor's"],
  ["de-AT", "Sil-ben-tren-nung"],
  ["de", "Bä-cke-rei"],
  ["fr", "l'im-pri-mante"],
  ["pl", "Rzecz-po-spo-li-ta"],
  ["ru", "пе-ре-нос"],
])("%s: %s", async (language, expected) => {
  expect(await hyphenated(language, expected.replaceAll("-", ""))).toBe(expected);
});

test("English keeps three letters after a hyphen, where its patterns alone would leave two", async () => {
  expect(await hyphenated("en", "computer")).toBe("com-puter");
});

test.each(["INTRODUCTION", "readDocument", "example.org", "some_identifier", "/directory", "constructor2"])(
  "%s is no word to hyphenate",
  async (word) => expect(await hyphenated("en", word)).toBe(word),
);

test.each(["ja", "zh", "xx", "", "../package", "constructor"])(
  "there are no patterns for %j",
  async (language) => {
    expect(await loadHyphenator(language)).toBeUndefined();
  },
);

test("every pattern file is read as running it would give it", () => {
  const names = readdirSync(dirname(require.resolve("hyphen/patterns/en-us.js"))).map((file) =>
    file.slice(0, -3),
  );
  expect(names.length).toBeGreaterThan(70);
  // The Church Slavonic file is not valid JavaScript, and is not offered.
  for (const name of names.filter((one) => one !== "cu")) {
    const [table, trie, exceptions = {}] = require(`hyphen/patterns/${name}.js`);
    const expected = new Map();
    const walk = (node, word) => {
      const [branches, index] = Array.isArray(node) ? node : typeof node === "number" ? [{}, node] : [node];
      if (index !== undefined) expected.set(word, index);
      for (const letter in branches) walk(branches[letter], word + letter);
    };
    walk(trie, "");

    const read = readPatterns(name);
    const spell = (node) =>
      node === 0 ? "" : spell(read.parent[node]) + String.fromCharCode(read.letter[node]);
    const nodes = [...read.pattern.keys()].filter((node) => read.pattern[node] > 0);
    const wrong = nodes.filter((node) => expected.get(spell(node)) !== read.pattern[node] - 1).map(spell);
    expect({ name, wrong, count: nodes.length }).toEqual({ name, wrong: [], count: expected.size });
    expect(JSON.stringify(read.table)).toBe(JSON.stringify(table));
    expect([...read.exceptions.keys()]).toEqual(Object.keys(exceptions));
  }
});
