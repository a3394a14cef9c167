import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };

/**
 * Every user of a machine can see a program's arguments, and the address holds the token. So the browser is given
 * a file in a private folder, which sends it on.
 */
export function openBrowser(address: string, folder: string, onFailure: () => void): void {
  const path = join(folder, "open.html");
  const forward = `<meta http-equiv="refresh" content="0;url=${address}">`;
  writeFileSync(path, `<!doctype html>${forward}<title>platen</title><a href="${address}">Open platen</a>\n`);
  spawn(OPENERS[process.platform] ?? "xdg-open", [path], { stdio: "ignore", detached: true })
    .on("error", onFailure)
    // Explorer ends with 1 even when all is well.
    .on("exit", (status) => status && process.platform !== "win32" && onFailure())
    .unref();
}
