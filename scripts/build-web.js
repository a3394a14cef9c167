// Builds what only `platen serve` loads: the page as dist/data/page.cjs, and its server as dist/web.cjs.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

async function buildPage() {
  const { outputFiles, metafile } = await build({
    entryPoints: ["src/web/page/main.tsx", "src/web/page/style.css"],
    outdir: "dist",
    bundle: true,
    minify: true,
    target: ["chrome111", "firefox115", "safari16.4"],
    legalComments: "none",
    logLevel: "warning",
    metafile: true,
    write: false,
  });
  const built = (ending) => outputFiles.find(({ path }) => path.endsWith(ending)).text;
  const files = {
    html: readFileSync("src/web/page/index.html", "utf8"),
    icon: readFileSync("src/web/page/icon.svg", "utf8"),
    script: built(".js"),
    style: built(".css"),
    sample: readFileSync("samples/on-slow-paper.md", "utf8"),
  };
  writeFileSync("dist/data/page.cjs", `module.exports = ${JSON.stringify(files)};\n`);
  return Object.keys(metafile.inputs);
}

export async function buildWeb(common, packages) {
  const { metafile } = await build({
    ...common,
    entryPoints: ["src/web/main.ts"],
    outfile: "dist/web.cjs",
    format: "cjs",
    external: ["#data/*", ...packages],
    define: { "import.meta.url": "importMetaUrl" },
    banner: { js: '"use strict"; const importMetaUrl = require("node:url").pathToFileURL(__filename).href;' },
    // As in the command, each import() becomes a require().
    supported: { "dynamic-import": false },
    minify: true,
    lineLimit: 200,
    legalComments: "none",
  });
  return [...Object.keys(metafile.inputs), ...(await buildPage())];
}
