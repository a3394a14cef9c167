import type { UsbHandle, UsbInterface } from "../../drivers/contract.js";
import { Alarm } from "../../src/model/sleep.js";
import type { MockDevice } from "../device.js";

export interface MockUsbOptions {
  vendorId?: number;
  productId?: number;
  serial?: string;
  /** The default is a two-way printer-class interface. */
  interfaceKind?: "two-way" | "one-way" | "vendor";
  /** As if the user had no leave to open it. */
  denied?: boolean;
}

const GET_PORT_STATUS = 1;
/** Paper empty is 0x20, selected 0x10 and no error 0x08 (USB printer class 1.1, section 4.2.2). */
const PORT_STATUS = {
  ready: 0x18,
  "paper-out": 0x30,
  "cover-open": 0x10,
  "too-hot": 0x10,
  "battery-empty": 0x10,
  error: 0x10,
  offline: 0x08,
};

/** A USB bus with one printer on it, for the real USB driver. A full buffer holds transfers back, so nothing overruns. */
export function mockUsb(device: MockDevice, options: MockUsbOptions = {}) {
  const { vendorId = 0x04b8, productId = 0x0005, serial, interfaceKind = "two-way" } = options;
  const face: UsbInterface = {
    number: 0,
    alternate: 0,
    classCode: interfaceKind === "vendor" ? 255 : 7,
    protocol: interfaceKind === "one-way" ? 1 : 2,
    bulkOut: 0x01,
    bulkIn: interfaceKind === "one-way" ? undefined : 0x82,
  };
  const kernel = {};
  let owner: object | undefined = kernel;
  /** Replies wait in the printer until they are read, also from one job to the next. */
  const replies: Uint8Array[] = [];
  const change = new Alarm();
  /** A handle dies with the first unplugging after it was opened. */
  let unpluggings = 0;
  device.onReply((bytes) => {
    replies.push(bytes);
    change.ring();
  });
  device.onChange(() => {
    if (!device.connected()) {
      unpluggings++;
      owner = kernel;
      replies.length = 0;
    }
    change.ring();
  });

  const open = (): UsbHandle => {
    if (options.denied) throw new Error("LIBUSB_ERROR_ACCESS");
    const openedAt = unpluggings;
    const check = (mustOwn: boolean) => {
      if (!device.connected() || unpluggings !== openedAt) throw new Error("LIBUSB_ERROR_NO_DEVICE");
      if (mustOwn ? owner !== handle : owner && owner !== handle) throw new Error("LIBUSB_ERROR_BUSY");
    };
    const handle: UsbHandle = {
      async strings() {
        const field = (key: string) => new RegExp(`${key}:([^;]*)`).exec(device.deviceId)?.[1];
        return { maker: field("MFG"), product: field("MDL"), serial };
      },
      detachKernelDriver() {
        if (owner !== kernel) return false;
        owner = undefined;
        return true;
      },
      attachKernelDriver() {
        if (owner) throw new Error("LIBUSB_ERROR_BUSY");
        owner = kernel;
      },
      async claim() {
        check(false);
        owner = handle;
      },
      async release() {
        check(true);
        owner = undefined;
      },
      async classRequest(request) {
        // Linux lets anyone ask for the device id, even while another driver holds the printer.
        if (request === GET_PORT_STATUS || !device.connected()) {
          check(false);
          return Uint8Array.of(PORT_STATUS[device.status().trouble ?? "ready"]);
        }
        const length = device.deviceId.length + 2;
        return Buffer.concat([Buffer.of(length >> 8, length), Buffer.from(device.deviceId, "latin1")]);
      },
      async bulkOut(_, bytes, signal) {
        let sent = 0;
        while (sent < bytes.length && !signal.aborted) {
          check(true);
          const piece = bytes.slice(sent, sent + device.room());
          sent += piece.length;
          if (piece.length > 0) device.receive(piece);
          else await change.sleep(Infinity, signal);
        }
        return sent;
      },
      async bulkIn(_, signal) {
        for (; !signal.aborted; await change.sleep(Infinity, signal)) {
          check(true);
          if (replies.length > 0) return Buffer.concat(replies.splice(0));
        }
        return new Uint8Array();
      },
      async close() {
        if (owner === handle) owner = undefined;
      },
    };
    return handle;
  };

  const ids = [vendorId, productId].map((id) => id.toString(16).padStart(4, "0")).join(":");
  const onBus = { vendorId, productId, node: "mock", interfaces: [face], open };
  return {
    address: `usb://${ids}`,
    buses: { usb: { list: async () => (device.connected() ? [onBus] : []) } },
    /** Whether the kernel's printer driver holds it, as it does before a job and should after one. */
    kernelDriverAttached: () => owner === kernel,
  };
}
