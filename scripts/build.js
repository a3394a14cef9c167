// Builds dist/: the data, the library, the mocks, the CUPS filter, the command, the page, the man page and the types.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { buildCommand } from "./build-command.js";
import { buildData } from "./build-data.js";
import { buildLibrary } from "./build-library.js";
import { buildWeb } from "./build-web.js";
import { manPage } from "./man-page.js";
import { notices } from "./notices.js";

const require = createRequire(import.meta.url);
const { version, dependencies, optionalDependencies, peerDependencies } = JSON.parse(
  readFileSync("package.json", "utf8"),
);
const installed = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });
const common = { bundle: true, platform: "node", target: "node20", logLevel: "warning", metafile: true };

rmSync("dist", { recursive: true, force: true });
// Each step gives the files that went into it.
const sources = [
  ...buildData(version),
  ...(await buildLibrary(common, installed)),
  ...(await buildCommand(common, installed)),
  ...(await buildWeb(common, installed)),
];
writeFileSync("dist/NOTICES.txt", notices(sources));
writeFileSync("dist/platen.1", manPage(require("../dist/cli.cjs").command.createProgram()));

// Only the library's types are written. The type checker is a step of its own.
if (!process.argv.includes("--no-types"))
  execFileSync(
    process.execPath,
    [require.resolve("typescript/bin/tsc"), "-p", "scripts/tsconfig.types.json"],
    {
      stdio: "inherit",
    },
  );
