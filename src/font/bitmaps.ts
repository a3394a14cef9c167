import { inflateSync } from "node:zlib";

/** Sixteen dots in each number, the top one in the lowest bit. */
export type Columns = Uint16Array;

/** Where a glyph's origin lies in its Columns. Marks are drawn to the left of it. */
export const ORIGIN = 16;
export const HEIGHT = 16;
const ROWS_ABOVE_BASELINE = 14;

// Flags of a point in a simple glyph, from the OpenType specification's "glyf" table.
const REPEAT = 0x08;
const X = { short: 0x02, sameOrPositive: 0x10 };
const Y = { short: 0x04, sameOrPositive: 0x20 };

/** One table of a WOFF 1.0 file: a header of 44 bytes, then an entry of 20 for each table. */
function woffTable(woff: Buffer, tag: string): Buffer {
  for (let index = 0, at = 44; index < woff.readUInt16BE(12); index++, at += 20) {
    if (woff.toString("latin1", at, at + 4) !== tag) continue;
    const [start = 0, packed = 0, length = 0] = [4, 8, 12].map((field) => woff.readUInt32BE(at + field));
    const bytes = woff.subarray(start, start + packed);
    return packed < length ? inflateSync(bytes, { chunkSize: length + 64 }) : bytes;
  }
  throw new Error(`the glyph font has no ${tag} table`);
}

/** Samples a simple glyph at the centres of its dots, given that all of its edges run along their grid. */
function sample(glyf: Buffer, start: number, unit: number): Columns {
  const contours = glyf.readInt16BE(start);
  const lastPoint = (contour: number) => glyf.readUInt16BE(start + 10 + 2 * contour);
  const points = lastPoint(contours - 1) + 1;
  let at = start + 10 + 2 * contours;
  at += 2 + glyf.readUInt16BE(at);

  const flags: number[] = [];
  while (flags.length < points) {
    const flag = glyf[at++]!;
    for (let count = flag & REPEAT ? glyf[at++]! : 0; count >= 0; count--) flags.push(flag);
  }
  const coordinates = (axis: typeof X) => {
    let value = 0;
    return flags.map((flag) => {
      if (flag & axis.short) value += flag & axis.sameOrPositive ? glyf[at++]! : -glyf[at++]!;
      else if (!(flag & axis.sameOrPositive)) value += ((glyf[at++]! << 24) >> 16) | glyf[at++]!;
      return Math.round(value / unit);
    });
  };
  const xs = coordinates(X);
  const ys = coordinates(Y);

  // Each upright edge flips the dots to its right.
  const above = (y: number) => (1 << Math.max(0, Math.min(HEIGHT, ROWS_ABOVE_BASELINE - y))) - 1;
  const columns = new Uint16Array(2 * ORIGIN);
  for (let contour = 0, point = 0; contour < contours; contour++) {
    const last = lastPoint(contour);
    for (let from = last; point <= last; from = point++)
      columns[Math.max(0, ORIGIN + xs[point]!)]! ^= above(ys[from]!) ^ above(ys[point]!);
  }
  for (let x = 1; x < columns.length; x++) columns[x]! ^= columns[x - 1]!;
  return columns;
}

/**
 * Gives UnifontEX's dots by glyph id. It reads the outlines itself because fontkit keeps every path that it
 * builds, which for the whole font comes to several seconds and over half a gigabyte.
 */
export function bitmapReader(woff: Buffer, unitsPerEm: number): (id: number) => Columns {
  const glyf = woffTable(woff, "glyf");
  const loca = woffTable(woff, "loca");
  return (id) => {
    const start = loca.readUInt32BE(4 * id);
    const blank = start === loca.readUInt32BE(4 * id + 4) || glyf.readInt16BE(start) === 0;
    return blank ? new Uint16Array(2 * ORIGIN) : sample(glyf, start, unitsPerEm / HEIGHT);
  };
}
