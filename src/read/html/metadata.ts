import type { Metadata } from "../../model/document.js";
import { bare, isWebAddress } from "./assemble.js";
import { shownAuthors, withoutBy } from "./byline.js";
import { isHidden } from "./article/labels.js";
import { ancestry, type Element, findAll, isElement, textOf } from "./tree.js";

/** Between a page's title and the name of its site. */
const SEPARATOR = / (?:[|·•»–—-]|::) /;
/** The title is among the first headings of its level. */
const MOST_HEADINGS = 30;
/** A heading of so many letters is no site's name. */
const HEADLINE_CHARACTERS = 25;
/** A subtitle or date follows the title within this many elements. */
const TITLE_BLOCK_ELEMENTS = 6;

/** A handle, a host's name or a company. */
const NO_PERSON = /@|\w\.[a-z]{2,3}\b|\b(GmbH|Ltd|Inc|LLC|e\. ?V)\b|^[Aa]dmin(istrator)?$|^No Author$/;

/** What a page says of itself in schema.org's JSON-LD. */
function linkedData(root: Element): Record<string, unknown> {
  for (const script of findAll(root, ({ attributes }) => attributes.type === "application/ld+json")) {
    try {
      const data = JSON.parse(script.children.join(""));
      const items = [data["@graph"] ?? data].flat();
      const article = items.find((item) => item.headline);
      // An author is often only a reference to another item.
      const whole = (person?: Record<string, unknown>) =>
        (person?.["@id"] && items.find((item) => item.name && item["@id"] === person["@id"])) || person;
      if (article) return { ...article, referredAuthor: [article.author].flat().map(whole) };
    } catch {
      // Broken JSON is common, and the meta tags usually say the same.
    }
  }
  return {};
}

function personNames(people: unknown): string[] {
  return [people]
    .flat()
    .filter(
      (person) => !/Organization/.test(String((person as { "@type"?: unknown } | undefined)?.["@type"])),
    )
    .map((person) => (person as { name?: unknown } | undefined)?.name ?? person)
    .filter((name) => typeof name === "string");
}

/** The subtitle and date that are shown with a title, as in pandoc's title block. */
export function besideHeadline(headline: Element | undefined): Metadata {
  const siblings = headline?.parent!.children.filter(isElement) ?? [];
  const near = siblings.slice(siblings.indexOf(headline!) + 1).slice(0, TITLE_BLOCK_ELEMENTS);
  const shown = (name: string) => textOf(near.find(({ attributes }) => attributes.class === name));
  return { subtitle: shown("subtitle"), date: shown("date") };
}

/** What a page says of itself: its metadata, the heading that bears its title, its address, and its text in JSON-LD. */
export function pageFacts(root: Element) {
  const stated = new Map<string, string[]>();
  for (const { attributes } of findAll(root, "meta")) {
    const key = (attributes.name ?? attributes.property ?? attributes["http-equiv"] ?? "").toLowerCase();
    if (!stated.has(key)) stated.set(key, []);
    if (attributes.content?.trim()) stated.get(key)!.push(attributes.content.trim());
  }
  const meta = (...keys: string[]) =>
    keys.map((key) => stated.get(key)).find((values) => values?.length) ?? [];
  const data = linkedData(root);
  const site = bare(meta("og:site_name")[0] ?? "");

  const windowTitle = textOf(
    findAll(root, (element) => element.name === "title" && element.parent!.name !== "svg")[0],
  );
  const titles = [
    ...meta("citation_title", "dc.title", "dcterms.title", "og:title"),
    data.headline,
    windowTitle,
  ]
    .filter((title) => typeof title === "string")
    .filter(Boolean)
    .slice(0, 4);
  const headings = ["h1", "h2", "h3"]
    .flatMap((name) => findAll(root, name).slice(0, MOST_HEADINGS))
    .filter((heading) => !ancestry(heading).some(isHidden));
  const pieces = new Set(
    titles
      .flatMap((title) => [title, ...title.split(SEPARATOR), title.split(SEPARATOR).slice(0, -1).join("")])
      .map(bare),
  );
  const named = headings
    .map((heading) => ({ heading, text: bare(textOf(heading)) }))
    .filter(({ text }) => text && text !== site);
  const isMostOf = (text: string) => (title: string) =>
    2 * text.length > bare(title).length && bare(title).includes(text);
  const isPublished = data.headline !== undefined || meta("og:title", "og:url").length > 0;
  const firsts = named.filter(
    ({ heading, text }) => heading.name === "h1" && text.length >= HEADLINE_CHARACTERS,
  );
  // The site's own name is often a heading too, and is the last and shortest part of the title.
  const headline = (
    named.find(({ text }) => pieces.has(text) && bare(titles[0]!).startsWith(text)) ??
    named.find(({ text }) => (pieces.has(text) || isPublished) && titles.some(isMostOf(text))) ??
    // Sites often word the title for search engines, and the headline for readers.
    (isPublished && firsts.length === 1 ? firsts[0] : undefined)
  )?.heading;
  const parts = titles[0]?.split(SEPARATOR) ?? [];
  const withoutSite = parts.length > 1 && (bare(parts.at(-1)!) === site || titles[0]!.includes(" | "));
  const title = headline ? textOf(headline) : withoutSite ? parts.slice(0, -1).join(" - ") : titles[0];

  const isPerson = (name: string) =>
    !isWebAddress(name) && bare(name) !== site && /\p{L}/u.test(name) && !NO_PERSON.test(name);
  const bylines = shownAuthors(root, headline);
  const authors = [
    meta("citation_author", "dc.creator", "dcterms.creator"),
    personNames(data.author).filter(isPerson),
    bylines.sure.filter(isPerson),
    // These often name the publisher, or whoever built the site.
    meta("author").filter(isPerson),
    meta("byl", "parsely-author", "sailthru.author", "article:author").filter(isPerson),
    bylines.likely.filter(isPerson),
    personNames(data.referredAuthor).filter(isPerson),
  ].find((list) => list.length > 0);
  const published = [
    ...meta("citation_publication_date", "dcterms.date", "date", "article:published_time"),
    data.datePublished,
  ][0];
  const html = findAll(root, "html")[0]?.attributes;
  const address = [
    findAll(root, ({ attributes }) => attributes.rel === "canonical")[0]?.attributes.href,
    ...meta("og:url"),
  ].find((url) => url && isWebAddress(url));
  const shown = besideHeadline(headline);
  return {
    metadata: {
      title,
      subtitle: shown.subtitle,
      author: authors && [...new Set(authors.map(withoutBy))].join(", "),
      date: shown.date || (typeof published === "string" ? published.replace(/T\d.*/, "") : undefined),
      language: html?.lang || html?.["xml:lang"] || meta("content-language", "dc.language")[0],
    },
    headline,
    address,
    isPublished,
    leadsTo: /url\s*=\s*['"]?([^'"\s]+)/i.exec(meta("refresh")[0] ?? "")?.[1],
    base: findAll(root, "base")[0]?.attributes.href,
    articleBody: typeof data.articleBody === "string" ? data.articleBody : "",
  };
}
