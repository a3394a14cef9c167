import type { Mark, Paper, Sheet } from "../../src/model/paper.js";
import { dotsPerInchDown, type Printer } from "../../src/model/printer.js";

/** Inches. Far below a dot, and far above the rounding of sums. */
export const HAIR = 1e-6;

/** Inches a form. The commands cannot set every length exactly, but they always come this near. */
const MOST_CREEP = 1 / 50;

// A few bytes can ask for miles of paper. Each limit is many times what the longest book needs.
const MOST_INCHES = 200_000;
const MOST_SHEETS = 100_000;
const MOST_MARKS = 2_000_000;
const MOST_DOTS = 2 ** 29;

export type CellSize = Printer["cellInches"];

/** A sheet that knows the pitch and line spacing of most of its print, which its marks alone leave open. */
export interface GridSheet extends Sheet {
  grid?: CellSize;
}

export function hasInk(mark: Mark): boolean {
  if (mark.kind === "dots") return mark.dots.includes(1);
  return Boolean(mark.underline || mark.reverse) || mark.text.trim() !== "";
}

export function markHeight(mark: Mark): number {
  return mark.kind === "dots" ? mark.rows * mark.dotHeight : mark.cellHeight;
}

/** The last band of a picture may end in empty rows, which the paper is not fed past. */
function inkHeight(mark: Mark): number {
  if (mark.kind === "text") return hasInk(mark) ? mark.cellHeight : 0;
  return Math.ceil((mark.dots.lastIndexOf(1) + 1) / mark.columns) * mark.dotHeight;
}

/** In inches. Undefined unless the printer takes single sheets and loses some of each. */
function cutSheetMargins({ profile, lostRows }: Printer) {
  const points = profile.feed === "sheet" && lostRows.top + lostRows.bottom > 0 && profile.cutSheetMargins;
  return points ? { top: points.top / 72, bottom: points.bottom / 72 } : undefined;
}

/** How far below the paper's edge the head starts: at a sheet's top margin, or where the last cut left a roll. */
export function headStart(printer: Printer): number {
  const { profile } = printer;
  if (profile.feed === "roll") return profile.cutterDistanceDots / dotsPerInchDown(profile);
  return cutSheetMargins(printer)?.top ?? 0;
}

/** The paper and what moves it. Lengths are inches. */
export class PaperPath {
  /** From the top of the sheet to the head. */
  y: number;
  /** How far a line feed goes. */
  spacing: number;
  /** The length kept free at the foot of each form. */
  skip = 0;

  private readonly done: GridSheet[] = [];
  private marks: Mark[] = [];
  private readonly widths = new Map<number, number>();
  private readonly heights = new Map<number, number>();
  /** From the head to the blade; 0 with sheets. */
  private readonly bladeDistance: number;
  /** The form length that the panel sets, and that the loaded paper has. Infinite on a roll. */
  private readonly panelLength: number;
  /** Single sheets: the margin above `y`, and how far below that the head can go before the sheet drops out. */
  private readonly sheet?: { top: number; reach: number };
  private sheetLength: number;
  private formLength: number;
  /** From the printer's top of form to the head. It differs from `y` once that top is set in mid-sheet. */
  private formY = 0;
  private inches = 0;
  private dots = 0;
  /** Marks made, and marks moved by a cut. */
  private handled = 0;
  private exhausted = false;

  constructor(
    private readonly printer: Printer,
    private readonly flag: (message: string) => void,
  ) {
    const { profile, formInches, cellInches, paperInches } = printer;
    this.bladeDistance = profile.feed === "roll" ? headStart(printer) : 0;
    this.panelLength = profile.feed === "roll" ? Infinity : formInches;
    const margins = cutSheetMargins(printer);
    this.sheet = margins && { top: margins.top, reach: paperInches.height - margins.top - margins.bottom };
    this.sheetLength = this.formLength = this.panelLength;
    this.spacing = cellInches.height;
    // The last cut left the paper's edge at the blade.
    this.y = this.bladeDistance;
  }

  get positionOnForm(): number {
    return this.formY;
  }

  add(mark: Mark): void {
    if (mark.kind === "dots") this.dots += mark.dots.length;
    mark.y += this.sheet?.top ?? 0;
    this.handled++;
    if (this.hasSupplies()) this.marks.push(mark);
  }

  /** Votes for a cell width or a row height. The sheet's grid is the one with the most votes. */
  tally(dimension: keyof CellSize, inches: number, weight: number): void {
    const counts = dimension === "width" ? this.widths : this.heights;
    counts.set(inches, (counts.get(inches) ?? 0) + weight);
  }

  /** A negative distance goes back, but not past the top of the sheet. */
  feed(distance: number): void {
    const toNextForm = this.formLength - this.formY;
    const skips = distance > 0 && distance < toNextForm && distance > toNextForm - this.skip - HAIR;
    this.move(skips ? toNextForm : Math.max(distance, this.bladeDistance - this.y));
  }

  /** Goes to the next top of form, which is a whole form away if the paper stands at one. */
  formFeed(): void {
    this.move(this.formLength - this.formY);
  }

  /** Also makes the present position the top of form. At the top of a sheet the paper is taken to match. */
  setFormLength(inches: number): void {
    this.setTopOfForm();
    this.formLength = inches;
    this.skip = 0;
    if (this.panelLength === Infinity) return;
    if (this.y < HAIR) this.sheetLength = inches;
    if (Math.abs(inches - this.panelLength) > (this.sheet ? this.printer.cellInches.height : MOST_CREEP)) {
      const [asked, loaded] = [inches, this.panelLength].map((length) => +length.toFixed(2));
      this.flag(`sets a form of ${asked} inches, but the paper is ${loaded} inches long`);
    }
  }

  setTopOfForm(): void {
    if (this.panelLength < Infinity && this.y > HAIR)
      this.flag("sets the top of form in the middle of a sheet, so pages will cross the perforation");
    this.formY = 0;
  }

  /** Goes back to the panel's form length, keeping the top of form. */
  resetForm(): void {
    this.formLength = this.panelLength;
    this.formY %= this.formLength;
    this.skip = 0;
    if (this.y < HAIR) this.sheetLength = this.panelLength;
  }

  /** A printer takes the place where it is switched on as its top of form. */
  powerOn(): void {
    this.formY = 0;
    this.resetForm();
  }

  feedToBlade(): void {
    this.move(this.bladeDistance);
  }

  /** Cuts at the blade. What lies between it and the head stays behind, at the top of the next strip. */
  cut(): void {
    const height = this.y - this.bladeDistance;
    if (height < HAIR || !this.hasSupplies()) return;
    const isBehind = (mark: Mark) => mark.y + inkHeight(mark) > height + HAIR;
    const behind = this.marks.filter(isBehind);
    this.handled += behind.length;
    if (behind.some(hasInk)) this.flag("cuts before the last rows have passed the blade");
    this.marks = this.marks.filter((mark) => !isBehind(mark));
    this.endSheet(height, "cut");
    this.marks = behind.map((mark) => ({ ...mark, y: Math.max(0, mark.y - height) }));
    this.y = this.bladeDistance;
  }

  /** What a person does: tears off the strip, or winds to the next perforation and sets the top of form there. */
  freshSheet(): void {
    if (this.marks.some(hasInk) || this.y > this.bladeDistance + HAIR) {
      if (this.panelLength < Infinity) this.move(this.sheetLength - this.y);
      else {
        this.feedToBlade();
        this.cut();
      }
    }
    this.formY = 0;
  }

  snapshot(): Paper {
    const height = this.sheetLength < Infinity ? this.sheetLength : this.y;
    const open: GridSheet = { height, end: "open", marks: [...this.marks], grid: this.grid() };
    return { sheets: [...this.done, open] };
  }

  private move(distance: number): void {
    this.inches += Math.abs(distance);
    if (!this.hasSupplies()) return;
    this.formY = Math.max(0, this.formY + distance);
    if (this.formY > this.formLength - HAIR)
      this.formY = Math.max(0, ((this.formY + HAIR) % this.formLength) - HAIR);
    this.y += distance;
    if (this.sheet && this.y > this.sheet.reach + HAIR) {
      this.y = this.formY = 0;
      this.endSheet(this.printer.paperInches.height, "form");
    }
    while (this.y > this.sheetLength - HAIR && this.hasSupplies()) {
      this.y = this.y < this.sheetLength + HAIR ? 0 : this.y - this.sheetLength;
      this.endSheet(this.sheetLength, "form");
    }
  }

  private endSheet(height: number, end: Sheet["end"]): void {
    this.done.push({ height, end, marks: this.marks, grid: this.grid() });
    this.marks = [];
    this.widths.clear();
    this.heights.clear();
  }

  private grid(): CellSize {
    const commonest = (counts: Map<number, number>) => [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
    const { width, height } = this.printer.cellInches;
    return {
      width: commonest(this.widths) ?? width,
      height: commonest(this.heights) ?? (holdsText(this.spacing) ? this.spacing : height),
    };
  }

  private hasSupplies(): boolean {
    const paperIsOut = this.inches > MOST_INCHES || this.done.length >= MOST_SHEETS;
    if (!this.exhausted && (paperIsOut || this.handled > MOST_MARKS || this.dots > MOST_DOTS)) {
      this.exhausted = true;
      this.flag("uses more paper or ink than the virtual printer holds; the rest is not shown");
    }
    return !this.exhausted;
  }
}

/** Whether a line spacing is one for text. A closer one joins the passes of a picture. */
export function holdsText(spacing: number): boolean {
  return spacing > 1 / 12 - HAIR;
}
