import { expect, test } from "vitest";
import { dump, encode, preview } from "../../src/index.js";
import { numberedProse } from "../support/cli.js";

async function set(content, options) {
  const warnings = [];
  const text = await preview([{ content, name: "stock.log" }], {
    ...options,
    onWarning: (message) => warnings.push(message),
  });
  return { text, warnings };
}
const line = (columns) => "x".repeat(columns);

test("default margins give way to a line that fits the carriage, and the user's stand", async () => {
  expect(await set(line(78), { profile: "escp" })).toEqual({
    text: expect.stringContaining(line(78)),
    warnings: [],
  });
  const { text } = await set(line(78), { profile: "escp", marginLeft: 6 });
  expect(text).toMatch(new RegExp(`^ {6}${line(74)}\n {6}>> x{4}$`, "m"));
});

test.each([
  ["epson-lx-350", 90, "`pitch: 12`"],
  ["epson-lx-350", 132, "`pitch: 17`"],
  ["escpos-58", 40, '`font: "b"`'],
])("%s is told what would fit %i columns", async (profile, columns, advice) => {
  expect((await set(line(columns), { profile })).warnings).toEqual([expect.stringContaining(advice)]);
});

test("no type is named where none would fit", async () => {
  expect((await set(line(300), { profile: "epson-lx-350" })).warnings).toEqual([]);
});

test("typed lines have their file's name for a title", async () => {
  const { text } = await set("one\ntwo", { header: "{title}", margin: 0 });
  expect(text).toBe("stock.log\n\none\ntwo\n");
});

test("a page of half the form points to the paper's size", async () => {
  const warningsAt = async (options) => (await set("a", { profile: "escp", ...options })).warnings;
  expect(await warningsAt({ pageLength: 33 })).toEqual([expect.stringContaining('`paper: "8.5x5.5"`')]);
  expect(await warningsAt({ pageLength: 33, paper: "fanfold-11" })).toHaveLength(1);
  expect(await warningsAt({ pageLength: 34 })).toEqual([]);
  expect(await warningsAt({ pageLength: 33, paper: "8.5x5.5" })).toEqual([]);
});

test("cut sheets fit by default, and a longer page is warned of", async () => {
  const [reading, options] = [
    [{ content: numberedProse(60) }],
    { profile: "epson-fx-850", paper: "a4", footer: "end" },
  ];
  const pagesOf = (text) => text.split("\f").length;
  expect(pagesOf((await dump(await encode(reading, options), options)).text)).toBe(
    pagesOf(await preview(reading, options)),
  );
  expect((await set("a", { ...options, pageLength: 70 })).warnings).toEqual([
    expect.stringContaining("spill"),
  ]);
});
