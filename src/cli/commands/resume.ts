import { Command } from "commander";
import { inputError } from "../../model/errors.js";
import { fileError } from "../../model/file-errors.js";
import { addExamples } from "../flags.js";
import { output, say } from "../terminal.js";
import { register as registerPrint } from "./print.js";

async function run({ show }: { show?: boolean }): Promise<void> {
  const [{ KEPT_INPUT }, { readSavedResume }, { resumeLine }] = [
    await import("../printing/resume.js"),
    await import("../printing/saved-resume.js"),
    await import("../printing/resume-line.js"),
  ];
  const saved = readSavedResume();
  if (!saved) throw inputError("there is nothing to resume: no job has stopped unfinished.");
  if (show) return output(`${resumeLine(saved, saved.folder)}\n`);
  try {
    process.chdir(saved.folder);
  } catch (error) {
    throw fileError("read", saved.folder, error);
  }
  for (const words of saved.jobs) {
    say(`Resuming: ${resumeLine({ ...saved, jobs: [words] })}`);
    const program = new Command("platen").exitOverride().setOptionValue(KEPT_INPUT, saved.standardInput);
    registerPrint(program);
    await program.parseAsync(["print", ...words], { from: "user" });
    if (process.exitCode) return;
  }
}

export function register(program: Command): void {
  const command = program
    .command("resume")
    .summary("print the rest of the last job that stopped")
    .description(
      "Prints the rest of the last job that stopped, from any folder or terminal. It refuses if the reading has changed since.",
    )
    .option("--show", "only show the command that it would run")
    .action(run);
  addExamples(command, "platen resume", "platen resume --show");
}
