import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { createEncoder } from "../../../profiles/encode/encoder.js";
import { createSpeller } from "../../../profiles/encode/speller.js";
import { loadGlyphFont } from "../../../src/font/glyphs.js";
import { oneLine } from "../../../src/text/controls.js";
import { pageOf, printerOf } from "../jobs.js";

vi.mock("../../../src/font/glyphs.js", { spy: true });

const CP437 = { codePages: { cp437: 1 } };

test.each([
  ["a code page comes first", "epson-tm-t88v", {}, {}, "“Œuvre” — ﬁn…", "“Œuvre” — fin…"],
  ["then plain equivalents", "escp", {}, CP437, "“a” — b… «c»", '"a" -- b... «c»'],
  ["accents stay where they can be overstruck", "ascii", {}, {}, "naïve ça", "naïve ça"],
  ["but not over a tall letter, which hides them", "ascii", {}, {}, "À Ça ĺ", "A Ça l"],
  ["such a letter is drawn where it can be", "proprinter", {}, {}, "À", "À"],
  ["quotes and dashes stay where they are free", "epson-fx-850", {}, {}, "“a’s”—b…", "“a’s”—b..."],
  ["and not where each needs a switch", "ibm-proprinter-ii", {}, {}, "“a”—", '"a"--'],
  ["a mark on a space does not stay a mark", "escp", {}, {}, "a \u0301b", "a [U+0301]b"],
  ["and go where they cannot", "ascii", { overstrike: false }, {}, "naïve ça", "naive ca"],
  ["letters stay where they can be drawn", "escp", {}, CP437, "œ Łódź 猫", "œ Łódź 猫"],
  ["and are transliterated where not", "ascii", {}, {}, "œ Łódź Чехов", "oe Lódź Chekhov"],
  [
    "right-to-left letters stay, with what directs them",
    "escpos-58",
    {},
    {},
    "שלום\u200e می\u200cروم",
    "שלום\u200e می\u200cروم",
  ],
  ["alef is a vowel in a word", "ascii", {}, {}, "باب المكتبة می\u200cروم", "bab almktbh myrwm"],
  [
    "vowel signs and unwritten vowels are spelled",
    "ascii",
    {},
    {},
    "दुकान कमल हिन्दी தமிழ்",
    "dukan kamal hindi tamil",
  ],
  ["Thai gains spaces, and vowels follow their consonants", "ascii", {}, {}, "ไปโรงแรม", "pai rongraem"],
  ["a zero-width space between lost words becomes a real one", "ascii", {}, {}, "ไป\u200bมา", "pai ma"],
  ["a ligature for a phrase is written out", "escpos-58", {}, {}, "ﷲ", "الله"],
  ["a shaped word stays whole", "escp", {}, {}, "क्\u200dष", "क्\u200dष"],
  ["emoji lose skin, hair, sex and frame", "escpos-58", {}, {}, "👍🏽 🧑🏿‍🦰 🤷🏻‍♀️ 1️⃣ 👨‍👧", "👍 🧑 🤷 1 👨👧"],
  [
    "a letter outlives a mark that cannot print",
    "escp",
    {},
    { codePages: { cp866: 14 }, graphics: false },
    "а\u0301",
    "а",
  ],
  ["what has no spelling stays visible", "ascii", {}, {}, "a\ue000b\ufffd", "a[U+E000]b[U+FFFD]"],
  ["what has no ink goes", "escp", {}, CP437, "a\u200db é\ufe0f\u200e", "ab é"],
  [
    "layout keeps its marks",
    "ascii",
    {},
    {},
    "a\u00adb\u00a0c\u200bd\u2060e",
    "a\u00adb\u00a0c\u200bd\u2060e",
  ],
  ["other no-break characters become layout's", "ascii", {}, {}, "a\u202fb\u2011c", "a\u00a0b-\u2060c"],
  ["accents are composed", "escp", {}, CP437, "e\u0301", "é"],
])("%s", async (_, id, settings, facts, text, spelled) => {
  expect((await createSpeller(await printerOf(id, settings, facts))).spell(text)).toBe(spelled);
});

test("lists each replacement once, and says which lose something", async () => {
  const speller = await createSpeller(await printerOf("ascii"));
  speller.spell("é’я");
  speller.spell("’");
  expect(speller.replacements()).toEqual([
    { from: "’", to: "'", count: 2, lossy: false },
    { from: "я", to: "ya", count: 1, lossy: true },
  ]);
});

test("the glyph font is opened only for texts that need it", async () => {
  const printer = await printerOf("epson-fx-850");
  vi.mocked(loadGlyphFont).mockClear();
  const latin = ["plain", "“été”—San\u00a0Pau\u00adlo…\u200e"];
  await createSpeller(printer, latin);
  await createEncoder(printer, latin);
  expect(loadGlyphFont).not.toHaveBeenCalled();
  expect((await createSpeller(printer, ["я\ufe0f"])).spell("я\ufe0f")).toBe("я");
});

test.each(["ascii", "escp", "epson-tm-t88v"])("%s can print whatever was spelled for it", async (id) => {
  const printer = await printerOf(id);
  const encoder = await createEncoder({ ...printer, columns: Infinity });
  const speller = await createSpeller(printer);
  const awkward = fc.constantFrom(
    ..."ae \u0301\u0308\u20dd\u200d\ufe0f\u00ad\u00a0\u3000\u3099\u1161\u05b8—か\u034f",
  );
  const common = fc.integer({ min: 0xa0, max: 0x33ff }).map((code) => String.fromCharCode(code));
  const any = fc.string({ unit: "binary", minLength: 1, maxLength: 1 });
  fc.assert(
    fc.property(fc.string({ unit: fc.oneof(awkward, common, any), maxLength: 8 }), (text) => {
      const spelled = speller.spell(oneLine(text));
      const laidOut = spelled.replace(/[\u00ad\u200b\u2060]/g, "").replaceAll("\u00a0", " ");
      expect([...encoder.rows(pageOf(laidOut))]).toHaveLength(1);
    }),
    { seed: 5, numRuns: 3000 },
  );
});
