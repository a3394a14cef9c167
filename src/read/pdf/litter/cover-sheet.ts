/** The sheet that an archive or a publisher puts before a paper, with its address and the terms of its use. */
import type { Metadata } from "../../../model/document.js";
import type { LeaveOut } from "../../omissions.js";
import { makeLines, type SourcePage, textOf } from "../lines.js";

/** A paper's own first page may bear a stamp with one or two of these. */
const SIGNS = [
  /terms (and|&) conditions|(terms|conditions) of use|general rights|take.?down policy/i,
  /(stable|citable|permanent|persistent) (url|link)|link to (this|the)? ?(article|publication)|permalink|\bHAL Id/i,
  /\baccessed\b|downloaded (from|by|on)|download date|submitted on|uploaded by/i,
  /to cite this|(recommended|suggested) citation|\bcitation( \(\w+\))?:?\s+\p{Lu}|\bsource: /iu,
  /\barchive\b|repository|public portal|open(ly| access)|digiti[sz]e|author profiles/i,
  /published (by|in):|publication (date|details)|(document|published) version|for this publication/i,
];
const LEAST_SIGNS = 3;
/** The longest terms of use that publishers print come to fewer words. */
const MOST_WORDS = 500;
const PAPER_ITSELF = /^(\d\.? |I\. )?(abstract|introduction|summary)\b/i;
const AUTHOR = /^Authors?(?:\(s\))?: (.+)/;
const TITLE_LINES = 3;

/** Takes a cover sheet off the front of the pages, and gives the title and author where it labels them. */
export function takeCoverSheet(pages: SourcePage[], leaveOut: LeaveOut): Metadata {
  if (pages[0]?.number !== 1 || !pages.slice(1).some(({ fragments }) => fragments.length > 0)) return {};
  const lines = makeLines(pages[0].fragments);
  const text = textOf(lines);
  if (text.split(" ").length > MOST_WORDS || lines.some((line) => PAPER_ITSELF.test(line.text))) return {};
  if (
    SIGNS.filter((sign) => sign.test(text)).length < LEAST_SIGNS ||
    !leaveOut("an archive's cover sheet", text)
  )
    return {};
  pages.shift();
  const byline = lines.findIndex((line) => AUTHOR.test(line.text));
  if (byline < 1 || byline > TITLE_LINES) return {};
  return { title: textOf(lines.slice(0, byline)), author: AUTHOR.exec(lines[byline]!.text)![1] };
}
