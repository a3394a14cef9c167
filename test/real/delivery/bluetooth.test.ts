import { copyFileSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { expectBytes } from "../../drivers/helpers.js";
import { printedToFile } from "../rigs/platen.js";
import { ROOT, run } from "../rigs/processes.js";
import { CACHE, withPackages } from "../rigs/with-packages.js";

const CLASSIC_JOB = "samples/on-slow-paper.md -p escpos-58 --no-status --copies 8";
const LE_JOB = "samples/on-slow-paper.md -p cat-gb01 --font b";
const CAT_QUERY = Buffer.from("5178a30001000000ff", "hex");
let out;

// The guest is emulated and slow to start, so it runs every step of bluetooth/jobs.sh in one go.
beforeAll(async () => {
  const packages = await withPackages("bluetooth", ["@stoprocent/noble@2.8", "dbus-next@0.10", "koffi@3"]);
  const [kernel, modules] = [join(CACHE, "platen-usb-guest"), realpathSync(join(ROOT, "node_modules"))];
  out = mkdtempSync(join(tmpdir(), "platen-guest-"));
  const settings = {
    KERNEL: kernel,
    NODE_PATH: modules,
    CLASSIC_JOB: `platen/${CLASSIC_JOB}`,
    LE_JOB: `platen/${LE_JOB}`,
  };
  writeFileSync(
    join(out, "settings"),
    Object.entries(settings)
      .map(([name, value]) => `${name}='${value}'\n`)
      .join(""),
  );
  copyFileSync(join(ROOT, "test/real/rigs/bluetooth/printer.py"), join(out, "printer.py"));
  const guest = await run("bash", [
    "test/real/rigs/usb-guest.sh",
    "test/real/rigs/bluetooth/jobs.sh",
    out,
    packages,
    kernel,
    modules,
  ]);
  expect(guest.status, guest.stdout + guest.stderr).toBe(0);
}, 1_800_000);

afterAll(() => rmSync(out, { recursive: true, force: true }));

const text = (name) => readFileSync(join(out, name), "utf8");
const step = (name) => ({ status: Number(text(`${name}.status`)), said: text(`${name}.said`) });

test("an essay arrives whole on a cat printer over Low Energy, and stops when it is told to", async () => {
  expect(step("le")).toEqual({ status: 0, said: expect.stringContaining("sent to ble://gb01") });
  const received = readFileSync(join(out, "le.prn"));
  expect(received.subarray(0, CAT_QUERY.length)).toEqual(CAT_QUERY);
  const withoutQueries = Buffer.from(
    received.toString("latin1").replaceAll(CAT_QUERY.toString("latin1"), ""),
    "latin1",
  );
  expectBytes(withoutQueries, await printedToFile(LE_JOB.split(" ")));
  expect(step("le").said).toContain("low on battery");
  const overruns = [...text("le.log").matchAll(/bytes after stop: (\d+)/g)].map(([, count]) => Number(count));
  expect(overruns.length).toBeGreaterThan(0);
  expect(Math.max(...overruns)).toBeLessThanOrEqual(2048);
});

test("an essay arrives whole over classic Bluetooth", async () => {
  expect(step("classic")).toEqual({ status: 0, said: expect.stringContaining("sent to bluetooth://") });
  expectBytes(readFileSync(join(out, "classic.prn")), await printedToFile(CLASSIC_JOB.split(" ")));
});

test("devices finds the printer", () => {
  expect(step("devices").said).toMatch(/ble:\/\/[\dA-F:]{17} .*GB01/);
});

test.each([
  ["classic-no-adapter", /no Bluetooth adapter/],
  ["le-no-adapter", /no Bluetooth adapter/],
  ["le-off", /Bluetooth is switched off/],
  ["classic-unpaired", /bluetoothctl pair/],
  ["classic-absent", /does not answer/],
  ["le-absent", /does not answer/],
  ["classic-lost", /lost the Bluetooth link.*platen print/s],
  ["le-lost", /lost the Bluetooth link.*platen print/s],
])("%s fails with %s", (name, words) => {
  expect(step(name)).toEqual({ status: 1, said: expect.stringMatching(words) });
});
