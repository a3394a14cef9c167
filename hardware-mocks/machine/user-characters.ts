import type { Profile } from "../../src/model/printer.js";
import { type Dots, dropAdjacentDots } from "./bitmaps.js";
import type { DotImage, Face } from "./carriage.js";

/** A character as it was downloaded. */
export interface Definition {
  pattern: Dots;
  /** The empty columns before the pattern, and all the columns of its cell. */
  left: number;
  cellColumns: number;
  /** Its height over that of the printer's own characters, where they differ. */
  stretch?: number;
}

/** The memory for downloaded characters. */
export class UserCharacters {
  selected = false;
  /** Each font or quality has definitions of its own. */
  bank = "";
  /** Whether a code below 80 that has no definition prints its ASCII while the set is selected. */
  holdsAscii = true;
  private readonly defined = new Map<string, Definition>();
  private readonly inks = new WeakMap<Definition, Uint8Array[]>();

  constructor(
    private readonly profile: Profile,
    private readonly flag: (message: string) => void,
  ) {}

  define(code: number, definition: Definition): void {
    const { userCharacters, pins } = this.profile;
    if (!userCharacters) return this.flag("this printer's profile lists no downloaded characters");
    const { first, last, most = Infinity } = userCharacters;
    const { pattern, left, cellColumns } = definition;
    const key = this.bank + code;
    if (code < first || code > last) return this.flag(`only codes ${first} to ${last} can be defined`);
    if (left + pattern.columns > cellColumns) return this.flag("a character is wider than its cell");
    if (!this.defined.has(key) && this.defined.size >= most) return this.flag(`only ${most} characters fit`);
    const sent = pattern.dots.join();
    if (pins) dropAdjacentDots(pattern);
    if (pattern.dots.join() !== sent) this.flag("a pin cannot strike two columns running, so dots are lost");
    this.defined.set(key, definition);
  }

  forget(code: number): void {
    this.defined.delete(this.bank + code);
  }

  clear(): void {
    this.defined.clear();
  }

  /** The printer ignores the selection of a set that is empty. */
  get inUse(): boolean {
    return this.selected && this.defined.size > 0;
  }

  /** For a code that has no shape 9 pins leave a space. 24 pins skip it, even if it is the space. */
  get keepsSpace(): boolean {
    return this.profile.pins !== 24;
  }

  /** What a code prints, if that is a downloaded character. */
  find(code: number): Definition | undefined {
    return this.inUse ? this.defined.get(this.bank + code) : undefined;
  }

  /** The character as it prints in a face. */
  image(definition: Definition, { cellWidth, cellHeight, bold, underline }: Face): DotImage {
    const { pattern, cellColumns: columns, stretch = 1 } = definition;
    if (!this.inks.has(definition)) this.inks.set(definition, []);
    // A pin's dot is two columns wide, and bold strikes it again one column on.
    const spread = (this.profile.pins ? 1 : 0) + (bold ? 1 : 0);
    const dots = (this.inks.get(definition)![2 * spread + (underline ? 1 : 0)] ??= ink(
      definition,
      spread,
      underline,
    ));
    const [dotWidth, dotHeight] = [cellWidth / columns, (stretch * cellHeight) / pattern.rows];
    return {
      columns,
      rows: pattern.rows,
      dots,
      dotWidth,
      dotHeight,
      character: { pattern, bold, underline },
    };
  }
}

function ink({ pattern, left, cellColumns }: Definition, spread: number, underline = false): Uint8Array {
  const dots = new Uint8Array(cellColumns * pattern.rows);
  pattern.dots.forEach((dot, at) => {
    const [x, row] = [left + (at % pattern.columns), Math.floor(at / pattern.columns) * cellColumns];
    if (dot) dots.fill(1, row + x, row + Math.min(cellColumns, x + 1 + spread));
  });
  return underline ? dots.fill(1, dots.length - cellColumns) : dots;
}
