import { mkdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileError } from "../model/file-errors.js";
import { errorCode, errorMessage, inputError } from "../model/errors.js";
import type { PrinterSettings } from "../model/printer.js";

const VERSION = 1;

export interface SavedPrinter {
  to: string;
  /** An id, or an absolute path. */
  profile: string;
  settings?: PrinterSettings;
}

/** The file's form. Fields that this release does not know are kept when it is written again. */
export interface SavedPrinters {
  version: number;
  default?: string;
  printers: Record<string, SavedPrinter>;
}

function configFolder(): string {
  const { XDG_CONFIG_HOME, APPDATA } = process.env;
  if (XDG_CONFIG_HOME) return XDG_CONFIG_HOME;
  if (process.platform === "win32" && APPDATA) return APPDATA;
  return join(homedir(), process.platform === "darwin" ? "Library/Application Support" : ".config");
}

export const savedPrintersPath = (): string => join(configFolder(), "platen", "printers.json");

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function findFault(saved: unknown): string | undefined {
  if (!isRecord(saved) || saved.version !== VERSION) return `"version" must be ${VERSION}`;
  if (!isRecord(saved.printers)) return '"printers" must be an object';
  for (const [name, printer] of Object.entries(saved.printers)) {
    if (!isRecord(printer) || typeof printer.to !== "string" || typeof printer.profile !== "string") {
      return `the printer "${name}" needs "to" and "profile"`;
    }
    if (!isRecord(printer.settings ?? {})) return `the "settings" of "${name}" must be an object`;
  }
  const name = saved.default;
  if (name === undefined || (typeof name === "string" && Object.hasOwn(saved.printers, name)))
    return undefined;
  return '"default" must name one of the printers';
}

export function readSavedPrinters(): SavedPrinters {
  const path = savedPrintersPath();
  const broken = (fault: string) => inputError(`${path} cannot be used: ${fault}. Mend it or move it away.`);
  let saved: unknown;
  try {
    saved = JSON.parse(readFileSync(path, "utf8").replace(/^\ufeff/, ""));
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) return { version: VERSION, printers: {} };
    throw error instanceof SyntaxError ? broken(errorMessage(error)) : fileError("read", path, error);
  }
  if (isRecord(saved) && typeof saved.version === "number" && saved.version > VERSION) {
    throw inputError(`${path} has version ${saved.version}, from a later platen. Upgrade platen.`);
  }
  const fault = findFault(saved);
  if (fault) throw broken(fault);
  return saved as SavedPrinters;
}

export function findSaved({ printers }: SavedPrinters, name: string | undefined): SavedPrinter | undefined {
  return name !== undefined && Object.hasOwn(printers, name) ? printers[name] : undefined;
}

/** Replaces the file in one step, so that a crash leaves the old one whole. */
export function writeSavedPrinters(saved: SavedPrinters): void {
  let path = savedPrintersPath();
  try {
    path = realpathSync(path);
  } catch {
    // There is no file yet, and so no link to follow.
  }
  const draft = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, `${JSON.stringify(saved, null, 2)}\n`, { flush: true });
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw fileError("write", path, error);
  }
}
