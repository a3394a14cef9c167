import { readFileSync } from "node:fs";
import ReceiptPrinterEncoder from "@point-of-sale/receipt-printer-encoder";
import { describe, expect, test } from "vitest";
import { listProfiles } from "../../profiles/catalogue/index.js";
import { projectPath } from "../support/cli.js";

// receipt-print-hq/escpos-printer-db, CC BY 4.0.
const database = JSON.parse(
  readFileSync(projectPath("..", "shared", "reference", "escpos-printer-db.json"), "utf8"),
).profiles;
const rolls = (await listProfiles()).filter(({ feed }) => feed === "roll");

/** Each profile is checked against the entry that its own source names. */
const entryName = ({ source }) => /escpos-printer-db \((.+?)\)/.exec(source)?.[1];
const encoderModel = ({ source }) => /ReceiptPrinterEncoder 4\.0\.1 \((.+?)\)/.exec(source)?.[1];

const ourName = (name) =>
  name
    .toLowerCase()
    .replace(/[^a-z0-9]/g, "")
    .replace(/^cp(125\d)$/, "windows$1");

/** Code pages that no profile takes from the database, and why. */
const NEVER_TAKEN = [
  [/^(unknown|katakana|tcvn3\d|cp(747|77[24]|85[13]|871|928|1001|1098|2001|3\d{3}))$/, "iconv-lite lacks it"],
  [/^cp932$/, "the page holds only half-width katakana, while iconv-lite's cp932 is all of Shift JIS"],
  [/^(cp720|cp864|windows1256|iso88596)$/, "Arabic letters need joining"],
  [/^(cp874|windows1255|windows1258)$/, "a printer gives its combining marks cells of their own"],
  [/^iso88597$/, "older editions lack the euro sign that iconv-lite's has; other pages hold Greek"],
  [/^(cp856|cp1125|iso8859[1589])$/, "the model's other pages hold its letters"],
];

const DISPUTED_5890 = "ReceiptPrinterEncoder numbers it otherwise for the same firmware";
const POS_5890 = { windows1251: DISPUTED_5890, cp737: DISPUTED_5890, cp862: DISPUTED_5890 };
const NOT_BIXOLON = "the entry has Epson's number, where ReceiptPrinterEncoder has another page for Bixolon";

/** Every other difference from a database entry, and why. */
const DIFFERENCES = {
  "TM-T88III": {
    cp852: "page 18 is PC852 on every other Epson entry and in ReceiptPrinterEncoder",
    cp862: "the entry's slip for PC852",
    windows1251: "neither ReceiptPrinterEncoder nor any other Epson entry has a page 6",
  },
  "TM-m30III": { cp858: "the entry leaves page 19 unknown, and ReceiptPrinterEncoder has it" },
  "SRP-S300": Object.fromEntries(
    ["cp775", "cp855", "cp861", "cp862", "cp869", "iso88592", "iso885915", "windows1253"].map((page) => [
      page,
      NOT_BIXOLON,
    ]),
  ),
  "CT-S651": { cp850: "ReceiptPrinterEncoder has 858 as Citizen's page 2, and page 19 holds the rest" },
  "POS-5890": POS_5890,
  "NT-5890K": POS_5890,
  "NT-80-V-UL": { ...POS_5890, columns: "the entry's 12 and 9 are the fonts' widths in dots" },
  mcPrint: { columns: "the entry has the database's default, and Star's SDK gives 576 dots" },
};

function differences(profile, entry) {
  const theirs = Object.entries(entry.codePages).map(([number, name]) => [ourName(name), Number(number)]);
  const misnumbered = Object.entries(profile.codePages)
    .filter(([name, number]) => !theirs.some((page) => page[0] === name && page[1] === number))
    .map(([name]) => name);
  const leftOut = theirs
    .map(([name]) => name)
    .filter((name) => !(name in profile.codePages) && !NEVER_TAKEN.some(([names]) => names.test(name)));
  const sameColumns = Object.values(profile.fonts).every(
    (font, index) => font.columns === entry.fonts[index].columns,
  );
  return [...new Set([...misnumbered, ...leftOut, ...(sameColumns ? [] : ["columns"])])].sort();
}

describe("against the printer database", () => {
  test.each(rolls.filter(entryName))("$id differs only where that is explained", (profile) => {
    const name = entryName(profile);
    expect(differences(profile, database[name])).toEqual(Object.keys(DIFFERENCES[name] ?? {}).sort());
  });

  test.each(rolls.filter(entryName))("$id lacks the bit images that its entry lacks", (profile) => {
    expect(profile.lacks?.includes("ESC *") ?? false).toBe(
      !database[entryName(profile)].features.bitImageColumn,
    );
  });

  test("no explanation is left over", () => {
    expect(rolls.map(entryName)).toEqual(expect.arrayContaining(Object.keys(DIFFERENCES)));
  });

  test.each([
    ["escpos-58", ({ media }) => media.width.mm < 60],
    ["escpos-80", () => true],
  ])("%s claims only pages that nine in ten of its kind have", (id, isOfKind) => {
    const entries = Object.values(database)
      .filter(
        ({ features, vendor }) => !features.starCommands && vendor !== "Generic" && features.bitImageRaster,
      )
      .filter(isOfKind);
    for (const [name, number] of Object.entries(rolls.find((profile) => profile.id === id).codePages)) {
      const agreeing = entries.filter(({ codePages }) => ourName(codePages[number] ?? "") === name);
      expect(agreeing.length / entries.length, name).toBeGreaterThanOrEqual(0.9);
    }
  });

  test("every Star profile has the numbers of the Star entries", () => {
    for (const profile of rolls.filter(({ language }) => ["star-line", "starprnt"].includes(language))) {
      const wrong = differences(profile, database.TSP800).filter((name) => name !== "columns");
      expect(wrong, profile.id).toEqual([]);
    }
  });
});

describe("against ReceiptPrinterEncoder", () => {
  const theirName = (name) => (name === "iso88592" ? "epson/iso8859-2" : name.replace("iso8859", "iso8859-"));

  test.each(rolls.filter(encoderModel))("$id selects each page by the same number", (profile) => {
    for (const [name, number] of Object.entries(profile.codePages)) {
      const encoder = new ReceiptPrinterEncoder({ printerModel: encoderModel(profile) });
      const bytes = Buffer.from(encoder.codepage(theirName(name)).text("x").encode());
      // ESC t n and ESC GS t n both end in "t" and the number.
      expect(bytes[bytes.indexOf("t") + 1], name).toBe(number);
      expect(encoder.columns).toBe(profile.fonts.a.columns);
    }
  });
});

test("only the generic ESC/POS profiles, and the models that neither source describes, go unchecked", () => {
  const unchecked = rolls.filter((p) => p.language === "escpos" && !entryName(p) && !encoderModel(p));
  expect(unchecked.map(({ id }) => id)).toEqual([
    "epson-tm-m30",
    "epson-tm-t20",
    "epson-tm-t82",
    "epson-tm-u220",
    "escpos-58",
    "escpos-80",
  ]);
});
