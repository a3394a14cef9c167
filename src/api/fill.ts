import { fill as fillText } from "../layout/index.js";
import { chooseHyphenator } from "../typeset/hyphenation.js";
import { checkOptions, type LineOptions } from "../typeset/options.js";

const DEFAULT_WIDTH = 72;

export interface FillOptions extends LineOptions {
  /** Columns, margins and prefix included. The default is 72. */
  width?: number;
  /** Taken off the start of each line before filling, and put back after. */
  prefix?: string;
}

/** Refills paragraphs, without pages. It hyphenates only where `lang` or `hyphenate` asks for it. */
export async function fill(text: string, options: FillOptions = {}): Promise<string> {
  checkOptions(options);
  const {
    width = DEFAULT_WIDTH,
    margin = 0,
    marginLeft = margin,
    marginRight = margin,
    justify,
    prefix,
  } = options;
  const hyphenator = await chooseHyphenator(undefined, options);
  return fillText(text, { width, marginLeft, marginRight, justify, prefix, hyphenator });
}
