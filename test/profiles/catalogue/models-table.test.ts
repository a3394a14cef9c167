import { expect, test } from "vitest";
import { listProfiles } from "../../../profiles/catalogue/index.js";
import { setUpPrinter } from "../../../profiles/catalogue/settings.js";
import { letterStore } from "../../../profiles/encode/letter-store.js";

import { isRasterLanguage } from "../../../src/model/printer.js";

const isRaster = ({ language }) => isRasterLanguage(language);
const LANGUAGES = {
  ascii: "plain text",
  escp: "ESC/P",
  escp2: "ESC/P2",
  proprinter: "Proprinter",
  escpos: "ESC/POS",
  "star-line": "Star Line Mode",
  starprnt: "StarPRNT",
  cat: "Cat",
  mxw01: "MXW01",
  "phomemo-m02": "Phomemo M02",
  "phomemo-m08f": "Phomemo M08F",
  peripage: "PeriPage",
  "star-raster": "Star raster",
};
const TWO_BYTE = { shiftjis: "Shift JIS", gbk: "GBK", big5: "Big5", euckr: "EUC-KR" };

function cells(profile) {
  const printer = setUpPrinter(profile);
  const roll = profile.feed === "roll";
  return [
    `\`${profile.id}\``,
    profile.name,
    roll
      ? Object.values(profile.fonts)
          .map((font) => font.columns)
          .join(" / ")
      : printer.columns,
    (LANGUAGES[profile.language] ?? profile.language) + (profile.pins ? `, ${profile.pins} pins` : ""),
    Object.keys(profile.codePages).length + (profile.twoByte ? ` and ${TWO_BYTE[profile.twoByte]}` : ""),
    letterStore(printer)?.slots ?? 0,
    roll ? `${profile.paperMillimetres} mm${profile.cutter ? ", cutter" : ""}` : profile.pitches.join(", "),
  ];
}

/** Padded as Prettier pads a table. */
function table(title, last, profiles) {
  const rows = [
    ["Id", "Model", "Columns", "Language", "Code pages", "Downloads", last],
    ...profiles.map(cells),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  rows.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  const lines = rows.map(
    (row) => `| ${row.map((cell, column) => String(cell).padEnd(widths[column])).join(" | ")} |`,
  );
  return `## ${title}\n\n${lines.join("\n")}\n`;
}

const INTRODUCTION = `# Models

<!-- Made from profiles/models/ by: npx vitest run test/profiles/catalogue/models-table.test.ts -u -->

Find your printer here and give its id to \`-p\`. [Printers](printers.md) says what to do if it is missing.

Columns are those of fonts A / B, or at 10 pitch. Downloads is how many [letters that it lacks](characters.md) the
printer can be taught at once.
`;

test("the manual's table of models is current", async () => {
  const all = await listProfiles();
  const generic = all.filter(({ name }) => name.startsWith("Generic "));
  const models = (feed) => all.filter((profile) => profile.feed === feed && !generic.includes(profile));
  const page = [
    INTRODUCTION,
    table("Generic", "Pitches or roll", generic),
    table(
      "Receipt printers",
      "Roll",
      models("roll").filter((profile) => !isRaster(profile)),
    ),
    table("Thermal printers with no fonts", "Roll", models("roll").filter(isRaster)),
    table("Dot-matrix and line printers", "Pitches", models("sheet")),
  ];
  await expect(page.join("\n")).toMatchFileSnapshot("../../../docs/models.md");
});
