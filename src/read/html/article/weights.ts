/** How much prose, and how much else, each element of a page holds. */
import { BLOCKS, type Element, HEADINGS, isElement, isLink } from "../tree.js";
import { cellWidth } from "../../../text/cells.js";

/** Text is counted in cells, so that Chinese and Japanese, which need fewer characters, weigh about the same. */
export interface Weight {
  /** Outside links. */
  plain: number;
  linked: number;
  links: number;
  /** The text of its paragraphs: stretches of some length that are not mostly links. */
  prose: number;
  paragraphs: number;
  /** The linked text that stands outside those paragraphs. */
  menu: number;
  /** Headings that are links to other pages, and linked headlines before an excerpt that breaks off. */
  teasers: number;
}

export type Weights = (element: Element) => Weight;

const PARAGRAPH_CELLS = 80;
/** A shorter stretch is a paragraph too if it ends as a sentence does. */
const SENTENCE_CELLS = 25;
const SENTENCE_END = /[.!?:。！？…][\s"”’»」)]*$/;
const BROKEN_OFF = /\w ?\[?(\.{3}|…)\]?$/;
const NO_STRETCH = { plain: 0, linked: 0, last: "", opensLinked: false };
const KEYS = ["plain", "linked", "links", "prose", "paragraphs", "menu", "teasers"] as const;
const nothing = (): Weight => ({
  plain: 0,
  linked: 0,
  links: 0,
  prose: 0,
  paragraphs: 0,
  menu: 0,
  teasers: 0,
});
const NOTHING = nothing();

export function weigh(root: Element): Weights {
  const weights = new Map<Element, Weight>();
  // The text since the last edge of a block.
  let stretch = { ...NO_STRETCH };
  function endStretch(weight: Weight): void {
    const { plain, linked, last, opensLinked } = stretch;
    const isLong =
      plain >= PARAGRAPH_CELLS || (plain >= SENTENCE_CELLS && SENTENCE_END.test(last.slice(-10)));
    if (opensLinked && plain > 0 && linked >= SENTENCE_CELLS && BROKEN_OFF.test(last.slice(-10))) {
      weight.teasers++;
      weight.menu += linked;
    } else if (isLong && linked < 2 * plain) {
      weight.prose += plain + linked;
      weight.paragraphs++;
    } else weight.menu += linked;
    stretch = { ...NO_STRETCH };
  }
  (function visit(element: Element, inLink: boolean): Weight {
    const isLinked = inLink || isLink(element);
    const weight = { ...NOTHING, links: Number(isLink(element)) };
    for (const node of element.children) {
      if (!isElement(node)) {
        const text = node.replace(/\s+/g, " ").trim();
        // An address that is written out is text, although it is a link.
        const kind = isLinked && !/^(https?:|www\.)/.test(text) ? "linked" : "plain";
        const cells = cellWidth(text);
        if (!stretch.last) stretch.opensLinked = kind === "linked";
        weight[kind] += cells;
        stretch[kind] += cells;
        stretch.last = text || stretch.last;
      } else if (node.name !== "svg") {
        if (BLOCKS.has(node.name)) endStretch(weight);
        const inner = visit(node, isLinked);
        for (const key of KEYS) weight[key] += inner[key];
      }
    }
    if (BLOCKS.has(element.name) || element === root) endStretch(weight);
    if (HEADINGS.has(element.name) && weight.linked > weight.plain) weight.teasers++;
    if (weight.plain + weight.linked + weight.links > 0) weights.set(element, weight);
    return weight;
  })(root, false);
  return (element) => weights.get(element) ?? NOTHING;
}
