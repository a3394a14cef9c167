/** What an `img` or `svg` element shows, and how wide it says that it is. */
import type { Image } from "../../model/document.js";
import { parseWidth } from "../stated-width.js";
import { childNamed, type Element, findAll, isElement, type Node, textOf } from "./tree.js";

/** A drawing that is no wider than two lines of text is an icon. */
const ICON_INCHES = 0.4;
/** Pages that load their pictures late keep a placeholder in `src`, and the real address in one of these. */
const LATE_SOURCES = ["data-src", "data-lazy-src", "data-original"];
const NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';
/** The names that need no other namespace than those. The rest are notes of drawing programs and scripts. */
const SVG_NAME = /^(?!xmlns$)(xlink:|xml:)?[a-z][\w-]*$/i;

function statedWidth({ attributes }: Element): Image["width"] {
  return parseWidth(/(?:^|[;\s])width\s*:([^;]*)/i.exec(attributes.style ?? "")?.[1] ?? attributes.width);
}

function image(element: Element, alt: string, source: Image["source"]): Image {
  const width = statedWidth(element);
  return { kind: "image", alt: alt.replace(/\s+/g, " ").trim(), source, ...(width && { width }) };
}

/** Nothing for a spacer or a tracking pixel. The source is empty where the element names none. */
export function linkedImage(element: Element, load: (address: string) => Image["source"]): Image[] {
  const { attributes } = element;
  if ([attributes.width, attributes.height].some((size) => /^[0-2](px)?$/.test(size ?? ""))) return [];
  const { src, srcset, href, alt = "" } = attributes;
  const late = LATE_SOURCES.map((name) => attributes[name]).find(Boolean);
  // A page that was saved whole has its own copy in `src`.
  const isSaved = /_files\//.test(src ?? "");
  const address = (
    (!isSaved && late) ||
    src ||
    attributes["xlink:href"] ||
    href ||
    srcset?.trim().split(/,?\s/)[0]
  )?.trim();
  return [image(element, alt, address ? load(address) : "")];
}

/** HTML allows unquoted values and named entities, which an SVG file does not, so the drawing is written out anew. */
function xmlOf(node: Node): string {
  if (!isElement(node)) return node.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
  if (!SVG_NAME.test(node.name)) return "";
  const attributes = Object.entries(node.attributes).filter(([name]) => SVG_NAME.test(name));
  const written = attributes.map(([name, value = ""]) => ` ${name}="${xmlOf(value)}"`).join("");
  return `<${node.name}${written}>${node.children.map(xmlOf).join("")}</${node.name}>`;
}

const shownWords = (svg: Element) => findAll(svg, "text").map((text) => textOf(text));

function isIcon(svg: Element): boolean {
  const width = statedWidth(svg);
  const isLarge = width ? "share" in width || width.inches > ICON_INCHES : svg.parent!.name === "figure";
  return svg.attributes["aria-hidden"] === "true" || !(isLarge || shownWords(svg).length > 0);
}

/** The words of a drawing that `drawnImages` does not give: an icon's, and those written over a framed picture. */
export function undrawnText(svg: Element): string {
  if (findAll(svg, "image").length > 0) return shownWords(svg).join(" ");
  if (!isIcon(svg)) return "";
  return findAll(svg, ({ name }) => /^(title|text|foreignObject)$/.test(name))
    .map((each) => textOf(each))
    .join(" ");
}

/** An inline drawing as an SVG file of its own, or the pictures that it only frames. Nothing for an icon. */
export function drawnImages(svg: Element, load: (address: string) => Image["source"]): Image[] {
  const framed = findAll(svg, "image");
  if (framed.length > 0)
    return framed
      .flatMap((each) => linkedImage(each, load))
      .map(({ kind, alt, source }) => ({ kind, alt, source }));
  const { attributes } = svg;
  if (isIcon(svg)) return [];
  const alt = attributes["aria-label"] || textOf(childNamed(svg, "title")) || shownWords(svg).join(" ");
  // Given one side only, a browser takes the other from the viewBox's shape, but the picture reader would not.
  const sides = attributes.viewBox ? /^(width|height)$/ : undefined;
  const shaped = Object.fromEntries(Object.entries(attributes).filter(([name]) => !sides?.test(name)));
  const file = xmlOf({ ...svg, attributes: shaped }).replace("<svg", `<svg ${NAMESPACES}`);
  return [image(svg, alt, Buffer.from(file))];
}
