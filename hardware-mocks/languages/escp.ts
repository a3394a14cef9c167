// Epson ESC/P, for 9 and 24 pins, and ESC/P2.
import type { SheetProfile } from "../../src/model/printer.js";
import { fromColumns } from "../machine/bitmaps.js";
import type { Face } from "../machine/carriage.js";
import { ITALIC_TABLE } from "../machine/characters.js";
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
import { escp2Commands } from "./escp2.js";
import { CHARACTER_HEIGHT, choosesCodePages, IMAGE_MODES, impact, proportionalSpacing } from "./impact.js";

function powerOnState(isEscp2: boolean) {
  return {
    letterQuality: false,
    /** The inches of `ESC ( U`; 0 leaves each command its own unit. */
    unit: 0,
    slot: 1,
    /** The table in each slot of `ESC t`. Slot 2 holds user-defined characters. */
    slots: isEscp2 ? [ITALIC_TABLE, "cp437", undefined, "cp437"] : [ITALIC_TABLE, "cp437"],
  };
}

export function escp(machine: Machine, profile: SheetProfile): Firmware {
  const { carriage, paper, characters, userCharacters } = machine;
  const isEscp2 = profile.language === "escp2";
  const has24Pins = profile.pins === 24;
  const [fine, coarse] = has24Pins ? [180, 60] : [216, 72];
  const base = impact(machine, profile, true, 1 / coarse);
  const { modes, set } = base;
  const state = powerOnState(isEscp2);
  userCharacters.holdsAscii = false;
  const step = () => (has24Pins && state.letterQuality ? 1 / 180 : 1 / 120);

  function reset(): void {
    base.reset();
    Object.assign(state, powerOnState(isEscp2));
    characters.upperControls = !isEscp2;
    selectQuality(false);
  }

  /** A model that cannot condense letter quality prints it at the full width. */
  function face(): Face {
    if (!modes.condensed || !state.letterQuality || profile.condensedLetterQuality !== false)
      return base.face();
    modes.condensed = false;
    machine.flag("this printer cannot condense letter quality");
    return base.face();
  }

  function masterSelect(args: Uint8Array): void {
    const bit = (mask: number) => (byte(args) & mask) !== 0;
    base.selectPitch(bit(0x01) ? 12 : 10);
    proportionalSpacing(machine, bit(0x02));
    modes.condensed = bit(0x04);
    modes.emphasized = bit(0x08);
    modes.doubleStrike = bit(0x10);
    modes.doubleWidth = bit(0x20);
    modes.italic = bit(0x40);
    modes.underline = bit(0x80);
  }

  function selectSlot(slot: number): void {
    if (!(slot in state.slots)) return machine.flag(`this printer has no character table ${slot}`);
    state.slot = slot;
    characters.codePage = state.slots[slot];
  }

  function loadSlot(args: Uint8Array): void {
    const [slot, number] = [digit(args, 2), word(args, 3)];
    if (!choosesCodePages(machine)) return;
    if (args.length !== 5 || !(slot in state.slots)) return machine.flag("names no character table to load");
    state.slots[slot] = number === 0 ? ITALIC_TABLE : characters.find(number);
    selectSlot(state.slot);
  }

  function reassignImageMode(args: Uint8Array): void {
    const letter = String.fromCharCode(byte(args));
    if (letter in modes.imageModes && byte(args, 1) in IMAGE_MODES) modes.imageModes[letter] = byte(args, 1);
  }

  function skip(args: Uint8Array): void {
    if (digit(args) === 1) carriage.newLine(byte(args, 1) * paper.spacing);
    else base.literally(new Uint8Array(byte(args, 1)).fill(0x20));
  }

  /** A draft character on 9 pins is an attribute and 11 columns. Any other is three widths and 3 bytes a column. */
  const isShort = () => !has24Pins && !state.letterQuality;
  const characterSize = (args: Uint8Array, at: number) => (isShort() ? 12 : 3 + 3 * byte(args, at + 1));

  function define(code: number, data: Uint8Array): void {
    if (isShort()) return base.defineOnNinePins(code, data.subarray(1), byte(data) < 0x80);
    if (!has24Pins)
      return machine.flag("the virtual printer does not show characters of near letter quality");
    const [left = 0, body = 0, right = 0] = data;
    const cellColumns = Math.round(face().pitch * (state.letterQuality ? 360 : 120));
    const widest = state.letterQuality ? cellColumns - 7 : 9;
    if (body > widest || left + body + right !== cellColumns)
      machine.flag("a character's widths do not suit the pitch");
    const pattern = fromColumns(data.subarray(3), 3);
    userCharacters.define(code, { pattern, left, cellColumns, stretch: 24 / 180 / CHARACTER_HEIGHT });
  }

  /** The copy replaces all that was defined. */
  function copyFont(): void {
    userCharacters.clear();
    userCharacters.holdsAscii = true;
  }

  function selectQuality(letterQuality: boolean): void {
    state.letterQuality = letterQuality;
    userCharacters.bank = letterQuality ? "letter" : "";
  }

  const imageSize = (args: Uint8Array) =>
    3 + word(args, 1) * (byte(args) >= 64 ? 6 : byte(args) >= 32 ? 3 : 1);

  const commands: Commands = {
    ...base.commands,
    DC2: set("condensed off", { condensed: false, fixedWidth: 0 }),
    DEL: [0, "delete the last character", () => carriage.deleteCharacter()],
    "ESC @": losingLine(machine, "reset", reset),
    "ESC SP": [1, "space between characters", (args) => (modes.extraSpace = byte(args) * step())],
    "ESC !": [1, "master select of pitch and styles", masterSelect],
    "ESC #": [0, "take the eighth bit as sent"],
    "ESC =": notShown(machine, 0, "clear the eighth bit of all text"),
    "ESC >": notShown(machine, 0, "set the eighth bit of all text"),
    "ESC $": [
      2,
      "move from the left margin",
      (args) => carriage.moveTo(carriage.left + word(args) * (state.unit || 1 / 60)),
    ],
    "ESC \\": [
      2,
      "move from here",
      (args) => carriage.moveTo(carriage.x + signedWord(args) * (state.unit || step())),
    ],
    "ESC %": toggle("user-defined characters", (on) => (userCharacters.selected = on)),
    "ESC &": definitions(characterSize, define),
    "ESC :": [3, "copy the font for redefining", copyFont],
    "ESC (": [(args) => 3 + word(args, 1), "unknown command", () => machine.flag("unknown command")],
    "ESC ( -": [
      counted,
      "line score",
      (args) => digit(args, 3) === 1 && (modes.underline = byte(args, 4) > 0),
    ],
    "ESC ( B": notShown(machine, counted, "bar code"),
    "ESC ( t": [
      counted,
      (args) => `load ${characters.nameOf(word(args, 3)) ?? "a character table"}`,
      loadSlot,
    ],
    "ESC t": [1, "select a character table", (args) => selectSlot(digit(args))],
    "ESC R": [1, "national character set", (args) => characters.selectNationalSet(byte(args))],
    "ESC I": toggle("printing of control codes"),
    "ESC *": [imageSize, "bit image", (args) => base.bitImage(byte(args), args.subarray(3))],
    "ESC ^": notShown(machine, (args) => 3 + 2 * word(args, 1), "9-dot image"),
    "ESC ?": [2, "reassign an image mode", reassignImageMode],
    "ESC 2": [0, "line spacing 1/6 inch", () => (paper.spacing = 1 / 6)],
    "ESC 3": [1, `line spacing in 1/${fine} inch`, (args) => (paper.spacing = byte(args) / fine)],
    "ESC A": [1, `line spacing in 1/${coarse} inch`, (args) => (paper.spacing = byte(args) / coarse)],
    "ESC J": [1, `feed in 1/${fine} inch`, (args) => carriage.print(byte(args) / fine)],
    "ESC j": [1, `feed back in 1/${fine} inch`, (args) => carriage.print(-byte(args) / fine)],
    "ESC f": [2, "skip cells or lines", skip],
    "ESC 4": set("italic on", { italic: true }),
    "ESC 5": set("italic off", { italic: false }),
    "ESC P": [0, "10 characters an inch", () => base.selectPitch(10)],
    "ESC M": [0, "12 characters an inch", () => base.selectPitch(12)],
    "ESC p": toggle("proportional spacing", (on) => proportionalSpacing(machine, on)),
    "ESC w": toggle("double height", (on) => (modes.doubleHeight = on)),
    "ESC x": toggle("letter quality", selectQuality),
    "ESC D": [closedBy(0), "set tabs", (args) => carriage.setTabs(args, face().pitch)],
    "ESC l": [1, "left margin", (args) => carriage.setMargins(byte(args) * face().pitch, carriage.right)],
    "ESC Q": [1, "right margin", (args) => carriage.setMargins(carriage.left, byte(args) * face().pitch)],
    "ESC a": [1, "alignment", (args) => (carriage.align = [0, 0.5, 1][digit(args)] ?? 0)],
    "ESC b": notShown(machine, closedBy(0, 1), "set the vertical tabs of a channel"),
    "ESC /": [1, "select a channel of vertical tabs"],
    "ESC e": notShown(machine, 2, "set tabs at a fixed interval"),
    "ESC i": toggle("immediate printing"),
    "ESC q": [1, "outline or shadow"],
    "ESC r": [1, "ribbon colour"],
    "ESC s": toggle("half speed"),
  };
  if (has24Pins)
    commands["ESC +"] = [1, "line spacing in 1/360 inch", (args) => (paper.spacing = byte(args) / 360)];
  if (isEscp2) Object.assign(commands, escp2Commands(machine, base, state));
  if (profile.twoByte) {
    const encoding = profile.twoByte === "shiftjis" ? "jis" : profile.twoByte;
    commands["FS &"] = [0, "two-byte mode on", () => (characters.twoByte = encoding)];
    commands["FS ."] = [0, "two-byte mode off", () => (characters.twoByte = undefined)];
  }
  return { commands, reset, face, wrap: base.wrap };
}
