import { isatty } from "node:tty";
import { HANG_UP } from "../../deliver/events.js";

const ignore = () => undefined;

/**
 * nohup tells a process to ignore hang-ups, but Node forgets that as it starts. nohup also takes the output away
 * from the terminal, so a process that writes to none has none to lose.
 */
const hasTerminal = isatty(1) || isatty(2);

/** Keeps a hang-up from killing a process that has no terminal. */
export function outliveHangUp(): void {
  if (!hasTerminal) process.off("SIGHUP", ignore).on("SIGHUP", ignore);
}

/** Runs work that Ctrl-C, or closing the terminal, cancels in good order. A second Ctrl-C ends the process at once. */
export async function cancellable<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const release = () => process.off("SIGINT", cancel).off("SIGTERM", cancel);
  const cancel = () => {
    release();
    controller.abort();
  };
  // This stays to the end: a closing terminal may hang up twice, and the resume has yet to be saved.
  process.on("SIGHUP", () => {
    if (!hasTerminal) return;
    controller.abort(HANG_UP);
    // Node crashes on its way out if it cannot restore a terminal that has gone, so the signal ends it instead.
    process.once("exit", () => process.removeAllListeners("SIGHUP").kill(process.pid, "SIGHUP"));
  });
  process.stderr.on("error", ignore);
  process.on("SIGINT", cancel).on("SIGTERM", cancel);
  try {
    return await work(controller.signal);
  } finally {
    release();
  }
}
