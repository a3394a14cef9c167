/** Runs another program on a reading: with no shell, with the reading on its standard input, and within limits. */
import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { errorCode, PlatenError } from "../../model/errors.js";
import { oneLine } from "../../text/controls.js";
import { LIMITS, megabytes } from "../limits.js";

const MOST_SECONDS = 120;
const QUOTED_CHARACTERS = 200;

export interface Outcome {
  output: Buffer;
  /** What it wrote to standard error. */
  remarks: string;
  /** Why it failed, as a clause. */
  fault?: string;
}

/** Undefined where the program is not installed. */
export function run(
  program: string,
  args: string[],
  input: Uint8Array | string,
  signal?: AbortSignal,
): Promise<Outcome | undefined> {
  const options = {
    encoding: "buffer",
    timeout: MOST_SECONDS * 1000,
    killSignal: "SIGKILL",
    maxBuffer: LIMITS.fileBytes,
    signal,
    // Windows looks for a program in the current folder first, which may be the one that the reading came in.
    cwd: process.platform === "win32" ? homedir() : undefined,
    // Tesseract's threads slow it down on a machine with few cores.
    env: { ...process.env, OMP_THREAD_LIMIT: "1" },
  } as const;
  return new Promise((resolve, reject) => {
    const child = execFile(program, args, options, (error, output, errors) => {
      if (signal?.aborted) return reject(new PlatenError("interrupted", "the reading was cancelled."));
      if (errorCode(error) === "ENOENT") return resolve(undefined);
      const remarks = String(errors);
      const said = oneLine(
        remarks
          .replace(/^\[(?:INFO|WARNING)\].*\n(?: .*\n)*/gm, "")
          .trim()
          .slice(0, QUOTED_CHARACTERS),
      );
      const faults = [
        errorCode(error) === "ERR_CHILD_PROCESS_STDIO_MAXBUFFER" &&
          `${program} wrote more than the limit of ${megabytes(LIMITS.fileBytes)}`,
        error?.killed && `${program} took more than the limit of ${MOST_SECONDS} seconds`,
        error && `${program} failed (${said || (error.signal ?? error.code)})`,
      ];
      resolve({ output, remarks, fault: faults.find((fault) => typeof fault === "string") });
    });
    // A program may end before it has read its input, and its exit status then says why.
    child.stdin?.on("error", () => {}).end(input);
  });
}
