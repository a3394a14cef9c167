/** Finds the footnotes at the foot of each column by the raised marks that refer to them on the same page. */
import {
  type PdfColumn,
  endsSentence,
  type Fragment,
  type PdfLine,
  makeLine,
  sameSize,
  scriptOf,
} from "./lines.js";
import { DOWN, SIZE } from "./thresholds.js";

const MARK = /^(\d{1,4}|[*∗†‡§¶]{1,3}|[a-z])$/;
const OPENING_MARK = /^(\d{1,4}|[*∗†‡§¶]{1,3})[.)]?(?!\d) ?/;
/** Notes in the text's own size begin below this share of the page's height. */
const FULL_SIZE_NOTES_FROM = 0.4;

/** The marks on a page that have no note yet, by their text. */
type Marks = Map<string, { fragment: Fragment; likely: boolean }>;

function markText(text: string): string {
  return text
    .trim()
    .replace(/^[[(]|[\])]$/g, "")
    .replaceAll("∗", "*");
}

function collectMarks(line: PdfLine, marks: Marks): void {
  line.fragments.forEach((fragment, index) => {
    const mark = markText(fragment.text);
    if (index === 0 || !MARK.test(mark) || !(scriptOf(fragment, line) === "super" || /^[*†‡]+$/.test(mark)))
      return;
    const before = line.fragments[index - 1]!;
    // The 1 of a power such as n−1.
    if (scriptOf(before, line) === "super" && /[−+=(/-]$/.test(before.text)) return;
    // After a single letter or a digit it is more likely a power.
    const likely = /(\p{L}{3}|[.,;:!?”’"])$/u.test(before.text.slice(-3));
    if (!marks.get(mark)?.likely && (likely || /\P{L}/u.test(mark))) marks.set(mark, { fragment, likely });
  });
}

/** The mark that a line opens with, and the line without it. */
function opening(line: PdfLine): { mark: string; raised: boolean; rest: PdfLine } | undefined {
  const [first, ...others] = line.fragments as [Fragment, ...Fragment[]];
  const raised = scriptOf(first, line) === "super";
  const typed = raised ? first.text : OPENING_MARK.exec(first.text)?.[0];
  if (!typed) return undefined;
  const rest = [{ ...first, text: first.text.slice(typed.length) }, ...others].filter(({ text }) => text);
  if (rest.length === 0) return undefined;
  return { mark: markText(typed.replace(/\. ?$/, "")), raised, rest: { ...makeLine(rest), left: line.left } };
}

/** Divides marks that stand together, as "11,12" or "1112", where each has a note on the page and the whole has none. */
function divideMarks(line: PdfLine, labels: Set<string>): void {
  line.fragments = line.fragments.flatMap((fragment, index) => {
    const text = fragment.text.trim();
    if (
      index === 0 ||
      scriptOf(fragment, line) !== "super" ||
      labels.has(text) ||
      !/^\d[\d, ]{1,20}$/.test(text)
    )
      return fragment;
    const halves = [text.slice(0, text.length >> 1), text.slice(text.length >> 1)];
    const marks = /\D/.test(text) ? text.split(/[, ]+/).filter(Boolean) : halves;
    const isDivided =
      marks.every((mark) => labels.has(mark)) &&
      (marks !== halves || Number(marks[1]) === Number(marks[0]) + 1);
    return isDivided ? marks.map((mark) => ({ ...fragment, text: mark })) : fragment;
  });
}

/** Takes the notes out of the columns and gives each mark its note's id. A note may run over several columns. */
export function liftNotes(columns: PdfColumn[], bodySize: number): Map<string, PdfColumn[]> {
  const notes = new Map<string, PdfColumn[]>();
  let marks: Marks = new Map();
  let last: PdfColumn[] = [];
  const isSmall = ({ size }: PdfLine) => size < SIZE.smallPrint * bodySize;
  columns.forEach((column, at) => {
    const { lines, page } = column;
    if (columns[at - 1]?.page !== page) {
      marks = new Map();
      const onPage: PdfLine[][] = [];
      for (let next = at; columns[next]?.page === page; next++) onPage.push(columns[next]!.lines);
      const labels = new Set(onPage.flat().flatMap((line) => (isSmall(line) && opening(line)?.mark) || []));
      for (const line of onPage.flat()) divideMarks(line, labels);
    }
    const lastBody = lines.findLastIndex((line) => !isSmall(line));
    const isSetOff = (index: number) =>
      index === 0 || lines[index]!.y - lines[index - 1]!.y > DOWN.noteGap * lines[index]!.size;
    // In the text's own size, a raised mark also opens an author's address, and the whole paper follows that.
    const endsPage = (index: number) =>
      lines[index]!.y > FULL_SIZE_NOTES_FROM * page.height &&
      lines.slice(index).every(({ size }) => size < SIZE.larger * lines[index]!.size);

    let start = lines.findIndex((line, index) => {
      const found = opening(line);
      const isFoot =
        index > lastBody || (found?.raised && isSetOff(index) && !isSmall(line) && endsPage(index));
      if (isFoot && found && marks.has(found.mark)) return true;
      collectMarks(line, marks);
      return false;
    });
    if (start < 0) start = lines.length;

    // The last note may run on here, in small print above this column's own notes.
    const broken = last.at(-1);
    const end = broken?.lines.at(-1);
    const isNear = broken && page.number - broken.page.number <= 1;
    if (isNear && end && (!endsSentence(end) || end.right > broken.right - end.size)) {
      const from =
        lines.findLastIndex(
          (line, index) => index < start && !(isSmall(line) && sameSize(line.size, end.size)),
        ) + 1;
      const carried = lines.slice(from, start);
      const isCarried = carried.length > 0 && from > 0 && isSetOff(from) && !opening(carried[0]!)?.raised;
      if (isCarried && (start < lines.length || (!endsSentence(end) && /^\p{Ll}/u.test(carried[0]!.text)))) {
        last.push({ ...column, lines: lines.splice(from, carried.length) });
        start = from;
      }
    }

    let open: PdfLine[] = lines;
    for (const line of lines.splice(start)) {
      const found = opening(line);
      const mark = found && marks.get(found.mark);
      if (mark) {
        marks.delete(found.mark);
        mark.fragment.note = String(notes.size + 1);
        open = [found.rest];
        notes.set(mark.fragment.note, (last = [{ ...column, lines: open }]));
      } else {
        // A note that nothing refers to stays in the text.
        if (found?.raised && MARK.test(found.mark) && endsSentence(open.at(-1) ?? line)) open = lines;
        open.push(line);
      }
    }
  });
  return notes;
}
