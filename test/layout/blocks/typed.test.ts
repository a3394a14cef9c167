import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { typedWidth } from "../../../src/layout/index.js";
import { documentOf, paragraph, set, setMarkdown, text, wrap } from "../helpers.js";

const code = (lines, more = {}) => ({ kind: "code", lines, ...more });
const typed = (...blocks) => ({ ...documentOf(blocks, { title: "tide.c" }), asTyped: true });
const drawn = (lines, width) => set(typed(code(lines)), width, 0).rows[0];

describe("a reading printed as typed", () => {
  test("has a row for every line, so that forms stay in step, but no blank page", () => {
    const lines = ["", "a", "b", "", "c", "", "", "", "", "d", "", ""];
    expect(set(typed(code(lines)), 9, 3).rows).toEqual([["", "a", "b"], ["", "c"], ["d"]]);
  });

  test("has its title in the header only", () => {
    expect(set(typed(code(["a"])), 9, 9, { header: "{title}" }).rows).toEqual([["tide.c", "", "a"]]);
  });

  test("has its line numbers in one column, across form feeds and folds", () => {
    const blocks = [code(["a", ""], { firstNumber: 8 }), { kind: "pageBreak" }];
    expect(set(typed(...blocks, code(["first second third"], { firstNumber: 10 })), 18, 9).rows).toEqual([
      [" 8  a", " 9"],
      ["10  first second", "    >> third"],
    ]);
    expect(typedWidth(typed(code(["abc  "], { firstNumber: 10 })))).toBe(7);
  });

  test("keeps every character but white space, in order", () => {
    const piece = fc.constantFrom("x", "=====", "  ", " ", "     ", "if (a)", '"', "12", "語", "#", "$1 000");
    const line = fc.array(piece, { maxLength: 14 }).map((all) => all.join(""));
    fc.assert(
      fc.property(fc.array(line), fc.integer({ min: 12, max: 40 }), (lines, width) => {
        const rows = set(typed(code(lines)), width, 7).rows.flat();
        expect(rows.join("").replace(/>>|\s/g, "")).toBe(lines.join("").replace(/\s/g, ""));
      }),
      { seed: 4, numRuns: 300 },
    );
  });
});

describe("lines wider than the text", () => {
  const sides = { left: 4, right: 4 };
  const rows = (document, spareMargins = sides) =>
    set(document, 20, 0, { margins: sides, spareMargins }).rows[0];
  const wide = (cells) => code(["x".repeat(cells), "y"]);

  test("take the right margin and then the left, block by block", () => {
    expect(rows(documentOf([paragraph("a"), wide(16), wide(19)]))).toEqual([
      ...["    a", "", "    xxxxxxxxxxxxxxxx", "    y", ""],
      ...[" xxxxxxxxxxxxxxxxxxx", " y"],
    ]);
  });

  test("give up the indent of a list last", () => {
    const list = { kind: "list", tight: true, items: [[wide(20)]] };
    expect(rows(documentOf([list]))).toEqual(["    *", "x".repeat(20), "y"]);
  });

  test("move a typed reading as a whole", () => {
    expect(rows(typed(code(["a"]), wide(18)))).toEqual(["  a", `  ${"x".repeat(18)}`, "  y"]);
  });

  test("are folded where the margins were given", () => {
    expect(rows(typed(wide(14)), { left: 0, right: 0 })).toEqual(["    xxxxxxxxxxxx", "    >> xx", "    y"]);
  });
});

describe("slips", () => {
  test("padding, leaders and rules shrink, so that a price stays beside its name", () => {
    const slip = [
      "Loaf           2      9.00",
      "Tea ................. 3.20",
      "--------------------------",
      "              TOTAL  12.20",
    ];
    expect(drawn(slip, 20)).toEqual([
      "Loaf     2      9.00",
      "Tea ........... 3.20",
      "--------------------",
      "        TOTAL  12.20",
    ]);
  });

  test.each([
    ["Card ********1234      9.00", ["Card ********1234 9.00"]],
    ["Card **** **** 1234  19.00", ["Card **** **** 1234", ">> 19.00"]],
    ["Ref A--------------7  9.00", ["Ref A--------------7", ">> 9.00"]],
    ["Strong black tea 1....3.20", ["Strong black tea 1....", ">> 3.20"]],
    ["******* THANK YOU *******", ["******* THANK YOU ****"]],
  ])("signs that say something do not shrink: %s", (line, rows) =>
    expect(drawn(["Loaf                  9.00", line], 22).slice(1)).toEqual(rows),
  );

  test("elsewhere only spaces between words do: no indent, string or rule", () => {
    expect(drawn(["a = 1        # one"], 14)).toEqual(["a = 1    # one"]);
    for (const line of ["           return 1", "+          return 1", 'a = "b          c"', "-".repeat(18)])
      expect(drawn([line], 14).join("\n")).toContain(">>");
  });

  test("on a roll a table whose last column is flush right spans the width", async () => {
    const source = "| Item | Qty | Sum |\n|---|--:|--:|\n| Tea | 2 | 6.40 |";
    const last = async (isRoll) => (await setMarkdown(source, 24, 0, { isRoll })).rows[0].at(-1);
    expect([await last(true), await last(false)]).toEqual(["Tea              2  6.40", "Tea     2  6.40"]);
  });

  test("and where that is too narrow, each name stands above its figures", async () => {
    const source = "| Description | Qty | Amount |\n|---|--:|--:|\n| Espresso machine | 1 | € 1 250.00 |";
    expect((await setMarkdown(source, 20, 0, { isRoll: true })).rows[0]).toEqual([
      "Description",
      "     Qty      Amount",
      "--------------------",
      "Espresso machine",
      "       1  € 1 250.00",
    ]);
  });

  test.each(["€ 1 250.00", "1 250,00 €", "EUR 12 500", "12 500 Kč", "1 000 000"])(
    "%s is never broken",
    (amount) => {
      for (let width = 13; width < 30; width++) {
        const words = `The machine costs ${amount} with tax`;
        const table = { kind: "table", align: [], rows: [[[text("Item")], [text(words)]]] };
        for (const rows of [
          wrap(words, width),
          drawn([words], width + 1),
          set(documentOf([table]), width, 0).rows[0],
        ])
          expect(rows.join("\n")).toContain(amount);
      }
    },
  );
});
