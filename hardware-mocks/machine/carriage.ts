import { sameStyle, type Style } from "../../src/model/page.js";
import type { DotsMark, Mark, TextMark } from "../../src/model/paper.js";
import { HAIR, hasInk, holdsText, markHeight, type PaperPath } from "./paper-path.js";

/** How characters print just now. Lengths are inches. */
export interface Face extends Style {
  cellWidth: number;
  cellHeight: number;
  /** The width of a cell that is not enlarged. */
  pitch: number;
  reverse?: boolean;
}

export type DotImage = Omit<DotsMark, "kind" | "x" | "y">;

/** The head's place in the line, and the line buffer: what has been set but not yet printed. Lengths are inches. */
export class Carriage {
  x = 0;
  left = 0;
  right: number;
  /** The share of a line's free width that goes before it: 0, 0.5 or 1. */
  align = 0;
  /** From the left margin, ascending. */
  tabs: number[] = [];

  private line: Mark[] = [];
  /** The text at the end of the line, while more can join it. */
  private run?: { mark: TextMark; cells: number };
  private end = 0;

  constructor(
    readonly width: number,
    private readonly paper: PaperPath,
    /** A thermal head prints a line by moving the paper past it, so it always feeds the line's height. */
    private readonly thermal: boolean,
    private readonly flag: (message: string) => void,
  ) {
    this.right = width;
  }

  get isEmpty(): boolean {
    return this.line.length === 0;
  }

  get holdsInk(): boolean {
    return this.line.some(hasInk);
  }

  /** Loses the line buffer, and sets a tab at every eighth cell. */
  reset(pitch: number): void {
    this.left = this.align = 0;
    this.right = this.width;
    this.defaultTabs(pitch);
    this.cancel();
  }

  defaultTabs(pitch: number): void {
    this.tabs = Array.from({ length: 32 }, (_, index) => (index + 1) * 8 * pitch);
  }

  cancel(): void {
    this.clear();
    this.x = this.left;
  }

  /** Margins that leave no room between them are ignored. */
  setMargins(left: number, right: number): void {
    if (left >= Math.min(right, this.width)) return;
    if (this.isEmpty || this.x < left) this.x = left;
    this.left = left;
    this.right = Math.min(right, this.width);
  }

  /** The list ends at the first column that does not ascend. */
  setTabs(columns: Iterable<number>, cellWidth: number): void {
    this.tabs = [];
    for (const column of columns) {
      if (column * cellWidth <= (this.tabs.at(-1) ?? -1)) break;
      this.tabs.push(column * cellWidth);
    }
  }

  tab(): void {
    const stop = this.tabs.find((tab) => this.left + tab > this.x + HAIR);
    if (stop !== undefined) this.moveTo(this.left + stop);
  }

  /** A move to a place beyond the margins is ignored. */
  moveTo(x: number): void {
    if (x < this.left - HAIR || x > this.right + HAIR) return;
    this.x = Math.max(x, this.left);
    this.run = undefined;
  }

  /** How many more cells the line takes. An empty line takes a character however wide it is. */
  cellsLeft(cellWidth: number): number {
    const cells = Math.floor((this.right - this.x + HAIR) / cellWidth);
    return this.x < this.left + HAIR ? Math.max(cells, 1) : cells;
  }

  setText(text: string, cells: number, { pitch, ...face }: Face): void {
    if (!this.run || !continues(this.run.mark, face)) {
      this.run = { mark: { kind: "text", text: "", x: this.x, y: 0, ...face }, cells: 0 };
      this.line.push(this.run.mark);
    }
    this.run.mark.text += text;
    this.run.cells += cells;
    this.advanceTo(this.run.mark.x + this.run.cells * face.cellWidth);
    this.paper.tally("width", pitch, cells);
  }

  /** Takes back the last character, where nothing has come after it. */
  deleteCharacter(): void {
    if (!this.run?.cells) return;
    this.run.mark.text = this.run.mark.text.slice(0, -1);
    this.run.cells--;
    this.x -= this.run.mark.cellWidth;
  }

  /** Graphics do not wrap: dots beyond the right margin are lost. */
  setDots(image: DotImage, pitch: number): void {
    const fit = Math.max(0, Math.floor((this.right - this.x + HAIR) / image.dotWidth));
    const shown = fit < image.columns ? crop(image, fit) : image;
    if (shown !== image && inkCount(shown) < inkCount(image))
      this.flag("the image runs past the right margin, and that part is lost");
    if (shown.dots.length === 0) return;
    this.line.push({ kind: "dots", x: this.x, y: 0, ...shown });
    this.run = undefined;
    this.advanceTo(this.x + shown.columns * shown.dotWidth);
    this.paper.tally("width", pitch, 1);
  }

  /** Drops the part of the line's images that lies below a depth. */
  clip(depth: number): void {
    for (const mark of this.line) {
      if (markHeight(mark) < depth + HAIR) continue;
      const kept = mark.kind === "dots" ? Math.floor((depth + HAIR) / mark.dotHeight) : 0;
      if (mark.kind === "text" ? hasInk(mark) : mark.dots.includes(1, kept * mark.columns))
        this.flag("feeds less than the line's height, so its foot is not printed");
      if (mark.kind === "dots")
        Object.assign(mark, { rows: kept, dots: mark.dots.subarray(0, kept * mark.columns) });
    }
  }

  /** Prints the line buffer and feeds. The head stays where it is. */
  print(feed = 0): void {
    const height = this.thermal ? this.line.reduce((most, mark) => Math.max(most, markHeight(mark)), 0) : 0;
    const shift = Math.max(0, this.right - this.end) * this.align;
    for (const mark of this.line) {
      mark.x += shift;
      // On a thermal printer, large and small characters stand on one base line.
      mark.y = this.paper.y + Math.max(0, height - markHeight(mark));
      this.paper.add(mark);
      // A picture's bands, and the spaces that lead to them, have a spacing of their own.
      if (mark.kind === "dots" || !hasInk(mark)) continue;
      const rowHeight = this.thermal ? Math.max(this.paper.spacing, mark.cellHeight) : this.paper.spacing;
      if (holdsText(rowHeight)) this.paper.tally("height", rowHeight, mark.text.length);
    }
    this.clear();
    this.paper.feed(feed < 0 ? feed : Math.max(feed, height));
  }

  /** Prints, feeds and returns the head. */
  newLine(feed = this.paper.spacing): void {
    this.print(feed);
    this.x = this.left;
  }

  private advanceTo(x: number): void {
    this.x = x;
    this.end = Math.max(this.end, x);
  }

  private clear(): void {
    this.line = [];
    this.run = undefined;
    this.end = 0;
  }
}

function continues(mark: TextMark, face: Omit<Face, "pitch">): boolean {
  return (
    mark.cellWidth === face.cellWidth &&
    mark.cellHeight === face.cellHeight &&
    !mark.reverse === !face.reverse &&
    sameStyle(mark, face)
  );
}

function crop(image: DotImage, columns: number): DotImage {
  const dots = new Uint8Array(columns * image.rows);
  for (let y = 0; y < image.rows; y++)
    dots.set(image.dots.subarray(y * image.columns, y * image.columns + columns), y * columns);
  return { ...image, columns, dots };
}

function inkCount({ dots }: DotImage): number {
  return dots.reduce((sum, dot) => sum + dot, 0);
}
