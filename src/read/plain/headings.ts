import type { Block } from "../../model/document.js";
import { endsSentence } from "./wrap.js";

/** A paragraph or stanza that is still text, or a block that is finished. `gap` counts the empty lines before it. */
export type TypedPiece = { gap?: number } & (
  | { kind: "prose" | "quoted" | "verse"; lines: string[] }
  | { kind: "heading"; lines: string[]; level: number }
  | { kind: "block"; block: Block }
);

const DIVISIONS =
  "chapter|book|part|volume|act|canto|letter|stave|lecture|appendix|chapitre|livre|partie|tome|acte|chant|kapitel|buch|teil|akt|aufzug|gesang|" +
  "cap[ií]tulo|capitolo|libro|livro|parte|acto|atto|hoofdstuk|boek|deel|kapitlet|luku|fejezet|rozdział|księga|część|tom|kapitola|kniha|" +
  "глава|часть|книга|том|действие|розділ|частина|κεφ[αά]λαιο";
const NUMBER = String.raw`(?:\d{1,3}|(?=[IVXLC])C{0,3}(?:X[CL]|L?X{0,3})(?:I[XV]|V?I{0,3}))`;
const NUMBER_WORD =
  /^(?:the )?(?:one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|thir|fif|twent|fort|first|second|nin|twelf|last)\p{L}*(?:-\p{L}+)?(?:$|[.:]| [-–—])/iu;
const DIVISION = new RegExp(`^(?:(\\p{L}+) )?(${DIVISIONS})(?![\\p{L}])[ .]*(.*)$`, "iu");
const NUMBERED = new RegExp(`^${NUMBER}(?:$|[.:]|--| [-–—]| ?—| +[^\\p{Ll}])`, "u");
const LONE_NUMBER = new RegExp(`^(?:${NUMBER}|[一二三四五六七八九十]{1,3})\\.?$`);
const NUMBER_AND_TITLE = /^(?:[IVXL]{1,7}\.|\d{1,2}(?:\.\d{1,2}){0,3}\.?|§ ?\d{1,3}\.?) +\p{Lu}/u;
const EASTERN_DIVISION = /^第[\d０-９一二三四五六七八九十百零〇]{1,6}([章回节節部卷巻])(?:$|[ \u3000])/;
const CONTENTS =
  /^(?:(?:table of )?contents|table des matières|inhalt|spis rzeczy|spis treści|содержание)\.?$/i;
const NAMED =
  /^(?:preface|foreword|introduction|prologue|epilogue|conclusion|afterword|appendix|préface|épilogue|vorwort|einleitung|nachwort|prólogo|epílogo|wstęp|предисловие|пролог|эпилог)\.?$/i;

const HEADING_CHARACTERS = 160;
export const HEADING_LINES = 3;
/** A heading that has neither capitals nor a word such as "Chapter" to show for it is no longer than this. */
const TITLE_CHARACTERS = 60;
/** A line this short that ends no sentence is an entry in a table of contents, a place or a date. */
const ENTRY_CHARACTERS = 50;
/** The empty lines that set a heading apart, and a major one. */
export const GAP = { heading: 2, major: 3 };
/** A line in capitals may have this share of small letters, as in "McKAY" or "Mr.". */
const SMALL_LETTERS = 1 / 6;
/** A name that stands alone more often than this is a speaker's. */
const HEADING_USES = 2;
/** A chapter opens a page. Sections that are on average shorter than this would waste paper so. */
const CHAPTER_CHARACTERS = 3000;

const isCapitals = (text: string) =>
  /\p{Lu}{2}/u.test(text) && (text.match(/\p{Ll}/gu)?.length ?? 0) <= text.length * SMALL_LETTERS;

/** "chapter", "book" and so on for a line that opens one, "number" for a number alone, and otherwise undefined. */
export function divisionOf(line: string): string | undefined {
  if (line.length > HEADING_CHARACTERS) return undefined;
  if (LONE_NUMBER.test(line)) return "number";
  const match = DIVISION.exec(line);
  if (!match || !/^\p{Lu}/u.test(line)) return EASTERN_DIVISION.exec(line)?.[1];
  const [, ordinal, word, rest] = match as unknown as [string, string | undefined, string, string];
  const ordinalFirst =
    /(?:te[sr]|st|nd|rd|th|ière|ème|de|ste)$/i.test(ordinal ?? "") &&
    !/^\p{Ll}/u.test(rest) &&
    (!rest || !endsSentence(rest));
  const ordinalLast =
    /^\p{L}+\.?$/u.test(rest) &&
    (isCapitals(line) || !/^(?:tom|act|book|part|letter|chant|том)$/i.test(word));
  const opens = ordinal ? ordinalFirst : NUMBERED.test(rest) || NUMBER_WORD.test(rest) || ordinalLast;
  return opens ? word.toLowerCase() : undefined;
}

interface Candidate {
  /** "chapter", "number" and so on; "named" for a preface and the like; "title" for any other short line. */
  kind: string;
  text: string;
  capitals: boolean;
}

function candidate(piece: TypedPiece | undefined): Candidate | undefined {
  if (piece?.kind !== "prose" && piece?.kind !== "verse") return undefined;
  if (piece.lines.length > HEADING_LINES || piece.lines.some((line) => line.length > HEADING_CHARACTERS))
    return undefined;
  const text = piece.lines.map((line) => line.trim()).join(" ");
  const capitals = isCapitals(text);
  const division = piece.lines.slice(1).some((line) => divisionOf(line.trim()))
    ? undefined
    : divisionOf(piece.lines[0]!.trim());
  if (division && (piece.lines.length < HEADING_LINES || capitals)) return { kind: division, text, capitals };
  if ((NAMED.test(text) || CONTENTS.test(text)) && (capitals || !text.endsWith(".")))
    return { kind: "named", text, capitals };
  if (!/^[_]?[\p{Lu}\p{Lo}\d§]/u.test(text) || /[,;:。」]$/.test(text) || !/\p{L}/u.test(text))
    return undefined;
  const titled = piece.lines.length === 1 && text.length <= TITLE_CHARACTERS && !endsSentence(text);
  return capitals || titled ? { kind: "title", text, capitals } : undefined;
}

const isShort = (piece: TypedPiece) => piece.kind === "prose" && piece.lines[0]!.length <= ENTRY_CHARACTERS;

/** Whether a piece is the kind of thing that a heading stands over. A table of contents is not. */
function isBody(piece: TypedPiece | undefined): boolean {
  if (!piece) return false;
  if (piece.kind === "block") return piece.block.kind === "quote";
  return piece.kind === "heading" || !isShort(piece) || endsSentence(piece.lines[0]!);
}

interface Found {
  index: number;
  /** The pieces that it takes: 2 with a chapter's title. */
  count: number;
  rank: "division" | "number" | "major" | "minor";
}

/**
 * The headings in a run of short pieces that stands over text. The run may begin with a title page or a list of
 * contents, so it is read from the end.
 */
function headingsInRun(
  pieces: TypedPiece[],
  from: number,
  run: Candidate[],
  isSpeaker: (text: string) => boolean,
): Found[] {
  const gap = (i: number) => pieces[from + i]?.gap ?? 0;
  const isDivision = (i: number) => run[i] !== undefined && !/^(?:title|named)$/.test(run[i].kind);
  const standsApart = (i: number) => gap(i) >= GAP.heading && gap(i) >= gap(i + 1);
  const last = run.length - 1;
  const division = [last, last - 1, last - 2].find(isDivision);
  if (division === undefined) {
    const { kind, text, capitals } = run[last]!;
    const plain = capitals
      ? !endsSentence(text) && !isSpeaker(text)
      : NUMBER_AND_TITLE.test(text) && run.length === 1;
    // A signature stands apart too, but over a place and a date.
    const signed =
      text.endsWith(".") &&
      gap(last) < GAP.major &&
      pieces.slice(from + run.length, from + run.length + 1).every(isShort);
    if (kind !== "named" && (signed || (!standsApart(last) && !plain))) return [];
    return [
      { index: from + last, count: 1, rank: gap(last) >= GAP.major || kind === "named" ? "major" : "minor" },
    ];
  }

  const rank = (i: number) =>
    run[i]!.kind === "number" ? "number" : run[i]!.kind === "named" ? "major" : "division";
  const titled =
    division < last && pieces[from + division]!.kind === "prose" && !isSpeaker(run[division + 1]!.text);
  const found: Found[] = [{ index: from + division, count: titled ? 2 : 1, rank: rank(division) }];
  if (division === last - 2 && !isSpeaker(run[last]!.text))
    found.push({ index: from + last, count: 1, rank: "minor" });
  // "PART ONE" or "INTRODUCTION" over a first chapter, perhaps with a title of its own.
  const above = [division - 1, division - 2].find((i) => isDivision(i) || run[i]?.kind === "named");
  if (above !== undefined && run[above]!.kind !== run[division]!.kind && gap(above) >= gap(above + 1)) {
    found.unshift({ index: from + above, count: division - above, rank: rank(above) });
  }
  return found;
}

/** A list of contents may look like headings over short texts. It ends where its first entry comes again. */
function withoutContents(found: Found[], pieces: TypedPiece[]): Found[] {
  const linesAt = (index: number) => ("lines" in pieces[index]! ? pieces[index].lines : []);
  const nameOf = ({ index }: Found) =>
    linesAt(index)[0]!
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.slice(0, 2)
      .join(" ");
  const entries = found.filter(({ rank }) => rank === "division");
  const again = entries.slice(1).find((entry) => nameOf(entry) === nameOf(entries[0]!));
  if (!again) return found;
  const from = entries[0]!.index;
  const follows = pieces.slice(0, from).some((_, index) => CONTENTS.test(linesAt(index)[0]?.trim() ?? ""));
  const isList = pieces
    .slice(from, again.index)
    .every((_, i) => linesAt(from + i).every((line) => line.length <= HEADING_CHARACTERS));
  return follows && isList ? found.filter(({ index }) => index < from || index >= again.index) : found;
}

/** Makes headings of the pieces that open chapters and sections. */
export function markHeadings(pieces: TypedPiece[], characters: number): TypedPiece[] {
  const candidates = pieces.map(candidate);
  // In a play, a speaker's name stands alone in capitals again and again.
  const uses = new Map<string, number>();
  candidates.forEach(
    (each, i) => each && pieces[i]!.gap! < GAP.heading && uses.set(each.text, (uses.get(each.text) ?? 0) + 1),
  );
  const isSpeaker = (text: string) => (uses.get(text) ?? 0) > HEADING_USES;

  let found: Found[] = [];
  for (let from = 0, to = 0; from < pieces.length; from = to + 1) {
    for (to = from; candidates[to];) to++;
    if (to === from) continue;
    const run = candidates.slice(from, to) as Candidate[];
    const over = isBody(pieces[to]) ? headingsInRun(pieces, from, run, isSpeaker) : [];
    // "Contents" stands over no text.
    for (let index = from; index < (over[0]?.index ?? to); index++) {
      if (candidates[index]!.kind === "named" && pieces[index]!.gap! >= GAP.major)
        found.push({ index, count: 1, rank: "major" });
    }
    found.push(...over);
  }

  found = withoutContents(found, pieces);

  const total = (rank: Found["rank"]) => found.filter((each) => each.rank === rank).length;
  const areChapters = (count: number) => characters / count >= CHAPTER_CHARACTERS;
  const [divisions, numbers, majors] = [total("division"), total("number"), total("major")];
  const levels = {
    division: 1,
    number: divisions < 2 && areChapters(numbers) ? 1 : 2,
    major: areChapters(majors) && (divisions + numbers === 0 || majors <= divisions + numbers) ? 1 : 2,
    minor: 2,
  };
  const result: (TypedPiece | undefined)[] = [...pieces];
  for (const { index, count, rank } of found) {
    const lines = pieces
      .slice(index, index + count)
      .flatMap((piece) => ("lines" in piece ? piece.lines : []));
    result.fill(undefined, index, index + count);
    result[index] = { kind: "heading", level: levels[rank], lines: lines.map((line) => line.trim()) };
  }
  return result.filter((piece) => piece !== undefined);
}
