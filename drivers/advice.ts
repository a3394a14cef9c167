import { readFileSync, statSync } from "node:fs";
import { errorMessage, type PlatenError, printerError } from "../src/model/errors.js";

/** What to do about a port that the system keeps to itself. */
export function spoolerRoute(platform = process.platform): string {
  if (platform === "win32") {
    return "Print through the Windows spooler: share the printer, turn on the LPD Print Service and use lpd://localhost/SHARE";
  }
  const where = platform === "darwin" ? "in Printers & Scanners" : "to CUPS";
  return `Print through the spooler: add the printer ${where} and use cups:QUEUE`;
}

/** The group that may write to a device, unless that is root's. */
function writingGroup(path: string): string | undefined {
  try {
    const { gid, mode } = statSync(path);
    if (gid === 0 || !(mode & 0o020)) return undefined;
    return new RegExp(`^([^:\n]+):[^:]*:${gid}:`, "m").exec(readFileSync("/etc/group", "utf8"))?.[1];
  } catch {
    return undefined;
  }
}

/** How to get permission to use a device node. `udevMatch` picks the device out in a udev rule. */
export function accessAdvice(path: string, udevMatch: string, platform = process.platform): string {
  if (platform !== "linux") return spoolerRoute(platform);
  const group = writingGroup(path);
  return group
    ? `Join its group with \`sudo usermod -aG ${group} $USER\`, then log in again`
    : `Put the line \`${udevMatch}, TAG+="uaccess", GROUP="lp", MODE="0660"\` in /etc/udev/rules.d/70-platen.rules, join the group lp, and plug the printer in again`;
}

/** `instead` is a sentence that names a way to print without the package. */
export function moduleMissing(name: string, instead: string, cause: unknown): PlatenError {
  const reason = errorMessage(cause)
    .split("\n")[0]!
    .replace(/ imported from .*|\.$/, "");
  const message = `the ${name} package did not load (${reason}). Install platen again with \`--include=optional\`. ${instead}.`;
  return printerError(message, { cause });
}

export const SEE_DEVICES =
  "Check that the printer is on and plugged in; `platen devices` lists what is there";
