import PDFDocument from "pdfkit";
import { PNG } from "pngjs";

export async function pdf(draw, options = {}) {
  const document = new PDFDocument({ font: "Times-Roman", ...options });
  draw(document.fontSize(10));
  document.end();
  return Buffer.concat(await document.toArray());
}

/** Sets lines as they are given, 12 points apart. An empty one is a gap, and each leading space indents. */
export function lines(document, texts, { x = 72, y = 100, size = 10, font = "Times-Roman" } = {}) {
  texts.forEach((text, row) => {
    const indent = (text.length - text.trimStart().length) * 6;
    if (text)
      document
        .font(font)
        .fontSize(size)
        .text(text.trimStart(), x + indent, y + row * 1.2 * size, { lineBreak: false });
  });
  return document;
}

/** Each of `drawers` makes a page. */
export function pages(...drawers) {
  return pdf((document) => drawers.forEach((draw) => draw(document.addPage())), { autoFirstPage: false });
}

export function scan(document) {
  return document.image(PNG.sync.write(new PNG({ width: 8, height: 10 })), 0, 0, { width: 612 });
}

const WORDS =
  "pond woods morning winter house bean field village railroad visitor solitude spring sound ice".split(" ");

/** A paragraph of about `count` words that is like no other. */
export function prose(seed, count) {
  let state = seed * 7919 + 13;
  const words = Array.from(
    { length: count },
    () => WORDS[(state = (state * 48271) % 2147483647) % WORDS.length],
  );
  return `Passage ${seed} ${words.join(" ")}.`;
}

/** A PDF of one page with this content stream, for what pdfkit will not write. */
export function rawPdf(content, { filter = "", font = "/Subtype/Type1/BaseFont/Times-Roman" } = {}) {
  return Buffer.concat([
    Buffer.from(`%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R/Resources<</Font<</F<</Type/Font${font}>>>>>>>> endobj
4 0 obj <</Length ${content.length}${filter}>> stream\n`),
    Buffer.from(content, "latin1"),
    Buffer.from("\nendstream endobj\ntrailer <</Root 1 0 R>>\n%%EOF\n"),
  ]);
}
