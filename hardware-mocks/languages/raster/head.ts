import type { RollProfile } from "../../../src/model/printer.js";
import { fromRows } from "../../machine/bitmaps.js";
import { byte, type Command, word } from "../../machine/command.js";
import type { Machine } from "../../machine/machine.js";
import { HAIR } from "../../machine/paper-path.js";

/** What a virtual printer's battery holds, unless it is made to run out. */
export const BATTERY_PERCENT = 80;

/** The head of a printer that has no fonts. `onSheetEnd` is told when a single sheet has left it. */
export function rasterHead(machine: Machine, profile: RollProfile, onSheetEnd?: () => void) {
  const { paper, printer } = machine;
  const dot = 1 / profile.dotsPerInch;

  function feed(rows: number): void {
    paper.feed(rows * dot);
    if (!profile.singleSheets || paper.y < printer.formInches - HAIR) return;
    paper.cut();
    onSheetEnd?.();
  }

  /** Rows of `rowBytes` bytes each, with the leftmost dot in the highest bit. */
  function print(data: Uint8Array, rowBytes = data.length, rows = 1): void {
    if (8 * rowBytes > profile.widthDots) machine.flag("is wider than the head, and does not print");
    else if (data.some(Boolean)) {
      if (profile.singleSheets && paper.y + rows * dot > printer.formInches + HAIR)
        machine.flag("runs past the end of the sheet, and that part is lost");
      paper.add({
        kind: "dots",
        x: 0,
        y: paper.y,
        dotWidth: dot,
        dotHeight: dot,
        ...fromRows(data, 8 * rowBytes),
      });
    }
    feed(rows);
  }

  /** The arguments of `GS v 0`: a mode, the bytes of a row, the rows, and the dots. */
  const band = (mostRows: number): Command => [
    (args) => 5 + word(args, 1) * word(args, 3),
    (args) => `band, ${8 * word(args, 1)} by ${word(args, 3)} dots`,
    (args) => {
      if (byte(args) !== 0) machine.flag("the virtual printer does not enlarge a band");
      if (word(args, 3) > mostRows) machine.flag(`a band may have at most ${mostRows} rows`);
      print(args.subarray(5), word(args, 1), word(args, 3));
    },
  ];

  return { feed, print, band };
}

/** A command that is known only for the harm that it does. */
export function harmful(machine: Machine, does: string): Command {
  return [0, does, () => machine.flag(`${does}, and must never be sent`)];
}
