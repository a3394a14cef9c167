// IBM Proprinter, with the additions of Oki's emulation.
import type { SheetProfile } from "../../src/model/printer.js";
import { byte, closedBy, type Commands, counted, toggle, word } from "../machine/command.js";
import type { Firmware, Machine } from "../machine/machine.js";
import { choosesCodePages, impact, proportionalSpacing } from "./impact.js";

/** The modes of `ESC [ g` as Epson numbers them. */
const EPSON_MODES: Record<number, number> = { 0: 0, 1: 1, 2: 2, 3: 3, 8: 32, 9: 33, 11: 39, 12: 40 };

function powerOnState() {
  return {
    /** What `ESC A` stores and `ESC 2` applies, in inches. */
    storedSpacing: 1 / 6,
    /** The steps in an inch of `ESC 3` and `ESC J`. */
    steps: 216,
  };
}

export function proprinter(machine: Machine, profile: SheetProfile): Firmware {
  const { carriage, paper, characters, userCharacters } = machine;
  const returnOnFeed = machine.printer.settings.lineEnding === "lf";
  const base = impact(machine, profile, returnOnFeed, 1 / 72);
  const { modes, set, face } = base;
  const state = powerOnState();
  userCharacters.holdsAscii = false;

  function reset(): void {
    base.reset();
    Object.assign(state, powerOnState());
    characters.upperControls = true;
  }

  /** Several models also set the pitch here, so a stream that counts on keeping it is not safe. */
  function printMode(args: Uint8Array): void {
    Object.assign(modes, { pitch: (byte(args) & 0x0f) === 1 ? 12 : 10, condensed: false });
    userCharacters.selected = (byte(args) & 4) !== 0;
  }

  /** `nL nH 20 first`, then for each character an attribute, a zero and 11 columns. It replaces any earlier set. */
  function download(args: Uint8Array): void {
    if (byte(args, 2) !== 20 || args.length % 13 !== 4)
      return machine.flag("the virtual printer does not show characters of this format");
    userCharacters.clear();
    for (let at = 4, code = byte(args, 3); at < args.length; at += 13, code++)
      base.defineOnNinePins(code, args.subarray(at + 2, at + 13), byte(args, at) >= 0x80);
  }

  /** `04 00 00 00 high low`. */
  function codePage(args: Uint8Array): void {
    if (!choosesCodePages(machine)) return;
    if (args.length < 6) return machine.flag("names no code page");
    characters.codePage = characters.find(256 * byte(args, 4) + byte(args, 5));
  }

  /** In each of `m1 m2 m3 m4`, 0 leaves a setting as it is. */
  function presentation(args: Uint8Array): void {
    const [italic, height, width] = [byte(args, 2), byte(args, 4) & 0x0f, byte(args, 5) & 0x0f];
    if (italic === 1 || italic === 2) modes.italic = italic === 1;
    if (height) modes.doubleHeight = height === 2;
    if (width) modes.doubleWidth = width === 2;
  }

  /** Columns count from 1, and 0 leaves a margin as it is. */
  function margins(args: Uint8Array): void {
    const { pitch } = face();
    carriage.setMargins(
      byte(args) ? (byte(args) - 1) * pitch : carriage.left,
      byte(args, 1) * pitch || carriage.right,
    );
  }

  function defaultTabs(): void {
    carriage.defaultTabs(face().pitch);
    modes.verticalTabs = [];
  }

  function highResolutionImage(args: Uint8Array): void {
    const mode = EPSON_MODES[byte(args, 2)];
    if (mode === undefined) machine.flag("the image mode is unknown");
    else base.bitImage(mode, args.subarray(3));
  }

  const commands: Commands = {
    ...base.commands,
    DC2: set("10 characters an inch", { pitch: 10, condensed: false }),
    "ESC :": set("12 characters an inch", { pitch: 12, condensed: false }),
    "ESC @": [
      0,
      "no Proprinter command",
      () => machine.flag("is no reset here, and switches some printers to ESC/P"),
    ],
    "ESC A": [1, "store a line spacing in 1/72 inch", (args) => (state.storedSpacing = byte(args) / 72)],
    "ESC 2": [0, "use the stored line spacing", () => (paper.spacing = state.storedSpacing)],
    "ESC 3": [
      1,
      () => `line spacing in 1/${state.steps} inch`,
      (args) => (paper.spacing = byte(args) / state.steps),
    ],
    "ESC J": [1, () => `feed in 1/${state.steps} inch`, (args) => carriage.print(byte(args) / state.steps)],
    "ESC ]": [0, "reverse line feed", () => carriage.print(-paper.spacing)],
    "ESC 4": [0, "top of form here", () => paper.setTopOfForm()],
    "ESC 5": toggle("line feed after each CR", (on) => (modes.feedOnReturn = on)),
    "ESC D": [
      closedBy(0),
      "set tabs",
      (args) =>
        carriage.setTabs(
          [...args.subarray(0, -1)].map((column) => column - 1),
          face().pitch,
        ),
    ],
    "ESC R": [0, "default tabs", defaultTabs],
    "ESC X": [2, "left and right margins", margins],
    "ESC d": [2, "move right in 1/120 inch", (args) => carriage.moveTo(carriage.x + word(args) / 120)],
    "ESC e": [2, "move left in 1/120 inch", (args) => carriage.moveTo(carriage.x - word(args) / 120)],
    "ESC I": [
      1,
      (args) =>
        (byte(args) & 2 ? "letter" : "draft") + (byte(args) & 4 ? " quality, downloaded" : " quality"),
      printMode,
    ],
    "ESC P": toggle("proportional spacing", (on) => proportionalSpacing(machine, on)),
    "ESC Q": [1, "deselect the printer", () => machine.flag("makes the printer ignore all up to a DC1")],
    "ESC j": [0, "go offline", () => machine.flag("stops the printer until its button is pressed")],
    "ESC _": toggle("overscore"),
    "ESC ^": [1, "print a code as a character", base.literally],
    "ESC \\": [counted, "print codes as characters", (args) => base.literally(args.subarray(2))],
    "ESC =": [counted, "define characters", download],
    "ESC *": [
      (args) => 3 + word(args, 1) * (byte(args) >= 32 ? 3 : 1),
      "bit image of the alternate graphics mode",
      () => machine.flag("needs the alternate graphics mode, which is off at power-on"),
    ],
    "ESC % G": set("italic on (Oki)", { italic: true }),
    "ESC % H": set("italic off (Oki)", { italic: false }),
    "ESC % 5": [1, "feed in 1/144 inch (Oki)", (args) => carriage.print(byte(args) / 144)],
    "ESC % 9": [1, "line spacing in 1/144 inch (Oki)", (args) => (paper.spacing = byte(args) / 144)],
    "ESC [": [(args) => 3 + word(args, 1), "unknown command", () => machine.flag("unknown command")],
    "ESC [ @": [counted, "italic, double height and double width", presentation],
    "ESC [ K": [counted, "initial conditions", reset],
    "ESC [ T": [counted, (args) => `code page ${256 * byte(args, 4) + byte(args, 5) || "missing"}`, codePage],
    "ESC [ \\": [counted, "vertical unit", (args) => (state.steps = byte(args, 5) === 180 ? 180 : 216)],
    "ESC [ d": [counted, "print quality"],
  };
  if (profile.pins === 24) commands["ESC [ g"] = [counted, "high-resolution image", highResolutionImage];
  return { commands, reset, face, wrap: base.wrap };
}
