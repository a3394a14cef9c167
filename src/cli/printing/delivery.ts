import { findDestination } from "../../api/job/delivery.js";
import type { DeliveryOptions, PrintResult } from "../../deliver/deliver.js";
import { type ProgressDisplay, progressDisplay } from "./progress.js";
import { cancellable } from "./signals.js";
import { plural, say } from "../terminal.js";

/** It avoids the words sent, queued and printed, for which scripts look. */
export const UNCONFIRMED =
  "The printer has not confirmed the job, so platen cannot know that all of it came out. Check the paper.";

export function closingLine(
  { outcome, pages, title, jobId }: PrintResult,
  to: string,
  what?: string,
): string {
  if (pages === 0) return "Nothing to print: the reading is empty.";
  const job = jobId === undefined ? "" : ` as job ${jobId}`;
  const place = to === "-" ? "standard output" : to.replace(/\/\/[^/@]*@/, "//");
  const subject = what ?? `${plural(pages, "page")} of "${title}"`;
  return `${subject} ${outcome} ${outcome === "sent" ? "to" : "on"} ${place}${job}`;
}

async function isPrinter(to: string): Promise<boolean> {
  const destination = await findDestination({ to }).catch(() => undefined);
  return typeof destination === "object" && destination.kind === "line" && !destination.isFile;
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
  if (result.outcome === "sent" && result.pages > 0 && (await isPrinter(to))) say(UNCONFIRMED);
  say(closingLine(result, to, what));
}
