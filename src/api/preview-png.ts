import { nothingToDraw } from "../typeset/chosen-pages.js";
import type { Input } from "../typeset/inputs.js";
import type { TypesetOptions } from "../typeset/options.js";
import { checkOptions } from "../typeset/options/check.js";
import { typeset } from "../typeset/typeset.js";

/** A picture of the paper. */
export async function previewPng(inputs: Input[], options: TypesetOptions = {}): Promise<Uint8Array> {
  options = checkOptions(options);
  const throughPrinter = options.profile !== undefined;
  const typesetPages = await typeset(inputs, options, throughPrinter ? "printer" : "text");
  if (!typesetPages.pages.at(0)) throw nothingToDraw();
  const png = await (await import("./job/png.js")).drawPages(typesetPages, throughPrinter);
  typesetPages.report();
  return png;
}
