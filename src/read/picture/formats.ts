/** The formats that hold pixels, each with a small library that loads on first use. */
import { inflateSync } from "node:zlib";
import { METRES_PER_INCH } from "../../model/units.js";
import { LIMITS } from "../limits.js";
import { unpack } from "./unpack.js";

export interface Header {
  width: number;
  height: number;
  dotsPerInch?: number;
  exif?: Buffer;
}

/** Four bytes a pixel: red, green, blue and alpha. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8Array;
}

interface RasterFormat {
  name: string;
  /** Its first bytes, as Latin-1. */
  signature: RegExp;
  /** Read before the pixels, so that a picture past the limit takes no memory. */
  header(file: Buffer): Header;
  pixels(file: Buffer, header: Header): Promise<Pixels>;
}

type StartWebp = (options: {
  wasmBinary: Uint8Array;
  locateFile(name: string): string;
}) => Promise<{ decode(file: Uint8Array): Pixels | null }>;

const PNG_SIGNATURE_BYTES = 8;
const START_OF_SCAN = 0xda;
const [APP0, APP1] = [0xe0, 0xe1];
/** How many of each unit of a JFIF header make an inch. The first gives only the shape of a pixel. */
const JFIF_UNITS = [0, 1, 2.54];

function pngChunks(file: Buffer, type: string): Buffer[] {
  const chunks: Buffer[] = [];
  for (let at = PNG_SIGNATURE_BYTES; at + 12 <= file.length; at += 12 + file.readUInt32BE(at))
    if (file.toString("latin1", at + 4, at + 8) === type)
      chunks.push(file.subarray(at + 8, at + 8 + file.readUInt32BE(at)));
  return chunks;
}

function pngHeader(file: Buffer): Header {
  const [header, second] = pngChunks(file, "IHDR");
  if (!header || second) throw new Error("not one header");
  const [density] = pngChunks(file, "pHYs");
  return {
    width: header.readUInt32BE(0),
    height: header.readUInt32BE(4),
    dotsPerInch: density?.[8] === 1 ? density.readUInt32BE(0) * METRES_PER_INCH : undefined,
    exif: pngChunks(file, "eXIf")[0],
  };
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
  let dotsPerInch: number | undefined;
  let size: Header | undefined;
  for (let at = 2; file[at + 1] !== START_OF_SCAN;) {
    const marker = file.readUInt8(at + 1);
    if (file[at] !== 0xff || marker === 0xff) {
      at++;
      continue;
    }
    const body = file.subarray(at + 4, at + 2 + file.readUInt16BE(at + 2));
    if (marker === APP1 && body.toString("latin1", 0, 4) === "Exif") exif ??= body.subarray(6);
    if (marker === APP0 && body.toString("latin1", 0, 4) === "JFIF")
      dotsPerInch = body.readUInt16BE(8) * (JFIF_UNITS[body[7]!] ?? 0);
    // C0 to CF start a frame, except for C4, C8 and CC.
    if (marker >> 4 === 0xc && (marker === 0xc0 || marker % 4 !== 0))
      size ??= { height: body.readUInt16BE(1), width: body.readUInt16BE(3) };
    at += 4 + body.length;
  }
  if (!size) throw new Error("no frame");
  return { ...size, dotsPerInch, exif };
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

function gifHeader(file: Buffer): Header {
  return { width: file.readUInt16LE(6), height: file.readUInt16LE(8) };
}

/** The first frame, on a transparent ground. */
async function gifPixels(file: Buffer, { width, height }: Header): Promise<Pixels> {
  const { GifReader } = await import("omggif");
  const reader = new GifReader(file);
  const frame = reader.frameInfo(0);
  if (frame.x + frame.width > width || frame.y + frame.height > height) throw new Error("a frame too large");
  if (frame.data_offset + frame.data_length > file.length) throw new Error("cut short");
  const data = new Uint8Array(width * height * 4);
  // omggif reports faulty data with console.log, which would mix with the pages on standard output.
  const { log } = console;
  console.log = (fault: string) => {
    throw new Error(fault);
  };
  try {
    reader.decodeAndBlitFrameRGBA(0, data);
  } finally {
    console.log = log;
  }
  return { width, height, data };
}

function bmpHeader(file: Buffer): Header {
  // A negative height means that the rows run from the top.
  const [width, height] = [file.readInt32LE(18), Math.abs(file.readInt32LE(22))];
  return { width, height, dotsPerInch: file.readInt32LE(38) * METRES_PER_INCH };
}

async function bmpPixels(file: Buffer): Promise<Pixels> {
  const { decode } = await import("bmp-ts");
  const { width, height, data } = decode(file, { toRGBA: true });
  // Most BMP files have no alpha, which the decoder gives as 0 throughout.
  if (data.every((value, at) => at % 4 < 3 || value === 0))
    for (let at = 3; at < data.length; at += 4) data[at] = 255;
  return { width, height, data };
}

/** RFC 9649: the first chunk is the extended header, a lossless image or a lossy one. */
function webpHeader(file: Buffer): Header {
  const chunk = file.toString("latin1", 12, 16);
  if (chunk === "VP8X") return { width: file.readUIntLE(24, 3) + 1, height: file.readUIntLE(27, 3) + 1 };
  if (chunk !== "VP8L")
    return { width: file.readUInt16LE(26) & 0x3fff, height: file.readUInt16LE(28) & 0x3fff };
  const bits = file.readUInt32LE(21);
  return { width: (bits & 0x3fff) + 1, height: ((bits >> 14) & 0x3fff) + 1 };
}

async function webpPixels(file: Buffer): Promise<Pixels> {
  const { default: start } = await import("@jsquash/webp/codec/dec/webp_dec.js");
  const wasmBinary = await unpack("webp");
  // Each picture has a decoder of its own, since WebAssembly never gives memory back.
  const decoder = await (start as unknown as StartWebp)({ wasmBinary, locateFile: (name) => name });
  const pixels = decoder.decode(file);
  if (!pixels) throw new Error("not decoded");
  return pixels;
}

export const RASTER_FORMATS: RasterFormat[] = [
  { name: "PNG", signature: /^\x89PNG\r\n\x1a\n/, header: pngHeader, pixels: pngPixels },
  { name: "JPEG", signature: /^\xff\xd8\xff/, header: jpegHeader, pixels: jpegPixels },
  { name: "GIF", signature: /^GIF8[79]a/, header: gifHeader, pixels: gifPixels },
  { name: "BMP", signature: /^BM/, header: bmpHeader, pixels: bmpPixels },
  { name: "WebP", signature: /^RIFF[^]{4}WEBP/, header: webpHeader, pixels: webpPixels },
];
