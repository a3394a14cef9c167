import MarkdownIt, { type Env, type StateBlock, type StateInline, type Token } from "markdown-it";
import definitionLists from "markdown-it-deflist";
import footnotes from "markdown-it-footnote";
import { checkCount, checkNesting, LIMITS } from "../limits.js";
import {
  admonition,
  CODE_INDENT,
  colonFence,
  commentBlock,
  formulaBlock,
  highlightBlock,
  letteredList,
  lineText,
  type BlockRule,
} from "./block-rules.js";
import { addedMarks, matching, noteInPlace, SHORTCODE } from "./inline-rules.js";
import { pandocTable } from "./pandoc-tables.js";
import { isWiki } from "./wiki.js";

/** Parses one reading. Inline text is parsed on request, so that its tokens are never all in memory. */
export interface MarkdownParser {
  blocks: Token[];
  inline(source: string): Token[];
  /** Tags, entities, shortcodes and note marks; the rest is text, as CommonMark has it. */
  html(source: string): Token[];
  formula(tex: string): Token[];
}

const INTERRUPTS = ["paragraph", "reference", "blockquote"];
const NOTE_MARK = /\[\^([^\s\]]{1,100})\]/y;
const NOTE_START = /^\[\^[^\s\]]+\]:/;
const ENDS_AT_ITS_OWN_CLOSER = /^<(?:[!?]|(?:script|pre|style|textarea)(?:[\s>]|$))/i;
const BAR = /(?<!\\)\|/;
const HOLDS_BARS = /`[^`]{1,1000}`|\$(?!\s)[^$]{1,1000}(?<!\s)\$(?!\d)/g;
const HIDDEN_EDGE = /<!--|-->|<\/?(?:script|style)\b/gi;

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

/** A line that is set in by four columns is code, whatever it holds. */
function unlessCode(rule: BlockRule): BlockRule {
  return (state, start, ...rest) =>
    state.sCount[start]! - state.blkIndent < CODE_INDENT && rule(state, start, ...rest);
}

/**
 * Cells beyond the head's last column would be dropped. If the bars within formulas and code made them, as in `$|x|$`,
 * the row is divided anew. Otherwise they join the last cell.
 */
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
      const row = lineText(state, line)
        .trim()
        .replace(/^\||(?<!\\)\|$/g, "");
      const cells = row.split(BAR);
      if (cells.length <= columns) continue;
      const whole = row.replace(HOLDS_BARS, (span) => span.split(BAR).join("\\|")).split(BAR);
      const surplus = cells.slice(columns).filter((cell) => cell.trim());
      if (whole.length === columns) {
        // Each cell has three tokens, of which the second holds its text.
        whole.forEach((cell, at) => {
          state.tokens[i - 3 * (columns - at) + 1]!.content = cell.trim().replaceAll("\\|", "|");
        });
      } else if (surplus.length > 0) state.tokens[i - 2]!.content += ` |${surplus.join("|")}`;
    }
    return true;
  };
}

/** A block of HTML also ends where a note is defined, and does not end inside a comment, script or style. */
function withHiddenParts(htmlBlock: BlockRule): BlockRule {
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

export function parseMarkdown(source: string, isEmoji: (name: string) => boolean): MarkdownParser {
  const parser = new MarkdownIt({ html: true, maxNesting: 2 * LIMITS.nesting + 10 })
    .use(footnotes)
    .use(definitionLists);
  // Addresses are printed for a person to read, and never followed.
  parser.normalizeLink = parser.normalizeLinkText = (address) => address;
  parser.validateLink = () => true;
  // Struck-out text keeps its marks, as it does in every format.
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
  ruler.at("html_block", withHiddenParts(rule("html_block")), { alt: INTERRUPTS });
  ruler.before("table", "nesting", refuseDeepNesting);
  ruler.before("table", "page_break", pageBreak, { alt: [...INTERRUPTS, "list"] });
  ruler.before("table", "pandoc_table", pandocTable);
  const added = { colonFence, admonition, commentBlock, formulaBlock, highlightBlock, letteredList };
  for (const [name, each] of Object.entries(added))
    ruler.before("table", name, unlessCode(each), { alt: INTERRUPTS });

  const env: Env = {};
  const blocks: Token[] = [];
  parser.block.parse(
    source.includes("\f") ? source.replace(/\n?\f\n?/g, "\n\f\n") : source,
    parser,
    env,
    blocks,
  );

  const labels = new Set(blocks.filter((token) => token.type === "footnote_reference_open").map(noteLabel));
  const noteMark = matching("note_mark", NOTE_MARK, (label) => labels.has(label.toLowerCase()));
  parser.inline.ruler.at("footnote_ref", noteMark);
  parser.inline.ruler.at("footnote_inline", noteInPlace);
  parser.inline.ruler.after("text", "added", addedMarks(isEmoji, source.includes("[[") && isWiki(blocks)));
  const html = new MarkdownIt.ParserInline();
  html.State = parser.inline.State;
  html.ruler.enableOnly(["text", "html_inline", "entity"]);
  html.ruler.push("note_mark", noteMark);
  html.ruler.push("shortcode", matching("shortcode", SHORTCODE));

  const tokensBy = (inline: typeof html) => (text: string) => {
    const tokens: Token[] = [];
    inline.parse(text, parser, env, tokens);
    return tokens;
  };
  return {
    blocks,
    inline: tokensBy(parser.inline),
    html: tokensBy(html),
    formula: (content) => [Object.assign(new MarkdownIt.Token("formula", "", 0), { content })],
  };
}

export function noteLabel(definition: Token): string {
  return String(definition.meta!.label).toLowerCase();
}
