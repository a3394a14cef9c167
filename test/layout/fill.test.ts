import { expect, test } from "vitest";
import { fill } from "../../src/layout/index.js";

const filled = (text, width, options = {}) =>
  fill(text, { width, marginLeft: 0, marginRight: 0, ...options });

test.each([
  [
    "paragraphs and their gaps",
    "one\ntwo three four five\n\n\nsix\r\n",
    "one two three\nfour five\n\n\nsix\n",
  ],
  ["a block indent", "  one two three four five", "  one two three\n  four five\n"],
  [
    "first-line indents",
    "  one two\nthree four five\n  six\nseven",
    "  one two three\nfour five\n  six seven\n",
  ],
  [
    "list items",
    "- one two three four five\n- six\nseven\n10. eight",
    "- one two three\n  four five\n- six seven\n10. eight\n",
  ],
  ["a year that opens a line", "it was in\n1854. so", "it was in\n1854. so\n"],
  [
    "quoting",
    "> one two three four five\n>\n> six\nseven",
    "> one two three\n> four five\n>\n> six\nseven\n",
  ],
  ["headings and fenced code", "# A\none\n```\na  b\nc\n```\ntwo", "# A\none\n```\na  b\nc\n```\ntwo\n"],
  ["hard breaks", "a\nb  \nc\\\nd\ne  \n\n- f  \ng", "a b  \nc\\\nd e\n\n- f  \n  g\n"],
  [
    "indented code, but not indented sentences",
    "Run:\n\n    cd a\n    cc $a  all of them | wc\n\n    It is\n    so.",
    "Run:\n\n    cd a\n    cc $a  all of them | wc\n\n    It is so.\n",
  ],
  ["no-break spaces", "one two three 10\xa0km on", "one two three\n10\xa0km on\n"],
  ["Japanese, which has no spaces", "今日は\n晴れ", "今日は晴れ\n"],
  ["a metadata block", "---\ntitle: A\ndate: 1\n---\na\nb", "---\ntitle: A\ndate: 1\n---\na b\n"],
  ["rules, which are no metadata", "---\na\nb\n---", "---\na b\n---\n"],
  [
    "a long heading or table row",
    "# one two three four\n| one two | three four |",
    "# one two three four\n| one two | three four |\n",
  ],
  ["definitions of notes", "[^1]: a\nb\n[^2]: c", "[^1]: a b\n[^2]: c\n"],
  ["form feeds", "a\nb\n\f\nc\n\fd\n\f", "a b\n\f\nc\n\f\nd\n\f\n"],
  [
    "words that were parted at a hyphen or dash",
    "well-\nknown\n\nso—\nand\n\nso--\nand\n\nso -\non",
    "well-known\n\nso—and\n\nso--and\n\nso - on\n",
  ],
  ["a typed hyphen within its row", "it is the well-known one", "it is the\nwell-known one\n"],
  ["a plus from opening a row", "one two three 44 + five six", "one two three\n44 + five six\n"],
  ["an amount on one row", "it costs € 1 250.00 now", "it costs\n€ 1 250.00 now\n"],
  ["a suspended hyphen", "pre-\nand post", "pre- and post\n"],
  ["nothing", "", ""],
])("fill keeps %s", (_, input, output) => {
  expect(filled(input, 16)).toBe(output);
  expect(filled(output, 16)).toBe(output);
});

test("margins and justification", () => {
  expect(filled("one two three four", 16, { marginLeft: 2, marginRight: 3, justify: "right" })).toBe(
    "      one two\n   three four\n",
  );
});

test("a prefix comes off each line and goes back on, and elsewhere it is text", () => {
  expect(
    filled("  // one // two\n  // three four five\n  //\n  //six\n\n  // seven", 24, { prefix: "// " }),
  ).toBe("  // one // two three\n  // four five\n  //\n  // six\n\n  // seven\n");
});

test("the lines that open and close a comment stay as they are", () => {
  expect(filled("/**\n * one\n * two\n *\n * three\n */", 20, { prefix: " * " })).toBe(
    "/**\n * one two\n *\n * three\n */\n",
  );
});

test("text without the prefix gets it", () => {
  expect(filled("one two three four\n\nfive", 14, { prefix: "# " })).toBe(
    "# one two\n# three four\n#\n# five\n",
  );
});

test("tabs become spaces, and controls and colour codes go", () => {
  expect(filled("\x1b[32mone\x1b[0m two", 40)).toBe("one two\n");
  expect(filled("\tone\x1b two\tthree", 40)).toBe("        one two three\n");
});

test("a prefix or margins that leave no room are refused", () => {
  expect(() => filled("a", 3, { prefix: "// " })).toThrow(/`width`.*`prefix`/);
  expect(() => filled("a", 3, { marginLeft: 3 })).toThrow(/width.*margin/);
});
