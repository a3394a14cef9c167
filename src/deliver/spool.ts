import type { Destination, SpooledJob, Ticket } from "../../drivers/contract.js";
import { oneLine } from "../text/controls.js";
import { PlatenError } from "../model/errors.js";
import { sleep } from "../model/sleep.js";
import { HANG_UP, type JobControl, PrintError, turnWaiter } from "./events.js";

const POLL_MS = 500;

type Spooler = Extract<Destination, { kind: "spooler" }>;

/** An error after which the job may still print, so that no resume must be offered. */
function stillQueued(kind: PlatenError["kind"], cause: string, job: string): PrintError {
  return new PrintError(
    new PlatenError(kind, `${cause} ${job} may still print, so do not send it again.`),
    [],
  );
}

async function follow(
  job: SpooledJob,
  name: string,
  control: JobControl,
  signal: AbortSignal,
): Promise<"queued" | "printed"> {
  const deadline = Date.now() + (control.timeout || Infinity) * 1000;
  const ended = (kind: PlatenError["kind"], message: string) =>
    new PrintError(new PlatenError(kind, message), [{}]);
  let told: string | undefined;
  while (!signal.aborted) {
    const state = await job.state?.(signal).catch((error: unknown) => {
      if (signal.aborted) return undefined;
      throw error instanceof PlatenError ? stillQueued("printer", error.message, name) : error;
    });
    const message = state?.message ? oneLine(state.message) : undefined;
    const said = message ? ` (${message})` : "";
    if (state?.phase === "done") return "printed";
    if (state?.phase === "unconfirmed") {
      control.onWarning?.(
        `${name} was passed on to a printer that cannot tell whether it has printed${said}`,
      );
      return "queued";
    }
    if (state?.phase === "stopped") throw stillQueued("printer", `${name} was stopped${said}.`, "It");
    if (state?.phase === "cancelled") throw ended("printer", `${name} was cancelled${said}.`);
    if (state?.phase === "failed") throw ended("printer", `${name} failed${said}.`);
    if (message !== told)
      control.onWait?.(message ? { reason: "spooler", message: `${name}: ${message}` } : undefined);
    told = message;
    if (Date.now() >= deadline)
      throw stillQueued("printer", `the wait of ${control.timeout} s (\`timeout\`) is over${said}.`, name);
    await sleep(POLL_MS, signal);
  }
  if (signal.reason === HANG_UP) return "queued";
  const cancelled = await job.cancel?.().then(
    () => true,
    () => false,
  );
  if (cancelled) throw ended("interrupted", `${name} was interrupted and cancelled.`);
  throw stillQueued("interrupted", "the wait was interrupted.", name);
}

/** Hands a job to a spooler, and with `wait` follows it to its end. */
export async function spool(
  bytes: Uint8Array,
  ticket: Ticket,
  spooler: Spooler,
  control: JobControl,
): Promise<{ outcome: "queued" | "printed"; jobId: string }> {
  const signal = control.signal ?? new AbortController().signal;
  const stallMs = control.timeout === undefined ? undefined : control.timeout * 1000 || Infinity;
  const submitting = new AbortController();
  const cancel = () => void (signal.aborted && signal.reason !== HANG_UP && submitting.abort());
  signal.addEventListener("abort", cancel);
  cancel();
  const { onBusy, end } = turnWaiter(control);
  const job = await spooler
    .submit(bytes, ticket, submitting.signal, stallMs, onBusy)
    .finally(() => signal.removeEventListener("abort", cancel));
  end();
  if (!control.wait) return { outcome: "queued", jobId: job.id };
  if (!job.state) {
    control.onWarning?.(
      `${spooler.name} cannot tell when a job has printed, so there is nothing to wait for`,
    );
    return { outcome: "queued", jobId: job.id };
  }
  return { outcome: await follow(job, `job ${job.id} on ${spooler.name}`, control, signal), jobId: job.id };
}
