/**
 * Writes MathML on one line: `(a + b)/2`, `x_i^2`, `sqrt(x)`, `8^(1/3)`, `bar(x)`, `(n choose k)`, `(1, 2; 3, 4)`.
 * Word's formulas and TeX are turned into MathML first, so that all three print alike.
 */
import { type Element, isElement, type Node, textOf } from "../html/tree.js";
import { bracketed, row, SPACE, type Term, token } from "./row.js";

/** The marks that stand over or under a term, in their spacing and combining forms. */
const ACCENTS = Object.entries({
  bar: "¯‾ˉ_―─\u0304\u0305\u0332",
  hat: "^ˆ\u0302",
  tilde: "~˜∼\u0303",
  vec: "→⇀\u20d7\u20d1",
  dot: "˙.\u0307",
  ddot: "¨\u0308",
  check: "ˇ\u030c",
  breve: "˘\u0306",
  acute: "´ˊ\u0301",
  grave: "`ˋ\u0300",
});
const BRACES = /^[⏞⏟︷︸⎴⎵⏜⏝]$/;
const ENCLOSURES: [RegExp, string][] = [
  [/radical/, "sqrt"],
  [/strike/, "cancel"],
  [/^top$/, "bar"],
  [/^bottom$/, "underbar"],
  [/longdiv|actuarial/, "enclosed"],
];
const UNSEEN = /^(annotation(-xml)?|mphantom|none)$/;
const GROUPS = /^(math|mrow|mstyle|mpadded|semantics|mtd)$/;

/** EPUBs often write `m:mi` or `mml:mi`. */
export const localName = ({ name }: Element): string => name.slice(name.indexOf(":") + 1);
const partsOf = (element: Element) => element.children.filter(isElement);
const wholeText = (element: Element) => textOf(element, Infinity);
const call = (name: string, inner: string): Term => ({ text: `${name}(${inner})`, role: "word" });
const hasNoBar = (element: Element) =>
  localName(element) === "mfrac" && parseFloat(element.attributes.linethickness ?? "") === 0;

/** The element itself, or the only one that its groups hold. */
function unwrapped(element: Element): Element {
  if (!GROUPS.test(localName(element))) return element;
  const isSeen = (node: Node): node is Element => isElement(node) && !UNSEEN.test(localName(node));
  const first = element.children.find(isSeen);
  return first && first === element.children.findLast(isSeen) ? unwrapped(first) : element;
}

function term(element: Element | undefined, tight: boolean): Term {
  return row(element ? terms(element, tight) : [], tight);
}

function withScripts(base: Term, below: Term | undefined, above: Term | undefined): Term {
  if (!below?.text && !above?.text) return base;
  const mark = (sign: string, script: Term | undefined) => (script?.text ? sign + bracketed(script) : "");
  const suffix = /^('+|[∘°])$/.test(above?.text ?? "") ? above!.text.replace("∘", "°") : "";
  const scripts = mark("_", below) + (suffix ? "" : mark("^", above));
  const text =
    bracketed(base, "word", ...(base.text.includes("^") ? [] : ["scripted" as const])) + suffix + scripts;
  // A script on a relation or on a closing bracket leaves its place in the row as it was.
  return { text, role: base.role === "relation" ? "relation" : scripts ? "scripted" : "atom" };
}

function withMark(base: Term, mark: Term, side: "under" | "over"): Term {
  if (BRACES.test(mark.text)) return { text: bracketed(base), role: "atom" };
  const accent = mark.text.length === 1 && ACCENTS.find(([, forms]) => forms.includes(mark.text))?.[0];
  if (accent) return call(side === "under" ? `under${accent}` : accent, base.text);
  return side === "under" ? withScripts(base, mark, undefined) : withScripts(base, undefined, mark);
}

/** Each row's text. Cells that only line up an equation are not set apart by `separator`. */
function tableRows(table: Element, separator: string, tight: boolean): string[] {
  return partsOf(table).map((tableRow) => {
    const cells = partsOf(tableRow).map((cell) => term(cell, tight).text);
    if (localName(tableRow) === "mlabeledtr") cells.push(cells.shift() ?? "");
    const joint = (cell: string, at: number) =>
      token(cell.charAt(0)).role === "relation" || /[,=]$/.test(cells[at - 1]!) ? " " : separator;
    return cells.map((cell, at) => (at > 0 ? joint(cell, at) + cell : cell)).join("");
  });
}

/** The terms of elements that stand side by side. What a stack means depends on the brackets around it. */
function sideBySide(elements: Element[], tight: boolean): Term[] {
  const sign = (at: number) =>
    elements[at] && localName(elements[at]) === "mo" ? wholeText(elements[at]) : "";
  return elements.flatMap((element, at): Term[] => {
    const inner = unwrapped(element);
    if (hasNoBar(inner) && sign(at - 1) === "(") {
      const choice = partsOf(inner).map((part) => bracketed(term(part, tight)));
      return [{ text: choice.join(" choose "), role: "row" }];
    }
    if (localName(inner) !== "mtable" || !/^[\p{Ps}|‖∣∥]$/u.test(sign(at - 1))) return terms(inner, tight);
    const matrix: Term = { text: tableRows(inner, ", ", tight).join("; "), role: "row" };
    // Cases have a brace on the left alone, and on one line their end must be shown.
    return sign(at - 1) === "{" && !sign(at + 1) ? [matrix, token("}")] : [matrix];
  });
}

export function mathElement(name: string, children: Element["children"], attributes = {}): Element {
  return { name, attributes, children };
}

/** Parts between brackets, with a sign between each two. */
export function fenced(parts: Element[], open: string, separator: string, close: string): Element {
  const sign = (text: string) => mathElement("mo", [text]);
  const inner = parts.flatMap((part, at) => (at > 0 ? [sign(separator), part] : [part]));
  return mathElement("mrow", [sign(open), ...inner, sign(close)]);
}

function withManyScripts([base, ...scripts]: Element[], tight: boolean): Term[] {
  const divide = scripts.findIndex((script) => localName(script) === "mprescripts");
  const attach = (to: Term, list: Element[]) => {
    for (let at = 0; at < list.length; at += 2)
      to = withScripts(to, term(list[at], true), term(list[at + 1], true));
    return to;
  };
  if (divide < 0) return [attach(term(base, tight), scripts)];
  const before = attach({ text: "()", role: "atom" }, scripts.slice(divide + 1));
  return [before, attach(term(base, tight), scripts.slice(0, divide))];
}

function terms(element: Element, tight: boolean): Term[] {
  const name = localName(element);
  const { attributes } = element;
  const parts = partsOf(element);
  const part = (at: number) => term(parts[at], tight);
  const script = (at: number) => term(parts[at], true);
  const whole = () => row(sideBySide(parts, tight), tight);
  if (UNSEEN.test(name)) return [];
  switch (name) {
    case "mtext":
    case "ms": {
      const text = wholeText(element);
      const [before, after] = [/^\s/, /\s$/].map((edge) =>
        edge.test(String(element.children)) ? [SPACE] : [],
      );
      return [...before!, name === "ms" ? { text: `"${text}"`, role: "atom" } : token(text), ...after!];
    }
    case "mi": {
      const text = wholeText(element);
      const set =
        attributes.mathvariant === "double-struck" &&
        [..."ℂℍℕℙℚℝℤ"].find((each) => each.normalize("NFKC") === text);
      return [token(set || text)];
    }
    case "mspace":
      return parseFloat(attributes.width ?? "") > 0 || attributes.linebreak ? [SPACE] : [];
    case "mfrac": {
      if (hasNoBar(element)) return [{ text: `(${part(0).text}; ${part(1).text})`, role: "atom" }];
      const text = [0, 1].map((at) => bracketed(part(at), "word", "scripted")).join("/");
      return [{ text, role: "fraction" }];
    }
    case "msqrt":
      return [call("sqrt", whole().text)];
    case "mroot":
      return [withScripts(part(0), undefined, { text: `1/${bracketed(script(1))}`, role: "fraction" })];
    case "msub":
      return [withScripts(part(0), script(1), undefined)];
    case "msup":
      return [withScripts(part(0), undefined, script(1))];
    case "msubsup":
    case "munderover":
      return [withScripts(part(0), script(1), script(2))];
    case "munder":
    case "mover":
      return [withMark(part(0), script(1), name === "munder" ? "under" : "over")];
    case "mmultiscripts":
      return withManyScripts(parts, tight);
    case "menclose": {
      const meaning = ENCLOSURES.find(([notation]) => notation.test(attributes.notation ?? "longdiv"))?.[1];
      return [meaning ? call(meaning, whole().text) : whole()];
    }
    case "mfenced": {
      const { open = "(", separators = ",", close = ")" } = attributes;
      return terms(fenced(parts, open, separators.trim().charAt(0), close), tight);
    }
    case "mtable":
      return [{ text: `[${tableRows(element, ", ", tight).join("; ")}]`, role: "atom" }];
    // Sums that are worked out in columns.
    case "mstack":
    case "mlongdiv":
    case "msgroup":
      return [
        call(
          name.slice(1),
          parts
            .map((each) => term(each, tight).text)
            .filter(Boolean)
            .join("; "),
        ),
      ];
    case "maction":
      return [part(0)];
    // Content MathML names an operation and lists what it works on.
    case "apply": {
      const operands = parts.slice(1).map((each) => term(each, tight).text);
      return [call(part(0).text || (parts[0] ? localName(parts[0]) : ""), operands.join(", "))];
    }
    default:
      return parts.length > 0 ? sideBySide(parts, tight) : [token(wholeText(element))];
  }
}

/** A formula as text. Equations that are set one under another get a line each. */
export function linearMathml(math: Element): string {
  const inner = unwrapped(math);
  if (localName(inner) !== "mtable") return term(math, false).text;
  const lines = tableRows(inner, " ", false).map((line) => line.replace(/ +/g, " ").trim());
  return lines.filter(Boolean).join("\n");
}
