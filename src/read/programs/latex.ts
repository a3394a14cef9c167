/** pandoc drops a LaTeX command that it does not know, with the words in it. It says so only in its remarks. */

interface Skipped {
  text: string;
  /** Where in the source it ends, or a little after. */
  end: number;
}

/** Commands that arrange the page or the book, and print nothing where they stand. */
const SILENT =
  /^\\(?:begin|end|set[a-z]|addto|addcontents|use|mark[br]|make|print|include|input|no(?:indent|cite|number|left)|bibliog|clear|cent|ragged|protect|relax|sloppy|left|right|qed|(?:re)?new|def$|let$)|index|label|space|skip|style|font|colou?r|phantom|size|small|large|fill?$|break|page|penalty|counter|column|rule|strut|path$/i;

/** What stands before the beginning of a document sets it up, and is not among these. */
export function skippedMarkup(remarks: string, source: string): Skipped[] {
  const lineStarts = [0, ...Array.from(source.matchAll(/\n/g), ({ index }) => index + 1)];
  const start = source.indexOf("\\begin{document}");
  return Array.from(
    remarks.matchAll(/^\[INFO\] Skipped '([^]*?)' at .*line (\d+) column (\d+)/gm),
    ([, text, line, column]) => ({
      text: text!,
      end: (lineStarts[Number(line) - 1] ?? source.length) + Number(column),
    }),
  ).filter(({ end }) => end > start);
}

function isSilent(markup: string): boolean {
  return SILENT.test(/^\\[a-z]+/i.exec(markup)?.[0] ?? "");
}

/** The source with each unknown command's words in its place. One that stands for a word in a sentence stays as typed. */
export function withWordsKept(source: string, remarks: string): string {
  const parts: string[] = [];
  let done = 0;
  for (const { text, end } of skippedMarkup(remarks, source).sort((a, b) => a.end - b.end)) {
    const [, name, rest = ""] = /^(\\[a-z]+)\*?([^]*)/i.exec(text.trim()) ?? [];
    if (!name || isSilent(name)) continue;
    // The remarks set in each line after the first.
    const typed = [text.trim(), text.trim().replaceAll("\n  ", "\n")];
    const since = source.slice(done, end);
    const found = typed.find((each) => since.slice(-2 * text.length - 100).includes(each));
    if (!found) continue;
    const at = done + since.lastIndexOf(found);
    const hasWords = /\{[^]*\p{L}/u.test(rest);
    if (!hasWords && !/[\p{L},] $/u.test(source.slice(Math.max(at - 2, 0), at))) continue;
    parts.push(source.slice(done, at), hasWords ? rest.replaceAll("}{", "} {") : `\\verb|${name}|`);
    done = at + found.length;
  }
  return parts.join("") + source.slice(done);
}
