// The ticks beside a reading's parts. A chapter is ticked only if all of it is.
import type { Outline } from "../protocol.js";

type Parts = Outline["parts"];

export const chapterOf = (number: string): string => number.split(".")[0]!;

/** The parts that are unticked after one has been ticked or unticked. */
export function tick(parts: Parts, unticked: string[], number: string, isOn: boolean): string[] {
  const chapter = chapterOf(number);
  const family = parts.map((part) => part.number).filter((other) => chapterOf(other) === chapter);
  const changed = number === chapter ? family : [number];
  const sections = family.filter(
    (other) => other !== chapter && (changed.includes(other) ? !isOn : unticked.includes(other)),
  );
  const others = unticked.filter((other) => !family.includes(other));
  return [...others, ...sections, ...(isOn && sections.length === 0 ? [] : [chapter])];
}

/** The ticked parts as `chapters` takes them: undefined for all, and empty for none. */
export function chaptersText(parts: Parts, unticked: string[]): string | undefined {
  if (unticked.length === 0) return undefined;
  const off = new Set(unticked);
  const runs: string[][] = [];
  let run: string[] | undefined;
  for (const { number } of parts) {
    const chapter = chapterOf(number);
    if (off.has(number)) run = undefined;
    else if (number === chapter || off.has(chapter)) {
      if (!run) runs.push((run = []));
      run.push(number);
    }
  }
  return runs
    .map((numbers) => (numbers.length > 1 ? `${numbers[0]}-${numbers.at(-1)}` : numbers[0]))
    .join(",");
}
