/** Finds tables by their gaps: rows whose wide spaces lie under one another. */
import { extent, type Fragment, type PdfLine, makeLine, runsOn, type Span, textOf } from "./lines.js";
import { ACROSS, DOWN } from "./thresholds.js";

const MOST_COLUMNS = 30;

export interface Grid {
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

function merged(spans: Span[], gap: number): Span[] {
  const result: Span[] = [];
  for (const { left, right } of spans.toSorted((a, b) => a.left - b.left)) {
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

export function findGrids(lines: PdfLine[]): Grid[] {
  const cells = lines.map(cellsOf);
  const grids: Grid[] = [];
  for (let from = 0; from < lines.length; from++) {
    let columns: Span[] = [];
    let to = from;
    for (; to < lines.length && isRow(cells[to]!); to++) {
      const { y, size } = lines[to]!;
      const next = merged([...columns, ...cells[to]!.map(extent)], size / 2);
      const fits = next.length >= Math.max(columns.length, cells[to]!.length) && next.length <= MOST_COLUMNS;
      if (!fits || (to > from && y - lines[to - 1]!.y > DOWN.tableRow * size)) break;
      columns = next;
    }
    // Two loose lines of justified text can line up by chance.
    const above = lines[from - 1];
    const isLoose =
      to - from === 2 &&
      above &&
      runsOn(above, lines[from]!) &&
      Math.abs(above.right - lines[from]!.right) < 1;
    if (to - from < 2 || isLoose) continue;
    const rows = lines.slice(from, to).map(({ fragments }) =>
      columns.map(({ left, right }) => {
        const inside = fragments.filter((fragment) => fragment.left >= left && fragment.left <= right);
        return inside.length > 0 ? makeLine(inside) : undefined;
      }),
    );
    grids.push({ from, to, rows });
    from = to - 1;
  }
  return grids;
}
