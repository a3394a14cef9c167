// How a glyph of the bitmap font is given a style and a size. profiles/encode/glyph-graphics.ts states the rules.
import type { Style } from "../model/page.js";

export function restyle<Dots extends { width: number; height: number; dots: Uint8Array }>(
  glyph: Dots,
  { italic, bold, underline }: Style,
): Dots {
  const { width, height } = glyph;
  const ink = (x: number, y: number) => x >= 0 && x < width && glyph.dots[y * width + x] === 1;
  const slanted = (x: number, y: number) =>
    italic && y < height / 2 ? x < width && (ink(x - 1, y) || (x === width - 1 && ink(x, y))) : ink(x, y);
  const thick = (x: number, y: number) =>
    slanted(x, y) || (!!bold && slanted(x - 1, y) && !slanted(x + 1, y));
  const isInk = (x: number, y: number) => thick(x, y) || (!!underline && y === height - 1);
  return { ...glyph, dots: glyph.dots.map((_, at) => (isInk(at % width, Math.floor(at / width)) ? 1 : 0)) };
}

export function sampled(index: number, sourceSize: number, targetSize: number): number {
  return Math.floor(((index + 0.5) * sourceSize) / targetSize);
}
