import type { Document, Omission } from "../model/document.js";
import type { Warn } from "../model/errors.js";
import { eachBlockAndNote, inlineGroupsOf } from "../model/walk.js";
import { oneLine, stripCommands } from "../text/controls.js";
import { countWords } from "../text/scripts.js";
import { plainText } from "./inlines.js";

/**
 * The one way in which a reader drops text. The reason names what it is, such as "running heads". Returns false where
 * the text must be kept after all, as `keepAll` asks of everything that is not `certain` to be no part of the reading.
 * Where the text has menus or lists of links, `realLines` is the rest. Only that counts towards the warning, each line once.
 */
export type LeaveOut = (
  reason: string,
  text: string,
  options?: { certain?: boolean; realLines?: string[] },
) => boolean;

const FIRST_WORDS_CHARACTERS = 60;
/** Less than this is a menu or a licence line, even beside a very short text. */
const WORDS_WORTH_A_WARNING = 100;

function firstWordsOf(text: string): string {
  const start = stripCommands(text.trimStart().slice(0, 20 * FIRST_WORDS_CHARACTERS));
  const characters = [...oneLine(start).replace(/\s+/g, " ").trim()];
  if (characters.length <= FIRST_WORDS_CHARACTERS) return characters.join("");
  return `${characters.slice(0, FIRST_WORDS_CHARACTERS).join("").replace(/ \S*$/, "")}…`;
}

/** Counts no further than `enough`. */
function wordsKept(document: Document, enough: number): number {
  let words = 0;
  eachBlockAndNote(document, (block) => {
    if (words >= enough) return;
    words += countWords(
      (block.kind === "code" ? block.lines : inlineGroupsOf(block).map(plainText)).join(" "),
    );
  });
  return words;
}

/** The record of one reading: its reader gets `leaveOut`, and `close` adds what was left out to the document. */
export function recordOmissions(keepAll = false) {
  const omissions = new Map<string, Omission>();
  /** The words of real text that were left out on a guess, by reason. */
  const guessed = new Map<string, number>();
  const counted = new Set<string>();

  const leaveOut: LeaveOut = (reason, text, { certain = false, realLines } = {}) => {
    if (keepAll && !certain) return false;
    if (!/\S/.test(text)) return true;
    const words = countWords(text);
    const omission = omissions.get(reason) ?? { reason, count: 0, words: 0, firstWords: firstWordsOf(text) };
    omissions.set(reason, { ...omission, count: omission.count + 1, words: omission.words + words });
    const fresh = realLines?.filter((line) => !counted.has(line) && counted.add(line));
    const real = fresh ? countWords(fresh.join(" ")) : words;
    if (!certain) guessed.set(reason, (guessed.get(reason) ?? 0) + real);
    return true;
  };

  function close(document: Document, warn: Warn): Document {
    if (omissions.size === 0) return document;
    const all = [...omissions.values()].sort((a, b) => b.words - a.words);
    const guessedWords = [...guessed.values()].reduce((sum, words) => sum + words, 0);
    const kept = wordsKept(document, guessedWords);
    if (guessedWords > kept && (guessedWords >= WORDS_WORTH_A_WARNING || kept === 0)) {
      const [chief] = [...guessed].reduce((a, b) => (b[1] > a[1] ? b : a));
      warn(
        `most of the file is left out: ${guessedWords} of ${guessedWords + kept} words, chiefly ${chief}. ` +
          "To print them too, give `keepAll`.",
      );
    }
    return { ...document, omissions: all };
  }

  return { leaveOut, close };
}

/** A reader may meet one cause many times. The user hears of it once. */
export function onceEach(warn: Warn): Warn {
  const given = new Set<string>();
  return (message) => {
    if (!given.has(message)) warn(message);
    given.add(message);
  };
}
