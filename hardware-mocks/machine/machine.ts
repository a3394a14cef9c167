import type { Printer, Trouble } from "../../src/model/printer.js";
import type { Carriage, Face } from "./carriage.js";
import type { Characters } from "./characters.js";
import type { Command, Commands, Size } from "./command.js";
import type { PaperPath } from "./paper-path.js";
import type { UserCharacters } from "./user-characters.js";

/** The parts of a printer that its commands work. */
export interface Machine {
  printer: Printer;
  paper: PaperPath;
  carriage: Carriage;
  characters: Characters;
  userCharacters: UserCharacters;
  /** Notes a problem with the command that is running. */
  flag(message: string): void;
  /** Sends bytes to the host. */
  reply(bytes: ArrayLike<number>): void;
}

/** One printer language, bound to one machine. */
export interface Firmware {
  commands: Commands;
  /** Sets every mode as it is at power-on. */
  reset(): void;
  /** Absent on a printer with no fonts, where every byte belongs to a command. */
  face?(twoByte?: boolean): Face;
  /** How to take the next bytes, while they are data that an earlier command announced. */
  unframed?(): Command | undefined;
  /** Told how full the buffer is, from 0 to 1, so that it can ask the host to stop. */
  bufferChanged?(share: number): void;
  /** What it does when a character does not fit. The default is a new line. */
  wrap?(): void;
  /** Commands that act as they arrive, ahead of the buffer and even inside another command's data. */
  realTime?: Record<string, RealTimeCommand>;
  /** Called when the printer stops or is ready again. */
  statusChanged?(trouble: Trouble | undefined): void;
}

export interface RealTimeCommand {
  size: 0 | 1;
  /** `last` is the command's last byte. */
  run?(trouble: Trouble | undefined, last: number): void;
}

/** A command that a real printer obeys, but whose effect on the paper is not drawn. */
export function notShown(machine: Machine, size: Size, does: string): Command {
  return [size, does, () => machine.flag(`the virtual printer does not show this (${does})`)];
}

/** Runs a reset or a cancel, which loses whatever waits in the line buffer. */
export function losingLine(machine: Machine, does: string, run: () => void): Command {
  return [
    0,
    does,
    () => {
      if (machine.carriage.holdsInk) machine.flag("throws away a line that was not yet printed");
      run();
    },
  ];
}

export function hasGraphics(machine: Machine): boolean {
  if (!machine.printer.profile.graphics) machine.flag("this printer has no graphics");
  return machine.printer.profile.graphics;
}
