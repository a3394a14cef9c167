import { expect, test } from "vitest";
import { dump, encode, fill, PlatenError, preview, previewPdf, previewPng, print } from "../../src/index.js";
import { OPTIONS, optionsOf } from "../../src/typeset/options/table.js";
import { numberedProse } from "../support/cli.js";

const reading = [
  { content: `# One\n\n${numberedProse(30)}\n[A link](https://example.org).\n\n## Two\n\nEnd.` },
];

async function warningsOf(call) {
  const warnings = [];
  await call((message) => warnings.push(message));
  return warnings;
}

test.each([
  [{ pages: 1 }, '`pages` cannot be 1. Give a text such as "1"'],
  [{ pages: "3-1" }, '`pages` cannot be "3-1"'],
  [{ width: "60" }, '`width` cannot be "60". Give a whole number from 1 to 1000.'],
  [{ width: { min: 70, max: 60 } }, "the narrower width first"],
  [{ width: { min: 60 } }, "both min and max"],
  [{ to: new URL("socket://printer") }, "`to` cannot be this object. Give an address"],
  [{ marginLeft: -1 }, "`marginLeft` cannot be -1"],
  [{ spacing: 1.5 }, "`spacing` cannot be 1.5"],
  [{ justify: "both" }, "one of left, full, right, center"],
  [{ linesPerInch: 7 }, "`linesPerInch` cannot be 7"],
  [{ header: {} }, "`header` cannot be"],
  [{ onWarning: "log" }, "`onWarning` cannot be"],
  [{ pageLength: 70 }, "Give `pageLength: 66` or less"],
  ["escp", "the options cannot be"],
])("the library refuses %j in its own words", async (options, message) => {
  const error = await encode(reading, options).catch((error) => error);
  expect(error).toBeInstanceOf(PlatenError);
  expect(error.message).toContain(message);
});

test.each([
  ["preview", (options) => preview(reading, options)],
  ["previewPdf", (options) => previewPdf([{ content: "A." }], options)],
  ["previewPng", (options) => previewPng([{ content: "A." }], options)],
  ["encode", (options) => encode(reading, options)],
  ["print", (options) => print(reading, { ...options, to: "mock:" })],
  ["fill", (options) => fill("A.", options)],
  ["dump", (options) => dump(Buffer.from("A.\n"), options)],
])("%s warns once of an unknown key", async (_, call) => {
  expect(await warningsOf((onWarning) => call({ lpi: 8, onWarning }))).toEqual([
    'there is no option "lpi", so it is ignored. Did you mean `linesPerInch`?',
  ]);
});

test("null is an option that is not set, and a switch that is not true or false gets a warning", async () => {
  const plain = await preview(reading);
  expect(await preview(reading, { header: null, marginLeft: null, onReport: false, toc: 0 })).toBe(plain);
  expect(await warningsOf((onWarning) => preview(reading, { toc: "false", onWarning }))).toEqual([
    '`toc` should be true or false, not "false".',
  ]);
});

test("the defaults are those that the table states", async () => {
  const stated = optionsOf("Job", "Pages", "Printer", "Input").filter((name) => "default" in OPTIONS[name]);
  expect(stated).toContain("spacing");
  const plain = await encode(reading, { profile: "escp" });
  for (const name of stated)
    expect(await encode(reading, { profile: "escp", [name]: OPTIONS[name].default }), name).toEqual(plain);
});

test.each([previewPdf, previewPng])("an empty reading makes no picture", async (draw) => {
  for (const options of [{}, { profile: "escp" }])
    await expect(draw([{ content: "" }], options)).rejects.toMatchObject({ kind: "input" });
});
