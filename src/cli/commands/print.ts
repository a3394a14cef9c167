import type { Command } from "commander";
import { PrintError } from "../../deliver/events.js";
import type { Report } from "../../typeset/options.js";
import { openInputs, orStandardInput, STANDARD_INPUT } from "../files.js";
import { addCommonFirst, addExamples, type Flags } from "../flags.js";
import { optionsOf } from "../../typeset/options/table.js";
import { needDestination, withSavedPrinter } from "../options.js";
import { EXIT_STATUS, warn } from "../terminal.js";

async function run(files: string[], flags: Flags & { pause?: boolean }, command: Command): Promise<void> {
  const options = needDestination(withSavedPrinter(flags));
  const [{ print }, { runDelivery }] = [
    await import("../../api/print.js"),
    await import("../printing/delivery.js"),
  ];
  const inputs = await openInputs(files);
  const inputIsTaken = orStandardInput(files).includes(STANDARD_INPUT);
  const pause = flags.pause ? (await import("../printing/pause.js")).openPause(inputIsTaken) : undefined;
  try {
    await runDelivery(options.to, (control, display) => {
      const beforePage = pause && ((page: number) => (display.clear(), pause.beforePage(page)));
      const onReport =
        options.onReport && ((report: Report) => (display.clear(), options.onReport?.(report)));
      return print(inputs, { ...options, ...control, beforePage, onReport });
    });
  } catch (error) {
    if (!(error instanceof PrintError)) throw error;
    warn(error.message);
    (await import("../printing/resume.js")).offerResume(error, command, inputs);
    process.exitCode = EXIT_STATUS[error.kind];
  } finally {
    pause?.close();
  }
}

export function register(program: Command): void {
  const command = program
    .command("print")
    .summary("print readings")
    .description("Prints readings as one job, and ends with a line that says sent, queued or printed.")
    .argument("[file...]", "readings; none, or -, is standard input")
    .action(run);
  addCommonFirst(command, optionsOf("Job", "Printer", "Part", "Pages", "Input", "Output"));
  addExamples(
    command,
    "platen print essay.md -p escpos-58 -d mock:",
    "platen print essay.md -p epson-lx-350 -d /dev/usb/lp0 --pages 3-7",
    "platen print essay.md --pdf -d cups:office --wait",
  );
}
