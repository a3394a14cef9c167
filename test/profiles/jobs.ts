import { loadProfile } from "../../profiles/catalogue/index.js";
import { createEncoder } from "../../profiles/encode/encoder.js";
import { setUpPrinter } from "../../profiles/catalogue/settings.js";

/** A built-in model, with some of its facts changed. */
export async function printerOf(id, settings = {}, facts = {}) {
  return setUpPrinter({ ...(await loadProfile(id)), ...facts }, settings);
}

/** Each row is a text, a list of spans, or a row. */
export function pageOf(...rows) {
  const toRow = (row) =>
    typeof row === "string"
      ? { spans: row ? [{ text: row }] : [] }
      : Array.isArray(row)
        ? { spans: row }
        : row;
  return { number: 1, rows: rows.map(toRow) };
}

export function figureRows(figure) {
  return Array.from({ length: figure.rows }, (_, index) => ({ spans: [], slice: { figure, index } }));
}

export function pictureOf(width, height, grey, crisp = false) {
  const pixels = Uint8Array.from({ length: width * height }, (_, at) =>
    grey(at % width, Math.floor(at / width)),
  );
  return { width, height, grey: pixels, crisp };
}

/** One character a byte. */
export const latin1 = (...parts) => Buffer.concat(parts).toString("latin1");

export function encodeJob(encoder, pages) {
  return Buffer.concat([
    encoder.opening,
    ...pages.flatMap((page, index) => [
      ...Array.from(encoder.rows(page), (piece) => piece.bytes),
      encoder.pageEnd(page, index === pages.length - 1),
    ]),
    encoder.closing,
  ]);
}

/** The bytes of a page's rows alone. */
export async function rowBytes(printer, ...rows) {
  const encoder = await createEncoder(printer);
  return latin1(...Array.from(encoder.rows(pageOf(...rows)), (piece) => piece.bytes));
}
