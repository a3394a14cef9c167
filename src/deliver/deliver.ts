import type { Destination } from "../../drivers/contract.js";
import type { JobControl } from "./events.js";
import { type Job, joinSteps } from "./job.js";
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
  /** Follows a spooled job to its end. */
  wait?: boolean;
  onWarning?: (message: string) => void;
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

export async function deliver(
  job: Job,
  destination: Destination,
  options: DeliveryOptions & { title: string },
): Promise<Pick<PrintResult, "outcome" | "jobId">> {
  // A file is still opened, so that it does not keep an earlier job.
  if (job.isEmpty && !(destination.kind === "line" && destination.isFile)) return { outcome: "sent" };
  if (destination.kind === "line") return { outcome: await send(job, destination, options) };
  const format = job.encoder ? "raw" : "pdf";
  return spool(joinSteps(job.steps), { title: options.title, format }, destination, options);
}
