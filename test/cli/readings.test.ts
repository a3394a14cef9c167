import { createServer } from "node:http";
import { PNG } from "pngjs";
import { expect, onTestFinished, test } from "vitest";
import { preview } from "../../src/index.js";
import { desk } from "../support/cli.js";

const PICTURE = PNG.sync.write(
  Object.assign(new PNG({ width: 80, height: 80 }), { data: Buffer.alloc(80 * 80 * 4, 128) }),
);
const PAGE =
  '<html><title>Tides</title><body><p>The tide turns.</p><img src="/wave.png" alt="A wave"></body></html>';

async function website() {
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url);
    const isPicture = url.endsWith(".png");
    response.setHeader("content-type", isPicture ? "image/png" : "text/html").end(isPicture ? PICTURE : PAGE);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return { asked, url: `http://127.0.0.1:${server.address().port}/tides` };
}

test("an address among the arguments is fetched, with its pictures where they can print", async () => {
  const [{ url, asked }, { platen }] = [await website(), desk()];
  expect((await platen(`preview ${url}`)).out).toMatch(/The tide turns[^]*A wave/);
  expect(asked).toEqual(["/tides"]);
  expect((await platen(`print ${url} -p escpos-58 -d mock:`)).out).toMatch(/The tide turns[^]*▒/);
});

test("the library fetches { url } and nothing else, and never sends it raw", async () => {
  const { url, asked } = await website();
  await expect(preview([{ path: url }])).rejects.toThrow(/cannot read/);
  await preview([{ content: `![A wave](${url}.png)`, name: url, url }], { profile: "escpos-58" });
  expect((await desk().platen(`print ${url} --from raw -d mock:`)).status).toBe(2);
  expect(asked).toEqual([]);
  expect(await preview([{ url }])).toContain("The tide turns.");
});

test("a picture by itself prints, or is refused where it cannot", async () => {
  const { platen } = desk({ "logo.png": PICTURE });
  expect((await platen("preview logo.png -p escpos-58")).out).toContain("▒");
  expect(await platen("print logo.png -p ascii -d mock:")).toMatchObject({
    status: 2,
    err: expect.stringContaining("ascii prints none"),
  });
});

test("--report lists what was left out, and --keep-all keeps it", async () => {
  const page = `<body><nav><a href="/">Home page</a></nav><article><p>${"The tide turns, and turns again. ".repeat(30)}</p></article></body>`;
  const { platen } = desk({ "a.html": page });
  const { out, err } = await platen("preview a.html --report");
  expect(out).not.toContain("Home page");
  expect(err).toMatch(/^Left out: 2 words\n {2}.*: 2 words in 1 place, from "Home page"$/m);
  expect((await platen("preview a.html --keep-all")).out).toContain("Home page");
});

test("contents lists the parts that --chapters takes", async () => {
  const { platen } = desk({ "a.md": "# Sea\n\nSalt.\n\n# Land\n\nSoil.\n" });
  expect((await platen("contents a.md")).out).toBe(
    "PART  PAGES     PAPER  TITLE\n1         1    0.28 m  Sea\n2         1    0.28 m  Land\nall       2    0.56 m  a.md\n",
  );
  expect((await platen("preview a.md --chapters 2")).out).toMatch(/^[^S]*Land[^]*Soil\.\n$/);
});
