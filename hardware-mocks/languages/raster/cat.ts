// Cat printers. A frame is a mark of two bytes, a command, a direction, a length, the payload, a CRC and FF.
import type { RollProfile, Trouble } from "../../../src/model/printer.js";
import { byte, type Command, type Commands, word } from "../../machine/command.js";
import type { Firmware, Machine } from "../../machine/machine.js";
import { BATTERY_PERCENT, rasterHead } from "./head.js";

const ROW_BYTES = 48;
/** The shares of its buffer at which the virtual printer says stop, and go on. */
const FLOW_MARKS = { stop: 0.5, go: 0.25 };

/** The remainder of the payload, as one long number, divided by x^8 + x^2 + x + 1. */
function checksum(payload: Iterable<number>): number {
  let remainder = 0;
  for (const value of [...payload, 0])
    for (let bit = 7; bit >= 0; bit--) {
      remainder = (remainder << 1) | ((value >> bit) & 1);
      if (remainder & 0x100) remainder ^= 0x107;
    }
  return remainder;
}

/** Bit 0 is the leftmost dot. */
function mirrored(row: Uint8Array): Uint8Array {
  return row.map((value) => {
    let turned = 0;
    for (let bit = 0; bit < 8; bit++) turned |= ((value >> bit) & 1) << (7 - bit);
    return turned;
  });
}

type Frame = [payloadBytes: number[] | undefined, does: string, run?: (payload: Uint8Array) => unknown];

/** The commands, the replies and the stop and go messages of a printer whose frames begin with `mark`. */
function framing(machine: Machine, mark: [number, number]) {
  const prefix = mark.map((value) => `0x${value.toString(16)}`).join(" ");
  let stopped = false;

  const command = ([sizes, does, run]: Frame): Command => [
    (args) => 3 + word(args, 1) + 2,
    does,
    (args) => {
      const payload = args.subarray(3, -2);
      if (byte(args) !== 0 || args.at(-1) !== 0xff) machine.flag("the frame is broken");
      else if (args.at(-2) !== checksum(payload)) machine.flag("the CRC is wrong");
      else if (sizes && !sizes.includes(payload.length)) machine.flag("the payload has the wrong length");
      else run?.(payload);
    },
  ];

  function commands(frames: Record<string, Frame>): Commands {
    const unknown = command([undefined, "unknown command", () => machine.flag("unknown command")]);
    const codes = Array.from({ length: 0x20 }, (_, i) => (0xa0 + i).toString(16).toUpperCase());
    return Object.fromEntries(
      codes.map((code) => [`${prefix} 0x${code}`, frames[code] ? command(frames[code]) : unknown]),
    );
  }

  function reply(code: number, ...payload: number[]): void {
    machine.reply([...mark, code, 1, payload.length, 0, ...payload, checksum(payload), 0xff]);
  }

  function bufferChanged(share: number): void {
    if (stopped ? share > FLOW_MARKS.go : share < FLOW_MARKS.stop) return;
    stopped = !stopped;
    reply(0xae, stopped ? 0x10 : 0);
  }

  return { prefix, commands, reply, bufferChanged, reset: () => void (stopped = false) };
}

const STATUS_BITS: Partial<Record<Trouble, number>> = {
  "paper-out": 0x01,
  "cover-open": 0x02,
  "too-hot": 0x04,
  "battery-empty": 0x08,
};
const PICTURE_MARKS: Record<string, boolean> = {
  aa551738445f5f5f44382c: true,
  aa55170000000000000017: false,
};

export function cat(machine: Machine, profile: RollProfile): Firmware {
  const head = rasterHead(machine, profile);
  const { prefix, commands, reply, bufferChanged, reset } = framing(machine, [0x51, 0x78]);

  /** Bit 7 of each byte is the colour, and the rest a count of dots. */
  function printRuns(runs: Uint8Array): void {
    const row = new Uint8Array(ROW_BYTES);
    let x = 0;
    for (const run of runs)
      for (const end = x + (run & 0x7f); x < end; x++) if (run & 0x80) row[x >> 3]! |= 0x80 >> (x & 7);
    if (x !== 8 * ROW_BYTES) machine.flag(`the runs make ${x} dots, not ${8 * ROW_BYTES}`);
    head.print(row);
  }

  function feed(payload: Uint8Array): void {
    if (profile.lacks?.includes("A1")) machine.flag("this printer lacks the command");
    else if (byte(payload, 1) !== 0) machine.flag("the high byte of a feed must be 0");
    else head.feed(byte(payload));
  }

  function picture(payload: Uint8Array): void {
    if (!(Buffer.from(payload).toString("hex") in PICTURE_MARKS))
      machine.flag("neither opens nor closes a picture");
  }

  return {
    commands: {
      DC2: [0, "wake"],
      ...commands({
        A1: [[2], "feed", feed],
        A2: [[ROW_BYTES], "row of dots", (row) => head.print(mirrored(row))],
        A3: [[1], "status"],
        A4: [[1], "quality"],
        A6: [[11], "open or close a picture", picture],
        AF: [[2], "energy"],
        BD: [[1], "speed"],
        BE: [[1], "picture or text mode"],
        BF: [undefined, "row of dots, as runs", printRuns],
      }),
    },
    realTime: {
      [`${prefix} 0xA3 NUL`]: {
        size: 0,
        run: (trouble) => reply(0xa3, (trouble && STATUS_BITS[trouble]) ?? 0, 0, 0),
      },
    },
    bufferChanged,
    reset,
  };
}

const FAULT_CODES: Partial<Record<Trouble, number>> = { "too-hot": 0x04, "battery-empty": 0x08 };
const DEGREES = 30;

/** Its rows come unframed, after the frame that counts them. */
export function mxw01(machine: Machine, profile: RollProfile): Firmware {
  const head = rasterHead(machine, profile);
  const { prefix, commands, reply, bufferChanged, reset } = framing(machine, [0x22, 0x21]);
  let rowsOwed = 0;

  function start(payload: Uint8Array): void {
    if (byte(payload, 2) !== 0x30 || byte(payload, 3) !== 0)
      return machine.flag("the virtual printer prints no greys");
    rowsOwed = word(payload);
    reply(0xa9, 0);
  }

  function printRow(row: Uint8Array): void {
    rowsOwed--;
    head.print(mirrored(row));
  }

  function tellStatus(trouble: Trouble | undefined): void {
    const fault = trouble ? [1, FAULT_CODES[trouble] ?? 0x01] : [0, 0];
    reply(0xa1, 0, 0, 0, trouble === "battery-empty" ? 0 : BATTERY_PERCENT, DEGREES, 0, ...fault);
  }

  return {
    commands: commands({
      A1: [[1], "status"],
      A2: [[1], "darkness"],
      A9: [[4, 6], "rows follow", start],
      AD: [[1], "print them", () => reply(0xaa, 0)],
    }),
    unframed: () => (rowsOwed > 0 ? [ROW_BYTES, "row of dots", printRow] : undefined),
    realTime: { [`${prefix} 0xA1 NUL`]: { size: 0, run: tellStatus } },
    bufferChanged,
    reset() {
      rowsOwed = 0;
      reset();
    },
  };
}
