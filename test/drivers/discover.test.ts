import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test, vi } from "vitest";
import { deviceFiles, findPrinters } from "../../drivers/discover.js";
import { linuxPorts } from "../../drivers/serial/bus.js";
import { mockSerial, mockUsb } from "../../hardware-mocks/ports/index.js";
import { fakeCups } from "./spooler/fake-cups.js";
import { failure, open, recorder, scratchFolder, setEnv, stoppedServer } from "./helpers.js";

vi.mock("usb", () => Promise.reject(new Error("no native build")));
vi.mock("serialport", () => Promise.reject(new Error("no native build")));

function tree(files) {
  const root = scratchFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

test("it lists USB, serial and CUPS printers by addresses that open, and sends them nothing", async () => {
  const cups = await fakeCups();
  Object.assign(cups.printer, { "printer-info": "Hall", "printer-make-and-model": "Local Raw Printer" });
  const device = recorder();
  const usb = mockUsb(device, { serial: "A&1" });
  const buses = { ...usb.buses, ...mockSerial(device).buses };
  const { printers, notes } = await findPrinters(buses);
  expect(printers.filter(({ destination }) => !destination.startsWith("/dev/"))).toEqual([
    {
      destination: "usb://04b8:0005?serial=A%261",
      description: "EPSON LX-350",
      deviceId: device.deviceId,
    },
    { destination: "serial:/dev/ttyMOCK0", description: "serial port (mock)" },
    { destination: "cups:dot", description: "Hall, Local Raw Printer" },
  ]);
  expect([notes, device.received().length, usb.kernelDriverAttached()]).toEqual([[], 0, true]);
  await open(printers[0].destination, buses);
});

test("a printer that may not be opened is listed, with the mend as a note", async () => {
  await fakeCups();
  const { printers, notes } = await findPrinters(mockUsb(recorder(), { denied: true }).buses);
  expect(printers[0]).toEqual({ destination: "usb://04b8:0005", description: "USB printer" });
  expect(notes[0]).toContain("is denied");
});

test("a module that does not load and a server that is not running are notes", async () => {
  setEnv("CUPS_SERVER", await stoppedServer());
  const { printers, notes } = await findPrinters(mockSerial(recorder()).buses);
  expect(printers.at(-1).destination).toBe("serial:/dev/ttyMOCK0");
  expect(notes.sort()).toEqual([
    expect.stringMatching(/^CUPS queues are not listed: cannot reach/),
    expect.stringMatching(/^USB printers are not listed: the usb package did not load/),
  ]);
  expect(await failure(open("serial:/dev/ttyMOCK0"))).toMatch(
    /serialport package did not load.*--include=optional/,
  );
});

test("Linux's printer devices are read from /sys and /proc", async () => {
  const root = tree({
    "sys/class/usbmisc/lp1/device/ieee1284_id": "MFG:Star;MDL:Star TSP100;",
    "sys/class/usbmisc/hiddev0/dev": "",
    "sys/class/printer/lp0/dev": "",
    "proc/sys/dev/parport/parport0/autoprobe": "MODEL:ML320;\nMANUFACTURER:OKI;\n",
  });
  expect(await deviceFiles(root)).toEqual([
    { destination: "/dev/usb/lp1", description: "Star TSP100", deviceId: "MFG:Star;MDL:Star TSP100;" },
    { destination: "/dev/lp0", description: "OKI ML320", deviceId: "MODEL:ML320; MANUFACTURER:OKI;" },
  ]);
});

test("Linux's serial ports are those with hardware behind them", async () => {
  const sys = tree({
    "class/tty/tty1/dev": "",
    "class/tty/ttyS0/type": "4\n",
    "class/tty/ttyS0/device/uevent": "",
    "class/tty/ttyS1/type": "0\n",
    "class/tty/ttyS1/device/uevent": "",
    "class/tty/ttyUSB0/dev": "",
    "devices/1-1/product": "FT232R\n",
    "devices/1-1/1-1:1.0/ttyUSB0/uevent": "",
  });
  symlinkSync(join(sys, "devices/1-1/1-1:1.0/ttyUSB0"), join(sys, "class/tty/ttyUSB0/device"));
  expect(await linuxPorts(sys)).toEqual([
    { path: "/dev/ttyS0", description: "" },
    { path: "/dev/ttyUSB0", description: "FT232R" },
  ]);
});
