import { join } from "node:path";
import { expect, test } from "vitest";
import { runCommand } from "../../../drivers/spooler/command.js";
import { resolveDestination } from "../../../drivers/index.js";
import { fakeCups, fakeIpp } from "./fake-cups.js";
import { failure, fakeCommands, never, scratchFolder, setEnv, stoppedServer, TICKET } from "../helpers.js";

const submit = async (address, ticket = TICKET) =>
  (await resolveDestination(address)).submit(Buffer.from("text"), ticket, never());

test("printer bytes go raw, and a PDF is left to the queue", async () => {
  const cups = await fakeCups();
  for (const address of ["cups:dot/draft", "lpr:dot"]) {
    for (const format of ["raw", "pdf"]) await submit(address, { ...TICKET, format });
  }
  expect(cups.jobs.map(({ facts }) => facts.args.join(" ").replace(/=.*/, ""))).toEqual([
    "-d dot/draft -t Walden -o raw",
    "-d dot/draft -t Walden",
    "-P dot -J Walden -l -o platen-job",
    "-P dot -J Walden -o platen-job",
  ]);
});

test("lpr's job is found among others of the same title, also if it has already ended", async () => {
  const cups = await fakeCups({ socketPath: join(scratchFolder(), "cups.sock") });
  const jobs = await Promise.all([submit("lpr:dot"), submit("lpr:dot")]);
  expect(jobs.map((job) => job.id).sort()).toEqual(["dot-1", "dot-2"]);
  cups.beforeAnswer = async () => void (cups.jobs.at(-1).facts["job-state"] = 8);
  const job = await submit("lpr:dot");
  expect([job.id, await job.state(never())]).toEqual(["dot-3", { phase: "failed" }]);
});

test("an lpr without CUPS gets no CUPS option, and its job cannot be followed", async () => {
  setEnv("CUPS_SERVER", await stoppedServer());
  fakeCommands({ lpr: `process.exit(process.argv.includes("-o") ? 1 : 0)` });
  expect(await submit("lpr:dot")).toEqual({ id: "unknown" });
});

test("without CUPS_SERVER, the server is the one that lpstat names", async () => {
  const { server } = await fakeIpp({ socketPath: join(scratchFolder(), "cups.sock") });
  setEnv("CUPS_SERVER", "");
  fakeCommands({ lpstat: `console.log(${JSON.stringify(server)})` });
  expect(await (await resolveDestination("cups:dot")).status(never())).toEqual({
    message: "the queue is idle",
  });
});

test("a missing command, a stopped server and any other failure are told apart", async () => {
  await fakeCups();
  setEnv("CUPS_SERVER", await stoppedServer());
  expect(await failure(submit("cups:dot"))).toContain("cannot reach the print server");
  fakeCommands({ lp: `console.error("lp: Error - Quota\\x1b limit reached."); process.exit(1)` });
  expect(await failure(submit("cups:dot"))).toContain("lp failed on cups:dot: Quota limit reached.");
  expect(await failure(submit("lpr:dot"))).toContain(
    "the lpr command is not installed. Install it (cups-bsd",
  );
});

test("a command that hangs is stopped", async () => {
  fakeCommands({ lp: "setInterval(() => {}, 1000)" });
  expect(await runCommand("lp", [], { ms: 50, signal: never() })).toMatchObject({ status: null });
});
