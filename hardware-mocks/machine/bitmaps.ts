import type { DotImage } from "./carriage.js";

export type Dots = Pick<DotImage, "columns" | "rows" | "dots">;

/** A bit image: column after column, each of `columnBytes` bytes with the top dot in the highest bit. */
export function fromColumns(data: Uint8Array, columnBytes: number): Dots {
  const columns = Math.floor(data.length / columnBytes) || 0;
  const rows = columnBytes * 8;
  const dots = new Uint8Array(columns * rows);
  for (let x = 0; x < columns; x++) {
    for (let y = 0; y < rows; y++)
      dots[y * columns + x] = (data[x * columnBytes + (y >> 3)]! >> (7 - (y & 7))) & 1;
  }
  return { columns, rows, dots };
}

/** A raster: row after row, each padded to whole bytes, with the leftmost dot in the highest bit. */
export function fromRows(data: Uint8Array, columns: number): Dots {
  const rowBytes = Math.ceil(columns / 8);
  const rows = rowBytes > 0 ? Math.floor(data.length / rowBytes) : 0;
  const dots = new Uint8Array(columns * rows);
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++)
      dots[y * columns + x] = (data[y * rowBytes + (x >> 3)]! >> (7 - (x & 7))) & 1;
  }
  return { columns, rows, dots };
}

/** At high speed a pin cannot fire in two columns running. */
export function dropAdjacentDots({ columns, dots }: Dots): void {
  for (let at = 1; at < dots.length; at++) if (at % columns > 0 && dots[at - 1]) dots[at] = 0;
}

/** The dots in a box of `rows`, starting `top` rows down it. */
export function inRows({ columns, dots }: Dots, rows: number, top = 0): Dots {
  const boxed = new Uint8Array(columns * rows);
  boxed.set(dots.subarray(0, columns * (rows - top)), columns * top);
  return { columns, rows, dots: boxed };
}
