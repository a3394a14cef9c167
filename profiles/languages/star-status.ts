// From the appendix on automatic status in Star's Line Mode Command Specifications.
import type { PrinterStatus, Trouble } from "../../src/model/printer.js";
import type { Reply, StatusDialect } from "../contract.js";
import { ESC, toBytes } from "./command-set.js";

/** ESC ACK SOH. */
const REAL_TIME_STATUS = ESC + "\x06\x01";
/** ETB. It waits for the printing before it to end, then counts up a number that the status carries. */
const UPDATE_ETB_STATUS = "\x17";

// Each is a byte's index in the status and its bits.
const ETB_EXECUTED = [2, 0x02] as const;
const OFFLINE = [2, 0x08] as const;
const COVER_OPEN = [2, 0x20] as const;
const MECHANISM_ERROR = [3, 0x2c] as const;
const PAPER_PATH_ERROR = [4, 0x0e] as const;
const PAPER_NEAR_END = [5, 0x06] as const;
const PAPER_END = [5, 0x08] as const;
const ETB_COUNTER_INDEX = 7;
const ETB_COUNTER_VALUES = 32;
const SHORTEST_STATUS = 7;

const isHeader = (value: number) => (value & 0x91) === 0x01;
/** Network interfaces set bit 7 of the second byte. */
const isBody = (value: number) => (value & 0x11) === 0x00;
/** The header's length and the ETB counter are both written in bits 1 to 3, 5 and 6. */
const fiveBits = (value: number) => ((value >> 1) & 0x07) | ((value >> 2) & 0x18);
const has = (frame: number[], [index, bits]: readonly [number, number]) => (frame[index]! & bits) !== 0;

function readStatus(frame: number[]): PrinterStatus {
  let trouble: Trouble | undefined;
  if (has(frame, COVER_OPEN)) trouble = "cover-open";
  else if (has(frame, PAPER_END)) trouble = "paper-out";
  else if (has(frame, MECHANISM_ERROR) || has(frame, PAPER_PATH_ERROR)) trouble = "error";
  else if (has(frame, OFFLINE)) trouble = "offline";
  return { ...(trouble && { trouble }), ...(has(frame, PAPER_NEAR_END) && { paperLow: true }) };
}

function parser(): (received: Uint8Array) => Reply[] {
  let frame: number[] = [];
  let lastCount: number | undefined;

  // The counter runs on from earlier jobs, so the first status only says where it stands. Switching the printer
  // off and on sets it to 0 and leaves the ETB bit clear.
  function readCounter(): Reply[] {
    if (frame.length <= ETB_COUNTER_INDEX) return [];
    const count = fiveBits(frame[ETB_COUNTER_INDEX]!);
    const since = (count - (lastCount ?? count) + ETB_COUNTER_VALUES) % ETB_COUNTER_VALUES;
    lastCount = count;
    if (since > 0 && count === 0 && !has(frame, ETB_EXECUTED)) return [{ kind: "restarted" }];
    return Array<Reply>(since).fill({ kind: "confirmed" });
  }

  return (received) => {
    const replies: Reply[] = [];
    for (const value of received) {
      if (isHeader(value)) frame = fiveBits(value) >= SHORTEST_STATUS ? [value] : [];
      else if (frame.length > 0 && isBody(value) && frame.push(value) === fiveBits(frame[0]!)) {
        replies.push(...readCounter(), { kind: "status", status: readStatus(frame) });
        frame = [];
      }
    }
    return replies;
  };
}

export const starStatus: StatusDialect = {
  query: toBytes(REAL_TIME_STATUS),
  confirmations: [{ request: () => toBytes(UPDATE_ETB_STATUS), labelled: false, needsQuery: true }],
  parser,
};
