import fc from "fast-check";
import { zipSync } from "fflate";
import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { hasControl } from "../../src/text/controls.js";
import { LIMITS } from "../../src/read/limits.js";
import { markdown, read, text } from "./outline.js";

const refused = (reading, cause) =>
  expect(reading).rejects.toMatchObject({ kind: "input", message: expect.stringMatching(cause) });

describe("the format", () => {
  test.each([
    ["*a*", "a.md", "{i a}"],
    ["*a*", "A.TXT", "*a*"],
    ["It is *so*.", undefined, "It is {i so}."],
    ["[a](b)", "README", "a{link b}"],
    ["- a\n- b", undefined, "list: (a; b)"],
    ["2 * 3 * 4 <is> 24", undefined, "code: 2 * 3 * 4 <is> 24"],
    ["    One,\n    Two;", undefined, "verse: One,/Two;"],
    ["<!-- x -->\n<!DOCTYPE html><p>*a*", "a.txt", "*a*"],
    ["<p>one</p>\n\n    <p>two</p>", undefined, "one", "two"],
    ["<div>one</div>\n\n*two*", undefined, "one", "{i two}"],
  ])("of %j named %s", async (source, name, ...blocks) => {
    expect((await read(source, { name })).blocks).toEqual(blocks);
  });

  test("can be stated, but not against the bytes", async () => {
    expect((await read("<html>", { from: "text" })).blocks).toEqual(["<html>"]);
    await refused(text("%PDF-1.4\n"), /is PDF, not text/);
    await refused(read("a", { from: "troff" }), /no format "troff"/);
  });

  test.each(["", " \n\n", "\ufeff", "\x1a"])("%j is an empty reading", async (source) => {
    expect(await read(source)).toMatchObject({ blocks: [], warnings: [] });
  });

  const noise = Buffer.concat(
    Array.from({ length: 16 }, (_, i) => createHash("sha256").update(`${i}`).digest()),
  );
  test.each([
    [/picture cannot be printed/, Buffer.from("89504e470d0a1a0a", "hex")],
    [/locked with a password/, Buffer.from("d0cf11e0a1b11ae1", "hex")],
    [/Unpack it/, Buffer.from("1f8b0800", "hex")],
    [/a program/, "\x7fELF\x02"],
    [/RTF/, "{\\rtf1 a}"],
    [/ZIP archive/, zipSync({ "a.txt": new Uint8Array(1) })],
    [
      /OpenDocument/,
      zipSync({ mimetype: Buffer.from("application/vnd.oasis.opendocument.text") }, { level: 0 }),
    ],
    [/binary file/, noise],
    [/binary file/, Buffer.alloc(500)],
  ])("a file is refused as %s, whatever its name", (cause, bytes) =>
    refused(read(bytes, { name: "a.md" }), cause),
  );
});

describe("cleaning", () => {
  test("takes out controls wherever they are, with one warning", async () => {
    const { metadata, blocks, notes, warnings } = await markdown(
      '---\ntitle: "a\\e[1mb\\tc"\n---\n\x1b[31;1m# red\x1b[0m\n\nd\x1d\0\x9b2J\u202ee&#27;[0m&#x10;f[^1] [g](h\x07i)\n\n![j&#27;](k.png)\n\n    l\x10m\n\n[^1]: n\x1b]0;title\x07o',
    );
    expect(metadata.title).toBe("ab c");
    expect(blocks).toEqual(["h1: red", "def{note 1} g{link hi}", "image: j @ k.png", "code: lm"]);
    expect(notes).toEqual({ 1: ["no"] });
    expect(warnings).toEqual(["control characters were removed from the text."]);
  });

  test("composes accents, and resolves overstrike", async () => {
    expect(await text("Cafe\u0301 N\bNo\bo _\bx\ufeff")).toMatchObject({
      blocks: ["Café No x"],
      warnings: [],
    });
    expect((await markdown("e&#x301;")).blocks).toEqual(["é"]);
  });

  test("leaves no control and no decomposed letter in any document", async () => {
    const marks = [
      "\n",
      "\n\n",
      "    ",
      "---\n",
      "title: ",
      "# ",
      "> ",
      "- ",
      "|a|\n|-|\n",
      "`",
      "```",
      "*",
      "[",
      "](",
      ")",
      "![",
      "[^a]",
      ": ",
      "^[",
      "]",
      "<pre>",
      "<td>",
      "<tr>",
      "<table>",
      "<li>",
      "</ul>",
      "<h1>",
      "<a href=x>",
      "{% a %}",
    ];
    const letters = [
      "word ",
      "e\u0301",
      "\x1b",
      "\x1b[1m",
      "\b",
      "\t",
      "\r",
      "\f",
      "\x9b",
      "\u2028",
      "&#10;",
      "&#27;",
      "&Tab;",
    ];
    // A picture's source names a file, and stays as it was typed.
    const strings = (value) =>
      typeof value === "object" ? Object.values({ ...value, source: "" }).flatMap(strings) : [String(value)];
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.constantFrom(...marks, ...letters), { maxLength: 40, size: "max" }),
        fc.constantFrom("markdown", "text", "pages"),
        async (parts, from) => {
          const { document } = await read(parts.join(""), { from });
          const all = strings([document.metadata, document.blocks, [...document.notes.values()]]);
          expect(all.filter(hasControl)).toEqual([]);
          expect(all.filter((each) => each.includes("e\u0301"))).toEqual([]);
        },
      ),
      { seed: 2, numRuns: 1500 },
    );
  });
});

describe("limits", () => {
  test.each(["> ", "- ", "<blockquote>"])("%j may nest to the limit and no further", async (mark) => {
    expect((await markdown(`${mark.repeat(LIMITS.nesting)}deep`)).blocks[0]).toContain("deep");
    await refused(markdown(`${mark.repeat(LIMITS.nesting + 1)}deep`), /nested more than 100/);
    await refused(markdown(`${mark.repeat(50_000)}deep`), /nested more than 100/);
  });

  test("plain quotes have the same limit", () => refused(text(`${"> ".repeat(50_000)}deep`), /nested/));
  test("size", () =>
    refused(text(Buffer.alloc(LIMITS.textBytes + 1, "a")), /larger than the limit of 32 MB/));
  test("marks", () => refused(text("_a_ ".repeat(LIMITS.marks)), /2 million marks/));
  test("lines", () => refused(text("\n".repeat(LIMITS.lines + 1)), /1 million lines/));

  test.each([
    ["[", "](b)"],
    ["![", "](b)"],

    ["*a ", " a*"],
    ["<i>", "</i>"],
  ])("text inside 3000 of %j is kept", async (open, close) => {
    const { blocks, notes } = await markdown(`${open.repeat(3000)}deep${close.repeat(3000)}`);
    expect(JSON.stringify([blocks, notes])).toContain("deep");
  });
});
