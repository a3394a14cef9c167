/** Counts the numbered paragraphs of a Word document as Word does (ECMA-376 part 1, 17.9). */
import { checkBox, numeral, type Numerals } from "../html/list-marks.js";
import { childNamed, childrenNamed, type Element, findAll } from "../html/tree.js";
import { isOn, valueOf } from "./styles.js";
import { symbolCharacter } from "./symbols.js";

export const BULLET = "•";
const LEVELS = 9;
/** Every item repeats its label, so a huge one is cut. */
const LABEL_CHARACTERS = 100;
const NUMERALS = new Map<string | undefined, Numerals>([
  ["lowerLetter", "a"],
  ["upperLetter", "A"],
  ["lowerRoman", "i"],
  ["upperRoman", "I"],
]);

export interface Numbered {
  level: number;
  /** Absent for a bullet. */
  number?: number;
  /** As Word shows it, such as "2.1" or "(b)". Empty on a further paragraph of an item. */
  label: string;
}

export type Numbering = (id: string | undefined, level: number) => Numbered | undefined;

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
    // A legal outline writes the levels above in figures, whatever their own form.
    const numerals = (at: number) =>
      (!isOn(childNamed(definition(level), "isLgl")) && NUMERALS.get(valueOf(definition(at), "numFmt"))) ||
      "1";
    const format = valueOf(definition(level), "numFmt") ?? "bullet";
    const pattern = valueOf(definition(level), "lvlText")?.slice(0, LABEL_CHARACTERS);
    if (format === "none" || pattern === " ") return { level, label: "" };
    if (format === "bullet") {
      const font = childNamed(childNamed(definition(level), "rPr"), "rFonts")?.attributes.ascii;
      const bullet = symbolCharacter(font, pattern?.charCodeAt(0) ?? 0);
      return { level, label: "☐☒☑".includes(bullet) ? checkBox(bullet !== "☐") : BULLET };
    }

    // Instances of one list count on from each other, unless they say where to start.
    const owner = childNamed(instance, "lvlOverride") ? instance : abstract;
    const counts = (counters.get(owner) ?? []).slice(0, level + 1);
    const number = (counts[level] ?? start(level) - 1) + 1;
    counts[level] = number;
    counters.set(owner, counts);
    const label = (pattern ?? `%${level + 1}.`).replace(/%([1-9])/g, (_, digit: string) => {
      const at = Number(digit) - 1;
      return numeral(counts[at] ?? start(at), numerals(at), "bb");
    });
    return { level, number, label };
  };
}
