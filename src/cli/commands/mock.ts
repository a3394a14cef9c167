import { type Command, InvalidArgumentError, Option } from "commander";
import { addExamples, addGroup, addPrinterOptions } from "../flags.js";
import type { MockFlags } from "../serve-mock.js";

const FAULTS = ["paper-out", "cover-open", "too-hot", "battery-empty", "offline", "unplugged", "silent"];

const numberFlag = (flags: string, help: string) =>
  new Option(flags, help).argParser((text) => {
    if (/^\d+$/.test(text.trim())) return Number(text);
    throw new InvalidArgumentError("Give a whole number.");
  });

export function register(program: Command): void {
  const command = program
    .command("mock")
    .summary("serve a virtual printer that any program can print to")
    .description(
      "Serves a virtual printer on loopback, and shows its paper as it comes out. Ctrl-C stops it.",
    )
    .action(async (flags: MockFlags) => (await import("../serve-mock.js")).serveMock(flags));
  addGroup(command, "Port", [
    numberFlag("--port <n>", "the TCP port; 0 takes a free one (default: 9100 if it is free)"),
    new Option("--lpd", "speak LPD in place of raw TCP"),
  ]);
  addGroup(command, "Behaviour", [
    numberFlag("--speed <n>", "bytes printed a second (default: no limit)"),
    numberFlag("--buffer <n>", "bytes that it can hold (default: the model's)"),
    new Option("--fault <name>", "something that goes wrong").choices(FAULTS),
    numberFlag("--fault-after <bytes>", "when the fault comes (default: 0)"),
    numberFlag("--fault-for <seconds>", "how long it lasts (default: for good)"),
  ]);
  addPrinterOptions(command);
  addExamples(
    command,
    "platen mock -p escpos-80",
    "platen mock -p escpos-58 --speed 2000 --fault paper-out --fault-after 3000 --fault-for 10",
  );
}
