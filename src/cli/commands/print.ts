import { type Command, Option } from "commander";
import { inputError } from "../../model/errors.js";
import { shortName } from "../../typeset/inputs.js";
import type { Report } from "../../typeset/options/types.js";
import { optionsOf } from "../../typeset/options/table.js";
import { orStandardInput, STANDARD_INPUT } from "../files.js";
import { addCommonFirst, addExamples, addGroup, type Flags } from "../flags.js";
import { needDestination, withSavedPrinter } from "../options.js";

type PrintFlags = Flags & { pause?: boolean; follow?: boolean };

async function run(files: string[], flags: PrintFlags, command: Command): Promise<void> {
  const options = needDestination(withSavedPrinter(flags));
  const { runDelivery } = await import("../printing/delivery.js");
  if (flags.follow) {
    if (orStandardInput(files).join() !== STANDARD_INPUT)
      throw inputError("--follow reads standard input. Try: tail -f FILE | platen print --follow");
    if (flags.pause) throw inputError("--follow does not go with --pause. Leave one of them out.");
    const { follow } = await import("../../api/follow.js");
    return runDelivery(options.to, (control) => follow(process.stdin, { ...options, ...control })).finally(
      () => process.stdin.destroy(),
    );
  }

  const { print } = await import("../../api/print.js");
  const { resumable } = await import("../printing/resume.js");
  await resumable(command, async (inputs) => {
    const inputIsTaken = orStandardInput(files).includes(STANDARD_INPUT);
    const pause = flags.pause ? (await import("../printing/pause.js")).openPause(inputIsTaken) : undefined;
    // A saved job's pages are not counted, so the closing line names its files.
    const names = inputs.map((input) => `"${shortName(input) ?? "standard input"}"`).join(", ");
    await runDelivery(
      options.to,
      (control, display) => {
        const beforePage = pause && ((page: number) => (display.clear(), pause.beforePage(page)));
        const onReport =
          options.onReport && ((report: Report) => (display.clear(), options.onReport?.(report)));
        return print(inputs, { ...options, ...control, beforePage, onReport });
      },
      options.from === "raw" ? names : undefined,
    ).finally(() => pause?.close());
  });
}

export function register(program: Command): void {
  const command = program
    .command("print")
    .summary("print readings")
    .description("Prints readings as one job, and ends with a line that says sent, queued or printed.")
    .argument("[file...]", "readings, or their https:// addresses; none, or -, is standard input")
    .action(run);
  addCommonFirst(command, optionsOf("Job", "Printer", "Part", "Pages", "Input", "Output"));
  addGroup(command, "Job", [new Option("--follow", "print each line of standard input as it arrives")]);
  addExamples(
    command,
    "platen print essay.md -p escpos-58 -d mock:",
    "platen print essay.md -p epson-lx-350 -d /dev/usb/lp0 --pages 3-7",
    "platen print book.epub --chapters 3",
    "tail -f app.log | platen print --follow",
    "platen print essay.md --pdf -d cups:office --wait",
  );
}
