/** Picks the site's own things out of an article: buttons, advertisements, and links to other stories. */
import { bare } from "../assemble.js";
import { leaveOutAll } from "../leave-out.js";
import {
  ancestry,
  BLOCKS,
  type Element,
  findAll,
  HEADINGS,
  isElement,
  labels,
  textOf,
  childNamed,
  type Node,
} from "../tree.js";
import { leaveOutDetails, leaveOutTrailer } from "./edges.js";
import { isMarkedAsArticle, type WebPage, type Reason, REASONS, trustedNames } from "./labels.js";
import { weigh, type Weights } from "./weights.js";

/** What holds the author's own matter, whatever its wrapper is called. */
const MATTER = /^(blockquote|pre|th|code)$/;
/** An element with this share of the article's prose is text, whatever it is called. */
const TEXT_SHARE = 0.25;
/** A gallery's captions must be this share of the prose to be the article itself. */
const GALLERY_SHARE = 0.5;
/** The links of a list of other stories are headlines, at least this long on average. */
const HEADLINE_CELLS = 25;
/** "Read more:" and the like are no longer than this. */
const LABEL_CELLS = 20;
const ADVERTISEMENT =
  /^\W*(ad|advert|advertisement|sponsored|anzeige|werbung|publicité|publicidad|publicidade|pubblicità|реклама|广告|広告)\W*$/iu;
/** A short paragraph with a link, which asks the reader to subscribe, follow or share. */
const INVITATION =
  /(^|[.!?] )(subscribe (to|now|today|here)|sign up (for|to|here|now)|follow (us|@\w+|.{1,40} on (twitter|facebook|instagram))|share (it|this)|click here to)\b/i;
const RIGHTS = /^(copyright )?[©@] ?\d{4}\b|^(©|copyright\b).*all rights reserved/i;
const INVITATION_CELLS = 250;
const SALES_TALK = /subscri|sign up|newsletter|cookies|affiliate|share this|\bour (app|readers|journalism)/i;
/** An author's paragraph seldom has more than this share of its text in links. */
const LINKED_SHARE = 0.25;
/** Fewer links than this are no menu. */
const MENU_LINKS = 3;
const ABOUT_THE_PAGE = /^(date\w+|author|publisher|keywords|headline|articleSection)$/;
const FILE_NAME = /^(?=\S*$).*(_|\.(jpe?g|png|gif|webp)$|-\d)/i;

/** The elements whose words belong to a sentence, a heading, a quotation or a table of data. */
function partsOfText(article: Element): Set<Element> {
  const parts = new Set<Element>();
  (function visit(element: Element, inMatter: boolean, inSentence: boolean) {
    const isData = element.name === "table" && findAll(element, "th").length > 0;
    inMatter ||= isData || HEADINGS.has(element.name) || MATTER.test(element.name);
    const isWords = (node: Node) =>
      isElement(node) ? element.name === "p" && node.name === "span" : /\p{L}/u.test(node);
    const hasWords = element.children.some(isWords);
    for (const node of element.children.filter(isElement)) {
      const isInline = !BLOCKS.has(node.name) && (inSentence || hasWords);
      if (inMatter || isInline) parts.add(node);
      visit(node, inMatter, isInline);
    }
  })(article, false, false);
  return parts;
}

function isLinksOnly(element: Element, weights: Weights, page: WebPage, isSite: boolean): boolean {
  const { name } = element;
  const { plain, linked, prose, links } = weights(element);
  if (links === 0 || linked <= plain || prose > 0 || element.parent!.name === "li") return false;
  const leadWithin = () =>
    findAll(element, "a").every(({ attributes }) => page.isOwnLink(attributes.href ?? ""));
  // Taking out a cell of data would move the others into the wrong columns.
  if (name === "td")
    return (
      links > 1 && weights(element.parent!.parent!).links < 2 * weights(element.parent!).links && leadWithin()
    );
  if (/^(div|header|center|section|aside)$/.test(name))
    return (
      (isSite || links > 1 || name === "header") &&
      (leadWithin() || findAll(element, ({ name }) => name === "p" || name === "li").length === 0)
    );
  return (
    isSite &&
    /^([uo]l|p|h[3-6])$/.test(name) &&
    plain <= LABEL_CELLS * links &&
    linked >= HEADLINE_CELLS * links &&
    leadWithin()
  );
}

function isCaption(element: Element): boolean {
  return element.name === "figcaption" || (/caption/.test(labels(element)) && !findAll(element, "img")[0]);
}

/** A description says nothing where it is a file's name or the headline, was given before, or has a caption under it. */
function leaveOutDescriptions(article: Element, { headline, leaveOut }: WebPage): void {
  const title = bare(textOf(headline));
  const seen = new Set<string>();
  const captions = findAll(article, (element) => isCaption(element) && textOf(element, 1));
  const frames = captions.map(({ parent }) => parent!);
  const captioned = new Set(
    frames.filter((frame) => frame.name === "figure" || findAll(frame, "img").length === 1),
  );
  for (const image of findAll(article, ({ name, attributes }) => name === "img" && attributes.alt)) {
    const alt = image.attributes.alt!;
    const hasCaption = ancestry(image).some((outer) => captioned.has(outer));
    const isRepeat = alt.length > LABEL_CELLS && (seen.has(alt) || (title && bare(alt).startsWith(title)));
    seen.add(alt);
    if (
      (hasCaption || isRepeat || FILE_NAME.test(alt)) &&
      leaveOut(REASONS.descriptions, alt, { realLines: [] })
    )
      image.attributes.alt = "";
  }
}

/** A card that a site shows when the pointer rests on a name. */
function isHoverCard(element: Element, weights: Weights): boolean {
  const { plain, links } = weights(element);
  if (element.name !== "span" || plain > 0 || links < MENU_LINKS) return false;
  return findAll(element, "img").length > 0 && !childNamed(element, "a");
}

/** A button that unfolds an answer bears its question, and is text. */
function isControl(element: Element, weights: Weights): boolean {
  const { name, attributes } = element;
  const { plain, paragraphs } = weights(element);
  if (name === "button")
    return !(plain > LABEL_CELLS && (attributes["aria-expanded"] || textOf(element).endsWith("?")));
  return (
    name === "dialog" ||
    (name === "form" && paragraphs < 2) ||
    (name === "a" && /\b(button|btn)\b/.test(labels(element)))
  );
}

function isNotice(element: Element, weights: Weights): boolean {
  const { plain, linked, paragraphs, links } = weights(element);
  if (
    paragraphs > 1 ||
    plain + linked > INVITATION_CELLS ||
    !BLOCKS.has(element.name) ||
    HEADINGS.has(element.name)
  )
    return false;
  const text = textOf(element);
  return (
    ADVERTISEMENT.test(text) ||
    RIGHTS.test(text) ||
    (INVITATION.test(text) && (links > 0 || text.endsWith("!")))
  );
}

/** A page that is not a site's loses only its controls, and what is plainly a menu. */
export function leaveOutLitter(article: Element, page: WebPage, isSite: boolean): void {
  const weights = weigh(article);
  const all = weights(article);
  const above = new Set([page.headline, ...(page.standfirsts ?? [])].flatMap(ancestry));
  const holdsMatter = new Set(findAll(article, ({ name }) => MATTER.test(name)).flatMap(ancestry));
  const holdsControl = new Set(
    findAll(article, ({ name }) => /^(form|input|button)$/.test(name)).flatMap(ancestry),
  );
  const nameOf = trustedNames(article, weights);
  const ofText = partsOfText(article);

  /** A class alone never drops sentences. They must also lead elsewhere, ask for something, or be about the page. */
  function isAsNamed(element: Element, name: Reason): boolean {
    const { plain, linked, prose, links } = weights(element);
    if (linked > plain || plain === 0) return true;
    if (holdsMatter.has(element)) return false;
    if (!isSite)
      return (
        name === REASONS.site &&
        prose === 0 &&
        (links > 0 || element.name === "a" || !ancestry(element).some(isMarkedAsArticle))
      );
    if (name === REASONS.credits) return prose <= GALLERY_SHARE * all.prose;
    const isSites =
      name === REASONS.details ||
      holdsControl.has(element) ||
      linked > LINKED_SHARE * plain ||
      SALES_TALK.test(textOf(element));
    return prose === 0 || (isSites && prose <= TEXT_SHARE * all.prose);
  }

  leaveOutAll(article, page.leaveOut, (element) => {
    if (isSite && isHoverCard(element, weights)) return REASONS.teasers;
    if (above.has(element) || ofText.has(element) || weights(element).plain > all.plain / 2) return undefined;
    if (isControl(element, weights)) return REASONS.controls;
    if (element.name === "nav") return REASONS.site;
    const name = nameOf(element);
    if (name && isAsNamed(element, name)) return name;
    if (holdsMatter.has(element) || weights(element).prose > TEXT_SHARE * all.prose) return undefined;
    if (isLinksOnly(element, weights, page, isSite)) return REASONS.teasers;
    if (isSite && ABOUT_THE_PAGE.test(element.attributes.itemprop ?? "")) return REASONS.details;
    return isSite && isNotice(element, weights) && REASONS.site;
  });
  if (!isSite) return;
  leaveOutTrailer(article, page);
  leaveOutDetails(article, page);
  leaveOutDescriptions(article, page);
}
