import { X509Certificate } from "node:crypto";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { connect } from "node:net";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { resolveDestination } from "../../../drivers/index.js";
import {
  eventually,
  expectBytes,
  failure,
  never,
  serve,
  setEnv,
  stoppedServer,
  TICKET,
} from "../../drivers/helpers.js";
import { startCups, startSink } from "../rigs/cups.js";
import { platen, printedToFile, WALDEN } from "../rigs/platen.js";
import { freePort, start } from "../rigs/processes.js";

const ONE_PAGE = [...WALDEN, "--pages", "1"];
let cups, sink, walden;

beforeAll(async () => {
  sink = await startSink();
  cups = await startCups();
  await cups.addRawQueue("dot", sink.deviceUri);
  await cups.addRawQueue("paused", sink.deviceUri);
  await cups.command("cupsdisable", "paused");
  await cups.addRawQueue("closed", sink.deviceUri);
  await cups.command("cupsreject", "closed");

  // A queue whose filter fails on whatever is not sent raw.
  await writeFile(join(cups.filterFolder, "fail"), "#!/bin/sh\necho 'ERROR: no ribbon' >&2\nexit 1\n", {
    mode: 0o755,
  });
  const filters = ["application/pdf", "text/plain"].map(
    (type) => `*cupsFilter2: "${type} application/vnd.x 0 fail"`,
  );
  await writeFile(join(cups.folder, "fail.ppd"), ['*PPD-Adobe: "4.3"', ...filters, ""].join("\n"));
  await cups.command(
    "lpadmin",
    "-p",
    "filtered",
    "-E",
    "-v",
    sink.deviceUri,
    "-P",
    join(cups.folder, "fail.ppd"),
  );

  walden = await printedToFile(WALDEN);
  expect(walden.length).toBeGreaterThan(500_000);
});

afterAll(async () => {
  await cups?.stop();
  await sink?.stop();
});

describe.each(["cups:", "lpr:", "ipp://"])("%s", (scheme) => {
  const address = (queue) =>
    scheme === "ipp://" ? `ipp://${cups.server}/printers/${queue}` : scheme + queue;
  const submit = async (queue, bytes, ticket = TICKET) => {
    setEnv("CUPS_SERVER", cups.domainSocket);
    return (await resolveDestination(address(queue))).submit(Buffer.from(bytes), ticket, never());
  };

  test("Walden arrives byte for byte, and --wait sees it printed", async () => {
    const result = await platen(["print", ...WALDEN, "-d", address("dot"), "--wait"], cups.env);
    expect(result).toMatchObject({ status: 0, stderr: expect.stringMatching(/printed/i) });
    expectBytes(await sink.nextJob(), walden);
  });

  test("plain text passes a queue's filter by", async () => {
    const job = await submit("filtered", "plain text\n");
    expect(String(await sink.nextJob())).toBe("plain text\n");
    await eventually(async () => expect(await job.state(never())).toEqual({ phase: "done" }));
  });

  test("a job waits under its title on a stopped queue, and is then cancelled", async () => {
    const job = await submit("paused", "text", { ...TICKET, title: "-h Été\nà Walden" });
    expect(await job.state(never())).toEqual({
      phase: "waiting",
      message: expect.stringContaining("stopped"),
    });
    expect(await cups.command("lpq", "-l", "-P", "paused")).toContain("-h Été à Walden");
    expect(await cups.command("lpstat", "-o", "paused")).toContain(job.id);
    await job.cancel();
    expect(await job.state(never())).toMatchObject({ phase: "cancelled" });
  });

  test("a filter's failure stops the job", async () => {
    const job = await submit("filtered", "%PDF-1.4\n", { ...TICKET, format: "pdf" });
    await eventually(async () => expect(await job.state(never())).toMatchObject({ phase: "stopped" }));
    await job.cancel();
  });

  test.each([
    ["nowhere", "is no queue"],
    ["closed", "cupsaccept"],
  ])("the queue %s says %j", async (queue, mend) => {
    const result = await platen(["print", ...ONE_PAGE, "-d", address(queue)], cups.env);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(mend) });
  });
});

test.each(["cups:dot", "lpr:dot"])("%s says so when the server is not running", async (address) => {
  const result = await platen(["print", ...ONE_PAGE, "-d", address], {
    ...cups.env,
    CUPS_SERVER: await stoppedServer(),
  });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("cannot reach") });
});

test("ipps refuses CUPS's own certificate, and the mend that it gives works", async () => {
  const address = `ipps://${cups.server}/printers/dot`;
  const print = (options) => platen(["print", ...WALDEN, "-d", address + options], cups.env);
  const refused = await print("");
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining("is not trusted") });
  const [pin, digits] = /\?fingerprint=(\w+)/.exec(refused.stderr);
  const keys = join(cups.folder, "etc/ssl");
  const certificate = await readFile(
    join(
      keys,
      (await readdir(keys)).find((name) => name.endsWith(".crt")),
    ),
  );
  expect(new X509Certificate(certificate).fingerprint256.replaceAll(":", "").toLowerCase()).toBe(digits);
  expect(await print(`?fingerprint=${"0".repeat(64)}`)).toMatchObject({ status: 1 });
  expect(sink.jobs).toEqual([]);
  expect(await print(pin)).toMatchObject({ status: 0 });
  expectBytes(await sink.nextJob(), walden);
});

test("a job that is cut short on its way to CUPS is not queued", async () => {
  const stop = new AbortController();
  let relayEnded = false;
  const relay = await serve((client) => {
    const upstream = connect(cups.domainSocket).on("error", () => {});
    client.pipe(upstream).pipe(client);
    client.on("data", () => client.bytesRead > 1_000_000 && stop.abort());
    upstream.on("close", () => (relayEnded = stop.signal.aborted));
  });
  const spooler = await resolveDestination(`ipp://${relay}/printers/paused`);
  expect(await failure(spooler.submit(Buffer.alloc(2 ** 26), TICKET, stop.signal))).toContain(
    "Part of the job has left",
  );
  await eventually(() => expect(relayEnded).toBe(true));
  expect(await cups.command("lpstat", "-o", "paused")).toBe("");
});

test("platen devices lists the queues", async () => {
  const { status, stdout } = await platen(["devices"], cups.env);
  expect([status, stdout.match(/cups:\w+/g)]).toEqual([
    0,
    ["cups:closed", "cups:dot", "cups:filtered", "cups:paused"],
  ]);
});

test("Walden arrives byte for byte through cups-lpd, which also tells its queues' state", async () => {
  const port = await freePort();
  const listen = `TCP-LISTEN:${port},bind=127.0.0.1,reuseaddr,fork`;
  onTestFinished(
    await start("socat", [listen, "EXEC:/usr/lib/cups/daemon/cups-lpd -n,nofork"], { env: cups.env }),
  );
  const address = (queue) => `lpd://127.0.0.1:${port}/${queue}`;
  const status = async (queue) => (await resolveDestination(address(queue))).status(never());
  await eventually(async () => expect(await status("paused")).toMatchObject({ trouble: "offline" }));
  expect(await status("dot")).toEqual({ message: expect.stringContaining("dot is ready") });
  for (const queue of ["dot", "dot?order=data,control"]) {
    const result = await platen(["print", ...WALDEN, "-d", address(queue)]);
    expect(result).toMatchObject({ status: 0, stderr: expect.stringMatching(/queued/i) });
    expectBytes(await sink.nextJob(), walden);
  }
  const unknown = await platen(["print", ...ONE_PAGE, "-d", address("nowhere")]);
  expect(unknown).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('refused the queue "nowhere"'),
  });
});
