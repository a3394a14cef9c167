import fc from "fast-check";
import { expect, test } from "vitest";
import { interpret } from "../../../hardware-mocks/virtual-printer.js";
import { createEncoder } from "../../../profiles/encode/encoder.js";
import { reachableRows } from "../../../src/model/printer.js";
import { encodeJob, latin1, pageOf, printerOf } from "../jobs.js";

async function sheetsOf(printer, pages) {
  const { paper, problems } = interpret(encodeJob(await createEncoder(printer, []), pages), printer);
  expect(problems).toEqual([]);
  return paper.sheets.filter(({ marks }) => marks.length > 0);
}

test.each(["escp", "escp2", "proprinter"])("%s sets any form to within 1/50 inch", async (id) => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 26, max: 558 }),
      fc.constantFrom(6, 8),
      async (length, linesPerInch) => {
        const printer = await printerOf(id, { paper: `210x${length}mm`, linesPerInch });
        const sheets = await sheetsOf(printer, [pageOf(...Array(printer.formRows).fill("x")), pageOf("y")]);
        expect(sheets.map(({ marks }) => marks.length)).toEqual([printer.formRows, 1]);
        expect(Math.abs(sheets[0].height - length / 25.4)).toBeLessThan(1 / 50);
      },
    ),
    { seed: 12, numRuns: 60 },
  );
});

test("a half form is set as 33 lines", async () => {
  const { opening } = await createEncoder(await printerOf("epson-lx-350", { paper: "8.5x5.5" }), []);
  expect(latin1(opening)).toContain("\x1b2\x1bC!");
});

test("without a form feed, A4 at 8 lines an inch is fed 93 or 94 rows, so that it does not creep", async () => {
  const printer = await printerOf("tandy-line-printer-ii", { paper: "a4", linesPerInch: 8 });
  const sheets = await sheetsOf(printer, Array(24).fill(pageOf("x")));
  expect(sheets).toHaveLength(24);
  expect(Math.max(...sheets.map(({ marks }) => marks[0].y))).toBeLessThan(1 / 8);
});

test("the virtual printer says when a form would creep", async () => {
  const printer = await printerOf("escp", { paper: "210x297mm" });
  expect(interpret(Buffer.from("\x1b0\x1bC\x5d"), printer).problems).toMatchObject([
    { message: "ESC C: sets a form of 11.63 inches, but the paper is 11.69 inches long" },
  ]);
});

test("a single sheet starts below its top margin, and drops out before its foot", async () => {
  const printer = await printerOf("epson-fx-850", { paper: "a4" });
  const tenPages = (rows) => sheetsOf(printer, Array(10).fill(pageOf(...Array(rows).fill("x"))));
  const sheets = await tenPages(reachableRows(printer));
  expect(sheets.map(({ marks }) => marks[0].y * 72)).toEqual(Array(10).fill(24));
  expect(await tenPages(67)).toHaveLength(20);
});
