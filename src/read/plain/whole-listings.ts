// Texts that are listings from end to end, however much prose or Markdown stands within them.
import { share } from "../share.js";
import { anyOf, MAN_HEAD } from "./signs.js";

/** A listing shows what it is within this many characters. */
const OPENING_CHARACTERS = 400;
const OPENING = anyOf(
  // Programs, their comments, and data.
  /^(?:#!|\/[/*]|r?"""|'''|;;|<\?|["']use strict|(?:im|ex)port \{|#.*\n#(?: |\n))/,
  /^(?:\{\s*"|\[\s*(?:[{"]|\[[\d"\s]))/,
  // Diffs: unified, plain and with context; and commits.
  /^(?:diff -|--- .*\n\+\+\+ |\d+(?:,\d+)?[acd]\d+(?:,\d+)?\n[<>]|\*{3} .*\n--- .*\n\*{15})/,
  /^(?:commit|From) [\da-f]{40}/,
  // A command's help or failure, and Debian's and GNU's lists of changes.
  /^(?:[Uu]sage: [a-z./]|Traceback \(|\S+ \(\S+\) .*; urgency=|\d{4}-\d\d-\d\d .*<\S+@)/,
);
/** A setting's key in YAML. */
const KEY = /^(?:- )?[$a-z_][\w./-]*:(?: |$)/;
/** What grep or `cat -n` puts before a line: a file's name, or a number. */
const PLACE = /^(?:[\w./~-]{0,200}[./]\w{1,40}:|\d+:(?!\d+ )| *\d+\t)/;
/** The other lines are those that grep shows around a match. */
const PLACED_SHARE = 0.8;

/** YAML may hold whole paragraphs, but only keys, items and comments stand at its margin. */
function isSettings(lines: string[]): boolean {
  const [first = "", ...others] = lines.filter((line) => /^(?!---)[^\s#]/.test(line));
  return KEY.test(first) && others.every((line) => KEY.test(line) || line.startsWith("- "));
}

export function isListing(text: string): boolean {
  if (OPENING.test(text.trimStart().slice(0, OPENING_CHARACTERS)) || MAN_HEAD.test(text)) return true;
  const lines = text.split("\n").filter(Boolean);
  return lines.length > 1 && (isSettings(lines) || share(lines, (line) => PLACE.test(line)) >= PLACED_SHARE);
}
