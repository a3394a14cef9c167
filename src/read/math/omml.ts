/** Word's formulas (Office Math, ECMA-376 part 1, 22.1), by way of MathML. */
import { childNamed, childrenNamed, type Element, isElement } from "../html/tree.js";
import { fenced, linearMathml, mathElement } from "./mathml.js";

/** The elements that MathML has too, with their parts in MathML's order. */
const ALIKE = new Map([
  ["sSub", ["msub", "e", "sub"]],
  ["sSup", ["msup", "e", "sup"]],
  ["sSubSup", ["msubsup", "e", "sub", "sup"]],
  ["limLow", ["munder", "e", "lim"]],
  ["limUpp", ["mover", "e", "lim"]],
]);
/** Word keeps a stretch such as "2x+1" in one run, where MathML has an element for each number, letter and sign. */
const TOKENS = /\d+(?:\.\d+)?|\P{M}\p{M}*/gu;
const UPRIGHT_TOKENS = /\d+(?:\.\d+)?|\p{L}+|\P{M}\p{M}*/gu;

const sign = (text: string) => mathElement("mo", [text]);
const group = (parts: Element[]) => mathElement("mrow", parts);

const startsWithBracket = (call: Element) => childNamed(call, "e")?.children.find(isElement)?.name === "d";

function runTokens(run: Element): Element[] {
  const text = childrenNamed(run, "t")
    .flatMap(({ children }) => children)
    .join("");
  const properties = childNamed(run, "rPr");
  if (childNamed(properties, "nor")) return [mathElement("mtext", [text])];
  const isUpright = childNamed(properties, "sty")?.attributes.val === "p";
  // An ampersand marks where the lines of an equation array line up.
  const tokens = text.replaceAll("&", "").match(isUpright ? UPRIGHT_TOKENS : TOKENS) ?? [];
  return tokens.map((each) => (each.trim() ? sign(each) : mathElement("mspace", [], { width: "1" })));
}

function contents(element: Element | undefined): Element {
  return group(element?.children.filter(isElement).flatMap(toMathml) ?? []);
}

function toMathml(element: Element): Element | Element[] {
  const { name } = element;
  const part = (child: string) => contents(childNamed(element, child));
  const settings = childNamed(element, `${name}Pr`);
  const setting = (key: string) => childNamed(settings, key)?.attributes.val;
  const isSet = (key: string) => childNamed(settings, key) && !/^(0|off|false)$/.test(setting(key) ?? "");
  const table = (rows: Element[][]) =>
    mathElement(
      "mtable",
      rows.map((cells) => mathElement("mtr", cells.map(contents))),
    );
  const [alike, ...parts] = ALIKE.get(name) ?? [];
  if (alike) return mathElement(alike, parts.map(part));
  switch (name) {
    case "r":
      return runTokens(element);
    case "f":
      return mathElement(
        "mfrac",
        [part("num"), part("den")],
        setting("type") === "noBar" ? { linethickness: "0" } : {},
      );
    case "rad": {
      const degree = part("deg");
      const isSquare = isSet("degHide") || degree.children.length === 0;
      return isSquare ? mathElement("msqrt", [part("e")]) : mathElement("mroot", [part("e"), degree]);
    }
    case "d": {
      const inner = childrenNamed(element, "e").map(contents);
      return fenced(inner, setting("begChr") ?? "(", setting("sepChr") ?? "|", setting("endChr") ?? ")");
    }
    case "nary":
      return [mathElement("msubsup", [sign(setting("chr") ?? "∫"), part("sub"), part("sup")]), part("e")];
    case "func":
      return [
        part("fName"),
        mathElement("mspace", [], { width: startsWithBracket(element) ? "0" : "1" }),
        part("e"),
      ];
    case "acc":
      return mathElement("mover", [part("e"), sign(setting("chr") ?? "\u0302")]);
    case "bar":
    case "groupChr": {
      const mark = name === "bar" ? "¯" : (setting("chr") ?? "⏟");
      return mathElement(setting("pos") === "top" ? "mover" : "munder", [part("e"), sign(mark)]);
    }
    case "sPre":
      return mathElement("mmultiscripts", [
        part("e"),
        mathElement("mprescripts", []),
        part("sub"),
        part("sup"),
      ]);
    case "borderBox": {
      const isStruck = ["strikeH", "strikeV", "strikeBLTR", "strikeTLBR"].some(isSet);
      return mathElement("menclose", [part("e")], { notation: isStruck ? "strike" : "box" });
    }
    case "phant":
      return childNamed(settings, "show") && !isSet("show") ? [] : part("e");
    case "m":
      return table(childrenNamed(element, "mr").map((cells) => childrenNamed(cells, "e")));
    case "eqArr":
      return table(childrenNamed(element, "e").map((line) => [line]));
    default:
      return name.endsWith("Pr") || name === "del" ? [] : contents(element);
  }
}

/** The text of an `oMath` element. */
export function linearOmml(formula: Element): string {
  return linearMathml(contents(formula));
}
