import type { Block } from "../../model/document.js";
import { joinLines, wrapJoint } from "../../text/joining.js";
import { tidy } from "../inlines.js";

/** Two dollars that may enclose a formula. Prices do not. */
export const DOLLAR_PAIR = /\$(?:[^\s$][^$]{0,1000}(?<!\s))?\$(?!\d)|\$\$/;
/** Text without any of these needs no inline parsing. */
export const INLINE_MARKUP = new RegExp(
  `${/[\\`*_[<&{^]|%%|==|:[a-z\d+-]+:| {2}\n/.source}|${DOLLAR_PAIR.source}`,
);
/** Or a line that starts like some block other than a paragraph or a heading. */
const MARKUP = new RegExp(
  `${INLINE_MARKUP.source}|${/[|#\t\f]|(?:^|\n)(?:[ >+=~:!?-]|\(?(?:\d{1,9}|[aiAI])[.)]|import )/.source}`,
);
const HEADING = /^(#{1,6}) (?=[^ \n])(?=[^\n]*$)/;

/**
 * The blocks of a Markdown text that has only headings and bare paragraphs, as many essays and books do; otherwise
 * undefined. Loading the full parser takes longer than setting such an essay.
 */
export function plainMarkdown(source: string): Block[] | undefined {
  const blocks: Block[] = [];
  for (const part of source.split(/\n{2,}/)) {
    const chunk = part.replace(/^\n|\n$/g, "");
    const level = HEADING.exec(chunk)?.[1]!.length;
    const text = level ? chunk.slice(level + 1) : chunk;
    if (MARKUP.test(text)) return undefined;
    const content = tidy([{ kind: "text", text: joinLines(text.split("\n"), wrapJoint) }]);
    if (content.length > 0)
      blocks.push(level ? { kind: "heading", level, content } : { kind: "paragraph", content });
  }
  return blocks;
}
