import { errorMessage } from "../../src/model/errors.js";
import type { PrinterStatus } from "../../src/model/printer.js";
import type { Address } from "../address.js";
import type { Connection, Destination, UsbBus, UsbHandle } from "../contract.js";
import { parallelDestination } from "../file/path.js";
import { systemUsb } from "./bus.js";
import { chooseUsbPrinter, usbChoice } from "./choice.js";
import { PRINTER_CLASS, readDeviceId, usbFailure, type UsbPrinter } from "./printers.js";
import { dropStaleReplies, nextTransfer } from "./transfer.js";
import { attempt, interrupted, Lifeline, within } from "../lifeline.js";

// USB Device Class Definition for Printing Devices 1.1, section 4.2.2.
const GET_PORT_STATUS = 1;
const PAPER_EMPTY = 0x20;
const SELECTED = 0x10;
const NO_ERROR = 0x08;
/** Many printers answer a read at once with no bytes. */
const EMPTY_REPLY_MS = 50;

export function usbDestination(address: Address, bus: UsbBus = systemUsb): Destination {
  // CUPS's older form, usb:/dev/usb/lp0.
  if (!address.authority && address.path.startsWith("/dev/")) return parallelDestination(address);
  const choice = usbChoice(address);
  return {
    kind: "line",
    name: address.text,
    isFile: false,
    async open(signal) {
      if (signal.aborted) throw interrupted(address.text);
      return openPrinter(await chooseUsbPrinter(bus, choice), address.text);
    },
  };
}

function portStatus(byte: number | undefined): PrinterStatus | undefined {
  // A printer that leaves the request unimplemented may send a zero, which would read as offline for ever.
  if (!byte) return undefined;
  if (byte & PAPER_EMPTY) return { trouble: "paper-out" };
  if (!(byte & SELECTED)) return { trouble: "offline" };
  return byte & NO_ERROR ? {} : { trouble: "error" };
}

async function openPrinter(printer: UsbPrinter, name: string): Promise<Connection> {
  const { device, face } = printer;
  let handle: UsbHandle | undefined;
  let detached = false;
  const release = async () => {
    await attempt(() => handle?.release(face), 2000);
    if (detached) await attempt(() => handle?.attachKernelDriver(face));
    await attempt(() => handle?.close());
  };
  try {
    handle = device.open();
    detached = handle.detachKernelDriver(face);
    await handle.claim(face);
  } catch (error) {
    await release();
    throw usbFailure(device, error);
  }
  const read = (ms: number) =>
    within([], ms, async (limit) => (await handle.bulkIn(face.bulkIn!, limit)).length);
  if (face.bulkIn !== undefined) await dropStaleReplies(read);
  return usbConnection(handle, printer, name, release);
}

function usbConnection(
  handle: UsbHandle,
  { device, face }: UsbPrinter,
  name: string,
  release: () => Promise<void>,
): Connection {
  const lifeline = new Lifeline(name);
  let listener: ((received: Uint8Array) => void) | undefined;
  let closing: Promise<void> | undefined;
  /** A printer that cannot answer can still print, so only an unplugging counts. */
  const unanswered = (error: unknown) => {
    if (errorMessage(error).includes("NO_DEVICE")) lifeline.lose(usbFailure(device, error));
    return new Uint8Array();
  };
  const readReplies = async (endpoint: number) => {
    while (!lifeline.ended.aborted) {
      const reply = await handle.bulkIn(endpoint, lifeline.ended).catch(unanswered);
      if (reply.length > 0) listener?.(reply);
      else await lifeline.nap(EMPTY_REPLY_MS);
    }
  };

  const connection: Connection = {
    write: (bytes, signal) =>
      lifeline.write(bytes, signal, (rest) =>
        within([signal, lifeline.ended], Infinity, (stop) =>
          handle.bulkOut(face.bulkOut!, nextTransfer(rest), stop).catch((error: unknown) => {
            throw lifeline.lose(usbFailure(device, error));
          }),
        ),
      ),
    // The printer acknowledges each packet, so what was taken has arrived.
    drain: (signal) => lifeline.until(() => true, signal),
    backlogBytes: () => 0,
    lost: lifeline.lost,
    close() {
      lifeline.close();
      return (closing ??= release());
    },
  };
  if (face.bulkIn !== undefined) {
    void readReplies(face.bulkIn);
    connection.listen = (next) => void (listener = next);
  }
  if (face.classCode === PRINTER_CLASS) {
    connection.deviceId = () => readDeviceId(handle, face);
    connection.portStatus = async () =>
      portStatus((await handle.classRequest(GET_PORT_STATUS, face.number, 1).catch(unanswered))[0]);
  }
  return connection;
}
