import { type Command, Option } from "commander";
import { checkNotAnInput, type Input } from "../../typeset/inputs.js";
import type { TypesetOptions } from "../../typeset/options.js";
import { preview } from "../../api/preview.js";
import { previewPdf } from "../../api/preview-pdf.js";
import { typeset } from "../../typeset/typeset.js";
import { inputError } from "../../model/errors.js";
import { openInputs, outputKind, STANDARD_INPUT, writeOutput } from "../files.js";
import { addCommonFirst, addExamples, addGroup, type Flags } from "../flags.js";
import { optionsOf } from "../../typeset/options/table.js";
import { withSavedPrinter } from "../options.js";
import { showPages } from "../show-pages.js";

const WRITERS = {
  txt: preview,
  pdf: previewPdf,
  png: async (...given: Parameters<typeof preview>) =>
    (await import("../../api/preview-png.js")).previewPng(...given),
};

async function show(inputs: Input[], options: TypesetOptions): Promise<void> {
  const typesetPages = await typeset(inputs, options, "text");
  await showPages(typesetPages.pages.drain(), typesetPages.geometry);
  typesetPages.report();
}

async function run(files: string[], flags: Flags & { output?: string; watch?: boolean }): Promise<void> {
  const options = withSavedPrinter(flags);
  const path = flags.output === STANDARD_INPUT ? undefined : flags.output;
  const write = path === undefined ? undefined : WRITERS[outputKind(path, ["txt", "pdf", "png"])];
  if (flags.watch && (files.length === 0 || files.includes(STANDARD_INPUT))) {
    throw inputError("--watch cannot watch standard input. Name a file.");
  }
  const inputs = await openInputs(files);
  if (path !== undefined) checkNotAnInput(path, inputs);
  const draw = async () =>
    path && write ? writeOutput(path, await write(inputs, options)) : show(inputs, options);
  await (flags.watch ? (await import("../watch.js")).watch(files, draw, path) : draw());
}

export function register(program: Command): void {
  const command = program
    .command("preview")
    .summary("show the pages as text, or write them as PDF or PNG")
    .description(
      "Shows the pages that print would print. Without a profile or a saved printer, every character is kept.",
    )
    .argument("[file...]", "readings; none, or -, is standard input")
    .action(run);
  addGroup(command, "Common", [new Option("-o, --output <file>", "write a .txt, .pdf or .png file")]);
  addCommonFirst(command, optionsOf("Printer", "Part", "Pages", "Input", "Output"));
  addGroup(command, "Output", [
    new Option("--watch", "draw again whenever a file changes"),
    new Option("-d, --to <name>", "as this saved printer would print it"),
  ]);
  addExamples(
    command,
    "platen preview essay.md",
    "platen preview essay.md -p escpos-58 -o receipt.png",
    "platen preview chapter-1.md chapter-2.md --toc --justify full -o reader.pdf",
  );
}
