/** Emphasis by tag, by a `style` attribute, or by the simple class rules that converters write in place of tags. */
import type { Text } from "../../model/document.js";
import type { Numerals } from "./list-marks.js";
import { type Element, names } from "./tree.js";

export type TextStyle = Omit<Text, "kind" | "text"> & { struck?: boolean };
/** By selector: `.name` or `tag.name`. */
export type ClassStyles = Map<string, { style: TextStyle; listStyle?: string }>;

const BY_TAG: [keyof TextStyle, Set<string>][] = [
  ["bold", names("b strong dt summary")],
  ["italic", names("i em cite dfn var")],
  ["underline", names("u")],
  ["verbatim", names("code kbd samp tt")],
  ["struck", names("s strike del")],
];

function declaredStyle(declarations: string): TextStyle {
  const style: TextStyle = {};
  const slant = /font-style\s*:\s*(\w+)/i.exec(declarations)?.[1];
  const weight = /font-weight\s*:\s*(\w+)/i.exec(declarations)?.[1];
  if (slant && slant !== "inherit") style.italic = /italic|oblique/i.test(slant);
  if (weight && weight !== "inherit") style.bold = /bold|[6-9]00/i.test(weight);
  if (/text-decoration(-line)?\s*:[^;]{0,50}line-through/i.test(declarations)) style.struck = true;
  return style;
}

const declaredListStyle = (declarations = "") =>
  /list-style(?:-type)?\s*:\s*([\w-]+)/i.exec(declarations)?.[1];

export function classStyles(sheets: string[]): ClassStyles {
  const styles: ClassStyles = new Map();
  for (const rule of sheets.flatMap((sheet) => sheet.replace(/\/\*[^]*?(\*\/|$)/g, "").split("}"))) {
    const [selectors = "", declarations = ""] = rule.split("{").slice(-2);
    const style = declaredStyle(declarations);
    const listStyle = declaredListStyle(declarations);
    for (const selector of selectors.split(/[,;]/).map((text) => text.trim())) {
      if (!/^\w*\.[\w-]+$/.test(selector)) continue;
      const earlier = styles.get(selector);
      styles.set(selector, {
        style: { ...earlier?.style, ...style },
        listStyle: listStyle ?? earlier?.listStyle,
      });
    }
  }
  return styles;
}

/** The rules that an element's classes bring, the weakest first. */
function rulesOf({ name, attributes }: Element, classes: ClassStyles) {
  if (classes.size === 0 || !attributes.class) return [];
  return attributes.class
    .split(/\s+/)
    .flatMap((label) => [classes.get(`.${label}`), classes.get(`${name}.${label}`)]);
}

/** How a list is numbered, by its styles or else by its `type`. */
export function numeralsOf(list: Element, classes: ClassStyles): Numerals | undefined {
  const { style, type = "", class: label = "" } = list.attributes;
  const stated =
    declaredListStyle(style) ?? rulesOf(list, classes).findLast((rule) => rule?.listStyle)?.listStyle;
  // Asciidoctor and Sphinx name the style in a class, and define it in a sheet that a saved page lacks.
  const [, letterCase, kind] = /(lower|upper)-?(alpha|latin|roman)/.exec(stated ?? label) ?? [];
  if (!kind) return /^[1aAiI]$/.test(type) ? (type as Numerals) : undefined;
  return kind === "roman" ? (letterCase === "upper" ? "I" : "i") : letterCase === "upper" ? "A" : "a";
}

export function styleOf(element: Element, outer: TextStyle, classes: ClassStyles): TextStyle {
  const { name, attributes } = element;
  const style = { ...outer };
  for (const [key, tags] of BY_TAG) if (tags.has(name)) style[key] = true;
  for (const rule of rulesOf(element, classes)) Object.assign(style, rule?.style);
  if (attributes.style) Object.assign(style, declaredStyle(attributes.style));
  for (const [key] of BY_TAG) if (style[key] === false) Reflect.deleteProperty(style, key);
  return style;
}
