// Whether a hyphen at the end of a line belongs to the word, judged by how the rest of the text spells that word.
import { isSuspendedHyphen } from "./joining.js";

const wordPattern = () => /[\p{L}\p{M}]+(?:-[\p{L}\p{M}]+)*/gu;
const headPattern = () => /([\p{L}\p{M}‐-]{1,40})[-‐]$/u;
const tailPattern = () => /^[\p{L}\p{M}‐-]{1,40}/u;

export interface BrokenWord {
  /** All of it that stands on each line: "Mother-in" and "law". */
  head: string;
  tail: string;
  /** The parts beside the break, in small letters: "in" and "law". */
  before: string;
  after: string;
  /** As in "Anglo-Saxon". */
  changesCase: boolean;
}

/** How often a text has each word, and each pair of words with a hyphen between them, in small letters. */
export type Spellings = Map<string, number>;

/** The word that a hyphen parts between two lines. Two hyphens are a dash. */
export function brokenWord(line: string, next: string): BrokenWord | undefined {
  const head = /(?<!-)[-‐]$/.test(line.slice(-2)) && headPattern().exec(line.slice(-41))?.[1];
  const tail = head && tailPattern().exec(next)?.[0];
  if (!head || !tail) return undefined;
  const before = head.toLowerCase().split(/[-‐]/).at(-1)!;
  const after = tail.toLowerCase().split(/[-‐]/)[0]!;
  const changesCase = /\p{Ll}$/u.test(head) !== /^\p{Ll}/u.test(tail) && before.length > 1;
  return { head, tail, before, after, changesCase };
}

/** The halves of broken words are not counted. */
export function countSpellings(lines: string[]): Spellings {
  const counts: Spellings = new Map();
  const add = (word: string) => counts.set(word, (counts.get(word) ?? 0) + 1);
  lines.forEach((line, index) => {
    const words = line.toLowerCase().replaceAll("‐", "-").match(wordPattern()) ?? [];
    const from = brokenWord(lines[index - 1] ?? "", line) ? 1 : 0;
    for (const word of words.slice(from, /[-‐\xad]$/.test(line) ? -1 : undefined)) {
      word.split("-").forEach((part, at, parts) => {
        add(part);
        if (at > 0) add(`${parts[at - 1]}-${part}`);
      });
    }
  });
  return counts;
}

/**
 * What stands between two lines in place of the first one's hyphen; undefined where no word is broken there.
 * `guess` decides for a word that the text has nowhere else, which by default keeps its hyphen.
 */
export function hyphenJoint(
  line: string,
  next: string,
  spellings: () => Spellings,
  guess: (word: BrokenWord) => "" | "-" = () => "-",
): "" | "-" | "- " | undefined {
  const word = brokenWord(line, next);
  if (!word) return undefined;
  const joined = spellings().get(word.before + word.after) ?? 0;
  const hyphenated = spellings().get(`${word.before}-${word.after}`) ?? 0;
  if (joined + hyphenated > 0 && !(word.changesCase && hyphenated > 0))
    return joined >= hyphenated ? "" : "-";
  return isSuspendedHyphen(line, next) ? "- " : guess(word);
}
