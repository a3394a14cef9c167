import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { pdfSheets } from "../../../src/preview/pdf/sheets.js";
import { figureRows, geometry, LETTER, numberedRows, page, picture } from "../pages.js";

const NO_MARGINS = { left: 0, right: 0, top: 0, bottom: 0 };
const ROLL = { width: 3.15, height: 0 };
const gridOf = (changes, rows = []) => pdfSheets([page(rows)], geometry(changes), LETTER)[0].grid;

describe("pdfSheets", () => {
  it("sets the grid at its true size, centred, from the top of the form", () => {
    expect(gridOf({})).toEqual({ left: 18, top: 0, cellWidth: 7.2, cellHeight: 12 });
    expect(gridOf({ width: 60, pageLength: 40 })).toEqual({
      left: 90,
      top: 0,
      cellWidth: 7.2,
      cellHeight: 12,
    });
  });

  it("moves the grid off the unprintable edge where there is room, and scales it where there is none", () => {
    expect(gridOf({ margins: NO_MARGINS, pageLength: 60 })).toMatchObject({ top: 18, cellHeight: 12 });
    expect(gridOf({ margins: NO_MARGINS }).cellHeight).toBeCloseTo((792 - 36) / 66);
  });

  it("counts ink in the margins", () => {
    expect(gridOf({}, ["on the first row"]).top).toBe(18);
  });

  it("makes each page of a roll as long as its rows, within PDF's limit", () => {
    const pages = [page(numberedRows(10)), page(numberedRows(1500))];
    const sheets = pdfSheets(pages, geometry({ width: 30, pageLength: 0 }), ROLL);
    expect(sheets.map((sheet) => sheet.height)).toEqual([144, 14_400, 3648]);
  });

  it("splits an endless page before a figure, and takes its headings along", () => {
    const figure = figureRows({ picture: picture(["#"]), column: 5, columns: 10, rows: 8 });
    const rows = [...numberedRows(55), ...figure, "     Two"];
    const headings = [{ level: 1, title: "Two", row: 63 }];
    const sheets = pdfSheets([page(rows, { headings })], geometry({ pageLength: 0 }), LETTER);
    expect(sheets.map((sheet) => sheet.rows.length)).toEqual([55, 9]);
    expect(sheets.map((sheet) => sheet.headings)).toEqual([[], [{ level: 1, title: "Two", row: 8 }]]);
  });

  it("keeps every row, in order and in proportion, within an office printer's reach", () => {
    const size = fc.record({
      width: fc.integer({ min: 10, max: 272 }),
      pageLength: fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 150 })),
      rows: fc.integer({ min: 1, max: 200 }),
      paper: fc.constantFrom(LETTER, { width: 8.27, height: 11.69 }, { width: 14.875, height: 11 }),
    });
    const check = ({ width, pageLength, rows, paper }) => {
      const full = page(Array.from({ length: rows }, (_, index) => `${index}`.padEnd(width, "x")));
      const sheets = pdfSheets([full], geometry({ width, pageLength }), paper);
      expect(sheets.flatMap((sheet) => sheet.rows)).toEqual(full.rows);
      for (const { grid, ...sheet } of sheets) {
        const right = sheet.width - grid.left - width * grid.cellWidth;
        const bottom = sheet.height - grid.top - sheet.rows.length * grid.cellHeight;
        expect(Math.min(grid.left, grid.top, right, bottom)).toBeGreaterThan(17.999);
        expect(grid.cellWidth / grid.cellHeight).toBeCloseTo(0.6);
      }
    };
    fc.assert(fc.property(size, check), { seed: 7, numRuns: 150 });
  });
});
