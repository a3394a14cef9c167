/** Which passages are headings, and of what level. */
import { hasUnspaced } from "../../text/scripts.js";
import { endsSentence, extent, isAll, textOf } from "./lines.js";
import { BULLET, CAPTION, type Norms, type Passage } from "./paragraphs.js";
import { HEADING, SIZE, WIDTH } from "./thresholds.js";

const SECTION_NUMBER = /^(?:(\d{1,2}(?:\.\d{1,2})*)\.?|[IVX]{1,6}\.|([A-H])\.) /;
const SECTION_NAME =
  /^(abstract|summary|preface|foreword|introduction|background|contents|conclusions?|acknowledge?ments?|references|bibliography|works cited|notes|appendix( \w)?|(chapter|part) \w+)\.?$/i;
/** A line that stands more often than this is a speaker's name or a refrain. */
const MOST_REPEATS = 2;
/** In ems. The margins of a centred line differ by less than this, and each is wider. */
const CENTRED_EMS = 2;
/** A heading in the text's own type has at most so many characters. */
const PLAIN_CHARACTERS = 80;

export function isSectionStart({ lines }: Passage): boolean {
  const text = textOf(lines);
  return (
    SECTION_NAME.test(text.replace(SECTION_NUMBER, "")) || /^(1|1\.|I\.|1\.[01]\.?) \p{Lu}\p{L}/u.test(text)
  );
}

export function isCentred({ lines, column }: Passage): boolean {
  const { left, right } = extent(lines);
  const slack = CENTRED_EMS * lines[0]!.size;
  const isWithin = (from: number, to: number) =>
    left - from > slack && Math.abs(left - from - (to - right)) < slack;
  return (
    isWithin(column.left, column.right) || (left - column.left > slack && isWithin(0, column.page.width))
  );
}

/** A paragraph that fills more than a line. */
export function isBody({ kind, lines, column }: Passage): boolean {
  const [first] = lines;
  return (
    kind === "prose" &&
    lines.length > 1 &&
    first!.right - first!.left > WIDTH.fullLine * (column.right - column.left)
  );
}

/** Short, and made of words or a number: not a formula, and no caption. */
function hasHeadingForm({ kind, lines }: Passage): boolean {
  if (kind !== "prose" || lines.length > HEADING.lines) return false;
  const text = textOf(lines);
  if (text.length > HEADING.characters || CAPTION.test(text) || /[=\ufffd]/.test(text)) return false;
  return /\p{L}{2}|^[\dIVX]+\.?$/u.test(text) || hasUnspaced(text);
}

/** Larger type, or a bold line that is no sentence. */
export function isDisplayed(passage: Passage, norms: Norms): boolean {
  if (!hasHeadingForm(passage)) return false;
  const { lines } = passage;
  const [text, { size }] = [textOf(lines), lines[0]!];
  if (size > SIZE.display * norms.size) return true;
  const isBold = !norms.bold && isAll(lines, "bold") && size > SIZE.boldHeading * norms.size;
  // The keywords of a program are bold too.
  if (/^\p{Ll}+( |$)/u.test(text)) return false;
  const isSentence = endsSentence(lines.at(-1)!) && text.length >= HEADING.sentenceCharacters;
  return isBold && lines.length <= HEADING.boldLines && (!isSentence || SECTION_NUMBER.test(text));
}

export function isCapitals(text: string): boolean {
  return /\p{Lu}{3}/u.test(text) && !/\p{Ll}/u.test(text);
}

/** A heading in the text's own type: in capitals, numbered and in italics or centred, or with a section's usual name. */
function isHandMade(passage: Passage, norms: Norms): boolean {
  const { lines } = passage;
  if (!hasHeadingForm(passage) || lines.length > HEADING.boldLines) return false;
  const text = textOf(lines);
  if (text.length > PLAIN_CHARACTERS || BULLET.test(text) || /^["“‘([]|[,;:!”]$/.test(text)) return false;
  const isNumbered = SECTION_NUMBER.test(text);
  if (SECTION_NAME.test(text.replace(SECTION_NUMBER, "")))
    return /^\P{Ll}/u.test(text) && !/^chapter|^part/i.test(text);
  if (lines[0]!.size < SIZE.smallCapitals * norms.size) return false;
  if (isCapitals(text)) return isNumbered || isCentred(passage) || !endsSentence(lines.at(-1)!);
  return (
    isNumbered &&
    !endsSentence(lines.at(-1)!) &&
    (isAll(lines, "italic") || isCentred(passage) || /^\d+\.\d+\.? \p{Lu}/u.test(text))
  );
}

export function findHeadings(passages: Passage[], norms: Norms): Set<Passage> {
  const headings = new Set(passages.filter((passage) => isDisplayed(passage, norms)));
  const candidates = new Set(passages.filter((passage) => isHandMade(passage, norms)));
  const counts = new Map<string, number>();
  for (const { lines } of candidates) counts.set(textOf(lines), (counts.get(textOf(lines)) ?? 0) + 1);
  // From the end, since a heading leads text or a lesser heading that does. The lines of a list in capitals do not.
  for (let at = passages.length - 2; at >= 0; at--) {
    const [passage, next] = [passages[at]!, passages[at + 1]!];
    if (!candidates.has(passage) || counts.get(textOf(passage.lines))! > MOST_REPEATS) continue;
    if (isBody(next) || (headings.has(next) && depthOf(next) > depthOf(passage))) headings.add(passage);
  }
  return headings;
}

/** 1 for "2." and "II.", 2 for "2.1" and "A.". */
function depthOf({ lines }: Passage): number {
  const [, digits, letter] = SECTION_NUMBER.exec(lines[0]!.text) ?? [];
  return digits?.split(".").length ?? (letter ? 2 : 1);
}

/** Level 1 opens a page, so only headings that did so in the PDF have it. */
export function headingLevels(headings: Passage[], passages: Passage[]): (heading: Passage) => number {
  // By size, and within one size by the depth of the section's number.
  const rank = (heading: Passage) => Math.round(heading.lines[0]!.size) - depthOf(heading) / 10;
  const ranks = [...new Set(headings.map(rank))].sort((a, b) => b - a).slice(0, HEADING.levels);
  const opensPage = new Set(
    passages.filter(({ column }, at) => column.page !== passages[at - 1]?.column.page),
  );
  const top = headings.filter((heading) => rank(heading) === ranks[0]);
  const first = top.length > 1 && top.every((heading) => opensPage.has(heading)) ? 1 : 2;
  return (heading) => Math.min(first + ranks.filter((each) => each > rank(heading)).length, HEADING.levels);
}
