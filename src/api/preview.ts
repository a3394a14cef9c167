import { pagesText } from "../preview/text.js";
import type { Input } from "../typeset/inputs.js";
import type { TypesetOptions } from "../typeset/options/types.js";
import { typeset } from "../typeset/typeset.js";

/** The pages as text: rows ended by LF, with FF between pages. */
export async function preview(inputs: Input[], options: TypesetOptions = {}): Promise<string> {
  const { pages, report } = await typeset(inputs, options, "text");
  const text = pagesText(pages.drain());
  report();
  return text;
}
