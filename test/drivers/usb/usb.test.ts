import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { deviceFilesOf } from "../../../drivers/usb/device-files.js";
import { usbFailure } from "../../../drivers/usb/printers.js";
import { nextTransfer } from "../../../drivers/usb/transfer.js";
import { mockUsb } from "../../../hardware-mocks/ports/index.js";
import { eventually, failure, never, noise, open, recorder, scratchFolder } from "../helpers.js";

function bus(...ports) {
  return {
    usb: { list: async () => (await Promise.all(ports.map((port) => port.buses.usb.list()))).flat() },
  };
}

test.each([
  ["usb://04B8:5", "epson"],
  ["usb://0x04b8:0x0005?serial=A%2B1", "epson"],
  ["usb://EPSON/LX-350", "epson"],
  ["usb://EPSON/LX-350?serial=A%2B1&interface=0", "epson"],
  ["usb://HP/Line%20Printer?serial=B2", "hp"],
  ["usb://0416:5011", "vendor"],
  ["usb://0416:5011?serial=0.0", "vendor"],
])("%s chooses the %s printer", async (address, wanted) => {
  const hp = { ...recorder(), deviceId: "MFG:Hewlett-Packard;MDL:HP Line Printer;" };
  const devices = { epson: recorder(), hp, vendor: recorder() };
  const buses = bus(
    mockUsb(devices.hp, { vendorId: 0x03f0, serial: "B2" }),
    mockUsb(devices.epson, { serial: "A+1" }),
    mockUsb(devices.vendor, { vendorId: 0x0416, productId: 0x5011, interfaceKind: "vendor" }),
  );
  await (await open(address, buses)).write(Buffer.from("x"), never());
  expect(Object.keys(devices).filter((name) => devices[name].received().length > 0)).toEqual([wanted]);
});

test("it never guesses between printers, nor takes an unnamed vendor-class device", async () => {
  const twins = bus(mockUsb(recorder(), { serial: "A" }), mockUsb(recorder(), { serial: "B" }));
  expect(await failure(open("usb://04b8:0005", twins))).toContain(
    "usb://04b8:0005?serial=A, usb://04b8:0005?serial=B",
  );
  expect(await failure(open("usb://04b8:0005?serial=C", twins))).toContain("no USB printer fits");
  expect(await failure(open("usb:", bus(mockUsb(recorder()), mockUsb(recorder()))))).toContain("unplug one");
  const vendor = mockUsb(recorder(), { interfaceKind: "vendor" });
  expect(await failure(open("usb:", vendor.buses))).toContain("no USB printer fits");
});

test("the kernel's driver is detached for the job and put back, and a second job is told to wait", async () => {
  const port = mockUsb(recorder());
  const connection = await open(port.address, port.buses);
  expect(port.kernelDriverAttached()).toBe(false);
  expect(await failure(open("usb://EPSON/LX-350", port.buses))).toContain("is busy with another job");
  expect(await connection.write(Buffer.from("x"), never())).toBe(1);
  await connection.close();
  expect(port.kernelDriverAttached()).toBe(true);
});

test("it reads the device id, and the port status in the middle of a stalled write", async () => {
  const device = recorder();
  const port = mockUsb(device);
  const connection = await open(port.address, port.buses);
  expect(await connection.deviceId()).toBe(device.deviceId);
  expect(await connection.portStatus()).toEqual({});
  device.setTrouble("paper-out");
  const write = connection.write(noise(10_000), never());
  for (const trouble of ["paper-out", "offline", "error"]) {
    device.setTrouble(trouble);
    expect(await connection.portStatus()).toEqual({ trouble });
  }
  device.setTrouble(undefined);
  expect(await write).toBe(10_000);
});

test("a status byte of zero is a printer that does not tell, not one that is offline", async () => {
  const [device] = await mockUsb(recorder()).buses.usb.list();
  const mute = { ...device, open: () => ({ ...device.open(), classRequest: async () => Uint8Array.of(0) }) };
  const connection = await open("usb:", { usb: { list: async () => [mute] } });
  expect(await connection.portStatus()).toBeUndefined();
});

test("a printer's device file is found from its place on the bus", async () => {
  const sys = scratchFolder();
  for (const [name, number] of Object.entries({ lp0: 7, lp1: 12, hiddev0: 12 })) {
    mkdirSync(`${sys}/${name}/interface`, { recursive: true });
    writeFileSync(`${sys}/${name}/busnum`, "1\n");
    writeFileSync(`${sys}/${name}/devnum`, `${number}\n`);
    mkdirSync(`${sys}/class/usbmisc/${name}`, { recursive: true });
    symlinkSync(`${sys}/${name}/interface`, `${sys}/class/usbmisc/${name}/device`);
  }
  expect(await deviceFilesOf("/dev/bus/usb/001/012", sys)).toEqual(["/dev/usb/lp1"]);
});

test("replies left over from an earlier job are not heard", async () => {
  const [device, heard] = [recorder(), []];
  const port = mockUsb(device);
  device.reply(1);
  (await open(port.address, port.buses)).listen((bytes) => heard.push(...bytes));
  device.reply(2);
  await eventually(() => expect(heard).toEqual([2]));
});

test("a connection offers only what its interface can do", async () => {
  const offers = async (interfaceKind) => {
    const port = mockUsb(recorder(), { interfaceKind });
    const connection = await open(port.address, port.buses);
    return ["listen", "portStatus"].filter((name) => connection[name]);
  };
  expect(await offers("one-way")).toEqual(["portStatus"]);
  expect(await offers("vendor")).toEqual(["listen"]);
});

test("denied access names a udev rule on Linux, and the spooler elsewhere", async () => {
  const port = mockUsb(recorder(), { denied: true });
  expect(await failure(open(port.address, port.buses))).toContain(
    "access to the USB printer 04b8:0005 is denied",
  );
  const [device] = await port.buses.usb.list();
  const said = (reason, platform) =>
    usbFailure(device, new Error(`LIBUSB_ERROR_${reason}`), platform).message;
  expect(said("ACCESS", "linux")).toContain('ATTR{idVendor}=="04b8", ATTR{idProduct}=="0005"');
  expect(said("ACCESS", "darwin")).toContain("Printers & Scanners");
  expect(said("NOT_SUPPORTED", "win32")).toContain("windows:NAME");
});

test("no write ends on a full packet", () => {
  for (const length of [1, 8, 64, 512, 4096, 4097, 8192]) {
    let [rest, last] = [new Uint8Array(length), 0];
    while (rest.length > 0) rest = rest.subarray((last = nextTransfer(rest).length));
    expect(last % 8).not.toBe(0);
  }
});
