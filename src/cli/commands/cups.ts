import { type Command, Option } from "commander";
import type { QueueFlags } from "../cups/install.js";
import { addExamples, addGroup, addOptions } from "../flags.js";
import { optionsOf } from "../../typeset/options/table.js";

const queueFlags = () => [
  new Option("--dry-run", "show what would be done, and do nothing"),
  new Option("--filter-dir <folder>", "where the filter goes (default: CUPS's own filter folder)"),
];

export function register(program: Command): void {
  const cups = program
    .command("cups")
    .summary("make a CUPS queue that typesets what is sent to it")
    .description("Makes or removes a CUPS queue that typesets what is sent to it. Both need root.");
  addExamples(cups, "sudo platen cups install hall -p escp -d socket://printer.local", "lp -d hall essay.md");

  const install = cups
    .command("install")
    .description("Makes a queue with a PPD and a filter. The layout and printer options become its defaults.")
    .argument("[queue]", "the queue's name", "platen")
    .action(async (queue: string, flags: QueueFlags) =>
      (await import("../cups/install.js")).install(queue, flags),
    );
  addGroup(install, "Queue", [
    new Option("-d, --to <uri>", "the printer's device URI, as lpinfo -v lists it"),
    new Option("--share", "let other machines print to it"),
    ...queueFlags(),
  ]);
  addOptions(install, optionsOf("Printer", "Pages"));
  addExamples(
    install,
    "platen cups install hall -p epson-lx-350 -d usb://EPSON/LX-350 --dry-run",
    "lp -d hall -o justify=full -o spacing=2 -n 2 -P 3-7 essay.md",
  );

  const uninstall = cups
    .command("uninstall")
    .description("Removes a queue that platen made, and its filter.")
    .argument("[queue]", "the queue's name", "platen")
    .action(async (queue: string, flags: QueueFlags) =>
      (await import("../cups/install.js")).uninstall(queue, flags),
    );
  addGroup(uninstall, "Queue", queueFlags());
  addExamples(uninstall, "sudo platen cups uninstall hall");
}
