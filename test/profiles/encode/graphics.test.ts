import fc from "fast-check";
import jsQR from "jsqr";
import { encode } from "uqr";
import { describe, expect, test } from "vitest";
import { interpret } from "../../../hardware-mocks/virtual-printer.js";
import { createEncoder } from "../../../profiles/encode/encoder.js";
import { encodeJob, figureRows, latin1, pageOf, pictureOf, printerOf, rowBytes } from "../jobs.js";

const HEADS = [
  ["escp", {}, {}],
  ["escp", { pitch: 17, linesPerInch: 8, lineEnding: "cr" }, {}],
  ["escp", { pitch: 12 }, { pins: 24 }],
  ["escp2", { linesPerInch: 8 }, {}],
  ["proprinter", { lineEnding: "lf" }, {}],
  ["proprinter", { pitch: 17 }, { pins: 24 }],
  ["escpos-80", {}, {}],
  ["escpos-58", { font: "b", download: false }, {}],
  ["star", {}, {}],
  ["star", {}, { language: "starprnt" }],
];

async function marksOf(printer, ...rows) {
  const { paper, problems } = interpret(encodeJob(await createEncoder(printer), [pageOf(...rows)]), printer);
  expect(problems).toEqual([]);
  return paper.sheets[0].marks;
}

/** Each dot of a figure's ink as a box, in inches from the figure's first row. */
async function inkOf(printer, figure) {
  const marks = (await marksOf(printer, ...figureRows(figure))).filter((mark) => mark.kind === "dots");
  return marks.flatMap(({ x, y, dotWidth, dotHeight, columns, dots }) =>
    [...dots.keys()]
      .filter((at) => dots[at])
      .map((at) => {
        const [left, top] = [
          x + (at % columns) * dotWidth,
          y - marks[0].y + Math.floor(at / columns) * dotHeight,
        ];
        return { left, top, right: left + dotWidth, bottom: top + dotHeight };
      }),
  );
}

function bounds(ink) {
  const most = (side, pick) => ink.reduce((best, dot) => pick(best, dot[side]), ink[0][side]);
  return {
    left: most("left", Math.min),
    top: most("top", Math.min),
    right: most("right", Math.max),
    bottom: most("bottom", Math.max),
  };
}

/** A box of about this many inches a side. */
function square(inches, { cellInches }) {
  return {
    column: 1,
    columns: Math.round(inches / cellInches.width),
    rows: Math.round(inches / cellInches.height),
  };
}

describe.each(HEADS)("%s %j %j", (...model) => {
  test("glyphs and figures leave the text after them on the grid", async () => {
    const printer = await printerOf(...model);
    const figure = { picture: pictureOf(4, 4, () => 90), column: 2, columns: 9, rows: 5 };
    const marks = await marksOf(printer, "a", ...Array(9).fill("猫Ֆ"), ...figureRows(figure), "猫Ֆz");
    const [first, last] = ["a", "z"].map((text) => marks.find((mark) => mark.text === text));
    expect(last.x).toBeCloseTo(3 * printer.cellInches.width, 6);
    // Beside a bit image, a receipt printer's small font stands lower in its row.
    const lowered = printer.settings.font === "b" ? 7 / printer.profile.dotsPerInch : 0;
    expect(last.y - first.y).toBeCloseTo(15 * printer.cellInches.height + lowered, 6);
  });

  test("a picture keeps its proportions and its tone, in the middle of its box", async () => {
    const printer = await printerOf(...model);
    const box = square(1.5, printer);
    const ink = await inkOf(printer, { ...box, picture: pictureOf(60, 30, () => 64) });
    const { left, top, right, bottom } = bounds(ink);
    expect(left).toBeCloseTo(printer.cellInches.width, 1);
    expect(right - left).toBeCloseTo(box.columns * printer.cellInches.width, 1);
    expect((right - left) / (bottom - top)).toBeCloseTo(2, 1);
    expect((top + bottom) / 2).toBeCloseTo((box.rows * printer.cellInches.height) / 2, 1);
    const inked = ink.length * (ink[0].right - ink[0].left) * (ink[0].bottom - ink[0].top);
    expect(inked / ((right - left) * (bottom - top))).toBeCloseTo(0.75, 1);
  });

  test("a QR code scans", async () => {
    const printer = await printerOf(...model);
    const url = "https://example.org/walden/économie?chapter=1";
    const { size, data } = encode(url, { border: 4 });
    const picture = pictureOf(size, size, (x, y) => (data[y][x] ? 0 : 255), true);
    const ink = await inkOf(printer, { ...square(1.3, printer), picture });

    const [side, pixelsPerInch] = [560, 360];
    const scan = new Uint8ClampedArray(4 * side * side).fill(255);
    const pixel = (inches) => Math.round(inches * pixelsPerInch);
    for (const { left, top, right, bottom } of ink)
      for (let y = pixel(top); y < pixel(bottom); y++)
        scan.fill(0, 4 * (y * side + pixel(left)), 4 * (y * side + pixel(right)));
    expect(jsQR(scan, side, side)?.data).toBe(url);
  });

  test("a full-width figure comes in small pieces that count its rows", async () => {
    const printer = await printerOf(...model);
    const figure = { picture: pictureOf(8, 1, () => 0), column: 0, columns: printer.columns, rows: 7 };
    const pieces = [...(await createEncoder(printer, [])).rows(pageOf(...figureRows(figure), "a"))];
    expect(Math.max(...pieces.map((piece) => piece.bytes.length))).toBeLessThan(4096);
    expect([...new Set(pieces.map((piece) => piece.rowsDone))].filter(Boolean)).toEqual([
      1, 2, 3, 4, 5, 6, 7, 8,
    ]);
  });
});

test("a QR code that cannot have a dot for each square is refused", async () => {
  const figure = { picture: pictureOf(41, 41, () => 0, true), column: 0, columns: 20, rows: 3 };
  await expect(rowBytes(await printerOf("escp"), ...figureRows(figure))).rejects.toThrow(
    "too few dots to scan",
  );
});

test("a drawn letter costs a byte a dot column and pass, and the letters around it stay text", async () => {
  const bytes = await rowBytes(await printerOf("escp", { download: false }), "małe");
  expect(bytes).toMatch(
    /^\x1bU\x01ma\x1b\*\x04\x08\x00.{8}e\r\x1bJ\x02 {2}\x1b\*\x04\x08\x00.{8}\r\x1bU\x00\r$/s,
  );
});

test.each([
  ["escpos-80", {}, /\x10([\x04\x05\x14]|$)/],
  ["star", {}, /\x1b(\x06|$)/],
  ["star", { language: "starprnt" }, /\x1b(\x06|$)/],
])("%s %j: no image holds a real-time command, or ends in the start of one", async (id, facts, realTime) => {
  const printer = await printerOf(id, { font: "b" }, facts);
  const encoder = await createEncoder(printer);
  const check = (page) => {
    for (const { bytes } of encoder.rows(page)) expect(latin1(bytes)).not.toMatch(realTime);
  };
  // One pixel a dot, so that the picture's bytes are the image's.
  const [width, height] = [8 * printer.profile.fonts.b.widthDots, printer.profile.rowDots];
  const length = (width * height) / 8;
  const dangerous = fc.array(fc.constantFrom(0x10, 0x04, 0x05, 0x14, 0x1b, 0x06), {
    minLength: length,
    maxLength: length,
  });
  fc.assert(
    fc.property(dangerous, (data) => {
      const grey = (x, y) => ((data[(y * width + x) >> 3] << (x & 7)) & 0x80 ? 0 : 255);
      check(
        pageOf(
          ...figureRows({ picture: pictureOf(width, height, grey, true), column: 0, columns: 8, rows: 1 }),
        ),
      );
    }),
    { seed: 5, numRuns: 30 },
  );
  check(pageOf(...Array.from({ length: 500 }, (_, i) => String.fromCharCode(0x4e00 + 7 * i))));
});
