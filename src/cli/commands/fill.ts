import type { Command } from "commander";
import { fill, type FillOptions, LINE_OPTIONS } from "../../api/fill.js";
import { decodeText } from "../../read/encoding/decode.js";
import { readFileOrInput } from "../files.js";
import { addExamples, addGroup, addOptions, flagsFor, flagsOf } from "../flags.js";
import { output, warn } from "../terminal.js";

async function run(file: string | undefined, flags: FillOptions & { encoding?: string }): Promise<void> {
  const text = await decodeText(await readFileOrInput(file), { encoding: flags.encoding, warn });
  await output(await fill(text, { ...flags, onWarning: warn }));
}

export function register(program: Command): void {
  const command = program
    .command("fill")
    .summary("refill paragraphs, without pages")
    .description("Refills paragraphs with platen's line breaker. It hyphenates only when it is given --lang.")
    .argument("[file]", "a text; none, or -, is standard input")
    .action(run);
  addGroup(command, "Rows", [
    ...flagsOf("width", "columns, margins and prefix included (default: 72)"),
    ...flagsFor(...LINE_OPTIONS),
  ]);
  addOptions(command, ["encoding"]);
  addExamples(
    command,
    "platen fill essay.md --width 60 --justify full",
    "platen fill --prefix '// ' < comment.txt",
  );
}
