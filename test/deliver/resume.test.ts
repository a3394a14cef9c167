import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { resumeLine } from "../../src/cli/printing/resume-line.js";
import { virtualPrinter } from "../../src/mocks.js";
import { desk, numberedProse } from "../support/cli.js";

const PROSE = numberedProse(40);
const WORDS = PROSE.match(/w\d+/g);
const savedPath = ({ env }) => join(env.XDG_STATE_HOME, "platen/resume.json");

/** Starts a job, and resolves when the printer's cover has been opened partway through it. */
async function heldUpJob(words, variables) {
  const printer = await virtualPrinter({
    profile: "escpos-80",
    faults: [{ afterBytes: 5000, fault: "cover-open" }],
  });
  onTestFinished(() => printer.close());
  const here = desk({ "a.md": PROSE }, variables);
  const to = (await printer.connect("tcp")).name;
  const job = here.launch(["print", ...words, "-p", "escpos-80", "-d", to], { input: PROSE });
  await vi.waitFor(() => expect(job.sofar().err).toContain("cover open"), 60_000);
  return { ...here, ...job, printer, words: async () => (await printer.paper()).text.match(/w\d+/g) };
}

async function stoppedJob(...words) {
  const job = await heldUpJob(words);
  job.child.kill("SIGINT");
  expect((await job.done).err).toContain("platen resume");
  job.printer.setFault(undefined);
  await job.printer.idle();
  return job;
}

test.each([
  ["a file, twice", ["a.md", "--copies", "2"], 2],
  ["standard input", ["-l", "30"], 1],
])("platen resume completes %s from any folder, once", async (_, flags, copies) => {
  const job = await stoppedJob(...flags);
  const before = await job.words();
  expect(await job.shell("cd / && platen resume")).toMatchObject({ status: 0 });
  const [all, after] = [Array(copies).fill(WORDS).flat(), (await job.words()).slice(before.length)];
  expect(after.length).toBeLessThan(all.length);
  expect([...before.slice(0, all.length - after.length), ...after]).toEqual(all);
  expect(await job.platen("resume")).toMatchObject({
    status: 2,
    err: expect.stringContaining("nothing to resume"),
  });
});

test("an edited reading is refused, and the resume is kept until the shown command has run", async () => {
  const job = await stoppedJob("a.md");
  const sent = job.printer.received().length;
  writeFileSync(job.path("a.md"), PROSE.replace("w7 ", ""));
  expect(await job.platen("resume")).toMatchObject({ status: 2, err: expect.stringContaining("changed") });
  expect(job.printer.received().length).toBe(sent);
  writeFileSync(job.path("a.md"), PROSE);
  expect((await job.shell((await job.platen("resume --show")).out)).status).toBe(0);
  expect(existsSync(savedPath(job))).toBe(false);
});

test("the shown command is refused if an option that moves rows is changed", async () => {
  const job = await stoppedJob("a.md", "--spacing", "2");
  const line = (await job.platen("resume --show")).out.replace("--spacing 2", "--spacing 1");
  expect(await job.shell(line)).toMatchObject({ status: 2, err: expect.stringContaining("changed") });
});

test("a resume names the default printer, which may be another by then", async () => {
  const printer = await virtualPrinter({
    profile: "escpos-80",
    faults: [{ afterBytes: 0, fault: "cover-open" }],
  });
  onTestFinished(() => printer.close());
  const here = desk({ "a.md": PROSE });
  await here.platen(`setup till -p escpos-80 -d ${(await printer.connect("tcp")).name}`);
  expect((await here.platen("print a.md --timeout 2")).err).toContain("platen print --to till ");
});

test("a resume for PowerShell needs nothing that version 5.1 lacks", () => {
  const line = (jobs, folder) => resumeLine({ jobs, standardInput: "C:\\my input" }, folder, "win32");
  expect(line([["--header", "", "-"], ["-"]], "C:\\[zine]")).toBe(
    "cd -LiteralPath 'C:\\[zine]'; if ($?) { platen print '--header=' 'C:\\my input'; " +
      "if ($?) { platen print 'C:\\my input' } }",
  );
  expect(line([["--header", 'a "b"', "-"]])).toBe("platen resume");
});

test("a job with no terminal outlives a hang-up", async () => {
  const job = await heldUpJob(["a.md"]);
  job.child.kill("SIGHUP");
  job.printer.setFault(undefined);
  expect((await job.done).status).toBe(0);
  expect(await job.words()).toEqual(WORDS);
});

test("closing the terminal stops the job and saves its resume", async () => {
  // A pseudo-terminal needs a program that not every system has, so the command is only told that it has one.
  const terminal = 'data:text/javascript,import tty from "node:tty"; tty.isatty = () => true;';
  const job = await heldUpJob(["a.md"], { NODE_OPTIONS: `--import ${JSON.stringify(terminal)}` });
  job.child.stderr.destroy();
  job.child.kill("SIGHUP");
  await job.done;
  expect(job.child.signalCode).toBe("SIGHUP");
  expect((await job.platen("resume --show")).out).toMatch(/--from-row \d+ a.md\n$/);
});

test.each([
  [
    '{ "version": 1, "folder": FOLDER, "jobs": [["--profile", "escp", "--to", "job.prn", "a.md"]] }',
    0,
    "sent to job.prn",
  ],
  ['{ "version": 2 }', 2, "from a later platen"],
  ['{ "version": 1, "folder": FOLDER, "jobs": [7] }', 2, "is damaged"],
  ['{ "version": 1, "folder": FOLDER, "jobs": [] }', 2, "is damaged"],
  ["{", 2, "is damaged"],
])("the saved resume %s", async (text, status, message) => {
  const here = desk({ "a.md": "One line." });
  mkdirSync(dirname(savedPath(here)), { recursive: true });
  writeFileSync(savedPath(here), text.replace("FOLDER", JSON.stringify(here.folder)));
  expect(await here.platen("resume")).toMatchObject({ status, err: expect.stringContaining(message) });
  if (status === 0) expect(readFileSync(here.path("job.prn"), "latin1")).toContain("One line.");
});
