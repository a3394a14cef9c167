import { expect, test } from "vitest";
import { markdown, read, text } from "../outline.js";

test.each([
  [
    "---\ntitle: Walden\nauthor: H. D. Thoreau\ndate: 1854-08-09\n---",
    { title: "Walden", author: "H. D. Thoreau", date: "1854-08-09" },
  ],
  [
    "\n---  \nTITLE: Walden: or, Life in the Woods\nDate: 09.10\n...",
    { title: "Walden: or, Life in the Woods", date: "09.10" },
  ],
  [
    "---\ntitle: 'It''s' # why\nsubtitle: \"a\\u00e9\"\nlang: en_GB\n---",
    { title: "It's", subtitle: "aé", language: "en-GB" },
  ],
  ["---\n  title: Walden\n  author:\n    - Thoreau\n---", { title: "Walden", author: "Thoreau" }],
  ["---\nauthors: [MillJohnStuart, MacDonaldGeorge]\n---", { author: "Mill John Stuart, MacDonald George" }],
  ["---\nauthors: [WordPress]\n---", { author: "WordPress" }],
  ["---\nauthors: [DeQuincey, MacDonald]\n---", { author: "DeQuincey, MacDonald" }],
  ["---\ntitle: Sonnet #18\nlanguage: Deutsch\ndate:\n---", { title: "Sonnet #18", language: "de" }],
  [
    "---\ntitle: >\n  On\n  Liberty\nauthors:\n- Mill\n- 'Taylor'\n---",
    { title: "On Liberty", author: "Mill, Taylor" },
  ],
  [
    "---\ntitle: On\n  *Liberty*\n\n# who\nauthor: [Mill, Taylor]\n---",
    { title: "On Liberty", author: "Mill, Taylor" },
  ],
  [
    '---\ntitle:\n  short: A\n  "long": A B\nauthor:\n  - name: Mill\n    bio: x\n  - {family: Taylor, given: H.}\n---',
    { title: "A B", author: "Mill, H. Taylor" },
  ],
  ["---\nlayout: post\ntags: [a, b]\n---", {}],
  ["---\nweight: 3\n---", {}],
  ["---\n---", {}],
  [
    '+++\nTitle = "Walden"\ndate = 1854-08-09T10:00:00Z\nauthors = [\n  "Mill",\n  "Taylor",\n]\n+++',
    { title: "Walden", date: "1854-08-09T10:00:00Z", author: "Mill, Taylor" },
  ],
  [
    '+++\ntitle = """\nA\nb = c"""\n[menu]\ntitle = "x"\n[[author]]\nname = "Mill"\n+++',
    { title: "A b = c", author: "Mill" },
  ],
  ["Title: Walden\nAuthor: Thoreau", { title: "Walden", author: "Thoreau" }],
  ["% Walden\n% Thoreau", { title: "Walden", author: "Thoreau" }],
])("%j", async (block, metadata) => {
  expect(await markdown(`${block}\n\nText.`)).toEqual(
    expect.objectContaining({ metadata, blocks: ["Text."], warnings: [] }),
  );
});

test.each([
  ['---\ntitle: "Walden\nauthor: Thoreau\n---\nText.', { title: '"Walden', author: "Thoreau" }, ["Text."]],
  ["---\ntitle: Walden\ntags: [a, b\n---\nText.", { title: "Walden" }, ["Text."]],
  ["---\ntitle: Walden\nby Thoreau\n---\nText.", { title: "Walden" }, ["by Thoreau", "Text."]],
  ["---\ntitle: Walden\n\nNote: text.", { title: "Walden" }, ["Note: text."]],
  [
    "---\ntitle: Walden\n\n# One\n\nText.\n\n---\n\nMore.",
    { title: "Walden" },
    ["h1: One", "Text.", "rule", "More."],
  ],
  [
    "---\ntitle: Walden\n\nNote: this is text.\n\nMore.\n\n---",
    { title: "Walden" },
    ["Note: this is text.", "More.", "rule"],
  ],
  ["+++\ntitle = [Walden\n+++\nText.", { title: "[Walden" }, ["Text."]],
])("broken, %j warns and prints", async (source, metadata, blocks) => {
  const warnings = [expect.stringContaining("metadata block")];
  expect(await markdown(source)).toEqual(expect.objectContaining({ metadata, blocks, warnings }));
});

test.each([
  ["---\n\nOne.\n\n---\n\nTwo.", ["rule", "One.", "rule", "Two."]],
  ["---\nNote: read this first\n---\nTwo.", ["rule", "h2: Note: read this first", "Two."]],
  ["---\n# One\n---\nTwo.", ["rule", "h1: One", "rule", "Two."]],
  ["---\nOne.\n\nDate: a fruit.\n\n---", ["rule", "One.", "Date: a fruit.", "rule"]],
  ["Title: a word for\nwhat books have\n\nTwo.", ["Title: a word for what books have", "Two."]],
])("%j has no metadata and loses nothing", async (source, blocks) => {
  expect(await markdown(source)).toEqual(expect.objectContaining({ metadata: {}, blocks, warnings: [] }));
});

test("an abstract opens the reading, and a title is not printed twice", async () => {
  const { blocks } = await markdown(
    "---\ntitle: A\nabstract: |\n  One *two*.\n\n  Three.\n---\n# A\n\nText.",
  );
  expect(blocks).toEqual(["quote: (One {i two}. ¶ Three.)", "Text."]);
});

test("plain text may have a block too, and a text with one and no name is Markdown", async () => {
  const source = "---\ntitle: A\n---\n\nOne\ntwo";
  expect(await text(source)).toMatchObject({ metadata: { title: "A" }, blocks: ["verse: One/two"] });
  expect(await read(source)).toMatchObject({ metadata: { title: "A" }, blocks: ["One two"] });
});
