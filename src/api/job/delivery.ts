import type { Destination } from "../../../drivers/contract.js";
import { deliver, type DeliveryOptions, type PrintResult } from "../../deliver/deliver.js";
import { type Job, joinSteps } from "../../deliver/job.js";
import { inputError, printerError } from "../../model/errors.js";

export const MOCK = "mock:";

/** Checks an address, and opens nothing. */
export async function findDestination({
  to,
  beforePage,
}: DeliveryOptions): Promise<Destination | typeof MOCK> {
  if (!to) throw inputError("there is no destination. Give one, such as socket://HOST or mock:.");
  if (to === MOCK) return MOCK;
  const destination =
    typeof to === "string"
      ? await (await import("../../../drivers/index.js")).resolveDestination(to)
      : (to as Destination);
  if (beforePage && destination.kind === "spooler") {
    throw inputError(
      "a spooler takes a whole job at once. Leave out `beforePage`, or name the printer itself.",
    );
  }
  return destination;
}

async function printOnMock(job: Job): Promise<Pick<PrintResult, "outcome" | "paper">> {
  const { text, problems } = await (await import("../dump.js")).dumpOn(joinSteps(job.steps), job.printer);
  const [problem] = problems;
  if (!problem) return { outcome: "printed", paper: text };
  throw printerError(`the virtual printer found fault with byte ${problem.offset}: ${problem.message}`);
}

export async function printJob(
  job: Job,
  destination: Destination | typeof MOCK,
  options: DeliveryOptions,
): Promise<PrintResult> {
  const title = options.title ?? job.title;
  const result =
    destination === MOCK ? await printOnMock(job) : await deliver(job, destination, { ...options, title });
  return { ...result, title, pages: (await job.measure()).pages };
}
