import spec from "commonmark-spec";
import { decodeHTML } from "entities";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { plainMarkdown } from "../../../src/read/markdown/bare.js";
import { readMarkdown } from "../../../src/read/markdown/index.js";
import { markdown } from "../outline.js";

const gives = async (source, ...blocks) => expect((await markdown(source)).blocks).toEqual(blocks);

describe("CommonMark", () => {
  test.each([
    ["# One\n\nTwo\n---\n\n### Three {#three}", "h1: One", "h2: Two", "h3: Three"],
    ["a *b **c*** `d  e`\nf   g", "a {i b }{bi c} {v d  e} f g"],
    ["- a\n  - b\n- c", "list: (a ¶ list: (b); c)"],
    ["3. a\n\n4. b", "loose list 3: (a; b)"],
    ["> a\n>\n> > b", "quote: (a ¶ quote: (b))"],
    ["```\n a\tb\n\nc\n```\n\n    d\n\n***", "code:  a      b//c", "code: d", "rule"],
    [
      "The woods are lovely,  \n*dark and deep*\\\n&nbsp;&nbsp;but",
      "verse: The woods are lovely,/{i dark and deep}/\xa0\xa0but",
    ],
    [`${"word ".repeat(20)} \nnext`, `${"word ".repeat(20)}// next`],
    ["~~not~~ so", "~~not~~ so"],
    ["a\fb\n\f\n# c", "a", "pageBreak", "b", "pageBreak", "h1: c"],
    ["```\na\n\f\nb\n```", "code: a", "pageBreak", "code: b"],
    [
      "日本語の\n文章です。\n*次*\n行 and\nmore\n한국어\n문장",
      "日本語の文章です。{i 次}行 and more 한국어 문장",
    ],
  ])("%j", gives);

  test("every example of the specification keeps the text of its HTML", async () => {
    const letters = (text) => text.normalize("NFC").replace(/[^\p{L}\p{N}]/gu, "");
    const textIn = (value) =>
      typeof value === "object"
        ? Object.entries(value)
            .map(([key, each]) =>
              key === "text" || typeof each === "object" || Array.isArray(value) ? textIn(each) : "",
            )
            .join("")
        : value;
    const changed = [];
    for (const example of spec.tests) {
      const source = example.markdown.replaceAll("→", "\t");
      const hidden =
        /<(script|style)[^]*?<\/\1>|<!-->|<!--->|<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[|<(?:"[^"]*"|'[^']*'|[^<>])*>/g;
      const wanted = letters(decodeHTML(example.html.replace(hidden, "")));
      const got = letters(textIn((await markdown(source)).document.blocks));
      let matched = 0;
      for (const letter of got) if (wanted.startsWith(letter, matched)) matched += letter.length;
      // What looks like a tag but is none is printed, and so is the address of a link with no text.
      const mayAdd = /<[a-z]|<!\[|\[\]\(/i.test(source);
      if (matched < wanted.length || (!mayAdd && got !== wanted)) changed.push({ source, got, wanted });
    }
    expect(spec.tests.length).toBeGreaterThan(600);
    expect(changed).toEqual([]);
  });
});

test("the short cut for bare paragraphs gives what the parser gives", async () => {
  const part = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom("word", "日本", " ", "\n", "\n\n", "\n\n# ", "\xa0") },
    fc.constantFrom(..."#-=+~:>!^(]1.)\u3000", "## ", "1. ", "---", "a. ", "b. ", "%", "?", "$"),
  );
  let taken = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(part, { maxLength: 12 }), async (parts) => {
      const blocks = plainMarkdown(parts.join(""));
      if (!blocks) return;
      taken++;
      expect(blocks).toEqual(
        (await readMarkdown(parts.join(""), { warn() {}, leaveOut: () => true })).blocks,
      );
    }),
    { seed: 3, numRuns: 2000 },
  );
  expect(taken).toBeGreaterThan(500);
});

test("prices do not cost a book the short cut", () => {
  expect(plainMarkdown("I earned $13.34, and ate $8.74.")).toHaveLength(1);
});

describe("links and images", () => {
  test.each([
    ["[a *b*](http://x.org/é) c", "a {i b}{link http://x.org/é} c"],
    ["x^[a](b)", "x^a{link b}"],
    ["[a][r]\n\n[r]: /there", "a{link /there}"],
    ["<https://x.org/a_b> <a@x.org>", "{v https://x.org/a_b} {v a@x.org}"],
    ["[x.org/a.](https://www.x.org/a/)", "{v x.org/a.}"],
    ["(see http://x.org/a), www.x.org/b_(c).", "(see {v http://x.org/a}), {v www.x.org/b_(c)}."],
    ["[up](#top) [run](javascript:go())", "up run"],
    ["a\n![b *c*](d.png)\ne", "a", "image: b c @ d.png", "e"],
    ["[![a](b.png)](big.png)", "image: a @ b.png"],
    ["a ![smile](https://x.org/s.png) b", "a smile b"],
    ["# ![Logo](l.png) Name", "h1: Logo Name"],
  ])("%j", gives);
});

describe("tables", () => {
  test("have a head and alignments", async () => {
    const { blocks, document } = await markdown("a | b | c\n--|:-:|--:\n1 | *2* | 3<br>4\n5 |");
    expect(blocks).toEqual(["table: a|b|c/1|{i 2}|3 // 4/5||"]);
    expect(document.blocks[0].align).toEqual(["left", "center", "right"]);
  });
  test("keep surplus cells", () =>
    gives("> | a | b |\n> |---|---|\n> | 1 | 2 | 3 | 4 |", "quote: (table: a|b/1|2 | 3 | 4)"));
  test("drop an empty head", () => gives("| | |\n|-|-|\n|1|2|", "table: /1|2"));
});

describe("footnotes", () => {
  test("by label, in any case, and in place", async () => {
    const { blocks, notes, warnings } = await markdown(
      "a[^X] b^[*c*] d[^none]\n\n[^x]: One[^y]\n\n    Two\n[^y]: Three",
    );
    expect(blocks).toEqual(["a{note x} b{note note 1} d[^none]"]);
    expect(notes).toEqual({ x: ["One{note y}", "Two"], y: ["Three"], "note 1": ["{i c}"] });
    expect(warnings).toEqual([]);
  });

  test("inside HTML", async () => {
    const { blocks, notes } = await markdown("<div>\na[^1]\n[^1]: b\n</div>\n\nc");
    expect(blocks).toEqual(["a{note 1}", "c"]);
    expect(notes).toEqual({ 1: ["b"] });
  });

  test("that nothing refers to, or that are defined twice, print at the end", async () => {
    const { blocks, notes, warnings } = await markdown("a[^1]\n\n[^1]: b\n[^1]: c\n[^2]: d[^3]\n[^3]: e");
    expect(blocks).toEqual(["a{note 1}", "rule", "[^1 (2)] c", "[^2] d{note 3}"]);
    expect(notes).toEqual({ 1: ["b"], 3: ["e"] });
    expect(warnings).toEqual([expect.stringContaining("2 notes")]);
  });
});

describe("HTML", () => {
  test.each([
    ['a <span\nclass="b">c</span> <b>d</b><u>e</u> H<sub>2</sub>O <q>f</q>', "a c {b d}{u e} H₂O “f”"],
    ["<div>\n  <p>a &amp;\n  b</p><p>c&#151;d</p>\n</div>", "a & b", "c—d"],
    ["a<script>b</script><!-- c -->d\n\n<style>\ne\n\nf\n</style>\n\ng", "ad", "g"],
    ["<div>\n<style>\na\n\nb\n</style>\n<!-- c\n\nd -->\ne\n</div>", "e"],
    ["the <script> tag and List<T> and <your name>", "the <script> tag and List<T> and <your name>"],
    ["<!-- never closed\n\nstill here", "<!-- never closed", "still here"],
    [
      "<h2>a</h2><ol start=4><li>b<li>c<ul><li>d</ul></ol><hr>",
      "h2: a",
      "list 4: (b; c ¶ list: (d))",
      "rule",
    ],
    ["<table><caption>t</caption><tr><th>a<th>b<tr><td>\n\n*c*\n\n<td>d</table>", "t", "table: a|b/{i c}|d"],
    ["<blockquote>\n\n*a*\n\n</blockquote>\n\nb", "quote: ({i a})", "b"],
    ["> <ul><li>a\n\nb </li></ul></blockquote>", "quote: (list: (a))", "b"],
    ["<h1>a\n\nb", "h1: a", "b"],
    ["<pre><code>a\n  <b>b</b> &lt;\n</code></pre>", "code: a/  b <"],
    [
      '<figure><img src="a.png" alt="b &amp; c"><figcaption>d <a href="/e">f</a></figcaption></figure>',
      "image: b & c @ a.png",
      "d f{link /e}",
    ],
    ["<b>a\n\nb", "{b a}", "b"],
  ])("%j", gives);
});

test("shortcodes give their pictures, captions and enclosed text, with a warning", async () => {
  const { blocks, warnings } = await markdown(
    '{{< figure src="a.png" alt="b" caption="*c*" >}}\n\n{{% note %}}d{{% /note %}}\n{: .wide}\n\n{% include e.html %}\n\n`{{< f >}}`',
  );
  expect(blocks).toEqual(["image: b @ a.png", "{i c}", "d", "{v {{< f >}}}"]);
  expect(warnings).toEqual([expect.stringContaining("(figure, note, include)")]);
});
