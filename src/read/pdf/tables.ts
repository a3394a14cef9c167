/** Finds tables by their gaps: rows whose wide spaces lie under one another. */
import { extent, type Fragment, type PdfLine, makeLine, runsOn, type Extent, textOf } from "./lines.js";
import { ACROSS, DOWN } from "./thresholds.js";

const MOST_COLUMNS = 30;
/** At most so many loose lines line up. Each has at least so many words, and no gap of so many ems. */
const LOOSE = { lines: 4, words: 6, gap: 2.5 };

export interface PdfTable {
  /** The range of lines that it takes. */
  from: number;
  to: number;
  rows: (PdfLine | undefined)[][];
}

function cellsOf(line: PdfLine): Fragment[][] {
  const cells: Fragment[][] = [];
  line.fragments.forEach((fragment, index) => {
    if (index === 0 || fragment.left - line.fragments[index - 1]!.right > ACROSS.cellGap * line.size)
      cells.push([]);
    cells.at(-1)!.push(fragment);
  });
  return cells;
}

function merged(extents: Extent[], gap: number): Extent[] {
  const result: Extent[] = [];
  for (const { left, right } of extents.toSorted((a, b) => a.left - b.left)) {
    const last = result.at(-1);
    if (last && left < last.right + gap) last.right = Math.max(last.right, right);
    else result.push({ left, right });
  }
  return result;
}

/** A list's label or a section's number stands apart too, but makes no table. */
function isRow(cells: Fragment[][]): boolean {
  const label = textOf(cells[0]!, "");
  if (cells.length === 2 && /^([^\p{L}\d]|[[(]?(\d{1,3}|[a-z]|[ivx]+)[.)\]]|\d{1,2}(\.\d+)*)$/iu.test(label))
    return false;
  return cells.length >= 2 && cells.length <= MOST_COLUMNS;
}

/** The wide spaces of a few justified lines, or of lines that OCR has placed, can line up by chance. */
function isLooseProse(lines: PdfLine[], from: number, to: number): boolean {
  const [above, first, own] = [lines[from - 1], lines[from]!, lines.slice(from, to)];
  if (to - from === 2 && above && runsOn(above, first) && Math.abs(above.right - first.right) < 1)
    return true;
  const isDense = ({ fragments, size, text }: PdfLine) =>
    text.split(" ").length >= LOOSE.words &&
    fragments.slice(1).every(({ left }, at) => left - fragments[at]!.right < LOOSE.gap * size);
  const running = own.filter((line, at) => lines[from + at + 1] && runsOn(line, lines[from + at + 1]!));
  return own.length <= LOOSE.lines && own.every(isDense) && running.length >= own.length / 2;
}

export function findTables(lines: PdfLine[]): PdfTable[] {
  const cells = lines.map(cellsOf);
  const tables: PdfTable[] = [];
  for (let from = 0; from < lines.length; from++) {
    let columns: Extent[] = [];
    let to = from;
    for (; to < lines.length && isRow(cells[to]!); to++) {
      const { y, size } = lines[to]!;
      const next = merged([...columns, ...cells[to]!.map(extent)], size / 2);
      const fits = next.length >= Math.max(columns.length, cells[to]!.length) && next.length <= MOST_COLUMNS;
      if (!fits || (to > from && y - lines[to - 1]!.y > DOWN.tableRow * size)) break;
      columns = next;
    }
    if (to - from < 2 || isLooseProse(lines, from, to)) continue;
    const rows = lines.slice(from, to).map(({ fragments }) =>
      columns.map(({ left, right }) => {
        const inside = fragments.filter((fragment) => fragment.left >= left && fragment.left <= right);
        return inside.length > 0 ? makeLine(inside) : undefined;
      }),
    );
    tables.push({ from, to, rows });
    from = to - 1;
  }
  return tables;
}
