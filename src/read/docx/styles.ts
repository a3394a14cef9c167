/** What the styles of a Word document say, through their chains of inheritance (ECMA-376 part 1, 17.7). */
import { childNamed, type Element, findAll } from "../html/tree.js";

/** Ends the search where styles are based on each other in a ring. */
const MAX_CHAIN = 20;

export interface Styles {
  /** The style's name and those of its ancestors, in lower case. Word keeps them in English in every language. */
  names(id: string | undefined): string[];
  /** The `pPr` or `rPr` of a style and its ancestors, nearest first. */
  properties(id: string | undefined, kind: "pPr" | "rPr"): Element[];
  language?: string;
  /** Of a paragraph with no style, in half points. */
  size?: string;
}

export function valueOf(element: Element | undefined, name: string): string | undefined {
  return childNamed(element, name)?.attributes.val;
}

/** The nearest statement of a property. */
export function property(chain: (Element | undefined)[], name: string): Element | undefined {
  for (const properties of chain) {
    const found = childNamed(properties, name);
    if (found) return found;
  }
}

export function isOn(toggle: Element | undefined): boolean {
  return toggle !== undefined && !/^(0|false|off|none)$/.test(toggle.attributes.val ?? "");
}

export function readStyles(root: Element): Styles {
  const byId = new Map(findAll(root, "style").map((style) => [style.attributes.styleId, style]));
  const usual = [...byId.values()].find(
    ({ attributes }) => attributes.type === "paragraph" && attributes.default,
  );
  const chain = (id: string | undefined) => {
    const styles: Element[] = [];
    for (
      let next = id;
      next && byId.has(next) && styles.length < MAX_CHAIN;
      next = valueOf(styles.at(-1), "basedOn")
    )
      styles.push(byId.get(next)!);
    return styles;
  };
  return {
    // The id stands in for the name of a style that is used but not defined.
    names: (id) =>
      (id && !byId.has(id) ? [id] : chain(id).map((style) => valueOf(style, "name") ?? "")).map((name) =>
        name.toLowerCase().replaceAll(" ", ""),
      ),
    properties: (id, kind) => chain(id).flatMap((style) => childNamed(style, kind) ?? []),
    size:
      valueOf(childNamed(usual, "rPr"), "sz") ??
      valueOf(childNamed(findAll(root, "rPrDefault")[0], "rPr"), "sz"),
    language: findAll(root, "lang")[0]?.attributes.val,
  };
}
