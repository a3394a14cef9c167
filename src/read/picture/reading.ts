/** A picture file as a reading of its own. */
import type { Document, Image } from "../../model/document.js";
import { errorMessage, inputError } from "../../model/errors.js";
import type { ReadOptions } from "../options.js";
import { decodePicture } from "./decode.js";

export async function readPicture(bytes: Uint8Array, { warn }: ReadOptions): Promise<Document> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const { picture, inches, undrawn } = await decodePicture(file).catch((cause: unknown) => {
    const message = `the picture cannot be printed: ${errorMessage(cause)}. Save it again as a PNG or JPEG.`;
    throw inputError(message, { cause });
  });
  for (const what of undrawn) warn(`the picture is drawn without ${what}.`);
  const image: Image = {
    kind: "image",
    alt: "",
    source: bytes,
    picture,
    ...(inches && { width: { inches } }),
  };
  return { metadata: {}, blocks: [image], notes: new Map() };
}
