import {
  chmodSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { resolveDestination } from "../../../drivers/index.js";
import { encode, previewPdf, profiles } from "../../../src/index.js";
import { desk, numberedProse } from "../../support/cli.js";
import { failure, never, open, scratchFolder } from "../helpers.js";

const ESSAY = "# Ponds\n\nA lake is the landscape's most beautiful feature.\n";

function existing(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

async function printTo(path) {
  const connection = await open(path);
  await connection.write(Buffer.from("new"), never());
  await connection.drain(never());
  await connection.close();
  return readFileSync(path, "latin1");
}

test.each([
  ["essay.md", ESSAY],
  ["essay.md", `${ESSAY}\n\n\n\n\n\n\n`],
  ["notes.txt", "milk\r\n"],
  ["rfc.txt", "one\n\f\ntwo\n\f\n"],
  ["build.log", "\x1b[32mpassed\x1b[0m\n"],
  ["thesis.docx", "PK\x03\x04\x1b\x1d"],
  ["paper.pdf", "%PDF-1.7\nThe platen is a roller.\n%%EOF"],
  ["README", ESSAY],
  ["rfc.txt", "one\n\f\ntwo\n\f"],
  ["main.c", "int main() {}\f"],
  ["notes.txt", "milk\n\n\n\n\n\n\n"],
  ["a.out", "\x7fELF\x02"],
  ["firmware.bin", "\x18\0\0\x01"],
  ["photo.raw", "II*\0"],
  ["compiled", "\x1bLuaT"],
])("a job is not put over %s holding %j", async (name, content) => {
  const path = existing(name, content);
  expect(await failure(open(path))).toMatch(/^input: .* holds a document/);
  symlinkSync(path, `${path}.prn`);
  expect(await failure(open(`${path}.prn`))).toContain("holds a document");
  expect(readFileSync(path, "latin1")).toBe(content);
});

test.each([
  ["job.prn", "anything"],
  ["out.txt", "anything"],
  ["empty.md", ""],
])("a job replaces %s holding %j", async (name, content) => {
  expect(await printTo(existing(name, content))).toBe("new");
});

test("a job replaces the earlier job of any profile, and platen's own PDF", async () => {
  const inputs = [{ content: "Simplify." }];
  for (const { id } of await profiles()) {
    const path = existing("ponds.txt", await encode(inputs, { profile: id }));
    expect(await printTo(path), id).toBe("new");
  }
  expect(await printTo(existing("ponds.pdf", await previewPdf(inputs)))).toBe("new");
}, 120_000);

test("a name for output is no excuse where the file has another name", async () => {
  const path = existing("essay.md", ESSAY);
  linkSync(path, `${path}.prn`);
  expect(await failure(open(`${path}.prn`))).toContain("holds a document");
});

test("a job that looks like a document is replaced, until someone edits it", async () => {
  const path = existing("ponds.txt", "");
  await printTo(path);
  expect(await printTo(path)).toBe("new");
  writeFileSync(path, "new, and mine");
  utimesSync(path, 1e9, 1e9);
  expect(await failure(open(path))).toContain("holds a document");
});

test("a job that is not drained leaves the earlier file, and nothing beside it", async () => {
  const path = existing("job.prn", "earlier");
  const connection = await open(path);
  await connection.write(Buffer.from("half"), never());
  await connection.close();
  expect([readFileSync(path, "utf8"), readdirSync(join(path, ".."))]).toEqual(["earlier", ["job.prn"]]);
});

test("a live job shows in the file as it is written", async () => {
  const path = existing("job.prn", "earlier");
  const connection = await (await resolveDestination(path)).open(never(), { live: true });
  await connection.write(Buffer.from("now"), never());
  await connection.close();
  expect(readFileSync(path, "utf8")).toBe("now");
});

test("a replaced file keeps its permissions and its links", async () => {
  const path = existing("job.prn", "earlier");
  chmodSync(path, 0o640);
  symlinkSync(path, `${path}.soft`);
  await printTo(`${path}.soft`);
  expect([statSync(path).mode & 0o777, lstatSync(`${path}.soft`).isSymbolicLink()]).toEqual([0o640, true]);
  writeFileSync(path, "\x1b@earlier");
  linkSync(path, `${path}.hard`);
  await printTo(path);
  expect(readFileSync(`${path}.hard`, "utf8")).toBe("new");
});

describe("the command", () => {
  const files = {
    "out.txt": ESSAY,
    "long.md": numberedProse(200),
    "empty.md": "",
    "notes.txt": "milk\n",
    "scan.png": PNG.sync.write(new PNG({ width: 80, height: 2 }), { colorType: 0 }),
    "paper.pdf": "%PDF-1.7",
    "photo.png": Buffer.from("89504e470d0a1a0a0000000d4948445200000001000000010802", "hex"),
  };

  test.each([
    ["platen print -d out.txt < out.txt", 2, "one of the readings"],
    ["cat out.txt | platen print -d ./out.txt", 2, "one of the readings"],
    ["platen print out.txt -d file://localhost$PWD/%6fut.txt", 2, "one of the readings"],
    ["platen test-page -d long.md", 2, "holds a document"],
    ["platen preview -o out.txt < out.txt", 2, "one of the readings"],
    ["platen dump -o out.txt < out.txt", 2, "one of the readings"],
    ["platen preview long.md -o paper.pdf", 2, "platen did not make"],
    ["platen preview long.md -o photo.png", 2, "platen did not make"],
    ["platen preview long.md -o scan.png", 2, "platen did not make"],
    ["platen preview -o *.txt", 2, "platen did not make"],
    ["platen dump long.md -o notes.txt", 2, "platen did not make"],
    ["platen print --follow -p escp -d out.txt < empty.md", 0, "empty"],
    ["platen preview empty.md -d my.printer", 0, 'no printer is saved as "my.printer"'],
    ["platen preview long.md -d kitchen", 2, 'no printer is saved as "kitchen"'],
    ["platen print empty.md -d out.txt", 0, "empty"],
    ["platen preview empty.md -o out.txt", 0, "left as it was"],
    ["ulimit -f 8; platen print long.md -d out.txt", 1, "cannot write out.txt"],
    ["ulimit -f 8; platen preview long.md -o out.txt", 2, "cannot write out.txt"],
  ])("%s changes no file", async (line, status, said) => {
    const { shell, path, folder } = desk(files);
    expect(await shell(line)).toMatchObject({ status, err: expect.stringContaining(said) });
    for (const [name, content] of Object.entries(files))
      expect(readFileSync(path(name))).toEqual(Buffer.from(content));
    expect(readdirSync(folder).filter((name) => name.startsWith("."))).toEqual([]);
  });

  test("replaces its own earlier text, however that looks", async () => {
    const preview = "platen preview out.txt -p escpos-58 -o ponds.txt";
    expect(await desk(files).shell(`${preview}; ${preview}`)).toMatchObject({ status: 0 });
  });

  test.each(["txt", "pdf", "png"])("replaces a copy of its own earlier %s", async (kind) => {
    const line = `platen preview out.txt -o a.${kind}; cp a.${kind} b.${kind}; platen preview out.txt -o b.${kind}`;
    expect(await desk(files).shell(line)).toMatchObject({ status: 0 });
  });
});
