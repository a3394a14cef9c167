// Keeps track of what the blocks so far ask of the next unit: its gap, its bullets, a new page, a heading's company.
import { cellWidth } from "../../text/cells.js";
import type { Hyphenator } from "../lines/hyphenate.js";
import { spaces } from "../lines/spans.js";
import { styleString, type Cite } from "../lines/styled-text.js";
import type { Frame } from "../pages/frame.js";
import type { GapChange } from "../weights.js";
import { beforeMirroring, proseRows } from "./prose.js";
import { fixedUnit, type Unit } from "./unit.js";

export interface FlowContext {
  frame: Frame;
  hyphenator: Hyphenator | undefined;
  cite: Cite;
  /** The most lines that a figure may take. */
  lines: number;
}

export interface Flow extends FlowContext {
  /** The empty lines before the next unit. Undefined inside a block, where each unit has a gap of its own. */
  gap: number | undefined;
  otherGap: GapChange | undefined;
  isAcross: boolean;
  /** Whether the block that is being set runs from right to left. */
  isMirrored: boolean;
  mayOpenPages: boolean;
  opensPage: boolean;
  /** Whether anything but headings has come since a page was last opened. */
  hasText: boolean;
  /** The lines that the headings just above take together. */
  headingLines: number;
  /** How many more lines must stay on the page of the last heading. */
  held: number;
  /** Bullets and numbers that wait for the first line of their item. */
  markers: string;
}

/** A heading stays on one page with this many lines of what follows. */
export const HELD_LINES = 2;

export function createFlow(context: FlowContext, mayOpenPages: boolean): Flow {
  return {
    ...context,
    mayOpenPages,
    gap: 0,
    otherGap: undefined,
    isAcross: false,
    isMirrored: context.frame.direction === "rtl",
    opensPage: false,
    hasText: false,
    headingLines: 0,
    held: 0,
    markers: "",
  };
}

/**
 * Gives a unit its indent, in cells from the left margin, its gap and its ties to the headings above, and moves the
 * flow on past it.
 */
export function place(flow: Flow, unit: Unit, indent: number): Unit {
  const { margins } = flow.frame;
  const justify = beforeMirroring(flow.frame.justify, flow.isMirrored);
  const { count, lines } = unit.variants[0]!;
  const isHeading = unit.heading !== undefined;
  unit.indent = margins.left + indent;
  if (flow.markers) {
    unit.markers = spaces(margins.left) + flow.markers + spaces(indent - cellWidth(flow.markers));
    unit.markersFloat = (justify === "right" || justify === "center") && lines !== undefined;
  }
  unit.gap = flow.gap ?? unit.gap;
  if (unit.gap > 0) unit.otherGap ??= flow.otherGap;
  unit.isAcross = flow.isAcross;
  if (flow.isMirrored) unit.mirror = flow.frame;
  unit.opensPage = flow.opensPage;
  // A heading is tied to the one before only if nothing stands between them. Otherwise a series of short sections
  // would all have to share one page.
  if (!isHeading) unit.held = Math.max(unit.held, flow.held);
  else if (flow.headingLines > 0) unit.held = 1;

  flow.held = isHeading ? HELD_LINES : Math.max(0, flow.held - count);
  flow.headingLines = isHeading ? flow.headingLines + count + 1 : 0;
  flow.hasText ||= !isHeading;
  flow.gap = undefined;
  flow.otherGap = undefined;
  flow.opensPage = false;
  flow.markers = "";
  return unit;
}

export function openPage(flow: Flow): void {
  if (!flow.mayOpenPages) return;
  Object.assign(flow, { opensPage: true, hasText: false, headingLines: 0, held: 0 });
}

/** Sets waiting markers on a line of their own, where no text can stand beside them. */
export function* markersAlone(flow: Flow): Generator<Unit> {
  const { markers } = flow;
  if (!markers) return;
  flow.markers = "";
  const width = flow.frame.measure;
  const rows =
    cellWidth(markers) <= width
      ? [[{ text: markers }]]
      : proseRows([styleString(markers)], { width, justify: "left" });
  yield place(flow, fixedUnit(rows), 0);
  flow.gap = 0;
}
