import { describe, expect, it } from "vitest";
import { renderPdf } from "../../../src/preview/pdf/index.js";
import { geometry, LETTER, page } from "../pages.js";

/** The file's objects by number. Only their streams are compressed. */
async function objectsOf(pages, options = {}) {
  const bytes = await renderPdf(pages, { geometry: geometry(), paperInches: LETTER, ...options });
  const found = Buffer.from(bytes)
    .toString("latin1")
    .matchAll(/^(\d+) 0 obj\n([^]*?)\nendobj$/gm);
  const objects = new Map(Array.from(found, ([, id, body]) => [id, body]));
  return {
    all: (key) => [...objects.values()].filter((body) => body.includes(key)),
    follow: (body, key) => objects.get(new RegExp(`${key} (\\d+) 0 R`).exec(body)?.[1]),
  };
}

describe("renderPdf", () => {
  it.each([
    ["é 日 😀", []],
    [
      "a \ue000 𓀀 \ue000",
      ["platen's fonts lack \ue000 (U+E000), 𓀀 (U+13000), so a replacement mark is drawn instead."],
    ],
  ])("names the characters of %j that no font has", async (row, expected) => {
    const warnings = [];
    await objectsOf([page([row])], { warn: (message) => warnings.push(message) });
    expect(warnings).toEqual(expected);
  });

  it("nests bookmarks by level, each pointing at its row", async () => {
    const heading = (level, title, row) => ({ level, title, row });
    const { all, follow } = await objectsOf([
      page([], { headings: [heading(0, "Walden", 3), heading(2, "Deep", 5), heading(1, "Economy", 9)] }),
      page([], { headings: [heading(2, "Shelter\x1b", 4), heading(0, "On Liberty", 30)] }),
    ]);
    const tree = (item) => {
      if (!item) return [];
      const [, left, top] = /\/XYZ (\S+) (\S+)/.exec(item);
      const name = `${/\/Title \((.*)\)/.exec(item)[1]} at ${left},${(792 - top) / 12}`;
      return [[name, ...tree(follow(item, "/First"))], ...tree(follow(item, "/Next"))];
    };
    expect(tree(follow(follow(all("/Catalog")[0], "/Outlines"), "/First"))).toEqual([
      ["Walden at 0,3", ["Deep at 0,5"], ["Economy at 0,9", ["Shelter at 0,4"]]],
      ["On Liberty at 0,30"],
    ]);
  });

  it("keeps empty pages, on the paper given", async () => {
    const { all } = await objectsOf([page(["a"]), page([]), page(["b"])], {
      paperInches: { width: 8.5, height: 14 },
    });
    expect(all("/MediaBox [0 0 612 1008]")).toHaveLength(3);
  });

  it("embeds the fallback font only when it is needed", async () => {
    const fallbacks = async (text) =>
      (await objectsOf([page([text])]))
        .all("/FontFile2")
        .join()
        .match(/Unifont/g);
    expect([await fallbacks("aж"), await fallbacks("a漢字")]).toEqual([null, ["Unifont"]]);
  });
});
