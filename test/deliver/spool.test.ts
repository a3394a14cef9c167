import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { HANG_UP } from "../../src/deliver/events.js";
import { print } from "../../src/index.js";

const reading = [{ content: "---\ntitle: Walking\n---\nText." }];

/** A spooler whose job goes through `states` and stays in the last. */
function spooler(...states) {
  const log = [];
  const job = {
    id: "7",
    state: async () => (states.length > 1 ? states.shift() : states[0]),
    cancel: async () => void log.push("cancelled"),
  };
  const submit = async (bytes, ticket) => (log.push(ticket), job);
  return { log, to: { kind: "spooler", name: "cups:hall", submit } };
}

test("a job is queued under the reading's title", async () => {
  const { to, log } = spooler({ phase: "waiting" });
  expect(await print(reading, { to })).toEqual({ outcome: "queued", jobId: "7", pages: 1, title: "Walking" });
  expect(log).toEqual([{ title: "Walking", format: "raw" }]);
});

test("waiting tells what holds the job, and ends in printed", async () => {
  const { to } = spooler({ phase: "printing", message: "Out of paper" }, { phase: "done" });
  const waits = [];
  expect(await print(reading, { to, wait: true, onWait: (wait) => waits.push(wait.message) })).toMatchObject({
    outcome: "printed",
  });
  expect(waits).toEqual(["job 7 on cups:hall: Out of paper"]);
});

test.each(["cancelled", "failed"])("a %s job is a failure that can be sent again", async (phase) => {
  await expect(print(reading, { to: spooler({ phase }).to, wait: true })).rejects.toMatchObject({
    kind: "printer",
    resume: [{}],
  });
});

test("a job that is still queued is never offered again", async () => {
  const { to, log } = spooler({ phase: "waiting" });
  await expect(print(reading, { to, wait: true, timeout: 0.1 })).rejects.toMatchObject({
    kind: "printer",
    resume: [],
  });
  expect(log).not.toContain("cancelled");
});

test.each(["lpd", "ipp"])("the time-out bounds an %s server that takes nothing", async (scheme) => {
  const server = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const to = `${scheme}://127.0.0.1:${server.address().port}/hall`;
  await expect(print(reading, { to, timeout: 0.2 })).rejects.toThrow("did not answer for 0.2 s");
});

test("a cancel during the wait cancels the job", async () => {
  const [{ to, log }, cancel] = [spooler({ phase: "waiting", message: "Held" }), new AbortController()];
  const job = print(reading, { to, wait: true, signal: cancel.signal, onWait: () => cancel.abort() });
  await expect(job).rejects.toMatchObject({ kind: "interrupted" });
  expect(log).toContain("cancelled");
});

test("a hang-up ends the wait and leaves the job in the queue", async () => {
  const [{ to, log }, cancel] = [spooler({ phase: "waiting", message: "Held" }), new AbortController()];
  const job = print(reading, { to, wait: true, signal: cancel.signal, onWait: () => cancel.abort(HANG_UP) });
  expect(await job).toMatchObject({ outcome: "queued" });
  expect(log).not.toContain("cancelled");
});

test.each([
  [HANG_UP, false],
  [undefined, true],
])("an abort for the reason %s during the handing over stops it: %s", async (reason, stops) => {
  const cancel = new AbortController();
  const submit = async (_bytes, _ticket, signal) => (cancel.abort(reason), { id: String(signal.aborted) });
  const to = { kind: "spooler", name: "cups:hall", submit };
  expect((await print(reading, { to, signal: cancel.signal })).jobId).toBe(String(stops));
});

test("a job that was only passed on is not said to have printed", async () => {
  const warnings = [];
  const { to } = spooler({ phase: "unconfirmed" });
  const result = await print(reading, { to, wait: true, onWarning: (message) => warnings.push(message) });
  expect([result.outcome, ...warnings]).toEqual(["queued", expect.stringContaining("cannot tell whether")]);
});

test("a stopped job may still print, so it is not offered again", async () => {
  const job = print(reading, { to: spooler({ phase: "stopped" }).to, wait: true });
  await expect(job).rejects.toMatchObject({
    message: expect.stringContaining("may still print"),
    resume: [],
  });
});
