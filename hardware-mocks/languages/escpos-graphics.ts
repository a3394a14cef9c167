import { type Dots, dropAdjacentDots, fromColumns, fromRows } from "../machine/bitmaps.js";
import { byte, closedBy, type Commands, counted, digit, word } from "../machine/command.js";
import { type Machine, notShown } from "../machine/machine.js";
import type { Receipt } from "./receipt.js";

/** The modes of `ESC *`: bytes a column, and the head's dots across and down for each dot of the image. */
const IMAGE_MODES: Record<number, [columnBytes: number, across: number, down: number]> = {
  0: [1, 2, 3],
  1: [1, 1, 3],
  32: [3, 2, 1],
  33: [3, 1, 1],
};
const QR_CODE = 49;

function powerOnState() {
  return {
    barHeight: 162,
    barWidth: 3,
    barCaption: false,
    /** What `GS ( L` has stored for printing. */
    buffered: undefined as [Dots, across: number, down: number] | undefined,
    /** What `GS *` has defined. */
    downloaded: undefined as Dots | undefined,
  };
}

/** The images, bar codes and QR codes of ESC/POS. */
export function escposGraphics(machine: Machine, base: Receipt): { commands: Commands; reset(): void } {
  const state = powerOnState();
  /** Bit 0 of a mode doubles the width and bit 1 the height. */
  const printScaled = (dots: Dots, mode: number) => base.block(dots, mode & 1 ? 2 : 1, mode & 2 ? 2 : 1);

  function bitImage(args: Uint8Array): void {
    const mode = IMAGE_MODES[byte(args)];
    const { pins } = machine.printer.profile;
    if (!mode || (pins && mode[0] > 1))
      return machine.flag("the image mode is unknown, so its data prints as text");
    const dots = fromColumns(args.subarray(3), mode[0]);
    if (pins && mode[1] === 1) dropAdjacentDots(dots);
    base.inline(dots, mode[1], pins ? 1 : mode[2]);
  }

  function bitImageSize(args: Uint8Array): number {
    if (args.length === 0) return NaN;
    const mode = IMAGE_MODES[byte(args)];
    return mode ? 3 + word(args, 1) * mode[0] : 1;
  }

  /** `m fn`, and for a store `tone across down colour xL xH yL yH` and the dots. */
  function graphics(body: Uint8Array): void {
    const action = byte(body, 1);
    if (action === 2 || action === 50) {
      if (state.buffered) base.block(...state.buffered);
      state.buffered = undefined;
    } else if (action === 112 || action === 113) {
      const [columns, rows, data] = [word(body, 6), word(body, 8), body.subarray(10)];
      const expected = action === 112 ? Math.ceil(columns / 8) * rows : columns * Math.ceil(rows / 8);
      if (data.length !== expected) return machine.flag("the image's size does not match its data");
      const dots = action === 112 ? fromRows(data, columns) : fromColumns(data, Math.ceil(rows / 8));
      state.buffered = [dots, byte(body, 3) === 2 ? 2 : 1, byte(body, 4) === 2 ? 2 : 1];
    } else if (action !== 1 && action !== 49) {
      machine.flag("the virtual printer keeps no stored images");
    }
  }

  function describeGraphics(body: Uint8Array): string {
    const action = byte(body, 1);
    if (action === 2 || action === 50) return "print the stored image";
    return action === 112 || action === 113 ? "store an image" : "graphics function";
  }

  /** `pL pH kind fn`, then the function's arguments. */
  function symbol(args: Uint8Array): void {
    const [kind, action, value] = [byte(args, 2), byte(args, 3), byte(args, 4)];
    if (kind !== QR_CODE) {
      if (action === 81) machine.flag("the virtual printer draws no two-dimensional code but QR");
    } else if (action === 67 && value >= 1 && value <= 16) base.modes.qrModuleDots = value;
    else if (action === 69 && value >= 48 && value <= 51) base.modes.qrLevel = value - 48;
    else if (action === 80) base.storeQr(args.subarray(5));
    else if (action === 81) base.printQr();
  }

  function describeSymbol(args: Uint8Array): string {
    const actions: Record<number, string> = {
      65: "model",
      67: "module size",
      69: "level",
      80: "store",
      81: "print",
    };
    return byte(args, 2) === QR_CODE
      ? `QR code: ${actions[byte(args, 3)] ?? "other"}`
      : "two-dimensional code";
  }

  // Kinds below 65 end at NUL, and the others give their length.
  const barCodeSize = (args: Uint8Array) => (byte(args) < 65 ? closedBy(0, 1)(args) : 2 + byte(args, 1));
  const barCodeData = (args: Uint8Array) => (byte(args) < 65 ? args.subarray(1, -1) : args.subarray(2));

  function storedImagesSize(args: Uint8Array): number {
    if (args.length === 0) return NaN;
    let size = 1;
    for (let image = 0; image < byte(args); image++) {
      if (size + 4 > args.length) return size + 4;
      size += 4 + 8 * word(args, size) * word(args, size + 2);
    }
    return size;
  }

  const commands: Commands = {
    "ESC *": [bitImageSize, "bit image", bitImage],
    "GS v 0": [
      (args) => 5 + word(args, 1) * word(args, 3),
      (args) => `raster image, ${8 * word(args, 1)} by ${word(args, 3)} dots`,
      (args) => printScaled(fromRows(args.subarray(5), 8 * word(args, 1)), byte(args)),
    ],
    "GS ( L": [counted, (args) => describeGraphics(args.subarray(2)), (args) => graphics(args.subarray(2))],
    "GS 8 L": [
      (args) => 4 + word(args) + 65536 * word(args, 2),
      (args) => describeGraphics(args.subarray(4)),
      (args) => graphics(args.subarray(4)),
    ],
    "GS *": [
      (args) => 2 + 8 * byte(args) * byte(args, 1),
      "define an image",
      (args) => {
        // The image and the downloaded characters share one memory.
        machine.userCharacters.clear();
        state.downloaded = fromColumns(args.subarray(2), byte(args, 1));
      },
    ],
    "GS /": [
      1,
      "print the defined image",
      (args) => state.downloaded && printScaled(state.downloaded, byte(args)),
    ],
    "FS p": notShown(machine, 2, "print a stored logo"),
    "FS q": notShown(machine, storedImagesSize, "store logos"),
    "GS ( k": [counted, describeSymbol, symbol],
    "GS h": [1, "bar code height", (args) => (state.barHeight = byte(args) || state.barHeight)],
    "GS w": [
      1,
      "bar code module width",
      (args) => (state.barWidth = Math.min(byte(args), 6) || state.barWidth),
    ],
    "GS H": [1, "place of a bar code's text", (args) => (state.barCaption = digit(args) > 0)],
    "GS f": [1, "font of a bar code's text"],
    "GS k": [
      barCodeSize,
      "bar code",
      (args) => base.barCode(barCodeData(args), state.barWidth, state.barHeight, state.barCaption),
    ],
  };
  return { commands, reset: () => void Object.assign(state, powerOnState()) };
}
