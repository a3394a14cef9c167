/** Fetches a reading that the user named by its web address, and its pictures. No other reading touches the network. */
import { isUtf8 } from "node:buffer";
import type { Document, Image } from "../../model/document.js";
import { errorMessage, PlatenError, type Warn } from "../../model/errors.js";
import { eachBlockAndNote } from "../../model/walk.js";
import { oneLine } from "../../text/controls.js";
import { MEGABYTE } from "../limits.js";
import { download, type Download, type DownloadOptions } from "./download.js";
import type { Fetched } from "./fetched.js";

/** Room for a scanned paper on a slow line. */
const READING = { mostBytes: 64 * MEGABYTE, seconds: 60 };
const PICTURE = { mostBytes: 16 * MEGABYTE, seconds: 20 };
const ALL_PICTURES = { count: 100, bytes: 64 * MEGABYTE, seconds: 120 };

type FetchOptions = Pick<DownloadOptions, "signal" | "network">;

/** An address without its password, query and fragment. */
function shown(address: string): string {
  return oneLine(address.replace(/(?<=\/\/)[^/]*@|[?#].*/gs, ""));
}

/** The charset that the server names. As in a file, valid UTF-8 and a byte-order mark count for more. */
function statedEncoding({ type, content }: Download): string | undefined {
  const label = /^text\/.*charset\s*=\s*"?([\w-]+)/i.exec(type)?.[1];
  if (!label || /^utf/i.test(label) || isUtf8(content) || /^(fffe|feff)/.test(content.toString("hex", 0, 2)))
    return;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

export async function fetchReading(address: string, options: FetchOptions = {}): Promise<Fetched> {
  const got = await download(address, { ...READING, ...options, fromPublic: false }).catch((cause) => {
    const advice = "Check the address, or save the page from a browser and name the file.";
    const message = `cannot fetch ${shown(address)}: ${oneLine(errorMessage(cause))}. ${advice}`;
    throw new PlatenError(options.signal?.aborted ? "interrupted" : "input", message, { cause });
  });
  const { content, url, type, isPublic } = got;
  // Links are resolved against this address, and printed.
  url.username = url.password = "";
  const isHtml = /html/i.test(type) && /^\W*</.test(content.toString("latin1", 0, 1024));
  const from = isHtml ? "html" : undefined;
  return { content, name: shown(url.href), url: url.href, from, encoding: statedEncoding(got), isPublic };
}

/** Gives each picture its bytes, so that none is left with a path. One that cannot be had gives way to its description. */
export async function fetchPictures(
  document: Document,
  { url, isPublic }: Pick<Fetched, "url" | "isPublic">,
  { warn, ...options }: FetchOptions & { warn: Warn },
): Promise<void> {
  const bySource = new Map<string, Image[]>();
  eachBlockAndNote(document, (block) => {
    if (block.kind !== "image" || typeof block.source !== "string" || /^data:/i.test(block.source)) return;
    if (!bySource.has(block.source)) bySource.set(block.source, []);
    bySource.get(block.source)!.push(block);
  });
  const deadline = Date.now() + ALL_PICTURES.seconds * 1000;
  let [count, bytes] = [0, 0];
  const fetchOne = async (source: string) => {
    if (++count > ALL_PICTURES.count || bytes > ALL_PICTURES.bytes || Date.now() > deadline)
      throw new Error("the page's pictures are past the limit of their number, size or time");
    const address = URL.canParse(source, url) ? new URL(source, url).href : "";
    const { content } = await download(address, { ...PICTURE, ...options, fromPublic: isPublic });
    bytes += content.length;
    return content;
  };
  const failures = new Map<string, number>();
  for (const [source, images] of bySource) {
    const content = await fetchOne(source).catch((cause) => {
      if (options.signal?.aborted) throw new PlatenError("interrupted", "fetching was cancelled.", { cause });
      failures.set(errorMessage(cause), (failures.get(errorMessage(cause)) ?? 0) + 1);
      return new Uint8Array();
    });
    for (const image of images) image.source = content;
  }
  for (const [cause, times] of failures)
    warn(`${times === 1 ? "a picture" : `${times} pictures`} could not be fetched: ${oneLine(cause)}.`);
}
