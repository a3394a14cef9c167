import { basename } from "node:path";
import { layout, type Reading } from "../layout/index.js";
import { oneLine } from "../text/controls.js";
import type { Document } from "../model/document.js";
import type { Warn } from "../model/errors.js";
import type { Geometry } from "../model/geometry.js";
import type { Printer } from "../model/printer.js";
import { checkFit, geometries } from "./geometry.js";
import { chooseHyphenator } from "./hyphenation.js";
import type { Input } from "./inputs.js";
import type { TypesetOptions } from "./options.js";
import { checkOptions } from "./options/check.js";
import { ChosenPages } from "./chosen-pages.js";
import { ALL_PAGES, parseRanges } from "./page-ranges.js";
import { prepare } from "./prepare.js";
import { choosePrinter } from "./printer.js";
import { spell } from "./spelling.js";

/**
 * What the pages are for. With a profile it makes no difference. Without one, `printer` means plain ASCII,
 * while the previews keep every character and take any size.
 */
export type Medium = "printer" | "text" | "picture";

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

/** Gives each warning once, safe for a terminal. */
function warnOnce(onWarning: Warn | undefined): Warn {
  const given = new Set<string>();
  return (message) => {
    if (!given.has(message)) onWarning?.(oneLine(message));
    given.add(message);
  };
}

function titleOf(document: Document | undefined, input: Input | undefined): string {
  const name = input && ("path" in input ? input.path : input.name);
  return document?.metadata.title ?? oneLine(basename(name ?? "platen"));
}

/** Does all that can fail because of the input. The pages are then set as they are taken. */
export async function typeset(inputs: Input[], given: TypesetOptions, medium: Medium): Promise<TypesetPages> {
  const options = checkOptions(given);
  const warn = warnOnce(options.onWarning);
  const ranges = options.pages === undefined ? ALL_PAGES : parseRanges(options.pages);
  const printer = await choosePrinter(options);
  const forPrinter = medium === "printer" || options.profile !== undefined;
  const candidates = geometries(printer, options);
  if (forPrinter) checkFit(candidates[0]!, printer);

  const graphics = forPrinter ? printer.profile.graphics : medium === "picture";
  if (options.links === "qr" && !graphics)
    warn("links print as notes: QR codes need a `profile` with graphics");
  const documents: Document[] = [];
  for (const input of inputs) documents.push(await prepare(input, options, graphics, warn));
  const [title, author] = [titleOf(documents[0], inputs[0]), documents[0]?.metadata.author];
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
  let best = set(candidates[0]!);
  for (const geometry of candidates.slice(1)) {
    const other = set(geometry);
    if (other.pages.report().cost < best.pages.report().cost) best = other;
  }
  const report = () => {
    if (!options.onReport) return;
    const { pages, rows, faults } = best.pages.report();
    const { width, cellInches } = best.geometry;
    const forms = pages * printer.paperInches.height;
    options.onReport({ pages, width, paperInches: forms || rows * cellInches.height, faults, replacements });
  };
  return { ...best, printer, documents, title, author, beyondAscii, warn, report };
}
