/** What a site puts before an article's first paragraph and after its last. */
import { leaveOutAll, leaveOutNodes } from "../leave-out.js";
import { ancestry, type Element, findAll, HEADINGS, isElement, labels, textOf } from "../tree.js";
import { type WebPage, REASONS } from "./labels.js";
import { weigh } from "./weights.js";

/** A line of details, such as a date and a category, is shorter than this. */
const DETAIL_CELLS = 100;
/** What an author writes in, where a site uses boxes. */
const AUTHORS_OWN = /^(p|[uod]l|h\d|img|svg|figure|table|pre|blockquote)$/;
const TRAILER =
  /^((\d+ )?comments?|leave a (comment|reply)|related( (articles|posts|stories|coverage))?|you (may|might) also like|more (stories|from .{1,30})|share this( \w+)?)\W*$/i;
/** No more than this share of the prose follows it. */
const TRAILER_SHARE = 0.05;
/** Only the last few such headings can be near the end. */
const MOST_TRAILERS = 3;

/** Short lines in boxes are dates, counts and labels, unless several boxes are alike, as the lines of a poem are. */
export function leaveOutDetails(article: Element, { headline, leaveOut }: WebPage): void {
  const weights = weigh(article);
  const details = new Set<Element>();
  const holds = (element: Element, test: (name: string) => boolean) =>
    test(element.name) || findAll(element, ({ name }) => test(name)).length > 0;
  function visit({ children }: Element, atEnd: boolean): void {
    const alike = new Map<string, number>();
    for (const label of children.filter(isElement).map(labels)) alike.set(label, (alike.get(label) ?? 0) + 1);
    for (const node of atEnd ? children.toReversed() : children) {
      if (!isElement(node) && node.trim()) return;
      if (!isElement(node) || node === headline) continue;
      const { plain, linked, links, paragraphs } = weights(node);
      if (paragraphs > 0) return AUTHORS_OWN.test(node.name) ? undefined : visit(node, atEnd);
      // A heading at the very end has nothing under it.
      const isOwn = holds(node, (name) => AUTHORS_OWN.test(name) && !(atEnd && HEADINGS.has(name)));
      const isBox = labels(node).trim()
        ? alike.get(labels(node)) === 1
        : links > 0 || HEADINGS.has(node.name);
      if (!isOwn && isBox && plain < DETAIL_CELLS) details.add(node);
      else if (atEnd && (plain + linked > 0 || holds(node, (name) => name === "img"))) return;
    }
  }
  visit(article, false);
  visit(article, true);
  leaveOutAll(article, leaveOut, (element) => details.has(element) && REASONS.details);
}

/** A heading such as "Related stories" ends the article, if little prose follows it. */
export function leaveOutTrailer(article: Element, { leaveOut }: WebPage): void {
  const weights = weigh(article);
  const isTrailer = (element: Element) =>
    /^(h\d|p)$/.test(element.name) && weights(element).plain < DETAIL_CELLS && TRAILER.test(textOf(element));
  for (const heading of findAll(article, isTrailer).slice(-MOST_TRAILERS)) {
    const chain = ancestry(heading).slice(0, ancestry(heading).indexOf(article));
    const places = chain.map((inner) => inner.parent!.children.indexOf(inner) + Number(inner !== heading));
    const rest = chain.flatMap((inner, at) => inner.parent!.children.slice(places[at]));
    const prose = rest.filter(isElement).reduce((sum, element) => sum + weights(element).prose, 0);
    if (prose > TRAILER_SHARE * weights(article).prose || !leaveOutNodes(rest, leaveOut, REASONS.teasers))
      continue;
    return chain.forEach((inner, at) => inner.parent!.children.splice(places[at]!));
  }
}
