import type { Attributes } from "./tree.js";

const names = (list: string) => new Set(list.split(" "));

/** Elements that end a paragraph. */
export const BLOCK_TAGS = names(
  "address article aside blockquote body caption center dd details div dl dt fieldset figcaption figure footer form " +
    "h1 h2 h3 h4 h5 h6 head header hgroup html legend li main nav ol option p section summary table tbody td tfoot th " +
    "thead title tr ul",
);
/** Elements that have no closing tag, or may lack one. Others are known by their closing tags. */
export const LONE_TAGS = names("a area base br col embed hr img input link meta param source span track wbr");

const STYLES = {
  bold: "b strong",
  italic: "i em cite dfn var",
  underline: "u ins mark",
  verbatim: "code kbd samp tt",
};
export const STYLE_TAGS = new Map(
  Object.entries(STYLES).flatMap(([style, tags]) =>
    [...names(tags)].map((tag) => [tag, style as keyof typeof STYLES]),
  ),
);

/** The attributes of a tag or a shortcode. */
export function attributesOf(source: string, decode: (value: string) => string): Attributes {
  const attributes: Attributes = {};
  for (const match of source.matchAll(/\s([\w:-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+)))?/g)) {
    attributes[match[1]!.toLowerCase()] = decode(match[2] ?? match[3] ?? match[4] ?? "");
  }
  return attributes;
}
