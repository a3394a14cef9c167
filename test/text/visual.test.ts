// From text in each script to a virtual printer's paper.
import { expect, test } from "vitest";
import { paperPages } from "../../hardware-mocks/paper-pages.js";
import { interpret } from "../../hardware-mocks/virtual-printer.js";
import { createEncoder } from "../../profiles/encode/encoder.js";
import { createSpeller } from "../../profiles/encode/speller.js";
import { rowText } from "../../src/model/page.js";
import { spell } from "../../src/typeset/spelling.js";
import { documentOf, paragraph } from "../layout/helpers.js";
import { encodeJob, pageOf, printerOf } from "../profiles/jobs.js";

async function printed(id, ...rows) {
  const printer = await printerOf(id);
  const { paper } = interpret(encodeJob(await createEncoder(printer, rows), [pageOf(...rows)]), printer);
  return (await paperPages(paper, printer))[0].rows.map(rowText);
}

test.each(["escpos-58", "epson-fx-850", "escp2"])(
  "%s turns Hebrew, and joins Arabic and Persian",
  async (id) => {
    expect(await printed(id, "אב (12) גד", "سلام", "می\u200cپز")).toEqual([
      "\u05d3\u05d2 (12) \u05d1\u05d0",
      " \ufee1\ufefc\ufeb3",
      "\ufeb0\ufb58\ufbfd\ufee3",
    ]);
  },
);

test.each(["escpos-58", "epson-fx-850", "escp2"])(
  "on %s a shaped word fills its cells and no more",
  async (id) => {
    expect(await printed(id, "a किताब b தமிழ் c")).toEqual(["a ▒▒▒▒▒ b ▒▒▒▒ c"]);
  },
);

test.each(["escpos-58", "epson-tm-u220", "ascii"])(
  "%s has every joined form and mirror image of what it accepts",
  async (id) => {
    const printer = await printerOf(id);
    const all = Array.from({ length: 0x3000 }, (_, code) => String.fromCharCode(code));
    const texts = [
      ...all.filter((each) => /\p{Bidi_Mirrored}/u.test(each)).map((sign) => `א${sign}א`),
      ...all.slice(0x590, 0x900).map((each) => `${each} ل${each}${each}${each}`),
    ];
    const speller = await createSpeller(printer, texts);
    const rows = texts
      .map((text) => speller.spell(text))
      .filter((row) => /[^ -~]/.test(row) && row.length < 30);
    const encoder = await createEncoder(printer, rows);
    expect([...encoder.rows(pageOf(...rows))]).toHaveLength(rows.length);
  },
);

test("a script that is not shaped gives a warning, and strict refuses it", async () => {
  const [printer, warnings] = [await printerOf("escpos-58"), []];
  const spelled = (text, options) =>
    spell([documentOf([paragraph(text)])], printer, options, (each) => warnings.push(each));
  await spelled("हिन्दी বাংলা தமிழ் ខ្មែរ ไทย שָׁלוֹם می\u200cروم", { strict: true });
  await spelled("తెలుగు", {});
  expect(warnings).toEqual([expect.stringMatching(/Telugu.*misspelt/)]);
  await expect(spelled("తెలుగు", { strict: true })).rejects.toThrow(/Telugu.*`strict`/);
});
