import { inputError } from "../../model/errors.js";
import type { Geometry } from "../../model/geometry.js";
import type { Direction } from "../../text/direction.js";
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
  /** Columns of text on a page. */
  columns?: number;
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
  columns: number;
  /** That of the reading, if it has any right-to-left text. */
  direction: Direction | undefined;
}

const DEFAULT_HEADER = "||[{page}]";
/** A header or footer, and the empty row that parts it from the text. */
const TEMPLATE_ROWS = 2;
/** The least room between two columns of text. Less would be taken for a wide space in a justified row. */
const GUTTER = 4;
const NARROWEST_COLUMN = 12;

export function createFrame(geometry: Geometry, options: LayoutOptions): Frame {
  const { width, pageLength, margins } = geometry;
  const { spacing = 1, firstPage = 1, numberOffset, newPageLevel = 1, columns = 1 } = options;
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
  if (columns > 1) checkColumns(columns, measure, isEndless);
  return {
    ...geometry,
    columns,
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
    direction: undefined,
  };
}

function checkColumns(columns: number, measure: number, isEndless: boolean): void {
  const most = Math.max(1, Math.floor((measure + GUTTER) / (NARROWEST_COLUMN + GUTTER)));
  if (columns > most) {
    throw inputError(
      `a row of ${measure} characters is too narrow for ${columns} columns of text. ` +
        `Give \`columns: ${most}\`, or make the row longer with \`width\`, \`margin\` or \`pitch\`.`,
    );
  }
  if (isEndless)
    throw inputError(
      "columns need pages, and this one is endless. Give a `pageLength`, or leave out `columns`.",
    );
}

/** The frame of one column, as if it were a page without margins. */
export function columnFrame(frame: Frame): Frame {
  const { columns, margins } = frame;
  if (columns === 1) return frame;
  const measure = Math.floor((frame.measure + GUTTER) / columns) - GUTTER;
  return {
    ...frame,
    measure,
    columns: 1,
    margins: { ...margins, left: 0, right: 0 },
    spareMargins: undefined,
  };
}

/** The most cells that a typed line can have if it takes all that the margins can spare. */
export function typedRoom({ measure, spareMargins }: Frame): number {
  return measure + (spareMargins ? spareMargins.left + spareMargins.right : 0);
}

/** Takes room from the margins, the right one first, until each column has so many cells or they can spare no more. */
export function widened(frame: Frame, cells: number): Frame {
  const { margins, spareMargins, columns } = frame;
  const measure = Math.min(typedRoom(frame), (cells + GUTTER) * columns - GUTTER);
  if (!spareMargins || measure <= frame.measure) return frame;
  const right = Math.min(spareMargins.right, measure - frame.measure);
  const left = measure - frame.measure - right;
  const narrower = { ...margins, left: margins.left - left, right: margins.right - right };
  return { ...frame, measure, margins: narrower, spareMargins: undefined };
}

/** Gives the cells between the margins. */
export function checkMeasure(width: number, left: number, right: number): number {
  if (width > left + right) return width - left - right;
  throw inputError(
    `a width of ${width} leaves no column for text between margins of ${left} and ${right}. ` +
      "Raise `width`, or lower `margin`, `marginLeft` or `marginRight`.",
  );
}
