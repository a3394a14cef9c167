import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import jpeg from "jpeg-js";
import { PNG } from "pngjs";
import { afterAll, expect, test } from "vitest";
import { loadPicture } from "../../../src/read/picture/index.js";

const pixels = Buffer.from([0, 0, 0, 255, 0, 0, 0, 0, 0, 0, 0, 128, 255, 0, 0, 255]);
const png = PNG.sync.write({ width: 2, height: 2, data: pixels });
const GREY = { width: 2, height: 2, grey: new Uint8Array([0, 255, 127, 76]) };

const folder = await mkdtemp(join(tmpdir(), "platen-picture-"));
await mkdir(join(folder, "art"));
await Promise.all(["art/a é.png", "100%#.png"].map((name) => writeFile(join(folder, name), png)));
afterAll(() => rm(folder, { recursive: true }));

async function load(source, options = { folder }) {
  const warnings = [];
  return {
    picture: await loadPicture(source, { ...options, warn: (text) => warnings.push(text) }),
    warnings,
  };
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
  [/neither PNG nor JPEG/, Buffer.from("GIF89a")],
  [/does not hold it/, new Uint8Array()],
  [/damaged/, png.subarray(0, 50)],
  [/damaged/, photograph(1).subarray(0, 100)],
  [/60000 by 60000 pixels are more than the limit/, withSize(png, 16, 4)],
  [
    /60000 by 60000 pixels are more than the limit/,
    withSize(photograph(1), photograph(1).indexOf("ffc0", "hex") + 5, 2),
  ],
])("one warning and no picture: %s", async (message, source) => {
  expect(await load(source)).toEqual({ picture: undefined, warnings: [expect.stringMatching(message)] });
});

test("without a folder no file is read", async () => {
  expect((await load(join(folder, "art/a é.png"), {})).warnings).toEqual([
    expect.stringMatching(/local files are not read/),
  ]);
  expect((await load(png, {})).picture).toEqual(GREY);
});
