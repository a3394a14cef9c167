/** The standfirst: the sentence or two under a headline, which sites often set apart from the article's body. */
import { bare } from "../assemble.js";
import { ancestry, BLOCKS, type Element, findAll, labels, textOf } from "../tree.js";
import { isHidden, isSiteElement, namedAs, REASONS } from "./labels.js";
import type { Weights } from "./weights.js";

/** It follows the headline within this many elements: more, if the page calls it a standfirst. */
const NEAR_ELEMENTS = { any: 30, called: 60 };
/** A second heading or a summary of so many cells says something, even if it is no sentence. */
const LEAST_CELLS = 50;
/** An excerpt is taken from so many characters at the start of the article. */
const OPENING_CHARACTERS = 2000;
const CALLED_STANDFIRST = /standfirst|\blead|intro|excerpt|summary|subtitle|subhead|\bdec?k\b/;
const OF_A_PICTURE = /caption|credit|figure/;

/** The first text under the headline, and any near it that the page calls a standfirst. */
export function findStandfirsts(root: Element, headline: Element, weights: Weights): Element[] {
  const all = findAll(root, () => true);
  const from = all.indexOf(headline) + findAll(headline, () => true).length + 1;
  const shared = new Set(ancestry(headline));
  // Sites call their own standfirst a teaser, as they do those of other stories.
  const isOther = (element: Element) =>
    isHidden(element) ||
    isSiteElement(element) ||
    /^(a|form|button)$/.test(element.name) ||
    OF_A_PICTURE.test(`${element.name} ${labels(element)}`) ||
    (namedAs(element) ?? REASONS.teasers) !== REASONS.teasers;
  const own = (element: Element) => ancestry(element).filter((outer) => !shared.has(outer));
  const isCalled = (element: Element) => own(element).some((outer) => CALLED_STANDFIRST.test(labels(outer)));
  const near = all.slice(from, from + NEAR_ELEMENTS.called);
  const texts = near.filter((element) => {
    const { plain, linked, paragraphs } = weights(element);
    if (!BLOCKS.has(element.name) || plain < LEAST_CELLS || linked > plain / 2) return false;
    if (findAll(element, (inner) => BLOCKS.has(inner.name) && weights(inner).plain).length > 0) return false;
    const isText = paragraphs > 0 || element.name === "h2" || isCalled(element);
    return isText && !own(element).some(isOther);
  });
  return texts.filter((text, at) => (at === 0 && near.indexOf(text) < NEAR_ELEMENTS.any) || isCalled(text));
}

/** Some sites make their standfirst of the article's own first words. */
export function isExcerptOf(article: Element, standfirst: Element): boolean {
  return bare(textOf(article, OPENING_CHARACTERS)).includes(bare(textOf(standfirst, OPENING_CHARACTERS)));
}
