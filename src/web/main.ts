// The entry of dist/web.cjs, which only `platen serve` loads. Run by itself, it is one of the server's background processes.
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import files from "#data/page";
import { cancellable } from "../cli/printing/signals.js";
import { output, say, warn } from "../cli/terminal.js";
import { fileError } from "../model/file-errors.js";
import { Background } from "./background.js";
import { PrintJob } from "./job.js";
import { openBrowser } from "./open-browser.js";
import { startServer } from "./server.js";
import { runTasks } from "./tasks.js";
import { Uploads } from "./uploads.js";

export { PlatenError } from "../model/errors.js";

export interface ServeFlags {
  port?: number;
  open: boolean;
  discovery: boolean;
}

/** Only this user can look into it. It goes when the process ends. */
function privateFolder(): string {
  try {
    const folder = mkdtempSync(join(tmpdir(), "platen-page-"));
    process.prependListener("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 2 }));
    return folder;
  } catch (error) {
    throw fileError("write", tmpdir(), error);
  }
}

/** Serves the page until Ctrl-C. */
export function serve({ port = 0, open, discovery }: ServeFlags): Promise<void> {
  return cancellable(async (signal) => {
    const folder = privateFolder();
    const [uploads, job, setter] = [new Uploads(folder), new PrintJob(), new Background()];
    const sample = await uploads.add("on-slow-paper.md", Readable.from([Buffer.from(files.sample)]));
    const server = await startServer({ uploads, job, setter, sample, discovery }, port);
    try {
      say("The page is at this address, which is for you alone. Ctrl-C stops it.");
      await output(`${server.address}\n`);
      if (open)
        openBrowser(server.address, folder, () => warn("no browser opened. Open the address in one."));
      if (!signal.aborted) await once(signal, "abort");
    } finally {
      // A second Ctrl-C does not wait for the job. Left to the signal, it would leave the readings behind.
      for (const name of ["SIGINT", "SIGTERM"] as const)
        process.once(name, () => process.exit(128 + constants.signals[name]));
      server.close();
      setter.close();
      if (await job.close()) say("A job is unfinished. platen resume prints the rest.");
    }
  });
}

if (require.main === module) runTasks();
