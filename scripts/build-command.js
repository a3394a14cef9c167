// Builds the command for a quick start: command.cjs, with all that a plain preview needs, and rest.cjs, which
// loads on first use. Each comes with its compiled form.
import { execFileSync } from "node:child_process";
import { chmodSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { crossings, fromOtherBundle, partsTable, staticClosure } from "./split.js";

/** Every run needs these. Development packages that the source imports are always bundled. */
const BUNDLED = ["commander", "get-east-asian-width"];

const MAIN = "src/cli/main.ts";
/** These load on first use, but most runs use them. */
const USUAL = [
  "markdown/index",
  "plain/aozora",
  "plain/gutenberg",
  "plain/index",
  "plain/paginated",
  "plain/shape",
].map((name) => `src/read/${name}.ts`);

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

/** The page's server is built apart, so that no other command has to load it. */
const serverApart = {
  name: "server-apart",
  setup(builder) {
    builder.onResolve({ filter: /\/web\/main\.js$/ }, () => ({ path: "./web.cjs", external: true }));
  },
};

// V8 stores only the functions that have run, so each compiled form is taken after some ordinary work.
const TRIAL =
  "---\ntitle: { long: Trial }\n---\n\n# A \u201ctrial\u201d\n\nOf a [link](https://example.org).\n";
const TRAINING = `
  const { scripts, command } = require("./dist/cli.cjs");
  const { readFileSync, writeFileSync } = require("node:fs");
  const run = (line) => command.main([...line.split(" "), "samples/on-slow-paper.md"]);
  const save = (name) =>
    writeFileSync("dist/" + name + ".cache", Buffer.concat([readFileSync("dist/" + name + ".cjs"), scripts[name].createCachedData()]));
  run("preview -")
    .then(() => save("command"))
    .then(() => run("print -p escpos-80 -d -"))
    .then(() => save("rest"));`;

function writeScript(name, { outputFiles }) {
  const body = outputFiles[0].text.replace(
    /[^\0-\x7f]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const context = 'const module = {}, importMetaUrl = require("node:url").pathToFileURL(filename).href;';
  writeFileSync(
    `dist/${name}.cjs`,
    `((require, filename, load) => {"use strict"; ${context}\n${body}\nreturn module.exports; })`,
  );
}

export async function buildCommand(common, packages) {
  const bundle = (contents, ...plugins) =>
    build({
      ...common,
      stdin: { contents, resolveDir: "." },
      format: "cjs",
      external: packages.filter((name) => !BUNDLED.includes(name)),
      define: { "import.meta.url": "importMetaUrl" },
      // A script has no import(), so each becomes a require(), which takes ES modules too.
      supported: { "dynamic-import": false },
      minify: true,
      lineLimit: 200,
      legalComments: "none",
      plugins: [...plugins, spareChildProcess, dataOnDemand, serverApart],
      write: false,
    });
  const main = `export * from "./${MAIN}";`;
  const { metafile } = await build({
    ...common,
    entryPoints: [MAIN],
    external: packages.filter((name) => !BUNDLED.includes(name)),
    plugins: [dataOnDemand, serverApart],
    logLevel: "error",
    write: false,
  });
  const usual = staticClosure(metafile, [MAIN, ...USUAL]);
  const toRest = crossings(metafile, (file) => usual.has(file));
  // Packages need not be shared, so each bundle has its own copy of those that it imports.
  const toUsual = crossings(metafile, (file) => !usual.has(file)).filter(
    ({ path }) => !path.includes("node_modules/"),
  );
  writeScript("command", await bundle(main + partsTable(toUsual), fromOtherBundle("rest", toRest)));
  writeScript("rest", await bundle(partsTable(toRest), fromOtherBundle("command", toUsual)));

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
