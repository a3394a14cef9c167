import type { Command } from "commander";
import { addExamples, addGroup, addPrinterOptions, type Flags, flagsFor } from "../flags.js";
import { needDestination, withSavedPrinter } from "../options.js";

async function run(flags: Flags): Promise<void> {
  const options = needDestination(withSavedPrinter(flags));
  const [{ printTestPage }, { runDelivery }] = [
    await import("../../api/job/test-page.js"),
    await import("../printing/delivery.js"),
  ];
  await runDelivery(options.to, (control) => printTestPage({ ...options, ...control }), "Test page");
}

export function register(program: Command): void {
  const command = program
    .command("test-page")
    .summary("print a ruler, the styles and the code pages")
    .description(
      "Prints a column ruler, form-length marks, styles and code pages, which show a printer's true settings.",
    )
    .action(run);
  addGroup(command, "Job", flagsFor("to", "wait", "timeout", "status", "scanCodePages"));
  addPrinterOptions(command);
  addExamples(command, "platen test-page -p escpos-58 -d /dev/usb/lp0", "platen test-page -p escp -d mock:");
}
