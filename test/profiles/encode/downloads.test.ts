import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { paperPages } from "../../../hardware-mocks/paper-pages.js";
import { interpret } from "../../../hardware-mocks/virtual-printer.js";
import { createEncoder } from "../../../profiles/encode/encoder.js";
import { createSpeller } from "../../../profiles/encode/speller.js";
import { rowText } from "../../../src/model/page.js";
import { encodeJob, latin1, pageOf, printerOf, rowBytes } from "../jobs.js";

const textsOf = (pages) => pages.flatMap((page) => page.rows.map(rowText));

async function printed(bytes, printer) {
  const { paper, problems } = interpret(bytes, printer);
  expect(problems).toEqual([]);
  return paperPages(paper, printer);
}

// More letters than any printer has slots. None looks like another.
const LETTERS = [
  ..."бгджзийлпфцчшщъыьэюяБДЖЗИЙЛЦЧШЩЪЫЬЭЮЯђљњџґЄ",
  ..."ąćęłńśźżŁčďěľňřšťůžāēīōūőűğşãõœøŒðþơướờởứừửếềểễốồổấầẩắằẳảẻỉạẹọụ",
];
const ASCII = Array.from({ length: 94 }, (_, i) => String.fromCharCode(33 + i));
const word = fc.string({ unit: fc.constantFrom(...LETTERS, ...ASCII), minLength: 1, maxLength: 7 });
const row = fc.array(word, { minLength: 1, maxLength: 4 }).map((words) => words.join(" "));
const job = fc.array(fc.array(row, { minLength: 8, maxLength: 14 }), { minLength: 2, maxLength: 3 });

describe.each([
  ["epson-fx-850", {}],
  ["epson-lx-800", { lineEnding: "lf", pitch: 17 }],
  ["epson-lq-570", {}],
  ["epson-lq-570", { quality: "letter", pitch: 12 }],
  ["ibm-proprinter-ii", { pitch: 12 }],
  ["zjiang-pos-5890", {}],
  ["epson-tm-t88v", { font: "b" }],
  ["epson-tm-u220", {}],
  ["star-tsp650", {}],
])("%s %j", (id, settings) => {
  test("every page prints right after the opening, in any order, with all of ASCII beside the letters", async () => {
    const printer = await printerOf(id, settings, {
      codePages: { cp437: (await printerOf(id)).profile.codePages.cp437 },
    });
    await fc.assert(
      fc.asyncProperty(job, async (sketch) => {
        const pages = sketch.map((rows) => pageOf(...rows));
        const encoder = await createEncoder(printer, [...textsOf(pages), LETTERS.join("")]);
        for (const order of [pages, pages.toReversed(), pages.slice(-1)])
          expect(textsOf(await printed(encodeJob(encoder, order), printer))).toEqual(textsOf(order));
      }),
      { seed: 16, numRuns: 4, endOnFailure: true },
    );
  });
});

test.each(["epson-fx-850", "escp2", "escpos-80"])(
  "on %s a letter of the opening costs one byte",
  async (id) => {
    const encoder = await createEncoder(await printerOf(id), ["жил, был".repeat(40)]);
    const [{ bytes }] = encoder.rows(pageOf("жил, был"));
    expect(latin1(bytes)).toMatch(/^\x1b%\x01[!-~]{3}, [!-~]{3}\x1b%\x00[\r\n]$/);
  },
);

test("a job of ASCII and code pages downloads nothing", async () => {
  const printer = await printerOf("epson-fx-850");
  expect(latin1(encodeJob(await createEncoder(printer, ["été"]), [pageOf("été")]))).not.toMatch(/\x1b[&%:]/);
});

test.each(["escp", "escp2", "escpos-58", "escpos-80", "star", "xprinter-xp-t80q"])(
  "%s may stand for a printer that ignores downloads, so English with a foreign word sends it none",
  async (id) => {
    const printer = await printerOf(id);
    const text = (await createSpeller(printer)).spell("“It’s ř—in Dvořák, ყველა”");
    for (const texts of [[text], undefined])
      expect(latin1(encodeJob(await createEncoder(printer, texts), [pageOf(text)]))).not.toMatch(/\x1b[&%:]/);
  },
);

test.each([
  [{ quality: "letter" }, ["жил был"]],
  [{ quality: "draft" }, undefined],
])("24 pins keep the spaces between downloaded words: %j, given %j", async (settings, texts) => {
  const printer = await printerOf("epson-lq-850", settings);
  const pages = [pageOf("жил был", "да жук"), pageOf("жук жил")];
  const bytes = encodeJob(await createEncoder(printer, texts), pages);
  expect(latin1(bytes)).toContain("\x1b:\0\0\0\x1b&");
  expect(textsOf(await printed(bytes, printer))).toEqual(textsOf(pages));
});

test("an LX draws a row that has more than its six letters", async () => {
  const printer = await printerOf("epson-lx-800");
  expect(await rowBytes(printer, "ąćęłńś")).toMatch(/^\x1b:\0\0\0\x1b&\0:\?/);
  expect(await rowBytes(printer, "ąćęłńśź")).not.toContain("\x1b&");
});

test("a printer without ESC * gets a wide character as two downloaded halves", async () => {
  const printer = await printerOf("zjiang-pos-5890");
  const pages = [pageOf("吾輩は猫である、名前はまだ無い。")];
  expect(textsOf(await printed(encodeJob(await createEncoder(printer), pages), printer))).toEqual(
    textsOf(pages),
  );
});

test.each(["epson-tm-t88v", "star"])("%s slants italics on request", async (id) => {
  const printer = await printerOf(id, { italics: "slant" });
  const spans = [
    { text: "The " },
    { text: "Odyssée", italic: true },
    { text: " " },
    { text: "жук", italic: true, bold: true },
  ];
  const [page] = await printed(
    encodeJob(await createEncoder(printer, ["Odyssée жук"]), [pageOf(spans)]),
    printer,
  );
  expect(page.rows[0].spans).toEqual(spans);
});
