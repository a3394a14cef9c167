import { inputError } from "../../src/model/errors.js";
import type { Picture } from "../../src/model/page.js";
import { type Bitmap, drawBitmap } from "./bitmap.js";

type Size = Omit<Bitmap, "dots">;

const MID_GREY = 128;
const WHITE = 255;

/** The mean grey of the pixels under each dot. */
function resample(picture: Picture, { width, height }: Size): Float32Array {
  const span = (index: number, source: number, target: number) => {
    const start = Math.floor((index * source) / target);
    return [start, Math.max(start + 1, Math.floor(((index + 1) * source) / target))] as const;
  };
  const columns = Array.from({ length: width }, (_, x) => span(x, picture.width, width));
  const grey = new Float32Array(width * height);
  for (let y = 0; y < height; y++) {
    const [top, bottom] = span(y, picture.height, height);
    columns.forEach(([left, right], x) => {
      let sum = 0;
      for (let row = top; row < bottom; row++)
        for (let column = left; column < right; column++) sum += picture.grey[row * picture.width + column]!;
      grey[y * width + x] = sum / ((bottom - top) * (right - left));
    });
  }
  return grey;
}

/** Floyd and Steinberg's error diffusion, turning at the end of each row so that it leaves no slant. */
function dither(grey: Float32Array, { width, height }: Size): Bitmap {
  const dots = new Uint8Array(width * height);
  const spread = (x: number, y: number, error: number) => {
    if (x >= 0 && x < width && y < height) grey[y * width + x]! += error / 16;
  };
  for (let y = 0; y < height; y++) {
    const step = y % 2 === 0 ? 1 : -1;
    for (let x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
      const value = grey[y * width + x]!;
      dots[y * width + x] = value < MID_GREY ? 1 : 0;
      const error = value < MID_GREY ? value : value - WHITE;
      spread(x + step, y, 7 * error);
      spread(x - step, y + 1, 3 * error);
      spread(x, y + 1, 5 * error);
      spread(x + step, y + 1, error);
    }
  }
  return { width, height, dots };
}

function photograph(picture: Picture, box: Size, dotAspect: number): Bitmap {
  const down = Math.min(box.height / picture.height, box.width / picture.width / dotAspect);
  const size = {
    width: Math.max(1, Math.round(picture.width * down * dotAspect)),
    height: Math.max(1, Math.round(picture.height * down)),
  };
  return dither(resample(picture, size), size);
}

/** Makes each square the largest block of whole dots that fits and is as near square as the dots allow. */
function barCode(picture: Picture, box: Size, dotAspect: number): Bitmap {
  for (let down = Math.floor(box.height / picture.height); down > 0; down--) {
    const across = Math.max(1, Math.round(down * dotAspect));
    if (across * picture.width > box.width) continue;
    const ink = (x: number, y: number) =>
      picture.grey[Math.floor(y / down) * picture.width + Math.floor(x / across)]! < MID_GREY;
    return drawBitmap(across * picture.width, down * picture.height, ink);
  }
  throw inputError(
    `a QR code of ${picture.width} squares a side has too few dots to scan. Use a larger page, or print links as notes.`,
  );
}

/** Draws a picture as large as fits in the middle of a box of dots. `dotAspect` is a dot's height over its width. */
export function pictureDots(picture: Picture, box: Size, dotAspect: number): Bitmap {
  const { width, height, dots } = (picture.crisp ? barCode : photograph)(picture, box, dotAspect);
  const left = (box.width - width) >> 1;
  const top = (box.height - height) >> 1;
  const boxed = new Uint8Array(box.width * box.height);
  for (let y = 0; y < height; y++)
    boxed.set(dots.subarray(y * width, (y + 1) * width), (top + y) * box.width + left);
  return { ...box, dots: boxed };
}
