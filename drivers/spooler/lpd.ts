import { randomInt } from "node:crypto";
import { hostname } from "node:os";
import { oneLine } from "../../src/text/controls.js";
import { printerError } from "../../src/model/errors.js";
import type { Trouble } from "../../src/model/printer.js";
import { type Address, badAddress, checkOptions, choiceOption, endpointOf } from "../address.js";
import type { Destination, SpooledJob, Spooler, Ticket } from "../contract.js";
import { socketConnection } from "../network/socket.js";
import {
  field,
  jobTitle,
  Refusal,
  silent,
  submitOnce,
  type TimeLimits,
  timeLimits,
  userName,
  withStallLimit,
} from "./submit.js";
import { connect, type Peer } from "../network/tcp.js";
import { interrupted, Lifeline, within } from "../lifeline.js";

// RFC 1179, sections 5 and 6.
const RECEIVE_JOB = "\x02";
const SHORT_QUEUE_STATE = "\x03";
const CONTROL_FILE = "\x02";
const DATA_FILE = "\x03";
const END_OF_FILE = "\x00";
/** The time-out starts afresh for each piece of this size. */
const PIECE_BYTES = 4096;
const LONGEST_STATE_BYTES = 65_536;

/** The RFC leaves the wording of a queue's state open; these are the usual ones. */
const TROUBLE_WORDS: [RegExp, Trouble][] = [
  [/out of paper|paper (is )?(out|empty|end)|no paper/i, "paper-out"],
  [/(cover|door) (is )?open/i, "cover-open"],
  [/not ready|off-?line|is down|disabled/i, "offline"],
  [/unknown printer|unable to|does not have|(?<!no )error/i, "error"],
];

interface Queue extends Peer, TimeLimits {
  queue: string;
  dataFirst: boolean;
}

export function lpdDestination(address: Address): Destination {
  const endpoint = endpointOf(address, 515, "lpd://HOST/QUEUE");
  const queue = address.path.slice(1).replace(/\/$/, "");
  if (!/^\S+$/.test(queue) || Buffer.byteLength(queue) > 127) {
    const mend =
      "Write it as lpd://HOST/QUEUE, with no space in the name; print servers often call theirs lp";
    throw badAddress(address, "names no valid queue", mend);
  }
  const ignored = ["banner", "format", "manual_copies", "mode", "reserve", "sanitize_title", "snmp"];
  checkOptions(address, ["contimeout", "timeout", "order"], ignored);
  const target: Queue = {
    name: address.text,
    endpoint,
    queue,
    dataFirst: choiceOption(address, "order", ["control,data", "data,control"]) === "data,control",
    ...timeLimits(address),
  };
  return {
    kind: "spooler",
    name: target.name,
    submit: (job, ticket, signal, stallMs) =>
      submitOnce(target.name, signal, (stop, commit) =>
        sendJob(withStallLimit(target, stallMs), job, ticket, stop, commit),
      ),
    status: (signal) => queueState(target, signal),
  };
}

/** A job's control file and data file. RFC 1179, section 7, limits the length of each field. */
function jobFiles(id: string, job: Uint8Array, ticket: Ticket) {
  const host =
    hostname()
      .replace(/[^\w.-]/g, "")
      .slice(0, 31) || "localhost";
  const dataName = `dfA${id}${host}`;
  const lines = [
    `H${host}`,
    `P${field(userName(), 31)}`,
    `J${jobTitle(ticket.title, 99)}`,
    // `l` leaves control characters alone; `f` lets the server convert.
    `${ticket.format === "raw" ? "l" : "f"}${dataName}`,
    `U${dataName}`,
    `N${jobTitle(ticket.title, 131)}`,
  ];
  return [
    { command: CONTROL_FILE, name: `cfA${id}${host}`, bytes: Buffer.from(`${lines.join("\n")}\n`) },
    { command: DATA_FILE, name: dataName, bytes: job },
  ];
}

async function sendJob(
  target: Queue,
  job: Uint8Array,
  ticket: Ticket,
  signal: AbortSignal,
  commit: () => void,
): Promise<SpooledJob> {
  const { name, queue, answerMs, transferMs } = target;
  const socket = await connect(target, signal);
  const connection = socketConnection(socket, name);
  const lifeline = new Lifeline(name);
  const answers: number[] = [];
  connection.lost.catch(lifeline.wake);
  connection.listen((received) => {
    answers.push(...received.subarray(0, 8));
    lifeline.wake();
  });
  const send = async (bytes: Uint8Array) => {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      const piece = bytes.subarray(at, at + PIECE_BYTES);
      const taken = await within([signal], transferMs, (limit) => connection.write(piece, limit));
      if (taken < piece.length) throw silent(name, transferMs);
    }
  };
  const ask = async (text: string, ms: number, refusal: string) => {
    await send(Buffer.from(text));
    const over = () => answers.length > 0 || socket.readableEnded || socket.destroyed;
    if (!(await within([signal], ms, (limit) => lifeline.until(over, limit)))) throw silent(name, ms);
    const answer = answers.shift();
    if (answer === undefined) {
      const message = `${name} closed the connection without an answer. Check the queue's name, and that the server takes jobs from this machine.`;
      throw printerError(message);
    }
    if (answer !== 0) throw new Refusal(`${name} ${refusal}.`);
  };

  const id = String(randomInt(1000)).padStart(3, "0");
  const files = jobFiles(id, job, ticket);
  if (target.dataFirst) files.reverse();
  try {
    const unknown = `refused the queue "${queue}". Check its name, and that it takes jobs from this machine; a server that wants a privileged port needs lpr:QUEUE`;
    await ask(`${RECEIVE_JOB}${queue}\n`, answerMs, unknown);
    const refusal = "refused the job. Check that its queue is enabled and has room";
    for (const file of files) {
      await ask(`${file.command}${file.bytes.length} ${file.name}\n`, answerMs, refusal);
      await send(file.bytes);
      if (file === files.at(-1)) commit();
      await ask(END_OF_FILE, file.command === DATA_FILE ? transferMs : answerMs, refusal);
    }
  } finally {
    await connection.close();
  }
  // No cancel: servers renumber jobs, so removing this number could remove another job.
  return { id };
}

async function queueState(target: Queue, signal: AbortSignal): ReturnType<Spooler["status"]> {
  const { name, queue, answerMs } = target;
  const socket = await connect(target, signal);
  let text = "";
  socket.setEncoding("utf8").write(`${SHORT_QUEUE_STATE}${queue}\n`);
  socket.on("data", (more: string) => (text += more).length > LONGEST_STATE_BYTES && socket.destroy());
  const over = () => socket.readableEnded || socket.destroyed;
  await within([signal], answerMs, (limit) => new Lifeline(name).until(over, limit));
  const answered = over() || text !== "";
  socket.destroy();
  if (signal.aborted) throw interrupted(name);
  if (!answered) throw silent(name, answerMs);
  const lines = text.split("\n").map((line) => oneLine(line).replace(/ +/g, " ").trim());
  const [first, ...rest] = lines.filter(Boolean);
  if (first === undefined) {
    throw printerError(`${name} says nothing of its queue. Check the queue's name.`);
  }
  // Only the first line is the server's own: the others hold jobs' titles.
  const trouble = TROUBLE_WORDS.find(([words]) => words.test(first.replace(queue, "")))?.[1];
  return { ...(trouble && { trouble }), message: [first, ...rest.slice(0, 8)].join("; ") };
}
