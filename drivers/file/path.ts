import { readlink, realpath, stat } from "node:fs/promises";
import { isIP } from "node:net";
import { basename, dirname, join, resolve } from "node:path";
import { inputError } from "../../src/model/errors.js";
import { type Address, badAddress, checkOptions } from "../address.js";
import type { Destination } from "../contract.js";
import { deviceDestination, isSerialPort } from "./device.js";
import { fileDestination, standardOutput } from "./ordinary.js";

const SERIAL_PORT = /^\/dev\/(tty.|pts\/|cu[.a]|rfcomm|serial)/;
const DEVICE_FOLDER = /^\/dev\/(?!shm\/|fd\/)/;
const HOST = /^([\w.-]+|\[[\da-f:]+\]):\d+$|^[\w.-]+\.(local|lan)$/i;

const statOf = (path: string) => stat(path).catch(() => undefined);

/** Refuses a name that is no file and looks like another kind of destination, where a new file would pass for a print. */
export async function checkNotMistyped(text: string): Promise<void> {
  if (await statOf(text)) return;
  if (/^COM\d+$/i.test(text)) throw isSerialPort(text);
  if (isIP(text) || HOST.test(text)) {
    const host = isIP(text) === 6 ? `[${text}]` : text;
    const message = `${text} looks like a network printer. Use socket://${host}, or ./${text} for a file of that name.`;
    throw inputError(message);
  }
  if (!/[./\\:]/.test(text)) {
    const message = `no printer is saved as "${text}". Use cups:${text} for a CUPS queue, or ./${text} for a file of that name.`;
    throw inputError(message);
  }
}

/** Where a path leads, also if nothing is there yet, as with a link to a printer that is switched off. */
async function realTarget(path: string, hops = 8): Promise<string> {
  const folder = dirname(resolve(path));
  const real = join(await realpath(folder).catch(() => folder), basename(path));
  const link = hops > 0 && (await readlink(real).catch(() => undefined));
  return link ? realTarget(resolve(dirname(real), link), hops - 1) : real;
}

/** Tells a file from a device by what is at the path. */
export async function pathDestination(path: string): Promise<Destination> {
  if (path === "/dev/stdout") return standardOutput();
  const stats = await statOf(path);
  const folder = dirname(resolve(path));
  const real = await realTarget(path);
  if (SERIAL_PORT.test(real)) throw isSerialPort(path);
  if (stats?.isDirectory() || /[/\\]$/.test(path)) {
    throw inputError(`${path} is a folder. Name a file in it, such as ${join(path, "job.prn")}.`);
  }
  if (real === "/dev/null") return fileDestination(path);
  if (DEVICE_FOLDER.test(real) || (stats && !stats.isFile())) return deviceDestination(path);
  if (!stats && !(await statOf(folder))?.isDirectory()) {
    throw inputError(`cannot write to ${path}: there is no folder ${folder}. Make it first.`);
  }
  return fileDestination(path);
}

/** The path of `file:`, `parallel:` or `serial:`, with or without an empty authority. */
export function localPath(address: Address, example: string): string {
  if (address.path === "" || !["", "localhost"].includes(address.authority ?? "")) {
    throw badAddress(address, "names no path on this machine", `Write it as ${example}`);
  }
  return address.path.replace(/^\/(?=[a-z]:\/)/i, "");
}

export function fileUriDestination(address: Address): Promise<Destination> {
  checkOptions(address, []);
  return pathDestination(localPath(address, "file:/PATH"));
}

export function parallelDestination(address: Address): Destination {
  checkOptions(address, []);
  return deviceDestination(localPath(address, "parallel:/dev/lp0"));
}
