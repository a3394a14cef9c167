import { statSync, writeFileSync } from "node:fs";
import { dirname, extname } from "node:path";
import { type Input, readPath, readStream } from "../typeset/inputs.js";
import { inputError } from "../model/errors.js";
import { fileError } from "../model/file-errors.js";
import { say } from "./terminal.js";

export const STANDARD_INPUT = "-";

export function readFileOrInput(file = STANDARD_INPUT): Promise<Uint8Array> {
  if (file !== STANDARD_INPUT) return readPath(file);
  if (process.stdin.isTTY) say("Reading standard input. End it with Ctrl-D, or name a file.");
  return readStream("standard input", process.stdin);
}

function isPipe(file: string): boolean {
  try {
    return file === STANDARD_INPUT || !statSync(file).isFile();
  } catch {
    // Reading it will name the cause.
    return false;
  }
}

export const orStandardInput = (files: string[]): string[] => (files.length > 0 ? files : [STANDARD_INPUT]);

/** What can be read only once is read now, so that it can be kept for a resume. */
export async function openInputs(files: string[]): Promise<Input[]> {
  if (files.filter((file) => file === STANDARD_INPUT).length > 1) {
    throw inputError("standard input can be read only once. Give - once.");
  }
  const inputs: Input[] = [];
  for (const file of orStandardInput(files)) {
    const name = file === STANDARD_INPUT ? undefined : file;
    inputs.push(
      isPipe(file) ? { content: await readFileOrInput(file), name, folder: dirname(file) } : { path: file },
    );
  }
  return inputs;
}

/** The kind of file that `-o` asks for. */
export function outputKind<Kind extends string>(path: string, kinds: readonly Kind[]): Kind {
  const kind = kinds.find((ending) => extname(path).toLowerCase() === `.${ending}`);
  if (kind) return kind;
  throw inputError(`cannot tell what to write to ${path}. End its name with .${kinds.join(" or .")}.`);
}

export function writeOutput(path: string, content: string | Uint8Array): void {
  try {
    writeFileSync(path, content);
  } catch (error) {
    throw fileError("write", path, error);
  }
}
