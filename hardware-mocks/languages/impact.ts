import type { SheetProfile } from "../../src/model/printer.js";
import { dropAdjacentDots, fromColumns, inRows } from "../machine/bitmaps.js";
import type { Face } from "../machine/carriage.js";
import {
  byte,
  closedBy,
  type Command,
  type Commands,
  counted,
  formLengthSize,
  modeSetter,
  toggle,
} from "../machine/command.js";
import { hasGraphics, losingLine, type Machine } from "../machine/machine.js";
import { HAIR } from "../machine/paper-path.js";

/** Nine pins at 72 to the inch. */
export const CHARACTER_HEIGHT = 1 / 8;

/** Inches. The most that the commands for the form's length accept. */
export const LONGEST_FORM = 22;

/** Cell widths in inches. Condensed 10 is 17.14 to the inch, and 15 does not condense. */
const CONDENSED: Record<number, number> = { 10: 7 / 120, 12: 1 / 20, 15: 1 / 15 };

/** Bit image modes by Epson's numbers: dots an inch, bytes a column, and whether adjacent dots are dropped. */
export const IMAGE_MODES: Record<number, [dotsPerInch: number, columnBytes: number, fast?: boolean]> = {
  0: [60, 1],
  1: [120, 1],
  2: [120, 1, true],
  3: [240, 1, true],
  4: [80, 1],
  5: [72, 1],
  6: [90, 1],
  7: [144, 1],
  32: [60, 3],
  33: [120, 3],
  38: [90, 3],
  39: [180, 3],
  40: [360, 3, true],
};

function powerOnModes(machine: Machine) {
  return {
    pitch: 10,
    condensed: false,
    /** A cell width that overrides the pitch, in inches. */
    fixedWidth: 0,
    /** Inches added to each cell. */
    extraSpace: 0,
    emphasized: false,
    doubleStrike: false,
    italic: false,
    underline: false,
    doubleWidth: false,
    doubleWidthLine: false,
    doubleHeight: false,
    feedOnReturn: machine.printer.settings.lineEnding === "cr",
    /** Inches from the top of form. */
    verticalTabs: [] as number[],
    /** The image modes of ESC K, L, Y and Z. */
    imageModes: { K: 0, L: 1, Y: 2, Z: 3 } as Record<string, number>,
  };
}

export type Impact = ReturnType<typeof impact>;

/**
 * What ESC/P and the Proprinter have in common, as both descend from the Epson MX-80.
 * `eightDotHeight` is the distance between the dots of an 8-dot image column, in inches.
 */
export function impact(machine: Machine, profile: SheetProfile, lfReturns: boolean, eightDotHeight: number) {
  const { carriage, paper, characters } = machine;
  const modes = powerOnModes(machine);
  const set = modeSetter(modes);

  function reset(): void {
    Object.assign(modes, powerOnModes(machine));
    carriage.reset(1 / 10);
    characters.reset("cp437");
    machine.userCharacters.selected = false;
    paper.spacing = 1 / 6;
    paper.resetForm();
  }

  function face(): Face {
    const pitch =
      (modes.fixedWidth || (modes.condensed ? CONDENSED[modes.pitch]! : 1 / modes.pitch)) + modes.extraSpace;
    return {
      pitch,
      cellWidth: modes.doubleWidth || modes.doubleWidthLine ? 2 * pitch : pitch,
      cellHeight: modes.doubleHeight ? 2 * CHARACTER_HEIGHT : CHARACTER_HEIGHT,
      bold: modes.emphasized || modes.doubleStrike,
      italic: modes.italic,
      underline: modes.underline,
    };
  }

  function selectPitch(pitch: 10 | 12 | 15): void {
    if (pitch === 15 && !profile.pitches.includes(pitch)) machine.flag("this printer has no pitch of 15");
    else Object.assign(modes, { pitch, fixedWidth: 0 });
  }

  function endLine(feed: number, returns = true): void {
    if (returns) carriage.newLine(feed);
    else carriage.print(feed);
    modes.doubleWidthLine = false;
  }

  function formFeed(): void {
    endLine(0);
    paper.formFeed();
  }

  function verticalTab(): void {
    const stop = modes.verticalTabs.find((tab) => tab > paper.positionOnForm + HAIR);
    if (stop !== undefined) endLine(stop - paper.positionOnForm);
    else if (modes.verticalTabs.length > 0) formFeed();
    else endLine(paper.spacing);
  }

  function backspace(): void {
    carriage.print();
    carriage.moveTo(carriage.x - face().cellWidth);
  }

  function formLength(args: Uint8Array): void {
    const inches = byte(args) === 0 ? byte(args, 1) : byte(args) * paper.spacing;
    if (inches > 0 && inches <= LONGEST_FORM) paper.setFormLength(inches);
    else machine.flag("the form length is out of range");
  }

  function bitImage(mode: number, data: Uint8Array): void {
    const [dotsPerInch, columnBytes, fast] = IMAGE_MODES[mode] ?? [];
    const nineOnly = mode === 5 || mode === 7;
    if (!hasGraphics(machine)) return;
    if (!dotsPerInch || !columnBytes || (profile.pins === 24 ? nineOnly : columnBytes > 1))
      return machine.flag(`a ${profile.pins}-pin printer has no image mode ${mode}`);
    const dots = fromColumns(data, columnBytes);
    if (fast) dropAdjacentDots(dots);
    const dotHeight = columnBytes === 1 ? eightDotHeight : 1 / 180;
    carriage.setDots({ ...dots, dotWidth: 1 / dotsPerInch, dotHeight }, face().pitch);
  }

  /** Eleven half dots of the twelve in a cell, on the upper eight pins or the lower. */
  function defineOnNinePins(code: number, data: Uint8Array, lower: boolean): void {
    const pattern = inRows(fromColumns(data, 1), 9, lower ? 1 : 0);
    machine.userCharacters.define(code, { pattern, left: 0, cellColumns: 12 });
  }

  /** Prints bytes that would otherwise be commands. */
  function literally(codes: Uint8Array): void {
    for (const code of codes) {
      if (carriage.cellsLeft(face().cellWidth) < 1) endLine(paper.spacing);
      carriage.setText(characters.table()[code]!, 1, face());
    }
  }

  const image = (letter: string): Command => [
    counted,
    () => `8-dot image, ${IMAGE_MODES[modes.imageModes[letter]!]![0]} dots an inch`,
    (args) => bitImage(modes.imageModes[letter]!, args.subarray(2)),
  ];
  const doubleWidthLine = set("double width to the end of the line", { doubleWidthLine: true });
  const condensed = set("condensed on", { condensed: true, fixedWidth: 0 });

  const commands: Commands = {
    NUL: [0, "nothing"],
    BEL: [0, "beep"],
    BS: [0, "back one cell", backspace],
    HT: [0, "tab", () => carriage.tab()],
    LF: [0, "line feed", () => endLine(paper.spacing, lfReturns)],
    VT: [0, "vertical tab", verticalTab],
    FF: [0, "form feed", formFeed],
    CR: [0, "carriage return", () => carriage.newLine(modes.feedOnReturn ? paper.spacing : 0)],
    SO: doubleWidthLine,
    "ESC SO": doubleWidthLine,
    DC4: set("end the line's double width", { doubleWidthLine: false }),
    SI: condensed,
    "ESC SI": condensed,
    DC1: [0, "select the printer"],
    DC3: [0, "deselect the printer", () => machine.flag("may make the printer ignore all that follows")],
    CAN: losingLine(machine, "cancel the line", () => carriage.cancel()),
    "ESC -": toggle("underline", (on) => (modes.underline = on)),
    "ESC 0": [0, "line spacing 1/8 inch", () => (paper.spacing = 1 / 8)],
    "ESC 1": [0, "line spacing 7/72 inch", () => (paper.spacing = 7 / 72)],
    "ESC 6": [0, "print 80 to 9F as characters", () => (characters.upperControls = false)],
    "ESC 7": [0, "take 80 to 9F as control codes", () => (characters.upperControls = true)],
    "ESC 8": [0, "paper-out sensor off"],
    "ESC 9": [0, "paper-out sensor on"],
    "ESC <": [0, "print one line in one direction"],
    "ESC B": [
      closedBy(0),
      "set vertical tabs",
      (args) => (modes.verticalTabs = [...args.subarray(0, -1)].map((line) => line * paper.spacing)),
    ],
    "ESC C": [
      formLengthSize,
      (args) => `form length in ${byte(args) === 0 ? "inches" : "lines"}, from here`,
      formLength,
    ],
    "ESC E": set("bold on", { emphasized: true }),
    "ESC F": set("bold off", { emphasized: false }),
    "ESC G": set("double strike on", { doubleStrike: true }),
    "ESC H": set("double strike off", { doubleStrike: false }),
    "ESC K": image("K"),
    "ESC L": image("L"),
    "ESC Y": image("Y"),
    "ESC Z": image("Z"),
    "ESC N": [1, "skip lines at the perforation", (args) => (paper.skip = byte(args) * paper.spacing)],
    "ESC O": [0, "skip nothing at the perforation", () => (paper.skip = 0)],
    "ESC S": [1, "superscript or subscript on"],
    "ESC T": [0, "superscript and subscript off"],
    "ESC U": toggle("printing in one direction"),
    "ESC W": toggle("double width", (on) =>
      Object.assign(modes, { doubleWidth: on, doubleWidthLine: false }),
    ),
    "ESC EM": [1, "control the sheet feeder"],
    "ESC g": [0, "15 characters an inch", () => selectPitch(15)],
    "ESC k": [1, "select a typeface"],
  };

  const wrap = () => endLine(paper.spacing);
  return { commands, modes, set, reset, face, wrap, selectPitch, bitImage, literally, defineOnNinePins };
}

/** An ESC/P or Proprinter model that holds code page 437 alone has no command to choose one. */
export function choosesCodePages(machine: Machine): boolean {
  const chooses = Object.keys(machine.printer.profile.codePages).some((name) => name !== "cp437");
  if (!chooses) machine.flag("this printer has no command to choose a code page");
  return chooses;
}

export function proportionalSpacing(machine: Machine, on: boolean): void {
  if (on) machine.flag("proportional spacing takes the text off the grid; it is shown at a fixed pitch");
}
