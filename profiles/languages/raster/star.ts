// Star's raster mode, which is all that the TSP100 and TSP143 have before the IV.
import { defuser } from "../../encode/bitmap.js";
import { ESC, word } from "../command-set.js";
import { starStatus } from "../star-status.js";
import { inBytes, type RasterSet, withoutBlankEnd } from "./raster-set.js";

/** Numbers are decimal digits, ended by NUL. */
const setting = (letter: string, number: number) => `${ESC}*r${letter}${number}\x00`;
/** The status request may not be used while automatic status is on. */
const AUTOMATIC_STATUS_OFF = ESC + "\x1ea\x00";
const RESET = ESC + "*rR";
const ENTER = ESC + "*rA";
const LEAVE = ESC + "*rB";
const CONTINUOUS_PAPER = setting("P", 0);
const NO_CUT_AT_END_OF_JOB = setting("E", 1);
const PARTIAL_CUT_AT_END_OF_PAGE = setting("F", 13);
const END_PAGE = ESC + "\x0c\x00";
/** ESC ACK SOH asks for the status, and ESC ACK CAN resets the printer. */
const defuse = defuser(/\x1b(?=\x06)/g, "\x1f");

function printRow(dotRow: string): string {
  const data = withoutBlankEnd(dotRow) || "\x00";
  return "b" + word(data.length) + defuse(data);
}

export function starRaster(): RasterSet {
  const setUp = CONTINUOUS_PAPER + NO_CUT_AT_END_OF_JOB + PARTIAL_CUT_AT_END_OF_PAGE;
  return {
    opening: AUTOMATIC_STATUS_OFF + RESET + ENTER + setUp,
    closing: LEAVE,
    print: (dotRows) => dotRows.map(printRow).join(""),
    skip: (dots) => inBytes(dots, (count) => setting("Y", count)),
    cut: END_PAGE,
    // ETB is known to confirm only outside raster mode, and to leave that would end the job.
    status: { ...starStatus, confirmations: [] },
  };
}
