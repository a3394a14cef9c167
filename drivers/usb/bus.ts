import { promisify } from "node:util";
import type { Device } from "usb";
import { oneLine } from "../../src/text/controls.js";
import type { UsbBus, UsbDevice, UsbHandle, UsbInterface } from "../contract.js";
import { moduleMissing, spoolerRoute } from "../advice.js";

// USB 2.0, tables 9-2 and 9-13.
const CLASS_REQUEST_FROM_INTERFACE = 0xa1;
const BULK = 2;
const IN = 0x80;
/** A multiple of every packet size, so that no reply overflows it. */
const REPLY_BYTES = 1024;

function interfacesOf(device: Device): UsbInterface[] {
  return (device.configDescriptor?.interfaces ?? []).flat().map((face) => {
    const bulk = face.endpoints
      .filter((end) => (end.bmAttributes & 3) === BULK)
      .map((end) => end.bEndpointAddress);
    return {
      number: face.bInterfaceNumber,
      alternate: face.bAlternateSetting,
      classCode: face.bInterfaceClass,
      protocol: face.bInterfaceProtocol,
      bulkOut: bulk.find((address) => !(address & IN)),
      bulkIn: bulk.find((address) => address & IN),
    };
  });
}

function openHandle(device: Device): UsbHandle {
  device.open();
  /** The device cannot be closed under a transfer. */
  const pending = new Set<Promise<unknown>>();
  const track = <T>(transfer: Promise<T>) => {
    pending.add(transfer);
    return transfer.finally(() => pending.delete(transfer));
  };
  const text = async (index: number) => {
    const value = await track(promisify(device.getStringDescriptor.bind(device))(index)).catch(
      () => undefined,
    );
    return oneLine(value ?? "").trim() || undefined;
  };
  /** Has no time-out, since paper can be out for hours. A cancelled transfer says how far it got. */
  const bulk = (address: number, buffer: Buffer, signal: AbortSignal) =>
    new Promise<number>((resolve, reject) => {
      if (signal.aborted) return resolve(0);
      const endpoint = device
        .interfaces!.flatMap((face) => face.endpoints)
        .find((end) => end.address === address)!;
      const transfer = endpoint.makeTransfer(0, (error, _, count) => {
        signal.removeEventListener("abort", cancel);
        if (error && error.message !== "LIBUSB_TRANSFER_CANCELLED") reject(error);
        else resolve(count);
      });
      const cancel = () => {
        try {
          transfer.cancel();
        } catch {
          // The device has gone, and the transfer is about to say so.
        }
      };
      transfer.submit(buffer);
      signal.addEventListener("abort", cancel);
    });

  return {
    async strings() {
      const { iManufacturer, iProduct, iSerialNumber } = device.deviceDescriptor;
      return {
        maker: await text(iManufacturer),
        product: await text(iProduct),
        serial: await text(iSerialNumber),
      };
    },
    detachKernelDriver({ number }) {
      const held = process.platform === "linux" && device.interface(number).isKernelDriverActive();
      if (held) device.interface(number).detachKernelDriver();
      return held;
    },
    attachKernelDriver: ({ number }) => device.interface(number).attachKernelDriver(),
    async claim({ number, alternate }) {
      device.interface(number).claim();
      // Some printers with a single setting stall when asked to select it.
      const settings = interfacesOf(device).filter((face) => face.number === number);
      if (settings.length > 1) await device.interface(number).setAltSettingAsync(alternate);
    },
    async release({ number }) {
      await Promise.allSettled(pending);
      await device.interface(number).releaseAsync();
    },
    async classRequest(request, index, length) {
      const control = promisify(device.controlTransfer.bind(device));
      return (await track(control(CLASS_REQUEST_FROM_INTERFACE, request, 0, index, length))) as Buffer;
    },
    bulkOut: (endpoint, bytes, signal) => track(bulk(endpoint, Buffer.from(bytes), signal)),
    async bulkIn(endpoint, signal) {
      const buffer = Buffer.alloc(REPLY_BYTES);
      return buffer.subarray(0, await track(bulk(endpoint, buffer, signal)));
    },
    async close() {
      await Promise.allSettled(pending);
      device.close();
    },
  };
}

/** This machine's USB devices, through the usb package. */
export const systemUsb: UsbBus = {
  async list() {
    const { usb } = await import("usb").catch((error: unknown) => {
      const instead = process.platform === "linux" ? "Or print to /dev/usb/lp0" : spoolerRoute();
      throw moduleMissing("usb", instead, error);
    });
    if (usb.INIT_ERROR) return [];
    const padded = (number: number) => String(number).padStart(3, "0");
    return usb.getDeviceList().flatMap((device): UsbDevice[] => {
      try {
        const { idVendor: vendorId, idProduct: productId } = device.deviceDescriptor;
        const node = `/dev/bus/usb/${padded(device.busNumber)}/${padded(device.deviceAddress)}`;
        return [
          { vendorId, productId, node, interfaces: interfacesOf(device), open: () => openHandle(device) },
        ];
      } catch {
        // One device with unreadable descriptors must not hide the rest.
        return [];
      }
    });
  },
};
