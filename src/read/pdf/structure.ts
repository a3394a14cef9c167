/** From the text on the pages to a document. */
import type { Document, Metadata } from "../../model/document.js";
import { withoutRepeats } from "../html/assemble.js";
import { plainText } from "../inlines.js";
import type { LeaveOut } from "../omissions.js";
import { lineInlines, passageBlocks } from "./blocks.js";
import { findColumns } from "./columns.js";
import { findTitle, markBylines, titleAndAuthor, withNoticeLast } from "./first-page.js";
import { learnHyphens } from "./hyphens.js";
import { type PdfColumn, isAll, mainSize, type SourcePage } from "./lines.js";
import { withoutContents } from "./litter/contents.js";
import { liftNotes } from "./notes.js";
import { columnPassages, findLeading, type Passage } from "./paragraphs.js";
import { rejoin } from "./rejoin.js";
import { closeRivers, dropUnderlines, liftTypedNotes, takeTitleBlock } from "./typewritten.js";

export function structure(pages: SourcePage[], stated: Metadata, leaveOut: LeaveOut): Document {
  const columns = withoutContents(findColumns(pages.map(closeRivers)), leaveOut);
  const size = mainSize(pages.flatMap(({ fragments }) => fragments));
  const leading = findLeading(columns.map((column) => column.lines))(size);
  const typedTitle = columns[0] && takeTitleBlock(columns[0], stated, size, leading);
  for (const column of columns) dropUnderlines(column, leading);
  const noteColumns = new Map([...liftTypedNotes(columns), ...liftNotes(columns, size)]);
  const lines = [...columns, ...[...noteColumns.values()].flat()].map((column) => column.lines);
  const all = lines.flat();
  const norms = { size, bold: isAll(all, "bold"), mono: isAll(all, "mono"), leading: findLeading(lines) };
  const hyphens = learnHyphens(all);
  const divide = (column: PdfColumn) => columnPassages(column, norms);
  const passagesOf = (own: PdfColumn[]) => rejoin(own.flatMap(divide), norms);
  const blocksOf = (own: Passage[]) => passageBlocks(own, hyphens, norms);

  const passages = rejoin(withNoticeLast(columns.flatMap(divide), norms), norms);
  const notes = new Map([...noteColumns].map(([id, own]) => [id, blocksOf(passagesOf(own))]));
  const displayed = typedTitle?.title ? undefined : findTitle(passages, stated.title, norms);
  if (displayed) markBylines(passages, displayed, norms);
  const heading = displayed ? lineInlines(displayed.lines, hyphens, norms) : [];
  // A title block has no notes, so those of the title follow it as text.
  const titleNotes = heading.flatMap((inline) => (inline.kind === "note" ? notes.get(inline.id)! : []));
  for (const inline of heading) if (inline.kind === "note") notes.delete(inline.id);
  const blocks = blocksOf(passages.filter((passage) => passage !== displayed));
  const metadata = { ...titleAndAuthor(plainText(heading), stated, all), ...typedTitle };
  const document = withoutRepeats({ metadata, blocks, notes });
  return { ...document, blocks: [...titleNotes, ...document.blocks] };
}
