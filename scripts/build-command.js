// Builds the command for a quick start: one script with the packages that every run needs, and its compiled form.
import { execFileSync } from "node:child_process";
import { chmodSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const BUNDLED = ["commander", "get-east-asian-width", "markdown-it", "markdown-it-footnote"];

/** commander loads child_process, and with it Node's streams and sockets, for a kind of command that platen lacks. */
const spareChildProcess = {
  name: "spare-child-process",
  setup(builder) {
    builder.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: "empty" } : undefined,
    );
    builder.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

/** Data stays in its own files, but for the little that an English essay needs. */
const dataOnDemand = {
  name: "data-on-demand",
  setup(builder) {
    builder.onResolve({ filter: /^\.\/(patterns|fonts|compressed)\/.*\.cjs$/ }, ({ path }) =>
      path.endsWith("/en-us.cjs") ? undefined : { path: `./data/${path.slice(2)}`, external: true },
    );
  },
};

// V8 stores only the functions that have run, so the compiled form is taken after some ordinary work.
const TRIAL =
  "---\ntitle: { long: Trial }\n---\n\n# A \u201ctrial\u201d\n\nOf a [link](https://example.org).\n";
const TRAINING = `
  const { script, command } = require("./dist/cli.cjs");
  const { readFileSync, writeFileSync } = require("node:fs");
  const run = (line) => command.main([...line.split(" "), "samples/on-slow-paper.md"]);
  run("preview -")
    .then(() => run("print -p escpos-80 -d -"))
    .then(() => Buffer.concat([readFileSync("dist/command.cjs"), script.createCachedData()]))
    .then((cache) => writeFileSync("dist/command.cache", cache));`;

export async function buildCommand(common, packages) {
  const { outputFiles, metafile } = await build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    format: "cjs",
    external: packages.filter((name) => !BUNDLED.includes(name)),
    define: { "import.meta.url": "importMetaUrl" },
    // A script has no import(), so each becomes a require(), which takes ES modules too.
    supported: { "dynamic-import": false },
    minify: true,
    lineLimit: 200,
    legalComments: "none",
    plugins: [spareChildProcess, dataOnDemand],
    write: false,
  });
  const body = outputFiles[0].text.replace(
    /[^\0-\x7f]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const context = 'const module = {}, importMetaUrl = require("node:url").pathToFileURL(filename).href;';
  writeFileSync(
    "dist/command.cjs",
    `((require, filename) => {"use strict"; ${context}\n${body}\nreturn module.exports; })`,
  );

  await build({
    ...common,
    entryPoints: ["src/cli/launch.ts"],
    outfile: "dist/cli.cjs",
    format: "cjs",
    logLevel: "error",
  });
  chmodSync("dist/cli.cjs", 0o755);
  // The builder's own saved printers must play no part.
  const env = { ...process.env, XDG_CONFIG_HOME: "dist" };
  execFileSync(process.execPath, ["--eval", TRAINING], { env, input: TRIAL, stdio: "pipe" });
  return Object.keys(metafile.inputs);
}
