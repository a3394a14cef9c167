import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { describe, expect, test, vi } from "vitest";
import { desk, listener, numberedProse } from "../support/cli.js";

const ESSAY = "---\ntitle: Walking\nauthor: Thoreau\n---\n\nI wish to speak a word for *Nature*.\n";
const files = {
  "essay.md": ESSAY,
  "long.md": numberedProse(60),
  "empty.md": "",
  "ru.md": "В овраге — “да”\n",
};

describe("preview", () => {
  test("sets a file and standard input alike", async () => {
    const { platen } = desk(files);
    const flags = "-w 30 -l 12 --margin 0 --first-page 7";
    const fromFile = await platen(`preview essay.md ${flags}`);
    expect(fromFile).toMatchObject({ status: 0, err: "" });
    expect(fromFile.out).toMatch(/^ {27}\[7\]\n\n *Walking\n+ *Thoreau\n+I wish to speak a word/);
    expect((await platen(`preview ${flags}`, ESSAY)).out).toBe(fromFile.out);
  });

  test("ends quietly when its reader does", async () => {
    const result = await desk({ "book.md": numberedProse(3000) }).shell("platen preview book.md | head -1");
    expect(result).toMatchObject({ status: 0, out: "\n", err: "" });
  });

  test("keeps every character until a profile is named", async () => {
    const { platen } = desk(files);
    expect((await platen("preview ru.md")).out).toContain("В овраге — “да”");
    const spelled = await platen("preview ru.md -p ascii");
    expect(spelled.out).toContain('V ovrage -- "da"');
    expect(spelled.err).toMatch(/^platen: ascii lacks some characters, and prints .*г as "g".*\n$/);
  });

  test("keeps the best width of a range, and the report names it", async () => {
    const { platen } = desk(files);
    const ranged = await platen("preview long.md -w 40-46 --margin 0 --report");
    const width = /^Width: (\d+)$/m.exec(ranged.err)[1];
    expect(ranged.err).toContain(`Pages: ${ranged.out.split("\f").length}\n`);
    expect(ranged.out).toBe((await platen(`preview long.md -w ${width} --margin 0`)).out);
  });

  test.each([
    ["notes", /a site\s?\[1\][^]*https:\/\/example.org\/a/],
    ["inline", /a site <https:\/\/example.org\/a>/],
    ["none", /a site and up\n$/],
  ])("prints links as %s", async (style, expected) => {
    const { out } = await desk().platen(
      `preview --links ${style}`,
      "[a site](https://example.org/a) and [up](#top)",
    );
    expect(out).toMatch(expected);
    expect(out).not.toContain("#top");
  });

  test("writes text, PDF and PNG files", async () => {
    const { platen, path } = desk(files);
    for (const [name, start] of [
      ["a.txt", "\n\n\n "],
      ["a.pdf", "%PDF"],
      ["a.png", "\x89PNG"],
    ]) {
      expect(await platen(`preview essay.md -o ${name}`)).toMatchObject({ status: 0, out: "" });
      expect(readFileSync(path(name), "latin1").slice(0, 4)).toBe(start);
    }
  });

  test.each(["a.pdf", "a.png"])("%s names a character that no font has", async (name) => {
    expect((await desk().platen(`preview -o ${name}`, "A \u{10fffd} here.")).err).toMatch(/10FFFD/i);
  });

  test("has every package that it loads on demand", async () => {
    const own = '{ "version": 1, "extends": "escp", "codePages": { "cp437": 1, "cp850": 3 } }';
    const { platen } = desk({
      ...files,
      "own.json": own,
      "yaml.md": "---\ntitle: { long: Nature }\n---\nText.",
      "toml.md": "+++\ntitle = '''Nature'''\n+++\nText.",
      "page.html": "<html><body><p>Nature</p></body></html>",
      "wide.txt": Buffer.from("\ufeffNature", "utf16le"),
    });
    await platen("preview essay.md -o essay.pdf");
    for (const name of ["essay.pdf", "yaml.md", "toml.md", "page.html", "wide.txt"]) {
      expect(await platen(`preview ${name} -p own.json`)).toMatchObject({
        err: "",
        out: expect.stringMatching(/ Nature\b/),
      });
    }
  });

  test("--watch draws again when the file changes", async () => {
    const { launch, path } = desk(files);
    const { sofar } = launch(["preview", "essay.md", "--watch"]);
    await vi.waitFor(() => expect(sofar().err).toContain("Watching"), 60_000);
    writeFileSync(path("essay.md"), "A second thought.");
    await vi.waitFor(() => expect(sofar().out).toMatch(/Nature[^]*\f[^]*A second thought/), 60_000);
  });
});

describe("print", () => {
  test("gives the same job to standard output, a file, a socket and the virtual printer", async () => {
    const [{ platen, path }, printer] = [desk(files), await listener()];
    const print = (to) => platen(`print long.md -p escp --pages 2- --copies 2 -d ${to}`);
    const { bytes } = await print("-");
    await print("job.bin");
    expect((await print(printer.to)).err).toMatch(
      /^The printer has not confirmed the job.*\n\d+ pages of "long.md" sent to socket:\S+\n$/,
    );
    expect(readFileSync(path("job.bin"))).toEqual(bytes);
    expect(printer.received()).toEqual(bytes);
    const { out: pages } = await platen("preview long.md -p escp --pages 2-");
    expect((await print("mock:")).out).toBe(`${pages}\f${pages}`);
    expect((await platen("dump job.bin -p escp")).out).toBe(`${pages}\f${pages}`);
    expect((await platen("dump job.bin -p escp --commands")).out).toMatch(/^ +0 {2}1B 40 +ESC @/);
  });

  test.each([
    ["essay.md -p escpoz-58", /no profile "escpoz-58"; the nearest is escpos-58.*platen profiles/],
    ["missing.md", /cannot read missing.md: there is no such file/],
    [". ", /it is a folder/],
    ["essay.md -w 10 --margin 5", /margin/],
    ["essay.md -p escpos-58 -w 40", /40 exceeds the 32 columns of escpos-58/],
    ["essay.md -l 70", /70 exceeds the 66 rows/],
    ["essay.md --pages 9-", /--pages 9- chooses no page. Choose from 1\./],
    ["essay.md --pages 3-1", /--pages cannot be "3-1"/],
    ["essay.md --copies 0", /--copies cannot be 0/],
    ["essay.md --spacing two", /--spacing.*whole number/],
    ["essay.md --justify both", /--justify cannot be "both".*left, full, right, center/],
    ["essay.md --from-row 500", /--from-row 500 is past/],
    ["essay.md --header {pages}", /\{pages\}/],
    ["essay.md --widht 3", /--widht.*--width/],
    ["ru.md --strict", /would print .*leave out --strict/],
  ])("refuses %s before it connects", async (words, message) => {
    const printer = await listener();
    const { status, err, out } = await desk(files).platen(`print ${words.trim()} -d ${printer.to}`);
    expect({ status, out, connections: printer.connections }).toEqual({ status: 2, out: "", connections: 0 });
    expect(err).toMatch(/^platen: [^\n]*\n$/);
    expect(err).toMatch(message);
  });

  test("does not write over a reading", async () => {
    const { platen, path } = desk({ "a.txt": "kept" });
    for (const words of ["print a.txt -d ./a.txt", "preview a.txt -o a.txt"])
      expect((await platen(words)).status).toBe(2);
    expect(readFileSync(path("a.txt"), "utf8")).toBe("kept");
  });

  test("fails with 1 when the printer cannot be reached", async () => {
    const server = createServer();
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const { port } = server.address();
    await new Promise((resolve) => server.close(resolve));
    const { status, err } = await desk(files).platen(`print essay.md -d socket://127.0.0.1:${port}`);
    expect(status).toBe(1);
    expect(err).toMatch(new RegExp(`^platen: [^\\n]*127.0.0.1:${port}[^\\n]*\\n$`));
  });

  test("does not connect for an empty reading", async () => {
    const printer = await listener();
    expect(await desk(files).platen(`print empty.md -d ${printer.to}`)).toMatchObject({ status: 0 });
    expect(printer.connections).toBe(0);
  });

  test("--pause holds each page until Enter", async () => {
    const printer = await listener();
    const words = ["print", "long.md", "--pages", "1-2", "--pause", "-d", printer.to];
    const { child, sofar, done } = desk(files).launch(words, { keepInputOpen: true });
    const forms = () => printer.received().filter((byte) => byte === 0x0c).length;
    await vi.waitFor(
      () => expect([sofar().err, forms()]).toEqual(["Load a sheet for page 2, then press Enter.\n", 1]),
      60_000,
    );
    expect(printer.received().toString()).not.toContain("[2]");
    child.stdin.write("\n");
    expect([(await done).status, forms()]).toEqual([0, 2]);
  });

  test("--pdf sends a PDF", async () => {
    expect((await desk(files).platen("print essay.md --pdf -d -")).out).toMatch(/^%PDF[^]*%%EOF\n$/);
  });

  test("--links qr draws a code where the printer can", async () => {
    const { out } = await desk().platen(
      "print -p escpos-80 --links qr -d mock:",
      "See [this](https://example.org/a).",
    );
    expect(out).toMatch(/^See this\.\n+( *▒+\n)+\n*https:\/\/example.org\/a\n$/);
  });
});

describe("new", () => {
  test("asks, and writes a block that reads back as typed", async () => {
    const { platen, path } = desk();
    expect((await platen("new a.md", 'Walden: or, "Life" #1\nThoreau\n')).status).toBe(0);
    expect(readFileSync(path("a.md"), "utf8")).toMatch(
      /^---\ntitle: .*\nauthor: Thoreau\ndate: \d{4}-\d\d-\d\d\n---\n/,
    );
    expect((await platen("preview a.md")).out).toContain('Walden: or, "Life" #1');
  });

  test("has a default author, and never overwrites", async () => {
    const { platen, path } = desk({}, { PLATEN_AUTHOR: "Mill" });
    await platen("new a.md --title First");
    expect((await platen("new a.md --title Second")).status).toBe(2);
    expect(readFileSync(path("a.md"), "utf8")).toContain("title: First\nauthor: Mill\n");
  });
});

test("fill takes a prefix off and puts it back", async () => {
  const { out } = await desk().platen(
    ["fill", "-w", "20", "--prefix", "// "],
    "// one two\n// three // four five six\n",
  );
  expect(out).toBe("// one two three //\n// four five six\n");
});

test("profiles --json lists ids", async () => {
  const ids = JSON.parse((await desk().platen("profiles --json")).out).map(({ id }) => id);
  expect(ids).toEqual(
    expect.arrayContaining(["ascii", "escpos-58", "epson-tm-t88v", "epson-lx-350", "oki-ml320"]),
  );
});

test("test-page prints a ruler", async () => {
  expect((await desk().platen("test-page -p escpos-58 -d mock:")).out).toContain("1234567890");
});

test("every command has help with examples, and bad usage is 2", async () => {
  const { platen } = desk();
  const commands =
    "preview,print,contents,dump,fill,new,profiles,devices,status,test-page,setup,mock,cups,cups install,cups uninstall";
  for (const command of commands.split(",")) {
    expect(await platen(`${command} --help`)).toMatchObject({
      status: 0,
      out: expect.stringContaining("Examples:"),
    });
  }
  expect((await platen("--version")).out).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(await platen("prnt")).toMatchObject({ status: 2, err: expect.stringContaining("print") });
});

describe("setup", () => {
  const CONFIG = "config/platen/printers.json";

  test("makes `platen print FILE` enough", async () => {
    const { platen, path } = desk(files);
    expect(await platen("print essay.md")).toMatchObject({
      status: 2,
      err: expect.stringContaining("platen setup"),
    });
    await platen("setup desk -p escp --pitch 12 -d desk.bin");
    await platen("setup till -p escpos-58 -d mock:");
    await platen("print essay.md");
    expect(readFileSync(path("desk.bin"))).toEqual(
      (await platen("print essay.md -p escp --pitch 12 -d -")).bytes,
    );
    expect((await platen("print essay.md -d till")).out).toBe(
      (await platen("preview essay.md -p escpos-58")).out,
    );
    await platen("setup till --default");
    await platen("setup desk --remove");
    expect(JSON.parse(readFileSync(path(CONFIG), "utf8"))).toEqual({
      version: 1,
      default: "till",
      printers: { till: { to: "mock:", profile: "escpos-58", settings: {} } },
    });
  });

  test("keeps a switch that was saved as off", async () => {
    const { platen, path } = desk();
    await platen("setup till -p escpos-58 -d - --no-download");
    await platen("setup till --font b");
    expect(JSON.parse(readFileSync(path(CONFIG), "utf8")).printers.till.settings).toEqual({
      download: false,
      font: "b",
    });
  });

  test("asks when it is given no destination, and saves nothing that is wrong", async () => {
    const { platen, path } = desk();
    expect((await platen("setup -p escp --font b -d mock:")).status).toBe(2);
    expect(existsSync(path(CONFIG))).toBe(false);
    await platen("setup", "mock:\nescp2\n");
    expect(JSON.parse(readFileSync(path(CONFIG), "utf8")).printers.printer).toMatchObject({
      to: "mock:",
      profile: "escp2",
    });
  });

  // This text stands for what users have stored. It must never be changed.
  const VERSION_1 = `{"version":1,"default":"a","printers":{"a":{"to":"mock:","profile":"escp","settings":
    {"pitch":12,"quality":"letter","linesPerInch":8,"paper":"a4","lineEnding":"crlf","overstrike":false}}}}`;

  test("opens a version 1 file whole", async () => {
    const { platen, shell, path } = desk({ ...files, "saved.json": VERSION_1 });
    const expected = await platen(
      "print long.md -p escp --pitch 12 --quality letter --lpi 8 --paper a4 -d mock:",
    );
    await shell(`mkdir -p config/platen && cp saved.json ${CONFIG}`);
    expect((await platen("print long.md")).out).toBe(expected.out);
    await platen("setup b -d mock:");
    expect(JSON.parse(readFileSync(path(CONFIG), "utf8"))).toMatchObject(JSON.parse(VERSION_1));
  });

  test.each([
    ['{"version":2,"printers":{}}', "Upgrade platen"],
    ['{"version":1,', "Mend it"],
    ['{"version":1,"printers":{"a":{}}}', '"a" needs "to"'],
  ])("leaves %s as it is", async (text, message) => {
    const { platen, shell, path } = desk({ "saved.json": text });
    await shell(`mkdir -p config/platen && cp saved.json ${CONFIG}`);
    expect(await platen("setup b -d mock:")).toMatchObject({
      status: 2,
      err: expect.stringContaining(message),
    });
    expect(readFileSync(path(CONFIG), "utf8")).toBe(text);
  });
});
