// One fault at a time, in simulated time. schedules.test.ts mixes them by chance.
import { expect, test } from "vitest";
import { judge, runSchedule, SOUND } from "./simulation/run.js";

async function printWith(changes, ...faults) {
  const schedule = { ...SOUND, ...changes, faults };
  const run = await runSchedule(schedule);
  return { ...run, ending: judge(schedule, run) };
}

const PRINTERS = [{}, { confirms: "numbered", asksNumbered: true }, { star: true }];
const GS_R = "\x1dr\x01";

test.each(PRINTERS)(
  "%j confirms its job on every two-way line, through paper running out",
  async (printer) => {
    for (const line of ["usb", "tcp", "print server", "serial", "serial with a handshake"]) {
      const run = await printWith({ ...printer, line }, { kind: "paper out", atMs: 700, forMs: 20_000 });
      expect([run.ending, run.warnings], line).toEqual(["printed", []]);
      expect(run.waits).toEqual([expect.stringContaining("out of paper"), undefined]);
    }
  },
);

test("a model's numbered confirmations are used, and a clone that lacks them falls back", async () => {
  const [epson, clone] = [await printWith(PRINTERS[1]), await printWith({ asksNumbered: true })];
  expect(epson.written).not.toContain(GS_R);
  expect([epson.ending, clone.ending]).toEqual(["printed", "printed"]);
});

test.each(PRINTERS)("%j: a short power cut at any moment leaves no gap", async (printer) => {
  const endings = new Set();
  for (let atMs = 20; atMs < 1200; atMs += 37)
    endings.add((await printWith(printer, { kind: "power cut", atMs, forMs: 200 })).ending);
  expect([...endings].sort()).toEqual(expect.arrayContaining(["resumed from the start", "resumed partway"]));
  expect([...endings].join()).not.toMatch(/lost|loss/);
});

test.each(PRINTERS)(
  "%j: a slow printer with a tiny buffer is not taken to have been off",
  async (printer) => {
    const run = await printWith({
      ...printer,
      line: "tcp",
      rowMs: 330,
      bufferBytes: 128,
      claimedBytes: 4096,
    });
    expect([run.ending, run.warnings]).toEqual(["printed", []]);
  },
);

test("a resume that rests on no confirmation says so", async () => {
  const [cut, stop] = [
    { kind: "power cut", atMs: 300, forMs: 200 },
    { kind: "Ctrl-C", atMs: 3000 },
  ];
  const run = await printWith({ line: "one-way", rows: 300, adapterBytes: 64, bufferBytes: 512 }, cut, stop);
  expect(run.ending).toBe("stopped, with a warning that the resume may skip rows");
});

test("the power-on notice stops the job at once", async () => {
  const { error, ms } = await printWith({ notice: true }, { kind: "power cut", atMs: 700, forMs: 20 });
  expect(error.message).toContain("switched off and on during the job");
  expect(ms).toBeLessThan(3000);
});

test("a power cut that an adapter bridges is warned of, and the job is not called printed", async () => {
  const slow = { line: "serial with a handshake", bytesPerSecond: 960 };
  const run = await printWith(slow, { kind: "power cut", atMs: 1050, forMs: 5000 });
  expect(run.ending).toBe("sent, with a warning of the loss");
  expect(run.warnings).toEqual([expect.stringMatching(/did not answer for \d s in page 1, after row \d+/)]);
});

test.each([1, 6])("%i confirmations that an earlier job left are not taken for this one's", async (count) => {
  const earlierJob = `one\n${GS_R.repeat(count)}${"two\n".repeat(9)}${GS_R}`;
  expect((await printWith({ earlierJob, rowMs: 300, rows: 10 })).ending).toBe("printed");
});

test.each(["lost reply", "doubled reply", "unasked reply"])("one %s does no harm", async (kind) => {
  for (let atMs = 100; atMs < 1200; atMs += 111)
    expect((await printWith({}, { kind, atMs, bytes: "\0" })).ending).toBe("printed");
});

test("a job behind another at a print server waits until the server has closed", async () => {
  const run = await printWith({ line: "tcp", otherJobMs: 80_000, timeout: 5 });
  expect([run.ending, run.warnings]).toEqual(["sent", []]);
  expect(run.waits).toEqual([expect.stringContaining("may be busy with another job"), undefined]);
});

test("a server that never closes is left after 90 s, with a warning, and at once if it has answered", async () => {
  const mute = await printWith({ line: "tcp", neverCloses: true, answers: false });
  expect([Math.floor(mute.ms / 1000), ...mute.warnings]).toEqual([
    90,
    expect.stringContaining("never closed"),
  ]);
  expect((await printWith({ line: "tcp", neverCloses: true, confirms: "never" })).ms).toBeLessThan(5000);
});

test.each([1.5, 700])("a printer that half-closes after %d ms is sent the rest", async (atMs) => {
  expect((await printWith({ line: "tcp" }, { kind: "half-close", atMs })).ending).toBe("sent");
});

test("nothing is asked between the bands of a picture", async () => {
  const { written, ending } = await printWith({ pictureAt: 10, bytesPerSecond: 960 });
  expect(written).toMatch(/<10\.+10>\n<11\.+11>\n<12\.+12>\n\x1dr/);
  expect(ending).toBe("printed");
});

test("a printer that only says stop and go is sent nothing in between", async () => {
  const parser = () => (bytes) => [{ kind: "flow", stop: bytes[0] === 1 }];
  const say = (atMs, bytes) => ({ kind: "unasked reply", atMs, bytes });
  const flowing = { dialect: { confirmations: [], parser }, adapterBytes: 64 };
  const stopped = await printWith(flowing, say(10, "\x01"));
  expect([stopped.error.kind, stopped.paper.length < SOUND.rows / 2]).toEqual(["printer", true]);
  expect((await printWith(flowing, say(10, "\x01"), say(20_000, "\0"))).ending).toBe("sent");
});

test("the silence between stop and go is not taken for a power cut", async () => {
  const replies = { 1: { kind: "flow", stop: true }, 2: { kind: "flow", stop: false } };
  const parser = () => (bytes) => [replies[bytes[0]] ?? { kind: "status", status: {} }];
  const dialect = { query: Buffer.from("\x10\x04\x01"), confirmations: [], parser };
  const run = await printWith(
    { dialect, adapterBytes: 64, rows: 200 },
    { kind: "unasked reply", atMs: 100, bytes: "\x01" },
    { kind: "late replies", atMs: 101, forMs: 6000 },
    { kind: "unasked reply", atMs: 102, bytes: "\x02" },
  );
  expect([run.ending, run.warnings]).toEqual(["sent", []]);
});
