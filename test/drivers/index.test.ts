import { execFileSync } from "node:child_process";
import { existsSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { parseEndpoint } from "../../drivers/address.js";
import { resolveDestination } from "../../drivers/index.js";
import { failure, open, scratchFolder } from "./helpers.js";

test.each([
  ["usb://04b8:0005", "line"],
  ["usb://EPSON/LX-350?serial=SN1&interface=1", "line"],
  ["usb:/dev/usb/lp0", "line"],
  ["serial:/dev/ttyS0?baud=9600+bits=8+parity=none+flow=soft", "line"],
  ["serial:COM3", "line"],
  ["parallel:/dev/lp0", "line"],
  ["SOCKET://printer", "line"],
  ["socket://[::1]:9100/?snmp=false&waiteof=false+contimeout=5", "line"],
  ["lpd://printer/lp?reserve=none&order=data,control", "spooler"],
  ["ipp://server/printers/B%C3%BCro?waitjob=false", "spooler"],
  ["ipps://[::1]:631/ipp/print", "spooler"],
  ["cups:Büro/draft", "spooler"],
  ["cups://dot", "spooler"],
  ["lpr:dot", "spooler"],
])("%s is a %s", async (address, kind) => {
  expect(await resolveDestination(address)).toMatchObject({ kind });
});

test.each([
  ["", "is empty"],
  ["kitchen", "./kitchen"],
  ["192.168.1.50", "socket://192.168.1.50"],
  ["printer:9100", "socket://printer:9100"],
  ["printer.local", "socket://printer.local"],
  ["printer.example.org", "socket://printer.example.org"],
  ["drucker.example.de", "socket://drucker.example.de"],
  ["lx350.home.arpa", "socket://lx350.home.arpa"],
  ["192.168.1.500", "looks like a network printer"],
  ["\\\\pc\\share", "is a name on Windows"],
  ["\\pcshare", "is a name on Windows"],
  ["C:\\job.prn", "is a name on Windows"],
  ["soket://printer", "Use socket:"],
  ["tcp://printer", "Use socket:"],
  ["http://server:631/printers/dot", "Use ipp:"],
  ["constructor:x", "no kind of destination"],
  ["/dev/ttyUSB0", "serial:/dev/ttyUSB0?baud="],
  ["file:/dev/cu.usbserial", "serial:/dev/cu.usbserial"],
  ["COM3", "serial:COM3"],
  ["socket://", "socket://HOST:9100"],
  ["socket:printer", "socket://HOST:9100"],
  ["socket://printer:99999", "no valid host and port"],
  ["socket://fe80::1", "[fe80::1]"],
  ["socket://printer/queue", "has no queues"],
  ["serial:", "serial:/dev/ttyUSB0"],
  ["serial:/dev/ttyS0?buad=9600", "Use baud"],
  ["serial:/dev/ttyS0?baud=fast", "whole number"],
  ["serial:/dev/ttyS0?flow=magic", "soft, hard"],
  ["serial:/dev/ttyS0?pace=0", "whole number from 1"],
  ["usb://04b8", "usb://04b8:0005"],
  ["lpd://printer", "lpd://HOST/QUEUE"],
  ["lpd://printer/a%20b", "no space"],
  ["lpd://printer/lp%0AUvictim", "control character"],
  ["cups:dot\x1b[2J", "control character"],
  ["cups:", "cups:QUEUE"],
  ["cups:-o", "no valid queue"],
  ["lpr:a b", "no valid queue"],
  [`cups:${"é".repeat(64)}`, "no valid queue"],
  ["lpr://server/dot", "lpd://HOST/QUEUE"],
  ["ipp://server", "/printers/QUEUE"],
  ["ipps://server/printers/dot?fingerprint=ab", "64 hex digits"],
  ["file://server/job.prn", "no path on this machine"],
  ["no-such-folder/job.prn", "there is no folder"],
  ["./", "is a folder"],
])("%j is an input error that says %j", async (address, mend) => {
  const message = await failure(resolveDestination(address));
  expect(message).toMatch(/^input: [^\x00-\x1f]+$/);
  expect(message).toContain(mend);
});

test("a password in an address is not repeated", async () => {
  const message = await failure(resolveDestination("ipp://henry:pond@server/printers/dot"));
  expect(message).toContain("cups:QUEUE");
  expect(message).not.toContain("pond");
});

test("hosts are read as CUPS writes them", () => {
  expect(parseEndpoint("printer", 9100)).toEqual({ host: "printer", port: 9100 });
  expect(parseEndpoint("[::1]:515", 9100)).toEqual({ host: "::1", port: 515 });
  expect(parseEndpoint("[v1.fe80::1+eth0]", 631)).toEqual({ host: "fe80::1%eth0", port: 631 });
});

test("a file's path and its URI are the same destination", async () => {
  const path = join(scratchFolder(), "my job?.prn");
  for (const address of [path, pathToFileURL(path).href]) {
    expect(await resolveDestination(address)).toMatchObject({ name: path, path, isFile: true });
  }
});

test("a bare word or a host's name is no file even if there is one, unless it is a pipe", async () => {
  const [home, folder] = [process.cwd(), scratchFolder()];
  onTestFinished(() => process.chdir(home));
  process.chdir(folder);
  for (const name of ["office", "printer.example.org"]) {
    writeFileSync(name, "");
    expect(await failure(resolveDestination(name))).toContain(`./${name}`);
    expect(await resolveDestination(`./${name}`)).toMatchObject({ isFile: true });
  }
  execFileSync("mkfifo", ["pipe"]);
  expect(await resolveDestination("pipe")).toMatchObject({ isFile: false });
});

test.each(["job.prn", "out.txt", "essay.v2.escp", "essay.md.bin", "job.1", "essay.lq", "a.star"])(
  "%s is a file",
  async (name) => expect(await resolveDestination(name)).toMatchObject({ isFile: true }),
);

test("a mistyped device makes no file, by whatever way it is named", async () => {
  const folder = scratchFolder();
  symlinkSync("/dev", join(folder, "devices"));
  symlinkSync("/dev/platen-lp9", join(folder, "printer"));
  const names = [
    "/dev/platen-lp9",
    "file:///dev/platen-lp9",
    `${folder}/devices/platen-lp9`,
    `${folder}/printer`,
  ];
  for (const address of [...names, `parallel:${folder}/lp9`]) {
    expect(await failure(open(address))).toMatch(/^printer: there is no printer at .*platen devices/);
  }
  expect(existsSync("/dev/platen-lp9")).toBe(false);
});

test("an ordinary file in a device's place is refused", async () => {
  const path = join(scratchFolder(), "lp0");
  writeFileSync(path, "");
  expect(await failure(open(`parallel:${path}`))).toContain("remove it");
});
