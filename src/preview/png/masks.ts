import { emptyMask, type Mask } from "../../font/outline.js";
import type { DotsMark } from "../../model/paper.js";

function addBox(mask: Mask, left: number, top: number, right: number, bottom: number): void {
  for (let y = Math.floor(top); y < bottom; y++) {
    const height = Math.min(bottom, y + 1) - Math.max(top, y);
    const row = (y - mask.top) * mask.width - mask.left;
    for (let x = Math.floor(left); x < right; x++)
      mask.coverage[row + x]! += height * (Math.min(right, x + 1) - Math.max(left, x));
  }
}

export function boxMask(left: number, top: number, width: number, height: number): Mask {
  const mask = emptyMask(left, top, left + width, top + height);
  addBox(mask, left, top, left + width, top + height);
  return mask;
}

export function discMask(centreX: number, centreY: number, radius: number): Mask {
  const mask = emptyMask(centreX - radius, centreY - radius, centreX + radius, centreY + radius);
  for (let at = 0; at < mask.coverage.length; at++) {
    const [x, y] = [mask.left + (at % mask.width) + 0.5, mask.top + Math.floor(at / mask.width) + 0.5];
    mask.coverage[at] = Math.max(0, Math.min(1, radius + 0.5 - Math.hypot(x - centreX, y - centreY)));
  }
  return mask;
}

/** Graphics whose first dot is at `left` and `top`. Each dot inks the area from itself to the next. */
export function dotsMask(mark: DotsMark, left: number, top: number, pixelsPerInch: number): Mask {
  const x = (column: number) => left + column * mark.dotWidth * pixelsPerInch;
  const y = (row: number) => top + row * mark.dotHeight * pixelsPerInch;
  const mask = emptyMask(left, top, x(mark.columns), y(mark.rows));
  for (let row = 0; row < mark.rows; row++)
    for (let column = 0; column < mark.columns; column++) {
      const from = column;
      while (column < mark.columns && mark.dots[row * mark.columns + column]) column++;
      if (column > from) addBox(mask, x(from), y(row), x(column), y(row + 1));
    }
  return mask;
}
