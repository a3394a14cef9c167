import { type Command, Option } from "commander";
import { optionsOf } from "../../typeset/options/table.js";
import { fitting } from "../../layout/lines/spans.js";
import { openInputs } from "../files.js";
import { addCommonFirst, addExamples, addGroup, type Flags } from "../flags.js";
import { forPreview } from "../options.js";
import { columns, metres, output, say } from "../terminal.js";

/** So that a row fits a terminal of 80 columns. */
const TITLE_CELLS = 54;

function shortened(title: string): string {
  return fitting(title, 0, TITLE_CELLS) === title.length
    ? title
    : `${title.slice(0, fitting(title, 0, TITLE_CELLS - 3))}...`;
}

async function run(file: string | undefined, flags: Flags & { json?: boolean }): Promise<void> {
  const options = await forPreview(flags);
  const [input] = await openInputs(file === undefined ? [] : [file]);
  const whole = await (await import("../../api/contents.js")).contents(input!, options);
  if (flags.json) return output(`${JSON.stringify(whole, null, 2)}\n`);

  const rows = [...whole.parts, { ...whole, number: "all" }].map(({ number, title, pages, paperInches }) => [
    number,
    ...(whole.isEndless ? [] : [String(pages).padStart(5)]),
    metres(paperInches).padStart(8),
    (number.includes(".") ? "  " : "") + shortened(title),
  ]);
  await output(columns([["PART", ...(whole.isEndless ? [] : ["PAGES"]), "   PAPER", "TITLE"], ...rows]));
  if (whole.parts.length === 0)
    say("No heading was found to divide this reading. Choose from it with --pages.");
}

export function register(program: Command): void {
  const command = program
    .command("contents")
    .summary("list a reading's chapters, and the paper that each takes")
    .description(
      "Lists a reading's parts, with the numbers that --chapters takes, and the pages and paper that each needs when it is printed alone.",
    )
    .argument("[file]", "a reading, or its https:// address; none, or -, is standard input")
    .action(run);
  addCommonFirst(command, optionsOf("Printer", "Pages", "Input"));
  addGroup(command, "Output", [
    new Option("--json", "as a JSON object"),
    new Option("-d, --to <name>", "as this saved printer would print it"),
  ]);
  addExamples(command, "platen contents book.epub -p escpos-58", "platen print book.epub --chapters 3,5-7");
}
