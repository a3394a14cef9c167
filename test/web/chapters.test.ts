import { expect, test } from "vitest";
import { preview } from "../../src/index.js";
import { chaptersText, tick } from "../../src/web/page/chapters.js";

const PARTS = ["1", "2", "2.1", "2.2", "3", "4"].map((number) => ({ number, title: "" }));
const ALL = PARTS.map(({ number }) => number);
const after = (from, ...clicks) =>
  chaptersText(
    PARTS,
    clicks.reduce((unticked, number) => tick(PARTS, unticked, number, unticked.includes(number)), from),
  );

test("ticks become the shortest ranges", () => {
  expect(after([])).toBeUndefined();
  expect(after(ALL)).toBe("");
  expect(after([], "2")).toBe("1,3-4");
  expect(after([], "3")).toBe("1-2,4");
  expect(after([], "2.1")).toBe("1,2.2-4");
  expect(after([], "2.2")).toBe("1,2.1,3-4");
  expect(after([], "2.1", "2.1")).toBeUndefined();
  expect(after(ALL, "2.2")).toBe("2.2");
  expect(after(ALL, "2.2", "2")).toBe("2");
});

test("each of several readings has its own chapters", async () => {
  const book = (mark) => ({
    name: "book.md",
    content: [1, 2, 3].map((n) => `# Part\n\n${mark}${n}\n`).join("\n"),
  });
  const text = await preview([book("a"), book("b"), book("c")], { chapters: "2-3/all/1" });
  expect(text.match(/\b[abc]\d/g).join(" ")).toBe("a2 a3 b1 b2 b3 c1");
  await expect(preview([book("a")], { chapters: "1/2" })).rejects.toThrow(/a choice for each/);
});
