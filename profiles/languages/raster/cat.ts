// Cat printers: the GB01 and its kin, and the MXW01, which shares their frames but not their commands.
import type { Printer, PrinterStatus, RollProfile, Trouble } from "../../../src/model/printer.js";
import type { Reply, StatusDialect } from "../../contract.js";
import { byte, toBytes, word } from "../command-set.js";
import { battery, hex, inBytes, type RasterSet } from "./raster-set.js";

const MARK = { cat: hex("51 78"), mxw01: hex("22 21") };
const CRC_POLYNOMIAL = 0x07;
const HEAD_BYTES = 6;
/** No known reply is longer, so a greater length shows that bytes were lost. */
const LONGEST_PAYLOAD = 32;
const FLOW = { command: 0xae, stop: 0x10 };

function crc(payload: string): number {
  let value = 0;
  for (let at = 0; at < payload.length; at++) {
    value ^= payload.charCodeAt(at);
    for (let bit = 0; bit < 8; bit++) value = ((value << 1) ^ (value & 0x80 ? CRC_POLYNOMIAL : 0)) & 0xff;
  }
  return value;
}

const framer = (mark: string) => (command: number, payload: string) =>
  mark + byte(command, 0) + word(payload.length) + payload + byte(crc(payload), 0xff);

const REVERSED = Array.from({ length: 256 }, (_, value) =>
  byte(parseInt([...value.toString(2).padStart(8, "0")].reverse().join(""), 2)),
);
/** These printers have the left dot in the lowest bit. */
const reversed = (dotRow: string) => dotRow.replace(/[^\0]/g, (dots) => REVERSED[dots.charCodeAt(0)]!);

/** A reply may lack its CRC and its last byte, so each is read as soon as its payload is whole. */
function dialect(query: string, readStatus: (frame: Buffer) => PrinterStatus): StatusDialect {
  function read(frame: Buffer): Reply[] {
    if (frame.length === HEAD_BYTES) return [];
    if (frame[2] === FLOW.command) return [{ kind: "flow", stop: frame[HEAD_BYTES] === FLOW.stop }];
    return frame[2] === query.charCodeAt(2) ? [{ kind: "status", status: readStatus(frame) }] : [];
  }
  function parser() {
    let held = Buffer.alloc(0);
    return (received: Uint8Array, afterPause?: boolean) => {
      const replies: Reply[] = [];
      held = Buffer.concat(afterPause ? [received] : [held, received]);
      while (held.length >= HEAD_BYTES) {
        const length = held.readUInt16LE(4);
        const isFrame =
          Object.values(MARK).includes(held.toString("latin1", 0, 2)) && length <= LONGEST_PAYLOAD;
        if (isFrame && held.length < HEAD_BYTES + length) break;
        if (isFrame) replies.push(...read(held.subarray(0, HEAD_BYTES + length)));
        held = held.subarray(isFrame ? HEAD_BYTES + length : 1);
      }
      return replies;
    };
  }
  return { query: toBytes(query), confirmations: [], mayDropRows: true, parser };
}

const catFrame = framer(MARK.cat);
const feedRows = (rows: number) => catFrame(0xa1, word(rows));
const printRow = (dotRow: string) => catFrame(0xa2, reversed(dotRow));
const ASK_STATUS = catFrame(0xa3, "\x00");
const QUALITY = catFrame(0xa4, "\x33");
const OPEN_PICTURE = catFrame(0xa6, hex("AA 55 17 38 44 5F 5F 5F 44 38 2C"));
const CLOSE_PICTURE = catFrame(0xa6, hex("AA 55 17 00 00 00 00 00 00 00 17"));
const energy = (value: number) => catFrame(0xaf, word(value));
const SPEED = { printing: catFrame(0xbd, "\x1e"), feeding: catFrame(0xbd, "\x19") };
const PICTURE_MODE = catFrame(0xbe, "\x00");
const WAKE = "\x12" + ASK_STATUS;
const ENERGY = { light: 8000, normal: 12_000, dark: 17_500 };
/** An open lid also lifts the paper off its sensor, so it comes first. */
const CAT_TROUBLES: [bit: number, Trouble][] = [
  [0x02, "cover-open"],
  [0x01, "paper-out"],
  [0x04, "too-hot"],
];
const BATTERY_LOW = 0x08;

const catStatus = dialect(ASK_STATUS, (frame) => {
  const [, trouble] = CAT_TROUBLES.find(([bit]) => frame[HEAD_BYTES]! & bit) ?? [];
  return { ...(trouble && { trouble }), ...(frame[HEAD_BYTES]! & BATTERY_LOW && { batteryLow: true }) };
});

export function cat({ settings }: Printer, { wake, lacks }: RollProfile): RasterSet {
  const setUp = QUALITY + OPEN_PICTURE + energy(ENERGY[settings.darkness]) + PICTURE_MODE + SPEED.printing;
  return {
    opening: (wake ? WAKE : "") + setUp,
    closing: SPEED.feeding + CLOSE_PICTURE,
    print: (dotRows) => dotRows.map(printRow).join(""),
    skip: lacks?.includes("A1") ? undefined : (dots) => inBytes(dots, feedRows),
    status: catStatus,
  };
}

const mxw01Frame = framer(MARK.mxw01);
const setDarkness = (value: number) => mxw01Frame(0xa2, byte(value));
/** The rows follow with no frames. The Bluetooth driver sends them on, and waits for the printer's replies. */
const startRows = (count: number) => mxw01Frame(0xa9, word(count) + hex("30 00"));
const FLUSH = mxw01Frame(0xad, "\x00");
/** 5D is the middle. Some drivers take 100 as the top of the scale. */
const MXW01_DARKNESS = { light: 0x40, normal: 0x5d, dark: 0x64 };
/** Counted from the frame's first byte. */
const MXW01_REPLY = { battery: 9, hasFault: 12, fault: 13 };
const MXW01_FAULTS: Record<number, Trouble> = {
  0x01: "paper-out",
  0x09: "paper-out",
  0x04: "too-hot",
  0x08: "battery-empty",
};
/** About five seconds of sending, which is what a resume may print twice. */
const EXCHANGE_DOTS = 400;

const mxw01Status = dialect(mxw01Frame(0xa1, "\x00"), (frame) => {
  const percent = frame[MXW01_REPLY.battery];
  const trouble = frame[MXW01_REPLY.hasFault] && (MXW01_FAULTS[frame[MXW01_REPLY.fault] ?? 0] ?? "error");
  return { ...(trouble && { trouble }), ...(percent !== undefined && percent <= 100 && battery(percent)) };
});

export function mxw01({ settings }: Printer): RasterSet {
  return {
    opening: setDarkness(MXW01_DARKNESS[settings.darkness]),
    closing: "",
    print: (dotRows) => startRows(dotRows.length) + reversed(dotRows.join("")) + FLUSH,
    leastDots: EXCHANGE_DOTS,
    status: mxw01Status,
  };
}
