// Phomemo M02, T02 and M08F, and PeriPage. They borrow a few commands from ESC/POS, and have no type.
import type { RollProfile, Trouble } from "../../../src/model/printer.js";
import { byte, type Commands } from "../../machine/command.js";
import type { Firmware, Machine } from "../../machine/machine.js";
import { BATTERY_PERCENT, harmful, rasterHead } from "./head.js";

const MOST_BAND_ROWS = 255;
/** About 2 mm, as measured on an M02X. */
const M02_FEED_DOTS = 16;

export function phomemo(machine: Machine, profile: RollProfile): Firmware {
  const isM08f = profile.language === "phomemo-m08f";
  const tellPaper = (trouble?: Trouble) => machine.reply([0x1a, 0x06, trouble === "paper-out" ? 0x88 : 0x89]);
  const tellLid = (trouble?: Trouble) => machine.reply([0x1a, 0x05, trouble === "cover-open" ? 0x99 : 0x98]);
  const tellBattery = (trouble?: Trouble) =>
    machine.reply([0x1a, 0x04, trouble === "battery-empty" ? 0 : BATTERY_PERCENT]);
  // The virtual owner puts the next sheet in at once.
  const head = rasterHead(machine, profile, () => [tellPaper("paper-out"), tellPaper()]);
  let told: Trouble | undefined;

  function statusChanged(trouble: Trouble | undefined): void {
    const changed = [told, trouble];
    told = trouble;
    if (changed.includes("too-hot")) machine.reply([0x1a, 0x03, trouble === "too-hot" ? 0xa9 : 0xa8]);
    if (changed.includes("cover-open")) tellLid(trouble);
    if (changed.includes("paper-out")) tellPaper(trouble);
  }

  const commands: Commands = {
    "ESC @": [0, "reset"],
    "GS v 0": head.band(MOST_BAND_ROWS),
    "ESC d": [1, "feed", (args) => head.feed(byte(args) * (isM08f ? 1 : M02_FEED_DOTS))],
    "US DC1 DC1": [0, "paper status"],
    "US DC1 DC2": [0, "lid status"],
    "US DC1 BS": [0, "battery status"],
    "US DC1 NAK": harmful(machine, "has destroyed a printer"),
    "US DC1 SI": harmful(machine, "restarts the printer for a firmware update"),
    ...(isM08f
      ? { "ESC N EOT": [1, "darkness"] }
      : { "US DC1 STX": [1, "darkness"], "DLE 0xFF 0xFE SOH": [0, "wake"] }),
  };
  const realTime = {
    "US DC1 DC1": { size: 0, run: tellPaper },
    "US DC1 DC2": { size: 0, run: tellLid },
    "US DC1 BS": { size: 0, run: tellBattery },
  } as const;
  return { commands, realTime, statusChanged, reset: () => void (told = undefined) };
}

export function peripage(machine: Machine, profile: RollProfile): Firmware {
  const head = rasterHead(machine, profile);
  const [size, does, printBand] = head.band(Infinity);
  let isOpen = false;

  const commands: Commands = {
    "DLE 0xFF 0xFE SOH": [12, "open", () => (isOpen = true)],
    "DLE 0xFF 0xFE E": [0, "close", () => (isOpen = false)],
    "DLE 0xFF DLE NUL": [
      1,
      "darkness",
      (args) => byte(args) > 2 && machine.flag("the darkness is out of range"),
    ],
    "GS v 0": [
      size,
      does,
      (args) => (isOpen ? printBand!(args) : machine.flag("the printer has not been opened")),
    ],
    "ESC J": [1, "feed", (args) => head.feed(byte(args))],
    "DLE 0xFF 0 DC1": [0, "name", () => machine.reply(Buffer.from("PeriPage"))],
    "DLE 0xFF SP 0xF1": [0, "firmware", () => machine.reply(Buffer.from(`V1.00_${profile.dotsPerInch}dpi`))],
    "DLE 0xFF P 0xF1": [0, "battery status"],
    "DLE 0xFF SP 0xF4": harmful(machine, "rewrites the serial number"),
  };
  const tellBattery = (trouble?: Trouble) =>
    machine.reply([0, trouble === "battery-empty" ? 0 : BATTERY_PERCENT]);
  return {
    commands,
    realTime: { "DLE 0xFF P 0xF1": { size: 0, run: tellBattery } },
    reset: () => void (isOpen = false),
  };
}
