// Phomemo M02, T02 and M08F.
import type { Printer, RollProfile, Trouble } from "../../../src/model/printer.js";
import type { Reply, StatusDialect } from "../../contract.js";
import { defuser } from "../../encode/bitmap.js";
import { byte, ESC, toBytes } from "../command-set.js";
import { bands, battery, hex, inBytes, type RasterSet } from "./raster-set.js";

const INITIALIZE = ESC + "@";
const WAKE = hex("10 FF FE 01");
const M02_DARKNESS = { light: hex("1F 11 02 03"), normal: hex("1F 11 02 04"), dark: hex("1F 11 02 06") };
const M08F_DARKNESS = { light: hex("1B 4E 04 01"), normal: hex("1B 4E 04 05"), dark: hex("1B 4E 04 06") };
/** It counts dot rows on the M08F. On the M02 and its kin the unit varies. */
const feed = (count: number) => ESC + "d" + byte(count);
const ASK = { battery: hex("1F 11 08"), lid: hex("1F 11 12"), paper: hex("1F 11 11") };
/** A printer that has lost bytes takes dots for commands, and 1F 11 15 has destroyed one. No picture holds 1F 11. */
const defuse = defuser(/\x1f(?=\x11|$)/g, "\x3f");

// Every reply is 1A, a subject and a value.
const REPLY = /\x1a([\x03-\x06])(.)/gs;
const BATTERY = 0x04;
const PAPER = 0x06;
/** The paper sensor cannot be trusted while the lid is open, so that comes first. */
const TROUBLES: [subject: number, value: number, Trouble][] = [
  [0x05, 0x99, "cover-open"],
  [PAPER, 0x88, "paper-out"],
  [0x03, 0xa9, "too-hot"],
];
/** A battery that is nearly empty may give a code in place of its percentage. */
const BATTERY_CODES: Record<number, number> = { 0xa1: 10, 0xa2: 5, 0xa3: 3, 0xa4: 0 };

const parser: StatusDialect["parser"] = () => {
  const values = new Map<number, number>();
  const troubleNow = () => TROUBLES.find(([subject, value]) => values.get(subject) === value)?.[2];
  let held = "";

  /** The paper's reply ends the answer to a query. Any other counts only if it brings news. */
  function read(subject: number, value: number): Reply[] {
    const before = troubleNow();
    values.set(subject, subject === BATTERY ? (BATTERY_CODES[value] ?? value) : value);
    const [trouble, percent = Infinity] = [troubleNow(), values.get(BATTERY)];
    if (subject !== PAPER && (!trouble || trouble === before)) return [];
    return [
      { kind: "status", status: { ...(trouble && { trouble }), ...(percent <= 100 && battery(percent)) } },
    ];
  }

  return (received, afterPause) => {
    const text = (afterPause ? "" : held) + Buffer.from(received).toString("latin1");
    const found = [...text.matchAll(REPLY)];
    held = text.slice(Math.max(text.length - 2, (found.at(-1)?.index ?? -3) + 3));
    return found.flatMap(([, subject, value]) => read(subject!.charCodeAt(0), value!.charCodeAt(0)));
  };
};

const status: StatusDialect = {
  query: toBytes(ASK.battery + ASK.lid + ASK.paper),
  confirmations: [],
  mayDropRows: true,
  parser,
};
const print = (dotRows: string[]) => bands(dotRows, defuse);

export function m02({ settings }: Printer, { wake }: RollProfile): RasterSet {
  const opening = (wake ? WAKE : "") + INITIALIZE + M02_DARKNESS[settings.darkness];
  return { opening, closing: "", print, status };
}

export function m08f({ settings }: Printer): RasterSet {
  const opening = INITIALIZE + M08F_DARKNESS[settings.darkness];
  return { opening, closing: "", print, skip: (dots) => inBytes(dots, feed), status };
}
