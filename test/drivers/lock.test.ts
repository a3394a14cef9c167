import { execFileSync } from "node:child_process";
import { closeSync, constants, linkSync, openSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { resolveDestination } from "../../drivers/index.js";
import { openInTurn } from "../../drivers/lock.js";
import { desk, numberedProse } from "../support/cli.js";
import { eventually, failure, never, open, scratchFolder, serve, stoppedServer } from "./helpers.js";

/** A named pipe whose reader never reads. */
function stalledPipe() {
  const path = join(scratchFolder(), "pipe");
  execFileSync("mkfifo", [path]);
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  onTestFinished(() => closeSync(fd));
  return { path, fd };
}

test("every name of a pipe has the same lock, and another pipe has its own", async () => {
  const { path } = stalledPipe();
  symlinkSync(path, `${path}-soft`);
  linkSync(path, `${path}-hard`);
  await open(path);
  for (const name of [`${path}-soft`, `${path}-hard`, `file://${path}`, `parallel:${path}`]) {
    expect(await failure(open(name))).toContain("is busy with another job");
  }
  await open(stalledPipe().path);
});

test("a host's name and its address have the same lock, and the second job does not connect", async () => {
  let connections = 0;
  const server = await serve(() => connections++);
  await open(`socket://${server}`);
  expect(await failure(open(`socket://${server.replace("127.0.0.1", "LocalHost")}/`))).toContain("is busy");
  await eventually(() => expect(connections).toBe(1));
});

test("a wait ends at Ctrl-C or when its time is up", async () => {
  const { path } = stalledPipe();
  await open(path);
  const [destination, stop] = [await resolveDestination(path), new AbortController()];
  expect(await failure(destination.open(stop.signal, { onBusy: () => stop.abort() }))).toMatch(
    /^interrupted/,
  );
  expect(await failure(destination.open(never(), { onBusy() {}, waitMs: 1 }))).toContain("Try again");
});

test("a job that cannot have all of a printer's locks keeps none", async () => {
  const [a, b] = ["a", "b"].map((key) => `${key} ${process.pid}`);
  const take = (...keys) =>
    openInTurn("it", never(), {}, () => ({ keys, open: async () => ({ close: async () => {} }) }));
  const first = await take(b);
  expect(await failure(take(a, b))).toContain("is busy");
  await first.close();
  await (await take(a, b)).close();
});

test("a failure to open leaves no lock", async () => {
  const address = `socket://${await stoppedServer()}`;
  for (let round = 0; round < 2; round++) expect(await failure(open(address))).toContain("refused");
});

test("a job in another process holds the lock until it is killed", async () => {
  const { launch } = desk({ "long.md": numberedProse(2000) });
  let connected = false;
  const address = `socket://${await serve((socket) => (connected = socket.pause()))}`;
  const job = launch(["print", "long.md", "-p", "escp", "-d", address]);
  await eventually(() => expect(connected).toBeTruthy());
  expect(await failure(open(address))).toContain("is busy with another job");
  job.child.kill("SIGKILL");
  await job.done;
  await open(address);
});
