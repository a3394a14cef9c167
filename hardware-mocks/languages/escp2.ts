// What ESC/P2 adds to ESC/P.
import { fromRows } from "../machine/bitmaps.js";
import { byte, type Commands, counted, signedWord, word } from "../machine/command.js";
import { hasGraphics, type Machine, notShown } from "../machine/machine.js";
import { type Impact, LONGEST_FORM, proportionalSpacing } from "./impact.js";

const RASTER_HEADER = 6;

export function escp2Commands(machine: Machine, base: Impact, state: { unit: number }): Commands {
  const { carriage, paper } = machine;
  const inches = (units: number) => units * (state.unit || 1 / 360) || 0;

  function raster(args: Uint8Array): void {
    if (!hasGraphics(machine)) return;
    const [compression, dotHeight, dotWidth] = [byte(args), byte(args, 1) / 3600, byte(args, 2) / 3600];
    if (compression > 1 || dotHeight === 0 || dotWidth === 0)
      return machine.flag("the virtual printer does not show this kind of raster");
    const data = new Uint8Array(rasterBytes(args));
    if (compression === 1) expandRuns(args, data);
    else data.set(args.subarray(RASTER_HEADER));
    carriage.setDots({ ...fromRows(data, word(args, 4)), dotWidth, dotHeight }, base.face().pitch);
  }

  function pageLength(args: Uint8Array): void {
    const length = inches(word(args, 2));
    if (length > 0 && length <= LONGEST_FORM) paper.setFormLength(length);
    else machine.flag("the form length is out of range");
  }

  function pitchAndPoint(args: Uint8Array): void {
    proportionalSpacing(machine, byte(args) === 1);
    if (byte(args) >= 5) base.modes.fixedWidth = byte(args) / 360;
  }

  return {
    "ESC ( C": [counted, "form length in units, from here", pageLength],
    "ESC ( c": notShown(machine, counted, "top and bottom margins"),
    "ESC ( G": [counted, "graphics mode"],
    "ESC ( i": [counted, "microweave"],
    "ESC ( U": [counted, "unit in 1/3600 inch", (args) => (state.unit = byte(args, 2) / 3600 || 0)],
    "ESC ( V": [
      counted,
      "move down from the top of form",
      (args) => carriage.print(inches(word(args, 2)) - paper.positionOnForm),
    ],
    "ESC ( v": [counted, "move down from here", (args) => carriage.print(inches(signedWord(args, 2)))],
    "ESC ( ^": [counted, "print codes as characters", (args) => base.literally(args.subarray(2))],
    "ESC .": [rasterSize, "raster image", raster],
    "ESC X": [3, "pitch and point size", pitchAndPoint],
    "ESC c": [
      2,
      "cell width in 1/360 inch",
      (args) => (base.modes.fixedWidth = Math.min(word(args) / 360, 3)),
    ],
  };
}

/** The bytes of `ESC . c v h rows nL nH`'s dots, once expanded. */
function rasterBytes(args: Uint8Array): number {
  return byte(args, 3) * Math.ceil(word(args, 4) / 8);
}

function rasterSize(args: Uint8Array): number {
  if (args.length < RASTER_HEADER) return NaN;
  return byte(args) === 1 ? expandRuns(args) : RASTER_HEADER + rasterBytes(args);
}

/** Walks run-length data, filling `target` if there is one, and gives the offset of its end. */
function expandRuns(args: Uint8Array, target?: Uint8Array): number {
  const total = rasterBytes(args);
  let at = RASTER_HEADER;
  for (let filled = 0; filled < total;) {
    // No run gives more than 129 bytes for its two, so at least this much is still to come.
    if (at >= args.length) return at + Math.ceil((total - filled) / 65);
    const counter = args[at++]!;
    const length = Math.min(counter < 128 ? counter + 1 : 257 - counter, total - filled);
    if (counter < 128) target?.set(args.subarray(at, at + length), filled);
    else target?.fill(args[at]!, filled, filled + length);
    at += counter < 128 ? counter + 1 : 1;
    filled += length;
  }
  return at;
}
