import { fill as fillText } from "../layout/index.js";
import { inputError } from "../model/errors.js";
import { chooseHyphenator } from "../typeset/hyphenation.js";
import type { LineOptions } from "../typeset/options.js";
import { checkOptions } from "../typeset/options/check.js";

const DEFAULT_WIDTH = 72;

export const LINE_OPTIONS = [
  "prefix",
  "margin",
  "marginLeft",
  "marginRight",
  "justify",
  "hyphenate",
  "lang",
] as const;

export interface FillOptions extends LineOptions {
  /** Columns, margins and prefix included. The default is 72. */
  width?: number;
  /** Taken off the start of each line before filling, and put back after. */
  prefix?: string;
}

/** Refills paragraphs, without pages. It hyphenates only where `lang` or `hyphenate` asks for it. */
export async function fill(text: string, options: FillOptions = {}): Promise<string> {
  options = checkOptions(options, ["width", ...LINE_OPTIONS, "onWarning"]);
  const { width = DEFAULT_WIDTH, margin = 0, marginLeft = margin, marginRight = margin } = options;
  if (typeof width !== "number") throw inputError("fill takes one `width`, not a range.");
  const hyphenator = await chooseHyphenator(undefined, options);
  return fillText(text, { ...options, width, marginLeft, marginRight, hyphenator });
}
