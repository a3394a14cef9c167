import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/cli.js";

test("the source has no import cycle", () => {
  const files = ["src", "drivers", "profiles", "hardware-mocks"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => join(folder, name)),
  );
  const importsOf = (file) =>
    [...readFileSync(join(ROOT, file), "utf8").matchAll(/(?:from |import\()"(\.[^"]+)\.js"/g)].map(
      ([, path]) => join(dirname(file), `${path}.ts`),
    );
  const [cycles, done] = [[], new Set()];
  const visit = (file, trail) => {
    if (trail.includes(file)) return cycles.push([...trail.slice(trail.indexOf(file)), file].join(" > "));
    if (!done.has(file)) for (const next of importsOf(file)) visit(next, [...trail, file]);
    done.add(file);
  };
  for (const file of files) visit(file, []);
  expect(files.flatMap(importsOf)).toContain("src/model/page.ts");
  expect(cycles).toEqual([]);
});

test("no folder of source or tests has more than 18 files", () => {
  const counts = {};
  for (const top of ["src", "drivers", "profiles", "hardware-mocks", "scripts", "test"])
    for (const name of readdirSync(join(ROOT, top), { recursive: true })) {
      const folder = dirname(join(top, name));
      if (/\.[jt]sx?$/.test(name) && !folder.includes("fixtures")) counts[folder] = (counts[folder] ?? 0) + 1;
    }
  expect(counts.drivers).toBeGreaterThan(1);
  expect(Object.entries(counts).filter(([, count]) => count > 18)).toEqual([]);
});

test("the library exports what was promised", async () => {
  expect(
    Object.keys(await import("../src/index.js"))
      .sort()
      .join(" "),
  ).toBe(
    "PlatenError PrintError devices dump encode fill preview previewPdf previewPng print profiles status",
  );
  expect(Object.keys(await import("../src/mocks.js"))).toEqual(["virtualPrinter"]);
});
