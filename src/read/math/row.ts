/**
 * Joins the terms of a formula on one line. Brackets and spaces are added wherever the line alone would otherwise
 * say something that the formula's shape did not.
 */

export interface Term {
  text: string;
  role:
    /** A letter, a number or a bracketed whole, which needs no brackets anywhere. */
    | "atom"
    /** A name such as `sin` or `sqrt(x)`, which must not run into a letter beside it. */
    | "word"
    /** Ends in a subscript or a power, which must not take in what follows. */
    | "scripted"
    | "fraction"
    /** Several terms that were joined already. */
    | "row"
    | "open"
    | "close"
    | "relation"
    | "operator"
    | "separator"
    | "space";
}

const RELATION = /^(?:[=<>~:≃-≋≈≠-≫≺-≽∈-∍∝∣∤∥∼⊂-⊋⊢-⊨←-⇿⟵-⟿⩽⩾≔]|[:<>!]=)\p{M}?$/u;
const OPERATOR = /^[-+±∓×÷∧∨∩∪∖⊕⊗]$/;
const TAKES_LIMITS = /^(?:[∑∏∫-∳⋀-⋃⨀-⨆]|lim|max|min|sup|inf)/;
/** Printers have the plain forms of these, and nothing is lost by them. The last four are invisible operators. */
const PLAIN_SIGNS: Record<string, string> = {
  ...{ "−": "-", "∗": "*", "′": "'", "″": "''", "‴": "'''", "⋅": "·", "⁄": "/", "∕": "/", "∣": "|" },
  ...{ "\u2061": "", "\u2062": "", "\u2063": ",", "\u2064": "+" },
};
const SIGNS = new RegExp(`[${Object.keys(PLAIN_SIGNS).join("")}]`, "g");
/** Unicode's italic letters for mathematics. Its bold and double-struck ones mean something else, and stay. */
const ITALIC_LETTERS = /[ℎ\u{1d434}-\u{1d467}\u{1d6e2}-\u{1d71b}]/gu;

export const SPACE: Term = { text: " ", role: "space" };

/** A letter, number, name or sign as a term. */
export function token(typed: string): Term {
  const text = typed
    .replace(SIGNS, (sign) => PLAIN_SIGNS[sign]!)
    .replace(ITALIC_LETTERS, (letter) => letter.normalize("NFKC"));
  if (RELATION.test(typed)) return { text, role: "relation" };
  if (OPERATOR.test(text)) return { text, role: "operator" };
  if (/^[,;]$/.test(text)) return { text, role: "separator" };
  if (/^\p{Ps}$/u.test(text)) return { text, role: "open" };
  if (/^\p{Pe}$/u.test(text)) return { text, role: "close" };
  if (/^(?:\P{M}\p{M}*|[\d.]*|'+)$/u.test(text)) return { text, role: "atom" };
  return { text, role: /^[\p{L}\p{N}]+$/u.test(text) ? "word" : "row" };
}

const isOperand = (term: Term | undefined) =>
  term !== undefined && /^(atom|word|scripted|fraction|row)$/.test(term.role) && term.text !== ".";
const endsOperand = (term: Term | undefined) => isOperand(term) || term?.role === "close";

function needsSpace(left: Term, right: Term): boolean {
  const meets = /^[\p{L}\p{N}∑∏∫∂∇]/u.test(right.text);
  if (left.role === "scripted") return meets || (right.text.startsWith("(") && TAKES_LIMITS.test(left.text));
  if (left.role === "word" || right.role === "word") return meets && /[\p{L}\p{N})]$/u.test(left.text);
  return /\d$/.test(left.text) && /^\d/.test(right.text) && right.role !== "atom";
}

/** A fraction that is multiplied or divided is bracketed, or "1/2 x" could be read as 1/(2x). */
function settledFraction(fraction: Term, before: Term | undefined, after: Term | undefined): Term {
  const isMultiplied = isOperand(after) || after?.role === "open";
  const isMixedNumber = /^\d+$/.test(before?.text ?? "") && /^\d+\/\d+$/.test(fraction.text);
  if (isMixedNumber && !isMultiplied) return fraction;
  const isBound = isMultiplied || endsOperand(before) || before?.text === "÷";
  return isBound ? { text: `(${fraction.text})`, role: "atom" } : fraction;
}

function isBracketed(terms: Term[]): boolean {
  const bars = terms.filter(({ text }) => text === "|" || text === "‖");
  if (bars.length === 2 && bars[0] === terms[0] && bars[1] === terms.at(-1)) return true;
  let depth = 0;
  return terms.every(({ role }, at) => {
    depth += role === "open" ? 1 : role === "close" ? -1 : 0;
    return at === terms.length - 1 ? depth === 0 : depth > 0;
  });
}

/** `tight` leaves out the spaces around signs, as suits a subscript or a power. */
export function row(given: Term[], tight = false): Term {
  const terms = given.filter(({ text }) => text !== "");
  const inked = terms.filter(({ role }) => role !== "space");
  if (inked.length <= 1) return inked[0] ?? { text: "", role: "atom" };
  const pieces: string[] = [];
  let last: Term | undefined;
  let at = 0;
  for (const each of terms) {
    if (each.role === "space") {
      pieces.push(" ");
      continue;
    }
    const next = inked[++at];
    const term = each.role === "fraction" ? settledFraction(each, last, next) : each;
    const isBetween = term.role === "relation" || (term.role === "operator" && endsOperand(last));
    if (isBetween && !tight) pieces.push(" ", term.text, " ");
    else if (term.role === "separator" && !tight) pieces.push(term.text, " ");
    else pieces.push(last && needsSpace(last, term) ? " " : "", term.text);
    last = term;
  }
  const text = pieces.join("").replace(/ +/g, " ").trim();
  return { text, role: isBracketed(inked) || /^([\d.]+|'+)$/.test(text) ? "atom" : "row" };
}

/** The text of a term, in brackets unless it has one of the roles that can stand bare here. */
export function bracketed({ text, role }: Term, ...bare: Term["role"][]): string {
  const isCompound = role === "row" || role === "fraction" || role === "scripted" || role === "word";
  return isCompound && !bare.includes(role) ? `(${text})` : text;
}
