import type { Picture } from "../../model/page.js";
import type { Mask } from "../../font/outline.js";

export interface Canvas extends Picture {
  pixelsPerInch: number;
}

/** Greys, from 0 for black to 255 for white. */
export const SHADE = { desk: 132, shadow: 96, perforation: 176, paper: 252, ink: 20 };

/** Shades of anti-aliasing. More cannot be seen, and they make the file larger. */
const LEVELS = 8;

/**
 * Adds `change` to each pixel in proportion to the mask, which is moved by whole pixels. Because it adds, shapes
 * that meet inside a pixel leave no seam.
 */
export function stamp(canvas: Picture, mask: Mask, change: number, moveX = 0, moveY = 0): void {
  const [left, top] = [mask.left + moveX, mask.top + moveY];
  const [fromX, toX] = [Math.max(0, -left), Math.min(mask.width, canvas.width - left)];
  for (let y = Math.max(0, -top); y < Math.min(mask.height, canvas.height - top); y++)
    for (let x = fromX; x < toX; x++) {
      const level = Math.round(mask.coverage[y * mask.width + x]! * LEVELS);
      if (level === 0) continue;
      const at = (top + y) * canvas.width + left + x;
      canvas.grey[at] = Math.max(
        SHADE.ink,
        Math.min(SHADE.paper, canvas.grey[at]! + (change * level) / LEVELS),
      );
    }
}

/** Fills a box of whole pixels that lies within the canvas. */
export function fillBox(
  canvas: Picture,
  shade: number,
  left: number,
  top: number,
  width: number,
  height: number,
) {
  for (let y = top; y < top + height; y++)
    canvas.grey.fill(shade, y * canvas.width + left, y * canvas.width + left + width);
}
