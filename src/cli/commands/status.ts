import { type Command, Option } from "commander";
import { TROUBLE_WORDS } from "../../deliver/events.js";
import type { PrinterStatus } from "../../model/printer.js";
import { addExamples, addGroup, type Flags, flagsFor } from "../flags.js";
import { needDestination, withSavedPrinter } from "../options.js";
import { columns, EXIT_STATUS, output } from "../terminal.js";

function batteryWords({ batteryLow, batteryPercent }: PrinterStatus): string | undefined {
  if (batteryPercent === undefined) return batteryLow ? "Its battery is low." : undefined;
  return `Its battery is ${batteryLow ? "low, " : ""}at ${batteryPercent}%.`;
}

async function run(flags: Flags & { json?: boolean }): Promise<void> {
  const options = needDestination(withSavedPrinter(flags));
  const [{ status }, { cancellable }] = [
    await import("../../api/status.js"),
    await import("../printing/signals.js"),
  ];
  const result = await cancellable((signal) => status({ ...options, signal }));
  if (result.trouble || result.busy) process.exitCode = EXIT_STATUS.printer;
  if (flags.json) return output(`${JSON.stringify(result, null, 2)}\n`);

  const words = result.trouble && TROUBLE_WORDS[result.trouble];
  const ready = result.paperLow ? "is ready, but low on paper" : "is ready";
  const untroubled = result.answered ? ready : "can be reached, but tells no status";
  const state = words
    ? `${words.state}. ${words.mend}`
    : result.busy
      ? "is busy with another job"
      : untroubled;
  const lines = [`The printer ${state}.`, batteryWords(result), result.detail];
  await output(columns(lines.flatMap((line) => (line ? [[line]] : []))));
}

export function register(program: Command): void {
  const command = program
    .command("status")
    .summary("ask a printer how it is")
    .description(
      "Asks a printer or a queue how it is, without using paper. The exit status is 1 if it cannot print.",
    )
    .action(run);
  addGroup(command, "Printer", [...flagsFor("to", "profile"), new Option("--json", "as a JSON object")]);
  addExamples(command, "platen status -p epson-tm-t88v -d usb://04b8:0202", "platen status -d cups:hall");
}
