import { afterEach, beforeAll, beforeEach, expect, test, vi } from "vitest";
import { MockPrinter } from "../../hardware-mocks/mock-printer.js";
import { encode, preview, print } from "../../src/index.js";
import { pagesText } from "../../src/preview/text.js";
import { choosePrinter } from "../../src/typeset/printer.js";
import { numberedProse } from "../support/cli.js";

const PROFILES = ["escpos-80", "epson-tm-t88v", "star"];
const BYTES_PER_MS = 11;
const readingOf = (paragraphs) => [{ content: numberedProse(paragraphs), name: "prose.md" }];
const wordsOf = (text) => text.match(/w\d+/g) ?? [];

/** A two-way line that stays up whatever is at its end, as a serial cable does. */
function cable(receive, onReply) {
  const connection = {
    async write(bytes) {
      await new Promise((resolve) => setTimeout(resolve, bytes.length / BYTES_PER_MS));
      receive(bytes);
      return bytes.length;
    },
    drain: async () => true,
    backlogBytes: () => 0,
    listen: onReply,
    lost: new Promise(() => {}),
    close: async () => {},
  };
  return { kind: "line", name: "the printer", isFile: false, open: async () => connection };
}

async function printerOnCable(profile, behaviour, passes = () => true) {
  const mock = new MockPrinter(await choosePrinter({ profile }), { bufferBytes: 65_536, ...behaviour });
  const to = cable(
    (bytes) => mock.receive(bytes),
    (listener) => mock.onReply((bytes) => passes(bytes) && listener(bytes)),
  );
  return { to, words: async () => wordsOf(pagesText(await mock.pages())) };
}

/** The result of a job, or its error. */
async function ending(reading, options) {
  let result;
  const end = (value) => (result = value);
  print(reading, options).then(end, end);
  while (!result) await vi.advanceTimersByTimeAsync(500);
  return result;
}

// Modules load on the real clock.
beforeAll(() => Promise.all(PROFILES.map((profile) => encode(readingOf(1), { profile }))));
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test.each(PROFILES)("%s confirms a job that fits its buffer", async (profile) => {
  const [reading, { to, words }] = [readingOf(12), await printerOnCable(profile, { bytesPerSecond: 1000 })];
  expect(await ending(reading, { profile, to })).toMatchObject({ outcome: "printed" });
  expect(await words()).toEqual(wordsOf(reading[0].content));
});

test.each(PROFILES)("%s switched off and on fails the job, and the resume fills the gap", async (profile) => {
  const reading = readingOf(60);
  const faults = [{ afterBytes: 5000, fault: "unplugged", forMs: 8000 }];
  const [first, second] = [
    await printerOnCable(profile, { bytesPerSecond: 2000, faults }),
    await printerOnCable(profile),
  ];
  const error = await ending(reading, { profile, to: first.to });
  expect(error).toMatchObject({ kind: "printer", message: expect.stringContaining("switched off and on") });
  await ending(reading, { profile, to: second.to, ...error.resume[0] });
  const [all, before, after] = [wordsOf(reading[0].content), await first.words(), await second.words()];
  expect(after.length).toBeLessThan(all.length);
  expect([...before.slice(0, all.length - after.length), ...after]).toEqual(all);
});

test("the wait for the next page starts when the last has printed", async () => {
  const [profile, reading, pageLength] = ["escpos-80", readingOf(24), 40];
  const { to, words } = await printerOnCable(profile, { bytesPerSecond: 1000 });
  let printed;
  const beforePage = async () => void (printed ??= await words());
  await ending(reading, { profile, to, pageLength, beforePage });
  expect(printed).toEqual(wordsOf(await preview(reading, { profile, pageLength, pages: "1" })));
});

test("a slow printer that is far behind when it first confirms is waited for", async () => {
  const [profile, reading] = ["escpos-80", readingOf(200)];
  const { to, words } = await printerOnCable(profile, { bytesPerSecond: 400 });
  expect(await ending(reading, { profile, to })).toMatchObject({
    outcome: "printed",
  });
  expect(await words()).toEqual(wordsOf(reading[0].content));
});

test("a printer that answers but never confirms is sent its job, and is not said to have printed", async () => {
  const [profile, reading] = ["escpos-80", readingOf(24)];
  const { to, words } = await printerOnCable(profile, {}, ([reply]) => reply !== 0);
  expect(await ending(reading, { profile, to })).toMatchObject({ outcome: "sent" });
  expect(await words()).toEqual(wordsOf(reading[0].content));
});

test("a line that echoes is not taken for a printer that answers", async () => {
  const [profile, reading] = ["escpos-80", [{ content: "A river runs over the rocks. ".repeat(200) }]];
  let listener;
  const to = cable(
    (bytes) => bytes.forEach((byte) => listener(Uint8Array.of(byte))),
    (next) => (listener = next),
  );
  const onWait = vi.fn();
  expect(await ending(reading, { profile, to, onWait })).toMatchObject({ outcome: "sent" });
  expect(onWait).not.toHaveBeenCalled();
});
