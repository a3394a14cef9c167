/** What a first page has beside its text: the title, the authors and their addresses, and a notice at its foot. */
import type { Metadata } from "../../model/document.js";
import { bare } from "../html/assemble.js";
import { isBody, isCapitals, isCentred, isDisplayed, isSectionStart } from "./headings.js";
import { endsSentence, isAll, type PdfLine, sameSize, textOf } from "./lines.js";
import { BULLET, ITEM_NUMBER, type Norms, type Passage } from "./paragraphs.js";
import { SIZE } from "./thresholds.js";

/** What programs write as the title where nobody gave one. */
const NO_TITLE = /^(untitled|unknown|microsoft |document\d*$|title$)|\.\w{2,4}$|^[\w-]*[\d_][\w-]*$/i;
const TITLE_WITHIN_PASSAGES = 8;
/** A title in plain type, a "by" and a name. */
const PLAIN_TITLE_PASSAGES = 3;
/** The author is named within this many lines of the start. */
const OPENING_LINES = 20;
/** More lines than this are text, and not a name with its address. */
const BYLINE_LINES = 7;
const NOTICE =
  /©|copyright|all rights reserved|permission to (make|copy)|manuscript received|corresponding author|e-?mail address|\bdoi\b|\bis[bs]n\b|(work|research) (was|is|has been) (\w+ )?(supported|funded)/i;
/** A notice begins below this share of the page's height. */
const NOTICE_FROM = 0.6;

const sizeOf = ({ lines }: Passage) => lines[0]!.size;

/** Whether the reading itself has begun. A list of authors may fill its lines too, but is no sentence. */
function isText(passage: Passage, norms: Norms): boolean {
  const { lines, kind } = passage;
  if (lines.length > BYLINE_LINES || BULLET.test(lines[0]!.text) || ITEM_NUMBER.test(lines[0]!.text))
    return true;
  if (kind === "verse" || kind === "code") return !isCentred(passage) && !textOf(lines).includes("@");
  return isBody(passage) && !isDisplayed(passage, norms) && lines.some(endsSentence);
}

/** The passage near the start that the PDF states as its title, or else the one in the largest type. */
export function findTitle(
  passages: Passage[],
  stated: string | undefined,
  norms: Norms,
): Passage | undefined {
  const near = passages.slice(0, TITLE_WITHIN_PASSAGES);
  const end = near.findIndex(
    (passage) => isBody(passage) && passage.lines.length > 2 && !isDisplayed(passage, norms),
  );
  const opening = (end < 0 ? near : near.slice(0, end)).filter((passage) => isDisplayed(passage, norms));
  const named = stated && opening.find(({ lines }) => bare(textOf(lines)) === bare(stated));
  if (named) return named;

  const isLarge = (passage: Passage) => sizeOf(passage) > SIZE.display * norms.size;
  const [largest] = opening.filter(isLarge).sort((a, b) => sizeOf(b) - sizeOf(a));
  if (!largest) return undefined;
  const isRival = (passage: Passage) =>
    passage !== largest && sizeOf(passage) > (1 - SIZE.tolerance / 2) * sizeOf(largest);
  const rivals = passages.filter((passage) => isRival(passage) && isDisplayed(passage, norms));
  // Headings may be as large as the title, which is then told by being centred, or by leading a byline.
  const next = passages[passages.indexOf(largest) + 1];
  // Under the lines of a title in plain type, what leads straight into the text is its first heading.
  if (next && isText(next, norms) && passages.indexOf(largest) >= PLAIN_TITLE_PASSAGES) return undefined;
  const leadsByline = next && !isText(next, norms) && !rivals.includes(next) && rivals.every(isSectionLike);
  const standsOut = isCentred(largest) && !rivals.some(isCentred);
  return rivals.length === 0 || (!isSectionLike(largest) && (standsOut || leadsByline)) ? largest : undefined;
}

function isSectionLike(passage: Passage): boolean {
  return isSectionStart(passage) || /^(\d{1,2}[. ]|chapter )/i.test(passage.lines[0]!.text);
}

/** Marks what stands around the title, up to the first section or paragraph, so that none of it becomes a heading. */
export function markBylines(passages: Passage[], title: Passage, norms: Norms): void {
  const textAt = passages.findIndex((passage, at) => at > passages.indexOf(title) && isText(passage, norms));
  const later = passages
    .slice(textAt < 0 ? passages.length : textAt)
    .filter((passage) => isDisplayed(passage, norms));
  const isLike = (a: Passage, b: Passage) =>
    sameSize(sizeOf(a), sizeOf(b)) &&
    isAll(a.lines, "bold") === isAll(b.lines, "bold") &&
    isCentred(a) === isCentred(b);
  // A section with a usual name or the first number shows exactly where the bylines end.
  const hasSection = passages.slice(passages.indexOf(title) + 1, textAt + 1).some(isSectionStart);
  for (const [at, passage] of passages.entries()) {
    if (at === textAt || passage.column.page !== title.column.page) return;
    if (at > passages.indexOf(title)) {
      const leadsText =
        at + 1 === textAt && (isAll(passage.lines, "bold") || isCapitals(textOf(passage.lines)));
      const isHeading =
        passage.lines.length === 1 &&
        !/[,@]/.test(passage.lines[0]!.text) &&
        (leadsText || later.some((heading) => isLike(heading, passage)));
      if ((isHeading && !hasSection) || isSectionStart(passage)) return;
    }
    if (passage !== title && passage.kind === "prose") passage.kind = "byline";
  }
}

/** Moves the small print about rights and addresses from the foot of the first page to the end of the reading. */
export function withNoticeLast(passages: Passage[], norms: Norms): Passage[] {
  const page = passages[0]?.column.page;
  const isAtFoot = (passage: Passage) =>
    sizeOf(passage) < SIZE.smallPrint * norms.size && passage.lines[0]!.y > NOTICE_FROM * page!.height;
  const onPage = passages.filter(({ column }) => column.page === page);
  const notices = [...new Set(onPage.map(({ column }) => column))].flatMap((column) => {
    const own = onPage.filter((passage) => passage.column === column);
    const foot = own.slice(own.findLastIndex((passage) => !isAtFoot(passage)) + 1);
    return foot.some(({ lines }) => NOTICE.test(textOf(lines))) ? foot : [];
  });
  return [...passages.filter((passage) => !notices.includes(passage)), ...notices];
}

/** The stated author is often just the owner of the computer, and is believed only where the page bears it out. */
export function titleAndAuthor(displayed: string, stated: Metadata, lines: PdfLine[]): Metadata {
  const statedTitle = stated.title && !NO_TITLE.test(stated.title) ? stated.title : undefined;
  const title = displayed || statedTitle;
  const wordsOf = (text = "") => text.toLowerCase().match(/\p{L}{2,}/gu) ?? [];
  const [opening, names] = [new Set(wordsOf(textOf(lines.slice(0, OPENING_LINES)))), wordsOf(stated.author)];
  const isNamed = names.length > 1 && names.every((name) => opening.has(name));
  return { title, author: title && (isNamed || !displayed) ? stated.author : undefined };
}
