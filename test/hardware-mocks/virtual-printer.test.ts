import fc from "fast-check";
import { expect, test } from "vitest";
import { Interpreter } from "../../hardware-mocks/interpreter.js";
import { paperPages } from "../../hardware-mocks/paper-pages.js";
import { interpret } from "../../hardware-mocks/virtual-printer.js";
import { hasControl } from "../../src/text/controls.js";
import { rowText } from "../../src/model/page.js";
import { bytes, ESC, GS, printerFor } from "./printing.js";

test("the listing names each command, and keeps a run of text together", async () => {
  const { commands } = interpret(
    bytes(`${ESC}t\x10${ESC}E\x01caf\xe9 au lait\n${ESC}~${GS}V`),
    await printerFor("epson-tm-t88v"),
  );
  expect(commands.map(({ offset, meaning }) => `${offset} ${meaning}`)).toEqual([
    "0 ESC t 16: code page windows1252",
    "3 ESC E 1: bold on",
    '6 text: "café au lait"',
    "18 LF: print and feed a line",
    "19 ESC ~: unknown command",
    "21 cut short by the end of the stream",
  ]);
});

test("problems give the offset of their command", async () => {
  const { problems } = interpret(bytes(`a\n${ESC}~${GS}v0\0\xff\xff\xff\xff`), await printerFor("escpos-80"));
  expect(problems).toEqual([
    { offset: 2, message: "ESC ~: unknown command" },
    { offset: 4, message: "the stream ends in the middle of GS v 0" },
  ]);
});

test.each([
  ["escp", "\f".repeat(200_000)],
  ["escp", `${ESC}3\x01${ESC}C\x01${ESC}3\xff${`${ESC}f\x01\x7f`.repeat(1000)}`],
  ["escpos-80", `${GS}P\x01\x01${ESC}3\xff${`a${ESC}d\xff`.repeat(1000)}`],
])("a stream that asks for miles of paper is bounded on %s", async (id, stream) => {
  const { paper, problems } = interpret(bytes(stream), await printerFor(id));
  expect(paper.sheets.length).toBeLessThanOrEqual(100_001);
  expect(paper.sheets.reduce((sum, { height }) => sum + height, 0)).toBeLessThan(201_000);
  expect(problems.at(-1).message).toContain("more paper or ink");
});

test("the list of problems is bounded", async () => {
  const { problems } = interpret(new Uint8Array(5000).fill(1), await printerFor("ascii"));
  expect(problems).toHaveLength(1001);
  expect(problems.at(-1).message).toBe("further problems are not listed");
});

// Mostly prefixes, letters and small numbers, so that the noise reaches the commands.
const code = fc.oneof(
  fc.constantFrom(0x1b, 0x1b, 0x1b, 0x1d, 0x1d, 0x1c, 0x10, 0x28, 0x5b, 0x0a, 0x0d, 0x08),
  fc.integer({ min: 0x20, max: 0x7e }),
  fc.constantFrom(0, 0, 0, 1, 2, 3, 4),
  fc.integer({ min: 0, max: 255 }),
);

test.each([
  ["ascii", {}],
  ["escp", {}],
  ["escp2", {}],
  ["proprinter", { pins: 24 }],
  ["escpos-80", {}],
  ["escpos-58", { twoByte: "gbk" }],
  ["star", { language: "starprnt", twoByte: "shiftjis" }],
])("%s %j takes any bytes, and prints the same however they are split", async (id, facts) => {
  const printer = await printerFor(id, {}, facts);
  const noise = fc.array(code, { minLength: 50, maxLength: 400, size: "max" });
  const property = fc.asyncProperty(noise, fc.integer({ min: 1, max: 9 }), async (numbers, step) => {
    const stream = Uint8Array.from(numbers);
    const { paper, commands } = interpret(stream, printer);
    expect(Buffer.concat(commands.map((command) => command.bytes)).equals(stream)).toBe(true);
    expect(commands.filter(({ meaning }) => hasControl(meaning))).toEqual([]);
    expect(paper.sheets.flatMap(({ marks }) => marks).filter(({ x, y }) => !(x >= 0 && y >= 0))).toEqual([]);
    const rows = (await paperPages(paper, printer)).flatMap((page) => page.rows);
    expect(rows.map(rowText).filter(hasControl)).toEqual([]);

    const split = new Interpreter(printer);
    for (let at = 0; at < stream.length; at += step) split.write(stream.subarray(at, at + step));
    expect(split.paper.snapshot()).toEqual(paper);
  });
  await fc.assert(property, { seed: 1878, numRuns: 80 });
});
