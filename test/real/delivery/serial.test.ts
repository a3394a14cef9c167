import { once } from "node:events";
import { constants, existsSync, openSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ReadStream } from "node:tty";
import { SerialPort } from "serialport";
import { expect, onTestFinished, test } from "vitest";
import {
  eventually,
  expectBytes,
  failure,
  never,
  noise,
  open,
  scratchFolder,
} from "../../drivers/helpers.js";
import { platen, printedToFile, WALDEN } from "../rigs/platen.js";
import { run, start } from "../rigs/processes.js";

const [XON, XOFF] = ["\x11", "\x13"];

/** A null-modem cable made of two pseudo-terminals, with the printer's end open. */
async function cable() {
  const folder = scratchFolder();
  const [port, far] = [join(folder, "port"), join(folder, "printer")];
  const unplug = await start("socat", [`pty,raw,echo=0,link=${port}`, `pty,raw,echo=0,link=${far}`]);
  onTestFinished(unplug);
  await eventually(() => expect(existsSync(port) && existsSync(far)).toBe(true));
  const printer = new ReadStream(openSync(far, constants.O_RDWR | constants.O_NOCTTY));
  onTestFinished(() => void printer.destroy());
  const chunks = [];
  printer.on("error", () => {}).on("data", (chunk) => chunks.push(chunk));
  const received = () => Buffer.concat(chunks);
  /** Sends XOFF, and resolves with how much had arrived when the flow stopped. */
  const pause = async () => {
    printer.write(XOFF);
    for (let before = -1; before !== printer.bytesRead; await sleep(500)) before = printer.bytesRead;
    return printer.bytesRead;
  };
  return {
    port,
    address: `serial:${port}?baud=9600+bits=8+parity=none+flow=soft`,
    printer,
    received,
    pause,
    unplug,
  };
}

test("Walden arrives byte for byte, and stops at each XOFF", async () => {
  const walden = await printedToFile(WALDEN);
  const { address, printer, received, pause } = await cable();
  const job = platen(["print", ...WALDEN, "-d", address]);
  const stops = [];
  for (const bytes of [1, 150_000, 300_000]) {
    await eventually(() => expect(printer.bytesRead).toBeGreaterThanOrEqual(bytes));
    stops.push(await pause());
    printer.write(XON);
  }
  expect(await job).toMatchObject({ status: 0, stderr: expect.stringMatching(/sent/i) });
  await eventually(() => expectBytes(received(), walden));
  expect(stops.filter((stop) => stop < walden.length)).toHaveLength(3);
});

test("graphics that hold XON and XOFF go out whole, and replies come in during a pause", async () => {
  const { address, printer, received, pause } = await cable();
  const [connection, graphics, heard] = [await open(address), noise(100_000), []];
  connection.listen((bytes) => heard.push(...bytes));
  let taken = await connection.write(graphics.subarray(0, 1000), never());
  await pause();
  taken += await connection.write(graphics.subarray(taken), AbortSignal.timeout(200));
  expect(taken).toBe(received().length);
  const rest = connection.write(graphics.subarray(taken), never());
  printer.write("\x72");
  await eventually(() => expect(heard).toEqual([0x72]));
  printer.write(XON);
  await rest;
  expect(await connection.drain(never())).toBe(true);
  await connection.close();
  await eventually(() => expectBytes(received(), graphics));
});

test("a stall ends at --timeout, and the command exits", async () => {
  const { address, printer } = await cable();
  printer.once("data", () => printer.write(XOFF));
  expect(await platen(["print", ...WALDEN, "-d", address, "--timeout", "2"])).toMatchObject({ status: 1 });
});

test("a far end that dies fails the write, and a job that is only waiting", async () => {
  const { address, pause, unplug } = await cable();
  const connection = await open(address);
  await pause();
  const write = failure(connection.write(noise(100_000), never()));
  await unplug();
  expect(await write).toMatch(/^printer: lost /);
  expect(await failure(connection.lost)).toBe(await write);
});

test("a busy port, a missing one, a bare path and a missing DSR line each name the mend", async () => {
  const { port, address } = await cable();
  expect(await failure(open(`serial:${port}?flow=dtrdsr`))).toContain("has no DSR line");
  expect(await failure(open(port))).toContain(`serial:${port}?baud=`);
  expect(await failure(open(`parallel:${port}`))).toContain(`serial:${port}?baud=`);
  expect(await failure(open(`serial:${port}9`))).toContain("there is no printer at");
  await open(address);
  expect(await failure(open(address))).toContain("is busy with another job");
});

test("a port that another program has locked keeps its settings", async () => {
  const { port, address } = await cable();
  const other = new SerialPort({ path: port, baudRate: 1200 });
  await once(other, "open");
  onTestFinished(() => void other.close());
  expect(await failure(open(address))).toContain("is busy with another program");
  expect((await run("stty", ["-F", port, "speed"])).stdout).toBe("1200\n");
});
