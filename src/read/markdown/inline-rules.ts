// Marks within a line that sites and editors have added to CommonMark. Each rule makes one token.
import type { StateInline } from "markdown-it";

type InlineRule = (state: StateInline, silent: boolean) => boolean;

/** Hugo's {{< >}} and {{% %}}, Liquid's {% %} and kramdown's {: }. */
export const SHORTCODE = /\{\{[<%][^{}]{1,4000}[>%]\}\}|\{%[^{}]{1,4000}%\}|\{: ?[.#a-z][^{}\n]{0,200}\}/y;

/** A rule for a sticky pattern. The token holds the first group that matched, and the whole as its markup. */
export function matching(
  type: string,
  pattern: RegExp,
  accept: (content: string) => boolean = () => true,
): InlineRule {
  return (state, silent) => {
    pattern.lastIndex = state.pos;
    const match = pattern.exec(state.src);
    if (!match || pattern.lastIndex > state.posMax) return false;
    const content = match.slice(1).find((group) => group !== undefined) ?? match[0];
    if (!accept(content)) return false;
    if (!silent) Object.assign(state.push(type, "", 0), { content, markup: match[0] });
    state.pos += match[0].length;
    return true;
  };
}

/** Pandoc's `^[text]`. The plug-in's own rule confuses notes that lie within each other, and takes `^[link](address)`. */
export const noteInPlace: InlineRule = (state, silent) => {
  if (!state.src.startsWith("^[", state.pos)) return false;
  const end = state.md.helpers.parseLinkLabel(state, state.pos + 1);
  if (end < 0 || state.src[end + 1] === "(") return false;
  if (!silent) state.push("note_in_place", "", 0).content = state.src.slice(state.pos + 2, end);
  state.pos = end + 1;
  return true;
};

/** As in Pandoc, no space stands inside either dollar and no digit follows the second, so prices are no formula. */
const DOLLARS =
  /\$\$([^`]{1,4000}?)\$\$|\$`([^`]{1,1000})`\$|(?:(?<![A-Za-z\d$])\$(?![\s$])|\$(?=[\\^_]))((?:[^$`\\]|\\[^]){1,1000})(?<!\s)\$(?!\d)/y;
/** Shell variables ("$HOME/$USER"), prices ("$5 here and in the US$"), a template's "$name$" and RCS's "$Id$". */
const NOT_TEX =
  /^(?:Id|Log|Rev|[A-Za-z][a-z]{3,})(?:$|: )|^[A-Z_]{3,}(?:$|[^A-Z_{^])|[-/:,.("=]$|^\d.* [a-z]{2,} |^[{(]\w{3,}[})]/;
/** The same brackets are also merely escaped, so they take some sign of TeX. */
const BRACKETS = /\\\(([^]{1,1000}?)\\\)|\\\[([^]{1,4000}?)\\\]/y;
const TEX_SIGN = /\\[a-zA-Z]{2}|(?<!\\)[\^_][{\w](?![a-z]{2})| = /;

/** One rule for all of them, chosen by the first character. It is tried before CommonMark's own. */
export function addedMarks(isEmoji: (name: string) => boolean, isWiki: boolean): InlineRule {
  const links = isWiki ? [wikilink, templateLink] : [templateLink];
  const dollars = matching("formula", DOLLARS, (tex) => /^\s|\\|\s$/.test(tex) || !NOT_TEX.test(tex));
  const rules: Record<string, InlineRule[]> = {
    $: [dollars],
    "\\": [matching("formula", BRACKETS, (tex) => TEX_SIGN.test(tex))],
    "%": [matching("comment", /(?<![\d%])%%(?!%)[^]{0,20000}?%%/y)],
    "=": [matching("highlight", /(?<![A-Za-z\d=])==(?![\s=>])([^]{1,2000}?)(?<![\s=])==(?![A-Za-z\d=])/y)],
    ":": [
      matching("emoji", /(?<![A-Za-z\d]):([a-z\d_+-]{1,50}):(?![A-Za-z\d])/y, isEmoji),
      // The icon sets of MkDocs.
      matching("attributes", /:(?:material|fontawesome|octicons|simple)-[a-z\d-]{1,60}:/y),
    ],
    // Obsidian's name for a block, at its end.
    "^": [matching("anchor", /(?<=^|\s)\^(?=[\w-]*[a-z])[\w-]{4,40}$/y)],
    // A star between digits multiplies.
    "*": [matching("text_special", /(?<=\d)\*(?=\d)/y)],
    "[": links,
    "!": links,
    "{": [
      matching("attributes", /(?<=^|[\n)\]`:*])\{ ?(?:[#.][a-z][\w-]*|[a-z-]+=)[^{}\n]{0,200}\}/iy),
      matching("shortcode", SHORTCODE),
    ],
  };
  return (state, silent) => rules[state.src[state.pos]!]?.some((rule) => rule(state, silent)) ?? false;
}

/** Not R's `a[[1]]`, a matrix, the shell's `[[ -f x ]]`, JavaScript's `a.[[Class]]` or a link whose text is in brackets. */
const wikilink = matching(
  "wikilink",
  /(?<![A-Za-z\d$\]]|\w\.|internal )!?\[\[(?![\s"'])([^[\]\n]{1,300})\]\](?![([]| internal )/y,
  (target) => /\p{L}|^\d{4}-\d\d/u.test(target),
);
/** A link or picture whose address only the site can work out. Spaces in it hide it from CommonMark. */
const templateLink = matching(
  "template_link",
  /!?\[([^[\]]{0,500})\]\([^()\s]{0,200}\{[{%][^\n]{1,300}?[}%]\}\}?[^()\n]{0,300}\)/y,
);
