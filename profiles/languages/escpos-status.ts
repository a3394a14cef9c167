import type { PrinterStatus, RollProfile, Trouble } from "../../src/model/printer.js";
import type { Confirmation, Reply, StatusDialect } from "../contract.js";
import { byte, GS, toBytes } from "./command-set.js";

/** DLE EOT n. */
const realTimeStatus = (n: number) => byte(0x10, 0x04, n);
const PRINTER = { n: 1, offline: 0x08 };
const OFFLINE_CAUSE = { n: 2, coverOpen: 0x04, paperEnd: 0x20, error: 0x40 };
const PAPER_SENSOR = { n: 4, nearEnd: 0x0c, end: 0x60 };

/** GS r 1. Its reply is of use only for the time at which it comes. */
const TRANSMIT_STATUS: Confirmation = {
  request: () => toBytes(GS + "r\x01"),
  labelled: false,
  needsQuery: false,
};
/** GS ( H, function 48. */
const PROCESS_ID: Confirmation = {
  request: (label) => toBytes(GS + "(H" + byte(6, 0, 48, 48) + label),
  labelled: true,
  needsQuery: false,
};

// Every longer reply is a block: a header, usually an identifier, data, and NUL.
const PROCESS_ID_BLOCK = "\x37\x22";
const POWER_ON_BLOCK = "\x3b\x31";
/** Longer than any block's start that is read. */
const KEPT_BLOCK_BYTES = 8;
const XON_XOFF = [0x11, 0x13];

const isRealTimeReply = (value: number) => (value & 0x93) === 0x12;
const beginsBlock = (value: number) => (value & 0x91) === 0x11;
/** Another program may have left Automatic Status Back on. The three bytes after its first look like queued replies. */
const beginsAutomaticStatus = (value: number) => (value & 0x93) === 0x10;
/** A reply to GS r 1 with the paper present, whether or not it is near its end. */
const isQueuedReply = (value: number) => [0x00, 0x03].includes(value & 0x9f);

/** Each sensor is reported in two bits, which are always alike. */
function isPaperSensorReply(value: number): boolean {
  return [PAPER_SENSOR.nearEnd, PAPER_SENSOR.end].every((pair) => [0, pair].includes(value & pair));
}

function readStatus(printer: number, cause: number, paper: number): PrinterStatus {
  let trouble: Trouble | undefined;
  // An open cover lifts the paper off its sensor on many models, so it is the truer cause.
  if (cause & OFFLINE_CAUSE.coverOpen) trouble = "cover-open";
  else if (cause & OFFLINE_CAUSE.paperEnd || paper & PAPER_SENSOR.end) trouble = "paper-out";
  else if (cause & OFFLINE_CAUSE.error) trouble = "error";
  else if (printer & PRINTER.offline) trouble = "offline";
  return { ...(trouble && { trouble }), ...(paper & PAPER_SENSOR.nearEnd && { paperLow: true }) };
}

function readBlock(block: string): Reply[] {
  if (block.startsWith(PROCESS_ID_BLOCK)) return [{ kind: "confirmed", label: block.slice(2) }];
  return block === POWER_ON_BLOCK ? [{ kind: "restarted" }] : [];
}

const parser: StatusDialect["parser"] = () => {
  // The three answers to a query differ only in their order.
  let answers: number[] = [];
  let block = "";
  let bytesToPass = 0;

  function read(value: number): Reply[] {
    if (XON_XOFF.includes(value)) return [];
    // A block holds no control codes, so an answer that is one shows that the block's NUL was lost.
    if (block && !(value < 0x20 && isRealTimeReply(value))) {
      const whole = block;
      block = value === 0 ? "" : (block + byte(value)).slice(0, KEPT_BLOCK_BYTES);
      return value === 0 ? readBlock(whole) : [];
    }
    block = beginsBlock(value) ? byte(value) : "";
    const isPassed = bytesToPass > 0 && (value & 0x90) === 0;
    bytesToPass = beginsAutomaticStatus(value) ? 3 : isPassed ? bytesToPass - 1 : 0;
    if (isQueuedReply(value)) return isPassed ? [] : [{ kind: "confirmed" }];
    if (!isRealTimeReply(value) || answers.push(value) < 3) return [];
    const [printer, cause] = answers as [number, number];
    const inStep = isPaperSensorReply(value);
    answers = inStep ? [] : answers.slice(1);
    return inStep ? [{ kind: "status", status: readStatus(printer, cause, value) }] : [];
  }

  return (received, afterPause) => {
    if (afterPause) answers = [];
    return Array.from(received).flatMap(read);
  };
};

export function escposStatusOf(profile: RollProfile): StatusDialect {
  return {
    query: toBytes([PRINTER, OFFLINE_CAUSE, PAPER_SENSOR].map(({ n }) => realTimeStatus(n)).join("")),
    // A clone that is given an Epson's profile may still lack GS ( H.
    confirmations: profile.numberedConfirmations ? [PROCESS_ID, TRANSMIT_STATUS] : [TRANSMIT_STATUS],
    parser,
  };
}
