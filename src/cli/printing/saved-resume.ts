// The stored form of the last job that stopped. docs/printing.md describes it.
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";
import { errorCode, inputError } from "../../model/errors.js";
import { fileError } from "../../model/file-errors.js";

const VERSION = 1;
const COPY_PREFIX = "input-";
/** A resume command that was shown earlier may still name a copy, so copies outlive the next stop. */
const COPY_KEPT_MS = 30 * 24 * 3600_000;

export interface SavedResume {
  /** Where the job was started. */
  folder: string;
  /** For each job that is left, the words after `platen print`. */
  jobs: string[][];
  /** A copy of what came on standard input. */
  standardInput?: string;
}

function stateFolder(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === "darwin" ? "Library/Application Support" : ".local/state";
  return join(
    XDG_STATE_HOME || (process.platform === "win32" && LOCALAPPDATA) || join(homedir(), usual),
    "platen",
  );
}

const savedPath = () => join(stateFolder(), "resume.json");

/** Only the user may look into it, since it holds their text. */
function madeStateFolder(): string {
  mkdirSync(stateFolder(), { recursive: true, mode: 0o700 });
  return stateFolder();
}

const isWords = (value: unknown) => Array.isArray(value) && value.every((word) => typeof word === "string");

export function readSavedResume(): SavedResume | undefined {
  const path = savedPath();
  let saved: Partial<SavedResume & { version: number }> | undefined;
  try {
    saved = JSON.parse(readFileSync(path, "utf8")) as typeof saved;
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) return undefined;
    if (!(error instanceof SyntaxError)) throw fileError("read", path, error);
  }
  const { version = 0, folder, jobs, standardInput } = saved ?? {};
  if (version > VERSION)
    throw inputError(`${path} has version ${version}, from a later platen. Upgrade platen.`);
  if (
    version === VERSION &&
    isWords([folder, standardInput ?? ""]) &&
    Array.isArray(jobs) &&
    jobs.length > 0 &&
    jobs.every(isWords)
  )
    return { folder: folder!, jobs, standardInput };
  throw inputError(`${path} is damaged. Delete it, and print the rest with \`pages\`.`);
}

/** Replaces the file in one step. With no jobs left, it is removed. */
export function writeSavedResume(saved: SavedResume): void {
  if (saved.jobs.length === 0) return rmSync(savedPath(), { force: true });
  const draft = join(madeStateFolder(), `resume.${process.pid}.tmp`);
  writeFileSync(draft, `${JSON.stringify({ version: VERSION, ...saved }, null, 2)}\n`, { flush: true });
  renameSync(draft, savedPath());
}

/** Keeps a reading that came through a pipe, and gives its path. `parent` is for where the state folder fails. */
export function keepCopy(name: string, content: string | Uint8Array, parent?: string): string {
  const path = join(mkdtempSync(join(parent ?? madeStateFolder(), COPY_PREFIX)), basename(name));
  writeFileSync(path, content, { flush: true });
  if (!parent) removeOldCopies(dirname(dirname(path)));
  return path;
}

function removeOldCopies(folder: string): void {
  for (const name of readdirSync(folder).filter((name) => name.startsWith(COPY_PREFIX))) {
    const path = join(folder, name);
    if (Date.now() - statSync(path).mtimeMs > COPY_KEPT_MS) rmSync(path, { recursive: true });
  }
}
