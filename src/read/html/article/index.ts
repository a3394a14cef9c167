/**
 * Finds the article in a site's page, in three steps. What calls itself the site's goes first. Then the element with
 * the most prose and the fewest menus is taken for the article. Last, the site's litter is picked out of that.
 */
import type { LeaveOut } from "../../omissions.js";
import { leaveOutAll, leaveOutNodes } from "../leave-out.js";
import { ancestry, BLOCKS, type Element, findAll, HEADINGS, isElement } from "../tree.js";
import {
  isApparatus,
  isArticleBody,
  isHidden,
  isMarkedAsArticle,
  isSiteElement,
  namedAs,
  type WebPage,
  REASONS,
  trustedNames,
} from "./labels.js";
import { leaveOutLitter } from "./litter.js";
import { findStandfirsts, isExcerptOf } from "./standfirst.js";
import { weigh, type Weight, type Weights } from "./weights.js";

/** Less than this beside the comments is no article, and then the comments are what there is to read. */
const LEAST_ARTICLE_CELLS = 100;
/** So many stories in a row, each under a linked heading and with so little text, are teasers. */
const TEASERS = { least: 2, cellsEach: 300 };
/** An element with this share of the page's prose is text, whatever it is called. */
const TEXT_SHARE = 0.2;
/** What a cell of a menu and a cell of other short text cost an element, where a cell of prose earns 1. */
const COST = { menu: 1, short: 0.2 };
/** An inner element with this share of the best score is the article, and the rest is its trimmings. */
const INNER_SHARE = 0.8;
/** The share that is enough for an element that the page marks as the article's body. */
const MARKED_SHARE = 0.5;
/** An article holds at least this share of the unlinked text in the page's fullest element. */
const LEAST_SHARE = 0.4;
/** A section whose score is this share of its prose has few menus in it. */
const CLEAN_SHARE = 0.7;
/** A page with fewer links than this around its text is a document, not a site, and keeps all of its text. */
const SITE_LINKS = 3;
const CONTAINERS = /^(div|article|section|main|td|body|form|center|span)$/;

function leaveOutComments(root: Element, kept: Set<Element>, weights: Weights, leaveOut: LeaveOut): void {
  // Readers' comments link to their writers and replies. A box with no link within the text is the author's remark.
  const isRemark = (element: Element) =>
    weights(element).links === 0 &&
    weights(element).paragraphs === 1 &&
    !/comments/i.test(`${element.attributes.class} ${element.attributes.id}`) &&
    ancestry(element).some(isMarkedAsArticle);
  const comments = new Set<Element>();
  let rest = weights(root).plain;
  (function visit(element: Element) {
    if (
      BLOCKS.has(element.name) &&
      namedAs(element) === REASONS.comments &&
      !kept.has(element) &&
      !isRemark(element)
    ) {
      comments.add(element);
      rest -= weights(element).plain;
    } else if (element.name !== "pre") element.children.filter(isElement).forEach(visit);
  })(root);
  if (rest > LEAST_ARTICLE_CELLS)
    leaveOutAll(root, leaveOut, (element) => comments.has(element) && REASONS.comments);
}

/** Takes out what says that it is the site's, unless the article may be in it. The article's own parts come later. */
function leaveOutSite(root: Element, kept: Set<Element>, { leaveOut, headline }: WebPage): void {
  const weights = weigh(root);
  const all = weights(root);
  const marked = findAll(root, (element) => isMarkedAsArticle(element) && weights(element).plain);
  const holdsMarked = new Set(marked.flatMap(ancestry));
  const hasBody = marked.some((element) => isArticleBody(element) && weights(element).prose > 0);
  const nameOf = trustedNames(root, weights);
  const amongParagraphs = new Set(
    findAll(root, (element) => element.name === "p" && weights(element).prose).map(({ parent }) => parent),
  );
  const story = ancestry(headline).find(({ name }) => name === "article");
  leaveOutAll(root, leaveOut, (element) => {
    const { plain, linked, prose, teasers, links } = weights(element);
    if (kept.has(element)) return undefined;
    const isMost = plain > all.plain / 2 || prose > all.prose / 2;
    if (!isMost && isHidden(element)) return REASONS.hidden;
    if (!BLOCKS.has(element.name)) return undefined;
    if (!isMost && teasers >= TEASERS.least && plain < teasers * TEASERS.cellsEach) return REASONS.teasers;
    const isOtherStory = story && element.name === "article" && !ancestry(element).includes(story);
    if (isOtherStory && links > 0 && prose < weights(story).prose) return REASONS.teasers;
    const reason = isSiteElement(element) ? REASONS.site : prose > 0 && nameOf(element);
    if (!reason) return undefined;
    const outers = ancestry(element.parent);
    if (!isSiteElement(element) && amongParagraphs.has(element.parent)) return undefined;
    if (isSiteElement(element) && linked > plain) return reason;
    if (outers.some((outer) => isArticleBody(outer) || /^(pre|blockquote|article)$/.test(outer.name)))
      return undefined;
    if (isSiteElement(element))
      return (
        !outers.some(isMarkedAsArticle) &&
        (!isMost || (marked.length > 0 && !holdsMarked.has(element))) &&
        reason
      );
    return (prose < TEXT_SHARE * all.prose || (hasBody && !holdsMarked.has(element))) && reason;
  });
}

/** On a site, nothing that stands before the headline is the article's, unless nearly all the prose is there. */
function leaveOutAbove(headline: Element, weights: Weights, leaveOut: LeaveOut): void {
  const chain = ancestry(headline);
  const before = (inner: Element) =>
    inner.parent!.children.slice(0, Math.max(inner.parent!.children.indexOf(inner), 0));
  const above = chain.slice(0, -1).flatMap(before);
  const prose = above.filter(isElement).reduce((sum, element) => sum + weights(element).prose, 0);
  const hasBody = above
    .filter(isElement)
    .some((element) => isArticleBody(element) || findAll(element, isArticleBody)[0]);
  if (hasBody || prose > (1 - TEXT_SHARE) * weights(chain.at(-1)!).prose) return;
  if (!leaveOutNodes(above, leaveOut, REASONS.around)) return;
  for (const inner of chain.slice(0, -1))
    inner.parent!.children = inner.parent!.children.slice(before(inner).length);
}

function score({ plain, linked, prose, menu }: Weight): number {
  return prose - COST.menu * menu - COST.short * (plain + linked - prose - menu);
}

/** Whether the text goes on beside an element: in paragraphs, or in sections like it. */
function goesOnBeside(element: Element, weights: Weights): boolean {
  const kind = ({ name, attributes }: Element) =>
    `${name}.${attributes.class?.trim().split(/\s/, 1)[0] ?? ""}`;
  const isSection = (each: Element) => HEADINGS.has(each.children.find(isElement)?.name ?? "");
  const [ownKind, isOwnSection] = [kind(element), isSection(element)];
  return element.parent!.children.filter(isElement).some((sibling) => {
    const weight = weights(sibling);
    if (sibling === element) return false;
    // Another line of a poem.
    if (weight.paragraphs === 0)
      return (
        weights(element).paragraphs === 1 &&
        weight.plain > 0 &&
        weight.links === 0 &&
        kind(sibling) === ownKind
      );
    if (sibling.name === "p") return true;
    const isAlike =
      (kind(sibling) === ownKind && ownKind !== "div.") ||
      (sibling.name === element.name && isOwnSection && isSection(sibling));
    return isAlike && score(weight) > CLEAN_SHARE * weight.prose && !namedAs(sibling);
  });
}

function findArticle(root: Element, weights: Weights): Element {
  const scoreOf = (element: Element) => score(weights(element));
  const containers = findAll(
    root,
    (element) => CONTAINERS.test(element.name) && weights(element).paragraphs > 0,
  );
  const best = containers.reduce((a, b) => (scoreOf(b) > scoreOf(a) ? b : a), root);
  // A poem, a recipe or a list has few paragraphs, and then a notice beside it would win.
  const unlinked = (element: Element) => weights(element).plain - COST.menu * weights(element).menu;
  const fullest = findAll(root, ({ name }) => CONTAINERS.test(name)).reduce(
    (a, b) => (unlinked(b) > unlinked(a) ? b : a),
    root,
  );
  if (scoreOf(best) <= 0 || weights(best).plain < LEAST_SHARE * unlinked(fullest)) return fullest;
  const holds = (share: number) => (element: Element) =>
    CONTAINERS.test(element.name) && scoreOf(element) >= share * scoreOf(best);
  const [body, ...otherBodies] = findAll(
    best,
    (element) => isArticleBody(element) && weights(element).paragraphs > 0,
  );
  const isOnlyBody =
    body && holds(MARKED_SHARE)(body) && otherBodies.every((other) => ancestry(other).includes(body));
  const start = isOnlyBody ? body : best;
  const inner = findAll(start, holds(INNER_SHARE)).at(-1) ?? start;
  let article =
    ancestry(inner).find((outer) => isArticleBody(outer) && weights(outer).menu < weights(outer).prose) ??
    inner;
  // Wrappers that add little prose are looked through, to see whether the text goes on beside them.
  for (const outer of ancestry(article)) {
    if (!outer.parent || INNER_SHARE * weights(outer).prose > weights(article).prose) break;
    if (goesOnBeside(outer, weights)) article = outer.parent;
  }
  return article;
}

function keepOnly(root: Element, wanted: Set<Element>, leaveOut: LeaveOut): void {
  const above = new Set([...wanted].flatMap(ancestry));
  (function visit(element: Element) {
    if (wanted.has(element)) return;
    const inner = element.children.filter(isElement).filter((node) => above.has(node));
    const around = element.children.filter((node) => !isElement(node) || !above.has(node));
    if (leaveOutNodes(around, leaveOut, REASONS.around)) element.children = inner;
    inner.forEach(visit);
  })(root);
}

/** Leaves only what is to be read. */
export function keepArticle(root: Element, page: WebPage): void {
  const { headline, leaveOut } = page;
  const whole = weigh(root);
  const bodies = findAll(
    root,
    (element) => (isArticleBody(element) || element.name === "main") && !ancestry(element).some(isHidden),
  );
  const largest = bodies.reduce((a, b) => (whole(b).prose >= whole(a).prose ? b : a), bodies[0] ?? root);
  const standfirsts = headline ? findStandfirsts(root, headline, whole) : [];
  const kept = new Set([headline, ...standfirsts, largest].flatMap(ancestry));
  leaveOutComments(root, kept, whole, leaveOut);
  leaveOutSite(root, kept, page);
  let weights = weigh(root);
  const outerLinks = whole(root).links - whole(findArticle(root, weights)).links;
  const isSite = weights(root).paragraphs > 0 && (page.isPublished || outerLinks >= SITE_LINKS);
  if (!isSite) return leaveOutLitter(root, page, false);

  if (headline) leaveOutAbove(headline, weights, leaveOut);
  weights = weigh(root);
  const article = findArticle(root, weights);
  const apparatus = findAll(root, (element) => isApparatus(element) && weights(element).paragraphs > 0);
  const opening = standfirsts.filter((standfirst) => !isExcerptOf(article, standfirst));
  keepOnly(root, new Set([...opening, article, ...apparatus]), leaveOut);
  leaveOutLitter(article, { ...page, standfirsts }, true);
}
