/** The authors that a page names beside its article, where its head names none. */
import { ancestry, type Element, findAll, labels, textOf } from "./tree.js";

const BY = /^(?:(?:written|posted|story|words) )?(?:by|von|par|por|door|autor|author)(?::\s*|\s+)/i;
/** Two to four words that begin with capitals, with any particles such as "van" between them. */
const NAME = String.raw`\p{Lu}[\p{L}\p{M}.'’-]*(?: (?:\p{Ll}{2,3} ){0,2}\p{Lu}[\p{L}\p{M}.'’-]*){1,3}`;
const NAMES = new RegExp(`^${NAME}(?:(?:,| and| &) ${NAME})*$`, "u");
const CALLED_BYLINE = /byline|(^|[\s_-])author([_-]?name)?s?(\s|$)/;
/** The authors of these are other people. */
const OTHER_TEXTS = /comment|related|sidebar|widget|footer|quote|testimonial|citation|reference/;
/** The labels in a box about the author, and a name that runs on into its category. */
const NO_NAME = /\b(posts|articles|stories|about|more|in)\b/i;
const BYLINE_CHARACTERS = 120;
/** A byline stands within this many elements of the headline. */
const NEAR_ELEMENTS = 150;
/** One that only its "By" marks stands within this many. */
const UNLABELLED_ELEMENTS = 30;

export const withoutBy = (byline: string): string => byline.replace(BY, "");

export function shownAuthors(root: Element, headline: Element | undefined): string[] {
  const all = findAll(root, () => true);
  const at = headline ? all.indexOf(headline) : -1;
  if (at < 0) return [];
  const near = [...all.slice(at, at + NEAR_ELEMENTS), ...all.slice(Math.max(at - NEAR_ELEMENTS / 5, 0), at)];
  const above = new Set(ancestry(headline));
  const isOther = (outer: Element) => !above.has(outer) && OTHER_TEXTS.test(`${outer.name} ${labels(outer)}`);
  const isStated = ({ attributes }: Element) => /\bauthor\b/.test(`${attributes.rel} ${attributes.itemprop}`);
  const nameIn = (element: Element) => withoutBy(textOf(element, BYLINE_CHARACTERS));
  const saysBy = (element: Element) =>
    near.indexOf(element) < UNLABELLED_ELEMENTS && BY.test(textOf(element, BYLINE_CHARACTERS));
  const bylines = near.filter(
    (element) =>
      (isStated(element) || CALLED_BYLINE.test(labels(element)) || saysBy(element)) &&
      nameIn(element).length <= BYLINE_CHARACTERS &&
      (NAMES.test(nameIn(element)) ||
        (element.attributes.rel === "author" && /^\S+$/.test(nameIn(element)))) &&
      !NO_NAME.test(nameIn(element)) &&
      !ancestry(element).some(isOther),
  );
  // Several authors each have an element, side by side.
  return bylines.filter(({ parent }) => parent === bylines[0]!.parent).map(nameIn);
}
