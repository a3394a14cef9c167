/** What is left over from things that are not text: the numbers along a chart's axes, and specks that OCR has read. */
import type { LeaveOut } from "../../omissions.js";
import { type Fragment, groupRows, type SourcePage, textOf } from "../lines.js";
import { DOWN, SIZE } from "../thresholds.js";

const NUMBER = /^[-−]?\d[\d,]*(\.\d+)?[%kKM]?$/;
const CAPTION = /^(fig(ure|\.)|chart|graph|abb(ildung|\.)|рис\.)/i;
const LEAST_TICKS = 4;
/** Steps along an axis differ by less than this share, in distance and in value. */
const EVEN = 0.08;
/** In ems. Within this distance of a number in a table stands the rest of its row. */
const ROW_REACH = 10;
/** A page with more numbers than this is a table, and is not searched. */
const MOST_NUMBERS = 500;
const SPECK = /^[.,·'`]$/;
/** In ems. A full stop stands on its line's baseline more exactly than this, even in a scan. */
const OFF_BASELINE = 0.3;

const valueOf = (text: string) => parseFloat(text.replace("−", "-").replaceAll(",", ""));
const isEven = (a: number, b: number) => a > 0 && Math.abs(a - b) <= EVEN * a;
/** Whether three values rise by equal steps, or by equal factors as on a logarithmic axis. */
const rises = (a: number, b: number, c: number) =>
  isEven(b - a, c - b) || (b >= 2 * a && isEven(b / a, c / b));

/** The runs of numbers that stand above one another at even steps and rise upwards, each from its foot. */
function uprightAxes(numbers: Fragment[]): Fragment[][] {
  const free = new Set(numbers.toSorted((a, b) => b.y - a.y));
  const axes: Fragment[][] = [];
  for (const foot of free) {
    const isInLine = ({ left, right }: Fragment) => left < foot.right && right > foot.left;
    const axis: Fragment[] = [];
    for (const tick of [...free].filter((each) => each.y <= foot.y && isInLine(each))) {
      const [a, b] = axis.slice(-2);
      if (
        a &&
        b &&
        !(isEven(a.y - b.y, b.y - tick.y) && rises(valueOf(a.text), valueOf(b.text), valueOf(tick.text)))
      )
        break;
      axis.push(tick);
    }
    if (axis.length < LEAST_TICKS) continue;
    axes.push(axis);
    for (const tick of axis) free.delete(tick);
  }
  return axes;
}

/** The row of rising numbers just under an upright axis. */
function levelAxis([foot, next]: Fragment[], fragments: Fragment[]): Fragment[] {
  const reach = foot!.y + (foot!.y - next!.y) + 2 * foot!.size;
  const below = fragments.filter(({ y, left }) => y > foot!.y && y < reach && left > foot!.left);
  const row =
    groupRows(below.filter(({ text }) => text.split(" ").every((word) => NUMBER.test(word))))[0] ?? [];
  const sorted = row.toSorted((a, b) => a.left - b.left);
  const values = textOf(sorted).split(" ").map(valueOf);
  // Where a second chart stands beside the first, the numbers start again.
  const fall = values.findIndex((value, at) => value < values[at - 1]!);
  const own = fall < 0 ? values : values.slice(0, fall);
  let count = 0;
  const isAxis =
    own.length >= LEAST_TICKS && own.slice(2).every((value, at) => rises(own[at]!, own[at + 1]!, value));
  return isAxis ? sorted.filter(({ text }) => (count += text.split(" ").length) <= own.length) : [];
}

function without(page: SourcePage, groups: Fragment[][], reason: string, leaveOut: LeaveOut): SourcePage {
  const dropped = new Set(groups.filter((group) => leaveOut(reason, textOf(group))).flat());
  return { ...page, fragments: page.fragments.filter((each) => !dropped.has(each)) };
}

export function withoutTicks(page: SourcePage, leaveOut: LeaveOut): SourcePage {
  const { fragments } = page;
  const numbers = fragments.filter(({ text }) => NUMBER.test(text));
  if (numbers.length > MOST_NUMBERS || !fragments.some(({ text }) => CAPTION.test(text))) return page;
  const isInRow = (tick: Fragment) =>
    fragments.some((other) => {
      const isBeside = other !== tick && Math.abs(other.left - tick.left) < ROW_REACH * tick.size;
      return isBeside && Math.abs(other.y - tick.y) < DOWN.subscript * tick.size;
    });
  const axes = uprightAxes(numbers).filter((axis) => axis.filter(isInRow).length < axis.length / 2);
  return without(
    page,
    axes.map((axis) => [...axis, ...levelAxis(axis, fragments)]),
    "the scales of charts",
    leaveOut,
  );
}

export function withoutSpecks(page: SourcePage, leaveOut: LeaveOut): SourcePage {
  // The dots of a formula stand off the baseline too.
  if (page.hasFormulas) return page;
  const specks = groupRows(page.fragments).flatMap((row) => {
    const words = row.filter(({ text }) => /\p{L}{2}/u.test(text));
    const isOff = ({ y, size }: Fragment) =>
      words.every(
        (word) => size > SIZE.larger * word.size && Math.abs(y - word.y) > OFF_BASELINE * word.size,
      );
    // A decimal point has its digits beside it.
    const isAlone = (mark: Fragment) =>
      row.every((other) => other === mark || Math.abs(other.y - mark.y) > DOWN.subscript * mark.size);
    return row
      .filter((each) => words.length > 0 && SPECK.test(each.text) && isOff(each) && isAlone(each))
      .map((speck) => [speck]);
  });
  return without(page, specks, "specks in a scan", leaveOut);
}
