import { type Element, HEADINGS, isElement, labels, textOf } from "../html/tree.js";

const DEEPEST = 6;
/** DocBook's and EPUB's words for a part of a chapter. */
const SUBSECTION = /(^|\s)(sect[1-5]|subchapter|subsection)(\s|$)/;

/**
 * Many books give every section an `h1`, which would open a page for each. A section is known to lie within a chapter
 * by a number such as "1.2", by its label, or by standing inside a section that has an `h1` already.
 */
export function demoteSubsections(files: Element[]): void {
  let hasChapter = false;
  for (const root of files) {
    // How far the latest h1 of the file was moved down. The headings under it move as far.
    let shift = 0;
    (function visit(element: Element, outer: { depth: number; headed: boolean; isPart: boolean }) {
      const label = labels(element);
      const isSection = element.name === "section" || SUBSECTION.test(label);
      const depth = Math.max(
        outer.depth + Number(outer.headed && !outer.isPart),
        Number(hasChapter && SUBSECTION.test(label)),
      );
      const section = isSection
        ? { depth, headed: false, isPart: /\b(part|volume|division)\b/.test(label) }
        : outer;
      if (element.name === "h1") {
        const dots =
          /^(?:\d{1,3}|[A-Z])((?:\.\d{1,3})+)\.?\s/.exec(textOf(element))?.[1]!.match(/\./g)?.length ?? 0;
        shift = hasChapter ? Math.max(dots, section.depth) : 0;
        section.headed = true;
        hasChapter = true;
      }
      if (HEADINGS.has(element.name)) element.name = `h${Math.min(Number(element.name[1]) + shift, DEEPEST)}`;
      else for (const node of element.children) if (isElement(node)) visit(node, section);
    })(root, { depth: 0, headed: false, isPart: true });
  }
}
