/** Mends the words that only the whole document can explain: those with a soft hyphen, and those with a drop capital. */
import { countSpellings } from "../../text/hyphens.js";
import { type Fragment, mainSize, type SourcePage } from "./lines.js";
import { SIZE } from "./thresholds.js";

const INITIAL = /^["“‘«]?(\p{Lu})$/u;
/** In ems of the text, the farthest that its first line begins from a drop capital. */
const INITIAL_GAP = 1.5;
/** In ems of the capital. The line above a drop capital stands higher than this over its baseline. */
const CAPITAL_HEIGHT = 0.7;
/** On a page, which bounds the work on an absurd one. */
const MOST_INITIALS = 50;
/** What may follow each letter that is an English word too, and not be the rest of a longer word. */
const SECOND_WORDS: Partial<Record<string, RegExp>> = {
  // Whatever can begin a word, except for the common words that an A completes.
  A: /^(?!(?:bo[uv]|cross|gain|head|li[ckv]|lon[eg]|m[eo][rn]|n[aio][lmt]|ny|ris|round|side|tom|ut[hou]|ware?$|way$))(?:[^aeiou]|[bcfgps]l|[bcdfgpt]r|[cstw]h|s[cmnpqtw]|[st]h?r|str|tw|kn)[aeiouy]\p{L}/u,
  I: /^(?:am|was|ha(?:d|ve)|do|did|[wc]ould|should|shall|will|can|must|think|know|first|once|never|remember|\p{L}{3,}ed)$/u,
};
/** The letters that are a word in English, the Romance languages or the Slavic ones. */
const ONE_LETTER_WORDS = "AIOYEÀÈÉWZUVАВИКОСУЯ";

/** Each drop capital with the text that it opens, which is the highest beside it. A browser draws the two far apart. */
function dropCapitals({ fragments }: SourcePage): [Fragment, Fragment][] {
  const usual = mainSize(fragments);
  const initials = fragments.filter(
    ({ text, size }) => size > SIZE.dropCapital * usual && INITIAL.test(text),
  );
  return initials.slice(0, MOST_INITIALS).flatMap((initial) => {
    const isBeside = ({ left, y, size }: Fragment) =>
      initial.size > SIZE.dropCapital * size &&
      Math.abs(initial.right - left) < INITIAL_GAP * size &&
      y <= initial.y + 1 &&
      y > initial.y - CAPITAL_HEIGHT * initial.size;
    const [next] = fragments.filter(isBeside).sort((a, b) => a.y - b.y);
    return next ? [[initial, next]] : [];
  });
}

export function mendWords(pages: SourcePage[]): void {
  const all = pages.flatMap(({ fragments }) => fragments);
  // Some fonts give every hyphen as a soft one. A true soft hyphen shows only at the end of a line.
  if (all.some(({ text }) => /\xad./.test(text)))
    for (const each of all) each.text = each.text.replaceAll("\xad", "-");

  const pairs = pages.flatMap(dropCapitals);
  const spellings = countSpellings(pairs.length > 0 ? all.map(({ text }) => text) : []);
  for (const [initial, next] of pairs) {
    const letter = INITIAL.exec(initial.text)![1]!;
    const rest = /^\p{L}*/u.exec(next.text)![0].toLowerCase();
    // The rest has been counted once, as it stands here. The s of "As" has also been counted in "it's".
    const isRestAWord = rest.length > 1 && (spellings.get(rest) ?? 0) > 1;
    const isApart =
      ONE_LETTER_WORDS.includes(letter) &&
      !spellings.has(letter.toLowerCase() + rest) &&
      (isRestAWord || SECOND_WORDS[letter]?.test(rest));
    if (isApart || next.spaced) next.text = ` ${next.text}`;
    Object.assign(initial, { y: next.y, size: next.size, right: next.left, bold: next.bold });
  }
}
