// Times the page in Chromium, from a change of setting to the frame that shows the new paper.
import { spawn } from "node:child_process";
import { addressOf, launchBrowser, SERVE, settled } from "../web/browser.js";

const TURNS = 9;

/** Runs in the page. `awaited` selects the elements that must no longer be stale. */
async function timeChange([justify, awaited]) {
  const { document, Event, requestAnimationFrame, setTimeout } = globalThis;
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const select = document.querySelector("#setting-justify");
  const start = performance.now();
  select.value = justify;
  select.dispatchEvent(new Event("change"));
  await Promise.resolve();
  if (!document.querySelector(awaited)) throw new Error("the change did not make the paper stale");
  while (document.querySelector(awaited)) await frame();
  await frame();
  return performance.now() - start;
}

/** For each `[path, awaited]`, the median milliseconds. */
export async function redrawTimes(env, readings) {
  const server = spawn(process.execPath, ["dist/cli.cjs", ...SERVE], {
    env,
    stdio: ["ignore", "pipe", "ignore"],
  });
  let browser;
  try {
    const address = await addressOf(server);
    browser = await launchBrowser();
    const medians = [];
    for (const [path, awaited] of readings) {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      page.setDefaultTimeout(120_000);
      await page.goto(address);
      await page.setInputFiles("input[type=file]", path);
      await page.getByRole("button", { name: /^Remove/ }).waitFor();
      await page.getByText("Layout").click();
      const times = [];
      for (let turn = 0; turn < TURNS; turn++) {
        // A margin that is new each turn keeps the server from using pages that it has set before.
        await page.getByLabel("Left margin").fill(String(turn + 1));
        await page.getByLabel("Left margin").press("Enter");
        await settled(page);
        times.push(await page.evaluate(timeChange, [turn % 2 ? "left" : "full", awaited]));
        await settled(page);
      }
      medians.push(times.sort((a, b) => a - b)[TURNS >> 1]);
      await page.close();
    }
    return medians;
  } finally {
    await browser?.close();
    server.kill("SIGINT");
  }
}
