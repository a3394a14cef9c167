import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dump, encode, preview, profiles } from "../../src/index.js";
import { isRasterLanguage } from "../../src/model/printer.js";
import { cellWidth } from "../../src/text/cells.js";
import { numberedProse } from "../support/cli.js";

const GENERIC = ["ascii", "escp", "escp2", "escpos-58", "escpos-80"];
const PLAIN =
  "a of the paper printer characteristically well-known extraordinarilyunbreakablecompoundword".split(" ");
const FOREIGN = "déjà Straße żółć “quoted” wait… one—two овраг 坊っちゃん cafe\u0301".split(" ");

const documents = (words) => {
  const word = fc
    .tuple(fc.constantFrom(...words), fc.constantFrom("", "", "", "", "*", "**"))
    .map(([text, mark]) => mark + text + mark);
  const text = (maxLength) =>
    fc.array(word, { minLength: 1, maxLength, size: "max" }).map((list) => list.join(" "));
  const block = fc.oneof(
    text(60),
    text(60),
    fc
      .tuple(fc.constantFrom("# ", "## ", "> ", "- ", "- an\n  - "), text(12))
      .map(([mark, rest]) => mark + rest),
    text(12).map((line) => `\`\`\`\n${line}\n\`\`\``),
  );
  return fc.array(block, { minLength: 1, maxLength: 8 }).map((blocks) => blocks.join("\n\n"));
};

const geometries = ({ columns, rows }) =>
  fc.record({
    width: fc.oneof(fc.constant(columns), fc.integer({ min: 16, max: columns })),
    pageLength: fc.oneof(fc.constant(rows), fc.integer({ min: 8, max: 24 })),
    margin: fc.constantFrom(0, 0, 2),
    justify: fc.constantFrom("left", "full", "right", "center"),
    spacing: fc.constantFrom(1, 2),
    lang: fc.constantFrom(undefined, "en"),
  });

const letters = (text) => text.normalize().replace(/\P{L}/gu, "");

/** The preview, once it is known to fit and to be what the printer prints. */
async function printed(content, options) {
  const reading = [{ content, name: "reading.md" }];
  const shown = await preview(reading, options);
  expect(await dump(await encode(reading, options), options)).toEqual({ text: shown, problems: [] });
  for (const page of shown.split("\f")) {
    const rows = page.split("\n").slice(0, -1);
    expect(Math.max(...rows.map(cellWidth))).toBeLessThanOrEqual(options.width);
    expect(rows.length).toBeLessThanOrEqual(options.pageLength || Infinity);
  }
  return shown;
}

describe.each(await profiles())("$id", (model) => {
  test("prints the preview row for row, with no letter lost, added or moved", async () => {
    // A printer that cannot draw every letter transliterates some, which the preview shows too.
    const draws = model.graphics && !["sunmi-v2", "epson-tm-u220"].includes(model.id);
    // Where all is drawn, the dots of the word "a" are also those of a Russian word, and no reader could tell which.
    const plain = isRasterLanguage(model.language) ? PLAIN.map((word) => word.replace(/^a$/, "an")) : PLAIN;
    const words = draws ? [...plain, ...FOREIGN] : plain;
    await fc.assert(
      fc.asyncProperty(documents(words), geometries(model), async (content, geometry) => {
        expect(letters(await printed(content, { ...geometry, profile: model.id }))).toBe(letters(content));
      }),
      { seed: 66, numRuns: GENERIC.includes(model.id) ? 40 : 3 },
    );
  });
});

test("transliterated text prints as its preview shows", async () => {
  const shown = await printed(FOREIGN.join(" "), { profile: "ascii", width: 80, pageLength: 66 });
  expect(shown).toContain("ovrag");
});

describe.each(GENERIC)("%s", (profile) => {
  const reading = [{ content: numberedProse(60) }];

  test("sends little more than the text", async () => {
    const options = { profile, margin: 0 };
    const ratio = (await encode(reading, options)).length / (await preview(reading, options)).length;
    expect(ratio).toBeLessThanOrEqual(profile.startsWith("escpos") ? 1.02 : 1.04);
  });

  test("parts printed separately follow on", async () => {
    const options = { profile, pageLength: 30 };
    const parts = await Promise.all(["1-2", "3-"].map((pages) => encode(reading, { ...options, pages })));
    const pages = (text) => text.split("\f").flatMap((page) => page.split("\n").filter(Boolean));
    expect(pages((await dump(Buffer.concat(parts), options)).text)).toEqual(
      pages(await preview(reading, options)),
    );
  });

  test("takes no command from a reading, its metadata or a header", async () => {
    const attack = "\x1b@\x1dV\x00\x10\x04\x01\x1c&\x9b2J\x07\x0e\x18";
    const content = `---\ntitle: "T\\e@\\x1dV"\nauthor: A${attack}\n---\n\n# H${attack}\n\nx&#27;@ ${attack} \`${attack}\` [l](<u${attack}>)`;
    const options = {
      profile,
      width: 32,
      pageLength: 20,
      header: `{title}|${attack}|{page}`,
      footer: "{section}",
    };
    expect(await printed(content, options)).not.toMatch(/[\x00-\x09\x0b\x0d-\x1f\x7f-\x9f]/);
  });

  test("uses no paper for an empty reading", async () => {
    expect(await encode([{ content: " \n\n" }], { profile })).toHaveLength(0);
  });
});
