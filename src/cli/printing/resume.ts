import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import type { Command, Option } from "commander";
import { PrintError, type Resume } from "../../deliver/events.js";
import { errorMessage } from "../../model/errors.js";
import { fileError } from "../../model/file-errors.js";
import type { Input } from "../../typeset/inputs.js";
import { openInputs, orStandardInput, STANDARD_INPUT } from "../files.js";
import { readSavedPrinters } from "../saved-printers.js";
import { EXIT_STATUS, plural, say, warn } from "../terminal.js";
import { keepCopy, readSavedResume, type SavedResume, writeSavedResume } from "./saved-resume.js";
import { resumeLine } from "./resume-line.js";
import { outliveHangUp } from "./signals.js";

/** Set on the program by `platen resume`: the file that stands for standard input. */
export const KEPT_INPUT = "keptInput";

/** The flags that the user gave, with those of `resume` in their place. */
export function flagWords(command: Command, resume?: Resume): string[] {
  const values: Record<string, unknown> = { ...command.opts(), ...resume };
  // The digest goes first, so that the line ends with what a person may want to change.
  const isDigest = (option: Option) => Number(option.attributeName() === "digest");
  return command.options
    .toSorted((a, b) => isDigest(b) - isDigest(a))
    .flatMap((option) => {
      const name = option.attributeName();
      const value = values[name];
      const isDefault = (name === "copies" || name === "fromRow") && value === 1;
      if (value === undefined || isDefault) return [];
      if (!option.required) return value === !option.negate ? [option.long!] : [];
      if (value === false) return [];
      const text = typeof value === "object" ? Object.values(value as object).join("-") : String(value);
      return [option.long!, text];
    });
}

export const fileWord = (file: string) =>
  file !== STANDARD_INPUT && file.startsWith("-") ? `./${file}` : file;

/** The words for the files, with a copy kept of whatever came through a pipe. */
function keepFiles(files: string[], inputs: Input[]): { words: string[]; standardInput?: string } {
  let standardInput: string | undefined;
  const words = orStandardInput(files).map((file, i) => {
    const input = inputs[i]!;
    if (!("content" in input)) return fileWord(file);
    let copy: string;
    try {
      copy = keepCopy(input.name ?? "input", input.content);
    } catch {
      copy = keepCopy(input.name ?? "input", input.content, tmpdir());
    }
    if (file !== STANDARD_INPUT) return copy;
    standardInput = copy;
    return file;
  });
  return { words, standardInput };
}

/** If this command is the first job of the saved resume, that resume without it. */
function savedAfter(command: Command): SavedResume | undefined {
  try {
    const saved = readSavedResume();
    if (saved?.folder !== process.cwd()) return undefined;
    const words = [...flagWords(command), ...orStandardInput(command.args).map(fileWord)];
    const isFirst = JSON.stringify(saved.jobs[0]) === JSON.stringify(words);
    return isFirst ? { ...saved, jobs: saved.jobs.slice(1) } : undefined;
  } catch {
    // A damaged file is no reason to fail a job. `platen resume` names the fault.
    return undefined;
  }
}

function save(saved: SavedResume): boolean {
  try {
    writeSavedResume(saved);
    return true;
  } catch (error) {
    warn(`the resume could not be saved: ${errorMessage(error)}`);
    return false;
  }
}

export const inDoubt = (pages: number): string =>
  `${plural(pages, "page")} went out unconfirmed, so platen cannot know how much printed.`;

export const CLEAN_PAPER =
  "If the printer stopped within a page, switch it off and on, and move to clean paper.";

/** Saves, and tells, how to print what a stopped job is not known to have printed. */
function offerResume(error: PrintError, command: Command, inputs: Input[]): void {
  const { words, standardInput } = keepFiles(command.args, inputs);
  const jobs = error.resume.map((resume) => [...flagWords(command, resume), ...words]);
  const rest = {
    folder: process.cwd(),
    jobs: [...jobs, ...(savedAfter(command)?.jobs ?? [])],
    standardInput,
  };
  const isSaved = save(rest);
  if (error.pagesInDoubt > 0)
    say(`${inDoubt(error.pagesInDoubt)} If the paper shows more, start --pages later.`);
  say(CLEAN_PAPER);
  say(isSaved ? "Then run platen resume, which is short for:" : "Then resume with:");
  say(`  ${resumeLine(rest)}`);
}

async function inputsOf(command: Command): Promise<Input[]> {
  const kept = command.parent?.getOptionValue(KEPT_INPUT) as string | undefined;
  if (!kept) return openInputs(command.args);
  let content: Uint8Array;
  try {
    content = readFileSync(kept);
  } catch (error) {
    throw fileError("read", kept, error);
  }
  const open = async (file: string) =>
    file === STANDARD_INPUT ? [{ content, folder: "." }] : openInputs([file]);
  return (await Promise.all(command.args.map(open))).flat();
}

/** Opens the readings of a `print` command and prints them. A job that stops is told of, with its resume. */
export async function resumable(command: Command, print: (inputs: Input[]) => Promise<void>): Promise<void> {
  outliveHangUp();
  // The resume names the printer, since another may be the default by then.
  command.setOptionValue("to", command.getOptionValue("to") ?? readSavedPrinters().default);
  const inputs = await inputsOf(command);
  try {
    await print(inputs);
  } catch (error) {
    if (!(error instanceof PrintError)) throw error;
    process.exitCode = EXIT_STATUS[error.kind];
    warn(error.message);
    if (error.resume.length > 0) return offerResume(error, command, inputs);
  }
  const rest = savedAfter(command);
  if (rest) save(rest);
}
