/** Picks the site's own things out of an article: buttons, advertisements, and links to other stories. */
import { bare } from "../assemble.js";
import {
  ancestry,
  BLOCKS,
  type Element,
  findAll,
  HEADINGS,
  isElement,
  labels,
  leaveOutAll,
  textOf,
  wordsOf,
} from "../tree.js";
import { type Page, REASONS, trustedNames } from "./labels.js";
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
/** A line of details, such as a date and a category, is shorter than this. */
const DETAIL_CELLS = 100;
const ADVERTISEMENT =
  /^\W*(ad|advert|advertisement|sponsored|anzeige|werbung|publicité|publicidad|publicidade|pubblicità|реклама|广告|広告)\W*$/iu;
/** A short paragraph with a link, which asks the reader to subscribe, follow or share. */
const INVITATION =
  /(^|[.!?] )(subscribe (to|now|today|here)|sign up (for|to|here|now)|follow (us|@\w+|.{1,40} on (twitter|facebook|instagram))|share (it|this)|click here to)\b/i;
const INVITATION_CELLS = 250;
const TRAILER =
  /^(\d+ comments?|leave a (comment|reply)|related( (articles|posts|stories|coverage))?|you (may|might) also like|more (stories|from .{1,30})|share this( \w+)?)\W*$/i;
const TRAILER_SHARE = 0.05;
/** Only the last few such headings can be near the end. */
const MOST_TRAILERS = 3;
const ABOUT_THE_PAGE = /^(date\w+|author|publisher|keywords|headline|articleSection)$/;
const FILE_NAME = /^(?=\S*$).*(_|\.(jpe?g|png|gif|webp)$|-\d)/i;

/** The elements whose words belong to a sentence, a heading, a quotation or a table of data. */
function partsOfText(article: Element): Set<Element> {
  const parts = new Set<Element>();
  (function visit(element: Element, inMatter: boolean, inSentence: boolean) {
    const isData = element.name === "table" && findAll(element, "th").length > 0;
    inMatter ||= isData || HEADINGS.has(element.name) || MATTER.test(element.name);
    const hasWords = element.children.some((node) => !isElement(node) && /\p{L}/u.test(node));
    for (const node of element.children.filter(isElement)) {
      const isInline = !BLOCKS.has(node.name) && (inSentence || hasWords);
      if (inMatter || isInline) parts.add(node);
      visit(node, inMatter, isInline);
    }
  })(article, false, false);
  return parts;
}

function isLinksOnly(element: Element, weights: Weights, page: Page, isSite: boolean): boolean {
  const { name } = element;
  const { plain, linked, prose, links } = weights(element);
  if (links === 0 || linked <= plain || prose > 0 || element.parent!.name === "li") return false;
  const leadWithin = () =>
    findAll(element, "a").every(({ attributes }) => page.isOwnLink(attributes.href ?? ""));
  if (/^(div|header|center|td|section|aside)$/.test(name))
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

/** A description says nothing where it is a file's name or the headline, was given before, or has a caption under it. */
function leaveOutDescriptions(article: Element, { headline, leaveOut }: Page): void {
  const title = bare(textOf(headline));
  const seen = new Set<string>();
  const captions = findAll(article, (element) => element.name === "figcaption" && textOf(element, 1));
  const captioned = new Set(captions.map(({ parent }) => parent));
  for (const image of findAll(article, ({ name, attributes }) => name === "img" && attributes.alt)) {
    const alt = image.attributes.alt!;
    const hasCaption = ancestry(image).some((outer) => captioned.has(outer));
    const isRepeat = alt.length > LABEL_CELLS && (seen.has(alt) || (title && bare(alt).startsWith(title)));
    seen.add(alt);
    if ((hasCaption || isRepeat || FILE_NAME.test(alt)) && leaveOut(REASONS.descriptions, alt))
      image.attributes.alt = "";
  }
}

/** Short lines in boxes before the first paragraph and after the last are dates, counts and labels. */
function leaveOutEdges(article: Element, { headline, leaveOut }: Page): void {
  const weights = weigh(article);
  const edges = new Set<Element>();
  const isOwn = (element: Element) =>
    /^(p|[uod]l|h\d|img|svg|figure|table|pre|blockquote)$/.test(element.name);
  for (const side of ["start", "end"]) {
    (function visit({ children }: Element): void {
      for (const node of side === "start" ? children : children.toReversed()) {
        if (!isElement(node) && node.trim()) return;
        if (!isElement(node) || node === headline || weights(node).plain + weights(node).linked === 0)
          continue;
        if (weights(node).paragraphs > 0) return isOwn(node) ? undefined : visit(node);
        const isEmptySection = side === "end" && HEADINGS.has(node.name);
        const holdsOwn =
          findAll(node, (inner) => isOwn(inner) && !(side === "end" && HEADINGS.has(inner.name))).length > 0;
        const isBox = !isOwn(node) && !holdsOwn && (labels(node).trim() || weights(node).links > 0);
        if (isEmptySection || (isBox && weights(node).plain < DETAIL_CELLS)) edges.add(node);
        else if (side === "end") return;
      }
    })(article);
  }
  leaveOutAll(article, leaveOut, (element) => edges.has(element) && REASONS.details);
}

/** A heading such as "Related stories" ends the article, if little prose follows it. */
function leaveOutTrailer(article: Element, { leaveOut }: Page): void {
  const weights = weigh(article);
  const isTrailer = (element: Element) =>
    /^(h\d|p)$/.test(element.name) && weights(element).plain < DETAIL_CELLS && TRAILER.test(textOf(element));
  for (const heading of findAll(article, isTrailer).slice(-MOST_TRAILERS)) {
    const chain = ancestry(heading).slice(0, ancestry(heading).indexOf(article));
    const places = chain.map((inner) => inner.parent!.children.indexOf(inner) + Number(inner !== heading));
    const rest = chain.flatMap((inner, at) => inner.parent!.children.slice(places[at]));
    const prose = rest.filter(isElement).reduce((sum, element) => sum + weights(element).prose, 0);
    if (
      prose > TRAILER_SHARE * weights(article).prose ||
      !leaveOut(REASONS.teasers, rest.map(wordsOf).join(" "))
    )
      continue;
    return chain.forEach((inner, at) => inner.parent!.children.splice(places[at]!));
  }
}

/** A page that is not a site's loses only its controls, and what is plainly a menu. */
export function leaveOutLitter(article: Element, page: Page, isSite: boolean): void {
  const weights = weigh(article);
  const all = weights(article);
  const above = new Set(ancestry(page.headline));
  const holdsMatter = new Set(findAll(article, ({ name }) => MATTER.test(name)).flatMap(ancestry));
  const nameOf = trustedNames(article, weights);
  const ofText = partsOfText(article);
  leaveOutAll(article, page.leaveOut, (element) => {
    const { name, attributes } = element;
    const { plain, linked, prose, paragraphs, links } = weights(element);
    const isHoverCard =
      isSite &&
      name === "span" &&
      plain === 0 &&
      links > 2 &&
      findAll(element, "img").length > 0 &&
      !element.children.some((node) => isElement(node) && node.name === "a");
    if (isHoverCard) return REASONS.teasers;
    if (above.has(element) || ofText.has(element) || plain > all.plain / 2) return undefined;
    const isButton = name === "button" || (name === "a" && /\b(button|btn)\b/.test(labels(element)));
    if (isButton || name === "dialog" || (name === "form" && paragraphs < 2)) return REASONS.controls;
    if (name === "nav") return REASONS.site;
    const named = nameOf(element);
    const isText =
      holdsMatter.has(element) ||
      prose > (named === REASONS.credits ? GALLERY_SHARE : TEXT_SHARE) * all.prose;
    if (
      named &&
      (!isText || linked > plain) &&
      (isSite || (named === REASONS.site && prose === 0) || plain === 0)
    )
      return named;
    if (isText) return undefined;
    if (isLinksOnly(element, weights, page, isSite)) return REASONS.teasers;
    if (!isSite) return undefined;
    if (ABOUT_THE_PAGE.test(attributes.itemprop ?? "")) return REASONS.details;
    if (paragraphs > 1 || plain + linked > INVITATION_CELLS || !BLOCKS.has(name) || HEADINGS.has(name))
      return undefined;
    const text = textOf(element);
    return (
      (ADVERTISEMENT.test(text) || (INVITATION.test(text) && (links > 0 || text.endsWith("!")))) &&
      REASONS.site
    );
  });
  if (!isSite) return;
  leaveOutTrailer(article, page);
  leaveOutEdges(article, page);
  leaveOutDescriptions(article, page);
}
