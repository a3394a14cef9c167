import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { resolveDestination } from "../../../drivers/index.js";
import { decodeResponse } from "../../../drivers/spooler/ipp-message.js";
import { fakeIpp } from "./fake-cups.js";
import { failure, never, noise, serve, TICKET } from "../helpers.js";

async function queue() {
  const fake = await fakeIpp();
  const spooler = await resolveDestination(`ipp://${fake.server}/printers/dot`);
  return { fake, spooler, submit: (ticket = TICKET) => spooler.submit(noise(50_000), ticket, never()) };
}

test("printer bytes go to CUPS as raw, and to other servers as an octet stream", async () => {
  const { fake, submit } = await queue();
  await submit();
  await submit({ title: "", format: "pdf" });
  delete fake.printer["cups-version"];
  await submit();
  expect(fake.jobs.map(({ facts }) => [facts["job-name"], facts["document-format"]])).toEqual([
    ["Walden", "application/vnd.cups-raw"],
    ["Untitled", "application/pdf"],
    ["Walden", "application/octet-stream"],
  ]);
});

test("a job's state says what holds it, and a forgotten job is not taken for printed", async () => {
  const { fake, submit } = await queue();
  const job = await submit();
  Object.assign(fake.printer, { "printer-state": 5, "printer-state-message": "Paused" });
  expect(await job.state(never())).toEqual({ phase: "waiting", message: "the queue is stopped: Paused" });
  Object.assign(fake.jobs[0].facts, { "job-state": 6, "job-printer-state-message": "Filter\nfailed" });
  expect(await job.state(never())).toEqual({ phase: "stopped", message: "Filter failed" });
  fake.jobs[0].facts["job-state-reasons"] = "printer-stopped";
  expect(await job.state(never())).toMatchObject({ phase: "waiting" });
  fake.jobs.pop();
  expect(await failure(job.state(never()))).toContain("no longer knows job 1");
});

test.each([
  [["none"], {}],
  [["media-low-report"], { paperLow: true }],
  [["toner-low", "media-empty-error"], { trouble: "paper-out" }],
  [["cover-open-warning"], { trouble: "cover-open" }],
  [["offline-report"], { trouble: "offline" }],
  [["media-jam"], { trouble: "error" }],
])("the reasons %j are the status %j", async (reasons, status) => {
  const { fake, spooler } = await queue();
  fake.printer["printer-state-reasons"] = reasons;
  expect(await spooler.status(never())).toEqual({ ...status, message: "the queue is idle" });
});

test.each([
  [9, "job-completed-successfully", { phase: "done" }],
  [9, "job-completed-with-warnings", { phase: "done" }],
  [9, "job-completed-with-errors", { phase: "failed", message: "completed with errors" }],
  [9, ["none", "document-format-error"], { phase: "failed", message: "document format error" }],
  [9, "queued-in-device", { phase: "unconfirmed", message: "the job is queued in the device" }],
  [6, "none", { phase: "waiting", message: "the job is stopped (no reason given)" }],
  [
    6,
    "job-suspended-by-operator",
    { phase: "waiting", message: "the job is stopped (suspended by operator)" },
  ],
  [9, "job-canceled-at-device", { phase: "cancelled" }],
  [6, "job-completed-with-errors", { phase: "stopped", message: "completed with errors" }],
])("job state %i for the reason %j is %j", async (state, reasons, expected) => {
  const { fake, submit } = await queue();
  const job = await submit();
  Object.assign(fake.jobs[0].facts, { "job-state": state, "job-state-reasons": reasons });
  expect(await job.state(never())).toEqual(expected);
});

test("a busy printer is asked again until it takes the job, or the time is up", async () => {
  const { fake, spooler } = await queue();
  const onBusy = vi.fn();
  fake.refusals = [0x0507, 0x0502];
  await spooler.submit(noise(10), TICKET, never(), undefined, onBusy);
  expect([fake.jobs.length, onBusy.mock.calls]).toEqual([1, [[expect.stringContaining("is busy")]]]);
  fake.refusals = Array(100).fill(0x0507);
  expect(await failure(spooler.submit(noise(10), TICKET, never(), 2000))).toMatch(
    /is busy. Try again later.$/,
  );
});

test("Ctrl-C ends the wait for a busy printer, which has no job", async () => {
  const { fake, spooler } = await queue();
  const stop = new AbortController();
  fake.refusals = [0x0507];
  const submitted = spooler.submit(noise(10), TICKET, stop.signal, undefined, () => stop.abort());
  expect(await failure(submitted)).toContain("has no job");
  expect(fake.jobs).toEqual([]);
});

test.each([
  [0x040a, "does not take this kind of document"],
  [0x0403, "may not do that"],
  [0x0504, "the printer has a fault"],
  [0x04f0, "IPP status 0x04f0"],
])("the status %i is put as %j", async (status, words) => {
  const { fake, submit } = await queue();
  fake.refusals = [status];
  expect(await failure(submit())).toContain(words);
});

test("a printer that takes no PDF is sent none", async () => {
  const { fake, submit } = await queue();
  fake.printer["document-format-supported"] = ["application/octet-stream", "image/urf"];
  expect(await failure(submit({ ...TICKET, format: "pdf" }))).toContain(
    "takes no PDF, only application/octet-stream, image/urf",
  );
  expect(fake.jobs).toEqual([]);
});

test("text with a language is read without it", () => {
  // As in RFC 8010, section 3.9: two counted strings within one counted value.
  const message =
    "\x01\x01\0\0\0\0\0\x01\x01\x35\0\x01a\0\x0d\0\x05fr-ca\0\x04plus\x36\0\x01b\0\x07\0\x02de\0\x01X\x03";
  const [group] = decodeResponse(Buffer.from(message, "latin1")).groups;
  expect(Object.fromEntries(group)).toEqual({ a: ["plus"], b: ["X"] });
});

test("a closed queue is sent nothing", async () => {
  const { fake, submit } = await queue();
  fake.printer["printer-is-accepting-jobs"] = false;
  expect(await failure(submit())).toContain("cupsaccept");
  expect(fake.jobs).toEqual([]);
});

test("a job whose answer is lost is not sent again, and may be queued", async () => {
  const { fake, submit } = await queue();
  fake.beforeAnswer = async (response) => void response.destroy();
  expect(await failure(submit())).toContain("may be in the queue");
  expect(fake.jobs).toHaveLength(1);
});

test.each([
  ["HTTP/1.1 401 Unauthorized\r\n\r\n", "wants a user name"],
  ["HTTP/1.1 403 Forbidden\r\n\r\n", "--share-printers"],
  ["HTTP/1.1 426 Upgrade Required\r\n\r\n", "ipps://"],
  ["HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nhi", "did not answer in IPP"],
  [
    "HTTP/1.1 200 OK\r\nContent-Type: application/ipp\r\nContent-Length: 2\r\n\r\nhi",
    "did not answer in IPP",
  ],
  ["HTTP/1.1 200 OK\r\nContent-Length: 200\r\n\r\nhi", "did not answer for 1 s"],
  ["220 hello\r\n", "an IPP server is running"],
  ["", "did not answer for 1 s"],
])("the answer %j says %j", async (answer, mend) => {
  const server = await serve((socket) => socket.once("data", () => socket.write(answer)));
  const spooler = await resolveDestination(`ipp://${server}/printers/dot?timeout=1`);
  expect(await failure(spooler.submit(noise(10), TICKET, never()))).toContain(mend);
});

test("any bytes either decode or throw a RangeError", () => {
  const bytes = fc.array(fc.constantFrom(0, 0, 0, 1, 2, 3, 4, 0x21, 0x22, 0x35, 0x44, 0xff), {
    size: "medium",
  });
  fc.assert(
    fc.property(bytes, (values) => {
      try {
        return Array.isArray(decodeResponse(Buffer.from(values)).groups);
      } catch (error) {
        return error instanceof RangeError;
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
