import type { PaperName } from "../../src/model/printer.js";

export const MILLIMETRES_PER_INCH = 25.4;

/** Sizes are inches. */
export interface PaperSize {
  width: number;
  height: number;
  /** The longest row that stays on the paper, at 10 an inch. */
  columns: number;
  /** Single sheets, of which a printer loses the top and the foot. */
  cut?: boolean;
  /** From perforation to perforation, where that is not the height. */
  form?: number;
}

export const PAPERS: Record<PaperName, PaperSize> = {
  letter: { width: 8.5, height: 11, columns: 80, cut: true },
  // Continuous A4 is made 70 sixths of an inch long, which is 0.7 mm less than the sheet.
  a4: {
    width: 210 / MILLIMETRES_PER_INCH,
    height: 297 / MILLIMETRES_PER_INCH,
    columns: 80,
    cut: true,
    form: 70 / 6,
  },
  legal: { width: 8.5, height: 14, columns: 80, cut: true },
  "fanfold-11": { width: 8.5, height: 11, columns: 80 },
  "fanfold-12": { width: 8.5, height: 12, columns: 80 },
  "fanfold-wide": { width: 14.875, height: 11, columns: 136 },
};

const SIZE = /^(\d+(?:\.\d+)?) ?[x×] ?(\d+(?:\.\d+)?) ?(in|mm)?$/i;
/** Inches. The commands that set a form's length go no further. */
const LENGTHS = { least: 1, most: 22 };
const NARROWEST = 1;

/** The widest paper that goes into a carriage, in inches. */
function widest(carriageColumns: number): number {
  return carriageColumns > PAPERS.letter.columns ? 16 : 10;
}

/** A quarter inch is left at each side, or an eighth where that keeps the 80 columns that A4 has. */
function columnsOn(width: number): number {
  const between = (margin: number) => Math.floor((width - 2 * margin) * 10 + 1e-6);
  return Math.max(between(1 / 4), Math.min(between(1 / 8), PAPERS.letter.columns));
}

/** The named papers that fit a carriage. */
export function papersFor(carriageColumns: number): PaperName[] {
  return (Object.keys(PAPERS) as PaperName[]).filter((name) => PAPERS[name].width <= widest(carriageColumns));
}

/** The paper of a name or a size, if it is one that the carriage takes. */
export function findPaper(paper: string, carriageColumns: number): PaperSize | undefined {
  const named = papersFor(carriageColumns).find((name) => name === paper);
  if (named) return PAPERS[named];
  const [, across, down, unit] = SIZE.exec(paper) ?? [];
  const perInch = unit?.toLowerCase() === "mm" ? MILLIMETRES_PER_INCH : 1;
  const [width, height] = [Number(across) / perInch, Number(down) / perInch];
  const fits =
    width >= NARROWEST &&
    width <= widest(carriageColumns) &&
    height >= LENGTHS.least &&
    height <= LENGTHS.most;
  return fits ? { width, height, columns: columnsOn(width) } : undefined;
}

/** What `findPaper` takes, for a message. */
export function paperChoices(carriageColumns: number): string {
  return (
    `${papersFor(carriageColumns).join(", ")}, or a form's width by its length, such as 8.5x5.5 or 210x148mm, ` +
    `${NARROWEST} to ${widest(carriageColumns)} inches wide and ${LENGTHS.least} to ${LENGTHS.most} long`
  );
}
