// Double brackets also mark ECMAScript's slots, R's indexes, Lua's strings and C++'s attributes.
import type { Token } from "markdown-it";

const CODE_SPAN = /(`+)[^`]{1,1000}\1/g;
/** Not after a name, a bracket or an equals sign, as in code. */
const TARGET = /(?<![A-Za-z\d$\])(]|\w\.|= ?)\[\[(?![\s"'])([^[\]\n]{1,300})\]\]/g;
/** What no identifier has: a label, a heading, a folder, a date, a second word or a letter beyond ASCII. */
const NAMES_A_NOTE = /[|#/]|^\d{4}-\d\d|\p{L} [\p{L}\d]|(?![A-Za-z])\p{L}/u;
/** Obsidian's embedded files, comments, highlights, names of blocks and callouts. GitHub's callouts are in capitals. */
const OTHER_SIGN =
  /!\[\[|(?<!\S)%%[^%]|(?<!\S)==[^\s=][^=\n]{0,200}(?<!\s)==|\s\^[a-z\d]{6}$|^\[![A-Z]?[a-z]/;

/** Whether anything outside its code shows that a text is a wiki's, so that a bare `[[Word]]` is a link too. */
export function isWiki(blocks: Token[]): boolean {
  return blocks.some(({ type, content }) => {
    if (type !== "inline") return type === "comment";
    const text = content.replace(CODE_SPAN, "code");
    return (
      OTHER_SIGN.test(text) || [...text.matchAll(TARGET)].some(([, target]) => NAMES_A_NOTE.test(target!))
    );
  });
}
