import { expect, test, vi } from "vitest";
import { follow } from "../../src/api/follow.js";
import { dump, encode, print } from "../../src/index.js";
import { desk, listener } from "../support/cli.js";

const LOG =
  Array.from({ length: 130 }, (_, i) => (i % 17 === 5 ? "" : `${i}\tcafé *${"x".repeat(i % 90)}*`)).join(
    "\n",
  ) + "\n";

async function* inChunks(text, size) {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

test.each([
  { profile: "escp", marginLeft: 0, marginRight: 0, footer: "|{page}|" },
  { profile: "escp", margin: 0, header: "", lineEnding: "lf" },
  { profile: "epson-fx-850", paper: "a4", margin: 0 },
  { profile: "ascii", margin: 1, firstPage: 9 },
  { profile: "escpos-80" },
])("following loses nothing, and fills the same forms as a whole job: %j", async (settings) => {
  const options = { ...settings, to: "mock:" };
  const followed = await follow(inChunks(LOG, 7), options);
  const whole = await print([{ content: LOG }], { ...options, from: "lines" });
  expect(followed.pages).toBe(whole.pages);
  const ink = ({ paper }) => paper.replace(/\[\d+\]|^ +\d$|>>|\s/gm, "");
  expect(ink(followed)).toBe(ink(whole));
  expect(followed.paper.split("\f")).toHaveLength(whole.pages);
});

test("lines are numbered, commands stay out, and a form feed opens a page", async () => {
  const { paper } = await follow(inChunks("\x1b[31mred\x1b[0m\r\n\x1b@two\n\fthree", 3), {
    profile: "escp",
    to: "mock:",
    numberLines: true,
    margin: 0,
    header: "{page}",
  });
  expect(paper).toBe("1\n\n    1  red\n    2  @two\n\f2\n\n    3  three\n");
});

test.each([{ toc: true }, { copies: 2 }, { from: "markdown" }])("following refuses %j", (options) =>
  expect(follow(inChunks("a\n", 1), { ...options, to: "mock:" })).rejects.toThrow(/does not go with/),
);

test.each([
  [[], 1],
  [["--no-eject"], 0],
])("--follow %j prints a line before the next, and Ctrl-C ejects %i forms", async (flags, forms) => {
  const printer = await listener();
  const { child, done } = desk().launch(["print", "--follow", "-p", "escp", "-d", printer.to, ...flags], {
    keepInputOpen: true,
  });
  for (const word of ["first", "second"]) {
    child.stdin.write(`${word}\n`);
    await vi.waitFor(() => expect(printer.received().toString()).toMatch(new RegExp(`${word}\r\n$`)), 60_000);
  }
  child.kill("SIGINT");
  expect((await done).status).toBe(130);
  const sent = printer.received();
  expect(sent.subarray(sent.indexOf("first")).filter((byte) => byte === 0x0c)).toHaveLength(forms);
  expect((await dump(sent, { profile: "escp" })).problems).toEqual([]);
});

test("a saved job is sent unchanged, and is not typeset", async () => {
  const job = Buffer.concat([
    await encode([{ content: "Saved." }], { profile: "escpos-80" }),
    Buffer.alloc(9000, 0xff),
  ]);
  const [{ platen }, printer] = [desk({ "job.prn": job }), await listener()];
  const { err } = await platen(`print job.prn --from raw --copies 2 -p escpos-80 -d ${printer.to}`);
  expect(err).toMatch(/^The printer has not confirmed the job.*\n"job.prn" sent to .*\n$/);
  expect(printer.received()).toEqual(Buffer.concat([job, job]));
  expect(await encode([{ content: job }], { from: "raw" })).toEqual(job);
  await expect(encode([{ content: job }], { from: "raw", pages: "2" })).rejects.toThrow(/unchanged.*`pages`/);
  expect(await platen("preview job.prn --from raw")).toMatchObject({
    status: 2,
    err: expect.stringContaining("platen dump"),
  });
});
