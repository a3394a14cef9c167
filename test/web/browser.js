// Debian's Chromium, kept off the network, for the page's tests and the benchmark.
import { chromium } from "playwright-core";

export const SERVE = ["serve", "--no-open", "--no-discovery"];

export const launchBrowser = () =>
  chromium.launch({
    executablePath: "/usr/lib/chromium/chromium",
    args: [
      "--no-sandbox",
      "--disable-gpu",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-features=MediaRouter",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });

/** The address that a child running `platen serve` prints. */
export const addressOf = (child) =>
  new Promise((resolve, reject) => {
    child.stdout.once("data", (line) => resolve(String(line).trim()));
    child.once("close", (status) => reject(new Error(`platen serve ended with status ${status}`)));
  });

/** Waits until the page has nothing more to ask for. */
export async function settled(page) {
  await page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");
  await page.waitForFunction(() => {
    const has = (selector) => globalThis.document.querySelector(selector);
    return (
      has(".size") &&
      !has(".working, [aria-busy=true]") &&
      (has(".failed, .empty") || (has("canvas") && !has(".stale")))
    );
  });
}
