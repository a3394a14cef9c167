// Parts of a plain text whose every line and mark counts: diffs, mail headers and programs.
import type { Block } from "../../model/document.js";
import { isCode } from "./signs.js";

const DIFF_HEAD =
  /^(?:diff |index |Index: |--- |\+\+\+ |={67}$|(?:new|deleted|old) (?:file )?mode |similarity |rename )/;
const HUNK = /^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/;
const HEADER = /^[A-Z][\w-]{0,60}:(?: |$)/;
const MAIL_HEADER = /^(?:From|To|Cc|Subject|Date|Sent|Message-Id|Received|Return-Path|Reply-To|Newsgroups):/i;
/** One alone may open a sentence. */
const MAIL_HEADERS = 2;
/** A diff has no more lines than this before its first hunk. */
const DIFF_HEAD_LINES = 9;

/** The line after a diff that starts at `at`. A hunk's head says how many old and new lines it has. */
function diffEnd(lines: string[], at: number): number {
  let end = at;
  while (end < at + DIFF_HEAD_LINES && DIFF_HEAD.test(lines[end] ?? "")) end++;
  if (!HUNK.test(lines[end] ?? "")) return at;
  for (let hunk; (hunk = HUNK.exec(lines[end] ?? ""));) {
    let left = Number(hunk[1] ?? 1) + Number(hunk[2] ?? 1);
    for (end++; end < lines.length && /^(?:[-+ \\]|$)/.test(lines[end]!) && (left > 0 || lines[end]); end++) {
      if (lines[end]![0] !== "\\") left -= /^[-+]/.test(lines[end]!) ? 1 : 2;
    }
  }
  return end;
}

function headersEnd(lines: string[], at: number): number {
  let end = /^From \S+ .*\d\d:\d\d/.test(lines[at]!) ? at + 1 : at;
  while (HEADER.test(lines[end] ?? "") || (end > at && /^ +\S/.test(lines[end] ?? ""))) end++;
  return lines.slice(at, end).filter((line) => MAIL_HEADER.test(line)).length >= MAIL_HEADERS ? end : at;
}

/** A comment that stands over code, or is marked as only code's comments are. */
function commentEnd(lines: string[], at: number): number {
  let end = at;
  if (/^ *\/\*/.test(lines[at]!)) while (lines[end] && !lines[end++]!.includes("*/"));
  else while (/^ *(?:#|\/\/)(?: |$)/.test(lines[end] ?? "")) end++;
  const isComment = end > at && (!lines[at]!.includes("#") || end > at + 1 || isCode(lines[end] ?? ""));
  while (isComment && lines[end] && lines[end] !== "\f") end++;
  return isComment ? end : at;
}

/** The listing that starts at a line, and the number of lines that it takes. */
export function listingAt(lines: string[], at: number): [Block, number] | undefined {
  const opensRun = !lines[at - 1] || /(?:--|:|\f)$/.test(lines[at - 1]!.slice(-2));
  const headers = opensRun ? headersEnd(lines, at) : at;
  // As verse, a long header turns over at a space.
  if (headers > at)
    return [
      { kind: "verse", lines: lines.slice(at, headers).map((text) => [{ kind: "text", text }]) },
      headers - at,
    ];
  const end = Math.max(diffEnd(lines, at), opensRun ? commentEnd(lines, at) : at);
  return end > at ? [{ kind: "code", lines: lines.slice(at, end) }, end - at] : undefined;
}
