// Wine cannot follow a job, so the spooler's answers come from a fake. test/real/delivery/wine.test.ts has the real calls.
import { expect, test, vi } from "vitest";
import { lastingDestination } from "../../../drivers/address.js";
import { findPrinters } from "../../../drivers/discover.js";
import { resolveDestination } from "../../../drivers/index.js";
import { mockSerial } from "../../../hardware-mocks/ports/index.js";
import { expectBytes, failure, never, noise, recorder, setEnv, TICKET } from "../helpers.js";

const NAME = "Hall 50% (copy?)";
const refusal = (errno) => Object.assign(new Error(`error ${errno}`), { errno });

async function fakeSpooler() {
  const chunks = [];
  const queue = {
    start: vi.fn(() => 7),
    // Like Windows, it may take less than it is given.
    write: vi.fn((bytes) => (chunks.push(bytes.slice(0, 5000)), chunks.at(-1).length)),
    facts: vi.fn(() => ({ status: 0, attributes: 0, jobs: 0 })),
    ...Object.fromEntries(["end", "abort", "job", "cancel", "close"].map((name) => [name, vi.fn()])),
  };
  const open = (name) => {
    if (name !== NAME) throw refusal(1801);
    return queue;
  };
  setEnv("CUPS_SERVER", "");
  const buses = { windows: { list: () => [NAME], open }, ...mockSerial(recorder()).buses };
  const spooler = await resolveDestination((await findPrinters(buses)).printers[0].destination, buses);
  const submit = (ticket = TICKET, signal = never()) => spooler.submit(noise(50_000), ticket, signal);
  return { queue, buses, spooler, submit, received: () => Buffer.concat(chunks) };
}

test("a listed queue takes a job whole and raw, and can cancel it", async () => {
  const { queue, submit, received } = await fakeSpooler();
  const job = await submit();
  expectBytes(received(), noise(50_000));
  expect([job.id, queue.start.mock.calls, queue.end.mock.calls.length]).toEqual([
    "7",
    [["Walden", "RAW"]],
    1,
  ]);
  await job.cancel();
  expect(queue.cancel).toHaveBeenCalledWith(7);
  expect(queue.close).toHaveBeenCalledTimes(2);
});

test("a driver that refuses RAW is asked by its other name", async () => {
  const { queue, submit } = await fakeSpooler();
  queue.start.mockImplementationOnce(() => {
    throw refusal(1804);
  });
  await submit();
  expect(queue.start).toHaveBeenLastCalledWith("Walden", "XPS_PASS");
});

test("Ctrl-C and a full disk abort the job, so that no part of it is queued", async () => {
  const { queue, submit } = await fakeSpooler();
  const stop = new AbortController();
  queue.write.mockImplementationOnce(() => (stop.abort(), 1));
  expect(await failure(submit(TICKET, stop.signal))).toMatch(/^interrupted/);
  queue.write.mockImplementationOnce(() => {
    throw refusal(112);
  });
  expect(await failure(submit())).toContain("the disk is full");
  expect([queue.abort.mock.calls.length, queue.end.mock.calls.length]).toEqual([2, 0]);
});

test.each([
  [0x8, "waiting"],
  [0x10, "printing"],
  [0x52, "waiting"],
  [0x84, "done"],
  [0x82, "waiting"],
  [0x1000, "unconfirmed"],
  [0x14, "cancelled"],
  [undefined, "unconfirmed"],
])("a job whose status is %s is %s", async (status, phase) => {
  const { queue, submit } = await fakeSpooler();
  queue.job.mockReturnValue(status && { status, text: null });
  expect(await (await submit()).state(never())).toMatchObject({ phase });
});

test.each([
  [0x12, 0, "paper-out"],
  [0x400000, 0, "cover-open"],
  [0, 0x400, "offline"],
  [0x400, 0x40, undefined],
])("a printer's status %i and attributes %i are %s", async (status, attributes, trouble) => {
  const { queue, spooler } = await fakeSpooler();
  queue.facts.mockReturnValue({ status, attributes, jobs: 2 });
  expect(await spooler.status(never())).toEqual({ trouble, message: "the queue holds 2 jobs" });
});

test("an unknown printer, a PDF and another system are refused", async () => {
  const { buses, submit } = await fakeSpooler();
  const unknown = await resolveDestination("windows:Hal", buses);
  expect(await failure(unknown.submit(noise(1), TICKET, never()))).toMatch(
    /no printer of that name.*lists them\.$/,
  );
  expect(await failure(submit({ ...TICKET, format: "pdf" }))).toMatch(/^input: .*unconverted/);
  expect(await failure(resolveDestination("windows:Hall"))).toContain("this is not Windows");
});

test.each(["LPT1", "lpt2:", "\\\\pc\\share", "windows:Hall"])("%s is saved as it is", (to) => {
  expect(lastingDestination(to)).toBe(to);
});
