import { expect, test } from "vitest";
import { desk } from "../../support/cli.js";

test.each([
  ["serial:/dev/ttyS0?baud=9600&pace=80", 2, "the option pace, which CUPS lacks"],
  [
    `ipps://server/printers/dot?fingerprint=${"ab".repeat(32)}`,
    2,
    "the option fingerprint, which CUPS lacks",
  ],
  ["serial:/dev/ttyS0?buad=9600", 2, "Use baud"],
  ["ble://GB01", 2, "no address that CUPS can print to"],
  ["usb://04b8:0005", 2, "lpinfo -v"],
  ["serial:/dev/ttyS0?baud=9600&flow=soft", 0, "serial:/dev/ttyS0?baud=9600+flow=soft"],
  ["smb://pc/share", 0, "-v smb://pc/share"],
])("a dry run of cups install for %s ends with %i and says %j", async (to, status, words) => {
  const result = await desk().platen(["cups", "install", "hall", "-p", "escp", "-d", to, "--dry-run"]);
  expect([result.status, result.out + result.err]).toEqual([status, expect.stringContaining(words)]);
});
