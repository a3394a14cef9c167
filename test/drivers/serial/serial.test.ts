import { execFileSync } from "node:child_process";
import { closeSync, constants, openSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseAddress } from "../../../drivers/address.js";
import { serialAddress } from "../../../drivers/serial/address.js";
import { mockSerial } from "../../../hardware-mocks/ports/index.js";
import { expectBytes, failure, never, noise, open, recorder, scratchFolder } from "../helpers.js";

const binding = vi.hoisted(() => ({}));
vi.mock("serialport", () => ({ SerialPort: { binding } }));

test.each([
  ["", { baud: 9600, bits: 8, parity: "none", stopBits: 1, flow: "soft" }],
  [
    "?baud=19200+bits=8+parity=odd+stop=2+flow=dtrdsr",
    { baud: 19200, parity: "odd", stopBits: 2, flow: "dtrdsr" },
  ],
  ["?Flow=RTSCTS&bits=7", { flow: "hard", bits: 7, parity: "even" }],
  ["?bits=7&parity=space", { bits: 8, parity: "none", stopBits: 1 }],
  ["?bits=7&parity=mark", { bits: 7, parity: "none", stopBits: 2 }],
])("serial:/dev/ttyS0%s", (options, settings) => {
  const address = parseAddress(`serial:/dev/ttyS0${options}`);
  expect(serialAddress(address).settings).toMatchObject({ path: "/dev/ttyS0", ...settings });
});

test("pace holds the line to so many bytes a second, in small bursts", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const device = recorder({ bufferBytes: 16 });
  const port = mockSerial(device, { flow: "none" });
  const connection = await open(`${port.address}&pace=100`, port.buses);
  await vi.advanceTimersByTimeAsync(60_000);
  const write = connection.write(noise(1000), never());
  await vi.advanceTimersByTimeAsync(5000);
  expect(device.received().length).toBeGreaterThan(490);
  expect(device.received().length).toBeLessThanOrEqual(510);
  await vi.advanceTimersByTimeAsync(5100);
  expect(await write).toBe(1000);
  expectBytes(device.received(), noise(1000));
});

test("drain waits out a pause, and can be asked again after an abort", async () => {
  const device = recorder({ bufferBytes: 10 });
  const port = mockSerial(device);
  const connection = await open(port.address, port.buses);
  device.setTrouble("offline");
  await connection.write(noise(50), never());
  expect(await connection.drain(AbortSignal.timeout(20))).toBe(false);
  device.setTrouble(undefined);
  expect(await connection.drain(never())).toBe(true);
  expectBytes(device.received(), noise(50));
});

test("a second job does not touch the port of the first", async () => {
  const port = mockSerial(recorder());
  const opening = vi.spyOn(port.buses.serial, "open");
  await open(port.address, port.buses);
  expect(await failure(open(`${port.address}&baud=300`, port.buses))).toContain("is busy with another job");
  expect(opening).toHaveBeenCalledOnce();
});

/** Puts a port on a named pipe in the place of the serialport package, and returns what opens it. */
function fakeSerialport() {
  const path = join(scratchFolder(), "tty");
  execFileSync("mkfifo", [path]);
  const fd = openSync(path, constants.O_RDWR | constants.O_NONBLOCK);
  const opening = vi.fn(async () => ({ fd, drain: async () => {}, close: async () => closeSync(fd) }));
  binding.open = opening;
  return { path, opening };
}

test.each([
  ["soft", { xon: true, xoff: false, rtscts: false }],
  ["hard", { xon: false, xoff: false, rtscts: true }],
  ["none", { xon: false, xoff: false, rtscts: false }],
])("flow=%s sets the system's port to %j", async (flow, settings) => {
  const { path, opening } = fakeSerialport();
  await open(`serial:${path}?flow=${flow}&baud=4800`);
  expect(opening).toHaveBeenCalledWith(expect.objectContaining({ path, baudRate: 4800, ...settings }));
});

test("bytes that have left the system's queue may still be in an adapter", async () => {
  const connection = await open(`serial:${fakeSerialport().path}`);
  await connection.write(noise(100), never());
  expect(connection.backlogBytes()).toBe(100 + 4096);
  await connection.drain(never());
  expect(connection.backlogBytes()).toBe(4096);
});

test("a 7-bit line refuses bytes that it would garble", async () => {
  const device = recorder();
  const port = mockSerial(device);
  const connection = await open(`${port.address}&bits=7`, port.buses);
  await connection.write(Buffer.from("caf"), never());
  expect(await failure(connection.write(Uint8Array.of(0x82), never()))).toContain("to 8 bits");
  expect(device.received().toString()).toBe("caf");
});

test("a busy port and a missing one name the mend", async () => {
  const port = mockSerial(recorder());
  await port.buses.serial.open({ path: "/dev/ttyMOCK0" }, {});
  expect(await failure(open(port.address, port.buses))).toContain("is busy with another program");
  expect(await failure(open("serial:/dev/ttyMOCK9", port.buses))).toContain("`platen devices`");
});
