import { inputError } from "../../model/errors.js";
import type { Geometry } from "../../model/geometry.js";
import type { Justify } from "../lines/justify.js";
import { parseTemplate, type Template } from "./template.js";

export interface LayoutOptions {
  justify?: Justify;
  /** 2 is double spacing. */
  spacing?: number;
  firstPage?: number;
  /** The right part of the header starts this many columns before the right edge of the text. */
  numberOffset?: number;
  /** `left|centre|right`, with fields in braces. An empty one means none. */
  header?: string;
  footer?: string;
  /** Headings up to this level open a page. */
  newPageLevel?: number;
  toc?: boolean;
}

/** The geometry and the options, with every default decided. */
export interface Frame extends Geometry {
  /** The cells between the margins. */
  measure: number;
  /** The rows between header and footer, and the lines that they hold at this spacing. Infinite on an endless page. */
  bodyRows: number;
  lines: number;
  justify: Justify;
  spacing: number;
  firstPage: number;
  numberOffset: number | undefined;
  header: Template | undefined;
  footer: Template | undefined;
  newPageLevel: number;
}

const DEFAULT_HEADER = "||[{page}]";
/** A header or footer, and the empty row that parts it from the text. */
const TEMPLATE_ROWS = 2;

export function createFrame(geometry: Geometry, options: LayoutOptions): Frame {
  const { width, pageLength, margins } = geometry;
  const { spacing = 1, firstPage = 1, numberOffset, newPageLevel = 1 } = options;
  const measure = checkMeasure(width, margins.left, margins.right);

  const isEndless = pageLength === 0;
  const isNumbered = !isEndless || options.firstPage !== undefined;
  const header = parseTemplate("header", options.header ?? (isNumbered ? DEFAULT_HEADER : ""));
  const footer = parseTemplate("footer", options.footer ?? "");
  const taken = margins.top + margins.bottom + (header ? TEMPLATE_ROWS : 0) + (footer ? TEMPLATE_ROWS : 0);
  const bodyRows = isEndless ? Infinity : pageLength - taken;
  if (bodyRows < 1) {
    throw inputError(
      `a page length of ${pageLength} leaves no row for text, as margins, header and footer take ${taken}. ` +
        "Raise `pageLength`, lower `marginTop` or `marginBottom`, or give an empty `header` or `footer`.",
    );
  }
  return {
    ...geometry,
    measure,
    bodyRows,
    lines: Math.ceil(bodyRows / spacing),
    justify: options.justify ?? "left",
    spacing,
    firstPage,
    numberOffset,
    header,
    footer,
    newPageLevel: isEndless ? 0 : newPageLevel,
  };
}

/** Gives the cells between the margins. */
export function checkMeasure(width: number, left: number, right: number): number {
  if (width > left + right) return width - left - right;
  throw inputError(
    `a width of ${width} leaves no column for text between margins of ${left} and ${right}. ` +
      "Raise `width`, or lower `margin`, `marginLeft` or `marginRight`.",
  );
}
