import { existsSync } from "node:fs";
import { Socket } from "node:net";
import { networkInterfaces } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { established, unreachable } from "../../../drivers/network/tcp.js";
import { eventually, expectBytes, failure, never, noise, open, serve, stoppedServer } from "../helpers.js";

const JOB = noise(400_000);
const onLinux = test.runIf(existsSync("/proc/net/tcp"));
const hasIpv6 = Object.values(networkInterfaces()).some((list) =>
  list.some(({ address }) => address === "::1"),
);

async function print(server, bytes) {
  const connection = await open(`socket://${server}`);
  await connection.write(bytes, never());
  const drained = await connection.drain(never());
  await connection.close();
  return drained;
}

test("a printer that never closes its side still lets the job end", async () => {
  const chunks = [];
  expect(await print(await serve((socket) => socket.on("data", (chunk) => chunks.push(chunk))), JOB)).toBe(
    true,
  );
  expectBytes(Buffer.concat(chunks), JOB);
});

test("a peer that closes its own direction first and goes on reading gets the job", async () => {
  const chunks = [];
  expect(
    await print(await serve((socket) => socket.end().on("data", (chunk) => chunks.push(chunk))), JOB),
  ).toBe(true);
  expectBytes(Buffer.concat(chunks), JOB);
});

test("a slow reader that chatters gets every byte", async () => {
  const chunks = [];
  const server = await serve(async (socket) => {
    for await (const chunk of socket) {
      chunks.push(chunk);
      socket.write("status");
      await sleep(10);
    }
  });
  await print(server, JOB);
  await eventually(() => expectBytes(Buffer.concat(chunks), JOB));
});

test.each([
  ["closes at once", 100, (socket) => socket.destroy()],
  ["closes at once", 400_000, (socket) => socket.destroy()],
  ["resets after the first bytes", 100, (socket) => socket.once("data", () => socket.resetAndDestroy())],
  ["closes after the first bytes", 400_000, (socket) => socket.once("data", () => socket.destroy())],
  ["stops reading, then closes", 400_000, (socket) => setTimeout(() => socket.destroy(), 100)],
])("a peer that %s fails a job of %i bytes", async (_, size, serveBadly) => {
  const message = await failure(print(await serve(serveBadly), JOB.subarray(0, size)));
  expect(message).toMatch(/^printer: .*(closed the connection before it had taken the whole job|ECONNRESET)/);
});

test("a printer that talks and then closes its own direction says so, and gets the job", async () => {
  const chunks = [];
  const server = await serve((socket) => socket.end("status").on("data", (chunk) => chunks.push(chunk)));
  const connection = await open(`socket://${server}`);
  await new Promise((resolve) => connection.listen(() => {}, resolve));
  await connection.write(JOB, never());
  expect(await connection.drain(never())).toBe(true);
  await eventually(() => expectBytes(Buffer.concat(chunks), JOB));
});

test("the far end has closed only once it says so", async () => {
  let printer;
  const connection = await open(`socket://${await serve((socket) => (printer = socket.resume()))}`);
  await connection.write(JOB, never());
  await connection.drain(never());
  expect(await connection.closedByPeer(AbortSignal.timeout(50))).toBe(false);
  printer.end();
  expect(await connection.closedByPeer(never())).toBe(true);
});

for (const host of hasIpv6 ? ["127.0.0.1", "::1"] : ["127.0.0.1"]) {
  onLinux(`on ${host}, little waits in the kernel, and drain waits for that too`, async () => {
    let printer;
    const connection = await open(`socket://${await serve((socket) => (printer = socket), host)}`);
    const flood = Buffer.alloc(2 ** 24);
    while ((await connection.write(flood, AbortSignal.timeout(300))) > 0);
    expect(await connection.drain(AbortSignal.timeout(100))).toBe(false);
    expect(connection.unsentBytes()).toBeGreaterThan(16_000);
    expect(connection.unsentBytes()).toBeLessThan(48_000);
    printer.resume().on("end", () => printer.end());
    expect(await connection.drain(never())).toBe(true);
    expect(connection.unsentBytes()).toBe(0);
  });
}

test("a refused connection names the mend", async () => {
  expect(await failure(open(`socket://${await stoppedServer()}`))).toMatch(
    /^printer: cannot reach .*refused. Check/,
  );
});

test("a connection that does not come is given up", async () => {
  const socket = new Socket();
  const waiting = established(socket, "connect", { name: "it", connectMs: 5 }, never());
  expect(await failure(waiting)).toContain("cannot reach it: it did not answer");
  expect(socket.destroyed).toBe(true);
});

test("an unknown host suggests its address", () => {
  expect(unreachable("it", { code: "ENOTFOUND" }).message).toContain("use its IP address");
});

test("waiteof=false spares a job the wait for the printer to close", async () => {
  const server = await serve((socket) => socket.resume());
  expect((await open(`socket://${server}?waiteof=false`)).closedByPeer).toBeUndefined();
  expect((await open(`socket://${await serve((socket) => socket.resume())}`)).closedByPeer).toBeDefined();
});
