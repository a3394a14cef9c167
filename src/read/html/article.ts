/**
 * Finds the article in a site's page. It takes away only what is known to be the site's, because a stray menu costs
 * a few rows and a lost paragraph spoils the reading.
 */
import {
  ancestry,
  BLOCKS,
  type Element,
  findAll,
  HEADINGS,
  isElement,
  labels,
  names,
  prune,
} from "./tree.js";

/** Characters of an element's text. */
interface Weight {
  plain: number;
  linked: number;
  links: number;
  /** Paragraphs of some length that are not mostly links. */
  paragraphs: number;
}

const CONTROLS = names("nav button dialog");
const SITE_ELEMENTS = names("nav aside footer");
const SITE_ROLES = names(
  "navigation banner contentinfo search complementary dialog alertdialog menu menubar toolbar",
);
/** Words of a class or id that name a part of the site. */
const SITE_WORDS = new RegExp(
  `(^|[-_])(${`comments?|commentlist|disqus|respond|sidebar|share|sharing|sharedaddy|social|related|relatedposts
    |recommended|recirc|trending|newsletter|subscribe|signup|cookies?|consent|gdpr|promo|ads?|advert|advertisement
    |sponsored|outbrain|taboola|breadcrumbs?|nav|navbar|navbox|navigation|menu|masthead|footer|printfooter|catlinks
    |pagination|pager|toolbar|popup|modal|noprint|skip`.replace(/\s/g, "")})([-_]|$)`,
);
/** Classes that describe the article or its surroundings rather than name the element. */
const DESCRIBES = /^(tag|category|topic|has|with|without|no|is|show|hide|js)[-_]/;
const FOR_SCREEN_READERS = /(^|\s)(sr-only|visually-?hidden|screen-reader-text)(\s|$)/;
const ARTICLE_BODY = /(^|\s)((entry|post|article|story)[-_]{0,2}(content|body|text)|mw-parser-output)(\s|$)/;
const TEXT_BLOCKS = names("p h1 h2 h3 h4 h5 h6 blockquote pre figure dl");

const PARAGRAPH_CHARACTERS = 100;
/** So many paragraphs are text, whatever their element is called. */
const PASSAGE_PARAGRAPHS = 4;
const NO_WEIGHT: Weight = { plain: 0, linked: 0, links: 0, paragraphs: 0 };

function weigh(root: Element): Map<Element, Weight> {
  const weights = new Map<Element, Weight>();
  (function visit(element: Element, inLink: boolean): Weight {
    const isLink = element.name === "a" && element.attributes.href !== undefined;
    const weight = { plain: 0, linked: 0, links: isLink ? 1 : 0, paragraphs: 0 };
    for (const node of element.children) {
      if (!isElement(node)) weight[inLink || isLink ? "linked" : "plain"] += node.trim().length;
      else if (node.name !== "svg") {
        const inner = visit(node, inLink || isLink);
        weight.plain += inner.plain;
        weight.linked += inner.linked;
        weight.links += inner.links;
        weight.paragraphs += inner.paragraphs;
      }
    }
    if (element.name === "p" && weight.plain > PARAGRAPH_CHARACTERS && weight.plain > 2 * weight.linked)
      weight.paragraphs = 1;
    weights.set(element, weight);
    return weight;
  })(root, false);
  return weights;
}

function isHidden(element: Element): boolean {
  const { hidden, style = "" } = element.attributes;
  return (
    (hidden !== undefined && hidden !== "until-found") ||
    /display\s*:\s*none|visibility\s*:\s*hidden/i.test(style) ||
    FOR_SCREEN_READERS.test(labels(element))
  );
}

/** The site's word for the element, from its classes and its id. */
function siteWord(element: Element): string | undefined {
  const { name, attributes, children } = element;
  if (!BLOCKS.has(name) || HEADINGS.has(name) || /^(t[dhr]|pre|dt|dd)$/.test(name)) return undefined;
  const words = (attributes.class ?? "").split(/\s+/);
  // Converters make a section's id of its heading, which may well be "Related work".
  const first = children.find(isElement);
  const isSection =
    first && HEADINGS.has(first.name) && (name === "section" || /section|level/.test(labels(element)));
  if (attributes.id && !isSection && name !== "p") words.push(attributes.id);
  for (const word of words) {
    const spaced = word.replace(/([a-z])([A-Z])/g, "$1-$2").toLowerCase();
    const found = !DESCRIBES.test(spaced) && SITE_WORDS.exec(spaced);
    if (found) return found[2];
  }
}

function isMarked(element: Element): boolean {
  const { name, attributes } = element;
  return name === "article" || name === "main" || attributes.role === "main" || isArticleBody(element);
}

function isArticleBody(element: Element): boolean {
  return element.attributes.itemprop === "articleBody" || ARTICLE_BODY.test(labels(element));
}

/** Comments come first, as they may well outweigh what they comment on. */
function pruneComments(root: Element, kept: Set<Element>): void {
  const weights = weigh(root);
  const comments = new Set<Element>();
  let rest = weights.get(root)!.plain;
  (function visit(element: Element) {
    if (/^(comments?|commentlist|disqus)$/.test(siteWord(element) ?? "") && !kept.has(element)) {
      comments.add(element);
      rest -= weights.get(element)?.plain ?? 0;
    } else element.children.filter(isElement).forEach(visit);
  })(root);
  if (rest > PARAGRAPH_CHARACTERS) prune(root, (element) => comments.has(element));
}

/** Takes out what says that it is the site's, unless the article may be in it. */
function pruneSite(root: Element, kept: Set<Element>): void {
  const weights = weigh(root);
  const all = weights.get(root)!.plain;
  const marked = findAll(root, (element) => isMarked(element) && weights.get(element)?.plain);
  const holdsMarked = new Set(marked.flatMap(ancestry));
  prune(root, (element) => {
    const { name, attributes } = element;
    const { plain, linked, paragraphs } = weights.get(element) ?? NO_WEIGHT;
    const isProse = plain > 300 && linked < plain / 4;
    if (SITE_ELEMENTS.has(name) || SITE_ROLES.has(attributes.role ?? "")) {
      const inText = ancestry(element.parent).some((outer) => isMarked(outer) || outer.name === "blockquote");
      const isBeside = !inText && marked.length > 0 && !holdsMarked.has(element);
      const isSite =
        isBeside || linked > plain || (!inText && plain < all / 2 && (name === "footer" || !isProse));
      if (isSite && !kept.has(element)) return true;
    }
    if (plain > all / 2) return false;
    if (isHidden(element) || (CONTROLS.has(name) && !HEADINGS.has(element.parent!.name))) return true;
    if (kept.has(element) || paragraphs >= PASSAGE_PARAGRAPHS || (isProse && plain > all / 5)) return false;
    const isContents = linked > plain && /(^|\s)toc(\s|$)/i.test(`${attributes.id} ${attributes.class}`);
    return isContents || (name === "form" && !isProse) || siteWord(element) !== undefined;
  });
}

/** Takes out what lies outside a marked article, and the blocks of links beside an unmarked one. */
function pruneSurroundings(root: Element, aboveHeadline: Set<Element>): void {
  const weights = weigh(root);
  const weight = (element: Element) => weights.get(element) ?? NO_WEIGHT;
  const isLinks = (element: Element) => {
    const { plain, linked, links } = weight(element);
    if (!BLOCKS.has(element.name) || aboveHeadline.has(element) || links === 0) return false;
    if (element.name === "header") return plain < 2 * PARAGRAPH_CHARACTERS;
    return TEXT_BLOCKS.has(element.name) ? links > 1 && plain < links * 4 : linked > plain;
  };

  // The way down to the smallest element that holds most of the text.
  const path = [root];
  for (;;) {
    const next = path
      .at(-1)!
      .children.filter(isElement)
      .find((child) => weight(child).plain > 0.6 * weight(root).plain);
    if (!next || TEXT_BLOCKS.has(next.name)) break;
    path.push(next);
  }
  const main = path.findLastIndex(({ name, attributes }) => name === "main" || attributes.role === "main");
  const article = path.findIndex(({ name }, depth) => name === "article" && depth > main);

  path.forEach((outer, depth) => {
    const inner = path[depth + 1];
    if (!inner && outer.name !== "body" && outer !== root) return;
    const isOutside = depth < Math.max(main, article);
    outer.children = outer.children.filter((node) => {
      if (!isElement(node) || node === inner || aboveHeadline.has(node)) return true;
      // Among the text itself, a list or paragraph of links is the author's.
      const isOwn = !inner && !/^(div|header|center|table)$/.test(node.name);
      if (!isOutside) return isOwn || !isLinks(node);
      const isText = node.name === "article" || TEXT_BLOCKS.has(node.name);
      return (isText || weight(node).paragraphs >= (depth < main ? PASSAGE_PARAGRAPHS : 1)) && !isLinks(node);
    });
  });
}

/** Leaves only what is to be read. `headline` is the heading that bears the page's title. */
export function keepArticle(root: Element, headline: Element | undefined): void {
  const bodies = findAll(root, (element) => isArticleBody(element) || element.name === "main");
  const kept = new Set([headline, ...bodies].flatMap(ancestry));
  pruneComments(root, kept);
  pruneSite(root, kept);
  pruneSurroundings(root, new Set(ancestry(headline)));
}
