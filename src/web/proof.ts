// The pages of a plan, kept between requests so that a change of setting reads no file again.
import { readFile } from "node:fs/promises";
import { resumeLine } from "../cli/printing/resume-line.js";
import { metres, plural } from "../cli/terminal.js";
import { systemClock } from "../deliver/clock.js";
import type { Warn } from "../model/errors.js";
import type { Page } from "../model/page.js";
import { reachableRows } from "../model/printer.js";
import { type PdfSheet, pdfSheets } from "../preview/pdf/sheets.js";
import { oneLine } from "../text/controls.js";
import type { Input } from "../typeset/inputs.js";
import { optionsOf } from "../typeset/options/table.js";
import { findParts } from "../typeset/parts.js";
import { readInput, type Source } from "../typeset/prepare.js";
import { type Setup, setUp } from "../typeset/setup.js";
import { typeset, type TypesetPages } from "../typeset/typeset.js";
import { commandWords, type Plan } from "./order.js";
import type { Outline, Summary } from "./protocol.js";
import type { StoredReading } from "./uploads.js";
import { forPage } from "./wording.js";

/** A strip is drawn in lengths of about a screenful. */
const ROWS_OF_STRIP = 40;
const KEPT = { readings: 32, proofs: 2 };
const READING_OPTIONS = [...optionsOf("Input"), "lang"];

/** The rows of one sheet, or of one length of a strip. */
export interface Leaf extends Page {
  pageIndex: number;
  endsPage: boolean;
  /** Where the rows lie, if it is a PDF that will be printed. */
  pdf?: PdfSheet;
}

export interface Proof extends TypesetPages {
  isPdf: boolean;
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

const sources = recent<{ source: Source; warnings: string[] }>(KEPT.readings);
const proofs = recent<Proof>(KEPT.proofs);

/** With no folder, a reading can draw in no other file. */
const inputOf = async ({ name, path }: StoredReading): Promise<Input> => ({
  name,
  content: await readFile(path),
});

export const inputsOf = ({ readings }: Plan): Promise<Input[]> => Promise.all(readings.map(inputOf));

async function readOnce(reading: StoredReading, setup: Setup): Promise<Source> {
  const wishes = READING_OPTIONS.map((name) => (setup.options as Record<string, unknown>)[name]);
  const { source, warnings } = await sources([reading.id, wishes], async () => {
    const warnings: string[] = [];
    const warn: Warn = (message) => warnings.push(message);
    return { source: await readInput(await inputOf(reading), { ...setup, warn }), warnings };
  });
  for (const warning of warnings) setup.warn(warning);
  const warn: Warn = (message) => setup.warn(`${reading.name}: ${message}`);
  return { ...source, warn };
}

export async function outline({ readings, options }: Plan, signal: AbortSignal): Promise<Outline> {
  const { document } = await readOnce(readings[0]!, await setUp({ ...options, signal }, "picture"));
  const parts = findParts(document).map(({ number, title }) => ({ number, title: oneLine(title) }));
  return { title: document.metadata.title, parts };
}

export const proofOf = ({ readings, options }: Plan): Promise<Proof> =>
  proofs([readings, options], async () => {
    const warnings: string[] = [];
    const inputs = readings.map(({ name }) => ({ name, content: "" }));
    const read = async (input: Input, setup: Setup) => {
      const source = await readOnce(readings[(inputs as Input[]).indexOf(input)]!, setup);
      // Setting a document changes it.
      return { ...source, document: structuredClone(source.document) };
    };
    const given = { ...options, onWarning: (message: string) => warnings.push(message) };
    const set = await typeset(inputs, given, options.pdf ? "picture" : "printer", read);
    return { ...set, isPdf: Boolean(options.pdf), leaves: [], warnings };
  });

function leavesOf(page: Page, pageIndex: number, { printer, geometry, isPdf }: Proof): Leaf[] {
  if (isPdf) {
    const sheets = pdfSheets([page], geometry, printer.paperInches, printer.lostRows.top);
    return sheets.map((pdf) => ({ ...page, rows: pdf.rows, pageIndex, endsPage: true, pdf }));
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
  const { leaves, pages } = proof;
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
    page: number,
    inches: printer.paperInches.height || rows.length * geometry.cellInches.height,
  }));
  const inches = sheets.reduce((sum, sheet) => sum + sheet.inches, 0) * copies;
  const isEndless = geometry.pageLength === 0;
  const pages = isEndless && printer.formRows > 0 ? leaves.length : proof.pages.ready.length;
  const counted = isEndless && printer.formRows === 0 && pages === 1 ? "One strip" : plural(pages, "page");
  const names = plan.readings.map(({ name }) => name);
  return {
    sheets,
    size: `${counted}${copies > 1 ? `, ${copies} times` : ""} · ${metres(inches)} of paper`,
    warnings: warnings.map(forPage),
    omissions: documents.flatMap(({ omissions = [] }) => omissions),
    command: resumeLine({ folder: "", jobs: [commandWords(plan, names)] }),
  };
}
