import { connect } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { paperLine, progressLine } from "../../src/cli/printing/progress.js";
import { powerShellWord, shellWord } from "../../src/cli/printing/shell-word.js";
import { virtualPrinter } from "../../src/mocks.js";
import { desk, numberedProse } from "../support/cli.js";

const PROSE = numberedProse(40);
const WORDS = PROSE.match(/w\d+/g);

async function servedPrinter(options) {
  const printer = await virtualPrinter({ profile: "escpos-80", ...options });
  onTestFinished(() => printer.close());
  const words = async () => (await printer.paper()).text.match(/w\d+/g);
  return { printer, to: (await printer.connect("tcp")).name, words };
}

test("paper out is told and waited for, and nothing is lost or repeated", async () => {
  const { printer, to, words } = await servedPrinter({ faults: [{ afterBytes: 3000, fault: "paper-out" }] });
  const { sofar, done } = desk({ "a.md": PROSE }).launch(["print", "a.md", "-p", "escpos-80", "-d", to]);
  await vi.waitFor(() => expect(sofar().err).toContain("is out of paper. Load paper"), 60_000);
  printer.setFault(undefined);
  expect(await done).toMatchObject({
    status: 0,
    err: expect.stringMatching(/1 page of "a.md" printed on socket:\S+\n$/),
  });
  expect(await words()).toEqual(WORDS);
});

test.each([
  ["a roll from standard input", ["--header", "it's {page}"], /--from-row \d+ .*- < \S+$/],
  ["pages", ["a b.md", "-l", "20"], /--pages \d+- 'a b.md'$/],
])("Ctrl-C in a stall gives a command that completes %s", async (_, flags, resume) => {
  const { printer, to, words } = await servedPrinter({ faults: [{ afterBytes: 5000, fault: "cover-open" }] });
  const { launch, shell } = desk({ "a b.md": PROSE });
  const { child, sofar, done } = launch(["print", ...flags, "-p", "escpos-80", "-d", to], { input: PROSE });
  await vi.waitFor(() => expect(sofar().err).toContain("cover open"), 60_000);
  child.kill("SIGINT");
  const { status, err } = await done;
  expect(status).toBe(130);
  const before = await words();
  const command = err.trim().split("\n").at(-1).trim();
  expect(command.replace(/ (--page-length 20|--profile escpos-80)/g, "")).toMatch(resume);

  printer.setFault(undefined);
  await printer.idle();
  const leftOver = (await words()).length;
  expect((await shell(command)).status).toBe(0);
  const after = (await words()).slice(leftOver);
  expect(after).toEqual(WORDS.slice(-after.length));
  expect(after.length).toBeLessThan(WORDS.length);
  expect(before.length + after.length).toBeGreaterThanOrEqual(WORDS.length);
  expect((await printer.paper()).problems).toEqual([]);
});

test("--timeout bounds the wait, and a printer without paper is sent no text", async () => {
  const { printer, to } = await servedPrinter({ faults: [{ afterBytes: 0, fault: "paper-out" }] });
  const { platen } = desk({ "a.md": PROSE });
  const { status, err } = await platen(`print a.md -p escpos-80 -d ${to} --timeout 2`);
  expect(status).toBe(1);
  expect(err).toMatch(/out of paper, and nothing changed in 2 s[^]*\n {2}platen print .* a.md\n$/);
  expect(Buffer.from(printer.received()).toString()).not.toContain("w0");
  expect(await platen(`status -p escpos-80 -d ${to}`)).toMatchObject({
    status: 1,
    out: "The printer is out of paper. Load paper.\n",
  });
  printer.setFault(undefined);
  expect(await platen(`status -p escpos-80 -d ${to}`)).toMatchObject({
    status: 0,
    out: "The printer is ready.\n",
  });
});

test("a printer that never answers still prints, and is not said to have", async () => {
  const { printer, to, words } = await servedPrinter({ silent: true });
  expect((await desk().platen(`print -p escpos-80 -d ${to}`, PROSE)).err).toMatch(/ sent to /);
  await printer.idle();
  expect(await words()).toEqual(WORDS);
});

test.each([
  [[], "printed on"],
  [["--lpd"], "queued on .* as job \\d+"],
])("platen mock %j shows what is printed to it", async (flags, outcome) => {
  const { launch, platen } = desk({ "a.md": PROSE });
  const { child, sofar, done } = launch(["mock", "-p", "escpos-80", "--port", "0", ...flags]);
  const to = await vi.waitFor(() => /at (\S+)\. /.exec(sofar().err)[1], 60_000);
  expect((await platen(`print a.md -p escpos-80 -d ${to}`)).err).toMatch(new RegExp(outcome));
  const { out } = await platen("preview a.md -p escpos-80");
  await vi.waitFor(() => expect(sofar().out).toBe(out), 60_000);
  child.kill("SIGINT");
  expect((await done).status).toBe(0);
});

test("platen mock finds fault with an unfinished line only when its job has ended", async () => {
  const { child, sofar, done } = desk().launch(["mock", "-p", "escpos-80", "--port", "0"]);
  const port = await vi.waitFor(() => /:(\d+)\. /.exec(sofar().err)[1], 60_000);
  const socket = connect(Number(port), "127.0.0.1");
  socket.write("one\ntw");
  await vi.waitFor(() => expect(sofar().out).toContain("one"), 60_000);
  socket.end("o\nthree");
  await vi.waitFor(() => expect(sofar().err).toContain("byte 13: the last line is never printed"), 60_000);
  child.kill("SIGINT");
  expect((await done).err.match(/never printed/g)).toHaveLength(1);
});

test("the progress bar gives pages and time left", () => {
  expect(progressLine({ pagesDone: 0 }, 0)).toBe("page 1");
  expect(progressLine({ pagesDone: 10, pages: 40, fraction: 0.25 }, 60_000)).toBe(
    "[#####...............] page 11 of 40, 3 min left",
  );
});

test("the paper is told in sheets, centimetres or metres", () => {
  expect([{ sheets: 1 }, { metres: 0.123 }, { metres: 12.34 }].map(paperLine)).toEqual([
    "This takes 1 sheet.",
    "This takes about 13 cm of paper.",
    "This takes about 12.3 m of paper.",
  ]);
});

test.each(["plain", "a b", "it's", "$(echo no)", "", "é\x1b[2J'\n"])("%j survives a shell", async (word) => {
  expect(shellWord(word)).not.toMatch(/[\x00-\x1f]/);
  expect((await desk().shell(`printf %s ${shellWord(word)}`)).out).toBe(word);
});

test("words for PowerShell are neither expanded, split nor read as numbers", () => {
  const words = ["--pages", "12", "3-7,12-", "1e5", "C:\\a.md", "$x `y", "@a", "it's \u2019"];
  expect(words.map(powerShellWord).join(" ")).toBe(
    "--pages 12 '3-7,12-' '1e5' C:\\a.md '$x `y' '@a' 'it''s \u2019\u2019'",
  );
});
