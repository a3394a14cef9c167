import { expect, test } from "vitest";
import { read } from "../outline.js";
import { epub, zip } from "../zip-fixtures.js";

const encryption = (algorithm, name) => ({
  "META-INF/encryption.xml": `<encryption><enc:EncryptedData><enc:EncryptionMethod Algorithm="${algorithm}"/>
    <enc:CipherData><enc:CipherReference URI="${name}"/></enc:CipherData></enc:EncryptedData></encryption>`,
});

test("the spine gives the order, without cover and navigation and with asides last", async () => {
  const chapters = {
    "cover.xhtml": '<svg><image xlink:href="cover.jpg"/></svg>',
    "nav.xhtml": "<nav><ol><li>Contents</li></ol></nav>",
    "answers.xhtml": "<p>Answers.</p>",
    "z é.xhtml": '<h1>One<a id="p1"/></h1><script src="a.js"/><p>a&nbsp;b <![CDATA[<c>]]></p>',
    "a.xhtml": '<p>Two<span epub:type="pagebreak">12</span>.</p>',
  };
  const attributes = { "nav.xhtml": 'properties="nav"', "answers.xhtml": 'linear="no"' };
  expect((await read(epub(chapters, { attributes }))).blocks).toEqual([
    "h1: One",
    "a\xa0b <c>",
    "Two.",
    "Answers.",
  ]);
});

test.each([
  `<dc:title>Walden</dc:title><dc:creator opf:role="aut">Thoreau</dc:creator><dc:creator opf:role="ill">Sophia</dc:creator>`,
  `<dc:title id="a">Works</dc:title><dc:title id="b">Walden</dc:title><meta refines="#b" property="title-type">main</meta>
   <dc:creator>Thoreau</dc:creator><dc:creator id="c">Sophia</dc:creator><meta refines="#c" property="role">ill</meta>`,
])("metadata of EPUB 2 and 3", async (fields) => {
  const metadata = `${fields}<dc:language>en</dc:language>`;
  const book = await read(epub({ "a.xhtml": "<h1>Walden</h1><p>Thoreau</p><p>Text.</p>" }, { metadata }));
  expect(book.metadata).toEqual({ title: "Walden", author: "Thoreau", language: "en" });
  expect(book.blocks).toEqual(["Text."]);
});

test("the title is not a heading again after the title page", async () => {
  const chapters = { "a.xhtml": "<h1>Walden</h1>", "b.xhtml": "<h1>Walden</h1><p>Text.</p>" };
  expect((await read(epub(chapters, { metadata: "<dc:title>Walden</dc:title>" }))).blocks).toEqual(["Text."]);
});

test("notes are found across files, also where their ids are the same", async () => {
  const reference = (href) => `<a epub:type="noteref" href="${href}">1</a>`;
  const book = await read(
    epub({
      "text/a.xhtml": `<p>A${reference("#n")}</p><aside epub:type="footnote" id="n"><p>Near.</p></aside>`,
      "text/b.xhtml": `<p>B${reference("../notes.xhtml#n")}</p>`,
      "notes.xhtml": `<section><h1>Endnotes</h1><ol><li id="n"><p>Far. <a epub:type="backlink" href="text/b.xhtml">↩</a></p></li></ol></section>`,
    }),
  );
  expect(book.blocks).toEqual(["A{note 1}", "B{note 2}"]);
  expect(book.notes).toEqual({ 1: ["Near."], 2: ["Far."] });
});

test("images and emphasis come from the book, and a missing image names no file", async () => {
  const chapter =
    '<p><span class="c3">a</span></p><img src="../Art/a%20b.png" alt="Pond"/><img src="../../../x.png" alt="Gone"/>';
  const files = {
    "OPS/art/a b.png": new Uint8Array([1, 2]),
    "OPS/s.css": "/* } */ .c3 { font-style: italic }",
  };
  const items = '<item id="s" href="s.css" media-type="text/css"/>';
  const book = await read(epub({ "text/a.xhtml": chapter }, { files, items }));
  expect(book.blocks[0]).toBe("{i a}");
  expect(book.document.blocks.slice(1).map(({ alt, source }) => [alt, [...source]])).toEqual([
    ["Pond", [1, 2]],
    ["Gone", []],
  ]);
});

test("DRM is refused, and obfuscated fonts are not", async () => {
  const chapters = { "a.xhtml": "<p>Text.</p>" };
  const locked = encryption("http://www.w3.org/2001/04/xmlenc#aes128-cbc", "OPS/a.xhtml");
  await expect(read(epub(chapters, { files: locked }))).rejects.toThrow(/locked with DRM/);
  const obfuscated = encryption("http://www.idpf.org/2008/embedding", "OPS/font.otf");
  expect((await read(epub(chapters, { files: obfuscated }))).blocks).toEqual(["Text."]);
});

test("a book that lacks a chapter or its package is refused", async () => {
  const files = { "OPS/book.opf": '<package><item id="a" href="gone.xhtml"/><itemref idref="a"/></package>' };
  await expect(read(epub({}, { files }))).rejects.toThrow(/damaged: its file "OPS\/gone.xhtml" is missing/);
  await expect(read(zip({ a: "b" }), { name: "a.epub" })).rejects.toThrow(/no package file/);
});

test("sections that are marked h1 stand below their chapter, and chapters below a part do not", async () => {
  const book = await read(
    epub({
      "a.xhtml": "<section><h1>Ropes</h1><section><h1>Knots</h1><h2>Bends</h2></section></section>",
      "b.xhtml": "<h1>1.2. Splices</h1>",
      "c.xhtml": '<section epub:type="part"><h1>Two</h1><section><h1>Tolls</h1></section></section>',
    }),
  );
  expect(book.blocks).toEqual([
    "h1: Ropes",
    "h2: Knots",
    "h3: Bends",
    "h2: 1.2. Splices",
    "h1: Two",
    "h1: Tolls",
  ]);
});

test("the imprint is on the record, and prints when all is kept", async () => {
  const file = epub({
    "a.xhtml": '<section epub:type="imprint">By volunteers.</section><p>Here is the text.</p>',
  });
  const book = await read(file);
  expect([book.blocks, book.document.omissions[0].firstWords]).toEqual([
    ["Here is the text."],
    "By volunteers.",
  ]);
  expect((await read(file, { keepAll: true })).blocks).toEqual(["By volunteers.", "Here is the text."]);
});
