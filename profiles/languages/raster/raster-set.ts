import type { StatusDialect } from "../../contract.js";
import { byte, GS, word } from "../command-set.js";

/**
 * One language's commands for a printer that is sent only dots. A dot row is as wide as the head: one character for
 * eight dots, the left one in the highest bit. Every command sent is one that the sources in docs/raster.md give,
 * because some that they do not give destroy a printer.
 */
export interface RasterSet {
  opening: string;
  closing: string;
  /** Prints dot rows, and feeds by them. */
  print(dotRows: string[]): string;
  /** Feeds by a number of dot rows. Absent where blank rows have to be printed. */
  skip?: (dots: number) => string;
  /** The fewest dot rows that are worth a `print`, where each makes the printer stop. */
  leastDots?: number;
  /** Feeds the last row past the blade, and cuts. */
  cut?: string;
  status?: StatusDialect;
}

/** Some firmware ignores the high byte of a count. */
const MOST = 255;

/** Repeats a command that takes a count of up to 255 until they add up to `count`. */
export function inBytes(count: number, command: (count: number, before: number) => string): string {
  let commands = "";
  for (let done = 0; done < count; done += MOST) commands += command(Math.min(MOST, count - done), done);
  return commands;
}

export const hex = (text: string): string => byte(...text.split(" ").map((each) => parseInt(each, 16)));

/** `GS v 0`, as Phomemo and PeriPage take it from ESC/POS. */
export function bands(dotRows: string[], defuse: (data: string) => string, beforeEach = ""): string {
  return inBytes(dotRows.length, (rows, before) => {
    const data = dotRows.slice(before, before + rows).join("");
    return beforeEach + GS + "v0\x00" + word(data.length / rows) + word(rows) + defuse(data);
  });
}

/** At this charge and below, print begins to fade. */
const LOW_PERCENT = 10;

export const battery = (percent: number) => ({
  batteryPercent: percent,
  ...(percent <= LOW_PERCENT && { batteryLow: true }),
});

export const withoutBlankEnd = (dotRow: string): string => dotRow.replace(/(?<!\0)\0+$/, "");
