/** TeX formulas, by way of Temml's MathML. Load this file only where there is a formula. */
import temml from "temml";
import { findAll, parseMarkup } from "../html/tree.js";
import { linearMathml } from "./mathml.js";

/** A page of equations is shorter. Anything longer stays as typed, which bounds the time and memory it takes. */
const MOST_CHARACTERS = 10_000;

/** Macros, and a stated number of columns, let a short formula ask for any amount of work. */
const UNBOUNDED =
  /\\([gex]?def|let|futurelet|(re)?newcommand|providecommand)\b|\\begin ?\{align(ed)?at\*?\}(?! ?\{\d\})/;

/** The formula on one line, or a line for each equation. What cannot be parsed is given back as it was typed. */
export function linearTex(source: string): string {
  const typed = source.replace(/\s+/g, " ").trim();
  // Without commands or groups, TeX already is the linear notation.
  if (!/[\\{]/.test(typed) || typed.length > MOST_CHARACTERS) return typed;
  if (UNBOUNDED.test(typed)) return typed;
  // In TeX a percent sign hides the rest of its line, but on the web it is nearly always meant to show.
  if (/(?<!\\)%[^\n]*\S/.test(source)) return typed;
  // Temml ignores a line break outside an environment, which would run two equations together.
  const hasLines = typed.replace(/\\begin\{(\w+\*?)\}.*?\\end\{\1\}/g, "").includes("\\\\");
  const whole = hasLines ? `\\begin{aligned}${source}\n\\end{aligned}` : source;
  try {
    const markup = temml.renderToString(whole, { displayMode: true, throwOnError: true, wrap: "none" });
    const math = findAll(parseMarkup(markup, "xml"), "math")[0]!;
    // A reference to an equation's number would be filled in by a script.
    return /\\(eq)?ref\b/.test(typed) ? typed : linearMathml(math) || typed;
  } catch {
    return typed;
  }
}
