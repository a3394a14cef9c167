/** Guesses whether a hyphen at the end of a line belongs to a word that the document has nowhere else. */
import { type BrokenWord, brokenWord, countSpellings, hyphenJoint } from "../../text/hyphens.js";
import { share } from "../share.js";
import { type PdfLine } from "./lines.js";

/** English words that keep a hyphen before another word, and endings that are no second word. */
const FIRST_PARTS =
  /^(self|well|half|ill|quasi|cross|twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety|so(?=-call))-/;
const NUMBER_FIRST =
  /^(two|three|four|five|six|seven|eight|nine)-(?!t(een|y|ie|h|$)|y$|ie|een|fold|score|pen|some)/;
/** English words that are made of two others and never take a hyphen. */
const CLOSED =
  /^((some|any|every)-(one|body|thing|where|how|times?|what)|(there|where|here)-(fore|after|upon|with|under|about)|(how|what|when|where|which|who)-ever|(him|her|your|them|our)-sel(f|ves)|more-over|further-more|mean-(while|time)|other-wise|through-out|with-out|over-all|(in|out)-side)$/;
/** As in "compare-and-swap". */
const JOINING_WORD = /^(and|of|the|by)-/;
const LAST_PARTS = /-(based|known|called|century|driven|specific|oriented|related|level|scale|term|class)$/;
const ENDINGS =
  /^(ish|ness|less|ing|ings|ed|er|ers|es|ly|way|hood|able|ful|ment|ship|ward|age|word|road|roads)/;
/** A word may be known only with another ending, by a stem that goes `pastBreak` letters beyond the break. */
const STEM = { shortest: 5, longest: 24, pastBreak: 3 };
/** Word processors and browsers break lines only at real hyphens. Fewer lines than this do not show whether it is so. */
const TELLING_LINES = 100;
/** A document is hyphenated if it has more than this share of its broken words elsewhere with no hyphen. */
const JOINED_SHARE = 1 / 8;
/** With a hyphen in fewer of its lines than this, a language writes its compounds as one word, as German does. */
const COMPOUND_SHARE = 0.01;
/** Two words with fewer letters than this may be only syllables, as in "car-pet". */
const COMPOUND_LETTERS = { each: 3, both: 7 };

/** What stands between two lines in place of the first one's hyphen. Undefined where it ends in none. */
export type Hyphens = (line: string, next: string) => ReturnType<typeof hyphenJoint>;

export function learnHyphens(lines: PdfLine[]): Hyphens {
  const texts = lines.map(({ text }) => text);
  const spellings = countSpellings(texts);
  const count = (word: string) => spellings.get(word) ?? 0;
  const stems = new Set<string>();
  for (const word of spellings.keys())
    for (let end = STEM.shortest; end <= Math.min(word.length, STEM.longest); end++)
      stems.add(word.slice(0, end));

  const broken = texts.flatMap((text, index) => brokenWord(text, texts[index + 1] ?? "") ?? []);
  const isJoined = ({ before, after }: BrokenWord) => count(before + after) > count(`${before}-${after}`);
  const hyphenates = lines.length < TELLING_LINES || share(broken, isJoined) > JOINED_SHARE;
  const hasCompounds = share(texts, (text) => /\p{Ll}-\p{Ll}/u.test(text)) > COMPOUND_SHARE;
  const isWord = (part: string) => count(part) + count(`${part}s`) + count(part.replace(/s$/, "")) > 0;

  function guess({ head, tail, before, after, changesCase }: BrokenWord): "" | "-" {
    const [word, stem] = [`${before}-${after}`, after.slice(0, STEM.pastBreak)];
    if (!changesCase && CLOSED.test(word)) return "";
    if (changesCase || !hyphenates || before.length < 2 || after.length < 2) return "-";
    if (JOINING_WORD.test(tail) || stems.has(`${before}-${stem}`)) return "-";
    if (stems.has(before + stem) || ENDINGS.test(after)) return "";
    if (FIRST_PARTS.test(word) || NUMBER_FIRST.test(word) || (before.length > 2 && LAST_PARTS.test(word)))
      return "-";
    const areLong =
      Math.min(before.length, after.length) >= COMPOUND_LETTERS.each &&
      before.length + after.length >= COMPOUND_LETTERS.both;
    return hasCompounds && (areLong || /[-‐]/.test(head + tail)) && isWord(before) && isWord(after)
      ? "-"
      : "";
  }

  return (line, next) => hyphenJoint(line, next, () => spellings, guess);
}
