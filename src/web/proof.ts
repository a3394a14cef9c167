// The pages of a plan, kept between requests so that each sheet does not set them again.
import { resumeLine } from "../cli/printing/resume-line.js";
import { metres, plural } from "../cli/terminal.js";
import { systemClock } from "../deliver/clock.js";
import type { Page } from "../model/page.js";
import { reachableRows } from "../model/printer.js";
import { bookletSides, type Side } from "../preview/pdf/booklet.js";
import { pdfSheets } from "../preview/pdf/sheets.js";
import { oneLine } from "../text/controls.js";
import { findParts } from "../typeset/parts.js";
import { choosePrinter } from "../typeset/printer.js";
import { setUp } from "../typeset/setup.js";
import { typeset, type TypesetPages } from "../typeset/typeset.js";
import { commandWords, type Plan } from "./order.js";
import type { Outline, Summary } from "./protocol.js";
import { inputsOf, sourceOf } from "./sources.js";
import { forPage } from "./wording.js";

/** A strip is drawn in lengths of about a screenful. */
const ROWS_OF_STRIP = 40;
const PROOFS_KEPT = 2;

/** The rows of one sheet, or of one length of a strip. */
export interface Leaf extends Page {
  pageIndex: number;
  endsPage: boolean;
  /** Where the rows lie, if it is a PDF that will be printed. */
  pdf?: Side;
}

export interface Proof extends TypesetPages {
  isPdf: boolean;
  /** The sheet, in inches, that a booklet is folded from. */
  bookletPaper?: { width: number; height: number };
  /** Those of the pages that have been set so far. */
  leaves: Leaf[];
  warnings: string[];
}

/** Keeps the results that were last used. A failure is not kept. */
function recent<Value>(most: number): (key: unknown, make: () => Promise<Value>) => Promise<Value> {
  const kept = new Map<string, Promise<Value>>();
  return (given, make) => {
    const key = JSON.stringify(given);
    const value = kept.get(key) ?? make();
    kept.delete(key);
    kept.set(key, value);
    if (kept.size > most) kept.delete(kept.keys().next().value!);
    value.catch(() => kept.get(key) === value && kept.delete(key));
    return value;
  };
}

const proofs = recent<Proof>(PROOFS_KEPT);

export async function outline({ readings, options }: Plan, signal: AbortSignal): Promise<Outline> {
  const { document } = await sourceOf(readings[0]!, await setUp({ ...options, signal }, "picture"));
  const parts = findParts(document).map(({ number, title }) => ({ number, title: oneLine(title) }));
  return { title: document.metadata.title, parts };
}

export const proofOf = (plan: Plan): Promise<Proof> =>
  proofs([plan.readings, plan.options], async () => {
    const { pdf, booklet } = plan.options;
    const warnings: string[] = [];
    const options = { ...plan.options, onWarning: (message: string) => warnings.push(message) };
    const set = await typeset(inputsOf(plan), options, pdf ? "picture" : "printer");
    // A roll has no sheet of its own to fold.
    const withSheets = async () =>
      set.printer.formRows > 0 ? set.printer : choosePrinter({ paper: "letter" });
    const bookletPaper = booklet ? (await withSheets()).paperInches : undefined;
    return { ...set, isPdf: Boolean(pdf), bookletPaper, leaves: [], warnings };
  });

function leafOfSide(side: Side, number: number, pageIndex: number): Leaf {
  return { number, rows: side.sheets.flatMap(({ rows }) => rows), pageIndex, endsPage: true, pdf: side };
}

function leavesOf(page: Page, pageIndex: number, { printer, geometry, isPdf }: Proof): Leaf[] {
  if (isPdf) {
    const sheets = pdfSheets([page], geometry, printer.paperInches, printer.lostRows.top);
    return sheets.map((sheet) =>
      leafOfSide({ size: [sheet.width, sheet.height], sheets: [sheet] }, page.number, pageIndex),
    );
  }
  const onRoll = printer.formRows === 0;
  const most = onRoll ? ROWS_OF_STRIP : geometry.pageLength || reachableRows(printer);
  const leaves: Leaf[] = [];
  let from = 0;
  do {
    let to = from + most;
    while (onRoll && page.rows[to]?.slice?.index) to++;
    leaves.push({ ...page, rows: page.rows.slice(from, to), pageIndex, endsPage: to >= page.rows.length });
    from = to;
  } while (from < page.rows.length);
  return leaves;
}

/** Sets pages as far as a leaf. Between pages it lets other requests in, and a cancel. */
export async function leafAt(proof: Proof, index: number, signal: AbortSignal): Promise<Leaf | undefined> {
  const { leaves, pages, geometry, bookletPaper } = proof;
  // A booklet's first side holds its last page.
  if (bookletPaper && leaves.length === 0 && pages.at(0)) {
    const sides = bookletSides([...pages], geometry, bookletPaper);
    leaves.push(...sides.map((side, i) => leafOfSide(side, i + 1, pages.ready.length - 1)));
  }
  while (index >= leaves.length) {
    const pageIndex = (leaves.at(-1)?.pageIndex ?? -1) + 1;
    const page = pages.at(pageIndex);
    if (!page) break;
    for (const leaf of leavesOf(page, pageIndex, proof)) leaves.push(leaf);
    await systemClock.nextTurn();
    signal.throwIfAborted();
  }
  return leaves[index];
}

export async function summarise(proof: Proof, plan: Plan, signal: AbortSignal): Promise<Summary> {
  await leafAt(proof, Infinity, signal);
  const { printer, geometry, leaves, documents, warnings } = proof;
  const { copies = 1 } = plan.options;
  const sheets = leaves.map(({ number, rows }) => ({
    page: proof.bookletPaper ? undefined : number,
    inches: printer.paperInches.height || rows.length * geometry.cellInches.height,
  }));
  const inches = sheets.reduce((sum, sheet) => sum + sheet.inches, 0) * copies;
  const isEndless = geometry.pageLength === 0;
  const pages = isEndless && printer.formRows > 0 ? leaves.length : proof.pages.ready.length;
  const counted = isEndless && printer.formRows === 0 && pages === 1 ? "One strip" : plural(pages, "page");
  const paper = proof.bookletPaper
    ? `${plural((leaves.length / 2) * copies, "sheet")}, two-sided`
    : `${metres(inches)} of paper`;
  const names = plan.readings.map(({ name }) => name);
  return {
    sheets,
    size: `${counted}${copies > 1 ? `, ${copies} times` : ""} · ${paper}`,
    warnings: warnings.map(forPage),
    omissions: documents.flatMap(({ omissions = [] }) => omissions),
    command: resumeLine({ folder: "", jobs: [commandWords(plan, names)] }),
  };
}
