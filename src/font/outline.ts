// Fills the outlines of a letter on a grid of pixels.
import type { Font } from "fontkit";
import type { Letter } from "./letter.js";

/** How much of each pixel in a box is inked, from 0 to 1, row by row. The box is in whole pixels. */
export interface Mask {
  left: number;
  top: number;
  width: number;
  height: number;
  coverage: Float32Array;
}

type Point = [x: number, y: number];

/** How far DejaVu's oblique faces lean for each unit of height: 11 degrees. */
export const SLANT = 0.194;
/** Lines for each curve: enough for type under a hundred pixels high. */
const CURVE_STEPS = 6;
/** How far a letter is smeared to make it bold, in ems. */
const EMBOLDENING = 0.05;

export function emptyMask(left: number, top: number, right: number, bottom: number): Mask {
  [left, top] = [Math.floor(left), Math.floor(top)];
  const [width, height] = [Math.ceil(right) - left + 1, Math.ceil(bottom) - top];
  return { left, top, width, height, coverage: new Float32Array(width * height) };
}

/** A glyph's closed outlines, in font units. TrueType has only lines and quadratic curves. */
function polygons(font: Font, id: number): Point[][] {
  const result: Point[][] = [];
  for (const { command, args } of font.getGlyph(id).path.commands) {
    const [x1, y1, x2, y2] = args as [number, number, number, number];
    if (command === "moveTo") result.push([[x1, y1]]);
    const points = result.at(-1)!;
    if (command === "lineTo") points.push([x1, y1]);
    if (command !== "quadraticCurveTo") continue;
    const [x0, y0] = points.at(-1)!;
    for (let step = 1; step <= CURVE_STEPS; step++) {
      const t = step / CURVE_STEPS;
      const [a, b, c] = [(1 - t) ** 2, 2 * t * (1 - t), t ** 2];
      points.push([a * x0 + b * x1 + c * x2, a * y0 + b * y1 + c * y2]);
    }
  }
  return result;
}

/**
 * Adds the change in coverage that an edge makes from each pixel to the next, so that a running sum along a row
 * gives the signed area inside the outline. The edge is taken in steps of under a quarter of a pixel.
 */
function addEdge(mask: Mask, [x0, y0]: Point, [x1, y1]: Point): void {
  const slope = (x1 - x0) / (y1 - y0);
  for (let y = Math.min(y0, y1), end = Math.max(y0, y1); y < end;) {
    const row = Math.floor(y);
    const next = Math.min(end, row + 1, y + Math.max(0.01, 0.25 / Math.abs(slope)));
    const x = Math.max(0, x0 + ((y + next) / 2 - y0) * slope - mask.left);
    const at = (row - mask.top) * mask.width + Math.floor(x);
    const area = y1 > y0 ? next - y : y - next;
    mask.coverage[at]! += area * (1 - (x % 1));
    mask.coverage[at + 1]! += area * (x % 1);
    y = next;
  }
}

/** A letter whose origin is at `x` on the line y = 0, with an em of the given size in pixels. */
export function letterMask(letter: Letter, x: number, em: { width: number; height: number }): Mask {
  const { font } = letter;
  const slant = letter.slant ? SLANT : 0;
  const strikes = letter.embolden ? [x, x + EMBOLDENING * em.width] : [x];
  const shapes = strikes.flatMap((origin) =>
    letter.parts.map((part) =>
      polygons(font, part.id).map((polygon) =>
        polygon.map(([unitsX, unitsY]): Point => {
          const up = unitsY / font.unitsPerEm + part.y;
          return [
            origin + (unitsX / font.unitsPerEm + part.x + up * slant) * em.width,
            -up * letter.height * em.height,
          ];
        }),
      ),
    ),
  );
  let [left, top, right, bottom] = [x, 0, x, 0];
  for (const [x, y] of shapes.flat(2))
    [left, top, right, bottom] = [
      Math.min(left, x),
      Math.min(top, y),
      Math.max(right, x),
      Math.max(bottom, y),
    ];

  const mask = emptyMask(left, top, right + 1, bottom);
  for (const polygon of shapes.flat())
    polygon.forEach((point, index) => addEdge(mask, polygon.at(index - 1)!, point));
  for (let at = 0, sum = 0; at < mask.coverage.length; at++) {
    sum += mask.coverage[at]!;
    mask.coverage[at] = Math.min(1, Math.abs(sum));
  }
  return mask;
}
