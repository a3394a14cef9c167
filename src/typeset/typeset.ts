import { layout, type Reading } from "../layout/index.js";
import type { Document } from "../model/document.js";
import { inputError, type Warn } from "../model/errors.js";
import type { Geometry } from "../model/geometry.js";
import type { Printer } from "../model/printer.js";
import { adviseOnWidth } from "./advice.js";
import { ChosenPages } from "./chosen-pages.js";
import { chooseHyphenator } from "./hyphenation.js";
import { type Input, shortName } from "./inputs.js";
import type { Report, TypesetOptions } from "./options/types.js";
import { ALL_PAGES, parseRanges } from "./page-ranges.js";
import { addPictures, printLinks, readInput, type Source } from "./prepare.js";
import { type Medium, type Setup, setUp } from "./setup.js";
import { spell } from "./spelling.js";

export interface TypesetPages {
  printer: Printer;
  geometry: Geometry;
  /** As they were given to layout. */
  documents: Document[];
  pages: ChosenPages;
  /** The first reading's title, or its file's name. */
  title: string;
  author?: string;
  /** The texts that are not plain ASCII, from which an encoder knows what it must load. */
  beyondAscii: string[];
  warn: Warn;
  /** Sets what is left, and calls `onReport`, if there is one. */
  report(): void;
}

/** The size of all the pages, whichever were chosen. It sets those that are left. */
export function sizeOf({
  pages: chosen,
  geometry,
  printer,
}: TypesetPages): Pick<Report, "pages" | "paperInches"> {
  const { pages, rows } = chosen.report();
  return { pages, paperInches: pages * printer.paperInches.height || rows * geometry.cellInches.height };
}

/** Changes the documents in place, and lays them out. `name` stands in for a title. */
export async function setDocuments(
  documents: Document[],
  setup: Setup,
  name = "platen",
): Promise<TypesetPages> {
  const { options, printer, forPrinter, warn } = setup;
  const ranges = options.pages === undefined ? ALL_PAGES : parseRanges(options.pages);
  const { title = name, author } = documents[0]?.metadata ?? {};
  for (const document of documents) await printLinks(document, setup);
  const { replacements, beyondAscii, ...templates } = await spell(
    documents,
    forPrinter ? printer : undefined,
    options,
    warn,
  );

  const readings: Reading[] = [];
  for (const document of documents) {
    const hyphenator = await chooseHyphenator(document.metadata.language, { ...options, onWarning: warn });
    readings.push({ document, hyphenator });
  }
  const set = (geometry: Geometry) => ({
    geometry,
    pages: new ChosenPages(layout(readings, geometry, { ...options, ...templates }), ranges),
  });
  let best = set(setup.geometries[0]!);
  for (const geometry of setup.geometries.slice(1)) {
    const other = set(geometry);
    if (other.pages.report().cost < best.pages.report().cost) best = other;
  }
  if (forPrinter && options.width === undefined) adviseOnWidth(documents, best.geometry, printer, warn);

  const report = () =>
    options.onReport?.({
      ...sizeOf(result),
      width: best.geometry.width,
      faults: best.pages.report().faults,
      replacements,
      omissions: documents.flatMap(({ omissions = [] }) => omissions),
    });
  const result: TypesetPages = { ...best, printer, documents, title, author, beyondAscii, warn, report };
  return result;
}

/** The parts to take from each reading, of which `all` is the whole. */
function chaptersOfEach(chapters: string | undefined, readings: number): string[] {
  const chosen = chapters?.split("/").map((parts) => parts.trim()) ?? Array<string>(readings).fill("all");
  if (chosen.length === readings) return chosen;
  throw inputError(
    '`chapters` chooses from one reading. For several, give a choice for each, as in `chapters: "3,5-7/all/2"`.',
  );
}

/** For a caller that keeps what it has read before. */
export type KeptInput = Input & { keptSource(setup: Setup): Promise<Source> };

/** Does all that can fail because of the input. The pages are then set as they are taken. */
export async function typeset(
  inputs: Input[],
  options: TypesetOptions,
  medium: Medium,
): Promise<TypesetPages> {
  const setup = await setUp(options, medium);
  if (!Array.isArray(inputs)) throw inputError("the readings must be given as an array.");
  const chapters = chaptersOfEach(setup.options.chapters, inputs.length);
  const documents: Document[] = [];
  for (const [i, input] of inputs.entries()) {
    const source = await ((input as Partial<KeptInput> | null)?.keptSource?.(setup) ??
      readInput(input, setup));
    if (chapters[i] !== "all")
      source.document = (await import("./parts.js")).chooseChapters(source.document, chapters[i]!);
    await addPictures(source, setup);
    documents.push(source.document);
  }
  return setDocuments(documents, setup, inputs[0] && shortName(inputs[0]));
}
