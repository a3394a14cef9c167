// The virtual printers are judged by bytes that platen did not make.
import ReceiptPrinterEncoder from "@point-of-sale/receipt-printer-encoder";
import receiptline from "receiptline";
import { describe, expect, test } from "vitest";
import { MockPrinter } from "../../hardware-mocks/mock-printer.js";
import { greyPng } from "../../src/preview/grey-png.js";
import { bytes, drawing, print, printerFor } from "./printing.js";

const fromHex = (hex) => Buffer.from(hex.replaceAll(" ", ""), "hex").toString("latin1");

/** Every inked dot as "x,y", counted from the first inked row and column. */
function inked({ images }) {
  const places = images.flatMap(({ x, y, dotWidth, dotHeight, columns, dots }) =>
    [...dots.keys()]
      .filter((at) => dots[at])
      .map((at) => [
        Math.round(x / dotWidth) + (at % columns),
        Math.round(y / dotHeight) + Math.floor(at / columns),
      ]),
  );
  const [left, top] = [0, 1].map((axis) => Math.min(...places.map((place) => place[axis])));
  return places.map(([x, y]) => `${x - left},${y - top}`).sort();
}

// It looks different when mirrored, turned or shifted by a bit.
const [WIDTH, HEIGHT] = [48, 48];
const isInk = (x, y) => x === 0 || y === 0 || (x * x + 3 * y) % 7 === 0;
const grey = Uint8Array.from({ length: WIDTH * HEIGHT }, (_, at) =>
  isInk(at % WIDTH, Math.floor(at / WIDTH)) ? 0 : 255,
);
const PICTURE = [...grey.keys()]
  .flatMap((at) => (grey[at] ? [] : `${at % WIDTH},${Math.floor(at / WIDTH)}`))
  .sort();

describe("bytes from the makers' apps and other drivers", () => {
  test("a cat printer takes its frames, and feeds a blank row and then 48", async () => {
    const frames = "5178A30001000000FF 5178AF000200E02E89FF 5178BF0004007F7F7F03A8FF 5178A10002003000F9FF";
    const [before, after] = [await print("cat-gb01", ""), await print("cat-gb01", fromHex(frames))];
    expect(after).toMatchObject({ problems: [], marks: [] });
    expect((after.paper.sheets[0].height - before.paper.sheets[0].height) * 203).toBeCloseTo(49);
    expect((await print("cat-mxw01", fromHex("2221A20001005D94FF"))).problems).toEqual([]);
  });

  test("a cat printer says stop when its buffer fills, and go on when it empties", async () => {
    const mock = new MockPrinter(await printerFor("cat-gb01"), { bufferBytes: 100 });
    const replies = [];
    mock.onReply((reply) => replies.push(Buffer.from(reply).toString("hex")));
    mock.setFault("too-hot");
    mock.receive(bytes(fromHex("5178A10002003000F9FF").repeat(6)));
    expect(replies).toEqual(["5178ae0101001070ff"]);
    mock.setFault(undefined);
    expect(replies).toEqual(["5178ae0101001070ff", "5178ae0101000000ff"]);
  });

  test("a TSP100 prints 16 by 2 dots, and cuts unless it is told not to", async () => {
    const job = "1B1E6100 1B2A7241 1B2A72503000 6202008000 6202000001 1B2A7242 1B0601";
    const { images, problems, paper } = await print("star-tsp100", fromHex(job));
    expect(problems).toEqual([]);
    expect(images.flatMap(drawing)).toEqual(["#...............", "...............#"]);
    expect(paper.sheets[0].end).toBe("cut");
  });

  test.each([
    ["cat-gb01", "5178AF000200E02E88FF", "the CRC is wrong"],
    ["cat-gb01", "5178A80001000000FF", "unknown command"],
    ["cat-mx05", "5178A10002003000F9FF", "lacks the command"],
    ["phomemo-m02", "1F1115", "must never be sent"],
    ["phomemo-m08f", "1F110F", "must never be sent"],
    ["peripage-a6", "10FF20F4", "must never be sent"],
    ["peripage-a6", "1D76300001000100FF", "has not been opened"],
    ["star-tsp100", "48", "unknown command"],
    ["star-tsp100", "620100FF", "outside raster mode"],
  ])("%s objects to %s", async (id, hex, words) => {
    expect((await print(id, fromHex(hex))).problems).toEqual([expect.stringContaining(words)]);
  });
});

describe("receiptline", () => {
  const made = (markup, command) =>
    receiptline.transform(markup, { command, cpl: 48, encoding: "cp437", gradient: false });

  test.each([
    ["stargraphic", "star-tsp100"],
    ["starlinesbcs", "star"],
    ["starsbcs", "star-mc-print3"],
    ["escpos", "epson-tm-t88vi"],
  ])("its picture in %s prints dot for dot on %s", async (command, id) => {
    const png = Buffer.from(await greyPng({ width: WIDTH, height: HEIGHT, grey }, "type")).toString("base64");
    const printed = await print(id, made(`{image:${png}}`, command));
    expect(printed.problems).toEqual([]);
    expect(inked(printed)).toEqual(PICTURE);
  });

  test.each([
    ["starlinesbcs", "star"],
    ["starsbcs", "star-mc-print3"],
    ["escpos", "epson-tm-t20ii"],
  ])("its text in %s prints on %s", async (command, id) => {
    const { pages, marks, problems } = await print(id, made('|Café "pond" | 1854|\n|_end_', command));
    expect(problems).toEqual([]);
    expect(pages).toEqual(["Café pond".padEnd(44) + "1854\nend"]);
    expect(marks.filter(({ bold }) => bold).map(({ text }) => text)).toEqual(["pond"]);
  });
});

describe.each([
  ["esc-pos", "epson-tm-t20ii", "column"],
  ["esc-pos", "epson-tm-t20ii", "raster"],
  ["star-line", "star", "column"],
  ["star-prnt", "star-mc-print3", "column"],
])("ReceiptPrinterEncoder in %s, on %s, with pictures by %s", (language, id, imageMode) => {
  const encoder = () => new ReceiptPrinterEncoder({ language, imageMode, columns: 48 }).initialize();
  const printed = (made) => print(id, Buffer.from(made.encode()).toString("latin1"));

  test("text", async () => {
    const { pages, spans, problems } = await printed(
      encoder().codepage("cp437").text("Café ").bold(true).text("pond").bold(false).newline().line("end"),
    );
    expect({ pages, problems }).toEqual({ pages: ["Café pond\nend"], problems: [] });
    expect(spans).toEqual([{ text: "Café " }, { text: "pond", bold: true }]);
  });

  test("a picture", async () => {
    const data = Uint8ClampedArray.from([...grey].flatMap((value) => [value, value, value, 255]));
    const result = await printed(
      encoder().image({ width: WIDTH, height: HEIGHT, data }, WIDTH, HEIGHT, "threshold"),
    );
    expect(result.problems).toEqual([]);
    expect(inked(result)).toEqual(PICTURE);
  });
});
