import { hasControl } from "../src/text/controls.js";
import { inputError } from "../src/model/errors.js";
import { nearest } from "../src/text/nearest.js";
import { type Address, controlInAddress, parseAddress } from "./address.js";
import type { Buses, Destination } from "./contract.js";
import { standardOutput } from "./file/ordinary.js";
import { checkNotMistyped, fileUriDestination, parallelDestination, pathDestination } from "./file/path.js";

type Driver = (address: Address, buses: Buses) => Destination | Promise<Destination>;

const DRIVERS: Record<string, Driver> = {
  usb: async (address, buses) => (await import("./usb/index.js")).usbDestination(address, buses.usb),
  serial: async (address, buses) =>
    (await import("./serial/index.js")).serialDestination(address, buses.serial),
  parallel: parallelDestination,
  socket: async (address) => (await import("./network/socket.js")).socketDestination(address),
  lpd: async (address) => (await import("./spooler/lpd.js")).lpdDestination(address),
  ipp: async (address) => (await import("./spooler/ipp.js")).ippDestination(address),
  ipps: async (address) => (await import("./spooler/ipp.js")).ippDestination(address),
  cups: async (address) => (await import("./spooler/cups.js")).cupsDestination(address),
  lpr: async (address) => (await import("./spooler/cups.js")).lprDestination(address),
  file: fileUriDestination,
};

/** Other programs' names for the same transports, and CUPS back ends that only CUPS can drive. */
const KNOWN_AS: Record<string, string> = {
  tcp: "socket",
  raw: "socket",
  jetdirect: "socket",
  http: "ipp",
  https: "ipps",
  com: "serial",
  lp: "cups",
  dnssd: "cups",
  smb: "cups",
};

/** Checks an address and opens nothing. `buses` puts mock ports in the place of this machine's. */
export async function resolveDestination(text: string, buses: Buses = {}): Promise<Destination> {
  if (text === "-") return standardOutput();
  if (hasControl(text)) throw controlInAddress();
  if (text.trim() === "") {
    throw inputError("the destination is empty. Name a printer or a file, or - for standard output.");
  }
  const address = parseAddress(text.trim());
  if (address && Object.hasOwn(DRIVERS, address.scheme)) return DRIVERS[address.scheme]!(address, buses);
  await checkNotMistyped(text);
  if (!address) return pathDestination(text);
  const { scheme } = address;
  const meant = Object.hasOwn(KNOWN_AS, scheme)
    ? KNOWN_AS[scheme]
    : nearest(scheme, [...Object.keys(DRIVERS), "mock"]);
  const message = `"${scheme}:" is no kind of destination. Use ${meant}: if that was meant, or put ./ before a file's name.`;
  throw inputError(message);
}
