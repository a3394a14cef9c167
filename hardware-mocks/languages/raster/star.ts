// Star's raster mode, as on a TSP100.
import type { RollProfile } from "../../../src/model/printer.js";
import { closedBy, type Command, type Commands, counted } from "../../machine/command.js";
import type { Firmware, Machine } from "../../machine/machine.js";
import { starStatus } from "../star-status.js";
import { rasterHead } from "./head.js";

/** What may end a page or a job. */
const ENDINGS = { default: 0, none: 1, tearBar: 3, fullCut: 9, partialCut: 13 };

export function starRaster(machine: Machine, profile: RollProfile): Firmware {
  const { paper } = machine;
  const head = rasterHead(machine, profile);
  const status = starStatus(machine);
  const powerOnEndings = () => ({ page: ENDINGS.default, job: ENDINGS.default });
  let [inRasterMode, hasPrinted, endings] = [false, false, powerOnEndings()];

  function end(ending: number): void {
    if (!hasPrinted || ending === ENDINGS.none) return;
    hasPrinted = false;
    paper.feedToBlade();
    if (ending !== ENDINGS.tearBar && profile.cutter) paper.cut();
  }

  const inMode =
    (run: (args: Uint8Array) => unknown) =>
    (args: Uint8Array): unknown =>
      inRasterMode ? run(args) : machine.flag("is ignored outside raster mode");

  /** Its argument is decimal digits and NUL. */
  const numbered = (does: string, run?: (number: number) => unknown): Command => [
    closedBy(0),
    does,
    inMode((args) => {
      const digits = Buffer.from(args).toString("latin1", 0, args.length - 1);
      if (/^\d{1,5}$/.test(digits)) run?.(Number(digits));
      else machine.flag("its number is not in decimal digits");
    }),
  ];

  const ending = (of: "page" | "job") =>
    numbered(`what ends a ${of}`, (number) => {
      if (Object.values(ENDINGS).includes(number)) endings[of] = number;
      else machine.flag("the ending is unknown");
    });

  function printRow(args: Uint8Array): void {
    hasPrinted = true;
    head.print(args.subarray(2));
  }

  function leave(): void {
    end(endings.job);
    inRasterMode = false;
  }

  const { "ESC ACK SOH": query, ETB, "ESC RS a": automaticStatus } = status.commands;
  const commands: Commands = {
    "ESC ACK SOH": query!,
    ETB: ETB!,
    "ESC RS a": automaticStatus!,
    "ESC * r R": [0, "reset the raster settings", () => (endings = powerOnEndings())],
    "ESC * r A": [0, "enter raster mode", () => (inRasterMode = true)],
    "ESC * r B": [0, "end the job and leave raster mode", leave],
    "ESC * r P": numbered(
      "page length",
      (rows) => rows > 0 && machine.flag("only continuous paper is shown"),
    ),
    "ESC * r Y": numbered("skip rows", head.feed),
    "ESC * r E": ending("job"),
    "ESC * r F": ending("page"),
    "ESC * r Q": numbered("speed"),
    "ESC FF NUL": [0, "end the page", inMode(() => end(endings.page))],
    b: [counted, "row of dots", inMode(printRow)],
  };

  function reset(): void {
    [inRasterMode, hasPrinted, endings] = [false, false, powerOnEndings()];
    status.reset();
  }

  return { commands, reset, realTime: status.realTime, statusChanged: status.changed };
}
