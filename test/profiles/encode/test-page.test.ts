import { expect, test } from "vitest";
import { paperPages } from "../../../hardware-mocks/paper-pages.js";
import { interpret } from "../../../hardware-mocks/virtual-printer.js";
import { listProfiles } from "../../../profiles/catalogue/index.js";
import { setUpPrinter } from "../../../profiles/catalogue/settings.js";
import { testPage } from "../../../profiles/encode/test-page.js";
import { rowText } from "../../../src/model/page.js";
import { latin1, printerOf } from "../jobs.js";

async function printed(printer) {
  const { paper } = interpret(Buffer.concat(await testPage(printer)), printer);
  return (await paperPages(paper, printer)).map((page) => page.rows.map(rowText));
}

test("prints with no problem on every model", async () => {
  for (const profile of await listProfiles()) {
    const printer = setUpPrinter(profile);
    const { problems } = interpret(Buffer.concat(await testPage(printer)), printer);
    expect({ id: profile.id, problems }).toEqual({ id: profile.id, problems: [] });
  }
});

test("the first sheet numbers every row of the form, and the second has a ruler of every column", async () => {
  const [form, second] = await printed(await printerOf("escp", { paper: "a4", pitch: 12 }));
  expect(form.map((row) => parseInt(row))).toEqual(Array.from({ length: 64 }, (_, i) => i + 1));
  expect(second).toContain("1234567890".repeat(10).slice(0, 96));
});

test("shows each code page, and some of its letters both typed and drawn", async () => {
  const [rows] = await printed(
    await printerOf("escpos-80", { download: false }, { codePages: { cp437: 0, cp852: 18 } }),
  );
  const table = rows.slice(rows.indexOf("cp852, number 18"));
  expect(table[1]).toBe("80 ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×č");
  expect(table.slice(-2)).toEqual(["ŰýÝţˇűŘř", "ŰýÝţˇűŘř"]);
});

test("a clone that is wider than its profile shows its true width", async () => {
  const job = Buffer.concat(await testPage(await printerOf("escpos-58")));
  const clone = await printerOf("escpos-80");
  const [{ rows }] = await paperPages(interpret(job, clone).paper, clone);
  expect(rows.map(rowText)).toContain("....5...10...15...20...25...30...35...40..");
});

test("a scan tries numbers that the profile does not name, on a roll only", async () => {
  const pieces = await testPage(await printerOf("escpos-58"), { scanCodePages: true });
  expect(latin1(...pieces)).toContain("\x1bt\x00\x1bt\x4973 \xe0\xe1\xe2\xe3\xe4\xe5\xe6\xe7\n");
  await expect(testPage(await printerOf("escp"), { scanCodePages: true })).rejects.toMatchObject({
    kind: "input",
  });
});

test.each(["escp", "escp2", "ibm-proprinter-ii", "zjiang-pos-5890", "star", "epson-tm-u220"])(
  "%s ends with downloaded letters under typed ones, which a printer that ignores them fails to match",
  async (id) => {
    const printer = await printerOf(id);
    expect((await printed(printer)).at(-1).slice(-2)).toEqual(["ñúùûü", "ñúùûü"]);
    const deaf = await printerOf(id, {}, { userCharacters: undefined });
    const pages = await paperPages(interpret(Buffer.concat(await testPage(printer)), deaf).paper, deaf);
    expect(rowText(pages.at(-1).rows.at(-1))).toMatch(/^[!-~]{5}$/);
  },
);
