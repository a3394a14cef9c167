import { expect, test } from "vitest";
import { struckOut } from "../../src/read/inlines.js";
import { line, read } from "./outline.js";

const book = (text) =>
  `A book of ours\n\nTitle: Oars\n\n*** START OF THE PROJECT GUTENBERG EBOOK OARS ***\n\n${text}\n\n` +
  `*** END OF THE PROJECT GUTENBERG EBOOK OARS ***\n\n${"Licence. ".repeat(100)}`;

test("what is left out is on the record, and `keepAll` keeps it", async () => {
  const source = book("We rowed. ".repeat(100));
  const { document, warnings } = await read(source);
  expect(document.omissions).toEqual([
    {
      reason: "Project Gutenberg's header and licence",
      count: 2,
      words: 124,
      firstWords: "A book of ours Title: Oars *** START OF THE PROJECT…",
    },
  ]);
  expect(warnings).toHaveLength(1);

  const kept = await read(source, { keepAll: true });
  expect(kept.blocks.at(-1)).toContain("Licence.");
  expect(kept).toMatchObject({ warnings: [], metadata: { title: "Oars" } });
  expect(kept.document.omissions).toBeUndefined();
});

test("leaving out most of a file gives a warning", async () => {
  expect((await read(book("We rowed."))).warnings.at(-1)).toMatch(
    /most of the file.*124 of 126 words.*`keepAll`/,
  );
});

test("the marks of struck-out text stand inside its spaces", () => {
  const inlines = [" on ", "Monday ", " "].map((text) => ({ kind: "text", text }));
  expect(line(struckOut(inlines))).toBe(" ~~on Monday~~  ");
});
