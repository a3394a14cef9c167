/** Finds the pages whose text cannot be read as it stands: scans, and those whose fonts give the wrong letters. */
import { inputError, type Warn } from "../../model/errors.js";
import { share } from "../share.js";
import { type SourcePage, textLength, textOf } from "./lines.js";

/** A page that is mostly picture and has less text than this is a scan. */
const SCAN_CHARACTERS = 20;
/** Where every page is a picture, this much is still only the stamp of a library or a program. */
const STAMP_CHARACTERS = 100;
/** The share of a page that a picture covers if the page is a scan: with no text, with a few letters, with a stamp. */
export const PICTURED = { blank: 0.01, lettered: 0.5, stamped: 0.7 };
/** A page is scrambled past this share of unnamed glyphs, which is more than formulas have, or of impossible words. */
const SCRAMBLED = { glyphs: 0.2, words: 0.5 };
/** Fewer words than this may well all be names, codes or abbreviations. */
const TELLING_WORDS = 20;
/** Where a font could not be read, pages that average less text than this have lost their body. */
const BODY_CHARACTERS = 300;
/** A name such as "JavaScript" goes at least this many letters, on average, between changes of case. */
const LETTERS_PER_CASE = 3;
const UNNAMED = /[\x00-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]/g;

const characters = ({ fragments }: SourcePage) => textLength(fragments);

/** Such as "pages 2, 5-9". */
export function pageRanges(pages: { number: number }[]): string {
  const numbers = [...new Set(pages.map(({ number }) => number))];
  const ends = numbers.map((page, at) => {
    const [opens, closes] = [numbers[at - 1] !== page - 1, numbers[at + 1] !== page + 1];
    return opens ? `, ${page}` : closes ? `-${page}` : "";
  });
  return `${numbers.length > 1 ? "pages" : "page"} ${ends.join("").slice(2)}`;
}

export function findScans(pages: SourcePage[]): SourcePage[] {
  if (pages.every((page) => page.pictured > PICTURED.stamped && characters(page) < STAMP_CHARACTERS))
    return pages;
  return pages.filter(
    (page) =>
      characters(page) < SCAN_CHARACTERS &&
      page.pictured > (characters(page) ? PICTURED.lettered : PICTURED.blank),
  );
}

/** A word in Latin letters that has no vowel, has signs or digits among its letters, or keeps changing case. */
function isImpossible(word: string): boolean {
  const parts = word.split(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu}{2})(?=\p{Ll}{2})/u);
  const isJumbled = parts.length > 1 && word.length / parts.length < LETTERS_PER_CASE;
  return (
    isJumbled ||
    /^[^aeiouy\x80-\uffff]+$/i.test(word) ||
    /\p{L}[\d\\^`[\]{}|~$%#!?;<>]+\p{L}|^[\\^`\]]|[\\^`[]$/u.test(word)
  );
}

export function isScrambled({ fragments }: SourcePage): boolean {
  const text = textOf(fragments);
  if ((text.match(UNNAMED)?.length ?? 0) > SCRAMBLED.glyphs * text.length) return true;
  // Code and keys look scrambled too, and are set in a monospaced font.
  const tokens = textOf(fragments.filter(({ mono }) => !mono)).split(" ");
  const words = tokens.filter((token) =>
    /[\p{L}\p{M}].*[\p{L}\p{M}].*[\p{L}\p{M}]/u.test(token.slice(0, 12)),
  );
  return (
    words.length >= TELLING_WORDS &&
    share(words, (word) => /^[!-\u024f]+$/.test(word) && isImpossible(word)) > SCRAMBLED.words
  );
}

/** Whether so much is lost to the fonts that the rest is not worth its paper. */
export function isLostToFonts(
  pages: SourcePage[],
  scrambled: SourcePage[],
  lacksCharacterMap: boolean,
): boolean {
  const sum = (some: SourcePage[]) => some.reduce((all, page) => all + characters(page), 0);
  return (
    sum(scrambled) > sum(pages) / 2 || (lacksCharacterMap && sum(pages) < BODY_CHARACTERS * pages.length)
  );
}

/** Refuses a PDF that is mostly unread scans, and warns of a few. `advice` says how they could be read. */
export function reportScans(scans: SourcePage[], others: SourcePage[], advice: string, warn: Warn): void {
  const written = others.filter(characters).length;
  const refuse = (fault: string) => inputError(`the PDF ${fault}. ${advice}`);
  if (written === 0) throw refuse("has no text layer: its pages are scanned pictures or blank");
  if (scans.length > written) throw refuse(`is mostly scanned, with no text layer on ${pageRanges(scans)}`);
  if (scans.length > 0)
    warn(
      `the PDF has a scan or picture with no text layer on ${pageRanges(scans)}, which is left out. ${advice}`,
    );
}

/** Gives every unnamed glyph one visible form. */
export function reportSymbols(pages: SourcePage[], warn: Warn): void {
  const marred = pages.filter(({ fragments }) => textOf(fragments).search(UNNAMED) >= 0);
  if (marred.length > 0)
    warn(`some symbols on ${pageRanges(marred)} of the PDF cannot be read, and print as "�".`);
  for (const fragment of marred.flatMap(({ fragments }) => fragments))
    fragment.text = fragment.text.replace(UNNAMED, "\ufffd");
  const formulas = pages.filter(({ hasFormulas }) => hasFormulas);
  if (formulas.length > 0)
    warn(
      `the formulas on ${pageRanges(formulas)} of the PDF lose their shape. Check them against the original.`,
    );
}
