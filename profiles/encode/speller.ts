import { isAscii, isRightToLeft, withoutInkless } from "../../src/text/characters.js";
import { clusters } from "../../src/text/cells.js";
import { isShapedWord } from "../../src/text/shaping.js";
import { memoize } from "../../src/model/memoize.js";
import type { Printer } from "../../src/model/printer.js";
import type { Replacement, Speller } from "../contract.js";
import { plainEquivalent } from "./equivalents.js";
import { charactersBeyondAscii, loadRepertoire, type Repertoire, units } from "./repertoire.js";
import {
  type AnyAscii,
  loadAnyAscii,
  MAY_HOLD_WORDS,
  transliterate,
  WHOLE_WORDS,
} from "../../src/text/transliterate.js";

type Spelling = Pick<Replacement, "to" | "lossy">;

/** What the speller leaves alone: layout's marks for breaking, and controls, which the encoder must see to refuse. */
const FOR_LAYOUT = /([\x00-\x1f\x7f-\x9f\u00a0\u00ad\u200b\u2060])/;
/** These decide the order and the joining of right-to-left text, so they stay where it prints. */
const DIRECTING = /[\u061c\u200c-\u200f]/g;
/** The sign of a sex that is joined to an emoji. It would print as a second one. */
const EMOJI_SEX = /\u200d[♀♂]\ufe0f?/gu;
/** One character for several Arabic letters or a whole phrase, which one cell is too small for. */
const ARABIC_LIGATURE = /[\ufc00-\ufd3d\ufd50-\ufdfc]/g;

/** Undefined for a cluster that prints as it is. */
function respell(cluster: string, repertoire: Repertoire, anyAscii: AnyAscii): Spelling | undefined {
  if (isShapedWord(cluster) && repertoire.way(cluster)) return undefined;
  if (isAscii(cluster) || repertoire.native(cluster) || repertoire.isFree(cluster)) return undefined;
  // Layout breaks at white space and trims it, which would leave a mark on it with nothing to stand on.
  const [, space, marks] = /^(\s)(.+)$/su.exec(withoutInkless(cluster)) ?? [];
  if (space && marks)
    return {
      to: (respell(space, repertoire, anyAscii)?.to ?? space) + transliterate(marks, anyAscii),
      lossy: true,
    };
  const plain = plainEquivalent(cluster);
  if (plain !== undefined) return { to: plain, lossy: false };

  const visible = withoutInkless(cluster).normalize("NFC");
  if (visible !== cluster) return respell(visible, repertoire, anyAscii) ?? { to: visible, lossy: false };
  if (repertoire.way(cluster)) return undefined;

  // A letter that prints without its marks is nearer than any transliteration.
  const [letter = ""] = cluster;
  if (letter !== cluster) return { to: respell(letter, repertoire, anyAscii)?.to ?? letter, lossy: true };
  return { to: transliterate(cluster, anyAscii), lossy: true };
}

/** With `texts`, which must hold all that will be spelled, only the tables and fonts that they need are opened. */
export async function createSpeller(printer: Printer, texts?: Iterable<string>): Promise<Speller> {
  const characters = texts && charactersBeyondAscii(texts);
  const repertoire = await loadRepertoire(printer, characters);
  // The tables of transliterations are half a megabyte, which most jobs never need.
  const isLost = (each: string) => !FOR_LAYOUT.test(each) && respell(each, repertoire, String)?.lossy;
  const anyAscii = (characters?.some(isLost) ?? true) ? await loadAnyAscii() : String;
  const replacements: Replacement[] = [];
  const replacementOf = memoize((from: string) => {
    const spelling = respell(from, repertoire, anyAscii);
    return spelling && replacements[replacements.push({ from, ...spelling, count: 0 }) - 1];
  });

  const lostLetter = memoize((from: string) => {
    replacements.push({ from, to: transliterate(from, anyAscii), lossy: true, count: 0 });
    return replacements.at(-1)!;
  });

  function spellUnit(unit: string): string {
    const replacement = isAscii(unit) ? undefined : replacementOf(unit);
    if (replacement) replacement.count++;
    return replacement?.to ?? unit;
  }

  function spellUnits(text: string, keepsDirection: boolean): string {
    const spellDirected = (unit: string) =>
      isShapedWord(unit)
        ? spellUnit(unit)
        : spellUnit(unit.replace(DIRECTING, "")) + (unit.match(DIRECTING) ?? []).join("");
    return units(text)
      .map(keepsDirection ? spellDirected : spellUnit)
      .join("");
  }

  const prints = (cluster: string) => /^\p{M}/u.test(cluster) || repertoire.way([...cluster][0]!);

  /** Khmer and Thai are often typed with a zero-width space between words. In Latin letters they need a real one. */
  function partsLostWords(before: string, after: string): boolean {
    return /\S$/.test(before) && MAY_HOLD_WORDS.test(after.charAt(0)) && !prints(after.charAt(0));
  }

  /** A word with a letter that cannot print is transliterated whole. The report still names its letters. */
  function spellWord(word: string): string {
    if (clusters(word.replace(DIRECTING, "")).every(prints)) return spellUnits(word, isRightToLeft(word));
    for (const letter of word.match(/\p{L}/gu)!) lostLetter(letter).count++;
    return transliterate(word, anyAscii);
  }

  function spellPart(part: string, keepsDirection: boolean): string {
    if (!MAY_HOLD_WORDS.test(part)) return spellUnits(part, keepsDirection);
    const pieces = part.split(WHOLE_WORDS);
    return pieces
      .map((piece, index) => (index % 2 === 1 ? spellWord(piece) : spellUnits(piece, keepsDirection)))
      .join("");
  }

  return {
    spell(text) {
      if (isAscii(text)) return text;
      const keepsDirection = isRightToLeft(text) && !!(repertoire.way("א") ?? repertoire.way("ا"));
      return text
        .normalize("NFC")
        .replace(EMOJI_SEX, "")
        .replace(ARABIC_LIGATURE, (ligature) => ligature.normalize("NFKC"))
        .split(FOR_LAYOUT)
        .map((part, index, parts) => {
          if (index % 2 === 0) return spellPart(part, keepsDirection);
          return part === "\u200b" && partsLostWords(parts[index - 1]!, parts[index + 1]!) ? " " : part;
        })
        .join("");
    },
    replacements: () => structuredClone(replacements),
  };
}
