import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { Uploads } from "../../src/web/uploads.js";
import { planOf } from "../../src/web/order.js";
import { desk, listener, SAMPLE } from "../support/cli.js";
import { order, serving } from "./serving.js";

test("every request needs the token, and another server's will not do", async () => {
  const [{ ask, address, search }, other] = await Promise.all([serving(), serving()]);
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/);
  for (const path of ["/", "/page.js", "/page.css", "/icon.svg", "/api/open", "/api/upload"]) {
    const body = path.startsWith("/api") ? "{}" : undefined;
    for (const query of ["", "?token=", other.search, search.slice(0, -1), `${search}x`])
      expect((await ask(path + query, { body })).status, path + query).toBe(403);
    expect((await ask(path + search, { body })).status, path).toBe(200);
  }
});

test("another Host or Origin is refused, even with the token", async () => {
  const { ask, port, search } = await serving();
  const statusWith = async (headers) => (await ask(`/api/open${search}`, { body: "{}", headers })).status;
  for (const host of [`site.test:${port}`, `127.0.0.1.site.test:${port}`, "127.0.0.1", "localhost:1"])
    expect(await statusWith({ host }), host).toBe(403);
  for (const origin of ["http://site.test", "null", "http://127.0.0.1:1", `https://127.0.0.1:${port}`])
    expect(await statusWith({ origin }), origin).toBe(403);
  expect(await statusWith({ host: `localhost:${port}`, origin: `http://localhost:${port}` })).toBe(200);
});

test.runIf(process.platform === "linux")("it listens on loopback alone", async () => {
  const { port } = await serving();
  const ending = `:${Number(port).toString(16).toUpperCase().padStart(4, "0")}`;
  const listening = ["/proc/net/tcp", "/proc/net/tcp6"]
    .filter((table) => existsSync(table))
    .flatMap((table) => readFileSync(table, "utf8").split("\n"))
    .map((row) => row.trim().split(/\s+/))
    .filter(([, local, , state]) => local?.endsWith(ending) && state === "0A");
  expect(listening.map(([, local]) => local)).toEqual([`0100007F${ending}`]);
});

test("it serves its four files and nothing else, under a strict policy", async () => {
  const { ask, search } = await serving(desk({ "secret.txt": "secret" }));
  const { headers } = await ask(`/${search}`);
  expect(headers["content-security-policy"]).toMatch(/^default-src 'none';.*frame-ancestors 'none'/);
  expect(headers["content-security-policy"]).not.toMatch(/unsafe|\*|http|data:/);
  expect(headers["access-control-allow-origin"]).toBeUndefined();
  for (const path of ["/secret.txt", "/../secret.txt", "/api/open", "/api/print"])
    expect((await ask(path + search)).status, path).toBe(404);
  expect((await ask(`/api/constructor${search}`, { body: "{}" })).status).toBe(404);
});

test("it prints to no file, by path, address or saved name", async () => {
  const at = desk();
  const out = at.path("out.prn");
  await at.platen(["setup", "disk", "-d", out]);
  const { call } = await serving(at);
  const { sample } = await call("open");
  for (const to of [
    out,
    "out.prn",
    "./out.prn",
    `file://${out}`,
    `parallel:${out}`,
    `serial:${out}`,
    "-",
    {},
  ]) {
    await expect(call("print", order([sample], {}, to))).rejects.toThrow(
      /no address of a printer|No printer/,
    );
    await expect(call("save", { ...order([], {}, to), name: "x" })).rejects.toThrow(/no address|No printer/);
  }
  await expect(call("print", order([sample], {}, "disk"))).rejects.toThrow(/only to printers/);
  await expect(call("print", order([sample], {}, `socket:${out}`))).rejects.toThrow(/no valid host/);
  await expect(call("print", order([sample], { to: out }))).rejects.toThrow(/no setting "to"/);
  expect(existsSync(out)).toBe(false);
});

test("a local port can be named only once it has been found", () => {
  const plan = (found) => planOf(order([], {}, "cups:office"), new Uploads(""), new Set(found));
  const before = process.env.XDG_CONFIG_HOME;
  process.env.XDG_CONFIG_HOME = desk().folder;
  try {
    expect(() => plan([])).toThrow(/no address of a printer/);
    expect(plan(["cups:office"]).options.to).toBe("cups:office");
  } finally {
    process.env.XDG_CONFIG_HOME = before ?? "";
  }
});

test("it takes no path and no web address, from a request or from a reading", async () => {
  const at = desk({ "secret.txt": "secret", "own.json": "{}" });
  await at.platen(["preview", SAMPLE, "--pages", "1", "-o", "secret.png"]);
  const [{ call, upload }, site] = [await serving(at), await listener()];
  const url = site.to.replace("socket", "http");
  const { sample } = await call("open");
  for (const reading of [{ path: at.path("secret.txt") }, { id: at.path("secret.txt") }, { url }])
    await expect(call("summary", order([reading]))).rejects.toThrow(/no longer has this reading/);
  for (const profile of [at.path("own.json"), "own.json"])
    await expect(call("summary", order([sample], { profile }))).rejects.toThrow(/no profile file/);
  await expect(call("print", order([sample], { from: "raw" }))).rejects.toThrow(/unchanged/);

  const text = `Words.\n\n![a](secret.png)\n\n![b](${at.path("secret.png")})\n\n![c](${url}/c.png)\n`;
  const reading = await upload(at.path("../../essay.md"), text);
  expect(reading.name).toBe("essay.md");
  const { warnings } = await call("summary", order([reading], { profile: "escp2" }));
  expect(warnings.join()).toContain("local files are not read");
  expect(site.connections).toBe(0);
});

test("uploads have the readers' limits, lie in a private folder, and go with the server", async () => {
  const { upload, call, folder, path, child, done } = await serving();
  const megabyte = Buffer.alloc(2 ** 20, "a ");
  const megabytes = (count) => Readable.from(Array(count).fill(megabyte));
  await expect(upload("huge.pdf", megabytes(257))).rejects.toThrow(/larger than the limit of 256 MB/);
  const long = await upload("long.md", megabytes(33));
  await expect(call("outline", order([long]))).rejects.toThrow(/larger than the limit of 32 MB/);
  await expect(call("models", { search: "a".repeat(2 ** 21) })).rejects.toThrow(/too large/);

  const own = path(readdirSync(folder).find((name) => name.startsWith("platen-page-")));
  expect(statSync(own).mode & 0o777).toBe(0o700);
  expect(readdirSync(own)).toContain(long.id);
  await call("remove", long);
  expect(readdirSync(own)).not.toContain(long.id);
  child.kill("SIGINT");
  expect((await done).status).toBe(0);
  expect(existsSync(own)).toBe(false);
});

test("a malformed request gets a reason, and the server goes on", async () => {
  const { ask, search, call } = await serving();
  const bodies = ["", "{", "null", "[]", '{"readings":[null],"settings":{}}', '{"readings":[],"settings":7}'];
  bodies.push(JSON.stringify(order([], { toc: "yes" })), JSON.stringify(order([], { width: { min: 1 } })));
  for (const name of ["summary", "sheet", "outline", "print", "download", "printer", "save", "steer"])
    for (const body of bodies)
      expect((await ask(`/api/${name}${search}`, { body })).status, name + body).toBe(400);
  expect((await call("open")).sample.name).toBe("on-slow-paper.md");
});

test.runIf(process.platform === "linux")(
  "the browser is opened without the token among its arguments",
  async () => {
    const at = desk();
    writeFileSync(at.path("xdg-open"), '#!/bin/sh\ncat "$1" > page; echo "$@" > draft; mv draft words\n', {
      mode: 0o755,
    });
    const { address, search } = await serving(at, ["serve", "--no-discovery"]);
    await expect.poll(() => existsSync(at.path("words")), { timeout: 60_000 }).toBe(true);
    expect(readFileSync(at.path("words"), "utf8")).not.toContain(search.slice("?token=".length));
    expect(readFileSync(at.path("page"), "utf8")).toContain(`url=${address}"`);
  },
);
