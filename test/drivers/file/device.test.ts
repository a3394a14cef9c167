import { execFileSync } from "node:child_process";
import { open as openFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cannotOpen, deviceConnection } from "../../../drivers/file/device.js";
import { resolveDestination } from "../../../drivers/index.js";
import { failure, never, open, scratchFolder } from "../helpers.js";

const systemError = (code) => Object.assign(new Error(code), { code });

test("a parallel port's errors are trouble to wait out", async () => {
  const answers = [2, "ENOSPC", "EIO", "EAGAIN", 0, 3];
  const [offered, statuses] = [[], []];
  const file = {
    async write(bytes) {
      offered.push(Buffer.from(bytes).toString());
      statuses.push((await connection.portStatus())?.trouble);
      const answer = answers.shift();
      if (typeof answer === "string") throw systemError(answer);
      return { bytesWritten: answer };
    },
  };
  const connection = deviceConnection(file, "/dev/lp0", "parallel");
  expect(await connection.write(Buffer.from("abcde"), never())).toBe(5);
  expect(offered).toEqual(["abcde", "cde", "cde", "cde", "cde", "cde"]);
  expect(statuses).toEqual([undefined, undefined, "paper-out", "offline", undefined, undefined]);
});

test("the same error on another device is a loss, and keeps its cause", async () => {
  const connection = deviceConnection(
    { write: () => Promise.reject(systemError("EIO")) },
    "/dev/ulpt0",
    "other",
  );
  await expect(connection.write(Buffer.from("a"), never())).rejects.toMatchObject({ cause: { code: "EIO" } });
});

test("Ctrl-C ends the wait for a pipe's reader", async () => {
  const path = join(scratchFolder(), "pipe");
  execFileSync("mkfifo", [path]);
  expect(await failure((await resolveDestination(path)).open(AbortSignal.timeout(50)))).toMatch(
    /^interrupted/,
  );
});

test.runIf(process.platform === "linux")("denied access, and a device that takes nothing", async () => {
  expect(cannotOpen("/dev/usb/lp9", systemError("EACCES")).message).toContain('KERNEL=="lp9"');
  const connection = await open("/dev/full");
  expect(await failure(connection.write(Buffer.from("a"), never()))).toContain("ENOSPC");
});

test.runIf(process.platform === "linux")("usblp's drain asks the device, with an empty write", async () => {
  const connection = deviceConnection(await openFile("/dev/full", "w"), "/dev/usb/lp0", "usblp");
  expect(await failure(connection.drain(never()))).toContain("ENOSPC");
  await connection.close();
});
