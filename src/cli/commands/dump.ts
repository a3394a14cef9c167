import { type Command, Option } from "commander";
import type { interpret } from "../../../hardware-mocks/virtual-printer.js";
import { pagesText } from "../../preview/text.js";
import { choosePrinter } from "../../typeset/printer.js";
import { oneLine } from "../../text/controls.js";
import { checkOutput, outputKind, readFileOrInput, writeOutput } from "../files.js";
import { addExamples, addGroup, addPrinterOptions, type Flags } from "../flags.js";
import { withSavedPrinter } from "../options.js";
import { showPaper } from "../show-pages.js";
import { output, warn, warnOfProblems } from "../terminal.js";

const HEX_BYTES = 8;

function listingLine({ offset, bytes, meaning }: ReturnType<typeof interpret>["commands"][number]): string {
  const hex = Array.from(bytes.subarray(0, HEX_BYTES), (byte) =>
    byte.toString(16).padStart(2, "0").toUpperCase(),
  );
  if (bytes.length > HEX_BYTES) hex.push("..");
  return `${String(offset).padStart(8)}  ${hex.join(" ").padEnd(HEX_BYTES * 3 + 2)}  ${oneLine(meaning)}\n`;
}

async function run(
  file: string | undefined,
  flags: Flags & { commands?: boolean; output?: string },
): Promise<void> {
  const path = flags.output;
  const kind = path === undefined ? "txt" : outputKind(path, flags.commands ? ["txt"] : ["txt", "png"]);
  if (path) checkOutput(path, file ? [{ path: file }] : []);
  const printer = await choosePrinter(withSavedPrinter(flags));
  const { interpret } = await import("../../../hardware-mocks/virtual-printer.js");
  const result = interpret(await readFileOrInput(file), printer);
  warnOfProblems(result.problems);

  if (path && kind === "png") {
    const { renderPng } = await import("../../preview/png/index.js");
    return writeOutput(path, await renderPng(result.paper, printer, warn));
  }
  const { paperPages } = await import("../../../hardware-mocks/paper-pages.js");
  const text = flags.commands
    ? result.commands.map(listingLine).join("")
    : pagesText(await paperPages(result.paper, printer));
  if (path) writeOutput(path, text);
  else await (flags.commands ? output(text) : showPaper(text));
}

export function register(program: Command): void {
  const command = program
    .command("dump")
    .summary("show what a printer would make of a byte stream")
    .description("Runs any program's printer bytes through the virtual printer, and shows its paper.")
    .argument("[stream]", "a file of printer bytes; none, or -, is standard input")
    .action(run);
  addGroup(command, "Output", [
    new Option("--commands", "list each command with its offset, bytes and meaning"),
    new Option("-o, --output <file>", "write a .txt or .png file"),
  ]);
  addPrinterOptions(command);
  addExamples(
    command,
    "platen print essay.md -p escp -d - | platen dump -p escp",
    "platen dump job.bin -p escpos-80 -o job.png",
  );
}
