// The page in Chromium, used as a person would use it. With PLATEN_SHOTS=FOLDER, a picture of each state is kept.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import axe from "axe-core";
import ipp from "ipp-encoder";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { encode, preview } from "../../src/index.js";
import { desk, listener, numberedProse, SAMPLE } from "../support/cli.js";
import { launchBrowser, settled } from "../web/browser.js";
import { networkPrinter, serving, wordsOn } from "../web/serving.js";

const PATIENCE_MS = 120_000;
const PHONE = { width: 360, height: 740 };
const titled = (title, text) => `---\ntitle: ${title}\n---\n\n${text}`;
const FILES = {
  "essay.md": titled("An Essay", numberedProse(5)),
  "book.md": titled("A Book", "# One\n\nFirst.\n\n# Two\n\nSecond.\n\n# Three\n\nThird.\n"),
  "notes.txt": "Some notes, as plain text.\n",
  "long.md": numberedProse(60),
  "tome.md": numberedProse(1500),
  "old.doc": Buffer.from("d0cf11e0a1b11ae1", "hex"),
};

let browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

async function opened(at = desk(FILES), viewport = { width: 1360, height: 860 }) {
  const server = await serving(at);
  const page = await browser.newPage({ viewport });
  page.setDefaultTimeout(PATIENCE_MS);
  const [requests, faults] = [[], []];
  page.on("request", (request) => requests.push(request));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (line) => /Content Security Policy|Trusted/.test(line.text()) && faults.push(line.text()),
  );
  onTestFinished(() => page.close());
  await page.goto(server.address);
  await settled(page);
  const button = (name) => page.getByRole("button", { name, exact: typeof name === "string" });
  const field = (name) => page.getByLabel(name, { exact: true });
  return {
    ...server,
    page,
    requests,
    faults,
    button,
    field,
    text: async (selector) => (await settled(page), page.locator(selector).first().textContent()),
    async add(...names) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button("Choose files").click()]);
      await chooser.setFiles(names.map(at.path));
      await button(`Remove ${names.at(-1)}`).waitFor();
      await settled(page);
    },
    async chooseModel(search, name) {
      await button(/^Model/).click();
      await page.getByRole("searchbox").fill(search);
      await page.getByRole("dialog").getByRole("button", { name }).click();
      await settled(page);
    },
    async chooseAddress(address) {
      await field("Print on").selectOption({ label: "Network or Bluetooth address…" });
      await field("Address").fill(address);
      await field("Address").press("Enter");
      await settled(page);
    },
    /** In light and in dark, nothing is amiss for axe-core, and nothing is wider than the window. */
    async looksRight(state) {
      await page.evaluate(axe.source);
      for (const colorScheme of ["dark", "light"]) {
        await page.emulateMedia({ colorScheme });
        const folder = process.env.PLATEN_SHOTS;
        if (folder) await page.screenshot({ path: join(folder, `${state}-${colorScheme}.png`) });
        const { violations } = await page.evaluate("axe.run({ preload: false })");
        const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
        expect(found, `${state}, ${colorScheme}`).toEqual([]);
      }
      expect(await page.evaluate("document.documentElement.scrollWidth - innerWidth"), state).toBeLessThan(1);
      expect(faults).toEqual([]);
    },
  };
}

/** The share of the first sheet that is dark. */
const inkShare = (page) =>
  page
    .locator("canvas")
    .first()
    .evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((value, i) => i % 4 === 0 && value < 128).length / (data.length / 4);
    });

test("it opens on the sample, loads nothing from elsewhere, and redraws as settings change", async () => {
  const { page, text, field, button, requests, address, looksRight, chooseModel } = await opened();
  const firstPage = async (options) => (await preview([{ path: SAMPLE }], options)).split("\f")[0];
  expect(await text(".sheet pre")).toBe(await firstPage({ profile: "escp2" }));
  expect(await text(".size")).toBe("2 pages · 0.56 m of paper");
  expect(await inkShare(page)).toBeGreaterThan(0.005);
  await looksRight("sample");

  await field("Justification").selectOption("full");
  expect(await text(".sheet pre")).toBe(await firstPage({ profile: "escp2", justify: "full" }));
  for (const name of ["Layout", "Reading the files", "Printer settings", "Job"])
    await page.locator("summary", { hasText: name }).click();
  await field("Paper").selectOption("a4");
  await field("Width").fill("200");
  await page.getByText("Cannot be set").waitFor();
  expect(await text("main .problem")).toContain("Give “Width: 80” or less");
  expect(await button("Print").isDisabled()).toBe(true);
  await looksRight("unfolded-and-wrong");

  await button("Reset settings").click();
  expect(await text("code")).toBe("platen print on-slow-paper.md --profile escp2 --paper a4 --to mock:");
  await chooseModel("", "Office printer");
  expect(await inkShare(page)).toBeGreaterThan(0.005);
  await looksRight("office");
  expect(new Set(requests.map((request) => new URL(request.url()).origin))).toEqual(
    new Set([new URL(address).origin]),
  );
});

test("a reader of three files reaches the virtual printer's paper, as its command would print it", async () => {
  const { page, add, button, field, text, shell, path, looksRight, chooseModel } = await opened();
  await add("essay.md", "book.md", "notes.txt");
  await button("Move book.md up").click();
  await page.locator(".readings summary").click();
  await page.getByRole("checkbox", { name: "2 Two" }).uncheck();
  await field("Contents").check();
  await chooseModel("lx 350", "Epson LX-350");
  await page.reload();
  const command = await text("code");
  expect(command).toBe(
    "platen print book.md essay.md notes.txt --chapters 1,3/all/all --toc --profile epson-lx-350 --to mock:",
  );

  await button("Print").click();
  await page.getByText(/pages of "A Book" printed on the virtual printer/).waitFor();
  await page.locator(".readings summary").click();
  await looksRight("reader");
  await button("See what it printed").click();
  const paper = (await page.locator(".printed pre").allTextContents()).join("\f");
  expect(paper).toMatch(/First\.[^]*Third\.[^]*w0 [^]*w199[^]*Some notes/);
  expect(paper).not.toContain("Second");
  expect(paper).toBe((await shell(command)).out);
  await looksRight("virtual-paper");
  await page.keyboard.press("Escape");

  const download = async (name) => {
    const [file] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
    return [file.suggestedFilename(), readFileSync(await file.path())];
  };
  const inputs = ["book.md", "essay.md", "notes.txt"].map((name) => ({ path: path(name) }));
  const bytes = await encode(inputs, { chapters: "1,3/all/all", toc: true, profile: "epson-lx-350" });
  expect(await download("Printer’s bytes")).toEqual(["book-platen.prn", Buffer.from(bytes)]);
  expect(String(await download("PDF"))).toMatch(/^book-platen\.pdf,%PDF-/);
});

test("paper-out is told in words; the job goes on, or is cancelled and resumed, and loses no word", async () => {
  const printer = await networkPrinter({
    faults: [3000, 8000].map((afterBytes) => ({ fault: "paper-out", afterBytes })),
  });
  const { page, add, button, looksRight, chooseModel, chooseAddress } = await opened();
  await add("long.md");
  await chooseModel("escpos-80", "Generic ESC/POS, 80 mm");
  await chooseAddress(printer.to);
  await button("Print").click();
  const paperOut = page.getByRole("status").getByText(/is out of paper/);
  const done = () => page.getByRole("progressbar").evaluate((bar) => bar.value);
  await paperOut.waitFor();
  await looksRight("paper-out");

  printer.setFault(undefined);
  await expect.poll(done, { timeout: PATIENCE_MS }).toBeGreaterThan(0.4);
  // The job is the server's, and outlasts the page.
  await page.reload();
  await paperOut.waitFor();
  await button("Cancel").click();
  await button("Resume").waitFor();
  await settled(page);
  await looksRight("stopped");

  printer.setFault("unplugged");
  printer.setFault(undefined);
  printer.freshSheet();
  await button("Resume").click();
  await page.getByText(/printed on socket:/).waitFor();
  const words = wordsOn((await printer.paper()).text);
  expect([...new Set(words)]).toEqual(expect.arrayContaining(wordsOn(FILES["long.md"])));
  expect(words.length).toBeLessThan(wordsOn(FILES["long.md"]).length * 1.2);
});

test("a refused file says why and is left out, and warnings and omissions are shown", async () => {
  const menu = '<nav><a href="/">Home</a> <a href="/a">About us</a></nav>';
  const html = `<html><body>${menu}<article><h1>Snow ☃</h1><p>${numberedProse(1, 200)}</p></article></body></html>`;
  const { page, add, button, text, looksRight, chooseModel } = await opened(
    desk({ ...FILES, "site.html": html }),
  );
  await add("old.doc");
  expect(await text(".refused")).toContain("This is an old Word or Office file");
  expect(await button("Print").isDisabled()).toBe(true);
  await looksRight("refused");

  await add("site.html");
  await chooseModel("ascii", "Generic text printer");
  expect(await text(".notes")).toMatch(/old\.doc is left out[^]*☃[^]*Left out: .*3 words, from “Home/);
  expect(await text("code")).toMatch(/^platen print site\.html --/);
  await looksRight("notes");
  for (const name of ["old.doc", "site.html"]) await button(`Remove ${name}`).click();
  await page.getByText("A sample, until you add your own").waitFor();
});

test("a test page prints, and a saved printer is there the next time", async () => {
  const [printer, at] = [await networkPrinter(), desk()];
  const { page, button, field, text, looksRight, chooseModel, chooseAddress } = await opened(at);
  await chooseAddress(at.path("out.prn"));
  expect(await text("main .problem")).toContain("no address of a printer");
  await chooseAddress(printer.to);
  await chooseModel("escpos-80", "Generic ESC/POS, 80 mm");
  await button("Print a test page").click();
  await page.getByText(/^Test page (printed|sent)/).waitFor();
  expect((await printer.paper()).text).toContain("1234567890");
  await button("Save printer").click();
  await field("Name").fill("my till");
  await button("Save").click();
  await page.getByText("cannot be a name").waitFor();
  await looksRight("save");
  await field("Name").fill("till");
  await button("Save").click();
  await page.getByRole("dialog").waitFor({ state: "detached" });

  const next = await opened(at);
  expect(await next.text("code")).toBe("platen print on-slow-paper.md --to till");
  expect(await next.text("#model")).toBe("Generic ESC/POS, 80 mm");
});

test("it works by keyboard alone, at a phone's width", async () => {
  const { page, looksRight } = await opened(desk(), PHONE);
  const { keyboard } = page;
  const focused = () => page.evaluate("document.activeElement.textContent");
  async function press(name) {
    for (let tabs = 0; tabs < 60 && !name.test(await focused()); tabs++) await keyboard.press("Tab");
    await keyboard.press("Enter");
  }
  await looksRight("phone");
  await press(/^Paste text$/);
  await keyboard.type("Typed by hand.");
  await looksRight("phone-paste");
  await press(/^Add reading$/);
  await expect.poll(focused).toBe("Paste text");
  await press(/^Generic ESC\/P2, 24 pins$/);
  await keyboard.type("escpos-58");
  await expect.poll(() => page.locator(".models li").count(), { timeout: PATIENCE_MS }).toBeLessThan(5);
  await looksRight("phone-models");
  await press(/^Generic ESC\/POS, 58 mm/);
  await settled(page);
  await press(/^Print$/);
  await page.getByText(/printed on the virtual printer/).waitFor();
  await looksRight("phone-printed");
  await press(/^See what it printed$/);
  expect(await page.locator(".printed").textContent()).toContain("Typed by hand.");
});

test("a dropped book draws only the sheets in view, and a stale request is dropped", async () => {
  const { page, field, text, requests } = await opened();
  await page.evaluate((content) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([content], "tome.md"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  }, FILES["tome.md"]);
  await page.getByText(/^\d{3} pages/).waitFor();
  await page.locator(".desk").press("End");
  await page.locator(".sheet:last-child canvas.drawn").waitFor();
  expect(await text(".sheet:last-child pre")).toContain("w59999");
  expect(await page.locator("canvas").count()).toBeLessThan(5);

  // The answer for triple spacing is held back, so that it is stale when the next change comes.
  const isHeld = (request) =>
    request.url().includes("/api/summary") && request.postDataJSON().settings.spacing === "3";
  await page.route("**/api/summary*", (route) => isHeld(route.request()) || route.continue());
  await Promise.all([page.waitForRequest(isHeld), field("Spacing").fill("3")]);
  await Promise.all([page.waitForEvent("requestfailed", isHeld), field("Spacing").fill("2")]);
  expect(await text("code")).toContain("--spacing 2");
  expect(requests.filter((request) => request.url().includes("/api/sheet")).length).toBeLessThan(80);
});

test("text from a reading, a file name and a printer stays text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const name = `${markup}.md`;
  const escaped = markup.replaceAll("<", "\\<");
  const files = {
    [name]: titled(`"${escaped.replace("\\", "\\\\")}"`, `# A ${escaped}\n\n\`${markup}\`\n\n# B\n\nText.\n`),
  };
  const { page, add, button, text, chooseAddress, faults } = await opened(desk(files));
  await add(name);
  await page.locator(".readings summary").click();
  for (const part of [".reading-name", ".chapters", ".sheet pre", "code"])
    expect(await text(part)).toContain(markup);

  await chooseAddress(await refusingQueue(markup));
  await button("Print").click();
  expect(await text(".job.stopped")).toContain(markup);
  expect(await page.locator("img").count()).toBe(1);
  expect(faults).toEqual([]);

  // Were any to get into the page, the policy would stop it.
  await expect(page.evaluate((html) => (document.body.innerHTML = html), markup)).rejects.toThrow(
    /TrustedHTML/,
  );
  const elsewhere = await listener();
  const fetching = page.evaluate(
    (url) => fetch(url, { mode: "no-cors" }),
    elsewhere.to.replace("socket", "http"),
  );
  await expect(fetching).rejects.toThrow(/Failed to fetch/);
  expect(elsewhere.connections).toBe(0);
});

test("another site can neither call nor frame the page, and an address without the token opens nothing", async () => {
  const { page, address, search, call, port } = await opened();
  const printing = JSON.stringify({ readings: [(await call("open")).sample], settings: {}, to: "mock:" });
  await page.goto(
    await serve((_, response) => response.setHeader("content-type", "text/html").end("<p>Elsewhere")),
  );
  await page.evaluate(
    ([url, body]) => fetch(url, { method: "POST", mode: "no-cors", body }).catch(() => {}),
    [`http://127.0.0.1:${port}/api/print${search}`, printing],
  );
  expect((await call("job", { after: -1 })).phase).toBe("none");

  await page.setContent(`<iframe src="${address}"></iframe>`);
  expect(page.frames()[1].url()).toMatch(/^chrome-error:/);
  expect((await page.goto(`http://127.0.0.1:${port}/`)).status()).toBe(403);
  expect(await page.textContent("body")).toContain("Open the whole address");
});

test("the page says so when platen has stopped", async () => {
  const { child, done, field, text, looksRight } = await opened();
  child.kill("SIGINT");
  await done;
  await field("Contents").check();
  expect(await text("main .problem")).toContain("run platen serve again");
  await looksRight("gone");
});

test("a job whose server has stopped is no longer shown as printing", async () => {
  const [{ page, child, button, field, chooseModel, chooseAddress, add, looksRight }, printer] =
    await Promise.all([opened(), networkPrinter()]);
  await add("essay.md", "notes.txt");
  await chooseModel("escpos-80", /Generic ESC\/POS, 80 mm/);
  await chooseAddress(printer.to);
  await page.locator("summary", { hasText: "Job" }).click();
  await field("Pause").check();
  await button("Print").click();
  await button("Continue").waitFor();
  await looksRight("paused");
  child.kill("SIGINT");
  await page.getByText("run platen resume to print the rest").waitFor();
  expect(await button("Continue").count()).toBe(0);
  await looksRight("lost");
});

async function serve(answer) {
  const server = createServer(answer);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

/** An IPP printer that turns every job away with a message of its own. */
async function refusingQueue(message) {
  const attributes = [{ tag: ipp.CONSTANTS.TEXT_WITHOUT_LANG, name: "status-message", value: [message] }];
  const address = await serve(async (request, response) => {
    const { requestId } = ipp.request.decode(Buffer.concat(await request.toArray()));
    const groups = [{ tag: ipp.CONSTANTS.OPERATION_ATTRIBUTES_TAG, attributes }];
    const refusal = { statusCode: ipp.CONSTANTS.CLIENT_ERROR_NOT_POSSIBLE, requestId, groups };
    response.setHeader("content-type", "application/ipp").end(ipp.response.encode(refusal));
  });
  return `${address.replace("http", "ipp")}ipp/print`;
}
