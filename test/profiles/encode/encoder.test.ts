import { describe, expect, test } from "vitest";
import { createEncoder } from "../../../profiles/encode/encoder.js";
import { pageText } from "../../../src/preview/text.js";
import { encodeJob, figureRows, latin1, pageOf, pictureOf, printerOf, rowBytes } from "../jobs.js";

const GENERIC = ["ascii", "escp", "escp2", "proprinter", "escpos-58", "escpos-80", "star"];
const opening = async (...printer) => latin1((await createEncoder(await printerOf(...printer))).opening);

/** A job without its opening and closing. */
async function body(printer, ...pages) {
  const encoder = await createEncoder(printer);
  const job = latin1(encodeJob(encoder, pages));
  return job.slice(encoder.opening.length, job.length - encoder.closing.length);
}

describe("the opening", () => {
  test("ESC/P sets quality, pitch, spacing before form length, and makes 80 to 9F print", async () => {
    expect(
      await opening("epson-fx-890", { pitch: 20, quality: "letter", linesPerInch: 8, paper: "a4" }),
    ).toBe("\x1b@\x1bx\x01\x1bp\x00\x1bM\x0f\x1b2\x1bC\x46\x1b0\x1bO\x1bt\x01\x1b6\x1bR\x00");
  });

  test("Proprinter has no reset, applies its spacing, and sets the pitch after the quality", async () => {
    const bytes = await opening("proprinter", { pitch: 12, quality: "letter" }, { letterQuality: true });
    expect(bytes).not.toContain("\x1b@");
    expect(bytes).toMatch(/\x1bI\x02.*\x12\x1b:\x1bA\x0c\x1b2\x1bC\x42\x1bO\x1b6$/s);
  });

  test("ESC/POS leaves two-byte mode after the reset, and does not end in DLE", async () => {
    expect(await opening("escpos-80", { font: "b" }, { codePages: { windows1252: 16 } })).toBe(
      "\x1b@\x1c.\x1bM\x01\x1dP\xb4\xb4\x1b3\x1e\x1bt\x10\x1bR\x00",
    );
  });

  test("Star sets what its memory switches could have changed", async () => {
    expect(await opening("star", {}, { rowDots: 32, codePages: { cp437: 1 } })).toBe(
      "\x1b@\x1b\x1ea\x00\x1b\x1eF\x00\x1b \x00\x1bz\x01\x1b\x1dt\x01\x1bR\x00",
    );
  });
});

describe("styles", () => {
  const row = [{ text: "a b", bold: true }, { text: " " }, { text: "c", italic: true }];

  test.each([
    ["escp", {}, {}, "\x1bEa b\x1bF \x1b4c\x1b5\r"],
    ["escp", { pitch: 17 }, {}, "\x1bGa b\x1bH \x1b4c\x1b5\r"],
    ["proprinter", {}, {}, "\x1bEa b\x1bF \x1b-\x01c\x1b-\x00\r"],
    ["escpos-80", {}, {}, "\x1bE1a b\x1bE0 \x1b-1c\x1b-0\n"],
    ["star", {}, {}, "\x1bEa b\x1bF \x1b-\x01c\x1b-\x00\n"],
    ["ascii", {}, {}, "a\ba b\bb _\bc\r"],
    ["ascii", {}, { overstrike: "return" }, "a b c\ra b\r    _\r"],
    ["ascii", { lineEnding: "cr" }, { overstrike: "return" }, "a b c"],
    ["ascii", { overstrike: false }, {}, "a b c\r"],
  ])("%s %j %j", async (id, settings, facts, bytes) => {
    expect(await rowBytes(await printerOf(id, settings, facts), row)).toBe(bytes);
  });
});

describe("the end of a page", () => {
  test.each([
    ["crlf", "a\r\n\r\nb\r\fc\r\f"],
    ["lf", "a\n\nb\fc\f"],
    ["cr", "a\r\rb\fc\f"],
  ])("with %s, nothing feeds between a sheet's last row and FF", async (lineEnding, bytes) => {
    const printer = await printerOf("ascii", { lineEnding });
    expect(await body(printer, pageOf("a", "", "b"), pageOf("c"))).toBe(bytes);
  });

  test.each([
    [0, 66],
    [1, 66],
    [66, 66],
    [67, 132],
  ])("without FF, a page of %i rows feeds %i", async (rows, fed) => {
    const printer = await printerOf("ascii", { lineEnding: "lf" }, { formFeed: false });
    expect((await body(printer, pageOf(...Array(rows).fill("x")))).replaceAll("x", "")).toBe(
      "\n".repeat(fed),
    );
  });

  const CUT = "\x1dVB\x00";
  const TEAR = "\n- 8< - - - - - - - - - - - - - - - - - - -\n\n";
  test.each([
    ["page", `a\n${CUT}b\n${CUT}c\n${CUT}`],
    ["reading", `a\n${TEAR}b\n${CUT}c\n${CUT}`],
    ["none", `a\n${TEAR}b\n${TEAR}c\n\n\n\n`],
  ])("a roll with cut %s", async (cut, bytes) => {
    const printer = await printerOf("escpos-80", { cut }, { rowDots: 30, cutterDistanceDots: 70 });
    expect(await body(printer, pageOf("a"), { ...pageOf("b"), endsReading: true }, pageOf("c"))).toBe(bytes);
  });

  test.each([
    ["escp", 0, "\x1b@"],
    ["escp", 3, "\f\x1b@"],
    ["escpos-80", 0, "\x1b@"],
    ["escpos-80", 3, `${CUT}\x1b@`],
  ])("%s abandoned after %i rows", async (id, rows, bytes) => {
    expect(latin1((await createEncoder(await printerOf(id))).abandon(rows))).toBe(bytes);
  });
});

describe("code pages", () => {
  const codePages = { cp437: 0, cp850: 2, cp866: 17, windows1252: 16 };

  test("one page that holds the whole text beats a preferred page that holds its start", async () => {
    const printer = await printerOf("escpos-80", {}, { codePages });
    expect(await rowBytes(printer, "é", "ã œ")).toBe("\x1bt\x10\xe9\n\xe3 \x9c\n");
  });

  test("switches in the middle of a row", async () => {
    const printer = await printerOf("escpos-80", {}, { codePages });
    expect(await rowBytes(printer, "é я é")).toBe("\x1bt\x00\x82 \x1bt\x11\xef \x1bt\x00\x82\n");
  });

  test.each([
    ["escp", { cp437: 1, iso88592: 127 + 256 * 2 }, "\x1b(t\x03\x00\x01\x7f\x02\x1bt\x01\xb3\r"],
    ["proprinter", { cp437: 437, cp852: 852 }, "\x1b[T\x04\x00\x00\x00\x03\x54\x88\r"],
    ["star", { cp437: 1, cp852: 5 }, "\x1b\x1dt\x05\x88\n"],
  ])("%s selects by the model's number", async (id, codePages, bytes) => {
    expect(await rowBytes(await printerOf(id, {}, { codePages }), "ł")).toBe(bytes);
  });

  test("a page prints the same whatever came before it", async () => {
    const encoder = await createEncoder(await printerOf("escpos-80", {}, { codePages }));
    const bytesOf = (page) => latin1(...Array.from(encoder.rows(page), (piece) => piece.bytes));
    expect([bytesOf(pageOf("я")), bytesOf(pageOf("я"))]).toEqual(["\x1bt\x11\xef\n", "\x1bt\x11\xef\n"]);
  });

  test("bytes that the printer could take as controls are not used", async () => {
    expect(await rowBytes(await printerOf("ascii", {}, { codePages: { cp437: 0 } }), "éá")).toBe(
      "e\b'\xa0\r",
    );
    const cyrillic = await printerOf("escp", {}, { codePages: { windows1251: 1 }, graphics: false });
    expect(await rowBytes(cyrillic, "ю")).toBe("\xfe\r");
    await expect(rowBytes(cyrillic, "я")).rejects.toThrow("cannot print U+044F");
  });

  test("composed and decomposed accents print alike", async () => {
    for (const id of GENERIC) {
      const printer = await printerOf(id);
      expect(await rowBytes(printer, "e\u0301a\u0303")).toBe(await rowBytes(printer, "éã"));
    }
  });
});

describe("two-byte mode", () => {
  test.each([
    ["escpos-80", "shiftjis", "a\x1cC\x01\x1c&\x93\xfa\x96\x7b\x1c.\x1cC\x00b\n"],
    ["escpos-80", "gbk", "a\x1c&\xc8\xd5\xb1\xbe\x1c.b\n"],
    ["star", "shiftjis", "a\x1b$\x01\x93\xfa\x96\x7b\x1b$\x00b\n"],
  ])("%s in %s", async (id, twoByte, bytes) => {
    expect(await rowBytes(await printerOf(id, {}, { twoByte }), "a日本b")).toBe(bytes);
  });

  test.each([
    ["narrow characters, which it would print wide", {}, "shiftjis", "я"],
    ["font B, whose cells are too narrow", { font: "b" }, "shiftjis", "日"],
    ["a vendor's additions to the standard", {}, "euckr", "똠"],
  ])("is not used for %s", async (_, settings, twoByte, text) => {
    const printer = await printerOf(
      "escpos-80",
      { ...settings, download: false },
      { twoByte, codePages: { cp437: 0 } },
    );
    expect(await rowBytes(printer, text)).toMatch(/^\x1b\*!/);
  });
});

describe.each(GENERIC)("%s", (id) => {
  test("refuses every control, and what layout should have removed", async () => {
    const printer = await printerOf(id);
    const controls = [...Array(0xa1).keys()].filter((code) => code < 0x20 || code >= 0x7f);
    for (const code of [...controls, 0xad, 0x200b, 0x2028, 0x202e, 0xd800]) {
      const row = `a${String.fromCharCode(code)}b`;
      await expect(rowBytes(printer, row)).rejects.toMatchObject({ kind: "input" });
    }
  });

  test("refuses a row or a figure that would wrap", async () => {
    const printer = await printerOf(id);
    await expect(rowBytes(printer, "x".repeat(printer.columns + 1))).rejects.toThrow("too wide");
    const figure = { picture: pictureOf(1, 1, () => 0), column: 1, columns: printer.columns, rows: 1 };
    await expect(rowBytes(printer, ...figureRows(figure))).rejects.toThrow(/too wide|cannot print pictures/);
  });

  test("adds little to the bytes of plain text", async () => {
    const printer = await printerOf(id);
    const row = "The sun is but a morning star. "
      .repeat(3)
      .slice(0, Math.min(printer.columns, 64) - 3)
      .trimEnd();
    const pages = printer.formRows
      ? Array(20).fill(pageOf(...Array(60).fill(row)))
      : [pageOf(...Array(1200).fill(row))];
    const preview = pages.map(pageText).join("\f");
    const limit = printer.settings.lineEnding === "crlf" ? 1.04 : 1.02;
    expect(encodeJob(await createEncoder(printer), pages).length).toBeLessThan(limit * preview.length);
  });
});

test.each([
  ["escpos-58", "\x1b3\x1e"],
  ["epson-tm-t20ii", "\x1dP\xcb\xcb\x1b3\x1e"],
  ["epson-tm-u220", "\x1b3\x18"],
])("%s has its row spacing set in its own unit", async (id, bytes) => {
  expect(await opening(id)).toContain(`\x1bM\x00${bytes}\x1bt`);
});

test("a row of several passes is printed in one direction, and without ESC $ where CR would feed", async () => {
  const printer = await printerOf("epson-lx-800", { lineEnding: "lf" });
  const back = "\x1b3\x00\n\x1b2";
  expect(await rowBytes(printer, "aՖ")).toMatch(
    new RegExp(`^\x1bU\x01a.*${back}\x1bJ\x02 .*${back}\x1bU\x00$`, "s"),
  );
  expect(await rowBytes(printer, "a")).toBe("a");
});

test.each([
  ["escp", "a", "\n"],
  ["escp", "Ֆ", "\x1bJ\x22"],
  ["escpos-80", "a", ""],
])("%s stays below a row of %s", async (id, row, bytes) => {
  expect(latin1((await createEncoder(await printerOf(id))).stay(pageOf(row)))).toBe(bytes);
});
