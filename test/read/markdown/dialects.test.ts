import { describe, expect, test } from "vitest";
import { markdown, read } from "../outline.js";

const gives = async (source, ...blocks) => expect((await markdown(source)).blocks).toEqual(blocks);

describe("marks within a line", () => {
  test.each([
    ["$y'$ grew 2$\\times$", expect.stringMatching(/^\{v y['′]\} grew 2\{v ×\}$/)],
    ["$a*b$ and $a*b*c$", "{v a*b} and {v a*b*c}"],
    ["a matter-\nof-fact *tone*, pre-\nand post-war", "a matter-of-fact {i tone}, pre- and post-war"],
    ["Lovely. %%It itches.%% Thanks.", "Lovely. Thanks."],
    ["a\n%%\nb\n\n# c\n%%\nd", "a", "d"],
    ["on <del>Monday </del>Friday", "on ~~Monday~~ Friday"],
    ["One %%a\n\nb%% two", "One two"],
    ["%%time\n\n%%bash", "%%time", "%%bash"],
    ["a <del>b\n\nc</del> d", "a ~~b", "c~~ d"],
    ['<span style="text-decoration: line-through">a</span> <span>b</span>', "~~a~~ b"],
    ["10<sup>3</sup> m", "10³ m"],
    ["[[Tides]], [[Log#May]] and [[a/b|the *log*]] ^k3x9ab", "Tides, Log > May and the {i log}{link a/b}"],
    ["![[map.png|The bay|200]]", "image: The bay @ map.png"],
    ["==any *night*==", "{u any }{iu night}"],
    [":rocket: at 10:30:15 :nonesuch:", "🚀 at 10:30:15 :nonesuch:"],
    ["the [rules]({{ '/rules/' | relative_url }}) first", "the rules first"],
    ["[![Build](https://ci.example/badge.svg)](https://ci.example) Oars", "Oars"],
  ])("%j", gives);

  test.each([
    "$5 or $6, $5-$10, US$5 and 5$",
    "$10. It was 20$, between $5m and 6m$",
    "$HOME/$USER and $PATH:$HOME",
    "$Id$, $Date: 2001/05/04 $ and $title$",
    "the [[Class]] internal slot of a.[[Prototype]]",
    "Let c be the value of [[Class]], and call [[GetPrototypeOf]].",
    "f(x)[[name]] and s = [[two words]] give [[nodiscard]]",
    "100%% or 50%%",
    "a==b and c==d, x == y == z",
    "a[[1]], [[1, 2]] and [[ -f x ]]",
    "2*3*4 and x ^2",
    "a:b:c and std::vector::at",
    "A. Lincoln spoke.",
  ])("%j stays as typed", (source) => gives(source, source));
});

describe("blocks", () => {
  test.each([
    ["> [!NOTE]\n> Old rope.", "quote: ({b Note} ¶ Old rope.)"],
    ["> [!warning]- The wash\n> Keep clear.", "quote: ({b Warning: The wash} ¶ Keep clear.)"],
    [":::tip[Dry feet]\nStep up.\n:::\nNext", "quote: ({b Dry feet} ¶ Step up.)", "Next"],
    ["::: {.columns}\n::: note\na\n:::\nb\n:::", "quote: ({b Note} ¶ a)", "b"],
    ['!!! note "Wash"\n\n    Keep **clear**.\n\nNext', "quote: ({b Wash} ¶ Keep {b clear}.)", "Next"],
    [
      "Slack\n\n:   The still hour.\n\n    It is *safe*.",
      "{b Slack}",
      "quote: (The still hour. ¶ It is {i safe}.)",
    ],
    ["{% highlight py %}\na = b*2*c\n\nprint(a)\n{% endhighlight %}", "code: a = b*2*c//print(a)"],
    ["$$\na\n- b\n$$", expect.stringMatching(/^\{v a ?[-−] ?b\}$/)],
    [
      "Boat    Seats\n------  -----\nHeron   4\nPuffin  12\n\nNext",
      "table: Boat|Seats/Heron|4/Puffin|12",
      "Next",
    ],
    [
      "----------\nA    B\n---- -----\n1    one\n     more\n\n2    two\n----------",
      "table: A|B/1|one more/2|two",
    ],
    ["+---+-----+\n| A | B   |\n+===+=====+\n| 1 | *a* |\n|   | b   |\n+---+-----+", "table: A|B/1|{i a} b"],
    [
      "+---+---+\n| A | B |\n+---+---+\n| both  |\n+-------+",
      "code: +---+---+/| A | B |/+---+---+/| both  |/+-------+",
    ],
    ["     N  Boat\n  ----  -----\n    12  Heron\n\n  : Seats", "table: N|Boat/12|Heron", "Seats"],
    ["| A | B |\n|---|---|\n| `a|b` | $|x|$ |\n| $5 | 6$ |", "table: A|B/{v a|b}|{v |x|}/$5|6$"],
    ["-- --\nOne\n\n---", "rule", "One", "rule"],
  ])("%j", gives);

  test.each([
    ["Either\na) row\nb) sail,\n   or drift\n\nNext", ["a)", "b)"], "list: (row; sail, or drift)"],
    ["(i) row\n\n(ii) sail", ["(i)", "(ii)"], "loose list: (row; sail)"],
    ['<ol type="A" start="2"><li>row<li>sail</ol>', ["B.", "C."], "list 2: (row; sail)"],
    ["- [x] row\n- [ ] sail", ["[x]", "[ ]"], "list: (row; sail)"],
  ])("the items of %j keep their marks", async (source, marks, outline) => {
    const { document, blocks } = await markdown(source);
    expect(document.blocks.find(({ kind }) => kind === "list").marks).toEqual(marks);
    expect(blocks.map((block) => block.replace("list 1:", "list:"))).toContain(outline);
  });
});

test("a relative link is within the site, and a picture keeps its stated width", async () => {
  const { document } = await markdown(
    "[a](../b) [c](https://d.example)\n\n![e](f.png){width=50%}\n\n![[g.png|96]]",
  );
  const [paragraph, ...pictures] = document.blocks;
  expect(paragraph.content.filter(({ kind }) => kind === "link").map(({ sameSite }) => sameSite)).toEqual([
    true,
    undefined,
  ]);
  expect(pictures.map(({ width }) => width)).toEqual([{ share: 0.5 }, { inches: 1 }]);
});

test("what is dropped is on the record, and `keepAll` keeps what was guessed", async () => {
  const source = "---\ntags: oars\n---\nA %%b%% {% include c %} <!-- d --> e ^f00d";
  const reasons = async (keepAll) =>
    (await read(source, { from: "markdown", keepAll })).document.omissions.map(({ reason }) => reason).sort();
  expect(await reasons(false)).toEqual([
    "%%comments%%",
    "HTML comments",
    "anchors, icons and attributes",
    "other metadata",
    "shortcodes",
  ]);
  expect(await reasons(true)).toEqual(["HTML comments", "other metadata"]);
  expect((await read(source, { from: "markdown", keepAll: true })).blocks).toEqual([
    "A %%b%% {% include c %} e ^f00d",
  ]);
});

test("a wikilink's brackets are on the record, and an embedded note is warned of", async () => {
  const { document, warnings } = await markdown("[[Class]] and ![[Tides]]");
  expect(document.omissions).toMatchObject([{ firstWords: "[[Class]]" }]);
  expect(warnings).toEqual([expect.stringContaining("only their names are printed")]);
  expect((await read("[[Tide tables]]", { from: "markdown", keepAll: true })).blocks).toEqual([
    "[[Tide tables]]",
  ]);
});

test.each([
  ["[[Slack water]]", true],
  ["[[Log#May]]", true],
  ["[[2031-05-04]]", true],
  ["[[潮汐]]", true],
  ["![[map.png]]", true],
  ["> [!tip] Oars", true],
  ["%%\nlater\n%%", true],
  ["Row ==hard==.", true],
  ["[[Prototype]]", false],
  ["`[[Slack water]]`", false],
  ["```\n[[Slack water]]\n```", false],
  ["> [!NOTE]\n> Oars", false],
])("beside %j, a bare [[Word]] is a link: %s", async (sign, isLink) => {
  const { blocks } = await markdown(`See [[Tides]].\n\n${sign}`);
  expect(blocks[0]).toBe(isLink ? "See Tides." : "See [[Tides]].");
});
