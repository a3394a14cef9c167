// Epson ESC/POS in standard mode.
import { dotsPerInchDown, type RollProfile } from "../../src/model/printer.js";
import { fromColumns, inRows } from "../machine/bitmaps.js";
import type { Face } from "../machine/carriage.js";
import {
  byte,
  closedBy,
  type Commands,
  counted,
  definitions,
  digit,
  signedWord,
  toggle,
  word,
} from "../machine/command.js";
import { type Firmware, losingLine, type Machine, notShown } from "../machine/machine.js";
import { escposGraphics } from "./escpos-graphics.js";
import { escposStatus } from "./escpos-status.js";
import { receipt } from "./receipt.js";

const KATAKANA_PAGE = 1;

function powerOnState(profile: RollProfile) {
  // Epson's heads, and the copies of its 180 dpi head, feed in half dots.
  const likeEpson = profile.dotsPerInch === 180 || /^epson/i.test(profile.name);
  const halfDots = profile.feedUnit === "half-dot" || (profile.feedUnit !== "dot" && likeEpson);
  return {
    /** Motion units in an inch. */
    across: profile.dotsPerInch,
    down: (halfDots ? 2 : 1) * dotsPerInchDown(profile),
    emphasized: false,
    doubleStrike: false,
    /** The width that `GS W` asked for, in inches. */
    areaWidth: Infinity,
    kanjiMode: profile.twoByte !== "shiftjis",
    shiftJis: false,
    /** Two-byte characters have their own size and underline. */
    kanji: { widthScale: 1, heightScale: 1, underline: false },
  };
}

export function escpos(machine: Machine, profile: RollProfile): Firmware {
  const { carriage, paper, characters, userCharacters } = machine;
  const base = receipt(machine, profile);
  const { modes } = base;
  const state = powerOnState(profile);
  const graphics = escposGraphics(machine, base);
  const status = escposStatus(machine, profile);
  const bit = (args: Uint8Array, mask: number) => (byte(args) & mask) !== 0;

  function initialize(): void {
    base.reset();
    graphics.reset();
    userCharacters.clear();
    Object.assign(state, powerOnState(profile));
  }

  function face(twoByte = false): Face {
    const plain = { ...base.face(twoByte), bold: state.emphasized || state.doubleStrike };
    if (!twoByte) return plain;
    return {
      ...plain,
      cellWidth: (plain.cellWidth / modes.widthScale) * state.kanji.widthScale,
      cellHeight: (plain.cellHeight / modes.heightScale) * state.kanji.heightScale,
      underline: state.kanji.underline,
    };
  }

  function printModes(args: Uint8Array): void {
    base.selectFont(byte(args) & 0x01);
    state.emphasized = bit(args, 0x08);
    modes.heightScale = bit(args, 0x10) ? 2 : 1;
    modes.widthScale = bit(args, 0x20) ? 2 : 1;
    modes.underline = bit(args, 0x80);
  }

  function kanjiModes(args: Uint8Array): void {
    state.kanji = {
      widthScale: bit(args, 0x04) ? 2 : 1,
      heightScale: bit(args, 0x08) ? 2 : 1,
      underline: bit(args, 0x80),
    };
  }

  function characterSize(args: Uint8Array): void {
    if (bit(args, 0x88)) return machine.flag("the size is out of range");
    const size = { widthScale: (byte(args) >> 4) + 1, heightScale: (byte(args) & 7) + 1 };
    Object.assign(modes, size);
    Object.assign(state.kanji, size);
  }

  /** A Japanese model in Shift JIS takes two-byte characters whether or not its kanji mode is on. */
  function setTwoByte(change: { kanjiMode: boolean } | { shiftJis: boolean }): void {
    Object.assign(state, change);
    if (profile.twoByte !== "shiftjis") characters.twoByte = state.kanjiMode ? profile.twoByte : undefined;
    else characters.twoByte = state.shiftJis ? "shiftjis" : state.kanjiMode ? "jis" : undefined;
  }

  function kanjiOn(): void {
    if (!profile.twoByte) machine.flag("this printer has no two-byte characters");
    setTwoByte({ kanjiMode: true });
  }

  function codePage(args: Uint8Array): void {
    const isKatakana = byte(args) === KATAKANA_PAGE && !characters.nameOf(KATAKANA_PAGE);
    characters.codePage = isKatakana ? "shiftjis" : characters.find(byte(args));
  }

  function printArea(left: number, width: number): void {
    if (!base.atLineStart()) return;
    state.areaWidth = width;
    carriage.setMargins(left, left + width);
  }

  function motionUnits(args: Uint8Array): void {
    if (profile.feedUnit && profile.feedUnit !== "settable")
      return machine.flag("this printer lacks the command");
    state.across = byte(args) || powerOnState(profile).across;
    state.down = byte(args, 1) || powerOnState(profile).down;
  }

  function cut(args: Uint8Array): void {
    if (args.length === 2) base.cut(true, byte(args, 1) / state.down);
    else if (digit(args) <= 1) base.cut(false);
    else machine.flag("the kind of cut is unknown");
  }

  /** A character is its width and its columns, which hang from the top of the cell. */
  function define(code: number, data: Uint8Array, columnBytes: number): void {
    const font = profile.fonts[modes.font]!;
    if (columnBytes !== (profile.pins ? 2 : 3))
      return machine.flag("the characters' height does not suit the head");
    const pattern = inRows(fromColumns(data.subarray(1), columnBytes), font.heightDots);
    userCharacters.define(code, { pattern, left: 0, cellColumns: font.widthDots });
  }

  const isUnderline = (args: Uint8Array) => digit(args) === 1 || digit(args) === 2;
  const underline = (args: Uint8Array) => `underline ${isUnderline(args) ? "on" : "off"}`;
  const unknownBlock: Commands[string] = [
    (args) => 3 + word(args, 1),
    "unknown command",
    () => machine.flag("unknown command"),
  ];
  const turned = (what: string) => toggle(what, (on) => on && machine.flag(`${what} is shown upright`));

  const commands: Commands = {
    ...base.commands,
    ...graphics.commands,
    ...status.commands,
    FF: [0, "end a page in page mode", () => machine.flag("makes no page on a receipt printer")],
    CAN: [0, "cancel a page in page mode"],
    "ESC @": losingLine(machine, "reset", initialize),
    "ESC !": [1, "font, bold, size and underline together", printModes],
    "ESC M": [1, "font", (args) => base.selectFont(digit(args))],
    "ESC E": toggle("bold", (on) => (state.emphasized = on)),
    "ESC G": toggle("double strike", (on) => (state.doubleStrike = on)),
    "ESC -": [1, underline, (args) => (modes.underline = isUnderline(args))],
    "GS !": [1, "character size", characterSize],
    "GS B": toggle("white on black", (on) => (modes.reverse = on)),
    "GS b": toggle("smoothing"),
    "ESC V": turned("turned text"),
    "ESC {": turned("upside-down text"),
    "ESC r": [1, "colour"],
    "ESC SP": [
      1,
      "space between characters",
      (args) => (modes.extraSpace = byte(args) / state.across / base.dot),
    ],
    "ESC t": [1, (args) => `code page ${characters.nameOf(byte(args)) ?? byte(args)}`, codePage],
    "ESC R": [1, "national character set", (args) => characters.selectNationalSet(byte(args))],
    "ESC &": definitions((args, at) => 1 + byte(args) * byte(args, at), define),
    "ESC ?": [1, "forget a user-defined character", (args) => userCharacters.forget(byte(args))],
    "FS &": [0, "two-byte mode on", kanjiOn],
    "FS .": [0, "two-byte mode off", () => setTwoByte({ kanjiMode: false })],
    "FS C": toggle("Shift JIS", (on) => setTwoByte({ shiftJis: on })),
    "FS !": [1, "size and underline of two-byte characters", kanjiModes],
    "FS -": [
      1,
      (args) => `two-byte ${underline(args)}`,
      (args) => (state.kanji.underline = isUnderline(args)),
    ],
    "FS S": [
      2,
      "space around two-byte characters",
      (args) => (modes.twoByteSpace = byte(args) + byte(args, 1)),
    ],
    "FS W": toggle("quadruple two-byte characters", (on) =>
      Object.assign(state.kanji, { widthScale: on ? 2 : 1, heightScale: on ? 2 : 1 }),
    ),
    "FS ( A": [counted, "two-byte font"],
    "ESC 2": [0, "default line spacing", () => (paper.spacing = profile.rowDots * base.dotHeight)],
    "ESC 3": [1, "line spacing in motion units", (args) => (paper.spacing = byte(args) / state.down)],
    "ESC J": [1, "print and feed motion units", (args) => carriage.newLine(byte(args) / state.down)],
    "ESC d": [1, "print and feed lines", (args) => carriage.newLine(byte(args) * paper.spacing)],
    "ESC e": [1, "print and feed lines back", (args) => carriage.newLine(-byte(args) * paper.spacing)],
    "GS P": [2, "motion units in an inch", motionUnits],
    "ESC a": [1, "alignment", (args) => base.align(digit(args))],
    "ESC D": [closedBy(0, 0, 33), "set tabs", (args) => carriage.setTabs(args, face().cellWidth)],
    "ESC $": [
      2,
      "move from the left margin",
      (args) => carriage.moveTo(carriage.left + word(args) / state.across),
    ],
    "ESC \\": [2, "move from here", (args) => carriage.moveTo(carriage.x + signedWord(args) / state.across)],
    "GS L": [2, "left margin", (args) => printArea(word(args) / state.across, state.areaWidth)],
    "GS W": [2, "width of the print area", (args) => printArea(carriage.left, word(args) / state.across)],
    "GS V": [
      (args) => (args.length === 0 ? NaN : byte(args) >= 65 ? 2 : 1),
      (args) => (args.length === 2 ? "feed to the blade and cut" : "cut where the paper stands"),
      cut,
    ],
    "ESC i": [0, "cut where the paper stands (obsolete)", () => base.cut(false)],
    "ESC m": [0, "cut where the paper stands (obsolete)", () => base.cut(false)],
    "ESC L": notShown(machine, 0, "page mode"),
    "ESC S": [0, "standard mode"],
    "ESC FF": [0, "print a page in page mode"],
    "ESC T": [1, "direction in page mode"],
    "ESC W": [8, "area in page mode"],
    "GS $": [2, "move down in page mode"],
    "GS \\": [2, "move down from here in page mode"],
    "ESC =": toggle("printing", (on) => on || machine.flag("makes the printer ignore all that follows")),
    "ESC p": [3, "open the cash drawer"],
    "ESC B": [2, "beep"],
    "ESC ( A": [counted, "beep"],
    "ESC U": toggle("printing in one direction"),
    "ESC c": [2, "paper sensors and panel buttons"],
    "GS ( D": [counted, "enable real-time commands"],
    "GS ( K": [counted, "print density and speed"],
    "GS ( E": [
      counted,
      "change stored settings",
      () => machine.flag("changes the printer's stored settings"),
    ],
    "ESC (": unknownBlock,
    "FS (": unknownBlock,
    "GS (": unknownBlock,
  };

  function reset(): void {
    initialize();
    status.reset();
  }

  return { commands, reset, face, realTime: status.realTime, statusChanged: status.changed };
}
