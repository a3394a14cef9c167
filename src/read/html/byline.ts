/** The authors that a page names beside its article, where its head names none. */
import { ancestry, type Element, findAll, HEADINGS, isElement, labels, textOf } from "./tree.js";

const BY_WORD = "by|von|par|por|door";
const AUTHOR_WORD = "authors?|autor(?:in|en|a|e)?|auteure?";
/** What may stand before "by". "Photo by" and "designed by" name someone else. */
const WRITTEN =
  "written|posted|published|story|words|text|(?:ein )?(?:artikel|beitrag)|geschrieben|verfasst|erstellt|eingestellt|veröffentlicht|écrit|publié|escrito|publicado";
const LEAD_IN = String.raw`(?:(?:(?:${WRITTEN}) )?(?:${BY_WORD})|${AUTHOR_WORD})(?: ?: ?| )`;
const BY = new RegExp(`^${LEAD_IN}`, "iu");
/** In a line of details, it may also follow a date or a bar. */
const BY_IN_LINE = new RegExp(String.raw`(?:^|[\d|·•] )${LEAD_IN}`, "iu");
/** Two to four words that begin with capitals, with any particles such as "van" between them. */
const NAME = String.raw`\p{Lu}[\p{L}\p{M}.'’-]*(?: (?:(?:v[ao]n|de[lnr]?|d[aiou]s?|l[ae]|te[nr]?|zu|bin|[ae]l|y) ){0,2}\p{Lu}[\p{L}\p{M}.'’-]*){1,3}`;
const LIST = String.raw`${NAME}(?:(?:,| and| und| et| &) ${NAME})*`;
const NAMES = new RegExp(`^${LIST}$`, "u");
/** Names before a date or another detail, and not those that open a sentence. */
const OPENING_NAMES = new RegExp(String.raw`^${LIST}(?=$| ?[,|·•/(]| [–—-]| (?:on|am|le|el) | \d)`, "u");
const CALLED_BYLINE = /byline|(^|[\s_-])author([_-]?name)?s?(\s|$)/;
const AUTHORS_PAGE = /\/(authors?|autor(en|in|es)?|auteurs?|staff)\/[^/]|[?&]author=/i;
/** The authors of these are other people. */
const OTHER_TEXTS =
  /comment|related|sidebar|widget|footer|quote|testimonial|citation|reference|caption|credit/;
/** The labels in a box about the author, and a name that runs on into its category. */
const NO_NAME = /\b(posts|articles|stories|about|more|in|authors?|autor|profile?|unknown)\b/i;
const BYLINE_CHARACTERS = 120;
/** A byline stands within this many elements of the headline. */
const NEAR_ELEMENTS = 150;
/** One that only its "By" or its link marks stands within this many. */
const UNLABELLED_ELEMENTS = 30;

export const withoutBy = (byline: string): string => byline.replace(BY, "");

/** The text of an element, if it is short enough to be a byline. */
function lineOf(element: Element): string {
  const text = textOf(element, BYLINE_CHARACTERS);
  return text.length <= BYLINE_CHARACTERS ? text : "";
}

/** By HTML's link type, schema.org's property or an hCard. */
function isStated(element: Element): boolean {
  const { rel, itemprop } = element.attributes;
  const isCard = /\bfn\b/.test(labels(element)) && /author/.test(labels(element.parent!));
  return isCard || /\bauthor\b/.test(`${rel} ${itemprop}`);
}

/** In a paragraph, such a link is to someone whom the article mentions. */
function linksToAuthor({ name, attributes, parent }: Element): boolean {
  return name === "a" && AUTHORS_PAGE.test(attributes.href ?? "") && lineOf(parent!) !== "";
}

/** The name that is all of an element's text. It may be one word only where the markup leaves no doubt. */
function wholeName(element: Element): string | undefined {
  const name = withoutBy(lineOf(element));
  return NAMES.test(name) || (isStated(element) && /^\S+$/.test(name)) ? name : undefined;
}

/** The names after "By" in a line such as "3 May | By Ann Lee, Berlin". */
function nameInLine(element: Element): string | undefined {
  const line = lineOf(element);
  const by = BY_IN_LINE.exec(line);
  // The texts of inner elements may run together, so an inner one that has a name is preferred.
  if (
    !by ||
    HEADINGS.has(element.name) ||
    element.children.some((node) => isElement(node) && nameInLine(node))
  )
    return undefined;
  return OPENING_NAMES.exec(line.slice(by.index + by[0].length))?.[0];
}

/** `sure` is a byline by the headline that holds only names. `likely` is for a page whose head names nobody either. */
export function shownAuthors(
  root: Element,
  headline: Element | undefined,
): { sure: string[]; likely: string[] } {
  const all = findAll(root, () => true);
  const at = headline ? all.indexOf(headline) : -1;
  const after = (count: number) => (headline ? all.slice(at, at + count) : []);
  const close = after(UNLABELLED_ELEMENTS);
  const near = [
    ...after(NEAR_ELEMENTS),
    ...all.slice(Math.max(at - UNLABELLED_ELEMENTS, 0), Math.max(at, 0)),
  ];
  const above = new Set(ancestry(headline));
  const isOther = (outer: Element) =>
    !above.has(outer) && outer.name !== "body" && OTHER_TEXTS.test(`${outer.name} ${labels(outer)}`);
  const found = (elements: Element[], nameIn: typeof wholeName) =>
    elements.flatMap((element) => {
      const name = nameIn(element);
      return name && !NO_NAME.test(name) && !ancestry(element).some(isOther)
        ? [{ name, parent: element.parent }]
        : [];
    });
  // Several authors each have an element, side by side.
  const first = (bylines: ReturnType<typeof found>) =>
    bylines.filter(({ parent }) => parent === bylines[0]!.parent).map(({ name }) => name);

  const isByline = (element: Element) =>
    isStated(element) ||
    CALLED_BYLINE.test(labels(element)) ||
    (close.includes(element) && BY.test(lineOf(element)));
  const sure = first(found(near.filter(isByline), wholeName));
  if (sure.length > 0) return { sure, likely: [] };
  const beside = first([
    ...found(close.filter(linksToAuthor), wholeName),
    ...found(
      close.filter((element) => !ancestry(element).includes(headline!)),
      nameInLine,
    ),
  ]);
  // Far from the headline, a stated author is the article's if the page states no other.
  const stated = new Set(found(all.filter(isStated), wholeName).map(({ name }) => name));
  return { sure, likely: beside.length > 0 || stated.size > 1 ? beside : [...stated] };
}
