import { inflateSync } from "node:zlib";
import fc from "fast-check";
import * as hb from "harfbuzzjs";
import { describe, expect, test } from "vitest";
import { joinedForms } from "../../src/text/arabic.js";
import { fontBytes, openFont } from "../../src/font/open.js";
import { loadWordFont, shape } from "../../src/font/words.js";
import { cellWidth, clusters } from "../../src/text/cells.js";
import { isShapedWord, scriptOfWord, unshapedIn } from "../../src/text/shaping.js";

/** HarfBuzz does not read WOFF, which is the same tables, deflated. */
function unpacked(woff) {
  const count = woff.readUInt16BE(12);
  const parts = [Buffer.alloc(12 + 16 * count)];
  woff.copy(parts[0], 0, 4, 8);
  parts[0].writeUInt16BE(count, 4);
  for (let index = 0; index < count; index++) {
    const [tag, start, packed, length] = [0, 4, 8, 12].map((at) => woff.readUInt32BE(44 + 20 * index + at));
    const bytes = woff.subarray(start, start + packed);
    [tag, 0, Buffer.concat(parts).length, length].forEach((value, at) =>
      parts[0].writeUInt32BE(value, 12 + 16 * index + 4 * at),
    );
    parts.push(Buffer.concat([packed < length ? inflateSync(bytes) : bytes], (length + 3) & ~3));
  }
  return Buffer.concat(parts);
}

function harfBuzz(bytes) {
  const font = new hb.Font(new hb.Face(new hb.Blob(bytes)));
  return (word) => {
    const buffer = new hb.Buffer();
    buffer.addText(word);
    buffer.guessSegmentProperties();
    hb.shape(font, buffer);
    const places = buffer.getGlyphPositions();
    return buffer
      .getGlyphInfos()
      .map(({ codepoint }, at) => [codepoint, places[at].xAdvance, places[at].xOffset, places[at].yOffset]);
  };
}

const WORDS = {
  devanagari:
    "किताब हिन्दी क्षत्रिय धर्म कार्यों राष्ट्रीय श्री द्वारा ज़िंदगी विद्यार्थी हूँ स्त्री उद्घाटन क्\u200dष क्\u200cष १२३",
  bengali:
    "বাংলা কেন করে দেশের মৌলিক কোথায় বিশ্বে শ্রদ্ধা কর্ম সংস্কৃতি স্বাধীনতা রাষ্ট্র ক্ষেত্রে বিজ্ঞান এহেন নির্যাতন ৯বোড হঠাৎ চাঁদ",
  tamil: "தமிழ் கொடு போகிறேன் கௌரவம் உரிமைகள் ஸ்ரீ பூனை க்ஷ வீடு",
  khmer: "ខ្មែរ សេរីភាព ស្ត្រី ប្រទេស កម្ពុជា ខ្ញុំ ស្រឡាញ់ រឿង",
};

describe.each(Object.entries(WORDS))("%s", (script, words) => {
  test("words have HarfBuzz's glyphs, in its places", async () => {
    const [font, judge] = [await openFont(script), harfBuzz(unpacked(fontBytes(script)))];
    for (const word of words.normalize().split(" ")) {
      const { glyphs, positions } = shape(font, word);
      const ours = glyphs.map(({ id }, at) => [
        id,
        positions[at].xAdvance,
        positions[at].xOffset,
        positions[at].yOffset,
      ]);
      expect(ours, word).toEqual(judge(word));
    }
  });

  test("the font has every character, and any run of them can be drawn", async () => {
    const [font, draw] = [await openFont(script), await loadWordFont()];
    const all = Array.from({ length: 0x1800 }, (_, code) => String.fromCharCode(code));
    const own = all.filter((each) => isShapedWord(each) && scriptOfWord(each) === script);
    expect(own.filter((each) => !font.hasGlyphForCodePoint(each.charCodeAt(0)))).toEqual([]);
    const rest = fc.string({ unit: fc.constantFrom(...own, "\u200c", "\u200d"), maxLength: 6 });
    fc.assert(
      fc.property(fc.constantFrom(...own), rest, (first, more) => {
        const width = 12 * Math.max(1, cellWidth(first + more));
        expect(draw(first + more, width, 24, {}).dots).toContain(1);
      }),
      { seed: 16, numRuns: 60 },
    );
  });
});

test("a vowel sign that is typed after its consonant is drawn before it", async () => {
  const { dots } = (await loadWordFont())("कि", 24, 24, {});
  // Its stem is the first thing that reaches the baseline, where the consonant alone has its loop.
  const stem = Array.from({ length: 9 }, (_, y) => dots.subarray((y + 8) * 24).indexOf(1));
  expect(new Set(stem).size).toBe(1);
  expect(stem[0]).toBeLessThan(5);
});

test("Arabic and Persian have the forms that HarfBuzz chooses", async () => {
  const [font, judge] = [await openFont("regular"), harfBuzz(fontBytes("regular"))];
  const letter = (id) => font.stringsForGlyph(id)[0];
  // A font may have one glyph for a letter and another for its isolated form.
  const isolated = (form) => joinedForms([form])[0];
  for (const word of "السلام لا الأمم إلى شيء مسؤولية بـ پژوهش کتاب\u200cفروشی گچ لآلئ ه\u200d".split(" ")) {
    const expected = judge(word)
      .map(([id]) => letter(id))
      .filter((each) => each.trim());
    const forms = joinedForms(clusters(word))
      .join("")
      .replace(/\p{Cf}/gu, "");
    expect([...forms].reverse(), word).toEqual(expected.map(isolated));
  }
});

test("what is not shaped is named", () => {
  expect(unshapedIn(["తెలుగు", "ܫܠܡܐ ټول"])).toEqual(["Telugu", "Syriac", "ټ"]);
  expect(unshapedIn(["हिन्दी। سلام ہے ไทย ქართული שלום"])).toEqual([]);
});
