import { expect, test } from "vitest";
import { countSpellings, hyphenJoint } from "../../src/text/hyphens.js";
import { joinLines, wrapJoint } from "../../src/text/joining.js";

test.each([
  ["a matter-\nof-fact tone", "a matter-of-fact tone"],
  ["pages 34-\n44", "pages 34-44"],
  ["pre-\nand post-war", "pre- and post-war"],
  ["two-\nto three-year", "two- to three-year"],
  ["de in-\nen uitvoer", "de in- en uitvoer"],
  ["it was tak-\nen away", "it was tak-en away"],
  ["so—\nand so--\nand so -\non", "so—and so--and so - on"],
  ["今日は\n晴れ𠮷\n𠮷", "今日は晴れ𠮷𠮷"],
  ["오늘은\n맑음", "오늘은 맑음"],
])("wrapped lines: %j", (lines, joined) => expect(joinLines(lines.split("\n"), wrapJoint)).toBe(joined));

test.each([
  ["to-", "day", "today", ""],
  ["to-", "day", "to-day, to-day or today", "-"],
  ["to-", "day", "", "-"],
  ["thous-", "and men", "a thousand", ""],
  ["so--", "and", "", undefined],
])("the hyphen of %s %s beside %j", (line, next, elsewhere, joint) =>
  expect(hyphenJoint(line, next, () => countSpellings([elsewhere, line, next]))).toBe(joint),
);
