// How lines that were wrapped are joined again.
import { endsUnspaced, hasUnspaced, startsUnspaced } from "./scripts.js";

/** Chinese shares these with scripts that have spaces. */
const SHARED_PUNCTUATION = "“”…—";
/** A hyphen or dash with no space before it. */
const hangingDash = () => /(?:[\p{L}\p{M}\p{N}][-‐\xad]|[^\s-](?:--|[–—]))$/u;
const CONJUNCTION = /^(?:(?:and|or|und|oder|bzw\.?|sowie|och|og|eller)(?: |$)|(?:to|nor) \S{1,20}-)/;
/** These are also the ends of English words, as in "tak-en" and "there-of", so they need other Dutch beside them. */
const DUTCH_CONJUNCTION = /^(?:en|of)(?: |$)/;
const DUTCH = / (?:de|het|een|van|voor|zijn|niet) /i;

/** What a line end in Markdown or HTML stands for: a space, except in a script that has none. */
export function lineJoint(line: string, next: string): "" | " " {
  if (!(line.charCodeAt(line.length - 1) > 0x2000)) return " ";
  const ends = endsUnspaced(line) || SHARED_PUNCTUATION.includes(line.at(-1)!);
  const starts = startsUnspaced(next) || SHARED_PUNCTUATION.includes(next[0] ?? " ");
  return ends && starts && hasUnspaced(line.slice(-2) + next.slice(0, 2)) ? "" : " ";
}

/** Whether the hyphen that ends a line waits for a later word, as in "pre- and post-war". */
export function isSuspendedHyphen(line: string, next: string): boolean {
  if (!/[^-][-‐]$/.test(line.slice(-2))) return false;
  if (CONJUNCTION.test(next)) return true;
  return DUTCH_CONJUNCTION.test(next) && DUTCH.test(` ${line.slice(-80)} ${next.slice(0, 80)} `);
}

/** As `lineJoint`, where lines were also broken after hyphens and dashes, so that no space follows one. */
export function wrapJoint(line: string, next: string): "" | " " {
  return hangingDash().test(line.slice(-3)) && !isSuspendedHyphen(line, next) ? "" : lineJoint(line, next);
}

export function joinLines(lines: string[], joint = lineJoint): string {
  const texts = lines.map(trimSpaces).filter(Boolean);
  return texts.map((text, i) => (i > 0 ? joint(texts[i - 1]!, text) + text : text)).join("");
}

/** Unlike trim(), keeps no-break and ideographic spaces, which are how a line is indented on purpose. */
export function trimSpaces(text: string): string {
  let [from, to] = [0, text.length];
  while (text[from] === " " || text[from] === "\t") from++;
  while (to > from && (text[to - 1] === " " || text[to - 1] === "\t")) to--;
  return text.slice(from, to);
}
