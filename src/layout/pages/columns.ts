// Sets a reading in columns. The page breaker takes each column for a page, so a column keeps every rule that a page
// does. A page is a stack of bands: columns side by side, or a title, table or picture across all of them.
import type { Metadata } from "../../model/document.js";
import type { Row } from "../../model/page.js";
import { sliceUnit, withNotesDue, type Unit } from "../blocks/unit.js";
import { columnsLeftward } from "../lines/mirror.js";
import { append, appendAll, spaces, spansWidth } from "../lines/spans.js";
import { FAULT_COST, type Rule } from "../weights.js";
import { FEWEST_LINES_WITH_FOOT, type NoteLine } from "./foot.js";
import { columnFrame, type Frame } from "./frame.js";
import { emptyBody, setColumns, type Column, type PageBody } from "./page-body.js";

/** Units that are all set in the same number of columns, with no forced page among them. */
interface Band {
  /** The frame of one column, and how many stand side by side. */
  frame: Frame;
  count: number;
  notes: readonly NoteLine[];
  /** The lines of notes that have been placed, and a function for those that must be by the band's end. */
  placed: number;
  lastDue: () => number;
}

/** The units still to come. Those that were taken only for a trial can be put back. */
class Queue {
  readonly #source: Iterator<Unit>;
  #waiting: Unit[] = [];
  /** The lines of notes that the units taken so far cite. */
  due = 0;

  constructor(units: Iterable<Unit>) {
    this.#source = units[Symbol.iterator]();
  }

  peek(): Unit | undefined {
    if (this.#waiting.length === 0) {
      const next = this.#source.next();
      if (!next.done) this.#waiting.push(next.value);
    }
    return this.#waiting[0];
  }

  /** Takes the units of the next band. A picture starts a band, so that it can go to the next page by itself. */
  *band(): Generator<Unit> {
    const first = this.peek();
    for (let unit = first; unit; unit = this.peek()) {
      const startsBand = unit.opensPage || unit.isAcross !== first!.isAcross || (unit.figure && !unit.held);
      if (unit !== first && startsBand) return;
      this.due = Math.max(this.due, unit.variants[0]!.due?.at(-1) ?? 0);
      yield this.#waiting.shift()!;
    }
  }
}

/** Like `setBodies`, for a frame of several columns. */
export function* setInColumns(
  units: Iterable<Unit>,
  notes: readonly NoteLine[],
  frame: Frame,
  metadata: Metadata,
): Generator<PageBody> {
  let placed = notes.length;
  const queue = new Queue(units);
  const lastDue = () => (queue.peek() ? queue.due : notes.length);
  let page = emptyBody(metadata);
  let used = 0;
  function* turnPage(isShort = false) {
    if (isShort) page.faults.push({ kind: "short-page", row: page.rows.length - 1 });
    if (page.rows.length > 0) yield page;
    [page, used] = [emptyBody(metadata), 0];
  }
  const add = (columns: Column[], band: Band) => {
    const top = used > 0 ? used + 1 : 0;
    addColumns(page, top * frame.spacing, columns, band, frame);
    used = top + Math.max(0, ...columns.map(({ lines }) => lines));
    placed = band.placed = columns.at(-1)?.notesEnd ?? placed;
  };

  do {
    const first = queue.peek();
    if (first?.opensPage) yield* turnPage();
    const band: Band = first?.isAcross
      ? { frame, count: 1, notes, placed, lastDue }
      : { frame: columnFrame(frame), count: frame.columns, notes, placed, lastDue };
    const source = queue.band();
    let trial: Unit[] = [];

    if (used > 0) {
      const room = frame.lines - used - 1;
      trial = take(source, (band.count + 2) * room);
      const columns = setAt(trial, band, room) ?? [];
      const here = columns.slice(0, band.count);
      // What follows a title stays with it at any price. Anything else goes to the next page rather than break a rule.
      if (here.length === 0 || (!first?.held && faultCost(here) >= FAULT_COST["split-row"]))
        yield* turnPage(room > 0);
      else if (columns.length <= band.count) {
        add(balanced(columns, band, room), band);
        continue;
      } else {
        add(here, band);
        yield* turnPage();
        trial = unitsOf(columns.slice(band.count), here.at(-1)!.due);
      }
    }

    let columns: Column[] = [];
    for (const column of setColumns(chain(trial, source), notes, band.frame, band.placed, lastDue)) {
      if (columns.length === band.count) {
        add(columns, band);
        yield* turnPage();
        columns = [];
      }
      columns.push(column);
    }
    add(balanced(columns, band, frame.lines), band);
  } while (queue.peek());
  yield* turnPage();
}

/** Takes units until they fill more than so many lines, however they are set. */
function take(source: Iterator<Unit>, lines: number): Unit[] {
  const units: Unit[] = [];
  do {
    const next = source.next();
    if (next.done) break;
    units.push(next.value);
    lines -= Math.min(...next.value.variants.map(({ count }) => count));
  } while (lines >= 0);
  return units;
}

function* chain(first: Unit[], rest: Iterable<Unit>): Generator<Unit> {
  yield* first;
  yield* rest;
}

/** Sets units in columns of so many lines. Gives nothing if that is too few for a picture, a table's head or notes. */
function setAt(units: Unit[], { frame, notes, placed, lastDue }: Band, lines: number): Column[] | undefined {
  const fits = (unit: Unit) =>
    (unit.figure ? unit.variants[0]!.count : (unit.head?.length ?? 0) + 1) <= lines;
  if (lines < (lastDue() > placed ? FEWEST_LINES_WITH_FOOT : 1) || !units.every(fits)) return undefined;
  return [...setColumns(units, notes, { ...frame, lines }, placed, lastDue)];
}

/** The text that some columns hold, as units that can be set again. `due` is what was cited before them. */
function unitsOf(columns: Column[], due: number): Unit[] {
  const [first, ...rest] = columns.flatMap(({ parts }) => parts);
  if (!first) return [];
  const opening = first.from > 0 ? sliceUnit(first.unit, first.variant, first.from) : first.unit;
  return [withNotesDue(opening, due), ...rest.filter(({ from }) => from === 0).map(({ unit }) => unit)];
}

/** Sets the last columns of a band again, as short as they can be without breaking more rules. */
function balanced(columns: Column[], band: Band, room: number): Column[] {
  const units = unitsOf(columns, columns[0]?.dueBefore ?? 0);
  const lines = columns.reduce((sum, column) => sum + column.filledLines, 0);
  // Set tighter, or with a gap lost at the top of a column, the text can take a line or two less.
  for (let height = Math.ceil(lines / band.count) - 2; height < room; height++) {
    const trial = setAt(units, band, height);
    if (!trial || trial.length > band.count || faultCost(trial) > faultCost(columns)) continue;
    for (const { body } of trial) body.faults = body.faults.filter(({ kind }) => kind !== "short-page");
    return trial;
  }
  return columns;
}

/** The price of the rules that columns break. A short column does not count, as balancing shortens them all. */
function faultCost(columns: Column[]): number {
  return columns
    .flatMap(({ body }) => body.faults)
    .reduce((sum, { kind }) => sum + (kind === "short-page" ? 0 : FAULT_COST[kind as Rule]), 0);
}

/** Draws columns side by side from a row of the page down. The last one ends at the far margin. */
function addColumns(page: PageBody, top: number, columns: Column[], band: Band, frame: Frame): void {
  const step = (frame.measure - band.frame.measure) / (frame.columns - 1);
  const isLeftward = frame.direction === "rtl";
  const cellOf = (index: number) =>
    frame.margins.left + Math.round((isLeftward ? frame.columns - 1 - index : index) * step);
  const leftward = (at: number) =>
    columnsLeftward(
      columns.map(({ body }, index) => ({ cell: cellOf(index), spans: body.rows[at]?.spans ?? [] })),
    );
  columns.forEach(({ body }, index) => {
    body.rows.forEach((row, at) => {
      while (page.rows.length <= top + at) page.rows.push({ spans: [] });
      if (band.count === 1) page.rows[top + at] = row;
      else if (isLeftward) page.rows[top + at] = { spans: leftward(at) };
      else addAt(page.rows[top + at]!, cellOf(index), row);
    });
    for (const heading of body.headings) page.headings.push({ ...heading, row: top + heading.row });
    for (const { kind, row } of body.faults) page.faults.push({ kind, row: top + row });
    page.cost += body.cost;
  });
}

function addAt({ spans }: Row, cell: number, row: Row): void {
  if (row.spans.length === 0) return;
  append(spans, spaces(cell - spansWidth(spans)));
  appendAll(spans, row.spans);
}
