import { expect, test } from "vitest";
import { cellWidth, clusters } from "../../src/text/cells.js";
import { hasControl, oneLine } from "../../src/text/controls.js";
import { nearest } from "../../src/text/nearest.js";

test.each([
  ["plain", 5],
  ["e\u0301", 1],
  ["soft\u00adhyphen", 10],
  ["坊っちゃん", 10],
  ["ｱｲ", 2],
  ["овраг…", 6],
])("%s takes %i cells", (text, cells) => expect(cellWidth(text)).toBe(cells));

test("a mark stays with its letter", () => expect(clusters("q\u0301坊x")).toEqual(["q\u0301", "坊", "x"]));

test("one line holds no command", () => {
  expect(oneLine("a\r\n\tb\x1b@\x1dV\x9b\u202ec")).toBe("a b@Vc");
  expect([hasControl("a\x10"), hasControl("a\x10"), hasControl("é")]).toEqual([true, true, false]);
});

test.each([
  ["escpos58", "escpos-58"],
  ["TM-T88V", "epson-tm-t88v"],
  ["asci", "ascii"],
  ["ecsp2", "escp2"],
])("%s is nearest to %s", (typed, meant) => {
  expect(nearest(typed, ["ascii", "escp", "escp2", "escpos-58", "epson-tm-t88vi", "epson-tm-t88v"])).toBe(
    meant,
  );
});
