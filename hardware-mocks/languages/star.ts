// Star Line Mode and StarPRNT, on thermal printers.
import type { RollProfile } from "../../src/model/printer.js";
import { fromColumns, fromRows } from "../machine/bitmaps.js";
import {
  byte,
  closedBy,
  type Commands,
  counted,
  digit,
  formLengthSize,
  modeSetter,
  signedWord,
  toggle,
  word,
} from "../machine/command.js";
import { type Firmware, losingLine, type Machine, notShown } from "../machine/machine.js";
import { HAIR } from "../machine/paper-path.js";
import { receipt } from "./receipt.js";
import { starStatus } from "./star-status.js";

const DOTS_PER_MILLIMETRE = 8;
const DEFAULT_PAGE_LINES = 42;
const RS = 0x1e;

export function star(machine: Machine, profile: RollProfile): Firmware {
  const { carriage, paper, characters } = machine;
  const base = receipt(machine, profile);
  const { modes, dot, face } = base;
  const status = starStatus(machine);
  const millimetre = DOTS_PER_MILLIMETRE * dot;
  const set = modeSetter(modes);

  function initialize(): void {
    base.reset();
    characters.codePage = codePage(0);
    paper.setFormLength(DEFAULT_PAGE_LINES * paper.spacing);
  }

  function cancel(): void {
    initialize();
    status.clearCounter();
  }

  /** Each argument is its multiplier less one. */
  function scale(height: number, width: number): void {
    if (height > 5 || width > 5) machine.flag("the size is out of range");
    else Object.assign(modes, { heightScale: height + 1, widthScale: width + 1 });
  }

  function margins(left: number, right: number): void {
    if (base.atLineStart()) carriage.setMargins(left, right);
  }

  /** Unlike ESC/POS, Star prints a waiting line before it cuts. */
  function cut(args: Uint8Array): void {
    if (digit(args) > 3) return machine.flag("the kind of cut is unknown");
    if (!carriage.isEmpty) carriage.newLine();
    base.cut(digit(args) >= 2);
  }

  /** Unlike a line feed, this takes no account of the line's height, and what it does not reach is not printed. */
  function feedExactly(distance: number): void {
    carriage.clip(distance);
    carriage.newLine(distance);
  }

  function formFeed(): void {
    carriage.newLine(0);
    paper.formFeed();
  }

  /** `NUL n` counts 24 mm. */
  function pageLength(args: Uint8Array): void {
    const length = byte(args) === 0 ? byte(args, 1) * 24 * millimetre : byte(args) * paper.spacing;
    if (length > HAIR) paper.setFormLength(length);
  }

  function japanese(encoding: "jis" | "shiftjis", on: boolean): void {
    if (profile.twoByte === "shiftjis") characters.twoByte = on ? encoding : undefined;
    else if (on) machine.flag("this printer has no Japanese characters");
  }

  /** `1 1 code` and 24 rows of two bytes, or `1 0 code` to delete it. */
  function define(args: Uint8Array): void {
    if (args.length === 3) return machine.userCharacters.forget(byte(args, 2));
    machine.userCharacters.define(byte(args, 2), {
      pattern: fromRows(args.subarray(3), 12),
      left: 0,
      cellColumns: 12,
    });
  }

  /** Star takes a hexadecimal digit as well as a number. */
  const small = (args: Uint8Array) =>
    byte(args) >= 0x41 && byte(args) <= 0x46 ? byte(args) - 0x37 : digit(args);
  /** Page 0, the one at power-on, is Star's own, and its upper half is like no standard one. */
  const codePage = (number: number) => (number === 0 ? characters.nameOf(0) : characters.find(number));

  const commands: Commands = {
    ...base.commands,
    ...status.commands,
    "ESC @": losingLine(machine, "reset", initialize),
    CAN: losingLine(machine, "cancel the line and reset", cancel),
    "ESC E": set("bold on", { bold: true }),
    "ESC F": set("bold off", { bold: false }),
    "ESC 4": set("white on black on", { reverse: true }),
    "ESC 5": set("white on black off", { reverse: false }),
    "ESC -": toggle("underline", (on) => (modes.underline = on)),
    "ESC _": toggle("overline"),
    "ESC /": toggle("slashed zero"),
    SI: notShown(machine, 0, "upside-down text on"),
    DC2: [0, "upside-down text off"],
    SO: set("double width on", { widthScale: 2 }),
    DC4: set("double width off", { widthScale: 1 }),
    "ESC SO": set("double height on", { heightScale: 2 }),
    "ESC DC4": set("double height off", { heightScale: 1 }),
    "ESC i": [2, "character size", (args) => scale(digit(args), digit(args, 1))],
    "ESC W": [1, "character width", (args) => scale(modes.heightScale - 1, digit(args))],
    "ESC h": [1, "character height", (args) => scale(digit(args), modes.widthScale - 1)],
    "ESC RS F": [1, "font", (args) => base.selectFont(digit(args))],
    "ESC SP": [1, "space between characters", (args) => (modes.extraSpace = small(args))],
    "ESC M": set("12-dot pitch", { extraSpace: 0 }),
    "ESC g": set("14-dot pitch", { extraSpace: 2 }),
    "ESC P": set("15-dot pitch", { extraSpace: 3 }),
    "ESC :": set("16-dot pitch", { extraSpace: 4 }),
    "ESC GS t": [
      1,
      (args) => `code page ${characters.nameOf(byte(args)) ?? byte(args)}`,
      (args) => (characters.codePage = codePage(byte(args))),
    ],
    "ESC R": [1, "national character set", (args) => characters.selectNationalSet(small(args))],
    "ESC &": [
      (args) => (args.length < 2 ? NaN : digit(args, 1) === 1 ? 3 + 48 : 3),
      "define a character",
      define,
    ],
    "ESC $": toggle("Shift JIS", (on) => japanese("shiftjis", on)),
    "ESC p": [0, "JIS two-byte mode on", () => japanese("jis", true)],
    "ESC q": [0, "JIS two-byte mode off", () => japanese("jis", false)],
    "ESC s": [
      2,
      "space around two-byte characters",
      (args) => (modes.twoByteSpace = digit(args) + digit(args, 1)),
    ],
    "ESC t": [2, "space around half-width characters"],
    "ESC 0": [0, "line spacing 3 mm", () => (paper.spacing = 3 * millimetre)],
    "ESC 1": [0, "line spacing 3 mm", () => (paper.spacing = 3 * millimetre)],
    "ESC z": [
      1,
      (args) => `line spacing ${digit(args) ? 4 : 3} mm`,
      (args) => (paper.spacing = (digit(args) ? 4 : 3) * millimetre),
    ],
    "ESC a": [1, "print and feed lines", (args) => carriage.newLine(byte(args) * paper.spacing)],
    "ESC J": [1, "print and feed in 1/4 mm", (args) => feedExactly((byte(args) * millimetre) / 4)],
    "ESC I": [1, "print and feed in 1/8 mm", (args) => feedExactly((byte(args) * millimetre) / 8)],
    FF: [0, "feed to the next page", formFeed],
    "ESC C": [formLengthSize, "page length", pageLength],
    "ESC d": [
      1,
      (args) => (digit(args) >= 2 ? "feed to the blade and cut" : "cut where the paper stands"),
      cut,
    ],
    "ESC l": [1, "left margin", (args) => margins(byte(args) * face().pitch, carriage.right)],
    "ESC Q": [1, "right margin", (args) => margins(carriage.left, byte(args) * face().pitch)],
    "ESC D": [closedBy(0), "set tabs", (args) => carriage.setTabs(args, face().pitch)],
    "ESC GS a": [1, "alignment", (args) => digit(args) <= 2 && (carriage.align = digit(args) / 2)],
    "ESC GS A": [2, "move from the left margin", (args) => carriage.moveTo(carriage.left + word(args) * dot)],
    "ESC GS R": [2, "move from here", (args) => carriage.moveTo(carriage.x + signedWord(args) * dot)],
    "ESC GS P 0": [0, "page mode on"],
    "ESC GS P 1": [0, "page mode off"],
    "ESC K": [counted, "8-dot image", (args) => base.inline(fromColumns(args.subarray(2), 1), 3, 3)],
    "ESC L": [
      counted,
      "8-dot image, high density",
      (args) => base.inline(fromColumns(args.subarray(2), 1), 1, 3),
    ],
    "ESC X": [
      (args) => 2 + 3 * word(args),
      "24-dot image",
      (args) => base.inline(fromColumns(args.subarray(2), 3)),
    ],
    "ESC k": [
      (args) => 2 + 24 * word(args),
      "band of 24 rows of dots",
      (args) => base.inline(fromRows(args.subarray(2), 8 * word(args))),
    ],
    "ESC FS p": notShown(machine, 2, "print a stored logo"),
    "ESC * r A": notShown(machine, 0, "raster mode"),
    "ESC b": [
      closedBy(RS, 4),
      "bar code",
      (args) => base.barCode(args.subarray(4, -1), 2, byte(args, 3) || 1, digit(args, 1) % 2 === 0),
    ],
    "ESC GS y S 0": [1, "QR code: model"],
    "ESC GS y S 1": [1, "QR code: level", (args) => (modes.qrLevel = byte(args) & 3)],
    "ESC GS y S 2": [
      1,
      "QR code: module size",
      (args) => (modes.qrModuleDots = Math.min(byte(args), 8) || 1),
    ],
    "ESC GS y D 1": [(args) => 3 + word(args, 1), "QR code: store", (args) => base.storeQr(args.subarray(3))],
    "ESC GS y P": [0, "QR code: print", base.printQr],
    "ESC GS x S": [(args) => (args.length === 0 ? NaN : digit(args) === 0 ? 4 : 2), "PDF417 code: setting"],
    "ESC GS x D": [counted, "PDF417 code: store"],
    "ESC GS x P": notShown(machine, 0, "PDF417 code: print"),
    BEL: [0, "open the cash drawer"],
    FS: [0, "open the cash drawer"],
    SUB: [0, "open the second cash drawer"],
    EM: [0, "open the second cash drawer"],
    RS: [0, "beep"],
    "ESC BEL": [2, "drawer pulse length"],
    "ESC GS BEL": [3, "beep"],
    "ESC RS d": [1, "print density"],
    "ESC RS r": [1, "print speed"],
  };
  if (profile.language === "starprnt") {
    commands["ESC GS S"] = [
      (args) => 6 + word(args, 1) * word(args, 3),
      (args) => `raster image, ${8 * word(args, 1)} by ${word(args, 3)} dots`,
      (args) => base.block(fromRows(args.subarray(6), 8 * word(args, 1))),
    ];
  }

  function reset(): void {
    initialize();
    status.reset();
  }

  return { commands, reset, face, realTime: status.realTime, statusChanged: status.changed };
}
