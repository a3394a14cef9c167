import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import jpeg from "jpeg-js";
import { GifWriter } from "omggif";
import { PNG } from "pngjs";
import { afterAll, expect, test } from "vitest";
import { loadPictures } from "../../../src/read/picture/index.js";

const pixels = Buffer.from([0, 0, 0, 255, 0, 0, 0, 0, 0, 0, 0, 128, 255, 0, 0, 255]);
const png = PNG.sync.write({ width: 2, height: 2, data: pixels });
const GREY = { width: 2, height: 2, grey: new Uint8Array([0, 255, 127, 76]) };

const gif = (() => {
  const file = Buffer.alloc(200);
  const writer = new GifWriter(file, 2, 2, { palette: [0x000000, 0x000000, 0x7f7f7f, 0xff0000] });
  writer.addFrame(0, 0, 2, 2, [0, 1, 2, 3], { transparent: 1 });
  return file.subarray(0, writer.end());
})();
// 24 bits a pixel from the bottom row up, at 200 dots an inch.
const bmp = Buffer.from(
  "424d460000000000000036000000 28000000 02000000 02000000 0100 1800 00000000 10000000 c21e0000 c21e0000 00000000 00000000 7f7f7f0000ff0000 000000ffffff0000".replaceAll(
    " ",
    "",
  ),
  "hex",
);
const webp = Buffer.from("UklGRiIAAABXRUJQVlA4TBYAAAAvAUAAEB8Q8x8CgqLnTA+scIGGiP6H", "base64");
const svg = (content) => Buffer.from(`<svg width="96" height="48">${content}</svg>`);
const BOX = '<rect width="48" height="48"/>';

const folder = await mkdtemp(join(tmpdir(), "platen-picture-"));
await mkdir(join(folder, "art"));
await Promise.all(["art/a é.png", "100%#.png"].map((name) => writeFile(join(folder, name), png)));
afterAll(() => rm(folder, { recursive: true }));

async function load(source, options = { folder }) {
  const warnings = [];
  const image = { kind: "image", alt: "", source };
  await loadPictures([image], { ...options, warn: (text) => warnings.push(text) });
  return { picture: image.picture, width: image.width, warnings };
}

/** 32 by 16 and white, with a black square at the top left as it is stored. */
function photograph(orientation, order = "MM") {
  const data = Buffer.alloc(32 * 16 * 4, 255);
  for (let y = 0; y < 8; y++) data.fill(0, y * 128, y * 128 + 32);
  const file = jpeg.encode({ width: 32, height: 16, data }, 90).data;
  const tiff =
    order === "MM"
      ? `4d4d002a 00000008 0001 0112 0003 00000001 000${orientation}0000`
      : `49492a00 08000000 0100 1201 0300 01000000 0${orientation}000000`;
  const segment = Buffer.from(`ffe1 001e 457869660000 ${tiff}`.replaceAll(" ", ""), "hex");
  return Buffer.concat([file.subarray(0, 2), segment, file.subarray(2)]);
}

function withSize(file, at, bytes) {
  const copy = Buffer.from(file);
  for (const offset of [0, bytes]) copy.writeUIntBE(60_000, at + offset, bytes);
  return copy;
}

test.each([
  ["bytes", png],
  ["bytes with more after them", Buffer.concat([png, Buffer.from("more")])],
  ["a path", "art/a é.png"],
  ["an encoded path", "./art/a%20%C3%A9.png?raw=true"],
  ["a name with signs in it", "100%#.png"],
  ["a file address", pathToFileURL(join(folder, "art/a é.png")).href],
  ["base 64", `data:image/png;base64,${encodeURIComponent(png.toString("base64"))}`],
  ["percent signs", `data:image/png,${png.toString("hex").replace(/../g, "%$&")}`],
])("a PNG from %s is grey on white", async (_, source) => {
  expect(await load(source)).toEqual({ picture: GREY, warnings: [] });
});

test.each([
  [1, "MM", 32, "top left"],
  [2, "MM", 32, "top right"],
  [3, "II", 32, "bottom right"],
  [4, "MM", 32, "bottom left"],
  [5, "MM", 16, "top left"],
  [6, "II", 16, "top right"],
  [7, "MM", 16, "bottom right"],
  [8, "MM", 16, "bottom left"],
])("EXIF orientation %i", async (orientation, order, expectedWidth, corner) => {
  const { width, grey } = (await load(photograph(orientation, order))).picture;
  const corners = {
    "top left": 0,
    "top right": width - 1,
    "bottom left": grey.length - width,
    "bottom right": grey.length - 1,
  };
  expect(width).toBe(expectedWidth);
  expect(Object.keys(corners).filter((name) => grey[corners[name]] < 128)).toEqual([corner]);
});

test.each([
  [/gone.png is left out: there is no such file/, "gone.png"],
  [/not a regular file/, "art"],
  [/remote/, "https://example.invalid/a.png"],
  [/remote/, "//example.invalid/a.png"],
  [/remote/, "file://example.invalid/a.png"],
  [/not PNG, JPEG, GIF, BMP, WebP or SVG/, Buffer.from("II*\0")],
  [/damaged, or a kind of GIF/, gif.subarray(0, -6)],
  [/damaged, or a kind of WebP/, webp.subarray(0, 28)],
  [/not a well-formed SVG/, svg("<g>")],
  [/it is blank/, svg("")],
  [/limit of 50 million pixels/, withSize(gif, 6, 2)],
  [/does not hold it/, new Uint8Array()],
  [/damaged/, png.subarray(0, 50)],
  [/damaged/, photograph(1).subarray(0, 100)],
  [/limit of 50 million pixels/, withSize(png, 16, 4)],
  [/limit of 50 million pixels/, withSize(photograph(1), photograph(1).indexOf("ffc0", "hex") + 5, 2)],
])("one warning and no picture: %s", async (message, source) => {
  expect(await load(source)).toEqual({ picture: undefined, warnings: [expect.stringMatching(message)] });
});

test("without a folder no file is read", async () => {
  expect((await load(join(folder, "art/a é.png"), {})).warnings).toEqual([
    expect.stringMatching(/local files are not read/),
  ]);
  expect((await load(png, {})).picture).toEqual(GREY);
});

test.each([
  ["GIF", gif, undefined],
  ["BMP", bmp, { inches: 0.01 }],
  ["WebP", webp, undefined],
])("a %s gives the same grey, and the width that it states", async (_, file, width) => {
  expect(await load(file)).toEqual({ picture: GREY, width, warnings: [] });
});

test("an SVG is drawn at its stated size, with its text and its transparency", async () => {
  const { picture, width, warnings } = await load(
    svg(
      '<rect width="48" height="24" fill="#808080" opacity=".5"/><text x="50" y="40" font-family="Arial" font-size="40">H</text>',
    ),
  );
  const inked = picture.grey.filter((grey, at) => at % picture.width > picture.width / 2 && grey < 50);
  expect([width, warnings, picture.width / picture.height]).toEqual([{ inches: 1 }, [], 2]);
  expect(Math.abs(picture.grey[0] - 191)).toBeLessThan(2);
  expect(inked.length).toBeGreaterThan(1000);
});

test.each([
  [
    /other files that it refers to/,
    `<image x="48" width="48" height="48" href="${join(folder, "art/a é.png")}"/>`,
  ],
  [/HTML text/, '<foreignObject x="48" width="48" height="48"><p>Label</p></foreignObject>'],
])("an SVG loads nothing, and says what is not drawn: %s", async (message, content) => {
  const [{ picture, warnings }, plain] = [await load(svg(BOX + content)), await load(svg(BOX))];
  expect(Buffer.compare(picture.grey, plain.picture.grey)).toBe(0);
  expect(warnings).toEqual([expect.stringMatching(message)]);
});

test("one reason gives one warning, and a reading's own width stands", async () => {
  const sources = ["https://example.invalid/a.png", "gone.png", "https://example.invalid/b.png", bmp];
  const images = sources.map((source) => ({ kind: "image", alt: "", source, width: { share: 0.5 } }));
  const warnings = [];
  await loadPictures(images, { folder, warn: (text) => warnings.push(text) });
  expect(warnings).toEqual([
    expect.stringMatching(/a\.png .* remote.* 1 more/),
    expect.stringMatching(/gone\.png/),
  ]);
  expect(images[3]).toMatchObject({ picture: GREY, width: { share: 0.5 } });
});
