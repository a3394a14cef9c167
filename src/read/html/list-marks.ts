/** The marks of list items that are lettered, or numbered in some other way than 1, 2, 3. */
import type { Block, List } from "../../model/document.js";

/** As the `type` of an HTML list names them. */
export type Numerals = "1" | "a" | "A" | "i" | "I";

/** Roman numerals end here. */
const MOST_IN_LETTERS = 3999;
const ROMAN_LETTERS = "m cm d cd c xc l xl x ix v iv i".split(" ");
const ROMAN_VALUES = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
const BOX = /^(\[[ x]\]) /;

/** After z, Word counts aa, bb, cc, and a browser counts aa, ab, ac. */
export function numeral(number: number, numerals: Numerals, afterZ: "bb" | "ab"): string {
  if (numerals === "1" || number < 1 || number > MOST_IN_LETTERS) return String(number);
  let text = "";
  if (/i/i.test(numerals)) {
    for (const [at, value] of ROMAN_VALUES.entries())
      for (; number >= value; number -= value) text += ROMAN_LETTERS[at];
  } else {
    const letter = String.fromCharCode(97 + ((number - 1) % 26));
    const rounds = Math.floor((number - 1) / 26);
    text =
      (afterZ === "bb" ? letter.repeat(rounds) : rounds > 0 ? numeral(rounds, "a", afterZ) : "") + letter;
  }
  return /[AI]/.test(numerals) ? text.toUpperCase() : text;
}

export const checkBox = (checked: boolean): string => (checked ? "[x]" : "[ ]");

/** Where every item of a bulleted list opens with a check box, the boxes take the place of the bullets. */
export function withBoxesAsMarks(list: List): List {
  const opening = ([block]: Block[]) => (block?.kind === "paragraph" ? block.content[0] : undefined);
  const texts = list.items
    .map(opening)
    .flatMap((first) => (first?.kind === "text" && BOX.test(first.text) ? first : []));
  if (list.start !== undefined || texts.length < list.items.length) return list;
  const marks = texts.map(({ text }) => BOX.exec(text)![1]!);
  for (const first of texts) first.text = first.text.replace(BOX, "");
  return { ...list, marks };
}
