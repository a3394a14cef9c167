import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { Command } from "commander";
import type { PrintError, Resume } from "../../deliver/events.js";
import type { Input } from "../../typeset/inputs.js";
import { orStandardInput, STANDARD_INPUT } from "../files.js";
import { shellWord } from "./shell-word.js";
import { plural, say } from "../terminal.js";

/** The flags that the user gave, with those of `resume` in their place. */
function flagWords(command: Command, resume: Resume): string[] {
  const values: Record<string, unknown> = { ...command.opts(), ...resume };
  return command.options.flatMap((option) => {
    const name = option.attributeName();
    const value = values[name];
    const isDefault = (name === "copies" || name === "fromRow") && value === 1;
    if (value === undefined || isDefault) return [];
    if (!option.required) return value === !option.negate ? [option.long!] : [];
    const text = typeof value === "object" ? Object.values(value as object).join("-") : String(value);
    return [option.long!, text];
  });
}

/** The words for the files, with a copy kept of whatever came through a pipe. */
function fileWords(files: string[], inputs: Input[]): string[] {
  const redirect: string[] = [];
  const words = orStandardInput(files).map((file, i) => {
    const input = inputs[i]!;
    if ("path" in input) return file.startsWith("-") ? `./${file}` : file;
    const copy = join(mkdtempSync(join(tmpdir(), "platen-")), basename(input.name ?? "input"));
    writeFileSync(copy, input.content);
    if (file !== STANDARD_INPUT) return copy;
    redirect.push("<", shellWord(copy));
    return file;
  });
  return [...words.map(shellWord), ...redirect];
}

/** Tells how to print what a stopped job is not known to have printed. */
export function offerResume(error: PrintError, command: Command, inputs: Input[]): void {
  if (error.resume.length === 0) return;
  const files = fileWords(command.args, inputs);
  const commands = error.resume.map((resume) =>
    ["platen", "print", ...flagWords(command, resume).map(shellWord), ...files].join(" "),
  );
  if (error.pagesInDoubt > 0) {
    say(
      `${plural(error.pagesInDoubt, "page")} went out unconfirmed. If the paper shows more, start --pages later.`,
    );
  }
  say(
    "If the printer stopped within a page, switch it off and on, and move to clean paper. Then resume with:",
  );
  say(`  ${commands.join(" && ")}`);
}
