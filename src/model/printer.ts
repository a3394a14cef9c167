export type Pitch = 10 | 12 | 15 | 17 | 20;
/** `fanfold-11` and `fanfold-12` are 8.5 inches between the perforations; `fanfold-wide` is 14 7/8 by 11. */
export type PaperName = "letter" | "a4" | "legal" | "fanfold-11" | "fanfold-12" | "fanfold-wide";
export type LineEnding = "crlf" | "lf" | "cr";
export type Cut = "page" | "reading" | "none";

interface ProfileFacts {
  id: string;
  /** Maker and model, as on the case. */
  name: string;
  /** Other model names that it gives a computer. */
  aliases?: string[];
  /** Where the facts come from. */
  source: string;
  /**
   * The printer's number for each code page that it holds, by iconv name (`cp437`, `windows1252`, `iso88592`),
   * preferred first. ESC/POS: n of `ESC t`. Star: n of `ESC GS t`. ESC/P: d2 + 256 * d3 of `ESC ( t`.
   * Proprinter: the number for `ESC [ T`. An ESC/P or Proprinter model with `cp437` alone has no such command.
   */
  codePages: Record<string, number>;
  /** The encoding of its two-byte mode. */
  twoByte?: "shiftjis" | "gbk" | "big5" | "euckr";
  graphics: boolean;
  /** The most that it can hold unprinted. */
  bufferBytes: number;
  lineEnding: LineEnding;
}

/** An impact printer that takes sheets or fanfold. */
export interface SheetProfile extends ProfileFacts {
  feed: "sheet";
  language: "ascii" | "escp" | "escp2" | "proprinter";
  /** Absent where it has no graphics. */
  pins?: 9 | 24;
  /** The longest row, in columns at 10 an inch: 80, 132 or 136. */
  carriageColumns: number;
  pitches: Pitch[];
  letterQuality: boolean;
  paper: PaperName;
  /** How it prints two characters in one cell: after a backspace, in a second pass after CR, or not at all. */
  overstrike: "backspace" | "return" | "none";
  /** Without it, empty rows lead to the next form. */
  formFeed: boolean;
}

export interface RollFont {
  widthDots: number;
  heightDots: number;
  columns: number;
}

/** A receipt printer. */
export interface RollProfile extends ProfileFacts {
  feed: "roll";
  language: "escpos" | "star-line" | "starprnt";
  paperMillimetres: number;
  /** The printable width. */
  widthDots: number;
  dotsPerInch: number;
  fonts: { a: RollFont; b?: RollFont };
  /** From one row to the next at power-on. */
  rowDots: number;
  /** ESC/POS: it has `GS ( H`, which answers with the number that it was given once all before it has printed. */
  numberedConfirmations?: boolean;
  cutter: boolean;
  /** From the head to the blade or tear bar. */
  cutterDistanceDots: number;
}

/** The facts of one printer model. */
export type Profile = SheetProfile | RollProfile;
export type Language = Profile["language"];

/** What the owner chooses. */
export interface PrinterSettings {
  /** Characters an inch. */
  pitch?: Pitch;
  quality?: "draft" | "letter";
  linesPerInch?: 6 | 8;
  paper?: PaperName;
  /** The font of a receipt printer. */
  font?: "a" | "b";
  cut?: Cut;
  lineEnding?: LineEnding;
  /** False turns off styles and accents that are made by printing twice in one cell. */
  overstrike?: boolean;
}

/** A profile with every setting decided, and the grid that follows. */
export interface Printer {
  profile: Profile;
  /** Settings that mean nothing to this profile hold their defaults. */
  settings: Required<PrinterSettings>;
  columns: number;
  /** Rows of one form; 0 on a roll. */
  formRows: number;
  cellInches: { width: number; height: number };
  /** The height is 0 on a roll. */
  paperInches: { width: number; height: number };
}

/** Why a printer has stopped. */
export type Trouble = "paper-out" | "cover-open" | "offline" | "error";

export interface PrinterStatus {
  /** Absent when it is ready. */
  trouble?: Trouble;
  paperLow?: boolean;
}

/** The row that parts two pages on a roll where no cut is made. It has an empty row above and below it. */
export function tearRule(columns: number): string {
  return "- 8< ".padEnd(columns, "- ").trimEnd();
}
