import type { Block } from "../model/document.js";
import { plainText } from "./inlines.js";

/** Each language's commonest words. Some are here only so that they are not taken for their neighbours. */
const COMMON_WORDS: Record<string, string> = {
  en: "the of and to a in is that it was for with as he she you not be this are have but his they from at by which or i we on had",
  fr: "le la les de des du et un une est que qui dans pour pas il elle ne ce se sur au avec en à l d qu je vous nous mais était",
  de: "der die das und ist nicht ein eine zu den dem von mit sich auf für er sie es ich in im war auch als aber wie des wird oder",
  es: "el la los las de del y que en un una es por con no se su para al lo como más pero a le sus muy este esta cuando había",
  pt: "o a os as de do da dos das e que em um uma é não se para com por no na ao mais como mas seu sua foi ele você são",
  gl: "o a os as de do da dos das e que en un unha é non se para con por no na ao máis como pero seu súa foi coa polo",
  it: "il la le lo gli i di del della e è che non un una per con si in a da al nel come più ma sono anche questo l alla",
  ca: "el la els les de del i que en un una és per amb no es al a com més però aquest aquesta són dels l d va hi",
  ro: "și şi în de la cu un o nu este că pe din care se mai pentru să a sau fost sunt dar ce lui ca al această",
  nl: "de het een en van is dat niet in op te zijn voor met die er aan ook als maar hij ik je was naar wordt bij ze",
  af: "die en van is dat nie in op te vir met het om ook as maar hy ek jy was na word by sy wat n",
  sv: "och att det som en ett är på för med av den till inte har de jag han hon var om men i från eller kan sig när",
  da: "og at det som en et er på for med af den til ikke har de jeg han hun var om men i fra eller kan sig efter hvad noget blev mig ud op nu",
  nb: "og å at det som en et er på for med av den til ikke har de jeg han hun var om men i fra eller kan seg etter hva noe ble meg ut opp nå",
  is: "og að er í á sem til við ekki það um með hann hún var en af fyrir ég eða frá því",
  fi: "ja on ei että se hän oli kun mutta niin kuin tai ovat ole myös joka jos sen tämä vain kanssa mitä olla nyt",
  et: "ja on ei et see ta oli kui aga nii või ka mis oma ning seda kes siis ole pole selle veel kas",
  hu: "a az és hogy nem is egy van meg de ez volt csak már mint vagy ha el még azt kell nincs ki be",
  pl: "i w z na się nie do to że jest o jak a po co ale od za tak przez dla jego był lub czy już tylko który",
  cs: "a v se na je že to s z do o ale jako pro by jsem jsou byl nebo který které při tak když už není jen ve ze také",
  sk: "a v sa na je že to s z do o ale ako pre by som sú bol alebo ktorý ktoré pri tak keď už nie len vo zo aj",
  sl: "in je v se na da za so z s ki ne pa to bi tudi kot ali po od iz bo sem lahko če še ni",
  hr: "i je u se na da za su s sa koji ne a to bi kao ili po od iz će sam što ako još nije ali biti",
  lt: "ir yra kad į su iš ne tai bet kaip ar jis buvo apie nuo jo per tik dar arba kai jei",
  lv: "un ir ka ar no uz par tas bet kā vai viņš bija kas lai nav arī pēc tikai ja to es",
  tr: "bir ve bu da de için ile ne o çok daha gibi ama olarak var ben en kadar sonra her değil veya olan",
  id: "yang dan di ini itu dengan untuk tidak dari dalam akan pada ke ada juga saya adalah atau oleh dapat",
  eo: "la de kaj en al estas ne por mi vi li ke kun kiu tiu sed el pri estis aŭ ĉi",
  la: "et in est non ad cum ut quod qui quae sed esse ex si sunt ab de per enim aut hoc nec atque etiam autem",
  ru: "и в не на что с он как а то это по но к у я из за она было был его от так все же бы только когда или если для",
  uk: "і в не на що з він як а це по але до у я із за вона було був його від так все та й б коли або якщо для є",
  be: "і ў не на што з ён як а гэта па але да у я за яна было быў яго ад так усё ці калі або для",
  bg: "и в не на че с той като а това по но към от за тя да се е са ще беше си този или ако който може",
  sr: "и у не на да с он као а то по али од за она се је су ће био што који или ако са из није",
  mk: "и во не на дека со тој како а тоа по но од за таа да се е ќе беше што кој или ако го ја",
};

/** Scripts that tell the language, and the share of a text that they must make up. Kana come first, as Japanese also has Chinese characters. */
const SCRIPTS: [string, RegExp, number][] = [
  ["ja", /[\u3041-\u30ff]/g, 0.15],
  ["zh", /[\u4e00-\u9fff]/g, 0.5],
  ["ko", /[\uac00-\ud7a3]/g, 0.4],
  ["el", /[\u0386-\u03ce]/g, 0.5],
  ["hy", /[\u0531-\u0587]/g, 0.5],
  ["he", /[\u05d0-\u05ea]/g, 0.5],
  ["th", /[\u0e01-\u0e5b]/g, 0.5],
  ["ka", /[\u10d0-\u10ff]/g, 0.5],
];
const NAMED_ONLY = "ar cy eu fa ga hi no sq vi";

const SAMPLE = { pieces: 12, pieceCharacters: 300, linesOfBlock: 20 };
/**
 * To be sure takes this many common words, this share of all the words, and this lead over every other language.
 * Turkish, Finnish and Lithuanian have few small words, so a smaller share will do where many were found.
 */
const SURE = { words: 5, share: 0.14, manyWords: 20, shareOfMany: 0.09, lead: 3, leadRatio: 2.5 };
/** Fewer letters of a script may be a name or a quoted word. */
const SCRIPT_LETTERS = 10;
/** One word that is repeated, such as the "a" or "de" of some other language, counts only so often. */
const REPEATS = { always: 2, share: 1 / 40 };
const RIVALS = 4;

let languagesOfWord: Map<string, string[]> | undefined;

/** How many of a text's words are common in each language. */
export function commonWordCounts(text: string) {
  if (!languagesOfWord) {
    languagesOfWord = new Map();
    for (const [language, words] of Object.entries(COMMON_WORDS)) {
      for (const word of words.split(" ")) {
        if (!languagesOfWord.get(word)?.push(language)) languagesOfWord.set(word, [language]);
      }
    }
  }
  const words = text.toLowerCase().match(/[a-z\xdf-\u024f\u0400-\u052f]+/g) ?? [];
  const counts = new Map([["en", 0]]);
  const hits: string[][] = [];
  const seen = new Map<string, number>();
  for (const word of words) {
    const languages = languagesOfWord.get(word);
    if (!languages) continue;
    seen.set(word, (seen.get(word) ?? 0) + 1);
    if (seen.get(word)! > REPEATS.always + words.length * REPEATS.share) continue;
    hits.push(languages);
    for (const language of languages) counts.set(language, (counts.get(language) ?? 0) + 1);
  }
  return { words: words.length, counts, hits };
}

function proseOf(block: Block): string {
  const some = <T>(items: T[], text: (item: T) => string) =>
    items.slice(0, SAMPLE.linesOfBlock).map(text).join(" ");
  if ("content" in block)
    return plainText(block.content.filter((inline) => inline.kind !== "text" || !inline.verbatim));
  if (block.kind === "verse") return some(block.lines, plainText);
  if (block.kind === "quote") return some(block.blocks, proseOf);
  return block.kind === "list" ? some(block.items.flat(), proseOf) : "";
}

/** Pieces from all over the reading, so that a preface or an epigraph in another language does not decide. */
function sampleOf(blocks: Block[]): string {
  const pieces = Math.min(SAMPLE.pieces, blocks.length);
  const length = (SAMPLE.pieces * SAMPLE.pieceCharacters) / pieces;
  return Array.from({ length: pieces }, (_, piece) => {
    const start = (n: number) => Math.floor((n * blocks.length) / pieces);
    let text = "";
    for (let i = start(piece); i < start(piece + 1) && text.length < length; i++)
      text += ` ${proseOf(blocks[i]!)}`;
    return text.slice(0, length);
  }).join("");
}

/** The language of a reading, or undefined where it is not clear. */
export function detectLanguage(blocks: Block[]): string | undefined {
  const sample = sampleOf(blocks);
  const inked = sample.replace(/[ -@]/g, "").length;
  const script = SCRIPTS.find(
    ([, letters, share]) =>
      (sample.match(letters)?.length ?? 0) > Math.max(SCRIPT_LETTERS - 1, share * inked),
  );
  if (script) return script[0];

  const { words, counts, hits } = commonWordCounts(sample);
  const [leader, ...rivals] = [...counts].sort((a, b) => b[1] - a[1]);
  const [best, count] = leader!;
  if (count < SURE.words || count < (count < SURE.manyWords ? SURE.share : SURE.shareOfMany) * words)
    return undefined;
  // Neighbours share many words, so each rival is judged by the words that only one of the two has.
  const only = (a: string, b: string) =>
    hits.filter((languages) => languages.includes(a) && !languages.includes(b)).length;
  const beats = ([rival]: [string, number]) =>
    only(best, rival) >= Math.max(SURE.lead, SURE.leadRatio * only(rival, best));
  return rivals.slice(0, RIVALS).every(beats) ? best : undefined;
}

/** The BCP 47 tag for a language as people state it: `en`, `en_GB`, `eng`, `English` or `Deutsch`. */
export function languageTag(stated: string): string | undefined {
  const first = stated
    .split(/[,;(.]| and /, 1)[0]!
    .trim()
    .replaceAll("_", "-");
  if (/^[a-z]{2}(?:-[a-z\d]{2,8}){0,3}$/i.test(first))
    return first.slice(0, 2).toLowerCase() + first.slice(2);
  if (/^[a-z]{3}(?:-[a-z]{2})?$/i.test(first))
    return /^(?:und|mul|zxx)/i.test(first) ? undefined : Intl.getCanonicalLocales(first)[0];
  const tags = [...Object.keys(COMMON_WORDS), ...SCRIPTS.map(([tag]) => tag), ...NAMED_ONLY.split(" ")];
  const isNamed = (names: Intl.DisplayNames, tag: string) =>
    names.of(tag)?.toLowerCase() === first.toLowerCase();
  const english = new Intl.DisplayNames("en", { type: "language" });
  return (
    tags.find((tag) => isNamed(english, tag)) ??
    tags.find((tag) => isNamed(new Intl.DisplayNames(tag, { type: "language" }), tag))
  );
}
