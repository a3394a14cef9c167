/** Word's table of contents and lists of figures. They give the numbers of Word's pages, which are not ours. */
import { CONTENTS_HEADING } from "../html/book-matter.js";
import { childNamed, type Element, findAll } from "../html/tree.js";
import { typedText } from "./runs.js";
import { type Styles, valueOf } from "./styles.js";

const ENTRY_STYLE = /^(toc\d|tableoffigures)$/;
const PAGE_NUMBER = /(\t|\.\.\.|…) ?(\d+|[ivxlc]+)$/i;
const LIST_HEADING = /^(list|table) of (figures|tables|illustrations)$/i;

export function isContentsControl(element: Element): boolean {
  const gallery = valueOf(childNamed(childNamed(element, "sdtPr"), "docPartObj"), "docPartGallery");
  return gallery === "Table of Contents";
}

/** The entries among some paragraphs, with the heading over them. Their style is not enough, since writers borrow it. */
export function contentsParagraphs(elements: Element[], styles: Styles): Set<Element> {
  const styleOf = (paragraph: Element) =>
    styles.names(valueOf(childNamed(paragraph, "pPr"), "pStyle"))[0] ?? "";
  const isEntry = (paragraph: Element) =>
    ENTRY_STYLE.test(styleOf(paragraph)) &&
    (PAGE_NUMBER.test(typedText(paragraph).trimEnd()) ||
      findAll(paragraph, "hyperlink").some(({ attributes }) => attributes.anchor));
  const found = new Set<Element>();
  elements.forEach((element, at) => {
    if (!isContentsControl(element) && !(element.name === "p" && isEntry(element))) return;
    found.add(element);
    let above = at - 1;
    while (above >= 0 && !found.has(elements[above]!) && !typedText(elements[above]!).trim()) above--;
    const heading = elements[above];
    const text = heading ? typedText(heading).trim() : "";
    if (
      heading &&
      (styleOf(heading) === "tocheading" || CONTENTS_HEADING.test(text) || LIST_HEADING.test(text))
    )
      found.add(heading);
  });
  return found;
}
