import { readdir } from "node:fs/promises";
import { errorMessage } from "../src/model/errors.js";
import type { Buses, FoundPrinter, SerialBus, UsbBus } from "./contract.js";
import { cupsQueues } from "./spooler/cups-server.js";
import { sysfsText } from "./file/device.js";
import { systemSerial } from "./serial/bus.js";
import { systemUsb } from "./usb/bus.js";
import { usbPrinters } from "./usb/choice.js";
import { namesInId, usbAddress } from "./usb/printers.js";

function found(
  destination: string,
  names: { maker?: string; model?: string },
  otherwise: string,
  deviceId?: string,
) {
  const { maker = "", model = "" } = names;
  const description = (model.startsWith(maker) ? model : `${maker} ${model}`).trim() || otherwise;
  return { destination, description, ...(deviceId && { deviceId }) };
}

async function onUsb(bus: UsbBus, notes: string[]): Promise<FoundPrinter[]> {
  return (await usbPrinters(bus)).map((printer) => {
    if (printer.failure) notes.push(printer.failure.message);
    const { maker, model, deviceId } = printer;
    const id = deviceId ?? (maker && model && `MFG:${maker};MDL:${model};`);
    return found(usbAddress(printer), printer, "USB printer", id);
  });
}

/** Linux's usblp and lp devices. Their ids are read from /sys and /proc, so no device is opened. */
export async function deviceFiles(root = ""): Promise<FoundPrinter[]> {
  const printersIn = async (folder: string) =>
    (await readdir(`${root}/sys/class/${folder}`).catch(() => [])).filter((name) => /^lp\d+$/.test(name));
  const printers = [];
  for (const name of await printersIn("usbmisc")) {
    const id = await sysfsText(`${root}/sys/class/usbmisc/${name}/device/ieee1284_id`);
    printers.push(found(`/dev/usb/${name}`, namesInId(id), "USB printer", id));
  }
  for (const name of await printersIn("printer")) {
    const id = await sysfsText(`${root}/proc/sys/dev/parport/parport${name.slice(2)}/autoprobe`);
    printers.push(found(`/dev/${name}`, namesInId(id), "parallel port", id));
  }
  return printers;
}

/** Nothing is sent to a serial port, so what is on it stays unknown. */
async function onSerial(bus: SerialBus): Promise<FoundPrinter[]> {
  return (await bus.list()).map(({ path, description }) => ({
    destination: `serial:${path}`,
    description: description ? `serial port (${description})` : "serial port",
  }));
}

/** The printers on this machine's ports and in its CUPS. `notes` says where it could not look, and why. */
export async function findPrinters(buses: Buses = {}) {
  const notes: string[] = [];
  const look = (where: string, search: Promise<FoundPrinter[]>) =>
    search.catch((error: unknown) => {
      notes.push(`${where} are not listed: ${errorMessage(error)}`);
      return [];
    });
  const lists = await Promise.all([
    look("USB printers", onUsb(buses.usb ?? systemUsb, notes)),
    deviceFiles(),
    look("serial ports", onSerial(buses.serial ?? systemSerial)),
    look("CUPS queues", cupsQueues()),
  ]);
  return { printers: lists.flat(), notes };
}
