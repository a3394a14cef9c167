import { spawn } from "node:child_process";
import { mkdtemp, open, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { oneLine } from "../../src/text/controls.js";
import { within } from "../lifeline.js";

/** A file with no name, which is gone once it is closed. */
async function namelessFile(bytes: Uint8Array) {
  const folder = await mkdtemp(join(tmpdir(), "platen-"));
  try {
    await writeFile(join(folder, "job"), bytes);
    return await open(join(folder, "job"));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/**
 * Runs a system command, with no shell and in English. Its input is a file, because on a pipe it would take our
 * death for the end of the job and print the part that it had. Rejects if it cannot start. `status` is null if it
 * was stopped, and `complaint` is its standard error on one line.
 */
export async function runCommand(
  command: string,
  args: string[],
  { input, ms, signal }: { input?: Uint8Array; ms: number; signal: AbortSignal },
) {
  const file = input && (await namelessFile(input));
  const run = (limit: AbortSignal) =>
    new Promise<{ status: number | null; output: string; complaint: string }>((resolve, reject) => {
      const child = spawn(command, args, {
        stdio: [file?.fd ?? "ignore", "pipe", "pipe"],
        env: { ...process.env, LC_ALL: "C", LANG: "C" },
        // Away from the terminal, Ctrl-C cannot stop it halfway through a job.
        detached: process.platform !== "win32",
        signal: limit,
        killSignal: "SIGKILL",
      });
      let [output, complaint] = ["", ""];
      const end = (status: number | null) =>
        resolve({ status, output, complaint: oneLine(complaint).trim() });
      child.stdout?.setEncoding("utf8").on("data", (text: string) => (output += text));
      child.stderr?.setEncoding("utf8").on("data", (text: string) => (complaint += text));
      child.on("close", end).on("error", (error) => (limit.aborted ? end(null) : reject(error)));
    });
  return within([signal], ms, run).finally(() => file?.close());
}
