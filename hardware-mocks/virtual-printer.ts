import type { Printer } from "../src/model/printer.js";
import { Interpreter, type Problem } from "./interpreter.js";

export type { Problem };

/** One command, or one run of text. */
export interface ListedCommand {
  offset: number;
  bytes: Uint8Array;
  /** The manual's mnemonic, its first arguments in decimal, and what it does. It holds no control character. */
  meaning: string;
}

/** What a printer that has just been switched on makes of a byte stream. */
export function interpret(bytes: Uint8Array, printer: Printer) {
  const interpreter = new Interpreter(printer);
  interpreter.write(bytes);
  let commands: ListedCommand[] | undefined;
  return {
    paper: interpreter.paper.snapshot(),
    problems: interpreter.problems(),
    /** Covers every byte of the stream. It is worked out when first read. */
    get commands() {
      return (commands ??= listCommands(bytes, printer));
    },
  };
}

function listCommands(bytes: Uint8Array, printer: Printer): ListedCommand[] {
  const commands: ListedCommand[] = [];
  let end = 0;
  const list = (offset: number, length: number, meaning: string) => {
    end = offset + length;
    commands.push({ offset, bytes: bytes.subarray(offset, end), meaning });
  };
  new Interpreter(printer, { list }).write(bytes);
  if (end < bytes.length) list(end, bytes.length - end, "cut short by the end of the stream");
  return commands;
}
