import type { Command } from "commander";
import { addExamples } from "../flags.js";
import { readSavedPrinters } from "../saved-printers.js";
import { columns, output, say, warn } from "../terminal.js";

async function run(flags: { json?: boolean; bluetooth?: boolean }): Promise<void> {
  const saved = readSavedPrinters();
  const all = [
    ...Object.entries(saved.printers).map(([name, { to, profile }]) => ({
      to: name,
      description: `saved${name === saved.default ? ", the default" : ""}: ${to}`,
      profile,
    })),
    ...(await (
      await import("../../api/devices.js")
    ).devices({ onWarning: warn, bluetooth: flags.bluetooth })),
  ];
  if (flags.json) return output(`${JSON.stringify(all, null, 2)}\n`);
  if (all.length === 0)
    return say("No printer was found. A network printer needs no finding: give -d socket://HOST.");
  const rows = all.map(({ to, profile = "-", description }) => [to, profile, description]);
  await output(columns([["DESTINATION", "PROFILE", "DESCRIPTION"], ...rows]));
}

export function register(program: Command): void {
  const command = program
    .command("devices")
    .summary("find printers")
    .description(
      "Lists saved, USB, serial, CUPS and Windows printers, with a suggested profile. It scans no network.",
    )
    .option("--bluetooth", "also look for Bluetooth printers, for a few seconds")
    .option("--json", "as a JSON array")
    .action(run);
  addExamples(command, "platen devices", "platen devices --bluetooth");
}
