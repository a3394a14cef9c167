import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { encode, preview, print, PrintError } from "../../../src/index.js";
import { virtualPrinter } from "../../../src/mocks.js";
import { numberedProse } from "../../support/cli.js";

const reading = [{ content: numberedProse(24), name: "prose.md" }];
const PROFILES = ["ascii", "escp", "escp2", "proprinter", "escpos-58", "escpos-80", "star"];
const TIMEOUT_S = 20;
const LONGEST_JOB_MS = 30 * 60_000;

const schedules = (ports, forMs, speeds) =>
  fc.record({
    port: fc.constantFrom(...ports),
    profile: fc.constantFrom(...PROFILES),
    pageLength: fc.constantFrom(undefined, 20),
    copies: fc.constantFrom(1, 1, 2),
    bufferBytes: fc.constantFrom(600, 2048, 4096),
    bytesPerSecond: fc.constantFrom(...speeds),
    silent: fc.constantFrom(false, false, false, true),
    cancelAfterBytes: fc.oneof(
      { arbitrary: fc.constant(undefined), weight: 4 },
      { arbitrary: fc.nat(6000), weight: 1 },
    ),
    faults: fc.array(
      fc.record({
        afterBytes: fc.integer({ min: 0, max: 70 }).map((hundreds) => hundreds * 97),
        fault: fc.constantFrom("paper-out", "cover-open", "offline", "unplugged", "silent"),
        forMs: fc.constantFrom(...forMs),
      }),
      { maxLength: 3 },
    ),
  });

const inkedRows = (text) => text.split(/[\n\f]/).filter((row) => /w\d/.test(row));

/** Runs a promise to its end, on the fake clock if there is one. A job that hangs fails here. */
async function finish(promise) {
  let result;
  promise.then(
    (value) => (result = { value }),
    (error) => (result = { error }),
  );
  for (const start = Date.now(); !result;) {
    if (Date.now() - start > LONGEST_JOB_MS) throw new Error("the job hangs");
    await (vi.isFakeTimers() ? vi.advanceTimersByTimeAsync(500) : promise.catch(() => undefined));
  }
  return result;
}

/** Prints under a schedule, checks what is on paper against what was reported, and says how it ended. */
async function printUnder({ port, profile, pageLength, copies, cancelAfterBytes, ...behaviour }, timeout) {
  const options = { profile, pageLength, copies, timeout };
  const rows = Array(copies)
    .fill(inkedRows(await preview(reading, options)))
    .flat();
  const printer = await virtualPrinter({ profile, ...behaviour });
  const paper = async (from = printer) => inkedRows((await from.paper()).text);
  const cancel = new AbortController();
  const onProgress = () => printer.received().length >= cancelAfterBytes && cancel.abort();
  let paperAtEnd;
  const job = print(reading, {
    ...options,
    to: await printer.connect(port),
    signal: cancel.signal,
    onProgress,
  });
  const { value, error } = await finish(job.finally(() => (paperAtEnd = paper())));

  if (value?.outcome === "printed") expect(await paperAtEnd).toEqual(rows);
  if (value) {
    // The user clears each fault in turn. `sent` says that every byte left, and no power cut can be known after that.
    const mend = setInterval(() => printer.setFault(undefined), 50);
    await finish(printer.idle());
    clearInterval(mend);
    const cutLater = value.outcome === "sent" && behaviour.faults.some(({ fault }) => fault === "unplugged");
    if (!cutLater) expect(await paper()).toEqual(rows);
    else if (port === "usb")
      expect(printer.received().length).toBeGreaterThanOrEqual((await encode(reading, options)).length);
  }
  expect(printer.lostBytes()).toBe(0);
  await finish(printer.close());
  if (value) return value.outcome;

  if (!(error instanceof PrintError)) {
    // Only a printer that could not be opened has no resume, and the same command serves again.
    expect([error.kind, printer.received().length], error.stack).toEqual(["printer", 0]);
    return error.kind;
  }
  const mended = await virtualPrinter({ profile });
  for (const part of error.resume) {
    const resumed = await finish(print(reading, { ...options, ...part, to: await mended.connect("usb") }));
    expect(resumed.error).toBeUndefined();
  }
  const [before, after] = [await paperAtEnd, await paper(mended)];
  const skipped = rows.length - after.length;
  expect(after).toEqual(rows.slice(skipped));
  expect(before.slice(0, skipped)).toEqual(rows.slice(0, skipped));
  return skipped > 0 ? `${error.kind}, resumed partway` : error.kind;
}

afterEach(() => vi.useRealTimers());

test("500 fault schedules on USB and serial each end on paper or with a resume that completes it", async () => {
  // Modules load on the real clock.
  for (const profile of PROFILES) await encode(reading, { profile });
  for (const port of ["usb", "serial"]) await (await virtualPrinter()).connect(port);
  vi.useFakeTimers();
  const endings = new Set();
  const arbitrary = schedules(
    ["usb", "serial"],
    [300, 4000, 12_000, 60_000, undefined],
    [500, 4000, Infinity],
  );
  await fc.assert(
    fc.asyncProperty(arbitrary, async (schedule) => void endings.add(await printUnder(schedule, TIMEOUT_S))),
    { seed: 1179, numRuns: 500, endOnFailure: true },
  );
  expect([...endings].sort()).toEqual([
    "interrupted",
    "interrupted, resumed partway",
    "printed",
    "printer",
    "printer, resumed partway",
    "sent",
  ]);
});

test("so do fault schedules on TCP, on the real clock", async () => {
  const samples = fc.sample(schedules(["tcp"], [200, 700, undefined], [30_000, Infinity]), {
    seed: 9100,
    numRuns: 24,
  });
  const endings = await Promise.all(samples.map((schedule) => printUnder(schedule, 3)));
  expect(endings).toEqual(expect.arrayContaining(["printed", "sent", "printer, resumed partway"]));
});
