/** Counts the numbered paragraphs of a Word document as Word does (ECMA-376 part 1, 17.9). */
import { childNamed, childrenNamed, type Element, findAll } from "../html/tree.js";
import { valueOf } from "./styles.js";

const LEVELS = 9;
/** Roman numerals end here. */
const MOST_IN_LETTERS = 3999;
/** Every item repeats its label, so a huge one is cut. */
const LABEL_CHARACTERS = 100;
const ROMAN_LETTERS = "m cm d cd c xc l xl x ix v iv i".split(" ");
const ROMAN_VALUES = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];

export interface Numbered {
  level: number;
  /** Absent for a bullet. */
  number?: number;
  /** As Word shows it, such as "2.1" or "(b)". Empty on a further paragraph of an item. */
  label: string;
}

export type Numbering = (id: string | undefined, level: number) => Numbered | undefined;

function formatted(number: number, format = ""): string {
  let text = String(number);
  if (number < 1 || number > MOST_IN_LETTERS) return text;
  if (format.endsWith("Letter"))
    text = String.fromCharCode(97 + ((number - 1) % 26)).repeat(Math.ceil(number / 26));
  if (format.endsWith("Roman")) {
    text = "";
    for (const [at, value] of ROMAN_VALUES.entries())
      for (; number >= value; number -= value) text += ROMAN_LETTERS[at];
  }
  return format.startsWith("upper") ? text.toUpperCase() : text;
}

/** Gives a function to call once for each paragraph, in order, since it keeps the lists' counters. */
export function readNumbering(root: Element): Numbering {
  const abstracts = new Map(
    findAll(root, "abstractNum").map((list) => [list.attributes.abstractNumId, list]),
  );
  const instances = new Map(findAll(root, "num").map((list) => [list.attributes.numId, list]));
  const counters = new Map<Element, number[]>();
  const atLevel = (parent: Element, name: string, level: number) =>
    childrenNamed(parent, name).find(({ attributes }) => Number(attributes.ilvl) === level);

  return (id, level) => {
    const instance = instances.get(id);
    const abstract = abstracts.get(valueOf(instance, "abstractNumId"));
    if (!instance || !abstract || !(Number.isInteger(level) && level >= 0 && level < LEVELS))
      return undefined;
    const definition = (at: number) =>
      childNamed(atLevel(instance, "lvlOverride", at), "lvl") ?? atLevel(abstract, "lvl", at);
    const start = (at: number) =>
      parseInt(
        valueOf(atLevel(instance, "lvlOverride", at), "startOverride") ??
          valueOf(definition(at), "start") ??
          "1",
      ) || 0;
    const format = valueOf(definition(level), "numFmt") ?? "bullet";
    const pattern = valueOf(definition(level), "lvlText")?.slice(0, LABEL_CHARACTERS);
    if (format === "none" || pattern === " ") return { level, label: "" };
    if (format === "bullet") return { level, label: "•" };

    // Instances of one list count on from each other, unless they say where to start.
    const owner = childNamed(instance, "lvlOverride") ? instance : abstract;
    const counts = (counters.get(owner) ?? []).slice(0, level + 1);
    const number = (counts[level] ?? start(level) - 1) + 1;
    counts[level] = number;
    counters.set(owner, counts);
    const label = (pattern ?? `%${level + 1}.`).replace(/%([1-9])/g, (_, digit: string) => {
      const at = Number(digit) - 1;
      return formatted(counts[at] ?? start(at), valueOf(definition(at), "numFmt"));
    });
    return { level, number, label };
  };
}
