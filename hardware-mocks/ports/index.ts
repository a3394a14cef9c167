import type { Buses, Destination, SerialFlow } from "../../drivers/contract.js";
import type { MockDevice } from "../device.js";
import { serveLpd } from "./lpd.js";
import { mockSerial } from "./serial.js";
import type { MockServer } from "./server.js";
import { serveTcp } from "./tcp.js";
import { mockUsb } from "./usb.js";

export { mockSerial, mockUsb, serveLpd, serveTcp };

/** `serial` is XON/XOFF. */
export type MockPort = "usb" | "serial" | `serial-${Exclude<SerialFlow, "soft">}` | "tcp" | "lpd";

export type MockDestination = Omit<MockServer, "address"> & { destination: Destination };

/** A real driver in front of a mock port in front of `device`. Pass `resolveDestination` as `resolve`. */
export async function mockDestination(
  port: MockPort,
  device: MockDevice,
  resolve: (address: string, buses?: Buses) => Promise<Destination>,
): Promise<MockDestination> {
  if (port === "tcp" || port === "lpd") {
    const { address, idle, close } = await (port === "tcp" ? serveTcp(device) : serveLpd(device));
    return { destination: await resolve(address), idle, close };
  }
  const flow = port.split("-")[1] as SerialFlow | undefined;
  const { address, buses } = port === "usb" ? mockUsb(device) : mockSerial(device, { flow });
  const nothing = async () => {};
  return { destination: await resolve(address, buses), idle: nothing, close: nothing };
}
