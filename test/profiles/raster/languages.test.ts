import { describe, expect, test } from "vitest";
import { interpret } from "../../../hardware-mocks/virtual-printer.js";
import { listProfiles } from "../../../profiles/catalogue/index.js";
import { checkProfile } from "../../../profiles/catalogue/schema.js";
import { settingChoices } from "../../../profiles/catalogue/settings.js";
import { createEncoder } from "../../../profiles/encode/encoder.js";
import { testPage } from "../../../profiles/encode/test-page.js";
import { loadRasterSet } from "../../../profiles/languages/raster/index.js";
import { isRasterLanguage } from "../../../src/model/printer.js";
import { encodeJob, figureRows, pageOf, pictureOf, printerOf } from "../jobs.js";

const RASTER = (await listProfiles()).filter(({ language }) => isRasterLanguage(language));
const hexOf = (bytes) => Buffer.from(bytes, "latin1").toString("hex");
const bytesOf = (hex) => Buffer.from(hex.replaceAll(" ", ""), "hex");

// All that each language may be sent, from the sources in docs/raster.md. A group is the length of what follows.
const CRC_AND_END = "..ff";
const LISTED = {
  cat: [
    "12(?=5178a3)",
    ...[
      "a1000200..00",
      "a2003000.{96}",
      "a300010000",
      "a400010033",
      "a6000b00aa551738445f5f5f44382c",
      "a6000b00aa55170000000000000017",
      "af000200(?:401f|e02e|5c44)",
      "bd000100(?:19|1e)",
      "be00010000",
    ].map((frame) => `5178${frame}${CRC_AND_END}`),
  ],
  mxw01: ["a100010000", "a2000100..", "a9000400(?<rows>....)3000", "ad00010000"].map(
    (frame) => `2221${frame}${CRC_AND_END}`,
  ),
  "phomemo-m02": [
    "10fffe01",
    "1b40",
    "1f11020[346]",
    "1f11(?:08|11|12)",
    "1d763000(?<width>3000)(?<rows>..00)",
  ],
  "phomemo-m08f": [
    "1b40",
    "1b4e040[156]",
    "1b64..",
    "1f11(?:08|11|12)",
    "1d763000(?<width>d000)(?<rows>..00)",
  ],
  peripage: [
    "10fffe010{24}",
    "10ff10000[012]",
    "1b4a..",
    "10fffe45",
    "10ff50f1",
    "1d763000(?<width>3000|4800)(?<rows>..00)",
  ],
  "star-raster": [
    "1b1e6100",
    "1b2a72(?:52|41|42|503000|453100|46313300|59(?:3\\d)+00)",
    "1b0c00",
    "1b0601",
    "62(?<width>....)",
  ],
};
/** Each harms a printer, even one that has lost its place and takes a picture for commands. */
const HARMFUL = {
  "phomemo-m02": ["1f1115", "1f110f"],
  "phomemo-m08f": ["1f1115", "1f110f"],
  peripage: ["10ff20f4"],
};

/** What is left of a stream at the first command that is not listed. */
function unlisted(bytes, language) {
  const [hex, patterns] = [hexOf(bytes), LISTED[language].map((source) => new RegExp(source, "y"))];
  const number = (digits, otherwise) => (digits ? bytesOf(digits).readUInt16LE() : otherwise);
  for (let at = 0; at < hex.length;) {
    const match = patterns.map((pattern) => ((pattern.lastIndex = at), pattern.exec(hex))).find(Boolean);
    if (!match) return hex.slice(at, at + 40);
    at +=
      match[0].length +
      (match.groups ? 2 * number(match.groups.width, 48) * number(match.groups.rows, 1) : 0);
  }
  return "";
}

/** A picture whose dots spell the harmful commands. */
function spelling(commands, { cellInches, profile }) {
  const [bytes, columns] = [bytesOf(commands.join("")), 16];
  const [width, height] = [cellInches.width * columns, cellInches.height].map((inches) =>
    Math.round(inches * profile.dotsPerInch),
  );
  const picture = pictureOf(width, height, (x) => (bytes[x >> 3] & (0x80 >> (x & 7)) ? 0 : 255), true);
  return figureRows({ picture, column: 0, columns, rows: 1 });
}

test.each(RASTER)("$id is sent only the commands that its sources list", async (profile) => {
  const offered = settingChoices(profile);
  const harmful = HARMFUL[profile.language] ?? [];
  for (const darkness of offered.darkness)
    for (const font of offered.font) {
      const printer = await printerOf(profile.id, { darkness, font });
      const encoder = await createEncoder(printer);
      const page = pageOf(
        "Pond",
        ...Array(12).fill(""),
        ...spelling([...harmful, "1b0618"], printer),
        "é 学",
      );
      const job = Buffer.concat([
        encoder.status.query,
        encodeJob(encoder, [page, page]),
        ...(await testPage(printer)),
        encoder.opening,
        encoder.abandon(3),
      ]);
      expect(unlisted(job, profile.language)).toBe("");
      expect(encoder.status.confirmations).toEqual([]);
      for (const command of harmful) expect(job.includes(bytesOf(command)), command).toBe(false);
      expect(interpret(job, printer).problems).toEqual([]);
    }
});

test("the check finds a command that is not listed", () => {
  expect(unlisted(bytesOf("1b40 1f1115"), "phomemo-m02")).toBe("1f1115");
});

describe("the bytes", () => {
  const setOf = async (...choice) => loadRasterSet(await printerOf(...choice));

  test("a cat printer's are those captured from its maker's app", async () => {
    const { opening, skip, print, status } = await setOf("cat-gb01");
    expect(hexOf(status.query)).toBe("5178a30001000000ff");
    expect(hexOf(opening)).toContain("5178af000200e02e89ff");
    expect(hexOf(skip(48))).toBe("5178a10002003000f9ff");
    expect(hexOf(print(["\x80".padEnd(48, "\0")]))).toMatch(/^5178a2003000010{94}..ff$/);
    expect(hexOf((await setOf("cat-mxw01")).opening)).toBe("2221a20001005d94ff");
  });

  test.each(RASTER.filter(({ language }) => language !== "star-raster"))(
    "$id has three darknesses",
    async ({ id }) => {
      const sets = await Promise.all(["light", "normal", "dark"].map((darkness) => setOf(id, { darkness })));
      expect(new Set(sets.map(({ opening }) => opening)).size).toBe(3);
    },
  );

  test.each([
    ["cat-gb01", true],
    ["peripage-a6", true],
    ["phomemo-m08f", true],
    ["star-tsp100", true],
    ["escpos-58", true],
    ["cat-mx05", false],
    ["phomemo-m02", false],
  ])("%s skips blank rows: %s", async (id, skips) => {
    const [{ bytes }] = (await createEncoder(await printerOf(id, { drawn: true }))).rows(pageOf(""));
    expect(bytes.length < 48).toBe(skips);
  });

  test("an MXW01's rows are never parted from the frame that counts them", async () => {
    const encoder = await createEncoder(await printerOf("cat-mxw01"));
    const pieces = [...encoder.rows(pageOf(...Array(40).fill("row")))];
    expect(pieces.map(({ rowsDone }) => rowsDone)).toEqual([16, 32, 40]);
    for (const { bytes } of pieces) expect(hexOf(bytes)).toMatch(/^2221a9.*2221ad0001000000ff$/);
  });
});

describe("replies", () => {
  const status = (status) => ({ kind: "status", status });
  test.each([
    [
      "cat-gb01",
      "5178ae0101001070ff 5178ae0101000000ff",
      [true, false].map((stop) => ({ kind: "flow", stop })),
    ],
    ["cat-gb01", "5178a301030001111100ff", [status({ trouble: "paper-out" })]],
    ["cat-gb01", "5178a301030003111100ff", [status({ trouble: "cover-open" })]],
    ["cat-gb01", "00 5178a30103000c111100ff", [status({ trouble: "too-hot", batteryLow: true })]],
    // These lack a CRC and FF.
    ["cat-mxw01", "2221a1030800 000000 50 1e00 0000", [status({ batteryPercent: 80 })]],
    ["cat-mxw01", "2221a1030800 000000 50 1e00 0109", [status({ trouble: "paper-out", batteryPercent: 80 })]],
    ["cat-mxw01", "2221aa03010000 2221ae0101001070ff", [{ kind: "flow", stop: true }]],
    ["phomemo-m02", "1a0441 1a0598 1a0689", [status({ batteryPercent: 65 })]],
    ["phomemo-m02", "1a041a 1a0598 1a0688", [status({ trouble: "paper-out", batteryPercent: 26 })]],
    ["phomemo-m02", "1a04a2 1a0f0c 1a0689", [status({ batteryPercent: 5, batteryLow: true })]],
    [
      "phomemo-m08f",
      "1a0599 1a0598 1a03a9",
      [status({ trouble: "cover-open" }), status({ trouble: "too-hot" })],
    ],
    ["peripage-a6", "4f4b 0040 aa", [status({ batteryPercent: 64 })]],
  ])("%s: %s", async (id, hex, replies) => {
    const { parser } = (await loadRasterSet(await printerOf(id))).status;
    expect(parser()(bytesOf(hex))).toEqual(replies);
    const parse = parser();
    expect([...bytesOf(hex)].flatMap((value) => parse(Uint8Array.of(value)))).toEqual(replies);
  });
});

test.each([
  ["escp", { drawn: true }, "`drawn: true` does not apply"],
  ["epson-tm-u220", { drawn: true }, "has no `drawn: true`"],
  ["cat-gb01", { drawn: false }, "has no `drawn: false`"],
  ["cat-gb01", { pitch: 12 }, "which has no fonts"],
  ["escpos-58", { darkness: "dark" }, "which has fonts of its own"],
])("%s refuses %j", async (id, settings, words) => {
  await expect(printerOf(id, settings)).rejects.toThrow(words);
});

test.each([{ widthDots: 400 }, { cutter: true }, { codePages: { cp437: 0 } }, { singleSheets: "a4" }])(
  "a cat printer's profile cannot have %j",
  async (facts) => {
    const { profile } = await printerOf("cat-gb01");
    await expect(checkProfile({ ...profile, ...facts })).rejects.toThrow(Object.keys(facts)[0]);
  },
);
