import { errorMessage, inputError, PlatenError, printerError } from "../../src/model/errors.js";
import type { Trouble } from "../../src/model/printer.js";
import { oneLine } from "../../src/text/controls.js";
import { type Address, badAddress, checkOptions, unescapePart } from "../address.js";
import type {
  Destination,
  FoundPrinter,
  SpooledJob,
  SpoolState,
  Ticket,
  WindowsQueue,
  WindowsSpooler,
} from "../contract.js";
import { orNothing } from "../file/replace.js";
import { type Handover, jobTitle, Refusal, submitOnce } from "../spooler/submit.js";
import { systemSpooler, windowsError } from "./winspool.js";

/** Each call blocks, so Ctrl-C gets a turn between pieces of this size. */
const PIECE_BYTES = 16_384;
const ERROR_INVALID_DATATYPE = 1804;
const UNKNOWN = "Windows has no printer of that name. `platen devices` lists them";
const STOPPED = "the Print Spooler service is not running. Start it in Services";
/** By their numbers in winerror.h. */
const FAILURES: Record<number, string> = {
  5: "access is denied. Ask for the right to print to it",
  53: "its computer cannot be found. Check the name and the network",
  63: "the job was cancelled in Windows",
  67: UNKNOWN,
  112: "the disk is full. Make room",
  1223: "the job was cancelled in Windows",
  1722: STOPPED,
  1801: UNKNOWN,
  [ERROR_INVALID_DATATYPE]:
    "its driver takes no raw bytes. Add the printer again with the driver Generic / Text Only",
};

// The bits of a job's status and of a printer's, from winspool.h.
const JOB = { printing: 0x10, printed: 0x80, deleted: 0x104, complete: 0x1000 };
const JOB_HOLDS: [number, string][] = [
  [0x40, "the printer is out of paper"],
  [0x20, "the printer is offline"],
  [0x400, "the printer needs attention"],
  [0x202, "Windows reports an error, and will try again"],
  [0x1, "the job is paused"],
];
const PRINTER_TROUBLES: [number, Trouble][] = [
  [0x10, "paper-out"],
  [0x400000, "cover-open"],
  [0x1081, "offline"],
  [0x10004a, "error"],
];
/** The attribute behind "Use Printer Offline". Windows also sets it when a USB printer is unplugged. */
const WORK_OFFLINE = 0x400;

function jobState(job: ReturnType<WindowsQueue["job"]>): SpoolState {
  // Windows forgets a printed job and a cancelled one alike.
  if (!job) return { phase: "unconfirmed", message: "the job has left the queue" };
  const hold = JOB_HOLDS.find(([bits]) => job.status & bits)?.[1];
  if (job.status & JOB.printed && !hold) return { phase: "done" };
  if (job.status & JOB.complete && !hold)
    return { phase: "unconfirmed", message: "the job has gone to the printer" };
  if (job.status & JOB.deleted) return { phase: "cancelled" };
  if (hold) return { phase: "waiting", message: oneLine(job.text ?? "") || hold };
  return { phase: job.status & JOB.printing ? "printing" : "waiting" };
}

async function spool(
  queue: WindowsQueue,
  bytes: Uint8Array,
  ticket: Ticket,
  signal: AbortSignal,
  handover: Handover,
): Promise<number> {
  const title = jobTitle(ticket.title, 255);
  let id;
  try {
    id = queue.start(title, "RAW");
  } catch (error) {
    if (windowsError(error) !== ERROR_INVALID_DATATYPE) throw error;
    // The name that version 4 drivers have for bytes that pass unchanged.
    id = queue.start(title, "XPS_PASS");
  }
  try {
    handover.begin();
    for (let at = 0; at < bytes.length; await new Promise(setImmediate)) {
      signal.throwIfAborted();
      const count = queue.write(bytes.subarray(at, at + PIECE_BYTES));
      if (count === 0) throw new Error("the spooler takes no more of the job");
      at += count;
    }
    handover.commit();
  } catch (error) {
    // Closing the queue would print the part that it has.
    orNothing(queue.abort);
    throw error;
  }
  queue.end();
  return id;
}

/** A queue of the Windows spooler, which passes raw bytes by whatever driver it has. `name` is for messages. */
export function queueDestination(
  name: string,
  printer: string,
  bus?: WindowsSpooler,
): Destination & { kind: "spooler" } {
  const failure = (cause: unknown, kind: "refused" | "failed") => {
    if (cause instanceof PlatenError) return cause;
    const message = `cannot use ${name}: ${FAILURES[windowsError(cause) ?? 0] ?? errorMessage(cause)}.`;
    return kind === "refused" ? new Refusal(message, { cause }) : printerError(message, { cause });
  };
  const withQueue = async <T>(use: (queue: WindowsQueue) => T | Promise<T>): Promise<T> => {
    let queue: WindowsQueue | undefined;
    try {
      queue = (bus ?? (await systemSpooler())).open(printer);
      return await use(queue);
    } catch (cause) {
      throw failure(cause, queue ? "failed" : "refused");
    } finally {
      orNothing(() => queue?.close());
    }
  };
  const followed = (id: number): SpooledJob => ({
    id: String(id),
    state: () => withQueue((queue) => jobState(queue.job(id))),
    cancel: () => withQueue((queue) => queue.cancel(id)),
  });
  return {
    kind: "spooler",
    name,
    async submit(bytes, ticket, signal) {
      if (ticket.format === "pdf") {
        const message = `${name} would get the PDF unconverted, which most printers print as rubbish. Use its ipp:// address, or write the PDF with platen preview and print that.`;
        throw inputError(message);
      }
      return submitOnce(name, signal, (stop, handover) =>
        withQueue(async (queue) => followed(await spool(queue, bytes, ticket, stop, handover))),
      );
    },
    status: () =>
      withQueue((queue) => {
        const { status, attributes, jobs } = queue.facts();
        const trouble =
          PRINTER_TROUBLES.find(([bits]) => status & bits)?.[1] ??
          (attributes & WORK_OFFLINE ? "offline" : undefined);
        return {
          ...(trouble && { trouble }),
          message: jobs ? `the queue holds ${jobs} ${jobs === 1 ? "job" : "jobs"}` : "the queue is idle",
        };
      }),
  };
}

/** `windows:NAME`. */
export function windowsDestination(address: Address, bus?: WindowsSpooler): Destination {
  if (!bus && process.platform !== "win32") {
    throw badAddress(
      address,
      "is a printer of the Windows spooler, and this is not Windows",
      "Use cups:QUEUE",
    );
  }
  checkOptions(address, []);
  const printer = unescapePart(address.authority ?? "") + address.path;
  if (printer === "")
    throw badAddress(address, "names no printer", "Write it as windows:NAME; `platen devices` lists them");
  return queueDestination(address.text, printer, bus);
}

export async function windowsQueues(bus?: WindowsSpooler): Promise<FoundPrinter[]> {
  const spooler = bus ?? (await systemSpooler());
  try {
    return spooler.list().map((name) => ({
      destination: `windows:${name.replace(/[%?]/g, encodeURIComponent)}`,
      description: `${name}, a Windows printer`,
    }));
  } catch (cause) {
    throw printerError(`${FAILURES[windowsError(cause) ?? 0] ?? errorMessage(cause)}.`, {
      cause,
    });
  }
}
