import type { RollProfile, Trouble } from "../../src/model/printer.js";
import { byte, type Commands, counted, digit } from "../machine/command.js";
import type { Machine, RealTimeCommand } from "../machine/machine.js";

/** The bits that are set in every answer to DLE EOT. */
const FIXED_BITS = 0x12;

/** The further bits of the answers to DLE EOT 1 to 4: printer, cause of being offline, error and paper. */
const REAL_TIME_BITS: Record<Trouble, number[]> = {
  // An empty roll trips the near-end sensor too.
  "paper-out": [0x08, 0x20, 0, 0x6c],
  "cover-open": [0x08, 0x04, 0, 0],
  offline: [0x08, 0, 0, 0],
  error: [0x08, 0x40, 0x20, 0],
  // These count as errors that mend themselves.
  "too-hot": [0x08, 0x40, 0x40, 0],
  "battery-empty": [0x08, 0x40, 0x40, 0],
};

/** The four bytes of automatic status back. */
const AUTOMATIC_STATUS: Record<Trouble | "ready", number[]> = {
  ready: [0x10, 0, 0, 0],
  "paper-out": [0x18, 0, 0x0f, 0],
  "cover-open": [0x38, 0, 0, 0],
  offline: [0x18, 0, 0, 0],
  error: [0x18, 0x20, 0, 0],
  "too-hot": [0x18, 0x40, 0, 0],
  "battery-empty": [0x18, 0x40, 0, 0],
};

/** The lengths of the functions of DLE DC4, the function's own byte included. */
const REQUEST_SIZES: Record<number, number> = { 1: 3, 2: 3, 3: 6, 7: 2, 8: 8 };

/** How an ESC/POS printer answers. A queued question is only ever reached while the printer is ready. */
export function escposStatus(machine: Machine, profile: RollProfile) {
  let automatic = false;

  function changed(trouble: Trouble | undefined): void {
    if (automatic) machine.reply(AUTOMATIC_STATUS[trouble ?? "ready"]);
  }

  function automaticStatus(args: Uint8Array): void {
    automatic = byte(args) !== 0;
    changed(undefined);
  }

  function identify(args: Uint8Array): void {
    const [maker = "", ...model] = profile.name.replace(/[^ -~]/g, "").split(" ");
    const text = { 65: "1.00", 66: maker.toUpperCase(), 67: model.join(" "), 68: "0", 69: "" }[byte(args)];
    const id = { 1: 0x20, 2: (profile.twoByte ? 1 : 0) | (profile.cutter ? 2 : 0), 3: 0x01 }[digit(args)];
    if (text !== undefined) machine.reply(Buffer.from(`_${text}\0`));
    else if (id !== undefined) machine.reply([id]);
  }

  function processId(args: Uint8Array): void {
    if (!profile.numberedConfirmations) machine.flag("this printer lacks the command");
    else if (args.length === 8 && byte(args, 2) === 48) machine.reply([0x37, 0x22, ...args.subarray(4), 0]);
  }

  const commands: Commands = {
    "DLE EOT": [
      (args) => (args.length === 0 ? NaN : byte(args) === 7 || byte(args) === 8 ? 2 : 1),
      "real-time status",
    ],
    "DLE ENQ": [1, "real-time recovery from an error"],
    "DLE DC4": [(args) => (args.length === 0 ? NaN : (REQUEST_SIZES[byte(args)] ?? 1)), "real-time request"],
    "GS r": [
      1,
      "status, once all before it is printed",
      (args) => [1, 2].includes(digit(args)) && machine.reply([0]),
    ],
    "ESC u": [1, "drawer status", () => machine.reply([0])],
    "ESC v": [0, "paper status", () => machine.reply([0])],
    "GS a": [1, "automatic status", automaticStatus],
    "GS I": [1, "printer id", identify],
    "GS ( H": [counted, "answer once all before it is printed", processId],
  };

  const realTime: Record<string, RealTimeCommand> = {
    "DLE EOT": {
      size: 1,
      run(trouble, n) {
        if (n >= 1 && n <= 4) machine.reply([FIXED_BITS | (trouble ? REAL_TIME_BITS[trouble][n - 1]! : 0)]);
      },
    },
    "DLE ENQ": { size: 1 },
    "DLE DC4": { size: 1 },
  };

  return { commands, realTime, changed, reset: () => void (automatic = false) };
}
