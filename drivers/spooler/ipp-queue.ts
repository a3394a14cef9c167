import { oneLine } from "../../src/text/controls.js";
import type { Trouble } from "../../src/model/printer.js";
import type { SpooledJob, Spooler, SpoolState } from "../contract.js";
import { hostOf, ippCall, type IppRequest, type IppServer } from "./ipp-client.js";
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
/** RFC 8011, section 5.3.7. */
const PHASES: Record<number, SpoolState["phase"]> = {
  3: "waiting",
  4: "waiting",
  5: "printing",
  6: "failed",
  7: "cancelled",
  8: "failed",
  9: "done",
};
const JOB_HELD = 4;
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
  const reason =
    textOf(groups[0], "status-message").replace(/\.$/, "") || `IPP status 0x${status.toString(16)}`;
  throw new Refusal(`${name} refused: ${reason}.`);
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
  // CUPS stops a job when its filter fails. A printer stops one when it stops itself, and says so.
  const paused = state === 6 && job?.get("job-state-reasons")?.includes("printer-stopped");
  const phase = paused ? "waiting" : PHASES[state];
  if (!phase) throw new Refusal(`${server.name} does not say how job ${jobId} stands. Look at the printer.`);
  let message = textOf(job, "job-printer-state-message") || textOf(job, "job-state-message");
  if (state === JOB_HELD) message ||= "the job is held";
  else if (phase === "waiting") {
    const queue = await queueStatus(server, signal);
    if (queue.trouble) message = queue.message;
  }
  return message && phase !== "done" ? { phase, message } : { phase };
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
