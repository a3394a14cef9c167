import { describe, expect, test } from "vitest";
import { dropSameSiteLinks } from "../../../src/typeset/links.js";
import { outline, read } from "../outline.js";

const html = (source, options = {}) => read(source, { from: "html", ...options });
const blocks = async (source, options = {}) => (await html(source, options)).blocks;
const first = async (source, options = {}) => (await html(source, options)).document.blocks[0];
const MATHJAX = '<script src="mathjax/tex-chtml.js"></script>';

test.each([
  ['a <math alttext="no text"><mfrac><mn>1</mn><mn>2</mn></mfrac></math>', ["a {v 1/2}"]],
  ['a <span class=MathJax_Preview>x</span><script type="math/tex">\\sqrt x</script> b', ["a {v sqrt(x)} b"]],
  ['a<script type="math/tex; mode=display">x = 1</script>b', ["a", "{v x = 1}", "b"]],
  ["<span class=katex><span><math><mi>x</mi></math></span><span class=katex-html>x</span></span>", ["{v x}"]],
  ['<span class="math inline">\\(x^{10}\\)</span>', ["{v x^10}"]],
  [
    `${MATHJAX}<p>\\(\\frac ab\\) costs $5 or $6 <code>\\(c\\)</code>`,
    ["{v a/b} costs $5 or $6 {v \\(c\\)}"],
  ],
  ["<p>\\(a\\)", ["\\(a\\)"]],
  [
    'on <del>Monday <i>next</i></del> <span style="text-decoration: line-through">or</span> Friday',
    ["on ~~Monday {i next~~} ~~or~~ Friday"],
  ],
  ["<p>Cross at <button>slack water</button> only.<p><button>Print</button>", ["Cross at slack water only."]],
  ["<div class=drop>B</div><p>oats were few.", ["Boats were few."]],
  ["<div><img src=t.png alt=T></div><p>THE boats.", ["THE boats."]],
  ["<p>A</p><p>Boats", ["A", "Boats"]],
  ["<pre><span class=lineno>1</span>a = 1\n<span class=lineno>2</span>  b</pre>", ["code: a = 1/  b"]],
  ["<table><tr><td class=linenos><pre>1\n2</pre><td><pre>a\n  b</pre></table>", ["code: a/  b"]],
  [
    "<pre>  The boats lie over,\n    And the weed is combed.\n\n  So ends the day.</pre>",
    ["verse: The boats lie over,/  And the weed is combed.", "verse: So ends the day."],
  ],
  ["<pre>git clone the thing\nmake all of it</pre>", ["code: git clone the thing/make all of it"]],
  [
    "<pre>Name of boat    Oars\nThe Wren is     Two</pre>",
    ["code: Name of boat    Oars/The Wren is     Two"],
  ],
  ['<h2>Fog <a href="#fog">#</a></h2>', ["h2: Fog"]],
  [
    '<epub:switch><epub:case required-namespace="MathML"><math><mi>x</mi></math></epub:case><epub:default>y</epub:default></epub:switch>',
    ["{v x}"],
  ],
  ["<hgroup><h2>IV</h2><p>Of Fog</p></hgroup>", ["h2: IV: Of Fog"]],
  ['<p>Go. <i epub:type="z3998:stage-direction">Exit.</i>', ["Go. {i [Exit.]}"]],
  ["<h2>Contents</h2><p><a href=#a>Quay</a><p><a href=#b>Yard</a><h2 id=a>Quay</h2>", ["h2: Quay"]],
  ["<h2>Contents</h2><p>Two oars and a rope.", ["h2: Contents", "Two oars and a rope."]],
])("%s", async (source, expected) => expect(await blocks(source)).toEqual(expected));

test.each([
  ["<ol type=a start=26><li>x<li>y</ol>", ["z.", "aa."]],
  ['<ol style="list-style-type: upper-roman"><li>x<li value=9>y</ol>', ["I.", "IX."]],
  ["<style>.c {list-style: lower-alpha}</style><ol class=c><li>x</ol>", ["a."]],
  ["<ol reversed><li>x<li>y</ol>", ["2.", "1."]],
  ["<ol><li>x<li><li>y</ol>", ["1.", "3."]],
  ["<ul><li><input type=checkbox checked> x<li><input type=checkbox>y</ul>", ["[x]", "[ ]"]],
  ["<ol start=4><li>x<li>y</ol>", undefined],
])("the marks of %s", async (source, marks) => expect((await first(source)).marks).toEqual(marks));

test("a sidenote becomes a note, once", async () => {
  const side = (text) => `<span class=sidenote><span class=sidenote-number>1.</span> ${text}</span>`;
  const page = await html(
    `<p>a<sup><a href=#n>1</a></sup>${side("One.")} b${side("Two.")}<ol><li id=n>One.</ol>`,
  );
  expect(page.blocks[0]).toMatch(/^a\{note \S+\} b\{note \S+\}$/);
  expect(Object.values(page.notes)).toEqual([["One."], ["Two."]]);
});

describe("a table is a play", () => {
  const turns = (speech) => `<table>${`<tr><td>Ann<td>${speech}<tr><td>Wren<td>${speech}`.repeat(3)}</table>`;
  test("where it names its speakers, and then keeps its verse", async () => {
    const table = await first(
      '<table><tr><td epub:type="z3998:persona">Ann<td><p>One,<br>two.<p>a<p>b<p>c<p>d</table>',
    );
    expect([table.dialogue, outline(table)]).toEqual([true, "table: /Ann|One, // two. // a // b // c // d"]);
  });
  test("where few names take turns at sentences", async () => {
    expect((await first(turns("I shall go."))).dialogue).toBe(true);
    expect((await first(turns("12"))).dialogue).toBeUndefined();
  });
});

describe("pictures", () => {
  test.each([
    ["width=48", { inches: 0.5 }],
    ['width=10 style="max-width: 9px; width: 25.4mm"', { inches: 1 }],
    ['width="50%"', { share: 0.5 }],
    ['style="width: auto"', undefined],
  ])("%s", async (stated, width) => expect((await first(`<img src=a.png ${stated}>`)).width).toEqual(width));

  test("a drawing becomes an SVG file, and an icon nothing", async () => {
    const page = await html(
      '<svg width=16><path/></svg><svg viewBox="0 0 9 9"><text x=1 a:b=c>North&lt;</text></svg>',
    );
    expect(page.document.blocks.map(({ alt, source }) => [alt, String(source)])).toEqual([
      [
        "North<",
        expect.stringMatching(/^<svg xmlns=.* viewBox="0 0 9 9"><text x="1">North&#60;<\/text><\/svg>$/),
      ],
    ]);
  });

  test("a fetched page names no local file", async () => {
    const sources = async (source) =>
      (await html(source, { url: "https://example.org/a/" })).document.blocks.map((image) =>
        String(image.source),
      );
    expect(await sources('<img src="/b.png"><img src="file:///c.png">')).toEqual([
      "https://example.org/b.png",
      "",
    ]);
    expect(await sources('<base href="file:///d/"><img src="e.png">')).toEqual([""]);
  });
});

test("links within the site can be told from the others", async () => {
  const source =
    '<p>See <a href="/b">this</a>, <a href="https://en.example.org/">that</a> or <a href="https://myexample.org/">more</a> of it all.';
  const { document } = await html(source, { url: "https://www.example.org/a" });
  dropSameSiteLinks(document);
  expect(outline(document.blocks[0])).toBe("See this, that or more{link https://myexample.org/} of it all.");
});

test("Project Gutenberg's header gives the title, and goes with the licence unless all is kept", async () => {
  const mark = (edge) => `*** ${edge} OF THE PROJECT GUTENBERG EBOOK TIDES ***`;
  const source = `<p>Free to all.<p>Title: Tides<p>Author: Ann<div>${mark("START")}</div><p>Text.<pre>Finis\n${mark("END")}\nTerms</pre>`;
  const book = await html(source);
  expect([book.metadata, book.blocks]).toEqual([{ title: "Tides", author: "Ann" }, ["Text.", "code: Finis"]]);
  expect((await blocks(source, { keepAll: true })).join()).toMatch(/Free to all.*Terms/);
});

test("a long verse that turns over in `pre` is one verse again", async () => {
  const long = "Not the oar alone nor the sail alone will bring us over, I say";
  const poem = await first(`<pre>  ${long}\n      the tide must help,\n  And so we wait.</pre>`);
  expect(poem.lines.map(([{ text }]) => text)).toEqual([`${long} the tide must help,`, "And so we wait."]);
});

test("a half title is left out, but not what stands under it", async () => {
  expect(await blocks('<section epub:type="halftitlepage"><h2>Tides</h2><p>For Ann</section>')).toEqual([
    "For Ann",
  ]);
});
