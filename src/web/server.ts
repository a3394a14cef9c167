// The HTTP side of the page, and the guards that keep everyone else out.
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import files from "#data/page";
import { errorCode, errorMessage, PlatenError } from "../model/errors.js";
import { type Answers, answers, type Desk } from "./calls.js";
import type { Drawing } from "./protocol.js";
import { errorForPage, refuse } from "./wording.js";

const LOOPBACK = "127.0.0.1";
/** Far more than any order needs. */
const MOST_CALL_BYTES = 1024 * 1024;

const HEADERS = {
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  "x-content-type-options": "nosniff",
  "cross-origin-resource-policy": "same-origin",
  "cross-origin-opener-policy": "same-origin",
  "referrer-policy": "same-origin",
  "cache-control": "no-store",
};

const TEXT = "text/plain; charset=utf-8";
const FILES = new Map<string, [type: string, content: string]>([
  ["/", ["text/html; charset=utf-8", files.html]],
  ["/page.js", ["text/javascript; charset=utf-8", files.script]],
  ["/page.css", ["text/css; charset=utf-8", files.style]],
  ["/icon.svg", ["image/svg+xml", files.icon]],
]);

function send(response: ServerResponse, status: number, type: string, body: string | Uint8Array): void {
  response.writeHead(status, { ...HEADERS, "content-type": type }).end(body);
}

function sendResult(response: ServerResponse, result: unknown): void {
  if (result instanceof Uint8Array) return send(response, 200, "application/octet-stream", result);
  const { png, ...facts } = (result ?? {}) as Partial<Drawing>;
  if (!png) return send(response, 200, "application/json", JSON.stringify(result));
  const head = Buffer.from(`${JSON.stringify(facts)}\n`);
  send(response, 200, "application/x.platen-drawing", Buffer.concat([head, png]));
}

/** Why a request is turned away, if it is. */
function refusal({ headers, socket }: IncomingMessage, given: string, token: string): string | undefined {
  // Another site's name can be made to point at this machine, and would then count as the page's own origin.
  const own = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!own.includes(headers.host ?? "")) return "This page answers only to its own address.";
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`)
    return "This page takes no request from another site.";
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  if (a.length === b.length && timingSafeEqual(a, b)) return undefined;
  return "Open the whole address that platen serve printed, token and all. It is a new one each time.";
}

async function readJson(request: IncomingMessage): Promise<object> {
  let text = "";
  for await (const chunk of request.setEncoding("utf8").iterator({ destroyOnReturn: false })) {
    text += chunk;
    if (text.length > MOST_CALL_BYTES) refuse("the request is too large.");
  }
  try {
    return Object(JSON.parse(text)) as object;
  } catch {
    return refuse("the request is not JSON.");
  }
}

export async function startServer(desk: Desk, port: number): Promise<{ address: string; close(): void }> {
  const token = randomBytes(24).toString("base64url");
  const calls = answers(desk);

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [path = "", ...rest] = request.url!.split("?");
    const query = new URLSearchParams(rest.join("?"));
    const why = refusal(request, query.get("token") ?? "", token);
    if (why) return send(response.setHeader("connection", "close"), 403, TEXT, `${why}\n`);

    const file = request.method === "GET" && FILES.get(path);
    if (file) return send(response, 200, file[0], file[1].replaceAll("{{token}}", token));
    const name = request.method === "POST" && path.startsWith("/api/") ? path.slice("/api/".length) : "";
    if (name === "upload") {
      const content = request.iterator({ destroyOnReturn: false });
      return sendResult(response, await desk.uploads.add(query.get("name") ?? "", content));
    }
    if (!Object.hasOwn(calls, name)) return send(response, 404, TEXT, "There is nothing here.\n");
    // The page closes a request that has gone stale.
    const stale = new AbortController();
    response.on("close", () => stale.abort());
    sendResult(
      response,
      await calls[name as keyof Answers]((await readJson(request)) as never, stale.signal),
    );
  }

  const server = createServer((request, response) =>
    answer(request, response).catch((error: unknown) => {
      // A browser shows no answer until it has sent all that it meant to.
      request.resume();
      send(response, error instanceof PlatenError ? 400 : 500, TEXT, errorForPage(error));
    }),
  );
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (cause) {
    const reason = errorCode(cause) === "EADDRINUSE" ? "it is in use" : errorMessage(cause);
    refuse(`cannot listen on port ${port}: ${reason}. Leave out the port, to take a free one.`);
  }
  return {
    address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${token}`,
    close: () => server.close().closeAllConnections(),
  };
}
