// The printers that Windows lets a program open like a file, as `copy /b` does: LPT1 and \\HOST\SHARE.
import { constants, createWriteStream } from "node:fs";
import { open } from "node:fs/promises";
import { errorCode, errorMessage, printerError } from "../../src/model/errors.js";
import { busyWithProgram } from "../advice.js";
import type { Connection, Destination } from "../contract.js";
import { attempt, Lifeline } from "../lifeline.js";
import { openInTurn } from "../lock.js";
import { streamWriter } from "../stream-writer.js";
import { queueDestination } from "./spooler.js";
import { systemSpooler } from "./winspool.js";

async function openPort(name: string, path: string, flags: number): Promise<Connection> {
  // Given a string, Node would end such a path with a backslash, as if it were a disk's root.
  const file = await open(Buffer.from(path), flags).catch((cause: unknown) => {
    if (errorCode(cause) === "EBUSY") throw busyWithProgram(name, cause);
    const message = `cannot open ${name} (${errorCode(cause)}). Check its name and your right to use it; \`platen devices\` lists the printers that Windows has.`;
    throw printerError(message, { cause });
  });
  const lifeline = new Lifeline(name);
  const lose = (cause: unknown) =>
    lifeline.lose(
      printerError(`lost ${name}: ${errorMessage(cause)}. Check that the printer is on and online.`, {
        cause,
      }),
    );
  const stream = createWriteStream("", { fd: file.fd, autoClose: false }).on("error", lose);
  const writer = streamWriter(stream, lifeline, lose);
  return {
    write: (bytes, signal) => lifeline.write(bytes, signal, writer.take),
    drain: (signal) => lifeline.until(() => writer.held() === 0, signal),
    // A port can be redirected to a share, whose spooler takes any amount.
    backlogBytes: () => Infinity,
    lost: lifeline.lost,
    async close() {
      await attempt(() => lifeline.until(() => writer.held() === 0));
      lifeline.close();
      await attempt(() => file.close());
    },
  };
}

function portDestination(name: string, path: string, flags: number): Destination {
  const claim = { keys: [path.toUpperCase()], open: () => openPort(name, path, flags) };
  return {
    kind: "line",
    name,
    isFile: false,
    open: (signal, options) => openInTurn(name, signal, options, () => claim),
  };
}

export function lptDestination(port: string): Destination {
  return portDestination(port, `\\\\.\\${port}`, constants.O_WRONLY);
}

/** Through the spooler, which gives the job a number, if that can open the share. */
export async function shareDestination(share: string): Promise<Destination> {
  try {
    (await systemSpooler()).open(share).close();
    return queueDestination(share, share);
  } catch {
    return portDestination(share, share, constants.O_WRONLY | constants.O_CREAT);
  }
}
