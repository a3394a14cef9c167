import { request } from "node:http";
import { onTestFinished } from "vitest";
import { virtualPrinter } from "../../src/mocks.js";
import { desk } from "../support/cli.js";
import { addressOf, SERVE } from "./browser.js";

/** Runs the built `platen serve` at a desk of its own, and speaks to it as the page does. */
export async function serving(at = desk(), words = SERVE) {
  const running = at.launch(words);
  const address = await addressOf(running.child);
  const { port, search } = new URL(address);

  const ask = (path, { body, ...options } = {}) =>
    new Promise((resolve, reject) => {
      const method = body === undefined ? "GET" : "POST";
      const asking = request({ host: "127.0.0.1", port, path, method, ...options }, async (response) => {
        const bytes = Buffer.concat(await response.toArray());
        resolve({ status: response.statusCode, headers: response.headers, bytes, text: String(bytes) });
      });
      asking.on("error", reject);
      if (body?.pipe) body.pipe(asking);
      else asking.end(body);
    });
  async function post(path, options) {
    const { status, headers, bytes, text } = await ask(path, options);
    if (status !== 200) throw new Error(text);
    return headers["content-type"] === "application/json" ? JSON.parse(text) : bytes;
  }
  const call = (name, given = {}, signal) =>
    post(`/api/${name}${search}`, { body: JSON.stringify(given), signal });
  return {
    ...at,
    ...running,
    address,
    port,
    search,
    ask,
    call,
    upload: (name, body) => post(`/api/upload${search}&name=${encodeURIComponent(name)}`, { body }),
    async jobUntil(isThere) {
      let job = await call("job", { after: -1 });
      while (!isThere(job)) {
        if (/done|stopped/.test(job.phase)) throw new Error(`the job ended: ${job.headline}`);
        job = await call("job", { after: job.version });
      }
      return job;
    },
  };
}

export const order = (readings, settings = {}, to = "mock:") => ({ readings, settings, to });

/** A virtual receipt printer on a loopback port. */
export async function networkPrinter(options) {
  const printer = await virtualPrinter({ profile: "escpos-80", ...options });
  onTestFinished(() => printer.close());
  return { ...printer, to: (await printer.connect("tcp")).name };
}

/** The words of `numberedProse` that are on some paper. */
export const wordsOn = (text) => text.match(/\bw\d+\b/g) ?? [];
