import type { DeliveryOptions, PrintResult } from "../../deliver/deliver.js";
import { type ProgressDisplay, progressDisplay } from "./progress.js";
import { plural, say } from "../terminal.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs work that Ctrl-C cancels in good order. A second Ctrl-C ends the process at once. */
export async function cancellable<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const release = () => SIGNALS.forEach((name) => process.off(name, cancel));
  const cancel = () => {
    release();
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, cancel);
  try {
    return await work(controller.signal);
  } finally {
    release();
  }
}

function closingLine({ outcome, pages, title, jobId }: PrintResult, to: string, what?: string): string {
  if (pages === 0) return "Nothing to print: the reading is empty.";
  const job = jobId === undefined ? "" : ` as job ${jobId}`;
  const place = to === "-" ? "standard output" : to.replace(/\/\/[^/@]*@/, "//");
  const subject = what ?? `${plural(pages, "page")} of "${title}"`;
  return `${subject} ${outcome} ${outcome === "sent" ? "to" : "on"} ${place}${job}`;
}

/** Runs a job with a progress bar and Ctrl-C, and ends with one line that says what became of it. */
export async function runDelivery(
  to: string,
  job: (control: Omit<DeliveryOptions, "to">, display: ProgressDisplay) => Promise<PrintResult>,
  what?: string,
): Promise<void> {
  const display = progressDisplay();
  const { onWait } = display;
  // The bar would be drawn among the job's own bytes.
  const onProgress = to === "-" && process.stdout.isTTY ? undefined : display.onProgress;
  const result = await cancellable((signal) => job({ signal, onProgress, onWait }, display)).finally(
    display.clear,
  );
  if (result.paper) await (await import("../show-pages.js")).showPaper(result.paper);
  say(closingLine(result, to, what));
}
