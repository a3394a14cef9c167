import { expect, test } from "vitest";
import { read } from "../outline.js";
import { docx, paragraph, run, styled } from "../zip-fixtures.js";

const blocks = async (body, files) => (await read(docx(body, files))).blocks;
const style = (id, name, rest = "") =>
  `<w:style w:styleId="${id}"><w:name w:val="${name}"/>${rest}</w:style>`;
const item = (text, list, level = 0) =>
  paragraph(text, `<w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="${list}"/></w:numPr>`);
const level = (at, format, text, start = 1) =>
  `<w:lvl w:ilvl="${at}"><w:start w:val="${start}"/><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/></w:lvl>`;
const numbering = (...lists) => ({
  "word/numbering.xml": lists
    .map(
      (levels, id) =>
        `<w:abstractNum w:abstractNumId="${id}">${levels}</w:abstractNum><w:num w:numId="${id + 1}"><w:abstractNumId w:val="${id}"/></w:num>`,
    )
    .join(""),
});
const relationships = (...targets) => ({
  "word/_rels/document.xml.rels": targets
    .map((target, id) => `<Relationship Id="r${id}" ${target}/>`)
    .join(""),
});

test("styles are known by their names and ancestors, in any language of Word", async () => {
  const styles = [
    style("berschrift2", "heading 2", "<w:rPr><w:b/></w:rPr>"),
    style("Mine", "Mine", '<w:basedOn w:val="berschrift2"/>'),
    style("Zitat", "Quote"),
    style("Stress", "Emphasis", '<w:basedOn w:val="Stress"/><w:rPr><w:i/></w:rPr>'),
  ];
  const runs =
    run("a", '<w:rStyle w:val="Stress"/>') +
    run("b", '<w:rStyle w:val="Stress"/><w:i w:val="0"/>') +
    run("c", '<w:b/><w:u w:val="single"/>');
  const body = styled("Mine", "Head") + paragraph(runs) + styled("Zitat", "One") + styled("Zitat", "Two");
  expect(await blocks(body, { "word/styles.xml": styles.join("") })).toEqual([
    "h2: Head",
    "{i a}b{bu c}",
    "quote: (One ¶ Two)",
  ]);
});

test("lists nest, and count on after an interruption", async () => {
  const body =
    item("a", 1) + item("b", 1, 1) + item("c", 1) + paragraph("Between.") + item("d", 1) + item("e", 0);
  expect(await blocks(body, numbering(level(0, "decimal", "%1.", 3) + level(1, "bullet", "o")))).toEqual([
    "list 3: (a ¶ list: (b); c)",
    "Between.",
    "list 5: (d)",
    "e",
  ]);
});

test("numbered headings keep their numbers", async () => {
  const heading = (text, at) => item(text, 1, at).replace("<w:pPr>", `<w:pPr><w:outlineLvl w:val="${at}"/>`);
  const files = numbering(level(0, "upperRoman", "%1.", 4) + level(1, "lowerLetter", "%1(%2)"));
  expect(await blocks(heading("A", 0) + heading("B", 1) + heading("C", 1), files)).toEqual([
    "h1: IV. A",
    "h2: IV(a) B",
    "h2: IV(b) C",
  ]);
});

test("tables keep their head and their merged cells", async () => {
  const cell = (text, properties = "") => `<w:tc><w:tcPr>${properties}</w:tcPr>${paragraph(text)}</w:tc>`;
  const head = `<w:tr><w:trPr><w:tblHeader/></w:trPr>${cell("a", '<w:gridSpan w:val="2"/>')}${cell("b")}</w:tr>`;
  expect(await blocks(`<w:tbl>${head}<w:tr>${cell("1")}${cell("2")}${cell("3")}</w:tr></w:tbl>`)).toEqual([
    "table: a||b/1|2|3",
  ]);
});

test("footnotes and endnotes with the same id are two notes", async () => {
  const note = (kind, text) =>
    `<w:${kind} w:id="0">${paragraph("separator")}</w:${kind}><w:${kind} w:id="1">${paragraph(`<w:r><w:${kind}Ref/></w:r>${run(` ${text}`)}`)}</w:${kind}>`;
  const body = paragraph(
    `${run("a")}<w:r><w:footnoteReference w:id="1"/></w:r>${run(" b")}<w:r><w:endnoteReference w:id="1"/></w:r>`,
  );
  const document = await read(
    docx(body, {
      "word/footnotes.xml": note("footnote", "Foot."),
      "word/endnotes.xml": note("endnote", "End."),
    }),
  );
  expect(document.blocks).toEqual(["a{note footnote-1} b{note endnote-1}"]);
  expect(document.notes).toEqual({ "footnote-1": ["Foot."], "endnote-1": ["End."] });
});

test("the title block comes from the opening styles, then from the properties", async () => {
  const core = {
    "docProps/core.xml":
      "<dc:title>Draft</dc:title><dc:creator>Thoreau</dc:creator><dc:language>en-US</dc:language>",
  };
  const opened = await read(
    docx(styled("Title", "Walden") + styled("Subtitle", "Life in the Woods") + paragraph("Text."), core),
  );
  expect(opened.metadata).toEqual({
    title: "Walden",
    subtitle: "Life in the Woods",
    author: "Thoreau",
    language: "en-US",
  });
  expect(opened.blocks).toEqual(["Text."]);
  expect((await read(docx(paragraph("Text."), core))).metadata.title).toBe("Draft");
  const owned = await read(
    docx(paragraph("Text."), { "docProps/core.xml": "<dc:creator>User</dc:creator>" }),
  );
  expect(owned.metadata).toEqual({});
});

test("changes are accepted, fields give their results, and a text box is read once", async () => {
  const field = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
  const box = `<w:pict><w:txbxContent>${paragraph("Box.")}</w:txbxContent></w:pict>`;
  const body = paragraph(
    `<w:ins>${run("new ")}</w:ins><w:del><w:r><w:delText>old</w:delText></w:r></w:del>${run("secret", "<w:vanish/>")}` +
      `${field("begin")}<w:r><w:instrText>HYPERLINK "https://example.org/"</w:instrText></w:r>${field("separate")}${run("site")}${field("end")}` +
      `<w:r><w:tab/><w:sym w:font="Symbol" w:char="F070"/></w:r>${run("2", '<w:vertAlign w:val="superscript"/>')}` +
      `<w:r><mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent></w:r>`,
  );
  expect(
    await blocks(`${styled("TOC1", "Opening\t3")}<w:sdt><w:sdtContent>${body}</w:sdtContent></w:sdt>`),
  ).toEqual(["new site{link https://example.org/} π²", "Box."]);
});

test("an embedded picture gives its bytes, and a linked one never its path", async () => {
  const picture = (blip) =>
    paragraph(`<w:r><w:drawing><wp:docPr descr="Pond"/><a:blip ${blip}/></w:drawing></w:r>`);
  const files = {
    ...relationships('Target="media/a.png"', 'Target="file:///pond.png" TargetMode="External"'),
    "word/media/a.png": new Uint8Array([7]),
  };
  const { document } = await read(
    docx(picture('r:embed="r0"') + picture('r:link="r1"') + picture('r:embed="r1"'), files),
  );
  expect(document.blocks.map(({ alt, source }) => [alt, [...source]])).toEqual([
    ["Pond", [7]],
    ["Pond", []],
    ["Pond", []],
  ]);
});

test("declared entities are not expanded", async () => {
  const main = `<!DOCTYPE d [<!ENTITY e "expanded">]><w:document><w:body>${paragraph("a &e;")}</w:body></w:document>`;
  expect(await blocks("", { "word/document.xml": main })).toEqual(["a &e;"]);
});

test("a locked file and one with no document are refused", async () => {
  await expect(read(Buffer.from("d0cf11e0a1b11ae1", "hex"), { from: "docx" })).rejects.toThrow(
    /locked with a password/,
  );
  await expect(blocks("", { "word/document.xml": "" })).rejects.toThrow(/holds no Word document/);
});
