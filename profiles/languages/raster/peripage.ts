// PeriPage A6 and A6+.
import type { Printer } from "../../../src/model/printer.js";
import type { Reply, StatusDialect } from "../../contract.js";
import { defuser } from "../../encode/bitmap.js";
import { byte, ESC, toBytes } from "../command-set.js";
import { bands, battery, hex, inBytes, type RasterSet } from "./raster-set.js";

const OPEN = hex("10 FF FE 01") + "\x00".repeat(12);
const CLOSE = hex("10 FF FE 45");
const DARKNESS = { light: hex("10 FF 10 00 00"), normal: hex("10 FF 10 00 01"), dark: hex("10 FF 10 00 02") };
const feedDots = (dots: number) => ESC + "J" + byte(dots);
const ASK_BATTERY = hex("10 FF 50 F1");
/** A printer that has lost bytes takes dots for commands, and one of them rewrites its serial number. */
const defuse = defuser(/\x10(?=\xff|$)/g, "\x18");

/** The answer is 00 and a percentage. No source gives a query for the paper or the lid. */
const parser: StatusDialect["parser"] = () => {
  let begun = false;
  return (received, afterPause) => {
    if (afterPause) begun = false;
    return Array.from(received).flatMap((value): Reply[] => {
      const isAnswer = begun && value <= 100;
      begun = !begun && value === 0;
      return isAnswer ? [{ kind: "status", status: battery(value) }] : [];
    });
  };
};

export function peripage({ settings }: Printer): RasterSet {
  return {
    opening: OPEN + DARKNESS[settings.darkness],
    closing: CLOSE,
    print: (dotRows) => bands(dotRows, defuse, OPEN),
    skip: (dots) => inBytes(dots, feedDots),
    status: { query: toBytes(ASK_BATTERY), confirmations: [], parser },
  };
}
