import { type Address, checkOptions, choiceOption, wholeOption } from "../address.js";
import type { SerialSettings } from "../contract.js";
import { localPath } from "../file/path.js";

/** The options are those of CUPS's serial back end, and `pace`. */
export function serialAddress(address: Address) {
  const isComPort = /^COM\d+$/i.test(address.authority ?? "");
  const path = isComPort ? address.authority! : localPath(address, "serial:/dev/ttyUSB0 or serial:COM1");
  checkOptions(address, ["baud", "bits", "parity", "stop", "flow", "pace"]);
  const flow = choiceOption(address, "flow", ["soft", "hard", "rtscts", "dtrdsr", "none"]) ?? "soft";
  const bits = choiceOption(address, "bits", ["7", "8"]) === "7" ? 7 : 8;
  const parity =
    choiceOption(address, "parity", ["none", "even", "odd", "space", "mark"]) ??
    (bits === 7 ? "even" : "none");
  const stopBits = choiceOption(address, "stop", ["1", "2"]) === "2" ? 2 : 1;
  // Seven bits and a parity bit that is always 0 are eight bits; one that is always 1 is a stop bit.
  const framing: Pick<SerialSettings, "bits" | "parity" | "stopBits"> =
    parity === "space"
      ? { bits: 8, parity: "none", stopBits }
      : parity === "mark"
        ? { bits: 7, parity: "none", stopBits: 2 }
        : { bits, parity, stopBits };
  return {
    settings: {
      path,
      baud: wholeOption(address, "baud", 50, 4_000_000) ?? 9600,
      flow: flow === "rtscts" ? "hard" : flow,
      ...framing,
    },
    /** True where the line cannot carry a byte's top bit. */
    sevenBit: framing.bits === 7 || parity === "space",
    /** Bytes a second. */
    pace: wholeOption(address, "pace", 1, 1_000_000),
  };
}
