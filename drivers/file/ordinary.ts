import { closeSync, openSync, writeSync } from "node:fs";
import { errorCode } from "../../src/model/errors.js";
import { fileError } from "../../src/model/file-errors.js";
import type { Destination } from "../contract.js";
import { attempt, interrupted, Lifeline } from "../lifeline.js";

const cannotWrite = (name: string, cause: unknown) => fileError("write", name, cause, "printer");

interface Descriptor {
  open(): number;
  release(fd: number): void;
  /** Whether earlier output must go first. */
  held?(): boolean;
  backlogBytes: number;
}

function descriptorDestination(name: string, descriptor: Descriptor): Destination & { kind: "line" } {
  return {
    kind: "line",
    name,
    isFile: true,
    async open(signal) {
      if (signal.aborted) throw interrupted(name);
      const lifeline = new Lifeline(name);
      let fd: number;
      let closing: Promise<void> | undefined;
      try {
        fd = descriptor.open();
      } catch (error) {
        throw cannotWrite(name, error);
      }
      const take = (bytes: Uint8Array) => {
        try {
          return descriptor.held?.() ? 0 : writeSync(fd, bytes);
        } catch (error) {
          if (errorCode(error) === "EAGAIN") return 0;
          throw lifeline.lose(cannotWrite(name, error));
        }
      };
      return {
        write: (bytes, signal) => lifeline.write(bytes, signal, take),
        drain: (signal) => lifeline.until(() => true, signal),
        backlogBytes: () => descriptor.backlogBytes,
        lost: lifeline.lost,
        close() {
          lifeline.close();
          return (closing ??= attempt(() => descriptor.release(fd)));
        },
      };
    },
  };
}

/** An ordinary file, which is made or emptied when it is opened. */
export function fileDestination(path: string): Destination {
  const descriptor = { open: () => openSync(path, "w"), release: closeSync, backlogBytes: 0 };
  return { ...descriptorDestination(path, descriptor), path };
}

/** Goes past `process.stdout`, whose pending write to a full pipe would keep the process alive after Ctrl-C. */
export function standardOutput(): Destination {
  return descriptorDestination("standard output", {
    // Asking for the stream makes a pipe non-blocking. A worker thread's has no descriptor.
    open: () => process.stdout.fd ?? 1,
    release() {},
    held: () => process.stdout.writableLength > 0,
    // A pipe may lead to a program that holds any amount.
    backlogBytes: Infinity,
  });
}
