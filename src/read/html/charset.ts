import type { Warn } from "../../model/errors.js";
import { decodeText } from "../encoding/decode.js";

// The standard asks for the first 1024 bytes, but saved pages often have a long comment or script before it.
const HEAD_BYTES = 32 * 1024;
const DECLARATION =
  /<!--[^]*?(?:-->|$)|(?:<\?xml\s[^<>]{0,100}?encoding|<meta\s[^<>]{0,200}?charset)\s*=\s*["']?\s*([\w.:-]+)/gi;

/** Decodes HTML or XML by the charset that it declares. */
export function decodeMarkup(bytes: Uint8Array, options: { encoding?: string; warn: Warn }): Promise<string> {
  const head = Buffer.from(bytes.subarray(0, HEAD_BYTES)).toString("latin1");
  const label = [...head.matchAll(DECLARATION)].find((match) => match[1])?.[1];
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  const declared = label && /^(utf-?16|unicode$)/i.test(label) ? "utf-8" : label;
  return decodeText(bytes, { ...options, declared });
}
