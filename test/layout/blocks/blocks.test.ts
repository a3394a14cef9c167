import { describe, expect, test } from "vitest";
import { documentOf, heading, initials, paragraph, rowsOf, set, setMarkdown, text } from "../helpers.js";

const drawn = async (source, width) => (await setMarkdown(source, width, 0)).rows[0];

describe("lists, quotes, verse and code", () => {
  test("items hang from their markers", async () => {
    expect(await drawn("9. one two three four five\n   - six seven eight nine ten\n10. eleven", 24)).toEqual([
      " 9. one two three",
      "    four five",
      "    - six seven eight",
      "      nine ten",
      "10. eleven",
    ]);
  });

  test("a loose list has gaps, and an empty item keeps its marker", async () => {
    expect(await drawn("- one\n\n-\n\n- - two", 20)).toEqual(["* one", "", "*", "", "* - two"]);
  });

  test("indents stop at half the measure", async () => {
    expect(await drawn("- a\n  - b\n    - c\n      - d", 9)).toEqual(["* a", "  - b", "  + c", "  * d"]);
  });

  test("quotes are indented and a rule crosses the measure", async () => {
    expect(await drawn("> one\n>\n> > two\n\n***", 12)).toEqual(["  one", "", "    two", "", "------------"]);
  });

  test("verse keeps its lines and indents, and turns over", () => {
    const lines = [[text("Tyger Tyger, burning bright,")], [text("  In the forests")]];
    expect(set(documentOf([{ kind: "verse", lines }]), 22, 0, { justify: "full" }).rows[0]).toEqual([
      "Tyger Tyger,",
      "    burning bright,",
      "  In the forests",
    ]);
  });

  test("code stays as typed, and its continuation rows are marked", async () => {
    expect(await drawn("```\nif (a)  {\n\n  call(first, second);\n```", 16)).toEqual([
      "if (a)  {",
      "",
      "  call(first,",
      ">> second);",
    ]);
  });

  test("an empty line of code does not open a page", async () => {
    expect((await setMarkdown("```\na\nb\n\nc\nd\n```", 16, 2)).rows).toEqual([
      ["a", "b"],
      ["c", "d"],
    ]);
  });
});

describe("tables", () => {
  const FRUIT =
    "| Name | Qty | Use |\n|---|--:|---|\n| Apple | 3 | Keeps the doctor away |\n| Fig | 12 | Jam |";

  test("columns are as wide as their cells, and aligned", async () => {
    expect(await drawn(FRUIT, 60)).toEqual([
      "Name   Qty  Use",
      "-----  ---  ---------------------",
      "Apple    3  Keeps the doctor away",
      "Fig     12  Jam",
    ]);
  });

  test("the widest column wraps", async () => {
    expect(await drawn(FRUIT, 24)).toEqual([
      "Name   Qty  Use",
      "-----  ---  ------------",
      "Apple    3  Keeps the",
      "            doctor away",
      "",
      "Fig     12  Jam",
    ]);
  });

  test("words break at their slashes before the columns are given up", async () => {
    expect(await drawn("| A | B |\n|---|---|\n| Antigua/Barbuda | Trinidad/Tobago |", 20)).toEqual([
      "A          B",
      "---------  ---------",
      "Antigua/   Trinidad/",
      "Barbuda    Tobago",
    ]);
  });

  test("on narrow paper each row is a record", async () => {
    expect(await drawn(FRUIT, 16)).toEqual([
      ...["Name: Apple", "Qty: 3", "Use: Keeps the", "  doctor away", ""],
      ...["Name: Fig", "Qty: 12", "Use: Jam"],
    ]);
  });

  test("the head repeats on a new page", async () => {
    const { rows } = await setMarkdown("| N |\n|---|\n| a |\n| b |\n| c |\n| d |\n| e |", 10, 5);
    expect(rows.map(initials)).toEqual(["N-abc", "N-de"]);
  });
});

describe("notes", () => {
  const citing = (words, ...ids) => ({
    kind: "paragraph",
    content: [text(words), ...ids.map((id) => ({ kind: "note", id }))],
  });
  const notes = { x: [paragraph("Ex.")], y: [paragraph("Why.")] };

  test("stand at the foot of the page that cites them, numbered as cited", () => {
    const blocks = [citing("One.", "y"), rowsOf("a", 4), citing("Two.", "x", "y")];
    expect(set(documentOf(blocks, {}, notes), 12, 9).rows).toEqual([
      ["One.[1]", "", ...Array(4).fill("aaaa aaaa"), "", "------------", "[1] Why."],
      ["Two.[2][1]", "", "", "", "", "", "", "------------", "[2] Ex."],
    ]);
  });

  test("stand at the end of the reading on an endless page", () => {
    const blocks = [citing("One.", "x"), { kind: "pageBreak" }, citing("Two.", "y")];
    expect(set(documentOf(blocks, {}, notes), 12, 0).rows).toEqual([
      ["One.[1]"],
      ["Two.[2]", "", "------------", "[1] Ex.", "[2] Why."],
    ]);
  });

  test("a line goes to the next page with a note that would not fit", () => {
    const blocks = [rowsOf("a", 5), citing("b", "x")];
    expect(set(documentOf(blocks, {}, { x: notes.x }), 12, 7).rows.map(initials)).toEqual([
      "aaaaa",
      "b    -[",
    ]);
  });

  test("a note longer than a page starts on its page and runs on", () => {
    const { rows, faults } = set(
      documentOf([citing("a", "x"), rowsOf("b", 2)], {}, { x: [rowsOf("n", 13)] }),
      13,
      8,
    );
    expect(rows[0].slice(-4)).toContain("    nnnn nnnn");
    expect(rows.flat().filter((row) => row.endsWith("nnnn")).length).toBe(13);
    expect(faults).toContain("split-note");
    expect(faults).not.toContain("late-note");
  });

  test.each([0, 20])("uncited notes print and cycles end, at a page length of %i", (length) => {
    const cycle = { x: [citing("Ex", "y")], y: [citing("Why", "x")], z: [citing("Zed", "z")] };
    expect(set(documentOf([citing("One", "x")], {}, cycle), 20, length).rows[0].slice(-3)).toEqual([
      "[1] Ex[2]",
      "[2] Why[1]",
      "[3] Zed[3]",
    ]);
  });

  test("each record of a stacked table has its own notes on its page", () => {
    const row = (id) => [citing("cell", id).content, [text("long-enough")], [text("long-enough")]];
    const table = { kind: "table", align: [], rows: [row("x"), row("y")] };
    expect(set(documentOf([table], {}, notes), 12, 6).rows.map((rows) => rows.at(-1))).toEqual([
      "[1] Ex.",
      "[2] Why.",
    ]);
  });
});

test("a bullet stays beside text that is flush right or centred", async () => {
  const rows = async (justify) => (await setMarkdown("- *one*\n- two more", 14, 0, { justify })).rows[0];
  expect(await rows("right")).toEqual(["         * one", "    * two more"]);
  expect(await rows("center")).toEqual(["    * one", "  * two more"]);
});

describe("figures", () => {
  const image = (width, height, crisp) => ({
    kind: "image",
    alt: "A pond",
    source: "",
    picture: { width, height, crisp },
  });
  const box = (block, length = 0, options = {}) => {
    const { column, columns, rows } = set(documentOf([block]), 60, length, options).pages[0].rows[0].slice
      .figure;
    return { column, columns, rows };
  };

  test("fill the measure in their true proportions", () => {
    expect(box(image(600, 300))).toEqual({ column: 0, columns: 60, rows: 18 });
  });

  test("shrink to the page, and small ones stay small", () => {
    expect(box(image(600, 300), 9)).toEqual({ column: 15, columns: 30, rows: 9 });
    expect(box(image(48, 48))).toEqual({ column: 27, columns: 5, rows: 3 });
  });

  test("have the width that is stated, as far as it fits", () => {
    expect(box({ ...image(600, 300), width: { inches: 1 } })).toEqual({ column: 25, columns: 10, rows: 3 });
    expect(box({ ...image(16, 8), width: { share: 0.5 } })).toEqual({ column: 15, columns: 30, rows: 9 });
    expect(box({ ...image(16, 8), width: { inches: 40 } })).toEqual({ column: 0, columns: 60, rows: 18 });
  });

  test("a bar code is an inch square, or more for many modules", () => {
    expect(box(image(29, 29, true))).toEqual({ column: 0, columns: 10, rows: 6 });
    expect(box(image(80, 80, true))).toEqual({ column: 0, columns: 25, rows: 15 });
  });

  test.each([1, 2])("a bar code stays with its address at a spacing of %i", (spacing) => {
    const links = [1, 2, 3, 1, 2].flatMap((count) => [image(29, 29, true), rowsOf("u", count)]);
    for (let length = 6 * spacing; length <= 30; length++) {
      const { rows } = set(documentOf([rowsOf("a", 2), ...links]), 9, length, { spacing });
      const pages = rows.map((page) => initials(page).replaceAll(" ", "").replace(/▒+/g, "Q"));
      expect(pages.join("|").match(/Qu+/g)).toEqual(["Qu", "Quu", "Quuu", "Qu", "Quu"]);
    }
  });

  test("are kept whole, with their heading, and are not double spaced", () => {
    const { rows } = set(documentOf([paragraph("a"), heading(3, "H"), image(100, 900)]), 60, 9, {
      spacing: 2,
    });
    expect(rows.map((page) => page.map((row) => row.trim()[0] ?? " ").join(""))).toEqual(["a", "H   ▒▒▒▒▒"]);
  });

  test("without a picture the alt text prints", () => {
    expect(set(documentOf([{ kind: "image", alt: "A pond", source: "" }]), 20, 0).rows).toEqual([
      ["[A pond]"],
    ]);
  });
});

test("a list keeps its own marks", () => {
  const list = {
    kind: "list",
    tight: true,
    marks: ["i)", "iii)", "一、"],
    items: [..."abc"].map((one) => [paragraph(one)]),
  };
  expect(set(documentOf([list]), 20, 0).rows[0]).toEqual(["  i) a", "iii) b", "一、 c"]);
});

describe("a play", () => {
  const verse = [text("The tide is out, and so is all my luck;"), { kind: "break" }, text("I will not row.")];
  const rows = [
    [[text("Harbourmaster")], verse],
    [[], [text("He sits.")]],
    [[text("Wren")], [text("Then I shall go alone.")]],
  ];
  const play = documentOf([{ kind: "table", align: [], dialogue: true, rows }]);

  test("has its speakers beside their speeches", () => {
    expect(set(play, 64, 0).rows[0]).toEqual([
      ...["Harbourmaster  The tide is out, and so is all my luck;", "               I will not row.", ""],
      ...["               He sits.", "", "Wren           Then I shall go alone."],
    ]);
  });

  test("on narrow paper has them above, and keeps its verse", () => {
    expect(set(play, 32, 0).rows[0]).toEqual([
      ...["Harbourmaster", "The tide is out, and so is all", "  my luck;", "I will not row.", ""],
      ...["He sits.", "", "Wren", "Then I shall go alone."],
    ]);
  });

  test("in verse turns a speech of one line over as verse", () => {
    expect(set(play, 18, 0).rows[0].slice(-3)).toEqual(["Wren", "Then I shall", "  go alone."]);
  });

  test("never ends a page with a speaker", () => {
    for (let length = 4; length < 9; length++)
      for (const page of set(play, 32, length).rows)
        expect(page.at(-1)).not.toMatch(/^(Wren|Harbourmaster)$/);
  });
});
