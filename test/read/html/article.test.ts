import fc from "fast-check";
import { expect, test } from "vitest";
import { read } from "../outline.js";

const html = (source, options = {}) => read(source, { from: "html", ...options });
const PROSE =
  "The ferry to the north island stopped running in March, when the last gearbox of its kind broke.";
const paragraphs = (count) => `<p>${PROSE}</p>`.repeat(count);
const site = (
  article,
  after = "",
) => `<meta property="og:title" content="The ferry stops"><nav><a href=/>Home</a></nav>
  <div class=a><h1>The ferry stops</h1><div class=b>${paragraphs(4)}${article}${paragraphs(2)}</div></div>${after}`;
const text = async (source, options = {}) => (await html(source, options)).blocks.join("\n");

test.each([
  [`<div class=share-tools>Gone</div>`, ""],
  [`<p>Read more: <a href=/roof>Gone is the roof of the library again</a></p>`, ""],
  [`<div>Advertisement</div>`, ""],
  [`<p>© 2019 Gone Media</p>`, ""],
  [`<div><img src=a.png alt="Gone"><p class=caption>The ferry</p></div>`, ""],
  [
    `<ul>${"<li><a href=/x>Gone is the roof of the library again</a> Buckets stand between the atlases, and the clerk says that…".repeat(2)}</ul>`,
    "",
  ],
  [`<img src=a.png alt="Gone_0012.jpg">`, ""],
  [
    "",
    `<div class=c>${"<div><h3><a href=/x>Gone</a></h3><p>Buckets stand between the atlases.</p></div>".repeat(3)}</div>`,
  ],
  ["", `<div class=c><p>Gone are our offices, which used to be at the head of the quay.</p></div>`],
])("a site loses %s%s", async (inside, after) => {
  const kept = await text(site(inside, after));
  expect(kept).not.toMatch(/Gone|Advertisement|Home/);
  expect(kept.split(PROSE)).toHaveLength(7);
});

test.each([
  ["<div class=social-embed><blockquote>Kept</blockquote></div>", ""],
  ["<p>It was <span class=share-price>Kept</span> at ten.</p>", ""],
  ["<figure><img src=a.png><figcaption>Kept</figcaption></figure>", ""],
  ['<ul><li><a href="https://other.example/">Kept is the name of a book on ferries</a></ul>', ""],
  [
    "<div><table><tr><th>Boat<th>Port<tr><td><a href=/a>Kept</a><td><a href=/b>A long way up the coast</a></table></div>",
    "",
  ],
  ["<div class=social-history><p>Kept were the old songs, which the crews sang at the oars.</p></div>", ""],
  ["<div class=line>Kept</div><div class=line>in rhyme</div>", ""],
  ["<table><tr><td><a href=/a>Kept</a><td>1<tr><td><a href=/b>Wren</a><td>2</table>", ""],
  ["<h2>Related work</h2><p>Kept</p>", ""],
  ["", `<section class=references><p>Kept, A. A history of the island's ferries.</p></section>`],
])("a site keeps %s%s", async (inside, after) => expect(await text(site(inside, after))).toContain("Kept"));

test("an article in several boxes is whole, and a poem outweighs the notice beside it", async () => {
  const head = '<meta property="og:title" content="T">';
  const box = (inner) => `<div class="part x"><div>${inner}</div></div>`;
  expect(await text(head + box(paragraphs(9)) + box(`<p>Kept. ${PROSE}`))).toContain("Kept");
  expect(
    await text(`${head}<div class=a>${"<p>the boats lie over".repeat(30)}</div><div class=b>${PROSE}</div>`),
  ).toContain("boats");
});

test("a poem's first and last lines are not taken for details", async () => {
  const line = (words) => `<div class=line>${words}</div>`;
  const poem = line("First") + line("The boats lie over on their sides.") + line("Last");
  expect(await text(`<meta property="og:title" content="T"><div>${poem}</div>`)).toMatch(/First[^]*Last/);
});

test("a class that every paragraph bears is not the site's", async () => {
  const source = `<meta property="og:title" content="T"><div>${`<p class=shareable>${PROSE}</p>`.repeat(9)}</div>`;
  expect((await html(source)).blocks).toHaveLength(9);
});

test.each([
  ["<p class=byline>By Ann van Dam</p>", "Ann van Dam"],
  ["<p><a rel=author href=/a>Ann Lee</a> and <a rel=author href=/b>Bo Wren</a></p>", "Ann Lee, Bo Wren"],
  ['<meta name=byl content="By Ann Lee">', "Ann Lee"],
  ["<p>By Ann Lee</p>", "Ann Lee"],
  ['<meta name=author content="Quay Media"><p class=byline>Ann Lee</p>', "Ann Lee"],
  ['<meta name=author content="quay.example.org">', undefined],
  ["<div>3 May 2031 | By Ann Lee, Berlin</div>", "Ann Lee"],
  ["<div>Erstellt von Ann Lee und Bo Wren am 3. Mai</div>", "Ann Lee und Bo Wren"],
  ["<div><a href=/author/lee/>Ann Lee</a></div>", "Ann Lee"],
  ["<span class='author vcard'><a class='url fn' href=/u>annlee</a></span>", "annlee"],
  [`${"<i></i>".repeat(200)}<a rel=author href=/a>Ann Lee</a>`, "Ann Lee"],
  [`${"<i></i>".repeat(200)}<a rel=author href=/a>Ann Lee</a><a rel=author href=/b>Bo Wren</a>`, undefined],
  [
    `<script type=application/ld+json>{"@graph":[{"headline":"x","author":{"@id":"#a"}},{"@id":"#a","name":"Ann Lee"}]}</script>`,
    "Ann Lee",
  ],
  [`<p>${PROSE} ${PROSE} <a href=/authors/lee>Ann Lee</a> saw it.</p>`, undefined],
  ["<div>Photo by Ann Lee</div>", undefined],
  ["<p>By Christmas Eve the boat was gone.</p>", undefined],
  ["<div class=comments><b class=author>Ann Lee</b></div>", undefined],
])("the byline of %s", async (byline, author) =>
  expect((await html(site(byline))).metadata.author).toBe(author),
);

test("a page saved before its scripts ran gives the text of its JSON-LD", async () => {
  const data = JSON.stringify({ headline: "T", articleBody: `${PROSE}\nSo 1 < 2.` });
  expect((await html(`<script type="application/ld+json">${data}</script><p>Sign in`)).blocks).toEqual([
    PROSE,
    "So 1 < 2.",
  ]);
});

test("every word is printed or on the record, and all are printed when all is kept", async () => {
  const opening = fc.constantFrom(
    ...["p", "div", "nav", "aside", "h2", "button", "a href=/x", "li", "article", "footer"],
    ...["div class=comments", "div class=share", "div hidden", "div class=toc", "div class=entry-content"],
  );
  const piece = fc.oneof(
    opening.map((tag) => `<${tag}>`),
    opening.map((tag) => `</${tag.split(" ")[0]}>`),
    fc.constantFrom(" word ", ` ${"word ".repeat(25)}`),
  );
  const count = (words) => words.match(/word/g)?.length ?? 0;
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 50, size: "max" }), async (pieces) => {
      const source = `<meta property="og:url" content="x">${pieces.join("")}`;
      const { blocks, document } = await html(source);
      const recorded = (document.omissions ?? []).reduce((sum, { words }) => sum + words, 0);
      expect(count(blocks.join()) + recorded).toBe(count(source));
      expect(count(await text(source, { keepAll: true }))).toBe(count(source));
    }),
    { seed: 13, numRuns: 300 },
  );
});

const STANDFIRST = "Kept on the quay, the islanders wait for a part that nobody makes.";
test.each([
  [`<p>${STANDFIRST}</p>`, 1],
  [`<div class=teaser-text><p>${STANDFIRST}</p></div>`, 1],
  [`<h2>${STANDFIRST.slice(0, -1)}</h2>`, 1],
  [
    `<p>This piece was first printed in 2019, and has been updated.</p><div class=lead><p>${STANDFIRST}</div>`,
    2,
  ],
  [`<figure><figcaption>${STANDFIRST}</figcaption></figure>`, 0],
  [`<p>${PROSE}</p>`, 0],
])("%s under the headline adds %i blocks to the body", async (standfirst, added) => {
  const page = site(paragraphs(10)).replace("</h1>", `</h1><header>${standfirst}</header>`);
  expect((await html(page)).blocks).toHaveLength(16 + added);
});

test("a page that only leads to another says so", async () => {
  const page = html('<meta http-equiv=refresh content="0; URL=/new">', { url: "https://example.org/old" });
  await expect(page).rejects.toThrow("only leads to https://example.org/new");
});

test("the heading of a book's contents goes with them, across an empty paragraph", async () => {
  const page = `<p>Contents</p><p><br></p><p><a href=#a>One</a></p><p><a href=#b>Two</a></p>${paragraphs(1)}`;
  expect(await text(page)).toBe(PROSE);
});
