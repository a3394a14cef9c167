import { printerError } from "../../src/model/errors.js";
import { type Address, badAddress, checkOptions, unescapePart, wholeOption } from "../address.js";
import type { UsbBus } from "../contract.js";
import { SEE_DEVICES } from "../advice.js";
import { identify, printingInterface, usbAddress, usbIds, type UsbPrinter } from "./printers.js";

/** What an address asks for. One that asks for nothing means the only printer there is. */
export interface UsbChoice {
  text: string;
  ids?: string;
  names?: { maker: string; model: string };
  serial?: string;
  interfaceNumber?: number;
}

export function usbChoice(address: Address): UsbChoice {
  // macOS adds `location`.
  checkOptions(address, ["serial", "interface"], ["location"]);
  const choice = {
    text: address.text,
    serial: address.options.get("serial") || undefined,
    interfaceNumber: wholeOption(address, "interface", 0, 255),
  };
  const target = `${unescapePart(address.authority ?? "")}${address.path}`.replace(/\/$/, "");
  if (target === "") return choice;
  const ids = /^(?:0x)?([\da-f]{1,4}):(?:0x)?([\da-f]{1,4})$/i.exec(target)?.slice(1);
  if (ids) return { ...choice, ids: ids.map((id) => id.toLowerCase().padStart(4, "0")).join(":") };
  const [, maker, model] = /^([^/]+)\/(.+)$/.exec(target) ?? [];
  if (maker && model) return { ...choice, names: { maker, model } };
  throw badAddress(
    address,
    "names no USB printer",
    "Write it as usb://04b8:0005; `platen devices` lists them",
  );
}

/** As CUPS writes names into a URI: two makers are shortened, and a model does not repeat its maker. */
function plainNames({ maker = "Unknown", model = "Printer" }: { maker?: string; model?: string }): string {
  const short = maker
    .toLowerCase()
    .replace("hewlett-packard", "hp")
    .replace("lexmark international", "lexmark");
  const rest = model.toLowerCase().startsWith(`${short} `) ? model.slice(short.length) : model;
  return `${short}/${rest.trim().toLowerCase()}`;
}

/** CUPS may take the number from the device id, and writes CONFIGURATION.INTERFACE for a printer that has none. */
function hasSerial(printer: UsbPrinter, serial: string): boolean {
  const inId = /(?:^|;)\s*(?:SN|SERN|SERIALNUMBER):([^;]+)/i.exec(printer.deviceId ?? "")?.[1];
  return serial === printer.serial || serial === inId || (!printer.serial && /^\d\.\d$/.test(serial));
}

/** The printers with the ids and the interface of `choice`, each with its names or why it could not be asked. */
export async function usbPrinters(bus: UsbBus, choice: Omit<UsbChoice, "text"> = {}): Promise<UsbPrinter[]> {
  const printers: UsbPrinter[] = [];
  for (const device of await bus.list()) {
    if (choice.ids && choice.ids !== usbIds(device)) continue;
    const face = printingInterface(device, choice.ids !== undefined, choice.interfaceNumber);
    if (face) printers.push(await identify(device, face));
  }
  return printers;
}

export async function chooseUsbPrinter(bus: UsbBus, choice: UsbChoice): Promise<UsbPrinter> {
  const { text, names, serial } = choice;
  const printers = await usbPrinters(bus, choice);
  const fitting = printers.filter(
    (printer) =>
      !printer.failure &&
      (!serial || hasSerial(printer, serial)) &&
      (!names || plainNames(names) === plainNames(printer)),
  );
  if (fitting.length === 1) return fitting[0]!;
  if (fitting.length > 1) {
    const addresses = new Set(fitting.map(usbAddress));
    const mend =
      addresses.size === fitting.length
        ? `Choose one: ${[...addresses].join(", ")}`
        : "They have no serial numbers to tell them apart, so unplug one or use its device file, such as /dev/usb/lp0";
    throw printerError(`${fitting.length} USB printers fit ${text}. ${mend}.`);
  }
  const failure = printers.find((printer) => printer.failure)?.failure;
  throw failure ?? printerError(`no USB printer fits ${text}. ${SEE_DEVICES}.`);
}
