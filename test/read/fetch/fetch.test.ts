import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { download } from "../../../src/read/fetch/download.js";
import { fetchPictures, fetchReading } from "../../../src/read/fetch/index.js";
import { isPrivateAddress } from "../../../src/read/fetch/private-addresses.js";

let site;
let port;
let asked = [];
const server = createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url, site);
  asked.push(pathname);
  const send = (headers, body, status = 200) => response.writeHead(status, headers).end(body);
  if (pathname === "/page")
    send({ "content-type": "text/html; charset=koi8-r" }, Buffer.from("<p>\xc1", "latin1"));
  else if (pathname === "/go") send({ location: searchParams.get("to") }, "", 302);
  else if (pathname === "/ring") send({ location: "/ring" }, "", 301);
  else if (pathname === "/packed") send({ "content-encoding": "gzip" }, gzipSync(Buffer.alloc(2 ** 21)));
  else if (pathname === "/cut")
    response.writeHead(200, { "content-length": 9 }).write("a", () => response.destroy());
  else if (pathname === "/endless") response.write("a");
  else if (pathname.endsWith(".png")) send({}, "picture");
  else send({}, "", 404);
});
beforeAll(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  port = server.address().port;
  site = `http://127.0.0.1:${port}`;
});
beforeEach(() => void (asked = []));
afterAll(() => void server.close().closeAllConnections());

/** Every name leads to the test's own server, which counts as private when it was last reached as "inside". */
function twoAreas() {
  let host;
  return {
    resolve: async (name) => ((host = name), [{ address: "127.0.0.1", family: 4 }]),
    isPrivate: () => host === "inside.test",
  };
}
const limits = { mostBytes: 2 ** 20, seconds: 60, fromPublic: false };

test("a page comes through its redirects, with its format and charset and without the password", async () => {
  const page = await fetchReading(`http://ann:secret@127.0.0.1:${port}/go?to=/page?a=1`);
  expect(page).toMatchObject({
    name: `${site}/page`,
    url: `${site}/page?a=1`,
    from: "html",
    encoding: "koi8-r",
  });
  expect(page.content).toHaveLength(4);
});

test.each([
  ["/gone", /cannot fetch http:.*\/gone: its server answered 404 Not Found\. Check the address/],
  ["/ring", /redirects more than 10 times/],
  ["/go?to=file:///notes.txt", /does not lead to a web address/],
  ["/cut", /ended before all of it had come/],
])("%s is refused", (path, message) => expect(fetchReading(site + path)).rejects.toThrow(message));

test("the size limit holds for what is unpacked, and the time limit for a body that never ends", async () => {
  expect((await download(`${site}/packed`, { ...limits, mostBytes: 2 ** 21 })).content).toHaveLength(2 ** 21);
  await expect(download(`${site}/packed`, limits)).rejects.toThrow("larger than 1 MB");
  await expect(download(`${site}/endless`, { ...limits, seconds: 0.05 })).rejects.toThrow("took more than");
});

test("a cancelled fetch asks for nothing", async () => {
  await expect(fetchReading(`${site}/page`, { signal: AbortSignal.abort() })).rejects.toMatchObject({
    kind: "interrupted",
  });
  expect(asked).toEqual([]);
});

test("a public page cannot redirect to a private address, but the user may name one", async () => {
  const inside = `http://inside.test:${port}/page`;
  const network = twoAreas();
  await expect(fetchReading(`http://outside.test:${port}/go?to=${inside}`, { network })).rejects.toThrow(
    /private address/,
  );
  expect(asked).toEqual(["/go"]);
  expect((await fetchReading(inside, { network })).isPublic).toBe(false);
});

test("pictures are fetched once each, never from a file or a private address, with one warning a cause", async () => {
  const network = twoAreas();
  const page = await fetchReading(`http://outside.test:${port}/page`, { network });
  const inside = `http://inside.test:${port}`;
  const sources = ["a.png", "a.png", "file:///b.png", `${inside}/c.png`, `/go?to=${inside}/d.png`, "data:,e"];
  const blocks = sources.map((source) => ({ kind: "image", alt: "", source }));
  const warnings = [];
  await fetchPictures({ blocks, notes: new Map() }, page, { network, warn: (text) => warnings.push(text) });
  expect(blocks.map(({ source }) => Buffer.from(source).toString())).toEqual([
    "picture",
    "picture",
    "",
    "",
    "",
    "data:,e",
  ]);
  expect(asked).toEqual(["/page", "/a.png", "/go"]);
  expect(warnings).toEqual([
    "a picture could not be fetched: it does not lead to a web address.",
    "2 pictures could not be fetched: a public page may not lead to a private address.",
  ]);
});

test("which addresses are private", () => {
  const inside = `0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 169.254.1.1 172.31.0.1 192.168.1.1 255.255.255.255
    :: ::1 ::ffff:127.0.0.1 ::ffff:a00:1 fd00::1 fe80::1%eth0 ff02::1 64:ff9b::10.0.0.1 64:ff9b::1 2002:a00:1::`;
  expect(inside.split(/\s+/).filter((address) => !isPrivateAddress(address))).toEqual([]);
  expect(
    ["93.184.216.34", "172.32.0.1", "2606:2800::1", "64:ff9b::5db8:d822"].filter(isPrivateAddress),
  ).toEqual([]);
});
