import { randomUUID } from "node:crypto";
import { errorCode, errorMessage, printerError } from "../../src/model/errors.js";
import { type Address, badAddress, checkOptions } from "../address.js";
import { runCommand } from "./command.js";
import type { Destination, SpooledJob, Ticket } from "../contract.js";
import { cupsServer } from "./cups-server.js";
import type { IppServer } from "./ipp-client.js";
import { type Attribute, TAG } from "./ipp-message.js";
import {
  askQueue,
  ippJob,
  notAccepting,
  OPERATION,
  queueFacts,
  queueStatus,
  requested,
  textOf,
  unknownQueue,
} from "./ipp-queue.js";
import { spoolerRoute } from "../advice.js";
import { jobTitle, Refusal, silent, submitOnce, withStallLimit } from "./submit.js";

/** lpadmin's rule, and no dash first. `/` brings in an instance, which is a set of saved options. */
const QUEUE_NAME = /^([^\s/\\?'"#-][^\s/\\?'"#]*)(\/[^\s/]+)?$/;
/** lp and lpr tell nothing of their progress, so a job gets the time that it needs at this speed. */
const SLOWEST_BYTES_PER_MS = 20;
/** CUPS keeps an option that it does not know with the job, which lets us find the job that lpr made. */
const MARK = "platen-job";
const NO_ID = "unknown";

interface Submission {
  /** The queue as it was typed, with any instance. */
  target: string;
  server: IppServer;
  ticket: Ticket;
  signal: AbortSignal;
  /** Hands the job to a command, and resolves with its output. */
  spool(command: "lp" | "lpr", args: string[]): Promise<string>;
}

/** `cups:QUEUE`, through the system's lp. */
export function cupsDestination(address: Address): Destination {
  return commandDestination(address, async ({ target, server, ticket, spool }) => {
    const raw = ticket.format === "raw" ? ["-o", "raw"] : [];
    const output = await spool("lp", ["-d", target, "-t", jobTitle(ticket.title, 255), ...raw]);
    // "request id is QUEUE-12 (0 file(s))", which macOS translates whatever the locale says.
    const [id, number] = /\S+-(\d+)(?!\S*-\d)/.exec(output.replace(/\u2013/g, "-")) ?? [];
    return id ? ippJob(server, Number(number), id) : { id: NO_ID };
  });
}

/** `lpr:QUEUE`, through the system's lpr, which may be CUPS's, BSD's or LPRng's. */
export function lprDestination(address: Address): Destination {
  return commandDestination(address, async ({ target, server, ticket, signal, spool }) => {
    const isCups = await queueFacts({ ...server, answerMs: 5000 }, ["printer-name"], signal).catch(
      () => undefined,
    );
    const mark = randomUUID();
    const args = [
      "-P",
      target,
      "-J",
      jobTitle(ticket.title, 255),
      ...(ticket.format === "raw" ? ["-l"] : []),
    ];
    await spool("lpr", isCups ? [...args, "-o", `${MARK}=${mark}`] : args);
    // The job is queued whether or not it can be found.
    const number = isCups && (await findMarked(server, mark, signal).catch(() => undefined));
    return number ? ippJob(server, number, `${textOf(isCups, "printer-name")}-${number}`) : { id: NO_ID };
  });
}

async function findMarked(server: IppServer, mark: string, signal: AbortSignal): Promise<number | undefined> {
  // In this order, so that a job which ends meanwhile is not missed.
  for (const which of ["not-completed", "completed"]) {
    const attributes: Attribute[] = [[TAG.keyword, "which-jobs", which], requested("job-id", MARK)];
    const jobs = await askQueue(server, { operation: OPERATION.getJobs, attributes }, signal);
    const job = jobs.find((group) => textOf(group, MARK) === mark);
    if (job) return Number(textOf(job, "job-id"));
  }
  return undefined;
}

function commandDestination(address: Address, submit: (job: Submission) => Promise<SpooledJob>): Destination {
  const { text: name, scheme } = address;
  checkOptions(address, []);
  if (address.authority && address.path.length > 1) {
    throw badAddress(
      address,
      "names a host",
      `Use ${scheme === "lpr" ? "lpd://HOST" : "ipp://HOST/printers"}/QUEUE`,
    );
  }
  const target = address.authority || address.path;
  const queue = QUEUE_NAME.exec(target)?.[1];
  if (queue === undefined || Buffer.byteLength(queue) > 127) {
    throw badAddress(
      address,
      "names no valid queue",
      `Write it as ${scheme}:QUEUE; \`platen devices\` lists them`,
    );
  }
  return {
    kind: "spooler",
    name,
    submit: (bytes, ticket, outer, stallMs) =>
      submitOnce(name, outer, async (signal, commit) => {
        const server = withStallLimit(await cupsServer(signal, { name, queue }), stallMs);
        const spool = (command: "lp" | "lpr", args: string[]) => {
          commit();
          return handOver(server, command, args, bytes, signal);
        };
        return submit({ target, server, ticket, signal, spool });
      }),
    status: async (signal) => queueStatus(await cupsServer(signal, { name, queue }), signal),
  };
}

export function commandMissing(command: "lp" | "lpr", platform = process.platform): string {
  if (platform === "win32")
    return `Windows has no ${command} of the kind that platen needs. ${spoolerRoute(platform)}.`;
  const debian = command === "lp" ? "cups-client" : "cups-bsd";
  return `the ${command} command is not installed. Install it (${debian} on Debian and Ubuntu), or use ipp://HOST/printers/QUEUE.`;
}

function answers(server: IppServer, signal: AbortSignal): Promise<boolean> {
  return queueFacts(server, ["printer-name"], signal).then(
    () => true,
    (error: unknown) => error instanceof Refusal,
  );
}

async function handOver(
  server: IppServer,
  command: "lp" | "lpr",
  args: string[],
  input: Uint8Array,
  signal: AbortSignal,
) {
  const { name } = server;
  const ms = server.answerMs + 1000 * Math.floor(input.length / SLOWEST_BYTES_PER_MS / 1000);
  const { status, output, complaint } = await runCommand(command, args, { input, ms, signal }).catch(
    (cause) => {
      const missing = errorCode(cause) === "ENOENT" && String(cause.syscall).startsWith("spawn");
      throw new Refusal(
        missing ? commandMissing(command) : `cannot run ${command}: ${errorMessage(cause)}.`,
        { cause },
      );
    },
  );
  if (status === 0) return output;
  if (status === null) throw silent(name, ms);
  // CUPS's commands say "does not exist" also when they cannot reach their server.
  const missing = /does not exist/i.test(complaint);
  const down =
    /not (running|responding)|unable to connect|connection refused|bad file descriptor/i.test(complaint) ||
    (missing && !(await answers(server, signal)));
  if (down) throw new Refusal(`${command} cannot reach the print server. Start it, or check CUPS_SERVER.`);
  if (missing || /unknown printer/i.test(complaint)) throw new Refusal(unknownQueue(name));
  if (/not accepting/i.test(complaint)) throw new Refusal(notAccepting(name));
  const reason = complaint.replace(/^\S*lpr?: (Error - )?|\.$/g, "") || `it ended with status ${status}`;
  throw printerError(`${command} failed on ${name}: ${reason}.`);
}
