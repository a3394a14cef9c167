import { describe, expect, test } from "vitest";
import { paperPages } from "../../hardware-mocks/paper-pages.js";
import { interpret } from "../../hardware-mocks/virtual-printer.js";
import { createEncoder } from "../../profiles/encode/encoder.js";
import { tearRule } from "../../src/model/printer.js";
import { bytes, ESC, FS, GS, print, printerFor, texts } from "./printing.js";

describe("pages", () => {
  test("count from 1, keep blank sheets, and leave out the one still in the printer", async () => {
    const printer = await printerFor("escp");
    const { paper } = interpret(bytes("\r\n a  \r\n\r\n\f\f\r\n"), printer);
    expect(await paperPages(paper, printer)).toEqual([
      { number: 1, rows: [{ spans: [] }, { spans: [{ text: " a" }] }] },
      { number: 2, rows: [] },
    ]);
  });

  test("follow the stream's pitch and spacing, not the settings", async () => {
    const stream = `${ESC}0\x0f\r\n\r\n\r\n\r\na${ESC}$\x23\0b\r\n\r\n\r\n\r\nc\r\f`;
    expect((await print("escp", stream)).pages).toEqual(["\n\n\n\na         b\n\n\n\nc"]);
  });

  test("keep rows and words apart where spacing and pitch are mixed", async () => {
    const stream = `a long first row\r\n${ESC}3\x12b\r\nc\r\n\x0fnarrow\x12 \x0ewide\r\n`;
    expect((await print("escp", stream)).pages).toEqual(["a long first row\nb\nc\nnarrow wide"]);
  });

  test("part at a tear rule of either font, between empty rows", async () => {
    const stream = `a\n\n${tearRule(42)}\n\n\nb\n${tearRule(42)}\n${ESC}M1\n${tearRule(56)}\n\n`;
    expect((await print("epson-tm-t88v", stream)).pages).toEqual(["a", `\nb\n${tearRule(42)}`]);
  });
});

describe("overstrike", () => {
  const spans = async (stream) => (await print("escp", `${ESC}6${stream}\r\n`)).spans;

  test.each([
    ["a\ba", { text: "a", bold: true }],
    ["_\ba_\b _\b__\bb", { text: "a _b", underline: true }],
    ["a b\r___", { text: "a b", underline: true }],
    ["_\ba\ba", { text: "a", bold: true, underline: true }],
    ["_\b_", { text: "_", bold: true }],
    ["e\b'a\b`o\b^n\b~u\b\"c\b,e\b,a\b\xf8o\b/L\b/", { text: "éàôñüçęåøŁ" }],
    ["'\be", { text: "é" }],
    ["e\be\b'\b'", { text: "é", bold: true }],
    ["ete\r' '", { text: "été" }],
    ["a_b\r  ", { text: "a_b" }],
  ])("%j is %j", async (stream, span) => {
    expect(await spans(stream)).toEqual([span]);
  });

  test("a later pass adds no cell to a wide character", async () => {
    const { pages } = await print("escp2", `${FS}&\xd6\xd0${FS}. c\r   '\r\n`, {}, { twoByte: "gbk" });
    expect(pages).toEqual(["中 ć"]);
  });

  test("a later pass leaves an underscore as it is", async () => {
    expect(await spans("a_b\r  b")).toEqual([{ text: "a_" }, { text: "b", bold: true }]);
  });
});

describe("graphics", () => {
  async function throughEncoder(id, settings, rows) {
    const printer = await printerFor(id, settings);
    const encoder = await createEncoder(printer);
    const page = { number: 1, rows };
    const pieces = [...encoder.rows(page)].map((piece) => piece.bytes);
    const stream = Buffer.concat([encoder.opening, ...pieces, encoder.pageEnd(page, true), encoder.closing]);
    // Read without the settings, as by someone who forgot them.
    const plain = await printerFor(id);
    const { paper, problems } = interpret(stream, plain);
    expect(problems).toEqual([]);
    return paperPages(paper, plain);
  }

  test.each([
    ["epson-tm-t88v", {}],
    ["epson-tm-t88v", { font: "b" }],
    ["star", {}],
    ["epson-lx-350", {}],
    ["epson-lx-350", { pitch: 17, linesPerInch: 8 }],
    ["escp2", { pitch: 12 }],
    ["proprinter", {}],
  ])("drawn characters come back on %s %j", async (id, settings) => {
    const rows = [
      [{ text: "Zażółć gęślą jaźń" }],
      [],
      [{ text: "А Он о сорока: the о ТОМ" }],
      [{ text: "ΤΟ ΟΝΟΜΑ του Θεού" }],
      [{ text: "за́мок" }],
      [{ text: "真の体\u3000ニ二ロ口ー一へヘ。" }],
      [{ text: "坊", bold: true }, { text: "っ" }, { text: "ちゃん", underline: true }],
    ].map((spans) => ({ spans }));
    expect(await throughEncoder(id, settings, rows)).toEqual([{ number: 1, rows }]);
  });

  test.each([
    ["escp", {}],
    ["escp2", {}],
    ["proprinter", { pitch: 12, linesPerInch: 8 }],
    ["escpos-80", {}],
  ])("a black picture fills its box and no more on %s %j", async (id, settings) => {
    const { cellInches } = await printerFor(id, settings);
    const [width, height] = [2 * cellInches.width, cellInches.height].map((inches) =>
      Math.round(inches * 720),
    );
    const figure = {
      picture: { width, height, grey: new Uint8Array(width * height) },
      column: 2,
      columns: 2,
      rows: 1,
    };
    const rows = [
      { spans: [{ text: "a" }] },
      { spans: [], slice: { figure, index: 0 } },
      { spans: [{ text: "b_" }] },
    ];
    expect(texts(await throughEncoder(id, settings, rows))).toEqual(["a\n  ▒▒\nb_"]);
  });

  test("an image of a character's size that is none stays graphics", async () => {
    const { pages } = await print("epson-tm-t88v", `a${ESC}*!\x0c\0${"\xa5\x5a\x3c".repeat(12)}b\n${GS}VB\0`);
    expect(pages).toEqual(["a▒b"]);
  });
});
