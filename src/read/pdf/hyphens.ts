/** Decides whether a hyphen at the end of a line belongs to the word, by how the rest of the document spells it. */
import type { PdfLine } from "./lines.js";

const WORD = /[\p{L}\p{M}]+(?:[-‐][\p{L}\p{M}]+)*/gu;
const BROKEN = /([\p{L}\p{M}‐-]{1,40})[-‐]$/u;
const OPENING = /^[\p{L}\p{M}‐-]{1,40}/u;
/** As in "pre- and post-war". */
const CONJUNCTION = /^(and|or|und|oder|bzw|sowie) /;
/** English words that keep a hyphen before another word, and endings that are no second word. */
const FIRST_PARTS =
  /^(self|well|half|ill|quasi|cross|twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety|so(?=-call))-/;
const NUMBER_FIRST =
  /^(two|three|four|five|six|seven|eight|nine)-(?!t(een|y|ie|h|$)|y$|ie|een|fold|score|pen|some)/;
/** English words that are made of two others and never take a hyphen. */
const CLOSED =
  /^((some|any|every)-(one|body|thing|where|how|times?|what)|(there|where|here)-(fore|after|upon|with|under|about)|(how|what|when|where|which|who)-ever|(him|her|your|them|our)-sel(f|ves)|more-over|further-more|mean-(while|time)|other-wise|through-out|with-out|over-all|(in|out)-side)$/;
const LAST_PARTS = /-(based|known|called|century|driven|specific|oriented|related|level|scale|term|class)$/;
const ENDINGS =
  /^(ish|ness|less|ing|ings|ed|er|ers|es|ly|way|hood|able|ful|ment|ship|ward|age|word|road|roads)/;
/** A word may be known only with another ending. */
const STEM_LETTERS = 3;

/** What stands between two lines in place of the first one's hyphen. Undefined where it ends in none. */
export type Hyphens = (line: string, next: string) => "" | "-" | "- " | undefined;

function brokenWord(line: string, next: string): { head: string; tail: string } | undefined {
  // Two hyphens are a dash.
  const head = /(?<!-)[-‐]$/.test(line) && BROKEN.exec(line.slice(-41))?.[1];
  const tail = OPENING.exec(next)?.[0];
  return head && tail ? { head, tail } : undefined;
}

export function learnHyphens(lines: PdfLine[]): Hyphens {
  const counts = new Map<string, number>();
  const stems = new Set<string>();
  const breaks = lines.map(({ text }, index) => brokenWord(text, lines[index + 1]?.text ?? ""));
  lines.forEach(({ text }, index) => {
    const words = text.toLowerCase().replaceAll("‐", "-").match(WORD) ?? [];
    for (const word of words.slice(breaks[index - 1] ? 1 : 0, /[-‐\xad]$/.test(text) ? -1 : undefined)) {
      const parts = word.split("-");
      const pairs = parts.slice(1).map((part, at) => `${parts[at]}-${part}`);
      for (const key of [...parts, ...pairs]) {
        if (!counts.has(key))
          for (let end = 5; end <= Math.min(key.length, 24); end++) stems.add(key.slice(0, end));
        counts.set(key, (counts.get(key) ?? 0) + 1);
      }
    }
  });

  const count = (word: string) => counts.get(word) ?? 0;
  const nearest = ({ head, tail }: { head: string; tail: string }) =>
    [head.toLowerCase().split(/[-‐]/).at(-1)!, tail.toLowerCase().split(/[-‐]/)[0]!] as const;
  const broken = breaks.flatMap((found) => (found ? [nearest(found)] : []));
  // Word processors and browsers break lines only at hyphens that are there already.
  const hyphenates =
    lines.length < 100 ||
    broken.filter(([a, b]) => count(a + b) > count(`${a}-${b}`)).length > broken.length / 8;

  // German and its like write their compounds as one word.
  const compounds = lines.filter(({ text }) => /\p{Ll}-\p{Ll}/u.test(text)).length;
  const hasCompounds = compounds > lines.length / 100;

  return (line, next) => {
    const found = brokenWord(line, next);
    if (!found) return undefined;
    const [a, b] = nearest(found);
    const [joined, hyphenated] = [count(a + b), count(`${a}-${b}`)];
    const changesCase = /\p{Ll}$/u.test(found.head) !== /^\p{Ll}/u.test(found.tail) && a.length > 1;
    if (joined + hyphenated > 0 && !(changesCase && hyphenated > 0)) return joined >= hyphenated ? "" : "-";
    if (CONJUNCTION.test(next)) return "- ";
    if (!changesCase && CLOSED.test(`${a}-${b}`)) return "";
    if (changesCase || !hyphenates || a.length < 2 || b.length < 2) return "-";
    if (stems.has(`${a}-${b.slice(0, STEM_LETTERS)}`)) return "-";
    if (stems.has(a + b.slice(0, STEM_LETTERS)) || ENDINGS.test(b)) return "";
    const word = `${a}-${b}`;
    if (FIRST_PARTS.test(word) || NUMBER_FIRST.test(word) || (a.length > 2 && LAST_PARTS.test(word)))
      return "-";
    const isWord = (part: string) => count(part) + count(`${part}s`) + count(part.replace(/s$/, "")) > 0;
    if (!hasCompounds) return "";
    // Short words are syllables too, unless the word is a compound anyway.
    const areLong = a.length > 2 && b.length > 2 && a.length + b.length > 6;
    return (areLong || /[-‐]/.test(found.head + found.tail)) && isWord(a) && isWord(b) ? "-" : "";
  };
}
