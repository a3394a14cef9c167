import { type Command, InvalidArgumentError } from "commander";
import { PlatenError } from "../../model/errors.js";
import type { ServeFlags } from "../../web/main.js";
import { addExamples } from "../flags.js";

const LAST_PORT = 65_535;

function asPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LAST_PORT) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${LAST_PORT}.`);
}

async function run(flags: ServeFlags): Promise<void> {
  // The server is built apart from the command, and so has a class of errors of its own.
  const web = await import("../../web/main.js");
  await web.serve(flags).catch((error: unknown) => {
    throw error instanceof web.PlatenError ? new PlatenError(error.kind, error.message) : error;
  });
}

export function register(program: Command): void {
  const command = program
    .command("serve")
    .summary("open a page in the browser to preview and print from")
    .description(
      "Serves a page to preview and print from, on this machine and for you alone. Ctrl-C stops it.",
    )
    .option("--port <n>", "the port to listen on (default: 0, any free one)", asPort)
    .option("--no-open", "only print the page's address")
    .option("--no-discovery", "do not look for printers on this machine's ports and in its spooler")
    .action(run);
  addExamples(command, "platen serve", "platen serve --port 8631 --no-open");
}
