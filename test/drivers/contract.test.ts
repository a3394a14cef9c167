import { execFileSync } from "node:child_process";
import { closeSync, constants, openSync, readFileSync } from "node:fs";
import { Socket } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { BusyError } from "../../drivers/contract.js";
import { resolveDestination } from "../../drivers/index.js";
import { mockDestination, serveLpd } from "../../hardware-mocks/ports/index.js";
import { fakeCups } from "./spooler/fake-cups.js";
import {
  eventually,
  expectBytes,
  failure,
  never,
  noise,
  recorder,
  scratchFolder,
  TICKET,
} from "./helpers.js";

const JOB = noise(64 * 2000);
/** More than any system buffers for a reader that has stopped. */
const FLOOD = noise(2 ** 21);

function behindMock(port) {
  return async () => {
    const device = recorder();
    const { destination, close } = await mockDestination(port, device, resolveDestination);
    onTestFinished(close);
    return {
      destination,
      device,
      received: device.received,
      stall: () => device.setTrouble("paper-out"),
      resume: () => device.setTrouble(undefined),
      unplug: () => device.setPlugged(false),
    };
  };
}

/** `addressOf` is given the path of a named pipe that is being read. */
async function behindPipe(addressOf) {
  const path = join(scratchFolder(), "pipe");
  execFileSync("mkfifo", [path]);
  const chunks = [];
  const reader = new Socket({ fd: openSync(path, constants.O_RDWR | constants.O_NONBLOCK), writable: false });
  reader.on("data", (chunk) => chunks.push(chunk));
  onTestFinished(() => void reader.destroy());
  return {
    destination: await resolveDestination(addressOf(path)),
    received: () => Buffer.concat(chunks),
    stall: () => reader.pause(),
    resume: () => reader.resume(),
    unplug: () => reader.destroy(),
  };
}

function asStandardOutput(path) {
  const fd = openSync(path, constants.O_WRONLY | constants.O_NONBLOCK);
  const spy = vi.spyOn(process, "stdout", "get").mockReturnValue({ fd, writableLength: 0 });
  onTestFinished(() => {
    spy.mockRestore();
    closeSync(fd);
  });
  return "-";
}

const TWO_WAY = {
  usb: behindMock("usb"),
  "serial with XON/XOFF": behindMock("serial"),
  "serial with RTS/CTS": behindMock("serial-hard"),
  "serial with DTR/DSR": behindMock("serial-dtrdsr"),
  socket: behindMock("tcp"),
};
const STALLING = {
  ...TWO_WAY,
  "device file": () => behindPipe((path) => path),
  "standard output": () => behindPipe(asStandardOutput),
};
const LINES = {
  ...STALLING,
  async file() {
    const path = join(scratchFolder(), "job.prn");
    return { destination: await resolveDestination(path), received: () => readFileSync(path) };
  },
};

async function opened(setUp) {
  const rig = await setUp();
  const connection = await rig.destination.open(never());
  onTestFinished(() => connection.close());
  return { ...rig, connection };
}

/** Writes to a stalled printer until a write is cut short. */
async function writeUntilHeld(connection) {
  let taken = 0;
  while (taken === 0) taken += await connection.write(FLOOD, AbortSignal.timeout(100));
  expect(taken).toBeLessThan(FLOOD.length);
  return taken;
}

describe.each(Object.entries(LINES))("a line: %s", (_, setUp) => {
  test("delivers every byte value in writes of any size, from an array that is used again", async () => {
    const { connection, received } = await opened(setUp);
    const [signal, scratch] = [never(), Buffer.alloc(20_000)];
    for (let at = 0, turn = 0; at < JOB.length; turn++) {
      const size = JOB.copy(scratch, 0, at, at + [0, 1, 64, 80, 4096, 2, 20_000][turn % 7]);
      expect(await connection.write(scratch.subarray(0, size), signal)).toBe(size);
      at += size;
    }
    expect(await connection.drain(signal)).toBe(true);
    await connection.close();
    await eventually(() => expectBytes(received(), JOB));
  });

  test("takes nothing under a signal that has aborted, and stays usable", async () => {
    const { connection, received } = await opened(setUp);
    expect(await connection.write(Buffer.from("no"), AbortSignal.abort())).toBe(0);
    expect(await connection.drain(AbortSignal.abort())).toBe(false);
    await connection.write(Buffer.from("yes"), never());
    expect(await connection.drain(never())).toBe(true);
    await eventually(() => expect(received().toString()).toBe("yes"));
  });

  test("closes twice, refuses writes afterwards, and opens again", async () => {
    const { connection, destination } = await opened(setUp);
    const lost = vi.fn();
    connection.lost.catch(lost);
    await Promise.all([connection.close(), connection.close()]);
    expect(await failure(connection.write(JOB, never()))).toMatch(/^printer: .* closed/);
    await (await destination.open(never())).close();
    expect(lost).not.toHaveBeenCalled();
  });

  test("does not open after Ctrl-C", async () => {
    const { destination } = await setUp();
    expect(await failure(destination.open(AbortSignal.abort()))).toMatch(/^interrupted/);
  });
});

describe.each(Object.entries(STALLING))("a line that stalls: %s", (_, setUp) => {
  test("counts an aborted write exactly, so that the job goes on with no byte lost or repeated", async () => {
    const { connection, stall, resume, received } = await opened(setUp);
    stall();
    const taken = await writeUntilHeld(connection);
    expect(taken - received().length).toBeLessThanOrEqual(connection.backlogBytes());
    const rest = connection.write(FLOOD.subarray(taken, taken + 50_000), never());
    resume();
    expect(await rest).toBe(50_000);
    expect(await connection.drain(never())).toBe(true);
    await eventually(() => expectBytes(received(), FLOOD.subarray(0, taken + 50_000)));
  });

  test("closes in a stall, which ends the write that was waiting", async () => {
    const { connection, stall } = await opened(setUp);
    stall();
    const write = failure(connection.write(FLOOD, never()));
    await sleep(20);
    await connection.close();
    expect(await write).toMatch(/^printer: .* closed/);
  });

  test("fails a waiting write when the far end goes, and says the same through `lost`", async () => {
    const { connection, stall, unplug } = await opened(setUp);
    stall();
    await writeUntilHeld(connection);
    const write = failure(connection.write(FLOOD, never()));
    unplug();
    expect(await write).toMatch(/^printer: .*Check/);
    expect(await failure(connection.lost)).toBe(await write);
    expect(await failure(connection.drain(never()))).toBe(await write);
  });
});

describe.each(Object.entries(STALLING))("a line that two jobs want: %s", (_, setUp) => {
  test("is busy for one that will not wait, and goes to one that waits when the first has closed", async () => {
    const { connection, destination, received } = await opened(setUp);
    await expect(destination.open(never())).rejects.toBeInstanceOf(BusyError);
    const onBusy = vi.fn();
    const second = destination.open(never(), { onBusy }).then(async (next) => {
      await next.write(Buffer.from("second"), never());
      await next.drain(never());
      await next.close();
    });
    await eventually(() =>
      expect(onBusy).toHaveBeenCalledWith(expect.stringContaining("busy with another job")),
    );
    await connection.write(Buffer.from("first "), never());
    await connection.drain(never());
    await connection.close();
    await second;
    await eventually(() => expect(received().toString()).toBe("first second"));
    expect(onBusy).toHaveBeenCalledOnce();
  });
});

test("a closed pipe on standard output can be told by its cause", async () => {
  const { connection, stall, unplug } = await opened(STALLING["standard output"]);
  stall();
  await writeUntilHeld(connection);
  unplug();
  await expect(connection.write(JOB, never())).rejects.toMatchObject({ cause: { code: "EPIPE" } });
});

describe.each(Object.entries(TWO_WAY))("a two-way line: %s", (_, setUp) => {
  test("hears replies, also in the middle of a stalled write", async () => {
    const { connection, device, stall } = await opened(setUp);
    const heard = [];
    connection.listen((bytes) => heard.push(...bytes));
    stall();
    const stop = new AbortController();
    const write = connection.write(FLOOD, stop.signal);
    await eventually(() => expect(device.room()).toBeLessThan(300));
    device.reply(0x72, 0x00);
    await eventually(() => expect(heard).toEqual([0x72, 0x00]));
    stop.abort();
    await write;
    expect(device.lostBytes()).toBe(0);
  });

  test("tells a job that is only waiting that the printer has gone", async () => {
    const { connection, received, unplug } = await opened(setUp);
    await connection.write(Buffer.from("x"), never());
    await eventually(() => expect(received()).toHaveLength(1));
    unplug();
    expect(await failure(connection.lost)).toMatch(/^printer/);
  });
});

function behindCups(addressOf) {
  return async () => {
    const cups = await fakeCups();
    return { address: addressOf(cups.server), jobs: () => cups.jobs.map((job) => job.data), cups };
  };
}

const FOLLOWED = {
  ipp: behindCups((server) => `ipp://${server}/printers/dot`),
  cups: behindCups(() => "cups:dot"),
  lpr: behindCups(() => "lpr:dot"),
};
const SPOOLERS = {
  ...FOLLOWED,
  async lpd() {
    const [device, jobs] = [recorder(), []];
    const server = await serveLpd(device, { queue: "dot", onJob: () => jobs.push(device.received()) });
    onTestFinished(server.close);
    return { address: server.address, jobs: () => jobs };
  },
};

describe.each(Object.entries(SPOOLERS))("a spooler: %s", (_, setUp) => {
  test("queues the whole job once, and gives its id", async () => {
    const { address, jobs } = await setUp();
    const job = await (await resolveDestination(address)).submit(JOB, TICKET, never());
    expect(job.id).toMatch(/\d$/);
    await eventually(() => expect(jobs()).toHaveLength(1));
    expectBytes(jobs()[0], JOB);
  });

  test("queues nothing after Ctrl-C", async () => {
    const { address, jobs } = await setUp();
    const stop = new AbortController();
    const submitted = (await resolveDestination(address)).submit(JOB, TICKET, stop.signal);
    stop.abort();
    expect(await failure(submitted)).toMatch(/^interrupted: .* has no job/);
    expect(jobs()).toEqual([]);
  });

  test("names an unknown queue", async () => {
    const spooler = await resolveDestination((await setUp()).address.replace(/dot$/, "dto"));
    expect(await failure(spooler.submit(JOB, TICKET, never()))).toMatch(/^printer: .*dto.*queue.*Check/);
  });

  test("says that an idle queue is ready", async () => {
    const spooler = await resolveDestination((await setUp()).address);
    expect(await spooler.status(never())).toEqual({ message: expect.stringMatching(/idle|ready/) });
  });
});

describe.each(Object.entries(FOLLOWED))("a spooler that follows its jobs: %s", (_, setUp) => {
  test("tells printed from cancelled and aborted", async () => {
    const { address, cups } = await setUp();
    const job = await (await resolveDestination(address)).submit(JOB, TICKET, never());
    const phases = [];
    for (const state of [3, 4, 5, 6, 7, 8, 9]) {
      cups.jobs[0].facts["job-state"] = state;
      phases.push((await job.state(never())).phase);
    }
    expect(phases).toEqual(["waiting", "waiting", "printing", "waiting", "cancelled", "failed", "done"]);
  });

  test("takes a title as one line of text within the limit", async () => {
    const { address, cups } = await setUp();
    const title = `-o $(id) \x1b@a\nb ${"é".repeat(200)}`;
    await (await resolveDestination(address)).submit(JOB, { ...TICKET, title }, never());
    expect(cups.jobs[0].facts["job-name"]).toBe(`-o $(id) @a b ${"é".repeat(120)}`);
  });

  test("cancels a job that had just gone when Ctrl-C came", async () => {
    const { address, cups } = await setUp();
    const stop = new AbortController();
    cups.beforeAnswer = async () => stop.abort();
    const submitted = (await resolveDestination(address)).submit(JOB, TICKET, stop.signal);
    expect(await failure(submitted)).toMatch(/^interrupted/);
    expect(cups.jobs.map((job) => job.facts["job-state"])).toEqual([7]);
  });
});
