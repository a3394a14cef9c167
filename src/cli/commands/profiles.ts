import type { Command } from "commander";
import { profiles } from "../../api/profiles.js";
import { addExamples } from "../flags.js";
import { columns, output } from "../terminal.js";

async function run(words: string[], flags: { json?: boolean }): Promise<void> {
  const all = await profiles(words.length > 0 ? words.join(" ") : undefined);
  if (flags.json) return output(`${JSON.stringify(all, null, 2)}\n`);
  const rows = all.map(({ id, name, language, columns, rows }) => [
    id,
    language,
    rows ? `${columns} x ${rows}` : `${columns}, roll`,
    name,
  ]);
  await output(columns([["ID", "LANGUAGE", "GRID", "PRINTER"], ...rows]));
}

export function register(program: Command): void {
  const command = program
    .command("profiles")
    .summary("list the printer models")
    .description("Lists the built-in profiles. --profile also takes the path of one of your own.")
    .argument("[word...]", "list only the models whose names hold every word")
    .option("--json", "as a JSON array")
    .action(run);
  addExamples(command, "platen profiles epson lx", "platen profiles --json");
}
