import { expect, test } from "vitest";
import { codes, drawing, ESC, GS, print } from "./printing.js";

const ninePin = (code, attribute, ...columns) =>
  `${ESC}&\0${code}${code}${codes(attribute, ...columns).padEnd(12, "\0")}`;
const thermal = `${ESC}&\x03AA\x01\x80\0\x01`;
const SELECT = `${ESC}%\x01`;

test.each([
  [0x8b, 0],
  [0x0b, 1],
])("on 9 pins the attribute %i puts the top dot on pin %i", async (attribute, pin) => {
  const { images, problems } = await print(
    "epson-fx-850",
    `${ninePin("A", attribute, 0, 0, 0x80)}${SELECT}A\r\n`,
  );
  expect(problems).toEqual([]);
  expect(drawing(images[0].character.pattern).indexOf("..#........")).toBe(pin);
});

test("ESC/POS hangs columns from the top, and prints ASCII for the other codes", async () => {
  const { images, pages } = await print("escpos-80", `${thermal}${SELECT}AB\n`);
  expect(drawing(images[0].character.pattern).join("")).toBe(`#${".".repeat(22)}#`);
  expect(pages).toEqual(["▒B"]);
});

test.each([
  ["a reset", `${ESC}@`],
  ["a downloaded image", `${GS}*\x01\x01${"\0".repeat(8)}`],
  ["ESC ?", `${ESC}?A`],
  ["another font", `${ESC}M\x01`],
])("on ESC/POS a definition is gone after %s", async (_, command) => {
  expect((await print("escpos-80", `${thermal}${command}${SELECT}A\n`)).pages).toEqual(["A"]);
});

test.each([
  ["epson-fx-850", ninePin("A", 0x8b, 1, 1), "a pin cannot strike two columns running"],
  ["epson-fx-850", `${ninePin("A", 0x8b, 1)}${SELECT}B`, "the downloaded set has no character for"],
  ["escp2", `${ESC}&\0AA\x01\x01\x0a\0\0\x01${SELECT}A A`, "the downloaded set has no character for"],
  ["epson-lx-800", ninePin("A", 0x8b, 1), "only codes 58 to 63 can be defined"],
  ["escp2", `${ESC}&\0AA\0\x01\0\0\0\x01`, "widths do not suit the pitch"],
  ["epson-tm-u220", `${ESC}&\x02AU${"\0".repeat(21)}`, "only 20 characters fit"],
  ["epson-tm-u220", thermal, "height does not suit the head"],
  ["sunmi-v2", thermal, "lists no downloaded characters"],
  ["zjiang-pos-5890", `${ESC}*\x21\x01\0\0\0\x01`, "ESC *: this printer lacks the command"],
  ["epson-tm-u220", `${GS}v0\0\x01\0\x01\0\xff`, "GS v 0: this printer lacks the command"],
  ["epson-tm-u220", `${ESC}*\x21\x01\0\0\0\x01`, "the image mode is unknown"],
  ["escpos-58", `${GS}P\xcb\xcb`, "GS P: this printer lacks the command"],
  ["epson-lx-850", `${ESC}$\0\0`, "ESC $: this printer lacks the command"],
  ["epson-lx-850", `${ESC}x\x01\x0fa`, "cannot condense letter quality"],
])("%s flags %j", async (id, stream, problem) => {
  expect((await print(id, `${stream}\r\n`)).problems).toEqual([expect.stringContaining(problem)]);
});

test("an accent that is struck over a capital is lost in it", async () => {
  expect((await print("ascii", "A\b` a\b` C\b,\r\n")).pages).toEqual(["A à Ç"]);
});
