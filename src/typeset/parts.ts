// Finds a reading's chapters and sections by their headings, and makes a reading of some of them.
import type { Block, Document } from "../model/document.js";
import { inputError } from "../model/errors.js";
import { inlinesOf } from "../model/walk.js";

export interface Part {
  /** `3` for a chapter, `3.2` for a section of it, and `0` for all that comes before the first chapter. */
  number: string;
  title: string;
  /** The indexes of its first block and of the block after its last. */
  from: number;
  to: number;
  /** The index of the heading that a section stands under. */
  under?: number;
}

interface Heading {
  at: number;
  level: number;
  title: string;
}

// "3", "Chapter 3." or "ACT III", but not "3.1".
const NUMERAL = /^(?:\p{L}+\.?\s+)??(\d+|[IVXLC]+|one|One|ONE|two|Two|TWO)(?![\p{L}\d]|\.\d)/u;

const numeral = (heading?: Heading) => heading && NUMERAL.exec(heading.title)?.[1];
const isFirst = (heading?: Heading) => /^(0*1|I|one)$/i.test(numeral(heading) ?? "");
const isSecond = (heading?: Heading) => /^(0*2|II|two)$/i.test(numeral(heading) ?? "");

function headingsOf(blocks: Block[]): Heading[] {
  return blocks.flatMap((block, at) => {
    if (block.kind !== "heading") return [];
    const texts = block.content.map((inline) =>
      inline.kind === "text" ? inline.text : inline.kind === "break" ? " " : "",
    );
    return [
      {
        at,
        level: block.level,
        title: texts
          .join("")
          .replace(/[\u00ad\u200b\u2060]/g, "")
          .trim(),
      },
    ];
  });
}

/** The highest level that divides the reading, unless it only groups chapters whose numbers run on through it. */
function chapterLevel(headings: Heading[]): number {
  const at = (level: number) => headings.filter((heading) => heading.level === level);
  const levels = [...new Set(headings.map(({ level }) => level))].sort((a, b) => a - b);
  const [top = levels.at(-1)!, next] = levels.filter((level) => at(level).length > 1);
  const below = next === undefined ? [] : at(next);
  const [one, ...otherOnes] = below.filter(isFirst);
  if (!one || otherOnes.length > 0) return top;
  const nextGroup = at(top).find((heading) => heading.at > one.at);
  const opener = nextGroup && below.find((heading) => heading.at > nextGroup.at);
  return numeral(opener) ? next! : top;
}

/** A first heading that stands above all the others names the whole reading. */
function titleHeading([first, ...others]: Heading[]): Heading | undefined {
  return first && others.length > 0 && others.every(({ level }) => level > first.level) ? first : undefined;
}

/**
 * The chapters, each followed by its sections. Where the headings bear numbers, the first chapter is the one
 * that says so, and a preface does not shift the rest. A reading with no heading has no parts.
 */
export function findParts({ blocks }: Document): Part[] {
  const all = headingsOf(blocks);
  const headings = all.slice(titleHeading(all) ? 1 : 0);
  if (headings.length === 0) return [];
  const level = chapterLevel(headings);
  const dividers = headings.filter((heading) => heading.level <= level);

  // A higher heading, such as "Book II", goes with the chapter that follows it.
  const starts: { from: number; heading: Heading }[] = [];
  dividers.forEach((heading, i) => {
    const before = dividers[i - 1];
    if (before && before.level < heading.level) starts.at(-1)!.heading = heading;
    else starts.push({ from: heading.at, heading });
  });
  const first = Math.max(
    0,
    starts.findIndex(({ heading }, i) => isFirst(heading) && isSecond(starts[i + 1]?.heading)),
  );

  const parts: Part[] = [];
  const add = (chapter: Part, within: Heading[], under?: number) => {
    const top = within.reduce((least, heading) => Math.min(least, heading.level), Infinity);
    const sections = within.filter((heading) => heading.level === top);
    parts.push(chapter);
    // One section does not divide a chapter, but a preface must be there to choose.
    if (sections.length === 1 && under !== undefined) return;
    sections.forEach(({ at, title }, i) =>
      parts.push({
        number: `${chapter.number}.${i + 1}`,
        title,
        from: at,
        to: sections[i + 1]?.at ?? chapter.to,
        under,
      }),
    );
  };
  const between = (from: number, to: number) => headings.filter(({ at }) => at >= from && at < to);
  const opening = starts[first]!.from;
  if (blocks.slice(0, opening).some(({ kind }) => kind !== "heading" && kind !== "pageBreak"))
    add({ number: "0", title: "(before the first chapter)", from: 0, to: opening }, between(0, opening));
  starts.slice(first).forEach(({ from, heading }, i, chapters) => {
    const to = chapters[i + 1]?.from ?? blocks.length;
    add({ number: String(i + 1), title: heading.title, from, to }, between(heading.at + 1, to), heading.at);
  });
  return parts;
}

/** The notes that some blocks cite, with those that these cite in turn. */
function citedNotes(blocks: Block[], notes: Document["notes"]): Document["notes"] {
  const cited: Document["notes"] = new Map();
  const queue = [blocks];
  for (const citing of queue) {
    for (const inline of inlinesOf(citing)) {
      const note = inline.kind === "note" && !cited.has(inline.id) && notes.get(inline.id);
      if (!note) continue;
      cited.set(inline.id, note);
      queue.push(note);
    }
  }
  return cited;
}

/** A reading of just these parts and their notes, in the order of the whole and under its title. */
export function readingOf(document: Document, parts: Pick<Part, "from" | "to" | "under">[]): Document {
  const kept = new Uint8Array(document.blocks.length);
  for (const { from, to, under } of parts) {
    kept.fill(1, from, to);
    if (under !== undefined) kept[under] = 1;
  }
  const title = titleHeading(headingsOf(document.blocks));
  const needsTitle = title && !kept[title.at] && document.metadata.title === undefined;
  const metadata = needsTitle ? { ...document.metadata, title: title.title } : document.metadata;
  const blocks = document.blocks.filter((_, at) => kept[at]);
  return { ...document, metadata, blocks, notes: citedNotes(blocks, document.notes) };
}

/** The reading that a text such as `3,5-7` or `2.1-2.3` chooses. */
export function chooseChapters(document: Document, chapters: string): Document {
  const parts = findParts(document);
  const refuse = (why: string) => inputError(`\`chapters\` cannot be "${chapters}": ${why}.`);
  if (parts.length === 0) throw refuse("no heading was found to divide the reading. Choose with `pages`");
  const find = (number: string) => {
    const part = parts.find((part) => part.number === number.replace(/\b0+(?=\d)/g, ""));
    if (part) return part;
    const [first, last] = [parts[0]!.number, parseInt(parts.at(-1)!.number)];
    throw refuse(
      `there is no part ${number}. They run from ${first} to ${last}, and platen contents lists them`,
    );
  };
  const chosen = chapters.split(",").map((range) => {
    const [, start, dash, end] = /^([\d.]*) ?([-–]?) ?([\d.]*)$/.exec(range.trim()) ?? [];
    const malformed = () => refuse("give numbers and rising ranges, such as 3,5-7");
    if (!(start || end) || (end && !dash)) throw malformed();
    const first = start ? find(start) : parts[0]!;
    const last = end ? find(end) : dash ? parts.at(-1)! : first;
    if (last.to <= first.from) throw malformed();
    return { ...first, to: last.to };
  });
  return readingOf(document, chosen);
}
