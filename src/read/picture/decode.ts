/** Turns a picture file into grey pixels on white paper, upright. */
import type { Picture } from "../../model/page.js";
import { LIMITS } from "../limits.js";
import { type Header, type Pixels, RASTER_FORMATS } from "./formats.js";

export interface Decoded {
  picture: Picture;
  /** The width that the file states. */
  inches?: number;
  /** What the file has and the picture lacks, each as a noun phrase. */
  undrawn: string[];
}

const ORIENTATION_TAG = 0x0112;
/** Programs write 72 or 96 where nobody chose a resolution, so only a higher one states a size. */
const SCREEN_DOTS_PER_INCH = 96;
/** An SVG's root may follow a long licence comment. */
const SVG_HEAD_BYTES = 20_000;

/** From the first directory of a TIFF structure. Upright, 1, where it is absent or cut short. */
function orientation(exif: Buffer | undefined): number {
  if (!exif || exif.length < 8) return 1;
  const read = (at: number, bytes: number) =>
    at + bytes > exif.length ? 0 : exif[0] === 0x49 ? exif.readUIntLE(at, bytes) : exif.readUIntBE(at, bytes);
  const directory = read(4, 4);
  for (let index = 0; index < read(directory, 2); index++) {
    const entry = directory + 2 + 12 * index;
    if (read(entry, 2) === ORIENTATION_TAG) return read(entry + 8, 2);
  }
  return 1;
}

function greyPicture({ width, height, data }: Pixels, turn: number): Picture {
  const transposed = [5, 6, 7, 8].includes(turn);
  const mirrorX = [2, 3, 7, 8].includes(turn);
  const mirrorY = [3, 4, 6, 7].includes(turn);
  const grey = new Uint8Array(width * height);
  for (let y = 0, from = 0; y < height; y++) {
    const row = mirrorY ? height - 1 - y : y;
    for (let x = 0; x < width; x++, from += 4) {
      const column = mirrorX ? width - 1 - x : x;
      // The luma of ITU-R BT.601.
      const luma = 0.299 * data[from]! + 0.587 * data[from + 1]! + 0.114 * data[from + 2]!;
      const onWhite = 255 - ((255 - luma) * data[from + 3]!) / 255;
      grey[transposed ? column * height + row : row * width + column] = Math.round(onWhite);
    }
  }
  return transposed ? { width: height, height: width, grey } : { width, height, grey };
}

/** Throws an error whose message says what is wrong with the image. */
export async function decodePicture(file: Buffer): Promise<Decoded> {
  const head = file.toString("latin1", 0, SVG_HEAD_BYTES);
  const format = RASTER_FORMATS.find(({ signature }) => signature.test(head));
  if (!format) {
    if (!/<svg[\s>]/.test(head)) throw new Error("it is not PNG, JPEG, GIF, BMP, WebP or SVG");
    const { pixels, ...facts } = await (await import("./svg.js")).drawSvg(file);
    return { picture: greyPicture(pixels, 1), ...facts };
  }
  let header: Header;
  try {
    header = format.header(file);
    if (!(header.width * header.height > 0)) throw new Error("no pixels");
    if (header.width * header.height <= LIMITS.imagePixels) {
      const picture = greyPicture(await format.pixels(file, header), orientation(header.exif));
      const density = Math.round(header.dotsPerInch ?? 0);
      return {
        picture,
        undrawn: [],
        ...(density > SCREEN_DOTS_PER_INCH && { inches: picture.width / density }),
      };
    }
  } catch (cause) {
    throw new Error(`it is damaged, or a kind of ${format.name} that cannot be decoded`, { cause });
  }
  throw new Error(`it has more than the limit of ${LIMITS.imagePixels / 1e6} million pixels`);
}
