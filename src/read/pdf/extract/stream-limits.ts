import { createInflateRaw } from "node:zlib";
import { errorCode } from "../../../model/errors.js";
import { checkSize, LIMITS } from "../../limits.js";

/** One stream is the drawing of one page, or one font. pdf.js holds it whole. */
const STREAM_BYTES = 4 * LIMITS.textBytes;
const DICTIONARY_BYTES = 1000;
const NEVER_READ = /\/Subtype\s*\/Image|\/EmbeddedFile/;

/**
 * Inflates the streams that pdf.js will read, keeping none of them, so that a file past the limits is refused before
 * it takes any memory. Returns whether all of them were sound.
 */
export async function checkStreams(bytes: Uint8Array): Promise<boolean> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  let total = 0;
  let sound = true;
  for (let at = file.indexOf("stream"); at >= 0; at = file.indexOf("stream", at)) {
    const before = file.toString("latin1", Math.max(at - DICTIONARY_BYTES, 0), at);
    const dictionary = before.slice(before.lastIndexOf("obj") + 1);
    at += "stream".length;
    if (!dictionary.trimEnd().endsWith(">>")) continue;
    const start = at + (file[at] === 0x0d && file[at + 1] === 0x0a ? 2 : 1);
    const end = file.indexOf("endstream", start);
    at = end < 0 ? file.length : end + "endstream".length;
    if (!/\/Filter[\s[]*\/Fl/.test(dictionary) || NEVER_READ.test(dictionary)) continue;
    let size = 0;
    try {
      // Past the two bytes of the zlib header, since readers overlook a wrong checksum.
      for await (const chunk of createInflateRaw({ chunkSize: 1 << 18 }).end(file.subarray(start + 2, at))) {
        size += chunk.length;
        if (size > STREAM_BYTES) break;
      }
    } catch (error) {
      if (errorCode(error) === "Z_DATA_ERROR") sound = false;
    }
    checkSize(size, STREAM_BYTES, "unpacked content of a page of the PDF");
    checkSize((total += size), LIMITS.unpackedBytes, "unpacked PDF");
  }
  // Encrypted streams do not inflate until pdf.js has deciphered them.
  return sound || file.includes("/Encrypt");
}
