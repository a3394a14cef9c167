import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { bluetoothPrinters } from "../../../drivers/bluetooth/ble.js";
import { resolveDestination } from "../../../drivers/index.js";
import { expectBytes, failure, never, noise } from "../helpers.js";
import { fakeBle } from "./fake-radio.js";

vi.mock("../../../drivers/koffi.js", () => ({
  optionalPackage: () => Promise.reject(new Error("not found")),
}));

const CAT = ["ae30 ae01 u", "ae30 ae02 n", "ae30 ae03 u"];
const [STOP, GO] = ["5178ae0101001070ff", "5178ae0101000000ff"];
const JOB = Buffer.concat([Buffer.from("5178", "hex"), noise(20_000)]);

beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] }));
afterEach(() => void vi.useRealTimers());

const pass = (ms) => vi.advanceTimersByTimeAsync(ms);

/** Lets simulated time pass until a promise settles. */
async function done(promise) {
  let settled = false;
  promise.catch(() => {}).finally(() => (settled = true));
  while (!settled) await pass(100);
  return promise;
}

const connect = (address, buses) =>
  done(resolveDestination(address, buses).then((found) => found.open(never())));

async function send(connection, bytes) {
  await connection.write(bytes, never());
  await connection.drain(never());
  await connection.close();
}

test.each([
  [CAT, "", "ae01", false],
  [["18f0 2af1 au", "18f0 2af0 n"], "", "2af1", true],
  [["18f0 2af1 au", "ff00 ff02 u"], "", "ff02", false],
  [
    ["49535343fe7d4ae58fa99fafd205e455 49535343884143f4a8d4ecbe34729bb3 au"],
    "",
    "49535343884143f4a8d4ecbe34729bb3",
    true,
  ],
  [["fee7 fec7 a", "fee7 fec9 a"], "?write=0000FEC9-0000-1000-8000-00805F9B34FB", "fec9", true],
])("a job arrives whole at %j%s", async (table, options, uuid, acknowledged) => {
  const radio = fakeBle(table);
  await done(send(await connect(`ble://gb01${options}`, radio.buses), JOB));
  expectBytes(radio.received(), JOB);
  expect(new Set(radio.writes.map((write) => `${write.uuid} ${write.acknowledged}`))).toEqual(
    new Set([`${uuid} ${acknowledged}`]),
  );
});

test("text that nothing acknowledges goes slowly, or at the pace that is asked for", async () => {
  for (const [options, rate] of [
    ["", 400],
    ["?pace=1000", 1000],
  ]) {
    const radio = fakeBle(["18f0 2af1 u"]);
    radio.prompt = true;
    const connection = await connect(`ble://GB01${options}`, radio.buses);
    const write = connection.write(JOB, never());
    await pass(10_000);
    expect(radio.received().length / 10 / rate).toBeCloseTo(1, 1);
    await done(write);
  }
});

test("a cat printer's stop holds the job, which an abort counts exactly and a go continues", async () => {
  const radio = fakeBle(CAT);
  const connection = await connect("ble://aa-bb-cc-00-11-22", radio.buses);
  radio.onWrite = () => radio.writes.length === 30 && radio.notify("ae02", STOP);
  const stop = new AbortController();
  const write = connection.write(JOB, stop.signal);
  await pass(60_000);
  stop.abort();
  const taken = await write;
  expect(taken).toBeLessThan(3000 + 1200);
  expect(taken - radio.received().length).toBeLessThanOrEqual(connection.backlogBytes());
  radio.notify("ae02", GO);
  await done(send(connection, JOB.subarray(taken)));
  expectBytes(radio.received(), JOB);
});

test("an MXW01 gets its rows apart from its frames, each when it has answered", async () => {
  const radio = fakeBle(CAT);
  radio.prompt = true;
  const [start, rows, flush] = [
    Buffer.from("2221a90004000500300000ff", "hex"),
    noise(5 * 48),
    Buffer.from("2221ad0001000000ff", "hex"),
  ];
  const sentTo = (uuid) =>
    Buffer.concat(radio.writes.filter((write) => write.uuid === uuid).map((write) => write.bytes));
  const connection = await connect("ble://GB01", radio.buses);
  await done(connection.write(start.subarray(0, 3), never()));
  const job = send(connection, Buffer.concat([start.subarray(3), rows, flush, start, rows, flush]));
  for (const page of [0, 1]) {
    await pass(10_000);
    expect(sentTo("ae03").length).toBe(page * rows.length);
    radio.notify("ae02", "2221a903010000");
    await pass(10_000);
    expect(sentTo("ae01").length).toBe((page + 1) * (start.length + flush.length));
    radio.notify("ae02", "2221aa03010000");
  }
  await done(job);
  expectBytes(sentTo("ae03"), Buffer.concat([rows, rows]));
});

test("a Phomemo gets as many writes as it grants, and its grants are not replies", async () => {
  const radio = fakeBle(["ff00 ff02 u", "ff00 ff01 n", "ff00 ff03 n"]);
  radio.prompt = true;
  const [connection, heard] = [await connect("ble://GB01", radio.buses), []];
  connection.listen((bytes) => heard.push(...bytes));
  for (const hex of ["0107", "0101", "1a0689"]) radio.notify("ff03", hex);
  const write = failure(connection.write(JOB, never()));
  await pass(60_000);
  expect([radio.writes.length, heard]).toEqual([8, [0x1a, 6, 0x89]]);
  radio.drop(new Error("it disconnected"));
  expect(await write).toContain("lost the Bluetooth link");
});

test("a name and its address are one printer, and a refusal for want of pairing says so", async () => {
  const radio = fakeBle(CAT);
  const connection = await connect("ble://GB01", radio.buses);
  expect(await failure(connect("ble://AA:BB:CC:00:11:22", radio.buses))).toContain(
    "is busy with another job",
  );
  radio.drop(new Error("Not paired"));
  expect(await failure(connection.lost)).toContain("bluetoothctl pair AA:BB:CC:00:11:22");
});

test("it guesses neither between namesakes nor at a service", async () => {
  const devices = ["01", "02"].map((end) => ({ id: `AA:BB:CC:00:11:${end}`, name: "GB01", services: [] }));
  expect(await failure(connect("ble://GB01", fakeBle(CAT, { devices }).buses))).toContain(
    "Choose one: ble://AA:BB:CC:00:11:01, ",
  );
  expect(await failure(connect("ble://MX10", fakeBle(CAT).buses))).toContain("does not answer");
  expect(await failure(connect("ble://GB01", fakeBle(["fee7 fec7 a"]).buses))).toMatch(/\?write= .*fec7/);
});

test("printers are listed, and other devices only noted", async () => {
  const devices = [
    { id: "A", name: "GB01", services: ["af30"] },
    { id: "B", name: "PeriPage_1234", services: ["1101"] },
    { id: "C", name: "Earbuds", services: [] },
    { id: "D", services: [] },
  ];
  const notes = [];
  const printers = await done(bluetoothPrinters(notes, fakeBle([], { devices }).buses.ble));
  expect(printers.map((printer) => printer.destination)).toEqual(["ble://A", "bluetooth://B"]);
  expect(notes).toEqual([expect.stringMatching(/: Earbuds \(ble:\/\/C\)\.$/)]);
});

test("without its package, ble:// says what to install", async () => {
  expect(await failure(connect("ble://GB01"))).toContain("npm install --global @stoprocent/noble");
});

function fakeRfcomm(refusal?) {
  const [chunks, replies] = [[], [Buffer.of(0x12)]];
  const socket = {
    connected() {
      if (refusal) throw Object.assign(new Error(refusal), { code: refusal });
      return true;
    },
    write: (bytes) => (chunks.push(Buffer.from(bytes.subarray(0, 100))), chunks.at(-1).length),
    read: () => (chunks.length > 0 && replies.pop()) || Buffer.of(),
    isEmpty: () => true,
    close: vi.fn(),
  };
  return {
    socket,
    received: () => Buffer.concat(chunks),
    buses: { rfcomm: { dial: vi.fn(async () => socket) } },
  };
}

test("classic Bluetooth carries a job and its replies on the channel that is named", async () => {
  const { buses, received } = fakeRfcomm();
  const [connection, heard] = [await connect("bluetooth://aabbcc001122?channel=6", buses), []];
  connection.listen((bytes) => heard.push(...bytes));
  await done(send(connection, JOB));
  expectBytes(received(), JOB);
  expect([buses.rfcomm.dial.mock.calls, heard]).toEqual([[["AA:BB:CC:00:11:22", 6]], [0x12]]);
});

test.each([
  ["EHOSTUNREACH", "no Bluetooth adapter"],
  ["EACCES", "is not paired"],
  ["ECONNREFUSED", "refused channel 1"],
  ["EHOSTDOWN", "does not answer"],
])("%s on connecting says %j, and leaves no socket", async (code, words) => {
  const { buses, socket } = fakeRfcomm(code);
  expect(await failure(connect("bluetooth://AA:BB:CC:00:11:22", buses))).toContain(words);
  expect(socket.close).toHaveBeenCalledOnce();
});
