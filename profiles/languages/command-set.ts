import type { Style } from "../../src/model/page.js";
import type { Printer } from "../../src/model/printer.js";
import type { Bitmap } from "../encode/bitmap.js";
import type { StatusDialect } from "../contract.js";

// Commands are strings of one character a byte, which join faster than arrays do.
export const BS = "\x08";
export const LF = "\x0a";
export const FF = "\x0c";
export const CR = "\x0d";
export const SI = "\x0f";
export const DC2 = "\x12";
export const ESC = "\x1b";
export const FS = "\x1c";
export const GS = "\x1d";

export const byte = String.fromCharCode;

/** The two parameters that manuals call nL and nH. */
export function word(value: number): string {
  return byte(value & 0xff, value >> 8);
}

export function toBytes(commands: string): Uint8Array {
  return Buffer.from(commands, "latin1");
}

export interface Switch {
  on: string;
  off: string;
}

/** The same in every language that has commands. */
export const UNDERLINE = { on: ESC + "-\x01", off: ESC + "-\x00" };

/** One language's commands for one printer. */
export interface CommandSet {
  /** Sets every mode that the grid depends on, and selects the profile's first code page. */
  opening: string;
  closing: string;
  /** Italic is underlined where it is absent. Bold and underline are overstruck where they are absent. */
  styles: { [Name in keyof Style]?: Switch };
  /** Takes the profile's number for the page. Absent where the printer has only the page that it starts with. */
  selectCodePage?: (number: number) => string;
  twoByte?: Switch;
  /** Prints what has been sent, and returns to the first column without feeding. */
  returnHead?: string;
  /** The head prints from the left only, so that the passes of a row fall on one another. */
  oneWay?: Switch;
  /** Feeds the last row past the blade, and cuts. */
  cut?: string;
  graphics?: Graphics;
  /** How far a model and its settings allow this is in encode/letter-store.ts. */
  downloading?: Downloading;
  status?: StatusDialect;
}

export interface Downloading {
  /** Gives shapes to the codes from `first` on. It is sent at the start of a row. */
  define(first: number, cells: Bitmap[]): string;
  /** Between the downloaded set and the printer's own. */
  select: Switch;
  /** Where a code with no shape prints nothing, this first gives each its ASCII. */
  copyAscii?: string;
}

/** ESC % in the languages of Epson and Star. */
export const USER_DEFINED_SET = { on: ESC + "%\x01", off: ESC + "%\x00" };

export interface Graphics {
  /** The dots an inch that a bit image can have across, lowest first. */
  densities: number[];
  /** The dots an inch across of a picture. Every cell is a whole number of them, and each can be inked. */
  pictureDensity: number;
  dotsPerInchDown: number;
  bitImageDots: 8 | 24;
  /** Puts dots into the row at the head's place, as a character is put. The bitmap is `bitImageDots` high. */
  bitImage(bitmap: Bitmap, density: number): string;
  /** The height of one band of a figure. */
  bandDots: number;
  /** Impact printers: feeds by an exact length. */
  feed?: (inches: number) => string;
  /** Receipt printers: prints a band from the first column, and feeds by its height. */
  raster?: (bitmap: Bitmap) => string;
}

/** The command for the page that a job starts in. */
export function firstCodePage({ profile }: Printer, select: CommandSet["selectCodePage"]): string {
  const [number] = Object.values(profile.codePages);
  return select && number !== undefined ? select(number) : "";
}
