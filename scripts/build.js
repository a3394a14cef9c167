// Builds dist/: the library, the mocks, the CUPS filter, the command, the fonts, the man page and the type declarations.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { buildCommand } from "./build-command.js";
import { manPage } from "./man-page.js";

const require = createRequire(import.meta.url);
const { dependencies, optionalDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const common = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };

const FONTS = {
  "regular.ttf": "dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf",
  "bold.ttf": "dejavu-fonts-ttf/ttf/DejaVuSansMono-Bold.ttf",
  "italic.ttf": "dejavu-fonts-ttf/ttf/DejaVuSansMono-Oblique.ttf",
  "boldItalic.ttf": "dejavu-fonts-ttf/ttf/DejaVuSansMono-BoldOblique.ttf",
  "LICENCE-DejaVu.txt": "dejavu-fonts-ttf/LICENSE",
  // Despite its name, this holds the whole font. The smaller WOFF2 file is far slower to open.
  "unifont.woff": "@fontsource/unifontex/files/unifontex-latin-400-normal.woff",
  "LICENCE-UnifontEX.txt": "@fontsource/unifontex/LICENSE",
};

rmSync("dist", { recursive: true, force: true });
for (const [name, source] of Object.entries(FONTS)) cpSync(`node_modules/${source}`, `dist/fonts/${name}`);
await build({
  ...common,
  entryPoints: { index: "src/index.ts", mocks: "src/mocks.ts", "cups-filter": "src/cli/cups/filter.ts" },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  format: "esm",
  splitting: true,
  packages: "external",
});
await buildCommand(common, Object.keys({ ...dependencies, ...optionalDependencies }));
writeFileSync("dist/platen.1", manPage(require("../dist/cli.cjs").command.createProgram()));

// The type checker is a step of its own.
const declarations = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist/types"];
if (!process.argv.includes("--no-types"))
  execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), ...declarations], {
    stdio: "inherit",
  });
