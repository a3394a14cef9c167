import MarkdownIt, { type Env, type StateBlock, type StateInline, type Token } from "markdown-it";
import footnotes from "markdown-it-footnote";
import { checkCount, checkNesting, LIMITS } from "../limits.js";

type BlockRule = (state: StateBlock, start: number, end: number, silent: boolean) => boolean;

/** Parses one reading. Inline text is parsed on request, so that its tokens are never all in memory. */
export interface MarkdownParser {
  blocks: Token[];
  inline(source: string): Token[];
  /** Tags, entities, shortcodes and note marks; the rest is text, as CommonMark has it. */
  html(source: string): Token[];
}

const INTERRUPTS = ["paragraph", "reference", "blockquote"];
const NOTE_MARK = /\[\^([^\s\]]{1,100})\]/y;
const NOTE_START = /^\[\^[^\s\]]+\]:/;
// Hugo's {{< >}} and {{% %}}, Liquid's {% %} and kramdown's {: }.
const SHORTCODE = /\{\{[<%][^{}]{1,4000}[>%]\}\}|\{%[^{}]{1,4000}%\}|\{: ?[.#a-z][^{}\n]{0,200}\}/y;
const ENDS_AT_ITS_OWN_CLOSER = /^<(?:[!?]|(?:script|pre|style|textarea)(?:[\s>]|$))/i;
const HIDDEN_EDGE = /<!--|-->|<\/?(?:script|style)\b/gi;

function lineText(state: StateBlock, line: number): string {
  return state.src.slice(state.bMarks[line]! + state.tShift[line]!, state.eMarks[line]);
}

/** markdown-it drops what lies deeper than its own limit. A list takes two of its levels. */
const refuseDeepNesting: BlockRule = (state) => {
  checkNesting(state.level >> 1);
  return false;
};

const pageBreak: BlockRule = (state, start, _end, silent) => {
  if (state.src[state.bMarks[start]!] !== "\f") return false;
  if (silent) return true;
  state.push("page_break", "", 0);
  state.line = start + 1;
  return true;
};

/** Cells beyond the head's last column would be dropped. They join the last cell. */
function keepingSurplusCells(table: BlockRule): BlockRule {
  return (state, start, end, silent) => {
    const first = state.tokens.length;
    if (!table(state, start, end, silent)) return false;
    let [line, columns] = [start, 0];
    for (let i = first; i < state.tokens.length; i++) {
      const token = state.tokens[i]!;
      if (token.type === "tr_open") [line, columns] = [token.map![0], 0];
      if (token.type === "inline") columns++;
      if (token.type !== "tr_close") continue;
      const cells = lineText(state, line)
        .trim()
        .replace(/^\|/, "")
        .split(/(?<!\\)\|/);
      const surplus = cells.slice(columns).filter((cell) => cell.trim());
      if (surplus.length > 0) state.tokens[i - 2]!.content += ` |${surplus.join("|")}`;
    }
    return true;
  };
}

/** A block of HTML also ends where a note is defined, and does not end inside a comment, script or style. */
function minding(htmlBlock: BlockRule): BlockRule {
  return (state, start, end, silent) => {
    if (state.src[state.bMarks[start]! + state.tShift[start]!] !== "<") return false;
    if (silent || ENDS_AT_ITS_OWN_CLOSER.test(lineText(state, start)))
      return htmlBlock(state, start, end, silent);
    if (!htmlBlock(state, start, start + 1, false)) return false;
    let hidden = false;
    let line = start;
    for (; line < end; line++) {
      const text = lineText(state, line);
      if (text && state.sCount[line]! < state.blkIndent) break;
      if (!hidden && (!text || NOTE_START.test(text))) break;
      for (const [edge] of text.matchAll(HIDDEN_EDGE)) hidden = edge !== "-->" && edge[1] !== "/";
    }
    state.line = Math.max(line, start + 1);
    state.tokens.at(-1)!.content = state.getLines(start, state.line, state.blkIndent, true);
    return true;
  };
}

/** A rule that makes one token of what a sticky pattern matches. */
function matching(type: string, pattern: RegExp, accept: (match: RegExpExecArray) => boolean = () => true) {
  return (state: StateInline, silent: boolean): boolean => {
    pattern.lastIndex = state.pos;
    const match = pattern.exec(state.src);
    if (!match || pattern.lastIndex > state.posMax || !accept(match)) return false;
    if (!silent) state.push(type, "", 0).content = match[1] ?? match[0];
    state.pos += match[0].length;
    return true;
  };
}

/** Pandoc's `^[text]`. The plug-in's own rule confuses notes that lie within each other, and takes `^[link](address)`. */
function noteInPlace(state: StateInline, silent: boolean): boolean {
  if (!state.src.startsWith("^[", state.pos)) return false;
  const end = state.md.helpers.parseLinkLabel(state, state.pos + 1);
  if (end < 0 || state.src[end + 1] === "(") return false;
  if (!silent) state.push("note_in_place", "", 0).content = state.src.slice(state.pos + 2, end);
  state.pos = end + 1;
  return true;
}

export function parseMarkdown(source: string): MarkdownParser {
  const parser = new MarkdownIt({ html: true, maxNesting: 2 * LIMITS.nesting + 10 }).use(footnotes);
  // Addresses are printed for a person to read, and never followed.
  parser.normalizeLink = parser.normalizeLinkText = (address) => address;
  parser.validateLink = () => true;
  // No printer strikes text out, and without its marks the text would say the opposite.
  parser.disable("strikethrough");

  let marks = 0;
  parser.block.State = class extends parser.block.State {
    override push(...token: Parameters<StateBlock["push"]>) {
      checkCount(++marks, "marks");
      return super.push(...token);
    }
  };
  parser.inline.State = class extends parser.inline.State {
    override push(...token: Parameters<StateInline["push"]>) {
      checkCount(++marks, "marks");
      return super.push(...token);
    }
  };

  const { ruler } = parser.block;
  const rule = (name: string) => ruler.__rules__.find((each) => each.name === name)!.fn;
  ruler.at("table", keepingSurplusCells(rule("table")), { alt: ["paragraph", "reference"] });
  ruler.at("html_block", minding(rule("html_block")), { alt: INTERRUPTS });
  ruler.before("table", "nesting", refuseDeepNesting);
  ruler.before("table", "page_break", pageBreak, { alt: [...INTERRUPTS, "list"] });

  const env: Env = {};
  const blocks: Token[] = [];
  parser.block.parse(
    source.includes("\f") ? source.replace(/\n?\f\n?/g, "\n\f\n") : source,
    parser,
    env,
    blocks,
  );

  const labels = new Set(blocks.filter((token) => token.type === "footnote_reference_open").map(noteLabel));
  const noteMark = matching("note_mark", NOTE_MARK, (match) => labels.has(match[1]!.toLowerCase()));
  const shortcode = matching("shortcode", SHORTCODE);
  parser.inline.ruler.at("footnote_ref", noteMark);
  parser.inline.ruler.at("footnote_inline", noteInPlace);
  parser.inline.ruler.push("shortcode", shortcode);
  const html = new MarkdownIt.ParserInline();
  html.State = parser.inline.State;
  html.ruler.enableOnly(["text", "html_inline", "entity"]);
  html.ruler.push("note_mark", noteMark);
  html.ruler.push("shortcode", shortcode);

  const tokensBy = (inline: typeof html) => (text: string) => {
    const tokens: Token[] = [];
    inline.parse(text, parser, env, tokens);
    return tokens;
  };
  return {
    blocks,
    inline: tokensBy(parser.inline),
    html: tokensBy(html),
  };
}

export function noteLabel(definition: Token): string {
  return String(definition.meta!.label).toLowerCase();
}
