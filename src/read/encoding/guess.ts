import iconv from "iconv-lite";
import { commonWordCounts } from "../language.js";

// Each candidate decodes the words that are not ASCII, and is charged the bits that they would take in the language
// that suits them best. The cheapest wins. The figures are rough logarithms of how rare each thing is in real text.

/** Each language's letters beyond ASCII, commonest first. */
const LATIN = {
  en: "éèïöüáñçæëêôàóíâäœ",
  fr: "éàèêçôîûâùœëïü",
  de: "üäößé",
  es: "óíáéñúü",
  pt: "ãçéáíóêõúàâô",
  it: "àèùòìé",
  ca: "óéàèíòçúïü",
  nl: "ëéïèöó",
  sv: "äåöé",
  da: "åøæé",
  fi: "äöå",
  is: "ðáíþóéæöúý",
  et: "äõüöšž",
  pl: "łężąóśćńźé",
  cs: "íáěéřýžčšůúňťďó",
  sk: "áíéýčžšúľťôňäďóĺŕ",
  hu: "áéöőóíüúű",
  hr: "čšžćđ",
  ro: "ăîşţâ",
  tr: "ıüşçğöİâî",
  lt: "šėąųžįūčę",
  lv: "āīēšūžņļķčģ",
};
const CYRILLIC = {
  ru: "оеаинтслвркмдпуяыьгзбчйхжшюцщэфёъ",
  uk: "оанивітерскдлумпязьбгчхйцжюшїєщфґ",
  bg: "аоеитнрсвлкдпмзъяугбчцжщхшйфюь",
  sr: "аиоенрсјтудвкмлпзгбшчцћхжњљђфџ",
};
const GREEK = { el: "αοτεινσρπκμυηλςίόάέδγήωύχθφώβξζψϊΐϋ" };
const HEBREW = { he: "יוהלארתבמשנעםדחקכפסןגטצזךףץ" };
const ARABIC = {
  ar: "اليمونرتبعدةهفقسكأحجىإشصطخذضزثءغئآظؤ",
  fa: "ايردنهومتبسلكشزفگعخقجآحپصچطضظغذثئژ",
};
/** With its vowel signs and tone marks, which are as common as letters. */
const THAI = { th: "านรอกเ่งม้ัยีลวดิทสตะปบคหแพขจไใช็ูุื์ึโำผถซธศณษญภฐฟๆฉฝ๊ฤฎฏ๋ฒฮฑฯฆฬ" };

/** Name, alphabets, and the bits that its rarity costs. */
const ONE_BYTE: [string, Record<string, string>, number][] = [
  ["windows-1252", LATIN, 0],
  ["windows-1250", LATIN, 3],
  ["iso-8859-2", LATIN, 4],
  ["macroman", LATIN, 4],
  ["iso-8859-15", LATIN, 5],
  ["windows-1254", LATIN, 6],
  ["windows-1257", LATIN, 7],
  ["cp850", LATIN, 7],
  ["cp437", LATIN, 7],
  ["cp852", LATIN, 8],
  ["windows-1251", CYRILLIC, 2],
  ["koi8-r", CYRILLIC, 4],
  ["koi8-u", CYRILLIC, 5],
  ["cp866", CYRILLIC, 5],
  ["iso-8859-5", CYRILLIC, 6],
  ["maccyrillic", CYRILLIC, 7],
  ["windows-1253", GREEK, 6],
  ["iso-8859-7", GREEK, 6],
  ["windows-1255", HEBREW, 8],
  ["windows-1256", ARABIC, 7],
  // TIS-620, with the quotes and dashes that Windows adds to it.
  ["windows-874", THAI, 8],
];

const JAPANESE =
  /[\u3041-\u30ff日一人大年出本中子見国言上分生手自行者二間事思時気会十家女三前的方入小地合後目長場代私下立部学物月田何来彼話体動社知理山内同心発高実作当新世今書度明五戦力名金性対意用男主通関文]/;
const CHINESE =
  /[的一是不了在人有我他这這个個们們中来來上大为為和国國地到以说說时時要就出会會可也你对對生能而子那得于於着著下自之年过過发發后後作里裡用道行所然家种種事成方多经經么麼去法学學如都同现現当當没沒动動面起看定天分还還进進好小部其些主样樣理心她本前开開但因只从從想实實日文无無]/;
const KOREAN =
  /[이다는의에을를하가고지한서로기은사도리자어대시나인아수그정있니것일들해게적으보전부상만라주구여제요습스과면장우내마되없세]/;
/** Name, its commonest characters, and the range of codes that its standard gives to those in everyday use. */
const TWO_BYTE: [string, RegExp, number, number][] = [
  ["shift_jis", JAPANESE, 0x889f, 0x9872],
  ["gbk", CHINESE, 0xb0a1, 0xd7f9],
  ["euc-jp", JAPANESE, 0xb0a1, 0xcfd3],
  ["big5", CHINESE, 0xa440, 0xc67e],
  ["euc-kr", KOREAN, 0xb0a1, 0xc8fe],
];

const BITS = {
  ascii: 4.5,
  punctuation: 7,
  sign: 11,
  foreignLetter: 15,
  oddity: 19,
  impossible: 40,
  misplaced: 9,
  /** KOI8 and Windows-1251 swap the cases, and would otherwise differ too little. */
  capital: 2,
  /** For each common word by which another language leads, up to a limit. */
  languageBehind: 2,
  wrongLanguage: 6,
  twoByteEncoding: 4,
};
/** The commonest letter of an alphabet, and each place further down. Latin's accented letters are all rare. */
const LETTER_BITS = { latin: { first: 5.5, step: 1 / 3 }, other: { first: 3.2, step: 1 / 6.5 } };
const TWO_BYTE_BITS = { commonest: 7.5, everyday: 12.5, rare: 20, punctuation: 13, overOneByteSign: 3 };
const SAMPLE_BYTES = 2000;
/** The opening that is searched for common words. */
const HINT_BYTES = 4000;
const LETTER = /[\p{L}\p{M}]/u;

/** What languages hardly ever do. */
const MISPLACED = new RegExp(
  [
    // A capital inside a word.
    /\p{Ll}(?=[^\P{Lu}A-Z])|[^\P{Ll}a-z](?=\p{Lu})|[^\P{Lu}A-Z](?=\p{Lu}\p{Ll})/u,
    // A sign inside a word, or an opening one at its end.
    /\p{L}(?=[^\p{L}\p{M}\0-\x7f’´–—…·\xa0\xad\u3000-\u303f\uff00-\uff65]\p{L})|\p{L}(?=[„‚¿¡©§£]|–\p{Ll})/u,
    // Two scripts in a word.
    /[a-zA-Z](?=[\u0370-\u0e7f])|[\u0370-\u0e7f](?=[a-zA-Z])|[a-z](?=[\u3400-\ud7ff][a-z ])/u,
    // A final letter before the end of a word, or a letter that starts none.
    /[ςםןךףץة](?=\p{L})| (?=[ьъыąęů‚ةى][ \p{L}])/u,
    // A Thai sign with no consonant to stand on, or a leading vowel with none to follow it.
    /[^ก-ฮ](?=[\u0e31\u0e34-\u0e3a\u0e47])|[^\u0e31\u0e34-\u0e3aก-ฮ](?=[\u0e48-\u0e4c])| (?=[ะาำ])|[เ-ไ](?![ก-ฮ])/u,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "gu",
);

function signBits(character: string): number {
  if (/[’‘“”„«»–—…،؛؟\xa0]/.test(character)) return BITS.punctuation;
  if (/[€£°§©®™•·¿¡½¼¾×±²³№´‚ºªµ\xad─│═║]/.test(character)) return BITS.sign;
  return /[\p{Cc}\p{Co}\ufffd]/u.test(character) ? BITS.impossible : BITS.oddity;
}

function shapeBits(text: string): number {
  return (
    BITS.misplaced * (text.match(MISPLACED)?.length ?? 0) +
    BITS.capital * (text.match(/[^\P{Lu}A-Z]/gu)?.length ?? 0)
  );
}

function bitsOf(counts: Map<string, number>, bits: (character: string) => number): number {
  let sum = 0;
  for (const [character, count] of counts) sum += count * (character < "\x80" ? BITS.ascii : bits(character));
  return sum;
}

function alphabetBits(character: string, letters: string): number {
  if (!LETTER.test(character) || "ºªµƒˆˇ".includes(character)) return signBits(character);
  const rank = Math.max(letters.indexOf(character), letters.indexOf(character.toLowerCase()));
  if (rank < 0) return BITS.foreignLetter;
  const { first, step } = letters[0]! > "\u0370" ? LETTER_BITS.other : LETTER_BITS.latin;
  return first + rank * step;
}

function ideographBits(character: string, [name, commonest, first, last]: (typeof TWO_BYTE)[number]): number {
  if (commonest.test(character) || /[、。，「」“”？！：（）《》…—\u3000]/.test(character))
    return TWO_BYTE_BITS.commonest;
  if (!/[\u4e00-\ud7a3]/.test(character))
    return /[\u3000-\u303f\uff01-\uff5e]/.test(character)
      ? TWO_BYTE_BITS.punctuation
      : signBits(character) + TWO_BYTE_BITS.overOneByteSign;
  const bytes = iconv.encode(character, name);
  const code = bytes[0]! * 256 + (bytes[1] ?? 0);
  const everyday = code >= first && code <= last && (first < 0xb000 || bytes[1]! > 0xa0);
  return everyday ? TWO_BYTE_BITS.everyday : TWO_BYTE_BITS.rare;
}

/** The first words that hold a byte beyond ASCII. No candidate uses a byte below "0" within a character. */
function sampleOf(file: Buffer): Buffer {
  const words: string[] = [];
  let length = 0;
  for (let at = 0; at < file.length && length < SAMPLE_BYTES; at++) {
    if (file[at]! < 0x80) continue;
    let from = at;
    while (from > at - 20 && file[from - 1]! >= 0x30) from--;
    while (at < from + SAMPLE_BYTES && file[at]! >= 0x30) at++;
    words.push(file.toString("latin1", from, at));
    length += at - from;
  }
  return Buffer.from(` ${words.join(" ")} `, "latin1");
}

/** The likeliest encoding of a text that is not Unicode. */
export function guessEncoding(file: Buffer): string {
  const sample = sampleOf(file);
  // The words that are plain ASCII read the same in every candidate, and hint at the language.
  const hints = commonWordCounts(
    file.toString("latin1", 0, HINT_BYTES).replace(/(?<![^\s])\S*[\x80-\xff]\S*/g, ""),
  ).counts;
  const bestHint = Math.max(...hints.values());
  const languageBits = (language: string) =>
    Math.min(BITS.wrongLanguage, BITS.languageBehind * (bestHint - (hints.get(language) ?? 0)));

  const judge = (name: string, cost: (counts: Map<string, number>) => number) => {
    const text = iconv.decode(sample, name);
    const counts = new Map<string, number>();
    for (const character of text) counts.set(character, (counts.get(character) ?? 0) + 1);
    return { name, bits: cost(counts) + shapeBits(text) };
  };
  const candidates = ONE_BYTE.map(([name, alphabets, rarity]) =>
    judge(name, (counts) => {
      const each = Object.entries(alphabets).map(
        ([language, letters]) =>
          languageBits(language) + bitsOf(counts, (character) => alphabetBits(character, letters)),
      );
      return rarity + Math.min(...each);
    }),
  );
  // The tables of the two-byte encodings are slow to load, and their texts have long runs of high bytes.
  if (
    /[\x80-\xff]{3}|(?:[\x80-\xff][^ ]){3}| [\x80-\xff][^ ][\x80-\xff][^ ] /.test(sample.toString("latin1"))
  ) {
    const baseBits = BITS.twoByteEncoding + languageBits("");
    for (const entry of TWO_BYTE)
      candidates.push(
        judge(entry[0], (counts) => baseBits + bitsOf(counts, (each) => ideographBits(each, entry))),
      );
  }
  return candidates.reduce((best, each) => (each.bits < best.bits ? each : best)).name;
}
