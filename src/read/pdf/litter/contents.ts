/** A PDF's own table of contents, whose page numbers are not those of the pages that platen prints. */
import type { LeaveOut } from "../../omissions.js";
import { type PdfColumn, type PdfLine, textOf } from "../lines.js";
import { ACROSS } from "../thresholds.js";

const HEADING =
  /^((table of )?contents|list of (figures|tables|illustrations)|inhalt(sverzeichnis)?|table des matières|sommaire|[íi]ndice|inhoud|spis treści|содержание|оглавление|目次|目录)$/i;
const LEAST_ENTRIES = 3;
/** So many lines with no page number may stand between entries: a part's name, or the start of a long title. */
const MOST_UNNUMBERED = 2;

/** The page number that stands apart at the end of a line; 0 for a Roman one. */
function pageNumber({ fragments, size }: PdfLine): number | undefined {
  const [before, last] = [fragments.at(-2), fragments.at(-1)!];
  if (!before || last.left - before.right < ACROSS.cellGap * size) return undefined;
  const text = last.text.trim();
  return /^\d{1,4}$/.test(text) ? Number(text) : /^[ivxlc]{1,7}$/.test(text) ? 0 : undefined;
}

/** The index after the last entry. The numbers of a list of contents never fall. */
function endOfEntries(lines: PdfLine[], heading: number): number {
  let [end, entries, highest] = [heading + 1, 0, 0];
  for (let at = end; at < lines.length && at - end <= MOST_UNNUMBERED; at++) {
    const number = pageNumber(lines[at]!);
    if (number === undefined) continue;
    if (number < highest) break;
    [end, entries, highest] = [at + 1, entries + 1, number];
  }
  return entries >= LEAST_ENTRIES ? end : heading;
}

export function withoutContents(columns: PdfColumn[], leaveOut: LeaveOut): PdfColumn[] {
  const all = columns.flatMap(({ lines }) => lines);
  const dropped = new Set<PdfLine>();
  all.forEach((line, at) => {
    const list = HEADING.test(line.text) && !dropped.has(line) ? all.slice(at, endOfEntries(all, at)) : [];
    if (list.length > 0 && list.length < all.length && leaveOut("the PDF's own contents", textOf(list)))
      for (const entry of list) dropped.add(entry);
  });
  return columns.map((column) => ({ ...column, lines: column.lines.filter((line) => !dropped.has(line)) }));
}
