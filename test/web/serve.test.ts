import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { encode, preview } from "../../src/index.js";
import { optionsOf } from "../../src/typeset/options/table.js";
import { desk, numberedProse, projectPath, SAMPLE } from "../support/cli.js";
import { networkPrinter, order, serving, wordsOn } from "./serving.js";

const BOOK = "# One\n\nFirst.\n\n# Two\n\nSecond.\n\n# Three\n\nThird.\n";
const PROSE = numberedProse(60);
const ROLL = { profile: "escpos-80", pageLength: "30" };

async function drawing(call, given, index) {
  const bytes = await call("sheet", { ...given, index, width: 400, density: 1 });
  if (!bytes) return null;
  const end = bytes.indexOf("\n");
  return { ...JSON.parse(bytes.subarray(0, end)), picture: PNG.sync.read(bytes.subarray(end + 1)) };
}

test("no other command carries the server or the page", () => {
  const carries = (file) =>
    /content-security-policy|Paste text/.test(readFileSync(projectPath(file), "utf8"));
  expect(["dist/command.cjs", "dist/web.cjs", "dist/data/page.cjs"].map(carries)).toEqual([
    false,
    true,
    true,
  ]);
});

test("help into a closed pipe ends quietly", async () => {
  const { child, done } = desk().launch(["serve", "--help"]);
  child.stdout.destroy();
  expect(await done).toMatchObject({ status: 0, err: "" });
});

test("a port that is taken, or is none, is named", async () => {
  const { port, platen } = await serving();
  const taken = await platen(`serve --no-open --no-discovery --port ${port}`);
  expect(taken).toMatchObject({ status: 2, err: expect.stringContaining(`port ${port}: it is in use`) });
  expect((await platen("serve --no-open --no-discovery --port 70000")).err).toContain("0 to 65535");
});

test("the settings are those of the table, and messages name them by their labels", async () => {
  const { call } = await serving();
  const { fields, sample } = await call("open");
  expect(fields.map(({ name }) => name)).toEqual(
    expect.arrayContaining(optionsOf("Pages", "Printer", "Input")),
  );
  await expect(call("summary", order([sample], { profile: "escpos-58", width: "64" }))).rejects.toThrow(
    /^A width of 64 exceeds .* Give “Width: 32” or less/,
  );
});

test("the command that is shown prints what the page prints", async () => {
  const { call, upload, shell, jobUntil } = await serving(desk({ "-a book.md": BOOK, "it's.md": BOOK }));
  const readings = [
    await upload("-a book.md", BOOK),
    { ...(await upload("it's.md", BOOK)), chapters: "1,3" },
  ];
  const settings = {
    profile: "escp",
    linesPerInch: "8",
    width: "40-42",
    hyphenate: false,
    header: "$x|{page}|",
    toc: true,
  };
  const { command, size } = await call("summary", order(readings, settings));
  await call("print", order(readings, settings));
  const { paper } = await jobUntil(({ phase }) => phase === "done");
  expect(paper.match(/First|Second|Third/g).join(" ")).toBe("First Second Third First Third");
  expect(size).toMatch(new RegExp(`^${paper.split("\f").length} pages`));
  expect((await shell(command)).out).toBe(paper);
});

test.each([
  [{ profile: "escp" }, "fanfold"],
  [{ profile: "epson-lq-350", paper: "a4" }, "cut"],
  [{ profile: "escpos-58" }, "roll"],
  [{ profile: "star-tsp650", pageLength: "50" }, "roll"],
  [{ profile: "cat-gb01" }, "roll"],
  [{ profile: "phomemo-m08f" }, "cut"],
  [{ pdf: true }, "cut"],
])("the sheets for %j hold every word once, in ink", async (settings, stock) => {
  const { call, upload } = await serving();
  const given = order([await upload("prose.md", PROSE)], settings);
  const { sheets } = await call("summary", given);
  const drawings = await Promise.all(sheets.map((_, index) => drawing(call, given, index)));
  expect(wordsOn(drawings.map(({ text }) => text).join("\n"))).toEqual(wordsOn(PROSE));
  for (const { picture, inches, scale, ...sheet } of drawings) {
    expect([sheet.stock, picture.width]).toEqual([stock, Math.round(inches.width * scale)]);
    expect(picture.data.some((shade) => shade < 160)).toBe(true);
  }
  expect(await drawing(call, given, sheets.length)).toBeNull();
});

test("a booklet is shown as the sides that print", async () => {
  const { call, upload } = await serving();
  const readings = await Promise.all(["w1", "w2", "w3", "w4", "w5"].map((word) => upload("a.md", word)));
  const given = order(readings, { pdf: true, booklet: true });
  const { sheets, size } = await call("summary", given);
  expect(size).toBe("5 pages · 2 sheets, two-sided");
  const sides = await Promise.all(sheets.map((_, index) => drawing(call, given, index)));
  expect(sides.map(({ text }) => wordsOn(text).join())).toEqual(["w1", "w2", "w3", "w4,w5"]);
  expect(sides[0].inches).toEqual({ width: 11, height: 8.5 });
});

test("a reading is read once, for the paper, the download and the job", async () => {
  const { call, upload, jobUntil, folder, path } = await serving();
  const reading = await upload("a.md", "As shown.");
  const given = order([reading], { profile: "escp" });
  await call("outline", order([reading]));
  const own = readdirSync(folder).find((name) => name.startsWith("platen-page-"));
  writeFileSync(path(`${own}/${reading.id}/reading`), "Read again.");
  expect(String(await call("download", { ...given, kind: "bytes" }))).toContain("shown");
  await call("print", given);
  expect((await jobUntil(({ phase }) => phase === "done")).paper).toContain("As shown.");
  expect((await drawing(call, order([reading], { from: "text" }), 0)).text).toContain("Read again.");
});

test("downloads are the library's bytes and PDF", async () => {
  const { call } = await serving();
  const given = order([(await call("open")).sample], { profile: "escp" });
  const bytes = await call("download", { ...given, kind: "bytes" });
  expect(bytes.equals(await encode([{ path: SAMPLE }], { profile: "escp" }))).toBe(true);
  for (const kind of ["pdf", "booklet"])
    expect(String(await call("download", { ...given, kind }))).toMatch(/^%PDF-/);
});

test("a printer that the page saves serves the command", async () => {
  const { call, platen } = await serving();
  const given = order([], { profile: "escpos-80", font: "b", toc: true });
  await expect(call("save", { ...given, name: "../x" })).rejects.toThrow(/cannot be a name/);
  expect(await call("save", { ...given, name: "till" })).toMatchObject({ defaultPrinter: "till" });
  expect((await call("printer", order([], {}, "till"))).usual.font).toBe("b");
  const wanted = await preview([{ path: SAMPLE }], { profile: "escpos-80", font: "b" });
  expect((await platen(["preview", SAMPLE])).out).toBe(wanted);
});

test("a heavy reading holds up neither the server nor a job, and is dropped when it goes stale", async () => {
  const [{ call, upload, jobUntil }, printer] = await Promise.all([serving(), networkPrinter()]);
  const prose = await upload("prose.md", PROSE);
  const stale = new AbortController();
  // Each of 900 widths is tried, in one stretch of work that would take many minutes.
  const heavy = order([await upload("heavy.md", numberedProse(20_000))], { pdf: true, width: "100-1000" });
  const outcome = call("summary", heavy, stale.signal).catch((error) => error.name);

  await call("print", order([prose], ROLL, printer.to));
  await jobUntil(({ phase }) => phase === "done");
  expect(wordsOn((await printer.paper()).text)).toEqual(wordsOn(PROSE));
  const next = call("summary", order([prose]));
  stale.abort();
  expect(await outcome).toBe("AbortError");
  expect((await next).size).toMatch(/^\d+ pages/);
});

test("hand-fed sheets wait for the page, one job at a time", async () => {
  const [{ call, upload, jobUntil }, printer] = await Promise.all([serving(), networkPrinter()]);
  const given = order([await upload("book.md", BOOK)], { ...ROLL, beforePage: true }, printer.to);
  await call("print", given);
  expect((await jobUntil(({ isPaused }) => isPaused)).headline).toBe("Load a sheet for page 2.");
  await expect(call("print", given)).rejects.toThrow(/A job is printing/);
  await call("steer", { action: "continue" });
  expect((await jobUntil(({ isPaused }) => isPaused)).headline).toBe("Load a sheet for page 3.");
  await call("steer", { action: "cancel" });
  expect((await jobUntil(({ phase }) => phase === "stopped")).canResume).toBe(true);
  expect((await printer.paper()).text).not.toContain("Third");
});

test("a test page does not cost a stopped job its rest", async () => {
  const [{ call, upload, jobUntil }, printer] = await Promise.all([serving(), networkPrinter()]);
  const book = await upload("book.md", BOOK);
  await call("print", order([book], { ...ROLL, beforePage: true }, printer.to));
  await jobUntil(({ isPaused }) => isPaused);
  await call("steer", { action: "cancel" });
  await jobUntil(({ canResume }) => canResume);
  await call("print", { ...order([], { profile: "escpos-80" }), isTestPage: true });
  await call("remove", book);
  expect(await jobUntil(({ phase }) => phase === "done")).toMatchObject({ canResume: true });
  await call("steer", { action: "resume" });
  while ((await jobUntil(({ isPaused, phase }) => isPaused || phase === "done")).isPaused)
    await call("steer", { action: "continue" });
  expect((await printer.paper()).text).toMatch(/First[^]*Second[^]*Third/);
});

test("a second Ctrl-C leaves no reading behind", async () => {
  const { call, child, done, folder } = await serving();
  const printer = await networkPrinter({ faults: [{ fault: "silent", afterBytes: 0 }] });
  await call("print", order([(await call("open")).sample], ROLL, printer.to));
  child.kill("SIGINT");
  await expect.poll(() => call("open").catch(() => "closed"), { timeout: 60_000 }).toBe("closed");
  child.kill("SIGINT");
  await done;
  expect(readdirSync(folder).filter((name) => name.startsWith("platen-page-"))).toEqual([]);
});

test("Ctrl-C during a job leaves the rest to platen resume", async () => {
  const faults = [{ fault: "paper-out", afterBytes: 6000 }];
  const [server, printer] = await Promise.all([serving(), networkPrinter({ faults })]);
  await server.call("print", order([await server.upload("prose.md", PROSE)], ROLL, printer.to));
  await server.jobUntil(({ isWaiting }) => isWaiting);
  server.child.kill("SIGINT");
  expect((await server.done).err).toContain("platen resume prints the rest");

  printer.setFault("unplugged");
  printer.setFault(undefined);
  printer.freshSheet();
  expect((await server.platen("resume")).status).toBe(0);
  const words = wordsOn((await printer.paper()).text);
  expect(words).toEqual(expect.arrayContaining(wordsOn(PROSE)));
  expect(words.filter((word) => word === "w0")).toHaveLength(1);
});
