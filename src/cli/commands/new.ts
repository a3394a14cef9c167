import { existsSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { parse } from "node:path";
import type { Command } from "commander";
import { fileError } from "../../model/file-errors.js";
import { oneLine } from "../../text/controls.js";
import { errorCode, inputError } from "../../model/errors.js";
import { addExamples } from "../flags.js";
import { say } from "../terminal.js";

function defaultAuthor(): string {
  const { PLATEN_AUTHOR, NAME, USER } = process.env;
  try {
    return PLATEN_AUTHOR || NAME || userInfo().username;
  } catch {
    // A container's user may have no entry in the password file.
    return USER ?? "";
  }
}

/** Quoted unless every YAML reader would take it for the same text. */
function yamlText(text: string): string {
  const isPlain =
    /^\p{L}[\p{L}\p{N} .,'()-]*$/u.test(text) && !/^(true|false|null|yes|no|on|off|y|n)$/i.test(text);
  return isPlain ? text : JSON.stringify(text);
}

// Sweden writes dates as ISO 8601 does, and unlike toISOString this keeps the local time.
const today = () => new Date().toLocaleDateString("sv-SE");

async function run(file: string, { title, author }: { title?: string; author?: string }): Promise<void> {
  const exists = () => inputError(`${file} exists, and is left as it is. Choose another name.`);
  if (existsSync(file)) throw exists();
  if (title === undefined || author === undefined) {
    // A title given as a flag is a sign of a script, unless there is a terminal to ask.
    const questions =
      title === undefined || process.stdin.isTTY
        ? (await import("../questions.js")).openQuestions()
        : undefined;
    try {
      title ??= await questions?.ask("Title", parse(file).name);
      author ??= (await questions?.ask("Author", defaultAuthor())) ?? defaultAuthor();
    } finally {
      questions?.close();
    }
  }
  const field = (text = "") => yamlText(oneLine(text).trim());
  try {
    writeFileSync(file, `---\ntitle: ${field(title)}\nauthor: ${field(author)}\ndate: ${today()}\n---\n\n`, {
      flag: "wx",
    });
  } catch (error) {
    throw errorCode(error) === "EEXIST" ? exists() : fileError("write", file, error);
  }
  say(`Started ${file}.`);
}

export function register(program: Command): void {
  const command = program
    .command("new")
    .summary("start a reading with a metadata block")
    .description("Starts a reading with its title, its author and today's date. It never overwrites a file.")
    .argument("<file>", "the file to make")
    .option("--title <text>", "the title, in place of the question")
    .option("--author <text>", "the author (default: PLATEN_AUTHOR, NAME or your login name)")
    .action(run);
  addExamples(
    command,
    "platen new notes.md",
    'platen new walking.md --title Walking --author "Henry David Thoreau"',
  );
}
