import type { Geometry } from "../model/geometry.js";
import type { Page, Row } from "../model/page.js";
import { contentsBodies, hasHeadings } from "./pages/contents.js";
import { createFrame, type Frame, type LayoutOptions } from "./pages/frame.js";
import { hasTitleBlock, readingBodies, type Reading } from "./pages/reading.js";
import type { PageBody } from "./pages/page-body.js";
import { spaces } from "./lines/spans.js";
import { fillTemplate, type Template } from "./pages/template.js";
import type { FaultKind } from "./weights.js";

export interface LayoutReport {
  pages: number;
  /** Of all pages together, empty ones between inked ones included. */
  rows: number;
  /** Where rules gave way. `page` is the page's number, and `row` counts from 1 at the top of the form. */
  faults: { kind: FaultKind; page: number; row: number }[];
  /** The mean cost of a row. Lower is better, and costs at different widths can be compared. */
  cost: number;
}

/** Sets readings on numbered pages, each reading from a new one. Bad geometry or options throw at the call. */
export function layout(
  readings: Reading[],
  geometry: Geometry,
  options: LayoutOptions,
): Generator<Page, LayoutReport> {
  const frame = createFrame(geometry, options);
  const bodies = readerBodies(readings, frame, options.toc ?? false);
  // A wide character cannot stand in one column, and that must be known before any page is printed.
  return numberPages(frame.measure < 2 ? [...bodies] : bodies, frame);
}

function* readerBodies(readings: Reading[], frame: Frame, hasContents: boolean): Generator<PageBody> {
  if (!hasContents) {
    for (const reading of readings) yield* readingBodies(reading, frame);
    return;
  }
  // A single reading's title block stands above its contents, if it has headings to list.
  const only = readings.length === 1 ? readings[0]!.document : undefined;
  const isTitled = only !== undefined && hasTitleBlock(only) && hasHeadings(only);
  const set = readings
    .map((reading) => ({ document: reading.document, bodies: [...readingBodies(reading, frame, isTitled)] }))
    .filter(({ bodies }) => bodies.length > 0);
  if (!only || hasHeadings(only)) yield* contentsBodies(set, { ...frame, columns: 1 }, isTitled);
  for (const { bodies } of set) yield* bodies;
}

function* numberPages(bodies: Iterable<PageBody>, frame: Frame): Generator<Page, LayoutReport> {
  const report: LayoutReport = { pages: 0, rows: 0, faults: [], cost: 0 };
  let section: string | undefined;
  for (const body of bodies) {
    const number = frame.firstPage + report.pages++;
    const sections = body.headings.filter(({ level }) => level > 0);
    const fields = { ...body.metadata, page: String(number), section: sections[0]?.title ?? section };
    section = body.endsReading || body.isContents ? undefined : (sections.at(-1)?.title ?? section);

    const { header, footer, margins, measure, bodyRows } = body.frame ?? frame;
    const rows: Row[] = [];
    const padTo = (length: number) => {
      while (rows.length < length) rows.push({ spans: [] });
    };
    const addTemplate = (template: Template, row: number, rightOffset?: number) => {
      const { text, cutsNumber } = fillTemplate(template, fields, measure, rightOffset);
      if (cutsNumber) report.faults.push({ kind: "cut-page-number", page: number, row: row + 1 });
      if (text === "") return;
      padTo(row);
      rows.push({ spans: [{ text: spaces(margins.left) + text }] });
    };

    const top = body.isReadyMade ? 0 : margins.top + (header ? 2 : 0);
    if (header && !body.isReadyMade) addTemplate(header, margins.top, frame.numberOffset);
    padTo(top);
    for (const row of body.rows) rows.push(row);
    for (const { kind, row } of body.faults) report.faults.push({ kind, page: number, row: top + row + 1 });
    if (footer && !body.isReadyMade)
      addTemplate(footer, top + (bodyRows < Infinity ? bodyRows : body.rows.length) + 1);

    report.rows += rows.length;
    report.cost += body.cost;
    const page: Page = { number, rows };
    if (body.endsReading) page.endsReading = true;
    if (body.headings.length > 0)
      page.headings = body.headings.map((heading) => ({ ...heading, row: top + heading.row }));
    yield page;
  }
  return { ...report, cost: report.cost / Math.max(1, report.rows) };
}
