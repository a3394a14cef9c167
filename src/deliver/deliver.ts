import type { Destination } from "../../drivers/contract.js";
import { PlatenError } from "../model/errors.js";
import type { JobControl } from "./events.js";
import type { Job } from "../api/job/job.js";
import { send } from "./send.js";
import { spool } from "./spool.js";
import { joinSteps } from "../api/job/steps.js";

export const MOCK = "mock:";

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

/** Checks an address, and opens nothing. */
export async function findDestination({
  to,
  beforePage,
}: DeliveryOptions): Promise<Destination | typeof MOCK> {
  if (!to)
    throw new PlatenError("input", "there is no destination. Give one, such as socket://HOST or mock:.");
  if (to === MOCK) return MOCK;
  const destination =
    typeof to === "string"
      ? await (await import("../../drivers/index.js")).resolveDestination(to)
      : (to as Destination);
  if (beforePage && destination.kind === "spooler") {
    throw new PlatenError(
      "input",
      "a spooler takes a whole job at once. Leave out --pause, or name the printer itself.",
    );
  }
  return destination;
}

async function printOnMock(job: Job): Promise<Pick<PrintResult, "outcome" | "paper">> {
  const { text, problems } = await (await import("../api/dump.js")).dumpOn(joinSteps(job.steps), job.printer);
  const [problem] = problems;
  if (!problem) return { outcome: "printed", paper: text };
  throw new PlatenError(
    "printer",
    `the virtual printer found fault with byte ${problem.offset}: ${problem.message}`,
  );
}

export async function deliver(
  job: Job,
  destination: Destination | typeof MOCK,
  options: DeliveryOptions,
): Promise<PrintResult> {
  const title = options.title ?? job.title;
  let result: Omit<PrintResult, "pages" | "title">;
  if (destination === MOCK) {
    result = await printOnMock(job);
  } else if (job.isEmpty && !(destination.kind === "line" && destination.isFile)) {
    // A file is still opened, so that it does not keep an earlier job.
    result = { outcome: "sent" };
  } else if (destination.kind === "line") {
    result = { outcome: await send(job, destination, options) };
  } else {
    result = await spool(
      joinSteps(job.steps),
      { title, format: job.encoder ? "raw" : "pdf" },
      destination,
      options,
    );
  }
  return { ...result, title, pages: (await job.measure()).pages };
}
