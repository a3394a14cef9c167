import { describe, expect, test } from "vitest";
import { layout } from "../../../src/layout/index.js";
import { loadHyphenator } from "../../../src/typeset/hyphenation.js";
import { documentOf, geometry, letters, paragraph, set, text, wrap } from "../helpers.js";

const hyphenator = loadHyphenator("en");
const WALDEN =
  "I went to the woods because I wished to live deliberately, to front only the essential facts of life, and see " +
  "if I could not learn what it had to teach, and not, when I came to die, discover that I had not lived.";

describe("breaking", () => {
  test("slack is shared out among the rows", () => {
    expect(wrap("aaa bb cc ddddd ee ff", 6)).toEqual(["aaa", "bb cc", "ddddd", "ee ff"]);
  });

  test("the last word never stands alone", () => {
    expect(wrap("one two three four five", 18)).toEqual(["one two three", "four five"]);
  });

  test("a last row of two words joined by a dash is a runt too", () => {
    expect(wrap("one two three four--five", 16)).toEqual(["one two", "three four--five"]);
  });

  test("not even where the last two words fill the row exactly", () => {
    expect(wrap("I am incomprehensibility", 22)).toEqual(["I", "am incomprehensibility"]);
  });

  test("a runt that cannot be avoided is no fault", () => {
    const { rows, faults } = set(documentOf([paragraph("considerable difficulties")]), 14, 0);
    expect([rows, faults]).toEqual([[["considerable", "difficulties"]], []]);
  });

  test.each(["--", "—", "–", "-"])("a row may end after %s", (dash) => {
    expect(wrap(`aaaa bbbb${dash}cccc dd ee`, 11)).toEqual([`aaaa bbbb${dash}`, "cccc dd ee"]);
  });

  test("a flag keeps its dashes, and a closing quote its word", () => {
    expect(wrap("use the --width flag", 12)).toEqual(["use the", "--width flag"]);
    expect(wrap("'so I said--' and left", 11)).toEqual(["'so I", "said--'", "and left"]);
  });

  test("spaced punctuation does not open a row", () => {
    expect(wrap("il dit bonjour ! et il part", 14)).toEqual(["il dit", "bonjour ! et", "il part"]);
  });

  test("no-break spaces, word joiners, soft hyphens and zero-width spaces are honoured and removed", () => {
    expect(wrap("it is 10\xa0km to go", 9)).toEqual(["it is", "10 km", "to go"]);
    expect(wrap("aa bb—\u2060cc dd ee", 6)).toEqual(["aa", "bb—cc", "dd ee"]);
    expect(wrap("a won\xadder\xadful day", 9)).toEqual(["a wonder-", "ful day"]);
    expect(wrap("aaaa bbbb\u200bcccc dd", 9)).toEqual(["aaaa bbbb", "cccc dd"]);
  });

  test("a word wider than the row is cut, and the report says where", () => {
    const { rows, report } = set(documentOf([paragraph("x".repeat(12))]), 8, 0);
    expect(rows).toEqual([["xxxxxxxx", "xxxx"]]);
    expect(report.faults).toEqual([{ kind: "cut-word", page: 1, row: 1 }]);
  });

  test("styles follow their text across rows", () => {
    const content = [text("one "), text("two three", { italic: true }), text(" four")];
    expect(set(documentOf([{ kind: "paragraph", content }]), 10, 0).pages[0].rows).toEqual([
      { spans: [{ text: "one " }, { text: "two", italic: true }] },
      { spans: [{ text: "three", italic: true }, { text: " four" }] },
    ]);
  });
});

describe("hyphenation", () => {
  test("a hyphen is used where it saves a loose row", () => {
    expect(wrap("a truly considerable sum", 17, { hyphenator })).toEqual(["a truly consider-", "able sum"]);
  });

  test("never in code", () => {
    const content = [text("a truly "), text("considerable", { verbatim: true }), text(" sum")];
    expect(wrap(content, 17, { hyphenator })).toEqual(["a truly", "considerable sum"]);
  });

  test("an address stays whole if it can, and otherwise breaks at its own punctuation", () => {
    const words = "see https://example.org/considerable/well-known now";
    expect(wrap(words, 47, { hyphenator })).toEqual([
      "see",
      "https://example.org/considerable/well-known now",
    ]);
    expect(wrap(words, 24, { hyphenator })).toEqual([
      "see https://example.",
      "org/considerable/well-",
      "known now",
    ]);
  });

  test("at most two rows together end in a hyphen", () => {
    const rows = wrap("incomprehensibility ".repeat(40), 30, { hyphenator });
    const ends = rows.map((row) => (row.endsWith("-") ? "-" : ".")).join("");
    expect(ends).toContain("--");
    expect(ends).not.toContain("---");
  });
});

describe("cells", () => {
  test("combining marks take none", () => {
    expect(wrap("q\u0301q\u0301 q\u0301q\u0301 aa bb", 5)).toEqual([
      "q\u0301q\u0301 q\u0301q\u0301",
      "aa bb",
    ]);
  });

  test("Japanese breaks between characters, but not before a stop or after an opening bracket", () => {
    expect(wrap("今日は晴れ。明日「雨」です", 10)).toEqual(["今日は晴", "れ。明日", "「雨」です"]);
  });

  test("a wide character in a measure of one is refused before any page", () => {
    const readings = [{ document: documentOf([paragraph("a ".repeat(500)), paragraph("日")]) }];
    expect(() => layout(readings, geometry(1, 5), {})).toThrow(/two columns wide.*`width`/);
  });
});

describe("justification", () => {
  test("right and centre", () => {
    expect(wrap("one two three four", 11, { justify: "right" })).toEqual(["    one two", " three four"]);
    expect(wrap("one two three four", 12, { justify: "center" })).toEqual(["  one two", " three four"]);
  });

  test("full makes every row flush but the last, with gaps that differ by one at most", () => {
    const rows = wrap(WALDEN, 40, { justify: "full" });
    expect(rows.pop()).not.toContain("  ");
    for (const row of rows) {
      const gaps = row.match(/ +/g).map((gap) => gap.length);
      expect([row.length, Math.max(...gaps) - Math.min(...gaps) <= 1]).toEqual([40, true]);
    }
  });

  test("padding collects on no side and in no river", () => {
    const rows = wrap("word ".repeat(4000), 51, { justify: "full" }).slice(0, -2);
    const wide = rows.map((row) => [...row.matchAll(/ {2,}/g)].map((match) => match.index));
    const all = wide.flat();
    expect(all.reduce((sum, column) => sum + column, 0) / all.length).toBeCloseTo(24.5, 0);
    const stacked = wide.filter((columns, index) =>
      columns.some((column) => wide[index - 1]?.includes(column)),
    );
    expect(stacked).toEqual([]);
  });
});

describe("a paragraph far longer than a piece", () => {
  const source = Array(1000).fill(WALDEN).join(" ");

  test("loses nothing, and has no loose row or fault at the joints", () => {
    const { rows, faults } = set(documentOf([paragraph(source)]), 50, 40, { hyphenator });
    expect(letters(rows.flat().join(""))).toBe(letters(source));
    expect(rows.flat().filter((row) => row.length < 40).length).toBeLessThanOrEqual(1);
    expect(faults).toEqual([]);
  });

  test("gives its first page before most of it has been set", () => {
    let words = 0;
    const counting = () => (words++, []);
    const pages = layout(
      [{ document: documentOf([paragraph(source)]), hyphenator: counting }],
      geometry(50, 20),
      {},
    );
    pages.next();
    const atFirstPage = words;
    Array.from(pages);
    expect(atFirstPage).toBeLessThan(words / 2);
  });

  test.each(["x", "𠮷", "q\u0301", "ab\xad"])("may be one word of %j", (piece) => {
    const word = piece.repeat(20_001);
    expect(letters(wrap(word, 33).join(""))).toBe(letters(word));
  });
});

test("an opening guillemet stays with its word, and a closing one may end a row", () => {
  expect(wrap("Il dit : « Bonjour ! » et il part", 14)).toEqual(["Il dit :", "« Bonjour ! »", "et il part"]);
  expect(wrap("»Guten Morgen« äußerte er da", 14)).toEqual(["»Guten Morgen«", "äußerte er da"]);
});
