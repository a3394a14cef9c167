import type { PrinterStatus, Profile, Trouble } from "../../src/model/printer.js";
import type { Reply, StatusDialect } from "../contract.js";
import { byte, GS, toBytes } from "./command-set.js";

/** DLE EOT n. */
const realTimeStatus = (n: number) => byte(0x10, 0x04, n);
const PRINTER = { n: 1, offline: 0x08 };
const OFFLINE_CAUSE = { n: 2, coverOpen: 0x04, paperEnd: 0x20, error: 0x40 };
const PAPER_SENSOR = { n: 4, nearEnd: 0x0c, end: 0x60 };
/** GS r 1. Its reply is of use only for the time at which it comes. */
const TRANSMIT_STATUS = GS + "r\x01";

const isRealTimeReply = (value: number) => (value & 0x93) === 0x12;
const isQueuedReply = (value: number) => (value & 0x90) === 0x00;
/** Another program may have left Automatic Status Back on. The three bytes after its first look like queued replies. */
const beginsAutomaticStatus = (value: number) => (value & 0x93) === 0x10;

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

function parser(): (received: Uint8Array) => Reply[] {
  // The three answers to a query differ only in their order.
  let answers: number[] = [];
  let bytesToPass = 0;
  return (received) => {
    const replies: Reply[] = [];
    for (const value of received) {
      if (isQueuedReply(value)) {
        if (bytesToPass > 0) bytesToPass--;
        else replies.push({ kind: "confirmed" });
      } else if (beginsAutomaticStatus(value)) bytesToPass = 3;
      else if (isRealTimeReply(value) && answers.push(value) === 3) {
        const inStep = isPaperSensorReply(value);
        if (inStep) replies.push({ kind: "status", status: readStatus(answers[0]!, answers[1]!, value) });
        answers = inStep ? [] : answers.slice(1);
      }
    }
    return replies;
  };
}

export const escposStatusOf: (profile: Profile) => StatusDialect = () => ({
  query: toBytes([PRINTER, OFFLINE_CAUSE, PAPER_SENSOR].map(({ n }) => realTimeStatus(n)).join("")),
  confirm: toBytes(TRANSMIT_STATUS),
  parser,
});
