import { closeSync, openSync, writeSync } from "node:fs";
import { errorCode, errorMessage, PlatenError } from "../../src/model/errors.js";
import type { Destination } from "../contract.js";
import { attempt, interrupted, Lifeline } from "../lifeline.js";

function cannotWrite(name: string, cause: unknown): PlatenError {
  const forbidden = "permission is denied. Choose a place that you may write to";
  const causes: Record<string, string> = {
    EPIPE: "the program that was reading it has ended. Check that program",
    ENOSPC: "the disk is full. Free some space",
    EDQUOT: "your disk quota is used up. Free some space",
    EROFS: "the disk is read-only. Choose another place",
    EACCES: forbidden,
    EPERM: forbidden,
  };
  const reason = causes[errorCode(cause) ?? ""] ?? errorMessage(cause);
  return new PlatenError("printer", `cannot write to ${name}: ${reason}.`, { cause });
}

interface Descriptor {
  open(): number;
  release(fd: number): void;
  /** Whether earlier output must go first. */
  held?(): boolean;
  backlogBytes: number;
}

function descriptorDestination(name: string, descriptor: Descriptor): Destination {
  return {
    kind: "line",
    name,
    isFile: true,
    async open(signal) {
      if (signal.aborted) throw interrupted(name);
      const watch = new Lifeline(name);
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
          throw watch.lose(cannotWrite(name, error));
        }
      };
      return {
        write: (bytes, signal) => watch.write(bytes, signal, take),
        drain: (signal) => watch.until(() => true, signal),
        backlogBytes: () => descriptor.backlogBytes,
        lost: watch.lost,
        close() {
          watch.close();
          return (closing ??= attempt(() => descriptor.release(fd)));
        },
      };
    },
  };
}

/** An ordinary file, which is made or emptied when it is opened. */
export function fileDestination(path: string): Destination {
  return descriptorDestination(path, {
    open: () => openSync(path, "w"),
    release: closeSync,
    backlogBytes: 0,
  });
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
