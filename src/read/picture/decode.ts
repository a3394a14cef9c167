import { inflateSync } from "node:zlib";
import type { Picture } from "../../model/page.js";
import { LIMITS } from "../limits.js";

interface Header {
  width: number;
  height: number;
  exif?: Buffer;
}

/** Four bytes a pixel: red, green, blue and alpha. */
interface Pixels {
  width: number;
  height: number;
  data: Uint8Array;
}

const PNG_SIGNATURE = "\x89PNG\r\n\x1a\n";
const JPEG_SIGNATURE = "\xff\xd8\xff";
const START_OF_SCAN = 0xda;
const APP1 = 0xe1;
const ORIENTATION_TAG = 0x0112;

function pngChunks(file: Buffer, type: string): Buffer[] {
  const chunks: Buffer[] = [];
  for (let at = PNG_SIGNATURE.length; at + 12 <= file.length; at += 12 + file.readUInt32BE(at))
    if (file.toString("latin1", at + 4, at + 8) === type)
      chunks.push(file.subarray(at + 8, at + 8 + file.readUInt32BE(at)));
  return chunks;
}

function pngHeader(file: Buffer): Header {
  const [header, second] = pngChunks(file, "IHDR");
  if (!header || second) throw new Error("not one header");
  return { width: header.readUInt32BE(0), height: header.readUInt32BE(4), exif: pngChunks(file, "eXIf")[0] };
}

async function pngPixels(file: Buffer, { width, height }: Header): Promise<Pixels> {
  // pngjs inflates an interlaced image without bound, and pads one that ends early. A pixel has at most 8 bytes.
  inflateSync(Buffer.concat(pngChunks(file, "IDAT")), { maxOutputLength: (width * 8 + 8) * height });
  const { PNG } = await import("pngjs");
  // It also refuses bytes after the last chunk, which some programs leave there.
  return PNG.sync.read(file.subarray(0, file.lastIndexOf("IEND") + 8));
}

function jpegHeader(file: Buffer): Header {
  let exif: Buffer | undefined;
  let size: Header | undefined;
  for (let at = 2; file[at + 1] !== START_OF_SCAN;) {
    const marker = file.readUInt8(at + 1);
    if (file[at] !== 0xff || marker === 0xff) {
      at++;
      continue;
    }
    const body = file.subarray(at + 4, at + 2 + file.readUInt16BE(at + 2));
    if (marker === APP1 && body.toString("latin1", 0, 4) === "Exif") exif ??= body.subarray(6);
    // C0 to CF start a frame, except for C4, C8 and CC.
    if (marker >> 4 === 0xc && (marker === 0xc0 || marker % 4 !== 0))
      size ??= { height: body.readUInt16BE(1), width: body.readUInt16BE(3) };
    at += 4 + body.length;
  }
  if (!size) throw new Error("no frame");
  return { ...size, exif };
}

async function jpegPixels(file: Buffer): Promise<Pixels> {
  const { default: jpeg } = await import("jpeg-js");
  // The decoder counts some 30 bytes a pixel against its own limit.
  const limits = {
    maxResolutionInMP: LIMITS.imagePixels / 1e6,
    maxMemoryUsageInMB: (LIMITS.imagePixels * 32) / 1e6,
  };
  return jpeg.decode(file, { useTArray: true, ...limits });
}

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
export async function decodePicture(file: Buffer): Promise<Picture> {
  const opening = file.toString("latin1", 0, 8);
  const isPng = opening === PNG_SIGNATURE;
  if (!isPng && !opening.startsWith(JPEG_SIGNATURE)) throw new Error("it is neither PNG nor JPEG");
  let header: Header;
  try {
    header = isPng ? pngHeader(file) : jpegHeader(file);
    if (header.width * header.height === 0) throw new Error("no pixels");
    if (header.width * header.height <= LIMITS.imagePixels)
      return greyPicture(
        await (isPng ? pngPixels(file, header) : jpegPixels(file)),
        orientation(header.exif),
      );
  } catch (cause) {
    throw new Error(`it is damaged, or a kind of ${isPng ? "PNG" : "JPEG"} that cannot be decoded`, {
      cause,
    });
  }
  throw new Error(
    `its ${header.width} by ${header.height} pixels are more than the limit of ${LIMITS.imagePixels / 1e6} million`,
  );
}
