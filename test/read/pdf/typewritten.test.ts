import { expect, test } from "vitest";
import { previewPdf } from "../../../src/index.js";
import { markdown, read } from "../outline.js";
import { lines, pdf, prose } from "./fixtures.js";

const SOURCE = `---
title: Walden
subtitle: Life in the Woods
author: Henry David Thoreau
date: August 1854
---

${prose(1, 60)}[^a] ${prose(2, 40)}[^b]

## Economy

${prose(3, 400)}

| Item | Cost |
| --- | --- |
| Boards | eight |
| Laths | one |
| Nails | three |

${prose(4, 50)}[^c] It cites [9] too.

[^a]: A *short* note.
[^b]: ${prose(5, 500)}
[^c]: The last.
`;

function reading({ metadata, blocks, notes }) {
  const text = blocks.map((block) => block.replace(/\{note ([^}]+)\}/g, (_, id) => `{${notes[id]}}`));
  return { metadata, text: text.map((block) => block.replace(/\{b (\w+)\}/g, "$1")) };
}

test.each([{}, { justify: "full" }, { spacing: 2, pageLength: 66 }])(
  "platen's own PDF gives back its title block, headings, table and notes: %j",
  async (options) => {
    const file = await previewPdf([{ content: SOURCE, name: "walden.md" }], { pageLength: 40, ...options });
    expect(reading(await read(file))).toEqual(reading(await markdown(SOURCE)));
  },
);

test("justified lines whose wide spaces lie under one another are no table", async () => {
  const rows = [
    "I lived alone in the woods, a mile from any",
    "Concord  neighbor, in a house  that I built",
    "myself,  on the shore of that  pond, and so",
    "earned my living.",
  ];
  const { blocks } = await read(await pdf((document) => lines(document, rows, { font: "Courier" })));
  expect(blocks).toEqual([rows.join(" ").replaceAll("  ", " ")]);
});
