/** Finds a page's formulas in the ways that sites write them, and puts each one's linear text in its place. */
import { linearMathml, localName } from "../math/mathml.js";
import { type Element, findAll, isElement, labels, names, type Node, textOf } from "./tree.js";

/** KaTeX, MediaWiki and MathJax put a drawing of the formula beside its MathML or TeX, in one wrapper. */
const WRAPPER = /(^|\s)(katex|mwe-math-element)(\s|$)/;
const DRAWING = /(^|\s)mathjax(_\w+)?(\s|$)/;
const TEX_LABEL = /(^|\s)(math|latex|tex|mwe-math-fallback-\S+|ql-img-\S+)(\s|$)/;
const DELIMITED = /\\\(([^]{1,2000}?)\\\)|\\\[([^]{1,4000}?)\\\]|\$\$([^$]{1,4000})\$\$/g;
const LITERAL = names("pre code kbd samp tt script style textarea title");
/** More opening marks than this in one text are not formulas, and searching from each would be slow. */
const MOST_OPENINGS = 500;

interface Formula {
  element: Element;
  display: boolean;
  linear?: string;
  tex?: string;
}

function fromMathml(math: Element): Omit<Formula, "element"> {
  const linear = linearMathml(math);
  const tex = linear
    ? undefined
    : textOf(findAll(math, "annotation")[0], Infinity) || math.attributes.alttext;
  return { display: math.attributes.display === "block", linear, tex };
}

function formulaOf(element: Element): Omit<Formula, "element"> | undefined {
  const { name, attributes, children } = element;
  if (localName(element) === "math") return fromMathml(element);
  if (name === "script" && /^math\/tex/.test(attributes.type ?? ""))
    return {
      display: attributes.type!.includes("display"),
      tex: children.join("").replace(/% ?<!\[CDATA\[|%\]\]>/g, ""),
    };
  const label = labels(element);
  const math = (name === "mjx-container" || WRAPPER.test(label)) && findAll(element, "math")[0];
  if (math) return fromMathml(math);
  if (!TEX_LABEL.test(label)) return undefined;
  if (name === "img") return attributes.alt ? { display: false, tex: attributes.alt } : undefined;
  const typed = children.some(isElement) ? "" : children.join("").trim();
  const inner = /^(?:\\[([]|\$\$?)([^]+?)(?:\\[)\]]|\$?\$)$/.exec(typed)?.[1];
  if (inner ?? typed.startsWith("\\begin"))
    return { display: !/^(\\\(|\$[^$])/.test(typed), tex: inner ?? typed };
}

/** Splits a text at the formulas that MathJax or KaTeX would have drawn in it. */
function splitText(text: string, parent: Element, found: Formula[]): Node[] {
  if (text.split(/\\[([]/, MOST_OPENINGS).length === MOST_OPENINGS) return [text];
  const nodes: Node[] = [];
  let from = 0;
  for (const match of text.matchAll(DELIMITED)) {
    const element = { name: "", attributes: {}, children: [], parent };
    found.push({ element, display: !match[1], tex: match[1] ?? match[2] ?? match[3] });
    nodes.push(text.slice(from, match.index), element);
    from = match.index + match[0].length;
  }
  return [...nodes, text.slice(from)];
}

export async function replaceFormulas(root: Element): Promise<void> {
  const drawsTex = findAll(root, "script").some(({ attributes }) =>
    /mathjax|katex/i.test(attributes.src ?? ""),
  );
  const found: Formula[] = [];
  (function visit(parent: Element) {
    let hasSource = false;
    for (const element of parent.children.filter(isElement)) {
      const formula = formulaOf(element);
      hasSource ||= formula !== undefined && element.name === "script";
      if (formula) found.push({ element, ...formula });
      else if (!LITERAL.has(element.name)) visit(element);
    }
    if (hasSource)
      parent.children = parent.children.filter((node) => !isElement(node) || !DRAWING.test(labels(node)));
    if (drawsTex)
      parent.children = parent.children.flatMap((node) =>
        isElement(node) ? node : splitText(node, parent, found),
      );
  })(root);

  const texReader = found.some(({ tex }) => tex) ? await import("../math/tex.js") : undefined;
  for (const { element, display, linear = "", tex } of found) {
    element.name = display ? "p" : "span";
    element.attributes = {};
    const lines = (tex ? texReader!.linearTex(tex) : linear).split("\n");
    const code: Element = { name: "code", attributes: {}, children: [], parent: element };
    code.children = lines.flatMap((line, at) =>
      at > 0 ? [{ ...code, name: "br", parent: code }, line] : line,
    );
    element.children = [code];
  }
}
