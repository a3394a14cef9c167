import { codePointName, isAscii, isRightToLeft } from "../../src/text/characters.js";
import { hasControl } from "../../src/text/controls.js";
import { memoize } from "../../src/model/memoize.js";
import type { Printer } from "../../src/model/printer.js";
import type { Replacement, Speller } from "../contract.js";
import { plainEquivalent } from "./equivalents.js";
import { charactersBeyondAscii, loadRepertoire, type Repertoire, units } from "./repertoire.js";

type Spelling = Pick<Replacement, "to" | "lossy">;
type AnyAscii = (text: string) => string;

/** What the speller leaves alone: layout's marks for breaking, and controls, which the encoder must see to refuse. */
const FOR_LAYOUT = /([\x00-\x1f\x7f-\x9f\u00a0\u00ad\u200b\u2060])/;
/** Joiners, variation selectors and direction marks. They have no ink, and no effect on a grid. */
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;

async function loadAnyAscii(): Promise<AnyAscii> {
  const loaded = (await import("any-ascii")).default as AnyAscii | { default: AnyAscii };
  // In a CommonJS bundle, such as the command, the default export of an ES module is wrapped once more.
  return "default" in loaded ? loaded.default : loaded;
}

function transliterate(cluster: string, anyAscii: AnyAscii): string {
  const plain = anyAscii(cluster);
  const saysNothing = plain.trim() === "" || hasControl(plain) || (plain === "?" && !/\p{P}/u.test(cluster));
  return saysNothing ? `[${codePointName(cluster)}]` : plain;
}

/** Undefined for a cluster that prints as it is. */
function respell(cluster: string, repertoire: Repertoire, anyAscii: AnyAscii): Spelling | undefined {
  if (isAscii(cluster) || repertoire.native(cluster) || repertoire.isFree(cluster)) return undefined;
  // Layout breaks at white space and trims it, which would leave a mark on it with nothing to stand on.
  const [, space, marks] = /^(\s)(.+)$/su.exec(cluster.replace(INVISIBLE, "")) ?? [];
  if (space && marks)
    return {
      to: (respell(space, repertoire, anyAscii)?.to ?? space) + transliterate(marks, anyAscii),
      lossy: true,
    };
  const plain = plainEquivalent(cluster);
  if (plain !== undefined) return { to: plain, lossy: false };

  const visible = cluster.replace(INVISIBLE, "").normalize("NFC");
  if (visible !== cluster) return respell(visible, repertoire, anyAscii) ?? { to: visible, lossy: false };
  if (repertoire.way(cluster)) return undefined;

  // A letter that prints without its marks is nearer than any transliteration.
  const [letter = ""] = cluster;
  if (letter !== cluster && !isRightToLeft(letter))
    return { to: respell(letter, repertoire, anyAscii)?.to ?? letter, lossy: true };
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

  function spellUnit(unit: string): string {
    const replacement = isAscii(unit) ? undefined : replacementOf(unit);
    if (replacement) replacement.count++;
    return replacement?.to ?? unit;
  }

  return {
    spell(text) {
      if (isAscii(text)) return text;
      const parts = text.normalize("NFC").split(FOR_LAYOUT);
      return parts
        .map((part, index) => (index % 2 === 1 ? part : units(part).map(spellUnit).join("")))
        .join("");
    },
    replacements: () => structuredClone(replacements),
  };
}
