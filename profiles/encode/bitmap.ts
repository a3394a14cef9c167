export interface Bitmap {
  width: number;
  height: number;
  /** One byte a dot, row by row: 1 is ink. */
  dots: Uint8Array;
}

export function drawBitmap(width: number, height: number, ink: (x: number, y: number) => boolean): Bitmap {
  const dots = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) if (ink(x, y)) dots[y * width + x] = 1;
  return { width, height, dots };
}

/** Bit image data: column by column, eight dots a byte, the top one in the highest bit. */
export function packColumns({ width, height, dots }: Bitmap): string {
  const columnBytes = Math.ceil(height / 8);
  const data = Buffer.alloc(width * columnBytes);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++)
      data[x * columnBytes + (y >> 3)]! |= dots[y * width + x]! << (7 - (y & 7));
  return data.toString("latin1");
}

/** Raster data: row by row, eight dots a byte, the left one in the highest bit. */
export function packRows({ width, height, dots }: Bitmap): string {
  const rowBytes = Math.ceil(width / 8);
  const data = Buffer.alloc(rowBytes * height);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) data[y * rowBytes + (x >> 3)]! |= dots[y * width + x]! << (7 - (x & 7));
  return data.toString("latin1");
}

/**
 * A receipt printer obeys a real-time command wherever its bytes occur, so one dot is added to image data that
 * holds the start of one. `start` finds its first byte, also at the data's end, as anything may be sent next.
 */
export function defuser(start: RegExp, withOneMoreDot: string): (data: string) => string {
  return (data) => data.replace(start, withOneMoreDot);
}
