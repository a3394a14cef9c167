import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT, run } from "./processes.js";

export const CACHE = process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache");

/** A folder that holds the built command beside packages that the project does not install. They are fetched once. */
export async function withPackages(name, npmArguments) {
  const folder = join(CACHE, `platen-${name}-packages`);
  const marker = join(folder, encodeURIComponent(npmArguments.join(" ")));
  if (!existsSync(marker)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "package.json"), "{}");
    const npm = await run("npm", ["install", "--ignore-scripts", "--no-audit", ...npmArguments], {
      cwd: folder,
    });
    expect(npm.status, npm.stderr).toBe(0);
    writeFileSync(marker, "");
  }
  rmSync(join(folder, "platen"), { recursive: true, force: true });
  for (const part of ["dist", "package.json", "samples"])
    cpSync(join(ROOT, part), join(folder, "platen", part), { recursive: true });
  return folder;
}
