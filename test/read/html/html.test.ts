import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { read } from "../outline.js";

const html = (source, options = {}) => read(source, { from: "html", ...options });
const blocks = async (source) => (await html(source)).blocks;
const LONG =
  "I went to the woods because I wished to live deliberately, to front only the essential facts of life, and see.";

describe("blocks", () => {
  test.each([
    [
      "<h2>One<br>two</h2><p>a <em>b</em> <b>c</b>\n <code>d</code> &amp; e",
      ["h2: One two", "a {i b} {b c} {v d} & e"],
    ],
    ["<ol start=3><li><p>a<li><p>b<ul><li>c<li>d</ul></ol>", ["loose list 3: (a; b ¶ list: (c; d))"]],
    ["<ul><li>a</li><ul><li>b</li></ul></ul>", ["list: (a ¶ list: (b))"]],
    ["<blockquote>a<p>b</blockquote>c<hr>", ["quote: (a ¶ b)", "c", "rule"]],
    ["<pre>\nif (a &lt; b)\n  <b>c</b>\n</pre>", ["code: if (a < b)/  c"]],
    ["<p>one<br>\n&nbsp;&nbsp;two<br><br>three<br>four</p>", ["verse: one/  two", "verse: three/four"]],
    [`${LONG}<br><br>${LONG}<br>end`, [LONG, `${LONG} // end`]],
    ['<div class=stanza><div>one</div><div class="verse indent2">two</div></div>', ["verse: one/  two"]],
    ["<table><caption>c<tr><th>a<th>b<tr><td><p>1<td>2</table>", ["c", "table: a|b/1|2"]],
    ["<table><tr><td rowspan=2>a<td>b<td>c<tr><td colspan=2>d</table>", ["table: /a|b|c/|d|"]],
    ["<table><tr><td>left<td><h2>Page</h2><p>text</table>", ["left", "h2: Page", "text"]],
    ["<ruby>漢<rp>(</rp><rt>かん</rt><rp>)</rp>字<rt>じ</ruby>と\n仮名", ["漢（かん）字（じ）と仮名"]],
    ["10<sup>3</sup> H<sub>2</sub>O 2<sup>nd</sup> <q>so</q>", ["10³ H₂O 2nd “so”"]],
    ['a <math alttext="x^2"></math>', ["a {v x^2}"]],
    [
      '<p><img src="a%20b.png" alt="A pond"> text <img src=t.gif width=1>',
      ["image: A pond @ a%20b.png", "text"],
    ],
    ['<p><img src=o.png alt=O>nce <img src=e.png alt="a smile"> more', ["Once a smile more"]],
    ["<figure><img src=a.png alt=Pond><figcaption>Pond</figcaption></figure>", ["image:  @ a.png", "Pond"]],
    [
      '<style>p.a, .b {font-style: italic}</style><p class=a>x <span style="font-style:normal">y</span>',
      ["{i x }y"],
    ],
    ["a<script>b</script><!-- c --><style>d</style><span class=pagenum>[7]</span> e", ["a e"]],
    ["<dl><dt>a<dd><p>b<dt>c<dd>d</dl>", ["{b a}", "quote: (b)", "{b c}", "quote: (d)"]],
  ])("%s", async (source, expected) => expect(await blocks(source)).toEqual(expected));

  test("links lead out of the page, and an address is not given twice", async () => {
    const source = `<link rel=canonical href="https://example.org/a/b"><p>See <a href="../c">this</a>, <a href="#d">that</a>,
      <a href="javascript:go()">the other</a> and <a href="https://example.org/">example.org</a> for more about all of it.`;
    expect(await blocks(source)).toEqual([
      "See this{link https://example.org/c}, that, the other and example.org for more about all of it.",
    ]);
  });

  test("tags that are never closed do not pile up", async () => {
    expect(await blocks("<p><font size=2><b><a name=x>line".repeat(2000))).toHaveLength(2000);
  });

  test("any soup of tags keeps its words in order", async () => {
    const tag = fc.constantFrom(..."p div b ul ol li blockquote h2 pre br span a dl dd section".split(" "));
    const piece = fc.oneof(
      tag.map((name) => `<${name}>`),
      tag.map((name) => `</${name}>`),
      fc.constant(""),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(piece, { maxLength: 40, size: "max" }), async (pieces) => {
        const source = pieces.map((each, index) => each || ` w${index} `).join("");
        expect((await blocks(source)).join(" ").match(/w\d+/g)).toEqual(source.match(/w\d+/g));
      }),
      { seed: 6, numRuns: 300 },
    );
  });
});

describe("the head", () => {
  test("gives the title block, which the page's own heading and byline do not repeat", async () => {
    const page =
      await html(`<html lang=en-GB><title>Walden | The Library</title><meta name=author content="Henry Thoreau">
      <header><h1><a href="/">The Library</a></h1></header><main><h1>Walden</h1><p>By Henry Thoreau<p>Text.</main>`);
    expect(page.metadata).toEqual({ title: "Walden", author: "Henry Thoreau", language: "en-GB" });
    expect(page.blocks).toEqual(["Text."]);
  });

  test("JSON-LD serves too, and broken JSON does no harm", async () => {
    const { metadata } =
      await html(`<script type="application/ld+json">{</script><script type="application/ld+json">
      {"@graph":[{},{"headline":"Walden","author":[{"name":"Thoreau"}],"datePublished":"1854-08-09T10:00"}]}</script>Text.`);
    expect(metadata).toEqual({ title: "Walden", author: "Thoreau", date: "1854-08-09" });
  });

  test.each([
    ['<meta charset="koi8-r">', "koi8-r", "В овраге"],
    ['<meta http-equiv=Content-Type content="text/html; charset=Shift_JIS">', "shiftjis", "坊っちゃん"],
    ['<?xml version="1.0" encoding="ISO-8859-2"?>', "iso88592", "Zażółć"],
    ['<!-- <meta charset="koi8-r"> --><meta charset=iso-8859-1>', "windows1252", "“café”"],
    ['<meta charset="utf-16">', "utf8", "café"],
    ['\ufeff<meta charset="utf-8">', "utf16le", "café"],
  ])("%s", async (head, encoding, text) => {
    const page = await html(iconv.encode(`${head}<p>${text}`, encoding));
    expect([page.blocks, page.warnings]).toEqual([[text], []]);
  });
});

describe("the article", () => {
  const menu = '<a href="/">Home</a> <a href="/about">About us</a>';
  test.each([
    `<nav>${menu}</nav><article><p>Short.</article><aside>${LONG}</aside><footer>${LONG}</footer>`,
    `<div id=menu>${menu}</div><div id=content><p>Short.</div><div class=site-footer>Site</div>`,
    `<div>${menu}</div><p>Short.</p><div>${menu}</div>`,
    `<main><p>Short.<div class=shareButtons>${menu}</div><button>Print</button><p hidden>No</main>`,
    `<table><tr><td>${menu}<td><h2></h2><p>Short.</table>`,
  ])("%s", async (source) => expect(await blocks(`<body>${source}`)).toEqual(["Short."]));

  test("comments go although they are longer", async () => {
    expect(await blocks(`<div><p>${LONG}</div><div id=comments>${`<p>No. ${LONG}`.repeat(9)}</div>`)).toEqual(
      [LONG],
    );
  });

  test.each([
    `<main><p>Kept.</p><article><p>${LONG}</article></main>`,
    `<h2>Kept.</h2><div><p>${LONG}</div>`,
    `<article><p>${LONG}<aside>Kept.</aside></article>`,
    `<article><p>${LONG}<ul><li><a href=#a>Kept.</a><li><a href=#b>b</a></ul></article>`,
    `<p>${LONG}<section id=related-work><h2>Related work</h2><p>Kept.</section>`,
    `<p>${LONG}<h2 id=comments>Kept.</h2>`,
    `<p>${LONG}<pre><span class=comment>Kept.</span></pre>`,
    `<p>${LONG}<blockquote>a<footer>Kept.</footer></blockquote>`,
    `<form><div class="with-sidebar tag-social"><p>Kept. ${LONG}</div></form>`,
    `<div class=layout-sidebar><p>Kept. ${LONG}</div><p>End.`,
    `<article><p>${LONG}<p>${LONG}</article><article><p>Kept.</article>`,
  ])("%s", async (source) => expect((await blocks(`<body>${source}`)).join()).toContain("Kept."));

  test("a page that is only a script is refused", async () => {
    await expect(html("<div id=app></div><script src=app.js></script>")).rejects.toThrow(
      /until its scripts have run/,
    );
  });
});

describe("footnotes", () => {
  test.each([
    `<p>Text<a href="#fn1" id="r1" role="doc-noteref"><sup>1</sup></a> on.</p>
     <section class=footnotes><hr><ol><li id=fn1><p>The note.<a href="#r1" class=footnote-back>↩</a></ol></section>`,
    `<p>Text<sup id=r><a href="#c">[1]</a></sup> on.<h2>References</h2>
     <div><ol><li id=c><span><a href="#r">^</a></span> <span>The note.</span></ol></div>`,
    `<p>Text<a name=A></a><a href="#F" class=fnanchor>[1]</a> on.
     <div class=footnote><p><a name=F></a><a href="#A"><span>[1]</span></a> The note.</p></div>`,
    `<article><p>Text<sup>[<a href="https://example.org/#n">1</a>]</sup> on.</article><footer><p id=n>1. The note.</footer>`,
    `<p>Text<a id=r href="#n">*</a> on.<p><a id=n href="#r">*</a> The note.`,
  ])("%s", async (source) => {
    const page = await html(source);
    expect([page.blocks, page.notes]).toEqual([["Text{note 1} on."], { 1: ["The note."] }]);
  });

  test("a note that opens with its own number as a word keeps it", async () => {
    const page = await html(`<p>a<sup><a href="#n">1</a></sup><ol><li id=n>1 Samuel 3.</ol>`);
    expect(page.notes).toEqual({ 1: ["1 Samuel 3."] });
  });

  test.each([
    [`<p>See chapter <a href="#c">2</a>.<p id=c>Two.`, ["See chapter 2.", "Two."]],
    [
      `<p>a<sup><a href="#m">1</a></sup> b<sup><a href="#n">2</a></sup><p><a name=m></a>One<br><a name=n></a>Two`,
      ["a¹ b²", "verse: One/Two"],
    ],
    [`<p>a<sup><a href="#gone">1</a></sup>`, ["a¹"]],
  ])("stay in place: %s", async (source, expected) => expect(await blocks(source)).toEqual(expected));
});

test("nesting is refused before it overflows the stack", async () => {
  await expect(html("<div>".repeat(100_000))).rejects.toThrow(/nested more than 512 deep/);
  await expect(html(`${"<blockquote>".repeat(101)}a`)).rejects.toThrow(/nested more than 100 deep/);
  expect(await blocks(`${"<table><tr><td>".repeat(170)}a`)).toEqual(["a"]);
});
