import { constants, readSync, writeSync } from "node:fs";
import { type FileHandle, open, readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import { isatty } from "node:tty";
import { oneLine } from "../../src/text/controls.js";
import { errorCode, errorMessage, inputError, PlatenError, printerError } from "../../src/model/errors.js";
import { fileTrouble } from "../../src/model/file-errors.js";
import { sleep } from "../../src/model/sleep.js";
import type { Trouble } from "../../src/model/printer.js";
import type { Connection, Destination } from "../contract.js";
import { accessAdvice, SEE_DEVICES, spoolerRoute } from "../advice.js";
import { dropStaleReplies, nextTransfer, TRANSFER_BYTES } from "../usb/transfer.js";
import { attempt, interrupted, Lifeline } from "../lifeline.js";

/** Linux's usblp and lp drivers have habits of their own; `other` is a named pipe or any other device. */
type DeviceKind = "usblp" | "parallel" | "other";
/** From the kernel's devices.txt. */
const LINUX_MAJORS: Record<number, DeviceKind> = { 6: "parallel", 180: "usblp" };
/** What lp's write means by its errors (lp_check_status in drivers/char/lp.c). */
const PARALLEL_TROUBLE: Record<string, Trouble> = { ENOSPC: "paper-out", EIO: "offline" };
const REPLY_POLL_MS = 20;
/** usblp does not report that an unplugging ended its last write. The device vanishes within this time, though. */
const UNPLUG_NOTICE_MS = 300;
/** How long a named pipe's reader gets to start. */
const READER_WAIT_MS = 3000;

export function isSerialPort(path: string): PlatenError {
  const message = `${path} is a serial port, which needs its speed and handshake. Use 'serial:${path}?baud=9600&flow=soft' with the printer's own settings.`;
  return inputError(message);
}

export function cannotOpen(path: string, cause: unknown): PlatenError {
  const code = errorCode(cause) ?? "";
  let message = `cannot open ${path}: ${errorMessage(cause)}. ${SEE_DEVICES}.`;
  if (["ENOENT", "ENODEV", "ENXIO"].includes(code))
    message = `there is no printer at ${path}. ${SEE_DEVICES}.`;
  if (code === "EBUSY")
    message = `${path} is busy with another program. Wait for it to finish. ${spoolerRoute()}.`;
  if (code === "EACCES" || code === "EPERM") {
    message = `access to ${path} is denied. ${accessAdvice(path, `KERNEL=="${basename(path)}"`)}.`;
  }
  return printerError(message, { cause });
}

/** A printer's device file or a named pipe. It is never created, and no write to it blocks. */
export function deviceDestination(path: string): Destination {
  return {
    kind: "line",
    name: path,
    isFile: false,
    async open(signal) {
      try {
        return await openDevice(path, signal);
      } catch (error) {
        throw error instanceof PlatenError ? error : cannotOpen(path, error);
      }
    },
  };
}

async function openDevice(path: string, signal: AbortSignal): Promise<Connection> {
  if (signal.aborted) throw interrupted(path);
  const stats = await stat(path);
  if (!stats.isCharacterDevice() && !stats.isFIFO()) {
    const mend = stats.isFile()
      ? "A redirection made while the printer was off leaves such a file: remove it and plug the printer in again"
      : SEE_DEVICES;
    throw printerError(`${path} is not a printer's device. ${mend}.`);
  }
  const [major, minor] = [(stats.rdev >> 8) & 0xfff, stats.rdev & 0xff];
  const kind = (process.platform === "linux" && LINUX_MAJORS[major]) || "other";
  const file = stats.isFIFO() ? await openPipe(path, signal) : await openNode(path, kind);
  const connection = deviceConnection(file, path, kind);
  if (kind !== "usblp") return connection;
  const deviceId = () => sysfsText(`/sys/dev/char/${major}:${minor}/device/ieee1284_id`);
  return { ...connection, deviceId };
}

async function openNode(path: string, kind: DeviceKind): Promise<FileHandle> {
  const { O_RDWR, O_WRONLY, O_NONBLOCK, O_NOCTTY } = constants;
  const file = await open(path, (kind === "usblp" ? O_RDWR : O_WRONLY) | O_NONBLOCK | O_NOCTTY);
  if (isatty(file.fd)) {
    await file.close();
    throw isSerialPort(path);
  }
  if (kind === "usblp")
    await dropStaleReplies((ms) => sleep(ms).then(async () => (await file.read()).bytesRead));
  return file;
}

async function openPipe(path: string, signal: AbortSignal): Promise<FileHandle> {
  for (const deadline = performance.now() + READER_WAIT_MS; !signal.aborted; await sleep(REPLY_POLL_MS)) {
    try {
      return await open(path, constants.O_WRONLY | constants.O_NONBLOCK);
    } catch (cause) {
      if (errorCode(cause) !== "ENXIO") throw cause;
      if (performance.now() < deadline) continue;
      throw printerError(`nothing is reading the pipe ${path}. Start its reader first.`, {
        cause,
      });
    }
  }
  throw interrupted(path);
}

/** One line of /sys or /proc, or undefined where there is none. */
export async function sysfsText(path: string): Promise<string | undefined> {
  return oneLine(await readFile(path, "latin1").catch(() => "")).trim() || undefined;
}

export function deviceConnection(file: FileHandle, name: string, kind: DeviceKind): Connection {
  const lifeline = new Lifeline(name);
  let trouble: Trouble | undefined;
  const lose = (cause: unknown) => {
    const reason =
      errorCode(cause) === "EPIPE"
        ? fileTrouble(cause)
        : `the system reports ${errorCode(cause) ?? errorMessage(cause)}. Check that the printer is on and plugged in`;
    return lifeline.lose(printerError(`lost ${name}: ${reason}.`, { cause }));
  };
  /** Resolves with undefined while the device holds back. */
  const offer = async (bytes: Uint8Array) => {
    try {
      // usblp never blocks, and `drain` needs the empty write that only writeSync makes. lp can block for seconds.
      const count = kind === "usblp" ? writeSync(file.fd, bytes) : (await file.write(bytes)).bytesWritten;
      trouble = undefined;
      return count;
    } catch (error) {
      const code = errorCode(error) ?? "";
      trouble = kind === "parallel" ? PARALLEL_TROUBLE[code] : undefined;
      if (trouble || code === "EAGAIN" || code === "EINTR") return undefined;
      throw lose(error);
    }
  };
  const connection: Connection = {
    write: (bytes, signal) =>
      lifeline.write(
        bytes,
        signal,
        async (rest) => (await offer(kind === "usblp" ? nextTransfer(rest) : rest)) ?? 0,
      ),
    async drain(signal) {
      if (kind !== "usblp") return lifeline.until(() => true, signal);
      // Closing cancels the last transfer. An empty write fails for as long as that is under way.
      const idle = async () => (await offer(new Uint8Array())) !== undefined;
      if (!(await lifeline.until(idle, signal))) return false;
      await lifeline.nap(UNPLUG_NOTICE_MS);
      return lifeline.until(idle);
    },
    backlogBytes: () => ({ usblp: TRANSFER_BYTES, parallel: 0, other: Infinity })[kind],
    lost: lifeline.lost,
    async close() {
      lifeline.close();
      await attempt(() => file.close());
    },
  };
  if (kind === "parallel") connection.portStatus = async () => trouble && { trouble };
  if (kind === "usblp") {
    connection.listen = (listener) => void pollReplies(file.fd, lifeline, listener, lose);
  }
  return connection;
}

async function pollReplies(
  fd: number,
  lifeline: Lifeline,
  listener: (received: Uint8Array) => void,
  lose: (cause: unknown) => void,
): Promise<void> {
  const buffer = Buffer.alloc(1024);
  for (; !lifeline.ended.aborted; await lifeline.nap(REPLY_POLL_MS)) {
    let count = 0;
    try {
      count = readSync(fd, buffer);
    } catch (error) {
      // Any other error means no reply: EAGAIN for now, EINVAL from a one-way printer for good.
      if (errorCode(error) === "ENODEV") lose(error);
    }
    if (count > 0) listener(Buffer.from(buffer.subarray(0, count)));
  }
}
