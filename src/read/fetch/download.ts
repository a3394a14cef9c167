/** One HTTP download, through its redirects and within limits. Its errors give a cause that can follow a colon. */
import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import { isIP } from "node:net";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { errorCode, errorMessage } from "../../model/errors.js";
import { isPrivateAddress } from "./private-addresses.js";
import { megabytes } from "../limits.js";

const MOST_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
const HEADERS = {
  "user-agent": "Mozilla/5.0 (compatible; platen)",
  accept: "*/*",
  "accept-encoding": "gzip",
};
const CAUSES: [RegExp, string][] = [
  [/ENOTFOUND|EAI_AGAIN/, "its host was not found"],
  [/ECONNREFUSED/, "its host refused the connection"],
  [/UNREACH|ETIMEDOUT/, "its host cannot be reached"],
  [/ECONNRESET|PREMATURE|Z_BUF_ERROR/, "the connection ended before all of it had come"],
];

/** How names become addresses, and which addresses are private. Tests give their own. */
export interface Network {
  resolve(host: string): Promise<LookupAddress[]>;
  isPrivate(address: string): boolean;
}

const REAL_NETWORK: Network = { resolve: (host) => lookup(host, { all: true }), isPrivate: isPrivateAddress };

export interface DownloadOptions {
  mostBytes: number;
  seconds: number;
  /** Whether the address came from the public web, which must not make platen call a private one. */
  fromPublic: boolean;
  signal?: AbortSignal;
  network?: Network;
}

export interface Download {
  content: Buffer;
  /** Where the redirects ended. */
  url: URL;
  type: string;
  /** Whether it, or a redirect to it, came from the public web. */
  isPublic: boolean;
}

function request(url: URL, addresses: LookupAddress[], signal: AbortSignal): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const options: http.RequestOptions = {
      headers: HEADERS,
      agent: false,
      signal,
      // The connection goes to the addresses that were checked. A second look-up could give others.
      lookup: (_host, { all }, done) =>
        process.nextTick(() =>
          all ? done(null, addresses) : done(null, addresses[0]!.address, addresses[0]!.family),
        ),
    };
    (url.protocol === "https:" ? https : http).get(url, options, resolve).on("error", reject);
  });
}

async function readBody(response: IncomingMessage, mostBytes: number): Promise<Buffer> {
  const packing = response.headers["content-encoding"]?.toLowerCase() ?? "";
  if (/^(br|deflate|zstd|compress)$/.test(packing)) throw new Error(`it is packed with ${packing}`);
  // The loop below meets any error, since `pipeline` passes it on to the last stream.
  const body = packing.endsWith("gzip") ? pipeline(response, createGunzip(), () => {}) : response;
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of body) {
    if ((bytes += chunk.length) > mostBytes) throw new Error(`it is larger than ${megabytes(mostBytes)}`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function follow(start: string, options: DownloadOptions, signal: AbortSignal): Promise<Download> {
  const { mostBytes, network = REAL_NETWORK } = options;
  let isPublic = options.fromPublic;
  let address = start;
  let from: URL | undefined;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const url: URL | undefined = URL.canParse(address, from?.href) ? new URL(address, from) : undefined;
    if (!url || !/^https?:$/.test(url.protocol)) throw new Error("it does not lead to a web address");
    const host = url.hostname.replace(/^\[|\]$/g, "");
    const addresses = isIP(host) ? [{ address: host, family: isIP(host) }] : await network.resolve(host);
    const areas = addresses.map((each) => network.isPrivate(each.address));
    if (isPublic && areas.includes(true)) throw new Error("a public page may not lead to a private address");
    isPublic ||= areas.includes(false);

    signal.throwIfAborted();
    const response = await request(url, addresses, signal);
    try {
      const { statusCode = 0, headers } = response;
      if (REDIRECTS.includes(statusCode) && headers.location) [address, from] = [headers.location, url];
      else if (statusCode !== 200 && statusCode !== 203)
        throw new Error(`its server answered ${statusCode} ${http.STATUS_CODES[statusCode] ?? ""}`.trim());
      else
        return {
          content: await readBody(response, mostBytes),
          url,
          type: headers["content-type"] ?? "",
          isPublic,
        };
    } finally {
      response.destroy();
    }
  }
  throw new Error(`it redirects more than ${MOST_REDIRECTS} times`);
}

export async function download(address: string, options: DownloadOptions): Promise<Download> {
  const stop = new AbortController();
  const cancel = () => stop.abort(new Error("it was cancelled"));
  const tooSlow = () => stop.abort(new Error(`it took more than ${Math.ceil(options.seconds)} seconds`));
  // Looking up a name cannot be stopped, so the download is raced against this.
  const stopped = new Promise<never>((_, reject) => (stop.signal.onabort = () => reject(stop.signal.reason)));
  const timer = setTimeout(tooSlow, options.seconds * 1000);
  options.signal?.addEventListener("abort", cancel);
  if (options.signal?.aborted) cancel();
  try {
    return await Promise.race([stopped, follow(address, options, stop.signal)]);
  } catch (cause) {
    const known = CAUSES.find(([code]) => code.test(errorCode(cause) ?? ""))?.[1];
    throw new Error(known ?? errorMessage(cause), { cause });
  } finally {
    clearTimeout(timer);
    options.signal?.removeEventListener("abort", cancel);
  }
}
