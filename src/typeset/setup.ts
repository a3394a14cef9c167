import { inputError, type Warn } from "../model/errors.js";
import type { Geometry } from "../model/geometry.js";
import type { Printer } from "../model/printer.js";
import { oneLine } from "../text/controls.js";
import { adviseOnForm } from "./advice.js";
import { checkFit, geometries } from "./geometry.js";
import type { TypesetOptions } from "./options/types.js";
import { checkOptions } from "./options/check.js";
import { choosePrinter } from "./printer.js";

/**
 * What the pages are for. With a profile it makes no difference. Without one, `printer` means plain ASCII,
 * while the previews keep every character and take any size.
 */
export type Medium = "printer" | "text" | "picture";

/** All that follows from the options, before any reading is opened. */
export interface Setup {
  options: TypesetOptions;
  printer: Printer;
  /** The pages must keep to the printer's characters and size. */
  forPrinter: boolean;
  /** Pictures can be shown. */
  graphics: boolean;
  /** One for each width that is to be tried. */
  geometries: Geometry[];
  warn: Warn;
}

/** Gives each warning once, safe for a terminal. */
function warnOnce(onWarning: Warn | undefined): Warn {
  const given = new Set<string>();
  return (message) => {
    if (!given.has(message)) onWarning?.(oneLine(message));
    given.add(message);
  };
}

export async function setUp(given: TypesetOptions, medium: Medium): Promise<Setup> {
  const options = checkOptions(given);
  if (options.booklet && medium !== "picture")
    throw inputError("a `booklet` can only be a PDF. Write a .pdf file, or print with `pdf`.");
  const warn = warnOnce(options.onWarning);
  const printer = await choosePrinter(options);
  if (printer.warning) warn(printer.warning);
  const forPrinter = medium === "printer" || options.profile !== undefined;
  const sizes = geometries(printer, options);
  if (forPrinter) checkFit(sizes[0]!, printer);
  if (forPrinter) adviseOnForm(printer, options, warn);
  const graphics = forPrinter ? printer.profile.graphics : medium === "picture";
  if (options.links === "qr" && !graphics)
    warn("links print as notes: QR codes need a `profile` with graphics");
  return { options, printer, forPrinter, graphics, geometries: sizes, warn };
}
