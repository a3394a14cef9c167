import { fstatSync, readlinkSync, statSync, writeSync } from "node:fs";
import { errorCode } from "../../src/model/errors.js";
import { fileError } from "../../src/model/file-errors.js";
import type { Connection, Destination } from "../contract.js";
import { attempt, interrupted, Lifeline } from "../lifeline.js";
import { nodeKey, openInTurn } from "../lock.js";
import { checkHoldsNoDocument } from "./guard.js";
import { type OpenFile, openInPlace, openReplacement, orNothing } from "./replace.js";

const cannotWrite = (name: string, cause: unknown) => fileError("write", name, cause, "printer");

/** `mustWait` says whether other output has to go first. */
function fileConnection(
  name: string,
  file: OpenFile,
  backlogBytes: number,
  mustWait?: () => boolean,
): Connection {
  const lifeline = new Lifeline(name);
  let closing: Promise<void> | undefined;
  const orLose = <T>(call: () => T) => {
    try {
      return call();
    } catch (error) {
      if (errorCode(error) === "EAGAIN") return undefined;
      throw lifeline.lose(cannotWrite(name, error));
    }
  };
  const take = (bytes: Uint8Array) => (mustWait?.() ? 0 : (orLose(() => file.write(bytes)) ?? 0));
  return {
    write: (bytes, signal) => lifeline.write(bytes, signal, take),
    drain: (signal) => lifeline.until(() => (orLose(file.keep), true), signal),
    backlogBytes: () => backlogBytes,
    lost: lifeline.lost,
    close() {
      lifeline.close();
      return (closing ??= attempt(file.close));
    },
  };
}

/** An ordinary file. The job takes its place when it has drained, so two jobs need no lock. */
export function fileDestination(path: string): Destination {
  return {
    kind: "line",
    name: path,
    isFile: true,
    path,
    async open(signal, options) {
      if (signal.aborted) throw interrupted(path);
      checkHoldsNoDocument(path);
      try {
        return fileConnection(path, options?.live ? openInPlace(path) : openReplacement(path), 0);
      } catch (error) {
        throw cannotWrite(path, error);
      }
    },
  };
}

/**
 * Only a named pipe or a device is locked. A shell's own pipe belongs to one command line, and a lock would add
 * milliseconds to the start of each.
 */
function outputKeys(fd: number): string[] {
  const stats = orNothing(() => fstatSync(fd));
  if (!stats || process.platform === "win32" || process.stdout.isTTY) return [];
  const isDevice = stats.isCharacterDevice() && stats.rdev !== orNothing(() => statSync("/dev/null").rdev);
  const isNamedPipe = stats.isFIFO() && orNothing(() => readlinkSync(`/proc/self/fd/${fd}`).startsWith("/"));
  return isDevice || isNamedPipe ? [nodeKey(stats)] : [];
}

/** Goes past `process.stdout`, whose pending write to a full pipe would keep the process alive after Ctrl-C. */
export function standardOutput(): Destination {
  const name = "standard output";
  const claim = () => {
    // Asking for the stream makes a pipe non-blocking. A worker thread's has no descriptor.
    const fd = process.stdout.fd ?? 1;
    const file: OpenFile = { write: (bytes) => writeSync(fd, bytes), keep() {}, close() {} };
    // A pipe may lead to a program that holds any amount.
    const open = async () => fileConnection(name, file, Infinity, () => process.stdout.writableLength > 0);
    return { keys: outputKeys(fd), open };
  };
  return {
    kind: "line",
    name,
    isFile: true,
    open: (signal, options) => openInTurn(name, signal, options, claim),
  };
}
