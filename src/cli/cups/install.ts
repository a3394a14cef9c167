import { spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdtempSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseAddress } from "../../../drivers/address.js";
import { DEFAULT_PROFILE } from "../../typeset/printer.js";
import { lastingProfileName } from "../../api/profiles.js";
import { typeset } from "../../typeset/typeset.js";
import { errorCode, errorMessage, inputError, printerError } from "../../model/errors.js";
import type { Flags } from "../flags.js";
import { withSavedPrinter } from "../options.js";
import { shellWord } from "../printing/shell-word.js";
import { output, say, warn } from "../terminal.js";
import type { QueueConfig } from "./filter.js";
import { makePpd } from "./ppd.js";

export interface QueueFlags extends Flags {
  dryRun?: boolean;
  share?: boolean;
  filterDir?: string;
}

const FILTER_FOLDERS = ["/usr/lib/cups/filter", "/usr/libexec/cups/filter", "/usr/local/libexec/cups/filter"];
const QUEUE_NAME = /^[A-Za-z0-9][\w.-]{0,99}$/;
const TOOL_TIMEOUT_MS = 60_000;

function filterPath(queue: string, filterDir: string | undefined): string {
  if (!QUEUE_NAME.test(queue)) {
    throw inputError(`"${queue}" cannot name a queue. Use letters, digits, "-", "_" and ".".`);
  }
  const folder = resolve(filterDir ?? FILTER_FOLDERS.find((path) => existsSync(path)) ?? FILTER_FOLDERS[0]!);
  if (/[^!-~]|"/.test(folder)) throw inputError(`a PPD cannot name ${folder}. Give a plainer --filter-dir.`);
  // CUPS ignores case in queue names.
  return join(folder, `platen-${queue.toLowerCase()}`);
}

function deviceUri(to: string | undefined): string {
  if (to && /^\/dev\/(usb\/)?lp\d+$/.test(to)) return `parallel:${to}`;
  const address = to && /^[!-~]+$/.test(to) ? parseAddress(to) : undefined;
  if (address && (address.authority || address.path.startsWith("/"))) {
    const { scheme, authority = "", text } = address;
    // CUPS knows a USB printer by its names only, and joins a serial port's options with `+`.
    if (scheme !== "usb" || !authority.includes(":"))
      return scheme === "serial" ? text.replaceAll("&", "+") : text;
  }
  const examples = "such as socket://HOST:9100 or usb://EPSON/LX-350";
  throw inputError(`-d must give the printer's device URI, ${examples}. lpinfo -v lists them.`);
}

/** CUPS runs filters as the user lp, who has only the permissions of others. */
function closedToOthers(path: string): string | undefined {
  for (let at = realpathSync(path); at !== dirname(at); at = dirname(at)) {
    const stats = statSync(at);
    if ((stats.mode & (stats.isDirectory() ? 0o001 : 0o004)) === 0) return at;
  }
  return undefined;
}

function runTool(name: string, words: string[]): { ok: boolean; said: string } {
  const PATH = `${process.env.PATH}:/usr/sbin`;
  const result = spawnSync(name, words, {
    encoding: "utf8",
    timeout: TOOL_TIMEOUT_MS,
    env: { ...process.env, PATH },
  });
  if (errorCode(result.error) === "ENOENT") {
    throw printerError(`${name} is not installed. Install CUPS (the packages cups and cups-client).`);
  }
  return { ok: result.status === 0, said: result.error?.message ?? result.stderr.trim() };
}

const queueExists = (queue: string) => runTool("lpstat", ["-p", queue]).ok;

function lpadmin(words: string[]): void {
  const { ok, said } = runTool("lpadmin", words);
  if (!ok) throw printerError(`CUPS refused (${said}). Check that it is running, and use sudo.`);
}

function changeFilter(path: string, change: () => void): void {
  try {
    change();
  } catch (cause) {
    const mend = errorCode(cause) === "ENOENT" ? "Install CUPS, or give --filter-dir" : "Run this with sudo";
    throw printerError(`cannot change ${path} (${errorMessage(cause)}). ${mend}.`, { cause });
  }
}

export async function install(queue: string, flags: QueueFlags): Promise<void> {
  const { dryRun, share, filterDir, ...rest } = flags;
  const filter = filterPath(queue, filterDir);
  const { to, ...given } = withSavedPrinter(rest);
  const uri = deviceUri(to);
  const profile = await lastingProfileName(given.profile ?? DEFAULT_PROFILE);
  const config: QueueConfig = { version: 1, options: { ...given, profile } };
  const { printer } = await typeset([{ content: "A trial of the defaults." }], config.options, "printer");

  // The filter is built into the same folder as the command.
  const entry = fileURLToPath(new URL("cups-filter.js", import.meta.url));
  const closed = [process.execPath, entry, ...(isAbsolute(profile) ? [profile] : [])]
    .map(closedToOthers)
    .find(Boolean);
  const unreadable = `CUPS's user lp cannot read ${closed}. Put Node, platen and the profile where all can read them.`;
  if (closed && !dryRun) throw printerError(unreadable);
  // Node is named in full because it is not on the filter's PATH.
  const script =
    `#!${process.execPath}\n// The filter of the queue ${queue}. "platen cups uninstall ${queue}" removes both.\n` +
    `import(${JSON.stringify(pathToFileURL(entry).href)}).then((platen) => platen.runFilter(${JSON.stringify(config)}));\n`;
  const ppd = makePpd(printer, filter, config.options);
  // A job that fails must not be tried again, as its first pages may be on paper.
  const policy = ["-o", "printer-error-policy=abort-job", "-o", `printer-is-shared=${share === true}`];
  const words = (ppdPath: string) => ["-p", queue, "-E", "-v", uri, "-P", ppdPath, ...policy];

  if (dryRun) {
    if (closed) warn(unreadable);
    const command = ["lpadmin", ...words(`${queue}.ppd`)].map(shellWord).join(" ");
    return output(
      `# Would write ${filter}:\n${script}\n# Would run: ${command}\n# with this ${queue}.ppd:\n${ppd}`,
    );
  }
  const isOurs = existsSync(filter);
  if (!isOurs && queueExists(queue)) {
    throw inputError(`the queue ${queue} exists, and platen did not make it. Choose another name.`);
  }
  changeFilter(filter, () => {
    writeFileSync(`${filter}.new`, script);
    chmodSync(`${filter}.new`, 0o755);
    renameSync(`${filter}.new`, filter);
  });
  const folder = mkdtempSync(join(tmpdir(), "platen-"));
  try {
    writeFileSync(join(folder, "platen.ppd"), ppd);
    lpadmin(words(join(folder, "platen.ppd")));
  } catch (error) {
    if (!isOurs) rmSync(filter);
    throw error;
  } finally {
    rmSync(folder, { recursive: true });
  }
  say(`Installed ${queue}. Print with: lp -d ${queue} FILE`);
  if (share) say("Other machines can reach it once CUPS shares its printers: cupsctl --share-printers");
}

export async function uninstall(queue: string, flags: QueueFlags): Promise<void> {
  const filter = filterPath(queue, flags.filterDir);
  if (flags.dryRun) return output(`# Would run: lpadmin -x ${queue}\n# Would remove ${filter}\n`);
  if (!existsSync(filter)) {
    throw inputError(
      `platen did not make a queue ${queue}: there is no ${filter}. Check the name with lpstat -v.`,
    );
  }
  // With the server down, lpadmin fails, and the filter stays for the queue that still needs it.
  if (queueExists(queue) || !runTool("lpstat", ["-d"]).ok) lpadmin(["-x", queue]);
  changeFilter(filter, () => rmSync(filter));
  say(`Removed ${queue}.`);
}
