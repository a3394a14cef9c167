import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { desk, listener, ROOT, SAMPLE, start } from "../support/cli.js";

const PROGRAM = `
import { PrintError, print, type PrintResult } from "platen";
import { virtualPrinter } from "platen/mocks";

const printer = await virtualPrinter({ profile: "escpos-58" });
const result: PrintResult = await print([{ content: "Déjà vu." }], { profile: "escpos-58", to: await printer.connect("usb") });
// @ts-expect-error The options are typed.
export const wrong = () => print([], { to: "-", justify: "both" });
console.log(result.outcome, (await printer.paper()).text.trim(), PrintError.name);
await printer.close();
`;

/** A desk with a clone of the last commit, and a way to run programs there as a user would, outside npm. */
async function workshop() {
  const here = desk();
  const env = Object.fromEntries(
    Object.entries(here.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name),
    ),
  );
  const attempt = (program, words, cwd = here.folder) => start(program, words, { cwd, env }).done;
  const run = async (...command) => {
    const { status, out, err } = await attempt(...command);
    expect(status, out + err).toBe(0);
    return out;
  };
  await run("git", ["clone", "--quiet", ROOT, "clone"]);
  return { ...here, run, attempt };
}

test("npm start in a fresh clone prints the sample, and its tarball serves a strict program", async () => {
  const { run, attempt, path, folder } = await workshop();
  expect(await run("npm", ["start"], path("clone"))).toContain("On Slow Paper");
  await run("npm", ["pack", "--pack-destination", folder], path("clone"));
  rmSync(path("clone"), { recursive: true });
  writeFileSync(path("package.json"), '{ "type": "module" }');
  await run("npm", [
    "install",
    "--no-audit",
    `./${readdirSync(folder).find((name) => name.endsWith(".tgz"))}`,
  ]);
  expect(parseInt(await run("du", ["-sb", "node_modules"]))).toBeLessThanOrEqual(55_000_000);
  const platen = path("node_modules/.bin/platen");
  expect(await run(platen, ["print", SAMPLE, "-p", "epson-tm-t88v", "-d", "mock:"])).toContain(
    "On Slow Paper",
  );
  expect(await run("man", ["-l", "node_modules/platen/dist/platen.1"])).toMatch(/platen print[^]*--pages/);

  writeFileSync(path("program.ts"), PROGRAM);
  await run(join(ROOT, "node_modules/.bin/tsc"), [
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "program.ts",
  ]);
  expect(await run("node", ["program.js"])).toBe("printed Déjà vu. PrintError\n");

  for (const native of ["usb", "serialport", "@serialport", "koffi", "@koromix"])
    rmSync(path(`node_modules/${native}`), { recursive: true });
  const printer = await listener();
  await run(platen, ["print", SAMPLE, "-d", printer.to]);
  expect(printer.received().toString()).toContain("forty");
  for (const name of ["a.pdf", "a.png"]) await run(platen, ["preview", SAMPLE, "-o", name]);
  expect(await run(platen, ["preview", "a.pdf"])).toContain("forty");
  await run(platen, ["devices"]);
  const usb = await attempt(platen, ["print", SAMPLE, "-d", "usb://04b8:0005"]);
  expect(usb).toMatchObject({ status: 1, err: expect.stringMatching(/^platen: [^\n]*usb[^\n]*\n$/) });
});

test("a global install from git prints", async () => {
  const { run, path } = await workshop();
  await run("npm", [
    "install",
    "--global",
    "--install-links",
    "--prefix",
    path("global"),
    `git+file://${path("clone")}`,
  ]);
  expect(await run(path("global/bin/platen"), ["print", SAMPLE, "-d", "mock:"])).toContain("On Slow Paper");
});
