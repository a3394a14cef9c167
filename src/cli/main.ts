import { Command, CommanderError } from "commander";
import data from "#data/version";
import { oneLine } from "../text/controls.js";
import { errorMessage, PlatenError } from "../model/errors.js";
import { register as contents } from "./commands/contents.js";
import { register as cups } from "./commands/cups.js";
import { register as devices } from "./commands/devices.js";
import { register as dump } from "./commands/dump.js";
import { register as fill } from "./commands/fill.js";
import { register as mock } from "./commands/mock.js";
import { register as newReading } from "./commands/new.js";
import { register as preview } from "./commands/preview.js";
import { register as print } from "./commands/print.js";
import { register as profiles } from "./commands/profiles.js";
import { register as resume } from "./commands/resume.js";
import { register as serve } from "./commands/serve.js";
import { register as setup } from "./commands/setup.js";
import { register as status } from "./commands/status.js";
import { register as testPage } from "./commands/test-page.js";
import { setV8Flags } from "./v8-flags.js";
import { addExamples } from "./flags.js";
import { EXIT_STATUS, output, OutputClosed, warn } from "./terminal.js";

const COMMANDS = {
  serve,
  preview,
  print,
  resume,
  contents,
  dump,
  fill,
  new: newReading,
  profiles,
  devices,
  status,
  "test-page": testPage,
  setup,
  mock,
  cups,
};

/** With the name of a command, only that one is set up, which is quicker. */
export function createProgram(only = ""): Command {
  const program = new Command("platen")
    .description(
      "Sets a long text on a character grid and prints it on a dot-matrix, line or receipt printer.",
    )
    .version(data.version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) =>
        void output(text).catch((error) => error instanceof OutputClosed || warn(errorMessage(error))),
      outputError: (message) => warn(oneLine(message.trim()).replace(/^error: /, "")),
    });
  for (const [name, register] of Object.entries(COMMANDS)) {
    if (name === only || !Object.hasOwn(COMMANDS, only)) register(program);
  }
  addExamples(
    program,
    "platen preview essay.md",
    "platen setup",
    "platen print essay.md",
    "platen print --help",
  );
  return program;
}

/** Runs a command line, and leaves its outcome in `process.exitCode`. */
export async function main(words: string[]): Promise<void> {
  try {
    await createProgram(words[0]).parseAsync(words, { from: "user" });
  } catch (error) {
    if (error instanceof OutputClosed) return;
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : EXIT_STATUS.input;
    } else if (error instanceof PlatenError) {
      warn(error.message);
      process.exitCode = EXIT_STATUS[error.kind];
    } else if (process.env.PLATEN_DEBUG) {
      throw error;
    } else {
      warn(
        `this is a fault in platen: ${errorMessage(error)}. Please report it, with the trace that PLATEN_DEBUG=1 gives.`,
      );
      process.exitCode = 1;
    }
  }
}

/** As `main`, for a process that does nothing else. */
export async function runToExit(words: string[]): Promise<void> {
  setV8Flags(words);
  await main(words);
  // Left to end by itself, Node would wait for the optimiser. It must still wait for a slow reader of its messages.
  if (!process.getActiveResourcesInfo().some((resource) => resource.includes("Write"))) process.exit();
}
