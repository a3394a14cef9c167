export type Pitch = 10 | 12 | 15 | 17 | 20;
/** `fanfold-11` and `fanfold-12` are 8.5 inches between the perforations; `fanfold-wide` is 14 7/8 by 11. */
export type PaperName = "letter" | "a4" | "legal" | "fanfold-11" | "fanfold-12" | "fanfold-wide";
/** A named paper, or any continuous form as its width by its length, such as `8.5x5.5` or `210x148mm`. */
export type PaperSize = PaperName | `${number}x${number}${"" | "in" | "mm"}`;
export type LineEnding = "crlf" | "lf" | "cr";
export type Darkness = "light" | "normal" | "dark";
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
  /** Whether it prints dots at all: pictures, and letters that it has no type for. */
  graphics: boolean;
  /** Commands of its language that this model does not have, by the manual's mnemonic. */
  lacks?: string[];
  /**
   * The codes that it can give downloaded shapes, and how many at once where that is fewer. They are `assumed` where
   * the profile also serves printers that may ignore downloads.
   */
  userCharacters?: { first: number; last: number; most?: number; assumed?: boolean };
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
  /** False where letter quality cannot be condensed to a pitch of 17 or 20. */
  condensedLetterQuality?: boolean;
  paper: PaperSize;
  /** What it cannot reach of a single sheet, in points. */
  cutSheetMargins?: { top: number; bottom: number };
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

/** The languages of printers that have no fonts, and take only rows of dots. */
export const RASTER_LANGUAGES = [
  "cat",
  "mxw01",
  "phomemo-m02",
  "phomemo-m08f",
  "peripage",
  "star-raster",
] as const;
export type RasterLanguage = (typeof RASTER_LANGUAGES)[number];

export function isRasterLanguage(language: string): language is RasterLanguage {
  return RASTER_LANGUAGES.includes(language as RasterLanguage);
}

/** A receipt printer, or another thermal one. Where it has no fonts, `fonts` are the sizes that platen draws. */
export interface RollProfile extends ProfileFacts {
  feed: "roll";
  language: "escpos" | "star-line" | "starprnt" | RasterLanguage;
  /** Only an impact printer has pins. Its dots across are half dots, and its dots down are 72 to the inch. */
  pins?: 9;
  paperMillimetres: number;
  /** The printable width. */
  widthDots: number;
  dotsPerInch: number;
  fonts: { a: RollFont; b?: RollFont };
  /** From one row to the next. */
  rowDots: number;
  /** ESC/POS: what `ESC 3` counts in; `settable` is by `GS P`. Without it, the row spacing is left as it is. */
  feedUnit?: "dot" | "half-dot" | "settable";
  /** ESC/POS: it has `GS ( H`, which answers with the number that it was given once all before it has printed. */
  numberedConfirmations?: boolean;
  /** Cat printers and the Phomemo M02: it wants a wake-up command before a job. */
  wake?: boolean;
  /** Phomemo M08F: it is fed with single sheets of this size, in place of a roll. */
  singleSheets?: "a4" | "letter";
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
  paper?: PaperSize;
  /** The font of a receipt printer. */
  font?: "a" | "b";
  cut?: Cut;
  lineEnding?: LineEnding;
  /** False turns off styles and accents that are made by printing twice in one cell. */
  overstrike?: boolean;
  /** False draws the letters that the printer lacks as graphics, and downloads none. */
  download?: boolean;
  /** How a receipt printer shows italics. Slanted letters are downloaded. */
  italics?: "underline" | "slant";
  /** Every row is drawn in platen's own font. It always is on a printer that has none. */
  drawn?: boolean;
  /** How much heat a printer with no fonts gives each dot. */
  darkness?: Darkness;
}

/** A profile with every setting decided, and the grid that follows. */
export interface Printer {
  profile: Profile;
  /** Settings that mean nothing to this profile hold their defaults. */
  settings: Required<PrinterSettings>;
  columns: number;
  /** Rows of one form; 0 on a roll. */
  formRows: number;
  /** From the top of one form to the next; 0 on a roll. */
  formInches: number;
  /** The rows of a single sheet that the head cannot reach. A page's first row prints below the top ones. */
  lostRows: { top: number; bottom: number };
  cellInches: { width: number; height: number };
  /** The height is 0 on a roll. */
  paperInches: { width: number; height: number };
  /** Says where a setting had to give way. */
  warning?: string;
}

/** An impact head has 72, whatever it has across. */
export function dotsPerInchDown({ pins, dotsPerInch }: RollProfile): number {
  return pins ? 72 : dotsPerInch;
}

/** A cell of drawn type, in dots. Rows of the small size stand closer together. */
export function drawnCell({ fonts, rowDots }: RollProfile, font: "a" | "b") {
  const { widthDots, heightDots } = fonts[font]!;
  return { width: widthDots, height: Math.round((rowDots * heightDots) / fonts.a.heightDots) };
}

/** The rows that can be printed on one form; 0 on a roll. */
export function reachableRows({ formRows, lostRows }: Printer): number {
  return formRows - lostRows.top - lostRows.bottom;
}

/** Why a printer has stopped. */
export type Trouble = "paper-out" | "cover-open" | "offline" | "error" | "too-hot" | "battery-empty";

export interface PrinterStatus {
  /** Absent when it is ready. */
  trouble?: Trouble;
  paperLow?: boolean;
  batteryLow?: boolean;
  batteryPercent?: number;
}

/** The row that parts two pages on a roll where no cut is made. It has an empty row above and below it. */
export function tearRule(columns: number): string {
  return "- 8< ".padEnd(columns, "- ").trimEnd();
}
