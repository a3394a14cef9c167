import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { decodeText } from "../../../src/read/encoding/decode.js";
import { read } from "../outline.js";

const UNICODE = ["utf-8", "utf-16le", "utf-16be"];
const WESTERN = ["windows-1252", "macroman"];
const CENTRAL = ["windows-1250", "iso-8859-2", "cp852"];
const CYRILLIC = ["windows-1251", "koi8-r", "cp866", "iso-8859-5"];

describe.each([
  ["It’s a “naïve” café — really…", WESTERN],
  ["The price is £5.", WESTERN],
  ["A café.", WESTERN],
  ["Où est passé l'été ? Déjà Noël, garçon.", [...WESTERN, "iso-8859-1", "cp850"]],
  ["Le cœur de l'œuvre coûte 5 €.", ["windows-1252", "iso-8859-15"]],
  ["Grüße aus Köln, schöne Mädchen.", [...WESTERN, "cp437"]],
  ["¿Dónde está el niño? Mañana.", WESTERN],
  ["Não há coração sem ilusões.", WESTERN],
  ["Blåbær og rødgrød på øen.", WESTERN],
  ["Zażółć gęślą jaźń.", CENTRAL],
  ["Ile cię trzeba cenić, ten tylko się dowie. Dziś piękność twą widzę.", CENTRAL],
  ["Příliš žluťoučký kůň úpěl ďábelské ódy.", CENTRAL],
  ["Árvíztűrő tükörfúrógép, és ő is.", CENTRAL],
  ["Привет, мир!", CYRILLIC],
  ["Село Уклеево лежало в овраге.", CYRILLIC],
  ["Її ґанок є в Києві, і він стоїть.", ["windows-1251", "koi8-u"]],
  ["Καλημέρα σε όλο τον κόσμο.", ["windows-1253", "iso-8859-7"]],
  ["Çocuğun ışığı güneş gibi.", ["windows-1254"]],
  ["أهلا بكم في المكتبة، هل تريد كتابا؟", ["windows-1256"]],
  ["به کتاب\u200cفروشي ما خوش آمديد، چه خبر؟", ["windows-1256"]],
  ["תודה שקניתם אצלנו", ["windows-1255"]],
  ["ร้านกาแฟของเราเปิดทุกวัน", ["tis-620"]],
  ["吾輩は猫である。名前はまだ無い。", ["shift_jis", "euc-jp", "gbk"]],
  ["学而时习之，不亦说乎？", ["gbk"]],
  ["有朋自遠方來，不亦樂乎？", ["big5", "gbk"]],
  ["나는 한국어를 배우고 있습니다.", ["euc-kr"]],
])("%s", (sentence, legacy) => {
  const source = `# 1\n\n${sentence}\n\n- a\n- b\n`;

  test.each([...UNICODE, ...legacy])("is one document in %s, with any line end", async (encoding) => {
    const { document } = await read(source);
    for (const end of ["\n", "\r\n", "\r", "\r\r\n"]) {
      for (const addBOM of UNICODE.includes(encoding) ? [false, true] : [false]) {
        const result = await read(iconv.encode(`${source.replaceAll("\n", end)}\x1a`, encoding, { addBOM }));
        expect(result.document).toEqual(document);
        expect(result.warnings).toEqual(
          addBOM || encoding === "utf-8" ? [] : [expect.stringMatching(/guessed.*`encoding`/)],
        );
      }
    }
  });
});

async function decode(bytes, options = {}) {
  const warnings = [];
  const text = await decodeText(Buffer.from(bytes, "latin1"), {
    warn: (message) => warnings.push(message),
    ...options,
  });
  return [text, ...warnings];
}

test("the user's word overrides a guess and a declaration", async () => {
  expect(await decode("\xe9", { encoding: "KOI8-R", declared: "latin1" })).toEqual(["И"]);
  expect(await decode("\x8e\xdb", { encoding: "MacRoman" })).toEqual(["é€"]);
  expect(await decode("\xc3\xa9\x93", { encoding: "latin1" })).toEqual(["Ã©“"]);
  expect(await decode("\xe9", { encoding: "utf-8" })).toEqual([
    "\ufffd",
    expect.stringContaining("not valid utf-8"),
  ]);
});

test.each(["klingon", "base64", ""])("the encoding %j is refused", async (encoding) => {
  await expect(decode("a", { encoding })).rejects.toMatchObject({
    kind: "input",
    message: expect.stringContaining("there is no encoding"),
  });
});

test("a declaration holds unless the bytes belie it", async () => {
  expect(await decode("\xe9", { declared: "windows-1251" })).toEqual(["й"]);
  expect(await decode("\xc3\xa9", { declared: "iso-8859-1" })).toEqual(["é"]);
  expect(await decode("caf\xe9", { declared: "utf-8" })).toEqual([
    "café",
    expect.stringContaining("guessed"),
  ]);
});

test("UTF-8 with a stray byte stays UTF-8", async () => {
  expect(await decode("na\xc3\xafve \xe2\x80\x94 it\x92s")).toEqual([
    "naïve — it’s",
    expect.stringContaining("1 byte"),
  ]);
});

test("UTF-32, ISO-2022-JP, padding and rare line ends", async () => {
  expect(await decode(iconv.encode("é\n", "utf-32le", { addBOM: true }))).toEqual(["é\n"]);
  expect(await decode("\x1b$B$3$s\x1b(B")).toEqual(["こん", expect.stringContaining("iso-2022-jp")]);
  expect(await decode(`Some text.\r\n\x1a${"\0".repeat(99)}`)).toEqual(["Some text.\n"]);
  expect(await decode(Buffer.from("a\x85b\u2028c\u2029d"))).toEqual(["a\nb\nc\n\nd"]);
  expect(await decode("a\n\rb\n\r\n\rc")).toEqual(["a\nb\n\nc"]);
});
