import { chmodSync, cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { desk, numberedProse, ROOT, start } from "../../support/cli.js";
import { has, SHARED } from "../needs.js";
import { startCups, startSink } from "../rigs/cups.js";

const ESSAY = has("../shared")
  ? readFileSync(join(SHARED, "corpus/as-found/md-haynes-mapping.md"))
  : numberedProse(200);
let cups, sink;

beforeAll(async () => {
  [cups, sink] = [await startCups(), await startSink()];
  // The checkout, and Node, may lie where the user lp cannot go.
  for (const name of ["package.json", "dist", "node_modules"]) {
    cpSync(join(ROOT, name), join(cups.folder, "platen", name), { recursive: true, dereference: true });
  }
  cpSync(process.execPath, join(cups.folder, "node"));
});
afterAll(() => Promise.all([cups?.stop(), sink?.stop()]));

function platenCups(...words) {
  const command = [
    join(cups.folder, "platen/dist/cli.cjs"),
    "cups",
    ...words,
    "--filter-dir",
    cups.filterFolder,
  ];
  return start(join(cups.folder, "node"), command, { env: { ...cups.env, XDG_CONFIG_HOME: cups.folder } })
    .done;
}

test.each([
  ["letter", ["-p", "escp"]],
  ["a4", ["-p", "epson-lx-350", "--paper", "a4", "--spacing", "4"]],
  ["fanfold", ["-p", "oki-ml320", "--paper", "fanfold-12"]],
  ["roll", ["-p", "escpos-58"]],
])("the queue %s has a sound PPD, and prints what platen print does", async (queue, flags) => {
  expect(await platenCups("install", queue, "-d", sink.deviceUri, ...flags)).toMatchObject({ status: 0 });
  expect(await cups.command("cupstestppd", join(cups.folder, `etc/ppd/${queue}.ppd`))).toContain("PASS");
  const { platen, path } = desk({ "essay.md": ESSAY });
  await cups.command("lp", "-d", queue, path("essay.md"));
  expect(await sink.nextJob()).toEqual((await platen(["print", "essay.md", "-d", "-", ...flags])).bytes);
});

test("lp's options, copies and page ranges reach the layout", async () => {
  await platenCups("install", "hall", "-d", sink.deviceUri, "-p", "escp");
  const { platen, path } = desk({ "essay.md": ESSAY, "bitmap.md": "P1 is how this reading begins.\n" });
  const options = [
    "justify=full",
    "width=60",
    "nohyphenate",
    "header=' {title}, again||p. {page}'",
    "profile=escpos-58",
  ];
  await cups.command(
    "lp",
    "-d",
    "hall",
    "-n",
    "2",
    "-P",
    "2-3,9-",
    ...options.flatMap((option) => ["-o", option]),
    path("essay.md"),
  );
  const flags =
    "print essay.md -p escp -d - --copies 2 --pages 2-3,9- --justify full -w 60 --no-hyphenate --header";
  expect(await sink.nextJob()).toEqual(
    (await platen([...flags.split(" "), " {title}, again||p. {page}"])).bytes,
  );

  await cups.command("lp", "-d", "hall", path("bitmap.md"));
  expect(await sink.nextJob()).toEqual((await platen("print bitmap.md -p escp -d -")).bytes);

  // A raw job is not typeset a second time, and one that failed does not hold up the queue.
  await cups.command("lp", "-d", "hall", "-o", "width=900", path("essay.md"));
  await vi.waitFor(async () => expect(await cups.errorLog()).toContain("900 exceeds the 80 columns"), 60_000);
  const words = ["print", "bitmap.md", "-p", "escp", "--pitch", "12", "-d"];
  const spooled = await desk({ "bitmap.md": "Raw." }, { CUPS_SERVER: cups.server }).platen([
    ...words,
    "cups:hall",
    "--wait",
  ]);
  expect(spooled.err).toMatch(/printed on cups:hall as job/);
  await vi.waitUntil(() => sink.jobs.some((job) => job.length > 0), 60_000);
  expect(sink.jobs.splice(0).filter((job) => job.length > 0)).toEqual([
    (await desk({ "bitmap.md": "Raw." }).platen([...words, "-"])).bytes,
  ]);
});

test("uninstall removes the queue and its filter, and other queues are left alone", async () => {
  await platenCups("install", "gone", "-d", sink.deviceUri);
  expect(await platenCups("uninstall", "gone")).toMatchObject({ status: 0 });
  expect(existsSync(join(cups.filterFolder, "platen-gone"))).toBe(false);
  await cups.addRawQueue("theirs", sink.deviceUri);
  expect((await platenCups("install", "theirs", "-d", sink.deviceUri)).status).toBe(2);
  expect((await platenCups("uninstall", "theirs")).status).toBe(2);
  const queues = await cups.command("lpstat", "-v");
  expect([queues.includes("gone"), queues.includes("theirs")]).toEqual([false, true]);
});

test("an install that lp could not read is refused", async () => {
  chmodSync(join(cups.folder, "platen"), 0o700);
  const result = await platenCups("install", "closed", "-d", sink.deviceUri);
  chmodSync(join(cups.folder, "platen"), 0o755);
  expect(result).toMatchObject({ status: 1, err: expect.stringContaining("lp cannot read") });
});
