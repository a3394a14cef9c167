import { oneLine } from "../../src/text/controls.js";
import { errorMessage, type PlatenError, printerError } from "../../src/model/errors.js";
import type { UsbDevice, UsbHandle, UsbInterface } from "../contract.js";
import { accessAdvice, SEE_DEVICES, spoolerRoute } from "../advice.js";
import { attempt } from "../lifeline.js";

// USB Device Class Definition for Printing Devices 1.1, sections 4.2 and 5.3.
export const PRINTER_CLASS = 7;
const VENDOR_CLASS = 255;
const GET_DEVICE_ID = 0;
/** Two-way, then one-way. Protocol 3 (IEEE 1284.4) and 4 (IPP) wrap the bytes in packets of their own. */
const PLAIN_PROTOCOLS = [2, 1];

/** What a USB printer says of itself. */
export interface UsbPrinter {
  device: UsbDevice;
  face: UsbInterface;
  maker?: string;
  model?: string;
  serial?: string;
  deviceId?: string;
  /** Why it could not be asked. */
  failure?: PlatenError;
}

const hex = (id: number) => id.toString(16).padStart(4, "0");

export function usbIds(device: UsbDevice): string {
  return `${hex(device.vendorId)}:${hex(device.productId)}`;
}

export function usbAddress({ device, serial }: UsbPrinter): string {
  return `usb://${usbIds(device)}${serial ? `?serial=${encodeURIComponent(serial)}` : ""}`;
}

/** The interface to print through. A vendor's own class can be anything, so it counts only for a device that was named. */
export function printingInterface(
  device: UsbDevice,
  named: boolean,
  number?: number,
): UsbInterface | undefined {
  const faces = device.interfaces.filter(
    (face) => face.bulkOut !== undefined && face.number === (number ?? face.number),
  );
  const printers = faces.filter((face) => face.classCode === PRINTER_CLASS);
  const plain = PLAIN_PROTOCOLS.flatMap((protocol) => printers.filter((face) => face.protocol === protocol));
  return plain[0] ?? (named ? faces.find((face) => face.classCode === VENDOR_CLASS) : undefined);
}

export async function readDeviceId(handle: UsbHandle, face: UsbInterface): Promise<string | undefined> {
  if (face.classCode !== PRINTER_CLASS) return undefined;
  const reply = await handle
    .classRequest(GET_DEVICE_ID, (face.number << 8) | face.alternate, 1023)
    .catch(() => []);
  // The first two bytes are a length, which printers give in either byte order.
  return oneLine(Buffer.from(reply).toString("latin1", 2)).trim() || undefined;
}

/** The maker and model in an IEEE 1284 device id. */
export function namesInId(deviceId = ""): { maker?: string; model?: string } {
  const field = (keys: string) =>
    new RegExp(`(?:^|;)\\s*(?:${keys}):([^;]+)`, "i").exec(deviceId)?.[1]?.trim();
  return { maker: field("MFG|MANUFACTURER"), model: field("MDL|MODEL") };
}

export function usbFailure(device: UsbDevice, cause: unknown, platform = process.platform): PlatenError {
  const name = `the USB printer ${usbIds(device)}`;
  const reason = errorMessage(cause);
  const rule = `SUBSYSTEM=="usb", ATTR{idVendor}=="${hex(device.vendorId)}", ATTR{idProduct}=="${hex(device.productId)}"`;
  let message = `${name} failed (${reason}). Check that it is plugged in, and switch it off and on.`;
  if (/NO_DEVICE/.test(reason)) message = `${name} was unplugged or switched off. ${SEE_DEVICES}.`;
  if (/ACCESS/.test(reason))
    message = `access to ${name} is denied. ${accessAdvice(device.node, rule, platform)}.`;
  if (/BUSY/.test(reason)) {
    message = `${name} is busy with another program. Wait for it to finish. ${spoolerRoute(platform)}.`;
  }
  if (/NOT_SUPPORTED|NOT_FOUND/.test(reason) && platform !== "linux") {
    message = `the system's own driver holds ${name}. ${spoolerRoute(platform)}.`;
  }
  return printerError(message, { cause });
}

/** Asks a printer for its names without claiming it, so that a job in progress is not disturbed. */
export async function identify(device: UsbDevice, face: UsbInterface): Promise<UsbPrinter> {
  let handle: UsbHandle | undefined;
  try {
    handle = device.open();
    const { maker, product, serial } = await handle.strings();
    const deviceId = await readDeviceId(handle, face);
    const names = namesInId(deviceId);
    return { device, face, maker: names.maker ?? maker, model: names.model ?? product, serial, deviceId };
  } catch (error) {
    return { device, face, failure: usbFailure(device, error) };
  } finally {
    await attempt(() => handle?.close());
  }
}
