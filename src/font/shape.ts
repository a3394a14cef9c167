/** A character's columns of dots, left to right, each with its top dot in the lowest bit. */
export type Shape = number[];

/** `rows` are drawn with # for ink, and the first lies `top` dots down. */
export function drawnShape(rows: string[], top: number, width: number): Shape {
  return Array.from({ length: width }, (_, x) =>
    rows.reduce((column, row, y) => (row[x] === "#" ? column | (1 << (top + y)) : column), 0),
  );
}

export function shapeOf({ width, dots }: { width: number; dots: Uint8Array }): Shape {
  const shape = new Array<number>(width).fill(0);
  for (let at = 0; at < dots.length; at++) if (dots[at]) shape[at % width]! |= 1 << (at / width);
  return shape;
}

export const HALF_DOT_COLUMNS = 9;

/**
 * Spreads a glyph's 8 columns over the 9 of a draft letter, where a pin cannot strike two running. A stroke across
 * keeps both of its ends, and every second dot between them.
 */
export function onHalfDots(shape: Shape): Shape {
  // Most letters leave the first and last columns empty, and can use their room.
  const [left, right] = [shape[0] ? 0 : 1, shape[7] ? 7 : 6];
  const place = (x: number) => Math.round(((x - left) * (HALF_DOT_COLUMNS - 1)) / (right - left));
  const result = new Array<number>(HALF_DOT_COLUMNS).fill(0);
  shape.forEach((column, first) => {
    // The rows in which a stroke begins here, and has not yet ended.
    let open = column & ~(shape[first - 1] ?? 0);
    for (let last = first; open; last++) {
      const ending = open & ~(shape[last + 1] ?? 0);
      const [from, to] = [place(first), place(last)];
      for (let x = from; x <= to; x += 2) result[x > from && x + 1 === to ? to : x]! |= ending;
      open &= ~ending;
    }
  });
  return result;
}
