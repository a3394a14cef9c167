import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { expectBytes, noise } from "../../drivers/helpers.js";
import { ROOT, run } from "../rigs/processes.js";

// The printer is stopped until the second job has said that it waits.
const SCRIPT = `
platen() { node dist/cli.cjs "$@" -p escp; }
perl /printer.pl /tmp/paper 0 &
printer=$!
until [ -e /tmp/paper ]; do sleep 0.1; done
two_jobs() {
  kill -STOP $printer
  platen print --from raw /out/long.prn -d $2 2>/out/$1-first &
  first=$!
  until grep -q 'holding the job up' /out/$1-first; do kill -0 $first || return; sleep 0.5; done
  platen status -d $3 >/out/$1-status 2>&1
  platen print --from raw /out/short.prn -d $3 2>/out/$1-second &
  second=$!
  until [ -s /out/$1-second ]; do sleep 0.5; done
  kill -CONT $printer
  wait $first $second
}
two_jobs a /dev/usb/lp0 usb://04b8:0005
two_jobs b usb://04b8:0005 /dev/usb/lp0
exec 3>/dev/usb/lp0
platen print --from raw /out/short.prn -d usb: 2>/out/other-program 3>&-
sleep 2
cp /tmp/paper /out/paper
`;

test("a USB printer's two names take turns, and usb: leaves another program's printer alone", async () => {
  const out = mkdtempSync(join(tmpdir(), "platen-guest-"));
  onTestFinished(() => rmSync(out, { recursive: true, force: true }));
  const [long, short] = [noise(200_001), Buffer.from("the second job\f")];
  const files = { "long.prn": long, "short.prn": short, script: SCRIPT };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(out, name), content);
  const modules = realpathSync(join(ROOT, "node_modules"));
  const guest = await run("bash", ["test/real/rigs/usb-guest.sh", join(out, "script"), out, ROOT, modules]);
  expect(guest.status, guest.stdout + guest.stderr).toBe(0);

  const text = (name) => readFileSync(join(out, name), "utf8");
  for (const round of ["a", "b"]) {
    expect(text(`${round}-status`)).toContain("busy");
    expect(text(`${round}-second`)).toMatch(/busy with another job.*sent to/s);
  }
  expect(text("other-program")).toContain("busy with another program");
  expectBytes(readFileSync(join(out, "paper")), Buffer.concat([long, short, long, short]));
}, 1_800_000);
