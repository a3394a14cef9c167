import { paperPages } from "../../hardware-mocks/paper-pages.js";
import { interpret } from "../../hardware-mocks/virtual-printer.js";
import { loadProfile } from "../../profiles/catalogue/index.js";
import { setUpPrinter } from "../../profiles/catalogue/settings.js";
import { rowText } from "../../src/model/page.js";

export const ESC = "\x1b";
export const FS = "\x1c";
export const GS = "\x1d";

export const bytes = (text) => Buffer.from(text, "latin1");
export const codes = (...numbers) => String.fromCharCode(...numbers);

/** Each page as its rows, joined by line ends. */
export const texts = (pages) => pages.map((page) => page.rows.map(rowText).join("\n"));

export async function printerFor(id, settings = {}, facts = {}) {
  return setUpPrinter({ ...(await loadProfile(id)), ...facts }, settings);
}

/** Prints a stream that is written one character a byte. */
export async function print(id, stream, settings = {}, facts = {}) {
  const printer = await printerFor(id, settings, facts);
  const { paper, problems } = interpret(bytes(stream), printer);
  const pages = await paperPages(paper, printer);
  const marks = paper.sheets.flatMap((sheet) => sheet.marks);
  return {
    paper,
    marks,
    images: marks.filter((mark) => mark.kind === "dots"),
    pages: texts(pages),
    spans: pages[0]?.rows[0]?.spans,
    problems: problems.map(({ message }) => message),
  };
}

/** An image's rows, with # for ink. */
export function drawing({ columns, dots }) {
  return [...dots]
    .map((dot) => (dot ? "#" : "."))
    .join("")
    .match(new RegExp(`.{${columns}}`, "g"));
}
