/** What the names, roles and classes of a page's elements say about them. */
import type { LeaveOut } from "../../omissions.js";
import { BLOCKS, type Element, HEADINGS, isElement, labels, names } from "../tree.js";
import type { Weights } from "./weights.js";

export interface WebPage {
  /** The heading that bears the title. */
  headline?: Element;
  standfirsts?: Element[];
  /** Whether its head describes it for search engines and social sites, as a converter's does not. */
  isPublished: boolean;
  isOwnLink(href: string): boolean;
  leaveOut: LeaveOut;
}

export const REASONS = {
  site: "the site's menus and notices",
  around: "what surrounds the article",
  comments: "comments",
  teasers: "links to other stories",
  hidden: "hidden text",
  controls: "buttons, forms and players",
  details: "bylines, dates and tags",
  credits: "picture credits and galleries",
  descriptions: "descriptions of pictures that add nothing",
} as const;
export type Reason = (typeof REASONS)[keyof typeof REASONS];

const anyWord = (words: string) => new RegExp(`(^|[-_])(${words.trim().split(/\s+/).join("|")})([-_\\d]|$)`);

/** The words of a class or id that name something other than the article's text. */
const WORDS: [RegExp, Reason][] = [
  [anyWord("comments? commentlist disqus respond"), REASONS.comments],
  [
    anyWord(
      "related\\w* recommend\\w* recirc\\w* trending popular most-?(read|viewed) teasers? read-?(more|next|also) more-(stories|on|from) outbrain taboola",
    ),
    REASONS.teasers,
  ],
  [
    anyWord(`sidebar share\\w* sharing social newsletter subscribe subscription signup sign-up cookies? consent gdpr promo\\w*
      ads? advert\\w* sponsored breadcrumbs? nav navbar navbox navigation menu masthead footer printfooter catlinks pagination
      pager toolbar popup modal noprint no-print skip jump indicators avatar cta notification widget-\\d next-prev prev-next likes? rating`),
    REASONS.site,
  ],
  [anyWord("byline author bio dateline timestamp date meta tags"), REASONS.details],
  [anyWord("credits? copyright \\w*gallery slideshow video-player carousel"), REASONS.credits],
];
/** Classes that describe the article or its surroundings rather than name the element. */
const DESCRIBES = /^(tag|category|topic|has|with|without|no(?!-print)|is|show|hide)[-_]/;
const SITE_ELEMENTS = names("nav aside footer");
const SITE_ROLES = names(
  "navigation banner contentinfo search complementary dialog alertdialog menu menubar toolbar",
);
const FOR_SCREEN_READERS = /(^|\s)(sr-only|visually-?hidden|screen-reader-text|off-?screen)(\s|$)/;
const ARTICLE_BODY = /(^|\s)((entry|post|article|story)[-_]{0,2}(content|body|text)|mw-parser-output)(\s|$)/;
/** A class that holds this share of the prose is the text's own. */
const NEARLY_ALL = 0.9;
const APPARATUS = /(^|[\s_-])(abstract|footnotes|endnotes|references|bibliography|appendix)(\s|$)/i;

export function isHidden(element: Element): boolean {
  const { hidden, style = "" } = element.attributes;
  return (
    (hidden !== undefined && hidden !== "until-found") ||
    /display\s*:\s*none|visibility\s*:\s*hidden/i.test(style) ||
    FOR_SCREEN_READERS.test(labels(element))
  );
}

export function isSiteElement({ name, attributes }: Element): boolean {
  return SITE_ELEMENTS.has(name) || SITE_ROLES.has(attributes.role ?? "");
}

export function isArticleBody(element: Element): boolean {
  return element.attributes.itemprop === "articleBody" || ARTICLE_BODY.test(labels(element));
}

/** The parts of a paper that often stand outside its body. */
export function isApparatus(element: Element): boolean {
  return APPARATUS.test(`${labels(element)} ${element.attributes.id ?? ""}`);
}

export function isMarkedAsArticle(element: Element): boolean {
  const { name, attributes } = element;
  return name === "article" || name === "main" || attributes.role === "main" || isArticleBody(element);
}

/** What the element's classes and id call it, if that is not the article's text. */
export function namedAs(element: Element): Reason | undefined {
  const { name, attributes, children } = element;
  if (HEADINGS.has(name) || /^(t[dhr]|pre|code|dt|dd|html|body)$/.test(name)) return undefined;
  const words = attributes.class?.split(/\s+/) ?? [];
  // Converters make a section's id of its heading, which may well be "Related work".
  const first = children.find(isElement);
  const isSection =
    first && HEADINGS.has(first.name) && (name === "section" || /section|level|sect\d/.test(labels(element)));
  if (attributes.id && !isSection && name !== "p" && BLOCKS.has(name)) words.push(attributes.id);
  const spaced = words
    .map((word) => word.replace(/([a-z])([A-Z])/g, "$1-$2").toLowerCase())
    .filter((word) => !DESCRIBES.test(word));
  return WORDS.find(([pattern]) => spaced.some((word) => pattern.test(word)))?.[1];
}

/** `namedAs`, except for a class that a site puts on every piece of its text, such as "shareable". */
export function trustedNames(root: Element, weights: Weights): typeof namedAs {
  const prose = new Map<string | undefined, number>();
  (function visit(element: Element) {
    const own = weights(element).prose;
    if (own === 0) return;
    const label = element.attributes.class;
    if (label && label !== element.parent?.attributes.class) prose.set(label, (prose.get(label) ?? 0) + own);
    element.children.filter(isElement).forEach(visit);
  })(root);
  const isEverywhere = ({ attributes }: Element) =>
    (prose.get(attributes.class) ?? 0) > NEARLY_ALL * weights(root).prose;
  return (element) => (isEverywhere(element) ? undefined : namedAs(element));
}
