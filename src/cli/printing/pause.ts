import { openSync } from "node:fs";
import { createInterface } from "node:readline";
import { ReadStream } from "node:tty";
import { interrupted } from "../../deliver/events.js";
import { inputError } from "../../model/errors.js";

function openKeyboard(): ReadStream {
  try {
    return new ReadStream(openSync(process.platform === "win32" ? "CONIN$" : "/dev/tty", "r"));
  } catch (cause) {
    const mend = "Name a file, so that standard input is free, or run it on a terminal.";
    throw inputError(`--pause has nowhere to read Enter from. ${mend}`, { cause });
  }
}

/** Waits for Enter between hand-fed sheets: on standard input, or on the terminal if the reading took that. */
export function openPause(inputIsTaken: boolean): { beforePage(page: number): Promise<void>; close(): void } {
  const input = inputIsTaken ? openKeyboard() : process.stdin;
  const lines = createInterface({ input, terminal: false });
  const entered = lines[Symbol.asyncIterator]();
  return {
    async beforePage(page) {
      process.stderr.write(`Load a sheet for page ${page}, then press Enter.\n`);
      if ((await entered.next()).done) throw interrupted();
    },
    close() {
      lines.close();
      input.destroy();
    },
  };
}
