import { encode } from "uqr";
import { dotsPerInchDown, type RollProfile } from "../../src/model/printer.js";
import type { Dots } from "../machine/bitmaps.js";
import type { Face } from "../machine/carriage.js";
import { characterTable } from "../machine/characters.js";
import { type Commands, toggle } from "../machine/command.js";
import { hasGraphics, type Machine } from "../machine/machine.js";

const QR_LEVELS = ["L", "M", "Q", "H"] as const;

/** Japanese and Korean models start with their currency sign in place of the backslash. */
const POWER_ON_NATIONAL_SETS: Record<string, number> = { shiftjis: 8, euckr: 13 };

function powerOnModes() {
  return {
    font: "a" as "a" | "b",
    widthScale: 1,
    heightScale: 1,
    /** Dots added to each cell. */
    extraSpace: 0,
    /** Dots added to each two-byte character. */
    twoByteSpace: 0,
    bold: false,
    underline: false,
    reverse: false,
    qrLevel: 0,
    qrModuleDots: 3,
  };
}

export type Receipt = ReturnType<typeof receipt>;

/** What the receipt printers have in common, whatever their language. */
export function receipt(machine: Machine, profile: RollProfile) {
  const { carriage, paper, characters, userCharacters } = machine;
  const dot = 1 / profile.dotsPerInch;
  const dotHeight = 1 / dotsPerInchDown(profile);
  const modes = powerOnModes();
  /** The stored data, and its symbols by level, as a stream may print one many times. */
  let qr: { data: number[]; symbols: (Dots | undefined)[] } | undefined;

  function reset(): void {
    Object.assign(modes, powerOnModes());
    qr = undefined;
    Object.assign(userCharacters, { selected: false, bank: modes.font });
    carriage.reset(profile.fonts.a.widthDots * dot);
    characters.reset(characters.nameOf(0) ?? "cp437");
    // Chinese and Korean models, and the clones that carry their fonts, start in two-byte mode.
    if (profile.twoByte !== "shiftjis") characters.twoByte = profile.twoByte;
    characters.selectNationalSet(POWER_ON_NATIONAL_SETS[profile.twoByte ?? ""] ?? 0);
    paper.spacing = profile.rowDots * dotHeight;
  }

  /** Two-byte characters are as large as two cells of font A, whichever font is selected. */
  function face(twoByte = false): Face {
    const font = profile.fonts[modes.font]!;
    const shape = twoByte ? profile.fonts.a : font;
    return {
      pitch: (font.widthDots + modes.extraSpace) * dot,
      cellWidth:
        (shape.widthDots + (twoByte ? modes.twoByteSpace / 2 : modes.extraSpace)) * modes.widthScale * dot,
      cellHeight: shape.heightDots * modes.heightScale * dotHeight,
      bold: modes.bold,
      underline: modes.underline,
      reverse: modes.reverse,
    };
  }

  function selectFont(number: number): void {
    if (number === 0) modes.font = "a";
    else if (number === 1 && profile.fonts.b) modes.font = "b";
    else machine.flag(`this printer's profile has no font ${number}`);
    userCharacters.bank = modes.font;
  }

  /** Both languages honour margins, alignment, cuts and blocks only while the line buffer is empty. */
  function atLineStart(): boolean {
    if (!carriage.isEmpty) machine.flag("is ignored, as it does not stand at the start of a line");
    return carriage.isEmpty;
  }

  /** Sets dots in the line, each as `across` by `down` of the head's. */
  function inline(dots: Dots, across = 1, down = 1): void {
    if (hasGraphics(machine))
      carriage.setDots({ ...dots, dotWidth: across * dot, dotHeight: down * dotHeight }, face().pitch);
  }

  /** Prints dots as a line of their own, and feeds just their height. */
  function block(dots: Dots, across = 1, down = 1): void {
    if (!atLineStart()) return;
    inline(dots, across, down);
    carriage.newLine(0);
  }

  function cut(feedsToBlade: boolean, further = 0): void {
    if (!atLineStart()) return;
    if (feedsToBlade) paper.feedToBlade();
    paper.feed(further);
    if (profile.cutter) paper.cut();
    else if (!feedsToBlade) machine.flag("this printer has no cutter");
  }

  function storeQr(data: Uint8Array): void {
    qr = { data: [...data], symbols: [] };
  }

  function printQr(): void {
    if (!qr) return machine.flag("no QR code is stored");
    if (!(modes.qrLevel in qr.symbols)) qr.symbols[modes.qrLevel] = qrSymbol(qr.data, modes.qrLevel);
    const symbol = qr.symbols[modes.qrLevel];
    if (symbol) block(symbol, modes.qrModuleDots, modes.qrModuleDots);
    else machine.flag("the data does not fit in a QR code");
  }

  /** Stands in for any one-dimensional code: bars of the data's own bits at about the true size. It does not scan. */
  function barCode(data: Uint8Array, moduleDots: number, heightDots: number, caption: boolean): void {
    const bars = [
      1,
      0,
      1,
      ...[...data].flatMap((code) => [0, ...[...code.toString(2).padStart(7, "0")].map(Number)]),
      0,
      1,
    ];
    const columns = Math.min(bars.length, Math.floor((carriage.right - carriage.left) / dot / moduleDots));
    block({ columns, rows: 1, dots: Uint8Array.from(bars.slice(0, columns)) }, moduleDots, heightDots);
    if (!caption || !carriage.isEmpty) return;
    const shown = [...data.subarray(0, carriage.cellsLeft(face().cellWidth))];
    carriage.setText(shown.map((code) => characterTable(undefined)[code]).join(""), shown.length, face());
    carriage.newLine();
  }

  const feedsOnReturn = machine.printer.settings.lineEnding === "cr";
  const commands: Commands = {
    NUL: [0, "nothing"],
    "ESC %": toggle("user-defined characters", (on) => (userCharacters.selected = on)),
    HT: [0, "tab", () => carriage.tab()],
    LF: [0, "print and feed a line", () => carriage.newLine()],
    CR: feedsOnReturn ? [0, "print and feed a line", () => carriage.newLine()] : [0, "ignored"],
  };

  function align(number: number): void {
    if (number <= 2 && atLineStart()) carriage.align = number / 2;
  }

  return {
    commands,
    modes,
    dot,
    dotHeight,
    reset,
    face,
    selectFont,
    atLineStart,
    align,
    inline,
    block,
    cut,
    storeQr,
    printQr,
    barCode,
  };
}

function qrSymbol(data: number[], level: number): Dots | undefined {
  try {
    const { size, data: modules } = encode(data, { ecc: QR_LEVELS[level], border: 0 });
    return { columns: size, rows: size, dots: Uint8Array.from(modules.flat(), Number) };
  } catch {
    return undefined;
  }
}
