import { expect, test } from "vitest";
import { read } from "./outline.js";
import { lines, pdf, prose } from "./pdf/fixtures.js";
import { docx, epub, paragraph, run, styled } from "./zip-fixtures.js";

const [TITLE, AUTHOR, NOTE] = ["Walden", "Henry David Thoreau", "In Concord, Massachusetts."];
const OPENING = ["I lived ", "alone", " in the woods, “a mile” from any café."];
const CHAPTERS = ["Economy", "Solitude"].map((heading, chapter) => ({
  heading,
  texts: Array.from({ length: 8 }, (_, index) => prose(10 * chapter + index, 60 + index * 11)),
  items: ["boards and nails", "a well-known pond"],
}));
const all = (write) => CHAPTERS.map(write).join("\n");

const htmlOpening = (href) =>
  `<p>${OPENING[0]}<em>${OPENING[1]}</em>${OPENING[2]}<sup><a href="${href}">1</a></sup></p>`;
const htmlNote = `<ol><li id="n">${NOTE}</li></ol>`;
const htmlChapter = ({ heading, texts, items }) =>
  `<h2>${heading}</h2><p>${texts.join("</p><p>")}</p><ul><li>${items.join("</li><li>")}</li></ul>`;

const markdown = `---\ntitle: ${TITLE}\nauthor: ${AUTHOR}\n---\n\n${OPENING.join("*")}[^1]\n\n[^1]: ${NOTE}\n
${all(({ heading, texts, items }) => `## ${heading}\n\n${texts.join("\n\n")}\n\n- ${items.join("\n- ")}\n`)}`;

const FORMATS = {
  HTML: () => `<!doctype html><title>${TITLE} | The Library</title><meta name="author" content="${AUTHOR}">
    <nav><a href="/">Home</a></nav><article><h1>${TITLE}</h1>${htmlOpening("#n")}${all(htmlChapter)}${htmlNote}</article>
    <footer>The Library</footer>`,
  EPUB: () =>
    epub(
      {
        "b.xhtml": htmlOpening("notes.xhtml#n") + htmlChapter(CHAPTERS[0]),
        "a.xhtml": htmlChapter(CHAPTERS[1]),
        "notes.xhtml": htmlNote,
      },
      { metadata: `<dc:title>${TITLE}</dc:title><dc:creator>${AUTHOR}</dc:creator>` },
    ),
  DOCX: () =>
    docx(
      styled("Title", TITLE) +
        paragraph(
          `${run(OPENING[0])}${run(OPENING[1], "<w:i/>")}${run(OPENING[2])}<w:r><w:footnoteReference w:id="2"/></w:r>`,
        ) +
        all(({ heading, texts, items }) =>
          [
            styled("Heading2", heading),
            ...texts.map((text) => paragraph(text)),
            ...items.map((text) => paragraph(text, '<w:numPr><w:numId w:val="1"/></w:numPr>')),
          ].join(""),
        ),
      {
        "word/footnotes.xml": `<w:footnote w:id="2">${paragraph(NOTE)}</w:footnote>`,
        "word/numbering.xml":
          '<w:abstractNum w:abstractNumId="0"/><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>',
        "docProps/core.xml": `<dc:creator>${AUTHOR}</dc:creator>`,
      },
    ),
  PDF: () =>
    pdf(
      (document) => {
        document.fontSize(22).text(TITLE).fontSize(10).text(AUTHOR).moveDown();
        OPENING.forEach((text, index) =>
          document.font(index === 1 ? "Times-Italic" : "Times-Roman").text(text, { continued: true }),
        );
        document.fontSize(6).text("1").fontSize(10).moveDown();
        for (const { heading, texts, items } of CHAPTERS) {
          document.moveDown().fontSize(14).text(heading).fontSize(10);
          for (const text of texts) document.text(text, { paragraphGap: 6, align: "justify" });
          for (const text of items) document.text(`• ${text}`);
        }
        for (let page = 0; page < document.bufferedPageRange().count; page++) {
          document.switchToPage(page);
          if (page === 0) lines(document, [`1 ${NOTE}`], { y: 730, size: 8 });
          lines(document, [String(page + 1)], { x: 300, y: 760 });
        }
      },
      { info: { Title: TITLE, Author: AUTHOR }, bufferPages: true },
    ),
};

async function reading(source) {
  const { metadata, blocks, notes, warnings } = await read(source);
  const text = blocks.map((block) => block.replace(/\{note ([^}]+)\}/, (_, id) => `{${notes[id]}}`));
  return { title: metadata.title, author: metadata.author, text, warnings };
}

test("the Markdown holds the whole reading", async () => {
  const { text } = await reading(markdown);
  expect(text[0]).toBe(`I lived {i alone} in the woods, “a mile” from any café.{${NOTE}}`);
  expect(text).toHaveLength(21);
});

test.each(Object.keys(FORMATS))("%s gives the words, blocks and notes of the Markdown", async (format) => {
  expect(await reading(await FORMATS[format]())).toEqual(await reading(markdown));
});
