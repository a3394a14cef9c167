import { expect, onTestFinished, test } from "vitest";
import { createEncoder } from "../../profiles/encode/encoder.js";
import { printJob } from "../../src/api/job/delivery.js";
import { liveJob, pagesJob } from "../../src/api/job/job.js";
import { encode, preview, print } from "../../src/index.js";
import { virtualPrinter } from "../../src/mocks.js";
import { choosePrinter } from "../../src/typeset/printer.js";
import { typeset } from "../../src/typeset/typeset.js";
import { numberedProse } from "../support/cli.js";

const PROSE = [{ content: numberedProse(60), name: "prose.md" }];
const WITH_PICTURE = [{ content: "See [this](https://example.org/a/page).\n\nThe end." }];
const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");

async function connected(profile) {
  const printer = await virtualPrinter({ profile });
  onTestFinished(() => printer.close());
  return { printer, to: await printer.connect("usb"), received: () => latin1(printer.received()) };
}

async function stopped(reading, options) {
  const cancel = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0.3 && cancel.abort();
  return print(reading, { ...options, signal: cancel.signal, onProgress }).catch((error) => error);
}

test.each([
  ["escp", "\r\f\x1b@"],
  ["escpos-80", "\n\x1dVB\0\x1b@"],
])("Ctrl-C within a page on %s ejects it and resets the printer", async (profile, ending) => {
  const { to, received } = await connected(profile);
  expect(await stopped(PROSE, { profile, to, status: false })).toMatchObject({ kind: "interrupted" });
  expect(received()).not.toContain("w2399");
  expect(received().slice(-ending.length)).toBe(ending);
});

test.each(["escp", "escpos-80"])("without eject %s stays where a job ends or is stopped", async (profile) => {
  const options = { profile, eject: false, status: false, pageLength: 0 };
  const { to, received } = await connected(profile);
  await stopped(PROSE, { ...options, to });
  for (const bytes of [received(), latin1(await encode(PROSE, options))])
    expect(bytes).toMatch(/(w\d+\r?\n|\n\r?\n)\x1b@$/);
});

test.each(["escpos-80", "star"])(
  "on %s a picture is whole between confirmations, and when resumed",
  async (profile) => {
    const options = { profile, links: "qr" };
    const set = await typeset(WITH_PICTURE, options, "printer");
    const { rows } = set.pages.at(0);
    const [top, bottom] = [rows.findIndex((row) => row.slice), rows.findLastIndex((row) => row.slice)];
    const fromTop = await encode(WITH_PICTURE, { ...options, fromRow: top + 1 });
    for (const row of [top + 1, bottom])
      expect(await encode(WITH_PICTURE, { ...options, fromRow: row + 1 })).toEqual(fromTop);

    const steps = [...(await pagesJob(set, {})).steps];
    const bands = steps.slice(
      steps.findIndex(({ rowsOfPage }) => rowsOfPage === top) + 1,
      steps.findIndex(({ rowsOfPage }) => rowsOfPage === bottom + 1),
    );
    expect(bands.length).toBeGreaterThan(0);
    expect(steps.filter(({ midPicture }) => midPicture)).toEqual(bands);
  },
);

test("a resume is refused once the reading or the page has changed", async () => {
  const options = { profile: "escpos-80", pageLength: 30 };
  const { resume } = await stopped(PROSE, { ...options, to: (await connected("escpos-80")).to });
  const rest = { ...options, ...resume[0] };
  expect(await encode(PROSE, rest)).toEqual(await encode(PROSE, { ...options, pages: rest.pages }));
  const edited = [{ ...PROSE[0], content: PROSE[0].content.replace("w7 ", "") }];
  await expect(encode(edited, rest)).rejects.toMatchObject({
    kind: "input",
    message: expect.stringContaining("changed"),
  });
  await expect(encode(PROSE, { ...rest, font: "b" })).rejects.toThrow("changed");
});

test("a fault in the input that shows only after printing began is not of the kind input", async () => {
  const { to } = await connected("escp");
  const job = await pagesJob(await typeset(PROSE, { profile: "escp" }, "printer"), {});
  const fault = await encode(PROSE, { profile: "no-such-printer" }).catch((error) => error);
  const steps = [...job.steps];
  function* failing(count) {
    yield* steps.slice(0, count);
    throw fault;
  }
  await expect(printJob({ ...job, steps: failing(100) }, to, {})).rejects.toMatchObject({ kind: "printer" });
  await expect(printJob({ ...job, steps: failing(0) }, to, {})).rejects.toMatchObject({ kind: "input" });
});

test("the first progress tells the paper, before anything is sent", async () => {
  const rows = (await preview(PROSE, { profile: "escpos-80" })).split("\n").length;
  // Rows are a sixth of an inch apart.
  const metres = expect.closeTo((2 * rows * 0.0254) / 6, 1);
  for (const [profile, paper] of [
    ["escp", undefined],
    ["escpos-80", { metres }],
  ]) {
    const { to, received } = await connected(profile);
    const told = [];
    const onProgress = (progress) => told.push([progress.paper, received().length]);
    const { pages } = await print(PROSE, { profile, to, copies: 2, onProgress });
    expect(told[0]).toEqual([paper ?? { sheets: pages }, 0]);
  }
});

test("live steps print as they arrive, and Ctrl-C ends the wait for the next with a cut", async () => {
  const profile = "escpos-80";
  const [printer, { to, received }] = [await choosePrinter({ profile }), await connected(profile)];
  const cancel = new AbortController();
  async function* lines() {
    for (let row = 1; row <= 3; row++) {
      yield { bytes: Buffer.from(`line ${row}\n`), pagesDone: 0, rowsDone: row, rowsOfPage: row };
      expect(received()).toContain(`line ${row}\n`);
    }
    setImmediate(() => cancel.abort());
    await new Promise(() => {});
  }
  const job = liveJob(printer, "log", lines(), await createEncoder(printer, []));
  await expect(printJob(job, to, { signal: cancel.signal })).rejects.toMatchObject({ kind: "interrupted" });
  expect(received()).toMatch(/\x1dVB\0\x1b@$/);
});
