import { inputError } from "../model/errors.js";
import type { Input } from "../typeset/inputs.js";
import type { TypesetOptions } from "../typeset/options.js";
import { checkOptions } from "../typeset/options/check.js";

export async function previewPdf(inputs: Input[], options: TypesetOptions = {}): Promise<Uint8Array> {
  const { typesetPdf } = await import("./job/pdf.js");
  const { typesetPages, pdf, pages } = await typesetPdf(inputs, checkOptions(options));
  if (pages === 0) throw inputError("the reading is empty, so there is no page to draw.");
  typesetPages.report();
  return pdf;
}
