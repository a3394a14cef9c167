import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { read, text } from "../outline.js";

const ONE =
  "When I wrote the following pages, or rather the bulk of them, I lived alone, in the woods, a mile from any neighbor, in a house which I had built myself, on the shore of Walden Pond, in Concord, Massachusetts, and earned my living by the labor of my hands only. I lived there two years and two months.";
const TWO =
  "I should not obtrude my affairs so much on the notice of my readers if very particular inquiries had not been made by my townsmen concerning my mode of life, which some would call impertinent.";
const SPEECH = "“Were you not lonesome?”";

function wrap(paragraph, width, indent = "") {
  const lines = [indent];
  for (const word of paragraph.split(" ")) {
    if (lines.at(-1).length + word.length > width) lines.push("");
    lines[lines.length - 1] += `${word} `;
  }
  return lines.join("\n");
}

const gives = async (source, ...blocks) => expect((await text(source)).blocks).toEqual(blocks);
const amongProse = (source, ...blocks) =>
  gives(`${wrap(ONE, 70)}\n\n${source}\n\n${wrap(TWO, 70)}\n`, ONE, ...blocks, TWO);

describe("prose", () => {
  const paragraphs = [ONE, SPEECH, TWO];
  describe.each([32, 40, 50, 60, 72, 80, 100, 132])("wrapped at %i", (width) => {
    test("with empty lines", () =>
      gives(paragraphs.map((each) => wrap(each, width)).join("\n\n"), ...paragraphs));
    test("with indents", () =>
      gives(paragraphs.map((each) => wrap(each, width, "    ")).join("\n"), ...paragraphs));
    test("inside a margin", () =>
      gives(paragraphs.map((each) => wrap(each, width).replace(/^/gm, "\t")).join("\n\n"), ...paragraphs));
  });
  test("a speech that is broken off ends its paragraph", async () => {
    const broken = "“I should not obtrude my affairs so much, if only you had--”";
    const all = [ONE, TWO, ONE, broken, SPEECH, TWO, ONE];
    await gives(all.map((each) => wrap(each, 64, "   ")).join("\n"), ...all);
    await gives(all.join("\n"), ...all);
  });
  test("a paragraph a line", () => gives([ONE, SPEECH, "— No.", TWO].join("\n"), ONE, SPEECH, "— No.", TWO));
  test("a paragraph a line, after a tab", () => gives(`\t${ONE}\n\t${SPEECH}\n\t${TWO}`, ...paragraphs));
  test("double-spaced", () =>
    gives(
      paragraphs
        .map((each) => wrap(each, 60, "    "))
        .join("\n")
        .replaceAll("\n", "\n\n"),
      ...paragraphs,
    ));
  test("two short lines of one sentence", () =>
    gives(
      "This note was typed by hand and it\nruns over two lines.",
      "This note was typed by hand and it runs over two lines.",
    ));
  test("wrapped Japanese", () => {
    const paragraph =
      "親譲りの無鉄砲で小供の時から損ばかりしている。小学校に居る時分学校の二階から飛び降りて一週間ほど腰を抜かした事がある。なぜそんな無闇をしたと聞く人があるかも知れぬ。";
    return gives(paragraph.replace(/.{30}/g, "$&\n"), paragraph);
  });
  test("hyphens and dashes at a line's end", () =>
    amongProse(
      "It is a story of the pond and of the woods around it, which is well-\nknown to all who have lived there, and to every one whose own neigh-\nbor has been there for a day, or who has only heard of it by chance--\nor not at all.",
      "It is a story of the pond and of the woods around it, which is well-known to all who have lived there, and to every one whose own neighbor has been there for a day, or who has only heard of it by chance--or not at all.",
    ));
});

describe("shapes and marks", () => {
  test.each([
    [
      "    Tyger Tyger, burning bright,\n      In the forests of the night;",
      "verse:   Tyger Tyger, burning bright,/    In the forests of the night;",
    ],
    ["so much depends\nupon\na red wheel\nbarrow", "verse: so much depends/upon/a red wheel/barrow"],
    [
      "  Will you, won't you, will you, won't you, will you join the dance?\n  Will you, won't you, will you, won't you, won't you join the dance?",
      expect.stringMatching(/^verse: .*\?\/ {2}Will/),
    ],
    ["Boards      8.03\nNails       3.90", "code: Boards      8.03/Nails       3.90"],
    ["Item\tCost\n----\t----\nHair\t0.31", "code: Item    Cost/----    ----/Hair    0.31"],
    ["Item  Cost\n----------\nHair  0.31", "code: Item  Cost/----------/Hair  0.31"],
    ["+---+\n| a |\n+---+", "code: +---+/| a |/+---+"],
    ["    if (a_b_c) {\n      run();\n    }", "code: if (a_b_c) {/  run();/}"],
    [
      "Bring:\n* an axe\n* nails\n  a) long\n  b) short",
      "Bring:",
      "verse: * an axe/* nails/  a) long/  b) short",
    ],
    [
      "1. Borrow an axe and go down to the woods by Walden Pond, nearest to\n   the house.\n2. Cut pines.",
      "verse: 1. Borrow an axe and go down to the woods by Walden Pond, nearest to the house./2. Cut pines.",
    ],
    [wrap(TWO, 56).replace(/^/gm, "      "), `quote: (${TWO})`],
    ["> One _two_\n>\n> > Three", "quote: (One {i two} ¶ quote: (Three))"],
    [
      "A _b c_, snake_case_name, __x__, *y*, <b>, [a](b) &amp; http://x.org/_a_/",
      "A {i b c}, snake_case_name, __x__, *y*, <b>, [a](b) &amp; {v http://x.org/_a_/}",
    ],
    ["#######\n#  #  #\n#######", "code: #######/#  #  #/#######"],
    ["# Settings\nSRC=_a_", "code: # Settings/SRC=_a_"],
    [
      "@@ -1,3 +1,3 @@\n The ferry\n\n-_at_ four\n+at five",
      "code: @@ -1,3 +1,3 @@/ The ferry//-_at_ four/+at five",
    ],
    [`From: _Ann_\nSubject: ${TWO}\nDate: Tue`, `verse: From: _Ann_/Subject: ${TWO}/Date: Tue`],
    [
      "I take the oars,\nI pull past the coal barge and the green buoy and the rock where the\n    seals lie out,\nAnd I rest.",
      "verse: I take the oars,/I pull past the coal barge and the green buoy and the rock where the seals lie out,/And I rest.",
    ],
    [
      "Tide out,\nMud in,\nA heron stands\nOn one shin.      10",
      "verse: Tide out,/Mud in,/A heron stands/On one shin.\xa0[10]",
    ],
    ["Thank you\nAmount due      10", "code: Thank you/Amount due      10"],
    ["* * *\n\n* * *", "rule"],
    ["\f", "pageBreak"],
    ["## Sounds", "h2: Sounds"],
    ["Sounds\n======\nOf bells.", "h1: Sounds", "Of bells."],
    ["Sounds\n------", "h2: Sounds"],
  ])("%j", amongProse);

  test("a poem alone keeps its lines", () =>
    gives(
      "Of Man's first disobedience, and the fruit\nOf that forbidden tree whose mortal taste\nBrought death into the World, and all our woe,",
      "verse: Of Man's first disobedience, and the fruit/Of that forbidden tree whose mortal taste/Brought death into the World, and all our woe,",
    ));
});

describe("headings", () => {
  test.each([
    ["CHAPTER I. Down the Rabbit-Hole", "h1: CHAPTER I. Down the Rabbit-Hole"],
    ["Chapter Twenty-one", "h1: Chapter Twenty-one"],
    ["Erstes Kapitel", "h1: Erstes Kapitel"],
    ["Глава 3", "h1: Глава 3"],
    ["第三章 出発", "h1: 第三章 出発"],
    ["CHAPTER II.\n\nOF LIBERTY.", "h1: CHAPTER II. // OF LIBERTY."],
    ["Chapter 2\nThe Pond", "h1: Chapter 2 // The Pond"],
    ["\nPART ONE\n\nChapter 1", "h1: PART ONE", "h1: Chapter 1"],
    ["IV.", "h2: IV."],
    ["THE VILLAGE", "h2: THE VILLAGE"],
    ["2.1 Methods", "h2: 2.1 Methods"],
    ["\nThe Village", "h2: The Village"],
    ["The Village", "The Village"],
    ["Part of it was true.", "Part of it was true."],
    ["Chapter 3 tells the rest.", "Chapter 3 tells the rest."],
    ["Book him.", "Book him."],
    ["“OFF WITH HER HEAD!”", "“OFF WITH HER HEAD!”"],
    [
      "Chapter I. Economy\n\nChapter II. Sounds\n\n\nChapter I. Economy",
      "Chapter I. Economy",
      "Chapter II. Sounds",
      "h1: Chapter I. Economy",
    ],
  ])("%j", amongProse);

  test("long numbered parts are chapters, and a name over a title is its author", async () => {
    const chapter = `${ONE}\n`.repeat(12);
    const { blocks, metadata } = await text(`Henry Thoreau\nWALDEN\nI\n${chapter}II\n${chapter}`);
    expect(blocks.filter((block) => block !== ONE)).toEqual(["h1: I", "h1: II"]);
    expect(metadata).toMatchObject({ title: "WALDEN", author: "Henry Thoreau" });
  });

  test("the entries of a list of contents are none", async () => {
    const scenes = "Scene I. The quay.\nScene II. The yard.\nScene III. A lane.\nScene IV. Home.";
    const { blocks } = await text(
      `Contents\n\nACT I\n${scenes}\n\n\nACT II\n${scenes}\n\n\nACT I\n\n${ONE}\n\n\nACT II\n\n${TWO}`,
    );
    expect(blocks.filter((block) => block.startsWith("h1"))).toEqual(["h1: ACT I", "h1: ACT II"]);
  });

  test("the speakers of a play are none", async () => {
    const { blocks } = await text(`ACT I\n\n${`HAMLET\n\n${TWO}\n\n`.repeat(4)}`);
    expect(blocks.filter((block) => block.startsWith("h"))).toEqual(["h1: ACT I"]);
  });
});

test("Project Gutenberg's header gives the metadata, and its licence is left out with a word", async () => {
  const { metadata, blocks, warnings } = await read(
    "Notice\n\nTitle: Walden\n       Life in the Woods\n\nAuthor: Henry David Thoreau\n\nLanguage: English\n\n" +
      "*** START OF THE PROJECT GUTENBERG EBOOK WALDEN ***\n\nText.\n\n*** END OF THE PROJECT GUTENBERG EBOOK WALDEN ***\n\nLicence.",
  );
  expect(metadata).toEqual({
    title: "Walden",
    subtitle: "Life in the Woods",
    author: "Henry David Thoreau",
    language: "en",
  });
  expect(blocks).toEqual(["Text."]);
  expect(warnings).toEqual([expect.stringContaining("left out")]);
});

test("a book that follows another's closing notice is kept", async () => {
  const { blocks } = await text(
    `End of the Project Gutenberg EBook of Walden\n\n${`${ONE}\n\n`.repeat(100)}`,
  );
  expect(blocks.filter((block) => block === ONE)).toHaveLength(100);
});

test("Aozora Bunko's markup", async () => {
  const rule = "-".repeat(55);
  const { metadata, blocks } = await read(
    `草枕\n夏目漱石\n\n${rule}\n【テキスト中に現れる記号について】\n\n《》：ルビ\n${rule}\n\n［＃５字下げ］一［＃「一」は中見出し］\n` +
      "　この｜山路《やまみち》を登《のぼ》り［＃「登り」に傍点］、※［＃「魚＋師」、U+9C24］と※［＃「木＋吶」、第3水準1-85-54］。\n［＃改ページ］\n［＃太字］智［＃太字終わり］に\n\n底本：全集\n入力：某",
  );
  expect(metadata).toMatchObject({ title: "草枕", author: "夏目漱石" });
  expect(blocks).toEqual([
    "h1: 一",
    "この山路（やまみち）を{u 登（のぼ）り}、鰤と※（木＋吶）。",
    "pageBreak",
    "{b 智}に",
    "rule",
    "verse: 底本：全集/入力：某",
  ]);
});

test("whatever the shape, no letter is lost, added or moved", async () => {
  const line = fc.tuple(
    fc.constantFrom("", "", "", "  ", "\t", "> ", "# ", "- ", "1. "),
    fc.constantFrom(
      "",
      "",
      "",
      "CHAPTER I",
      "II.",
      "PART ONE",
      "PREFACE",
      "THE END",
      "Short",
      "a   b",
      "_x",
      "y_",
      "---",
      "===",
      "```",
      "\f",
      SPEECH,
      ONE,
      ...wrap(TWO, 60).split("\n"),
    ),
  );
  const letters = (value) => value.replace(/[^\p{L}\p{N}]/gu, "");
  await fc.assert(
    fc.asyncProperty(fc.array(line, { maxLength: 40, size: "max" }), async (lines) => {
      const source = `Start.\n${lines.map((parts) => parts.join("")).join("\n")}`;
      const { blocks } = await text(source);
      expect(
        letters(blocks.join(" ").replace(/\b(?:h\d|verse|code|quote):|\{i |\b(?:rule|pageBreak)\b/g, "")),
      ).toBe(letters(source));
    }),
    { seed: 6, numRuns: 600 },
  );
});

test.each([
  ["WALDEN\n\nLife in the Woods.\n\nBY\n\nHENRY DAVID THOREAU\n\nBoston, 1854.", ["Boston, 1854."]],
  ["Henry David Thoreau\n\n  _Walden_\n\nWalden is a pond.", ["Walden is a pond."]],
  ["A book\nby Henry David Thoreau\n\nText.", ["verse: A book/by Henry David Thoreau", "Text."]],
])("a Gutenberg title page does not repeat the title block: %j", async (page, expected) => {
  const { blocks } = await read(
    "Notice\n\nTitle: Walden\n  Life in the Woods\n\nAuthor: Henry David Thoreau\n\n" +
      `*** START OF THE PROJECT GUTENBERG EBOOK WALDEN ***\n\n${page}\n`,
  );
  expect(blocks).toEqual(expected);
});

test("one line quoted within a quotation", async () => {
  expect((await text("> Quite so.\n> > Is it?")).blocks).toEqual(["quote: (Quite so. ¶ quote: (Is it?))"]);
});

test("pages that are refilled lose their running heads, on the record", async () => {
  const [first, second] = [wrap(ONE, 70).split("\n").slice(0, 2), wrap(ONE, 70).split("\n").slice(2)];
  const pages = [first, second, [TWO]].map(
    (lines, i) => `Walden\t\tPage ${i + 1}\n\n${lines.join("\n")}\n\n`,
  );
  const { blocks, document } = await text(pages.join("\f"));
  expect(blocks).toEqual([ONE, TWO]);
  expect(document.omissions).toMatchObject([{ reason: "running heads and page numbers", count: 3 }]);
});
