import { readSync, writeSync } from "node:fs";
import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { oneLine } from "../../src/text/controls.js";
import { errorCode, errorMessage } from "../../src/model/errors.js";
import type { SerialBus, SerialLine } from "../contract.js";
import { sysfsText } from "../file/device.js";
import { busyWithProgram, moduleMissing, spoolerRoute } from "../advice.js";

type Events = Parameters<SerialBus["open"]>[1];
type Port = Awaited<ReturnType<Awaited<ReturnType<typeof loadBinding>>["open"]>>;
type Flow = Pick<SerialLine, "write"> & { stop(): void };

const REPLY_POLL_MS = 10;
/** More than the transmit buffer of a UART or of the common USB adapters. */
const ADAPTER_BYTES = 4096;
/** These report an empty queue while another program or a radio link still holds the bytes. */
const RELAYED = /^\/dev\/(pts\/|ttys\d|rfcomm)/;

/** serialport gives the system's wording and no code. Windows denies access to a port that is in use. */
const OPEN_ERRORS: [RegExp, string][] = [
  [/No such (file|device)|File not found/i, "ENOENT"],
  [/Permission denied|not permitted/i, "EACCES"],
  [/Cannot lock port|busy|Access denied/i, "EBUSY"],
];

async function loadBinding() {
  try {
    return (await import("serialport")).SerialPort.binding;
  } catch (error) {
    throw moduleMissing("serialport", spoolerRoute(), error);
  }
}

const isBlocked = (error: unknown) => ["EAGAIN", "EINTR"].includes(errorCode(error) ?? "");

/**
 * Uses the non-blocking descriptor directly. serialport's own write cannot say how much has gone, and its reads
 * and writes share one poller, so that a reply in the middle of a blocked write hangs that write.
 */
function unixFlow(fd: number, events: Events): Flow {
  const buffer = Buffer.alloc(1024);
  const timer = setInterval(() => {
    let count;
    try {
      count = readSync(fd, buffer);
      if (count === 0) throw new Error("the port hung up");
    } catch (error) {
      if (isBlocked(error)) return;
      clearInterval(timer);
      return events.lost(error);
    }
    events.received(Buffer.from(buffer.subarray(0, count)));
  }, REPLY_POLL_MS);
  return {
    write(bytes) {
      try {
        return writeSync(fd, bytes);
      } catch (error) {
        if (isBlocked(error)) return 0;
        throw error;
      }
    },
    stop: () => clearInterval(timer),
  };
}

function windowsFlow(port: Port, events: Events): Flow {
  let writing = false;
  const read = async () => {
    while (port.isOpen) {
      const { buffer, bytesRead } = await port.read(Buffer.alloc(1024), 0, 1024);
      events.received(buffer.subarray(0, bytesRead));
    }
  };
  read().catch(events.lost);
  return {
    write(bytes) {
      if (writing) return 0;
      writing = true;
      port.write(Buffer.from(bytes)).then(() => (writing = false), events.lost);
      return bytes.length;
    },
    // Closing the port ends its read.
    stop() {},
  };
}

/** serialport asks udevadm, which small systems lack, and lists 32 ports that are not there. */
export async function linuxPorts(sys = "/sys"): ReturnType<SerialBus["list"]> {
  const ports = [];
  for (const name of await readdir(`${sys}/class/tty`).catch(() => [])) {
    const folder = `${sys}/class/tty/${name}`;
    const device = await realpath(`${folder}/device`).catch(() => undefined);
    // Type 0 is PORT_UNKNOWN: a name with no UART behind it.
    if (device === undefined || (await sysfsText(`${folder}/type`)) === "0") continue;
    // The USB device is one folder above a ttyACM's interface, and two above a ttyUSB's port.
    const usb = async (file: string) =>
      (await sysfsText(`${device}/../${file}`)) ?? (await sysfsText(`${device}/../../${file}`));
    const description = [await usb("manufacturer"), await usb("product")].filter(Boolean).join(" ");
    ports.push({ path: `/dev/${name}`, description });
  }
  return ports;
}

/**
 * Whether another program has locked a port, as terminal programs do. serialport finds that out only after it has
 * changed the port's settings under that program. Linux lists each lock with MAJOR:MINOR:INODE (proc_locks(5)).
 */
async function isLocked(path: string): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) return false;
  const hex = (number: number) => number.toString(16).padStart(2, "0");
  const file = ` ${hex((stats.dev >> 8) & 0xfff)}:${hex((stats.dev & 0xff) | ((stats.dev >>> 12) & 0xfff00))}:${stats.ino} `;
  return (await readFile("/proc/locks", "latin1").catch(() => "")).includes(file);
}

/** This machine's serial ports, through the serialport package. */
export const systemSerial: SerialBus = {
  async list() {
    if (process.platform === "linux") return linuxPorts();
    const ports = await (await loadBinding()).list();
    return ports.map(({ path, manufacturer }) => ({ path, description: oneLine(manufacturer ?? "") }));
  },

  async open({ path, baud, bits, parity, stopBits, flow }, events) {
    const binding = await loadBinding();
    if (await isLocked(path)) throw busyWithProgram(path);
    const port = await binding
      .open({
        path,
        baudRate: baud,
        dataBits: bits,
        parity,
        stopBits,
        rtscts: flow === "hard",
        // `xon` heeds the printer's XOFF. `xoff` would send our own, even in the middle of graphics.
        xon: flow === "soft",
        xoff: false,
      })
      .catch((cause: unknown) => {
        const message = errorMessage(cause).replace(/^Error:? /, "");
        const code = OPEN_ERRORS.find(([pattern]) => pattern.test(message))?.[1];
        throw Object.assign(new Error(message, { cause }), { code });
      });
    const relayed = RELAYED.test(await realpath(path).catch(() => path));
    const { write, stop } =
      process.platform === "win32" ? windowsFlow(port, events) : unixFlow(port.fd!, events);
    return {
      hiddenBytes: relayed ? Infinity : ADAPTER_BYTES,
      write,
      drain: () => port.drain(),
      discard: () => port.flush(),
      dataSetReady: async () => (await port.get()).dsr,
      close() {
        stop();
        return port.close();
      },
    };
  },
};
