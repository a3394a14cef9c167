import { copyFile, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { expectBytes } from "../../drivers/helpers.js";
import { printedToFile, WALDEN } from "../rigs/platen.js";
import { ROOT, run } from "../rigs/processes.js";

const PACKET_BYTES = 64;
let out, walden, packets;

/** A reading whose stream fills whole packets, which a device holds back until a short one follows. */
async function wholePackets(path) {
  const print = async (letters) => {
    await writeFile(path, `${"x".repeat(letters)}\n\n${"Simplify, simplify. ".repeat(20)}\n`);
    return printedToFile([path]);
  };
  return print(1 + ((PACKET_BYTES - ((await print(1)).length % PACKET_BYTES)) % PACKET_BYTES));
}

// The guest is emulated and slow to start, so it runs every job of rigs/usb-jobs.sh in one go.
beforeAll(async () => {
  out = await mkdtemp(join(tmpdir(), "platen-guest-"));
  walden = await printedToFile(WALDEN);
  await copyFile(WALDEN[0], join(out, "walden.md"));
  packets = await wholePackets(join(out, "packets.txt"));
  const rig = ["test/real/rigs/usb-guest.sh", "test/real/rigs/usb-jobs.sh"];
  const guest = await run("bash", [...rig, out, ROOT]);
  expect(guest.status, guest.stdout + guest.stderr).toBe(0);
}, 1_800_000);

afterAll(() => rm(out, { recursive: true, force: true }));

const text = (name) => readFile(join(out, name), "utf8");
const paper = (step) => readFile(join(out, `${step}.prn`));

/** Checks a step's exit status, and resolves with all that it said. */
async function said(step, status) {
  const words = (await text(`${step}.stdout`)) + (await text(`${step}.stderr`));
  expect(Number(await text(`${step}.status`)), words).toBe(status);
  return words;
}

describe.each([
  { way: "usb", name: "the usb package", stall: /out of paper/, denied: 'ATTR{idVendor}=="04b8"' },
  { way: "lp", name: "/dev/usb/lp0", stall: /sent/i, denied: "usermod -aG lp" },
])("by $name", ({ way, stall, denied }) => {
  test("Walden arrives byte for byte through 10 s without paper", async () => {
    expect(await said(`${way}-walden`, 0)).toMatch(stall);
    expectBytes(await paper(`${way}-walden`), walden);
  });

  test("a job of whole packets arrives to its end", async () => {
    await said(`${way}-packets`, 0);
    expect(packets.length % PACKET_BYTES).toBe(0);
    expectBytes(await paper(`${way}-packets`), packets);
  });

  test("Ctrl-C works in a stall, and the kernel's driver has the printer afterwards", async () => {
    expect(await said(`${way}-interrupted`, 130)).toContain("resume");
    expect(await text(`${way}-interrupted.nodes`)).toBe("lp0\n");
  });

  test("an unplugging fails the job", async () => {
    expect(await said(`${way}-unplugged`, 1)).toMatch(/plugged in/);
  });

  test("denied access names the mend", async () => {
    expect(await said(`${way}-denied`, 1)).toContain(denied);
  });
});

test("platen devices finds the printer and the ports", async () => {
  const listing = await said("devices", 0);
  expect(listing).toMatch(/usb:\/\/04b8:0005\?serial=SN1.*epson-lx-350/);
  expect(listing).toMatch(/\/dev\/usb\/lp0.*epson-lx-350/);
  expect(listing.match(/\/dev\/lp\d|serial:\/dev\/\w+/g)).toEqual([
    "/dev/lp0",
    "serial:/dev/ttyS0",
    "serial:/dev/ttyS1",
  ]);
});

test("platen status reads the device id", async () => {
  expect(await said("status", 0)).toContain("MDL:LX-350");
});

test.each(["parallel", "uart"])("a job arrives through the emulated %s port", async (step) => {
  await said(step, 0);
  expectBytes(await paper(step), packets);
});

test("a job that a stopped UART never sends fails, and the command exits", async () => {
  expect(await said("uart-stopped", 1)).toContain("--timeout");
  expectBytes(await paper("ttyS1"), packets);
});
