import { type ClientRequest, type IncomingMessage, request } from "node:http";
import { isIP, type Socket } from "node:net";
import { errorMessage, PlatenError, printerError } from "../../src/model/errors.js";
import { endpointText } from "../address.js";
import { type Attribute, decodeResponse, encodeRequest, type IppResponse } from "./ipp-message.js";
import { Refusal, silent, type TimeLimits } from "./submit.js";
import { connect, established, type Peer } from "../network/tcp.js";
import { interrupted } from "../lifeline.js";

const PIECE_BYTES = 16_384;
const LONGEST_RESPONSE_BYTES = 16 * 2 ** 20;

export interface IppServer extends Peer, TimeLimits {
  /** The resource that requests go to, escaped. */
  path: string;
  /** Present for ipps. `fingerprint` is the SHA-256 of the one certificate to trust, in lower-case hex. */
  tls?: { fingerprint?: string };
}

export interface IppRequest {
  operation: number;
  attributes: Attribute[];
  /** `commit` is called just before the document's last piece goes. */
  document?: { bytes: Uint8Array; commit(): void };
}

/** CUPS calls its domain socket localhost. */
export function hostOf({ endpoint }: IppServer): string {
  return "path" in endpoint ? "localhost" : endpointText(endpoint);
}

/** Checks the certificate before a byte of the request is sent. */
async function secure(plain: Socket, server: IppServer, signal: AbortSignal): Promise<Socket> {
  const host = "host" in server.endpoint ? server.endpoint.host : "localhost";
  const tls = await import("node:tls");
  const servername = isIP(host) ? undefined : host;
  const socket = tls.connect({ socket: plain, host, servername, rejectUnauthorized: false });
  await established(socket, "secureConnect", server, signal);
  const found = socket.getPeerCertificate().fingerprint256?.replaceAll(":", "").toLowerCase();
  const pinned = server.tls?.fingerprint;
  if (pinned ? found === pinned : socket.authorized) return socket;
  socket.destroy();
  const fault = pinned
    ? "is not the one in the address"
    : `is not trusted (${String(socket.authorizationError)})`;
  throw new Refusal(
    `the certificate of ${server.name} ${fault}. CUPS signs its own: if \`openssl x509 -noout -fingerprint -sha256 -in /etc/cups/ssl/NAME.crt\` on the server gives the same digits, end the address with ?fingerprint=${found}.`,
  );
}

function httpRefusal(name: string, status: number): Refusal {
  const causes: Record<number, string> = {
    401: "wants a user name and password. Add its queue to this machine's CUPS and use cups:QUEUE",
    403: "does not allow this. Share the queue on the server, with `cupsctl --share-printers`",
    404: "is no queue. Check the path, which on CUPS is /printers/QUEUE",
    413: "takes no job this large. Print it in parts with `pages`",
    426: "takes only encrypted connections. Use ipps://",
  };
  return new Refusal(
    `${name} ${causes[status] ?? `answered with HTTP status ${status}. Check the address`}.`,
  );
}

async function readResponse(response: IncomingMessage, name: string): Promise<IppResponse> {
  if (response.statusCode !== 200) throw httpRefusal(name, response.statusCode ?? 0);
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((length += chunk.length) > LONGEST_RESPONSE_BYTES) break;
    chunks.push(chunk);
  }
  try {
    if (response.headers["content-type"]?.startsWith("application/ipp"))
      return decodeResponse(Buffer.concat(chunks));
  } catch {
    // A broken message is reported like any other answer that is not IPP.
  }
  throw printerError(`${name} did not answer in IPP. Check the port and the path.`);
}

/** The length is stated, so that a server cannot take a job that was cut short for a whole one. */
async function sendBody(post: ClientRequest, head: Buffer, { document }: IppRequest, progress: () => void) {
  const bytes = document?.bytes ?? new Uint8Array();
  post.setHeader("Content-Length", head.length + bytes.length).write(head);
  let at = 0;
  for (; at + PIECE_BYTES < bytes.length; at += PIECE_BYTES) {
    await new Promise((done) => post.write(bytes.subarray(at, at + PIECE_BYTES), done));
    if (post.destroyed) return;
    progress();
  }
  document?.commit();
  post.end(bytes.subarray(at));
}

/** One request on a connection of its own. */
export async function ippCall(
  server: IppServer,
  call: IppRequest,
  signal: AbortSignal,
): Promise<IppResponse> {
  const { name, path } = server;
  const plain = await connect(server, signal);
  const socket = server.tls ? await secure(plain, server, signal) : plain;
  const headers = { Host: hostOf(server), "Content-Type": "application/ipp" };
  const post = request({ method: "POST", path, headers, createConnection: () => socket });
  const ms = call.document ? server.transferMs : server.answerMs;
  let timer: NodeJS.Timeout | undefined;
  let abort = () => {};
  try {
    return await new Promise((resolve, reject) => {
      post
        .on("error", reject)
        .on("response", (response) => readResponse(response, name).then(resolve, reject));
      timer = setTimeout(() => reject(silent(name, ms)), ms);
      abort = () => reject(interrupted(name));
      if (signal.aborted) return abort();
      signal.addEventListener("abort", abort);
      sendBody(post, encodeRequest(call.operation, call.attributes), call, () => timer?.refresh()).catch(
        reject,
      );
    });
  } catch (cause) {
    if (cause instanceof PlatenError) throw cause;
    const message = `the connection to ${name} broke (${errorMessage(cause)}). Check that an IPP server is running on that port.`;
    throw printerError(message, { cause });
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", abort);
    post.destroy();
    socket.destroy();
  }
}
