import type { Destination } from "../../drivers/contract.js";
import { inputError } from "../model/errors.js";
import { interrupted, type JobControl, PrintError } from "./events.js";
import { isLive, type Job, type JobSize, joinSteps, progressOf } from "./job.js";
import { send } from "./send.js";
import { spool } from "./spool.js";

/** A port of a virtual printer. Only `platen/mocks` makes one. */
export interface Port {
  /** Its address. That of a TCP or LPD port is open to any program on this machine. */
  readonly name: string;
}

export interface DeliveryOptions extends JobControl {
  /** A destination as the command line takes it, or a port from `platen/mocks`. */
  to: string | Port;
  /** The job's name in a spooler. The default is the reading's title. */
  title?: string;
}

export interface PrintResult {
  /** `sent`: the bytes left. `queued`: a spooler has the job. `printed`: the printer or spooler confirmed it. */
  outcome: "sent" | "queued" | "printed";
  /** Over all copies. An empty reading has none, and nothing is sent for it. */
  pages: number;
  title: string;
  /** The spooler's name for the job. */
  jobId?: string;
  /** For `mock:`, the virtual printer's paper as text pages. */
  paper?: string;
}

/** Gives the first progress, which says how large the job is. Only for that are all its pages set beforehand. */
export async function tellSize(job: Job, { onProgress, signal }: JobControl): Promise<JobSize | undefined> {
  if (!onProgress || job.isEmpty || isLive(job.steps)) return undefined;
  const size = await job.measure(signal);
  // A measuring that was cut short gives too small a size.
  if (!signal?.aborted) onProgress(progressOf(size, { pagesDone: 0, rowsDone: 0 }));
  if (signal?.aborted) throw new PrintError(interrupted(), await job.resume());
  return size;
}

export async function deliver(
  job: Job,
  destination: Destination,
  options: JobControl & { title: string },
): Promise<Pick<PrintResult, "outcome" | "jobId">> {
  const { steps } = job;
  if (job.isEmpty) return { outcome: "sent" };
  const size = await tellSize(job, options);
  if (destination.kind === "line") return { outcome: await send(job, destination, options, size) };
  if (isLive(steps)) {
    const message = "a spooler takes a whole job at once, so it cannot print lines as they arrive.";
    throw inputError(`${message} Name the printer itself.`);
  }
  const ticket = { title: options.title, format: job.format };
  return spool(joinSteps(steps), ticket, destination, options);
}
