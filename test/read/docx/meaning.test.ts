import { expect, test } from "vitest";
import { read } from "../outline.js";
import { docx, paragraph, run, styled } from "../zip-fixtures.js";

const blocks = async (body, files = {}, options = {}) => (await read(docx(body, files), options)).blocks;
const TEXT = "The clerk wrote down the ropes that had been mended.";
const bold = (text, more = "") => paragraph(run(text, `<w:b/>${more}`));
const symbol = (font, code) => `<w:r><w:sym w:font="${font}" w:char="${code}"/></w:r>`;

test.each([
  [
    paragraph(run("on ") + run("Mon", "<w:strike/>") + run("day ", "<w:dstrike/>") + run("Friday")),
    ["on ~~Monday~~ Friday"],
  ],
  [paragraph("B", '<w:framePr w:dropCap="drop"/>') + paragraph("oats"), ["Boats"]],
  [
    paragraph(
      symbol("Wingdings", "F0E0") +
        symbol("Symbol", "F0B3") +
        symbol("Symbol", "F0F2") +
        run("m", '<w:rFonts w:ascii="Symbol"/>'),
    ),
    ["→≥∫μ"],
  ],
  [
    paragraph(
      '<w:r><w:fldChar w:fldCharType="begin"><w:ffData><w:checkBox><w:checked/></w:checkBox></w:ffData></w:fldChar></w:r>',
    ),
    ["[x]"],
  ],
  [
    paragraph(`${run("so")}<m:oMathPara><m:oMath><m:r><m:t>a=1</m:t></m:r></m:oMath></m:oMathPara>`),
    ["so", "{v a = 1}"],
  ],
  [styled("TOC1", "CHAPTER 1"), ["CHAPTER 1"]],
  [paragraph("List of Figures") + styled("TableofFigures", "The slip\t17") + paragraph("Text."), ["Text."]],
])("%#", async (body, expected) => expect(await blocks(body)).toEqual(expected));

test("a sign that is not known gives a warning", async () => {
  expect((await read(docx(paragraph(symbol("Webdings", "F021"))))).warnings).toEqual([
    expect.stringMatching(/symbol font/),
  ]);
});

test("items keep their letters", async () => {
  const numbering = `<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="lowerLetter"/>
    <w:lvlText w:val="(%1)"/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`;
  const item = paragraph("x", '<w:numPr><w:numId w:val="1"/></w:numPr>');
  const { document } = await read(docx(item + item, { "word/numbering.xml": numbering }));
  expect(document.blocks[0].marks).toEqual(["(a)", "(b)"]);
});

test("SmartArt is a list in the diagram's order", async () => {
  const point = (id, text) => `<pt modelId="${id}"><t><p><r><t>${text}</t></r></p></t></pt>`;
  const link = (from, to, order) => `<cxn srcId="${from}" destId="${to}" srcOrd="${order}"/>`;
  const files = {
    "word/_rels/document.xml.rels": '<Relationship Id="d" Type="x/diagramData" Target="d.xml"/>',
    "word/d.xml":
      point(0, "") +
      point(1, "Tie up") +
      point(2, "Cast off") +
      point(3, "Wave") +
      link(0, 1, 1) +
      link(0, 2, 0) +
      link(2, 3, 0),
  };
  expect(await blocks(paragraph('<w:r><w:drawing><dgm:relIds r:dm="d"/></w:drawing></w:r>'), files)).toEqual([
    "list: (Cast off ¶ list: (Wave); Tie up)",
  ]);
});

test("bold lines are the title and headings, unless the document has real ones", async () => {
  const text = paragraph(TEXT).repeat(2);
  const body =
    bold("Tides", '<w:sz w:val="36"/>') +
    bold("1 Ropes") +
    text +
    bold("1.1 Knots") +
    text +
    bold("Note this:") +
    text;
  const essay = await read(docx(body));
  expect(essay.metadata.title).toBe("Tides");
  expect(essay.blocks.filter((block) => block !== TEXT)).toEqual([
    "h2: 1 Ropes",
    "h3: 1.1 Knots",
    "{b Note this:}",
  ]);
  expect(await blocks(body + styled("Heading1", "Real"))).toContain("{b 1 Ropes}");
});

test("comments and hidden text are on the record, and print when all is kept", async () => {
  const body = paragraph(`${run("a")}<w:r><w:commentReference w:id="1"/></w:r>${run(" b", "<w:vanish/>")}`);
  const file = docx(body, { "word/comments.xml": `<w:comment w:id="1">${paragraph("Why so?")}</w:comment>` });
  const usual = await read(file);
  expect([usual.blocks, usual.document.omissions.map(({ reason }) => reason)]).toEqual([
    ["a"],
    ["comments", "hidden text"],
  ]);
  const whole = await read(file, { keepAll: true });
  expect([whole.blocks, whole.notes]).toEqual([["a{note comment-1} b"], { "comment-1": ["Why so?"] }]);
});

test("a picture has the width that it has on Word's page", async () => {
  const { document } = await read(
    docx(paragraph('<w:r><w:drawing><wp:extent cx="457200"/><a:blip/></w:drawing></w:r>')),
  );
  expect(document.blocks[0].width).toEqual({ inches: 0.5 });
});

test("`keepAll` prints page headers and footers once, around the text", async () => {
  const parts = ["header1", "header2", "footer1"];
  const links = parts.map(
    (name) => `<Relationship Id="${name}" Type="/${name.slice(0, -1)}" Target="${name}.xml"/>`,
  );
  const files = {
    "word/_rels/document.xml.rels": `<Relationships>${links.join("")}</Relationships>`,
    ...Object.fromEntries(parts.map((name) => [`word/${name}.xml`, paragraph(name.slice(0, -1))])),
  };
  expect(await blocks(paragraph(TEXT), files)).toEqual([TEXT]);
  expect(await blocks(paragraph(TEXT), files, { keepAll: true })).toEqual(["header", TEXT, "footer"]);
});

test("numbered lines in capitals are headings, though they are in the text's own type", async () => {
  const body = ["A. PURPOSE", TEXT, "B. DUTIES", TEXT, "NO SMOKING", TEXT].map((text) => paragraph(text));
  const { document } = await read(docx(body.join("")));
  expect(document.blocks.map(({ kind }) => kind === "heading")).toEqual([
    true,
    false,
    true,
    false,
    false,
    false,
  ]);
});
