import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { loadHyphenator } from "../../../src/typeset/hyphenation.js";
import PATTERNS from "#data/patterns";
import { unpackPatterns } from "../../../src/layout/lines/patterns.js";

const require = createRequire(import.meta.url);

async function hyphenated(language, word) {
  const points = loadHyphenator(language)(word);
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
    expect(loadHyphenator(language)).toBeUndefined();
  },
);

test("every language is packed with all of its patterns", () => {
  expect(Object.keys(PATTERNS).length).toBeGreaterThan(70);
  for (const name of Object.keys(PATTERNS)) {
    const [table, trie, exceptions = {}] = require(`hyphen/patterns/${name}.js`);
    const expected = new Map();
    const walk = (node, word) => {
      const [branches, index] = Array.isArray(node) ? node : typeof node === "number" ? [{}, node] : [node];
      if (index !== undefined) expected.set(word, table[index].join(""));
      for (const letter in branches) walk(branches[letter], word + letter);
    };
    walk(trie, "");

    const read = unpackPatterns(PATTERNS[name]());
    const digits = Buffer.from(read.votes).toString();
    const votesAt = (node) => digits.slice(read.firstVote[node], digits.indexOf(" ", read.firstVote[node]));
    const spell = (node) =>
      node === 0 ? "" : spell(read.parent[node]) + String.fromCharCode(read.letter[node]);
    const nodes = [...read.parent.keys()].filter((node) => read.firstVote[node] > 0);
    const wrong = nodes.filter((node) => expected.get(spell(node)) !== votesAt(node)).map(spell);
    expect({ name, wrong, count: nodes.length }).toEqual({ name, wrong: [], count: expected.size });
    expect([...read.exceptions.keys()]).toEqual(Object.keys(exceptions));
  }
});
