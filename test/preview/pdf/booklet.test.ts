import { getDocumentProxy } from "unpdf";
import { expect, test } from "vitest";
import { encode, previewPdf } from "../../../src/index.js";

const pages = (count) => [
  {
    content: Array.from({ length: count }, (_, i) => `# page${i + 1}\n`).join("\nText.\n\n") + "\nText.",
    name: "a.md",
  },
];

test.each([
  ["letter", [792, 612]],
  ["a4", [842, 595]],
])("a booklet on %s is padded to a multiple of four, and reads in order when folded", async (paper, size) => {
  const pdf = await getDocumentProxy(new Uint8Array(await previewPdf(pages(6), { booklet: true, paper })));
  const sides = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const side = await pdf.getPage(number);
    expect(side.view.slice(2).map(Math.round)).toEqual(size);
    const halves = ["-", "-"];
    for (const { str, transform } of (await side.getTextContent()).items)
      if (str.includes("page")) halves[transform[4] < size[0] / 2 ? 0 : 1] = str.replace(/\D/g, "");
    sides.push(halves.join(" "));
  }
  expect(sides).toEqual(["- 1", "2 -", "6 3", "4 5"]);
});

test("only a PDF can be a booklet", () =>
  expect(encode(pages(2), { booklet: true })).rejects.toThrow(/only be a PDF/));
