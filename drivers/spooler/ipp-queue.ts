import { oneLine } from "../../src/text/controls.js";
import type { Trouble } from "../../src/model/printer.js";
import type { SpooledJob, Spooler, SpoolState } from "../contract.js";
import { BusyRefusal, hostOf, ippCall, type IppRequest, type IppServer } from "./ipp-client.js";
import { type Attribute, type Group, TAG } from "./ipp-message.js";
import { field, Refusal, userName } from "./submit.js";

/** RFC 8011, section 5.4.15, and one of CUPS's own. */
export const OPERATION = {
  printJob: 0x02,
  cancelJob: 0x08,
  getJobAttributes: 0x09,
  getJobs: 0x0a,
  getPrinterAttributes: 0x0b,
  cupsGetPrinters: 0x4002,
};
// RFC 8011, appendix B.
const FIRST_FAILURE = 0x0100;
export const NOT_FOUND = 0x0406;
const NOT_ACCEPTING = 0x0506;
/** server-error-service-unavailable, -temporary-error and -busy, and PWG 5100.7's -too-many-jobs. */
const BUSY = [0x0502, 0x0505, 0x0507, 0x050b];
const NOT_ALLOWED = "this user or machine may not do that. Ask its administrator";
const WRONG_FORMAT =
  "it does not take this kind of document. An office printer needs `pdf`, and any other its own profile";
const STATUS_WORDS: Record<number, string> = {
  0x0400: "it did not understand the request",
  0x0401: NOT_ALLOWED,
  0x0402: "it wants a user name and password. Add it to this machine's CUPS and use cups:QUEUE",
  0x0403: NOT_ALLOWED,
  0x0404: "that is not possible now",
  0x0405: "the request took too long. Check the network",
  0x0407: "the queue is gone. Check its name",
  0x0408: "the job is too large. Print it in parts with `pages`",
  0x0409: "a name in the request is too long. Give a shorter `title`",
  0x040a: WRONG_FORMAT,
  0x040b: "it does not support a setting of the job",
  0x040c: "it does not support this kind of address",
  0x040d: "it does not support UTF-8",
  0x040e: "the job's settings conflict",
  0x0411: "it could not read the document",
  0x0500: "it has an internal error. Switch it off and on",
  0x0501: "it does not support this request",
  0x0503: "it does not support IPP 1.1. Try socket:// or lpd://",
  0x0504: "the printer has a fault. Check its paper and its lights",
  0x0508: "the job was cancelled at the printer",
  0x050a: "the printer has been deactivated. Ask its administrator",
};
/** RFC 8011, section 5.3.7. */
const PHASES: Record<number, SpoolState["phase"]> = {
  3: "waiting",
  4: "waiting",
  5: "printing",
  6: "waiting",
  7: "cancelled",
  8: "failed",
  9: "done",
};
const [JOB_HELD, JOB_STOPPED] = [4, 6];
/** Of job-state-reasons (RFC 8011, section 5.3.8), those that say that the document did not all print. */
const JOB_ERRORS = /errors?(-detected)?$|^aborted-by-system|^unsupported-|^cups-filter-crashed/;
const PRINTER_STATES: Record<number, string> = { 3: "idle", 4: "printing", 5: "stopped" };
/** From printer-state-reasons. */
const TROUBLES: [RegExp, Trouble][] = [
  [/^media-(empty|needed)(-error|-warning)?$/, "paper-out"],
  [/^(cover|door)-open/, "cover-open"],
  [/^(offline|paused|shutdown|timed-out)/, "offline"],
  [/^media-jam|-error$/, "error"],
];

export function textOf(group: Group | undefined, name: string): string {
  return oneLine(String(group?.get(name)?.[0] ?? "")).trim();
}

export function requested(...names: string[]): Attribute {
  return [TAG.keyword, "requested-attributes", ...names];
}

export function unknownQueue(name: string): string {
  return `${name} is no queue on its server. Check the name; \`lpstat -p\` lists a CUPS server's queues.`;
}

export function notAccepting(name: string): string {
  return `${name} is not accepting jobs. On CUPS, \`cupsaccept QUEUE\` opens it.`;
}

/** Asks something of a queue or one of its jobs. Resolves with the groups of the answer. */
export async function askQueue(
  server: IppServer,
  call: IppRequest & { jobId?: number },
  signal: AbortSignal,
): Promise<Group[]> {
  const { name, path, tls } = server;
  const attributes: Attribute[] = [
    [TAG.uri, "printer-uri", `${tls ? "ipps" : "ipp"}://${hostOf(server)}${path}`],
    ...(call.jobId === undefined ? [] : [[TAG.integer, "job-id", call.jobId] satisfies Attribute]),
    [TAG.name, "requesting-user-name", field(userName(), 255)],
    ...call.attributes,
  ];
  const { status, groups } = await ippCall(server, { ...call, attributes }, signal);
  if (status < FIRST_FAILURE) return groups.slice(1);
  if (status === NOT_ACCEPTING) throw new Refusal(notAccepting(name));
  if (status === NOT_FOUND) {
    const forgotten = `${name} no longer knows job ${call.jobId}, so it cannot say whether it printed. Look at the printer.`;
    throw new Refusal(call.jobId === undefined ? unknownQueue(name) : forgotten);
  }
  const said = textOf(groups[0], "status-message").replace(/\.$/, "");
  const detail = said && ` (${said})`;
  if (BUSY.includes(status)) throw new BusyRefusal(`${name} is busy${detail}. Try again later.`);
  const words = STATUS_WORDS[status] ?? `it gave the IPP status 0x${status.toString(16).padStart(4, "0")}`;
  throw new Refusal(`${name} refused${detail}: ${words}.`);
}

export async function queueFacts(server: IppServer, names: string[], signal: AbortSignal): Promise<Group> {
  const call = { operation: OPERATION.getPrinterAttributes, attributes: [requested(...names)] };
  return (await askQueue(server, call, signal)).at(-1) ?? new Map();
}

export async function queueStatus(server: IppServer, signal: AbortSignal): ReturnType<Spooler["status"]> {
  const names = [
    "printer-state",
    "printer-state-reasons",
    "printer-state-message",
    "printer-is-accepting-jobs",
  ];
  const facts = await queueFacts(server, names, signal);
  const state = PRINTER_STATES[Number(textOf(facts, "printer-state"))] ?? "in an unknown state";
  const reasons = (facts.get("printer-state-reasons") ?? []).map(String);
  const closed = textOf(facts, "printer-is-accepting-jobs") === "false";
  const trouble =
    TROUBLES.find(([pattern]) => reasons.some((reason) => pattern.test(reason)))?.[1] ??
    (state === "stopped" || closed ? "offline" : undefined);
  const said = textOf(facts, "printer-state-message");
  return {
    ...(trouble && { trouble }),
    ...(reasons.some((reason) => reason.startsWith("media-low")) && { paperLow: true }),
    message: `the queue is ${state}${closed ? " and is not accepting jobs" : ""}${said && `: ${said}`}`,
  };
}

async function jobState(server: IppServer, jobId: number, signal: AbortSignal): Promise<SpoolState> {
  const attributes = [
    requested("job-state", "job-state-reasons", "job-state-message", "job-printer-state-message"),
  ];
  const job = (
    await askQueue(server, { operation: OPERATION.getJobAttributes, jobId, attributes }, signal)
  ).at(-1);
  const state = Number(textOf(job, "job-state"));
  const phase = PHASES[state];
  if (!phase) throw new Refusal(`${server.name} does not say how job ${jobId} stands. Look at the printer.`);
  const reasons = (job?.get("job-state-reasons") ?? []).map((reason) => oneLine(String(reason)));
  const inWords = (reason: string | undefined) => reason?.replace(/^job-/, "").replaceAll("-", " ");
  const error = inWords(reasons.find((reason) => JOB_ERRORS.test(reason)));
  let message = textOf(job, "job-printer-state-message") || textOf(job, "job-state-message") || error;
  if (phase === "done") {
    if (error) return { phase: "failed", message: message === error ? error : `${error}: ${message}` };
    if (reasons.some((reason) => reason.startsWith("job-canceled"))) return { phase: "cancelled" };
    if (!reasons.includes("queued-in-device")) return { phase };
    return { phase: "unconfirmed", message: "the job is queued in the device" };
  }
  if (state === JOB_STOPPED) {
    // CUPS stops a job for good when its filter fails. A printer stops one for as long as it is stopped itself.
    const isParked = job?.has("job-printer-state-message") && !reasons.includes("printer-stopped");
    if (error || isParked) return { phase: "stopped", message };
    message ||= `the job is stopped (${inWords(reasons.find((reason) => reason !== "none")) ?? "no reason given"})`;
  }
  if (state === JOB_HELD) message ||= "the job is held";
  else if (phase === "waiting") {
    const queue = await queueStatus(server, signal);
    if (queue.trouble) message = queue.message;
  }
  return message ? { phase, message } : { phase };
}

/** `id` is the job's name for people. */
export function ippJob(server: IppServer, jobId: number, id = String(jobId)): SpooledJob {
  const cancel = { operation: OPERATION.cancelJob, jobId, attributes: [] };
  return {
    id,
    state: (signal) => jobState(server, jobId, signal),
    cancel: async () =>
      void (await askQueue({ ...server, answerMs: 5000 }, cancel, new AbortController().signal)),
  };
}
