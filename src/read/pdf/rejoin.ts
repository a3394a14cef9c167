/** Rejoins the paragraphs that a column's or page's end has broken. Small print and figures in between follow them. */
import { endsSentence, isAll, runsOn, sameSize } from "./lines.js";
import { BULLET, CAPTION, isLong, ITEM_NUMBER, type Norms, type Passage, stopsShort } from "./paragraphs.js";
import { ACROSS, SIZE } from "./thresholds.js";

/** The most passages between the halves of a paragraph. Each label of a figure is one. */
const MOST_BETWEEN = 300;

function continues(open: Passage, next: Passage, norms: Norms): boolean {
  const [last, first] = [open.lines.at(-1)!, next.lines[0]!];
  if (next.kind !== "prose" || !sameSize(last.size, first.size)) return false;
  if (BULLET.test(first.text) || CAPTION.test(first.text)) return false;
  if (runsOn(last, first)) return isLong(last, open.right);
  if (isAll([last], "bold") !== isAll([first], "bold") || last.size > SIZE.display * norms.size) return false;
  if (stopsShort(last, first, open.right) || ITEM_NUMBER.test(first.text)) return false;
  const indent = first.left - next.column.left;
  const inset = open.lines.length > 1 ? open.inset : next.lines.length > 1 ? next.inset : 0;
  if (
    Math.abs(indent - inset) > ACROSS.indent * first.size &&
    Math.abs(first.left - last.left) > ACROSS.indent * first.size
  )
    return false;
  if (!endsSentence(last)) return true;
  const above = open.lines.at(-2);
  const isJustified =
    above !== undefined && Math.abs(above.right - open.right) < ACROSS.samePlace * last.size;
  const isIndented = next.lines.length > 1 && indent - next.inset > ACROSS.indent * first.size;
  return !isIndented && open.lines.length > 1 && !(isJustified && open.right - last.right > last.size);
}

/** Whether a passage may stand in the middle of a sentence of the text without being part of it. */
function isFloating(passage: Passage, size: number): boolean {
  const { kind, lines, column } = passage;
  const first = lines[0]!;
  if (CAPTION.test(first.text) || first.size < (1 - SIZE.tolerance) * size || kind !== "prose") return true;
  const isHeading =
    first.size > (1 + SIZE.tolerance) * size || (isAll(lines, "bold") && first.left < column.left + size);
  const isLabel =
    lines.length === 1 &&
    (first.left > column.left + 2 * size || first.right < (column.left + column.right) / 2);
  return isLabel && !endsSentence(first) && !/^\d+(\.\d+)*\.? \p{Lu}/u.test(first.text) && !isHeading;
}

/** The index of the passage that carries this one on. */
function continuation(passages: Passage[], open: Passage, at: number, norms: Norms): number | undefined {
  const last = open.lines.at(-1)!;
  const from = passages[at]!.column;
  const ahead = passages.slice(at + 1, at + MOST_BETWEEN);
  let afterCaption = false;
  for (const [step, next] of ahead.entries()) {
    const first = next.lines[0]!;
    const isSure =
      step === 0 || (afterCaption ? runsOn(last, first) : runsOn(last, first) || next.lines.length > 1);
    if ((next.column !== from || afterCaption) && isSure && continues(open, next, norms))
      return at + 1 + step;
    if (endsSentence(last) || !isLong(last, open.right)) break;
    afterCaption ||= CAPTION.test(first.text);
    if (!isFloating(next, last.size)) break;
  }
}

export function rejoin(passages: Passage[], norms: Norms): Passage[] {
  const taken = new Set<number>();
  return passages.flatMap((passage, start) => {
    if (taken.has(start)) return [];
    const open = { ...passage, lines: [...passage.lines] };
    for (let at = start; open.kind === "prose";) {
      const index = continuation(passages, open, at, norms);
      if (index === undefined || taken.has(index)) break;
      const next = passages[index]!;
      if (open.lines.length === 1) open.inset = next.inset;
      for (const line of next.lines) open.lines.push(line);
      open.right = next.right;
      taken.add((at = index));
    }
    return [open];
  });
}
