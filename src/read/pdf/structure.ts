/** From the text on the pages to a document. */
import type { Document, Metadata } from "../../model/document.js";
import { bare, withoutRepeats } from "../html/assemble.js";
import { plainText } from "../inlines.js";
import { isHeading, lineInlines, passageBlocks } from "./blocks.js";
import { findColumns } from "./columns.js";
import { learnHyphens } from "./hyphens.js";
import { type Column, isAll, mainSize, type SourcePage, textOf } from "./lines.js";
import { liftNotes } from "./notes.js";
import { columnPassages, findLeading, type Norms, type Passage } from "./paragraphs.js";
import { rejoin } from "./rejoin.js";
import { closeRivers, dropUnderlines, liftTypedNotes, takeTitleBlock } from "./typewritten.js";
import { SIZE, WIDTH } from "./thresholds.js";

/** What programs write as the title where nobody gave one. */
const NO_TITLE = /^(untitled|unknown|microsoft |document\d*$|title$)|\.\w{2,4}$|^[\w-]*[\d_][\w-]*$/i;
const TITLE_WITHIN_PASSAGES = 8;
/** The author is named within this many lines of the start. */
const OPENING_LINES = 20;
/** A byline has at most these lines, and being centred it begins beyond this share of the page's width. */
const BYLINE = { lines: 3, left: 0.2 };

/** The passage near the start that is in larger type than any other. */
function displayedTitle(passages: Passage[], norms: Norms): Passage | undefined {
  const size = ({ lines }: Passage) => lines[0]!.size;
  const headings = passages.filter(
    (passage) => isHeading(passage, norms) && size(passage) > SIZE.display * norms.size,
  );
  const [largest, second] = headings.toSorted((a, b) => size(b) - size(a));
  if (!largest || (second && size(second) > (1 - SIZE.tolerance / 2) * size(largest))) return undefined;
  const before = passages.slice(0, passages.indexOf(largest));
  return before.length < TITLE_WITHIN_PASSAGES && before.every(({ lines }) => lines.length < 3)
    ? largest
    : undefined;
}

/** The centred lines between the title and the first heading that has text under it. */
function markBylines(passages: Passage[], title: Passage): void {
  for (let at = passages.indexOf(title) + 1; at + 1 < passages.length; at++) {
    const { kind, lines, column } = passages[at]!;
    const next = passages[at + 1]!;
    const leadsText =
      next.lines.length > 1 &&
      next.lines[0]!.right - next.lines[0]!.left > WIDTH.fullLine * (next.column.right - next.column.left);
    if (
      column.page !== title.column.page ||
      lines.length > BYLINE.lines ||
      lines[0]!.left < column.page.width * BYLINE.left
    )
      return;
    if (leadsText && isAll(lines, "bold")) return;
    if (kind === "prose") passages[at]!.kind = "byline";
    if (leadsText) return;
  }
}

export function structure(pages: SourcePage[], stated: Metadata): Document {
  const columns = findColumns(pages.map(closeRivers));
  const size = mainSize(pages.flatMap(({ fragments }) => fragments));
  const leading = findLeading(columns.map((column) => column.lines))(size);
  const typedTitle = columns[0] && takeTitleBlock(columns[0], stated, size, leading);
  for (const column of columns) dropUnderlines(column, leading);
  const noteColumns = new Map([...liftTypedNotes(columns), ...liftNotes(columns, size)]);
  const lines = [...columns, ...[...noteColumns.values()].flat()].map((column) => column.lines);
  const all = lines.flat();
  const norms = { size, bold: isAll(all, "bold"), mono: isAll(all, "mono"), leading: findLeading(lines) };
  const hyphens = learnHyphens(all);
  const divide = (column: Column) => columnPassages(column, norms);
  const passagesOf = (own: Column[]) => rejoin(own.flatMap(divide), norms);
  const blocksOf = (own: Passage[]) => passageBlocks(own, hyphens, norms);

  const passages = passagesOf(columns);
  const notes = new Map([...noteColumns].map(([id, own]) => [id, blocksOf(passagesOf(own))]));
  const displayed = typedTitle?.title ? undefined : displayedTitle(passages, norms);
  if (displayed) markBylines(passages, displayed);
  const heading = displayed ? lineInlines(displayed.lines, hyphens, norms) : [];
  // A title block has no notes, so those of the title follow it as text.
  const titleNotes = heading.flatMap((inline) => (inline.kind === "note" ? notes.get(inline.id)! : []));
  for (const inline of heading) if (inline.kind === "note") notes.delete(inline.id);
  const blocks = blocksOf(passages.filter((passage) => passage !== displayed));

  const statedTitle = stated.title && !NO_TITLE.test(stated.title) ? stated.title : undefined;
  const opening = bare(textOf(all.slice(0, OPENING_LINES)));
  // The stated author is often just the owner of the computer.
  const isAuthor = statedTitle !== undefined || opening.includes(bare(stated.author ?? ""));
  const metadata = {
    title: plainText(heading) || statedTitle,
    author: isAuthor ? stated.author : undefined,
    ...typedTitle,
  };
  const document = withoutRepeats({ metadata, blocks, notes });
  return { ...document, blocks: [...titleNotes, ...document.blocks] };
}
